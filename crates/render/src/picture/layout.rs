//! Layered layout. This is the only file that knows dagre.

use dagre::graph::{Graph, GraphOptions};
use dagre::layout::types::{GraphLabel, LabelPos};
use dagre::{EdgeLabel, LayoutOptions, NodeLabel};

pub(super) type Point = (f64, f64);
pub(super) type Size = (f64, f64);

pub(super) struct Arrow {
    pub source: usize,
    pub target: usize,
    pub label: Size,
}

pub(super) struct Route {
    /// From the source's border to the target's.
    pub points: Vec<Point>,
    pub label: Point,
}

pub(super) struct Layout {
    pub size: Size,
    pub centres: Vec<Point>,
    pub routes: Vec<Route>,
}

/// Nodes are numbered breadth first.
pub(super) fn lay_out(nodes: &[Size], arrows: &[Arrow]) -> Layout {
    let mut graph = Graph::with_options(GraphOptions { directed: true, multigraph: true, compound: true });
    for (number, &(width, height)) in nodes.iter().enumerate() {
        graph.set_node(number.to_string(), Some(NodeLabel { width, height, ..NodeLabel::default() }));
    }
    // With every edge pointing down the numbers, dagre has no cycles to break and is many times faster.
    let ends = |arrow: &Arrow| {
        (arrow.source.min(arrow.target).to_string(), arrow.source.max(arrow.target).to_string())
    };
    for (number, arrow) in arrows.iter().enumerate() {
        let ((width, height), (upper, lower)) = (arrow.label, ends(arrow));
        let label = EdgeLabel { width, height, labelpos: LabelPos::Center, ..EdgeLabel::default() };
        graph.set_edge(upper, lower, Some(label), Some(&number.to_string()));
    }
    let options = LayoutOptions {
        nodesep: 28.0,
        edgesep: 14.0,
        ranksep: 44.0,
        marginx: 16.0,
        marginy: 16.0,
        ..LayoutOptions::default()
    };
    dagre::layout(&mut graph, Some(options));

    let point = |x: Option<f64>, y: Option<f64>| (x.unwrap_or_default(), y.unwrap_or_default());
    let centre =
        |number: usize| graph.node(&number.to_string()).map(|node| point(node.x, node.y)).unwrap_or_default();
    let route = |(number, arrow): (usize, &Arrow)| {
        let (upper, lower) = ends(arrow);
        let edge = graph.edge(&upper, &lower, Some(&number.to_string())).cloned().unwrap_or_default();
        let mut points: Vec<Point> = edge.points.iter().map(|p| (p.x, p.y)).collect();
        if arrow.source > arrow.target {
            points.reverse();
        }
        Route { points, label: point(edge.x, edge.y) }
    };
    Layout {
        size: graph.graph_label::<GraphLabel>().map(|label| (label.width, label.height)).unwrap_or_default(),
        centres: (0..nodes.len()).map(centre).collect(),
        routes: arrows.iter().enumerate().map(route).collect(),
    }
}
