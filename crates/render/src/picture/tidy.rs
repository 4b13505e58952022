//! Tree layout: levels from the top down, each subtree as close to its left neighbour as their outlines allow.

use super::layout::{Arrow, Layout, Route, Size};

const MARGIN: f64 = 16.0;
const GAP: f64 = 18.0;

/// Room between two levels, besides that for the labels.
const DROP: f64 = 40.0;

/// Every arrow leads to a later node.
pub(super) fn lay_out(nodes: &[Size], arrows: &[Arrow]) -> Layout {
    let (mut children, mut depths) = (vec![Vec::new(); nodes.len()], vec![0; nodes.len()]);
    let mut widths: Vec<f64> = nodes.iter().map(|size| size.0).collect();
    for arrow in arrows {
        children[arrow.source].push(arrow.target);
        depths[arrow.target] = depths[arrow.source] + 1;
        widths[arrow.target] = widths[arrow.target].max(arrow.label.0);
    }

    // For each subtree the left and right edge of each of its levels, the lowest first, measured from its root.
    let (mut outlines, mut offsets) = (vec![Vec::<(f64, f64)>::new(); nodes.len()], vec![0.0; nodes.len()]);
    for node in (0..nodes.len()).rev() {
        let mut outline = Vec::new();
        for &child in &children[node] {
            offsets[child] = join(&mut outline, std::mem::take(&mut outlines[child]));
        }
        let middle = children[node].last().map_or(0.0, |&last| offsets[last] / 2.0);
        children[node].iter().for_each(|&child| offsets[child] -= middle);
        outline.iter_mut().for_each(|edges| *edges = (edges.0 - middle, edges.1 - middle));
        outline.push((-widths[node] / 2.0, widths[node] / 2.0));
        outlines[node] = outline;
    }
    let outline = outlines.first().cloned().unwrap_or_default();
    let (left, right) =
        outline.iter().fold((0.0, 0.0), |(left, right), edges| (edges.0.min(left), edges.1.max(right)));

    // For each level the height of its labels and of its boxes, and then where its boxes start.
    let mut heights = vec![(0.0f64, 0.0f64); outline.len()];
    arrows.iter().for_each(|arrow| {
        heights[depths[arrow.target]].0 = heights[depths[arrow.target]].0.max(arrow.label.1 + DROP)
    });
    nodes.iter().zip(&depths).for_each(|(size, &depth)| heights[depth].1 = heights[depth].1.max(size.1));
    let (mut tops, mut bottom) = (Vec::new(), MARGIN);
    for (labels, boxes) in heights {
        tops.push(bottom + labels);
        bottom += labels + boxes;
    }

    let mut xs = vec![MARGIN - left; nodes.len()];
    arrows.iter().for_each(|arrow| xs[arrow.target] = xs[arrow.source] + offsets[arrow.target]);
    let route = |&Arrow { source, target, label }: &Arrow| {
        let (start, end) =
            ((xs[source], tops[depths[source]] + nodes[source].1), (xs[target], tops[depths[target]]));
        Route {
            points: vec![start, (end.0, end.1 - label.1 - DROP / 2.0 - 6.0), end],
            label: (end.0, end.1 - 13.0 - label.1 / 2.0),
        }
    };
    Layout {
        size: (right - left + 2.0 * MARGIN, bottom + MARGIN),
        centres: (0..nodes.len()).map(|node| (xs[node], tops[depths[node]] + nodes[node].1 / 2.0)).collect(),
        routes: arrows.iter().map(route).collect(),
    }
}

/// Puts a subtree to the right of those in `outline`, and gives its offset.
fn join(outline: &mut Vec<(f64, f64)>, mut next: Vec<(f64, f64)>) -> f64 {
    let offset = outline
        .iter()
        .rev()
        .zip(next.iter().rev())
        .map(|(own, other)| own.1 + GAP - other.0)
        .fold(0.0, f64::max);
    next.iter_mut().for_each(|edges| *edges = (edges.0 + offset, edges.1 + offset));
    if next.len() > outline.len() {
        std::mem::swap(outline, &mut next);
    }
    for (own, other) in outline.iter_mut().rev().zip(next.iter().rev()) {
        *own = (own.0.min(other.0), own.1.max(other.1));
    }
    offset
}
