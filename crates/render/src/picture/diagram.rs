//! Boxes and arrows, before they have places.

use std::collections::BTreeMap;

use petgraph::visit::EdgeRef;
use triapl_check::StateGraph;
use triapl_check::excerpt::Excerpt;
use triapl_kernel::View;
use triapl_operational::{Mark, Tree};

use super::layout::{Arrow, Layout, Size, lay_out};
use super::svg::{Canvas, extent};
use super::tidy;
use crate::text::words;

/// A line of a box is broken at a space once it has so many characters: in a picture by itself, and in one that
/// stands beside another.
pub(crate) const WIDE: usize = 24;
pub(crate) const NARROW: usize = 9;

/// Lines of one part of a state, or labels of one arrow, after which the rest is left out.
const LINES: usize = 8;

#[derive(Default)]
pub(crate) struct Diagram {
    pub shapes: Vec<Shape>,
    /// Transitions between the same two states share an arrow: its labels, and whether it is lit.
    arrows: BTreeMap<(usize, usize), (Vec<String>, bool)>,
}

#[derive(Default)]
pub(crate) struct Shape {
    pub lines: Vec<String>,
    /// Said in words under the lines, so that nothing rests on colour alone.
    pub note: Option<String>,
    pub mark: Option<Mark>,
    pub is_initial: bool,
    pub is_lit: bool,
    pub is_current: bool,
    /// What a click on it does in the workbench.
    pub action: Option<String>,
}

impl Shape {
    pub fn new(state: &View, marks: &[Mark], width: usize) -> Shape {
        let note = (!marks.is_empty())
            .then(|| marks.iter().map(|&mark| words::mark(mark)).collect::<Vec<_>>().join(", "));
        Shape { lines: caption(state, width), note, mark: marks.first().copied(), ..Shape::default() }
    }

    pub fn text(&self) -> Vec<String> {
        self.lines.iter().cloned().chain(self.note.as_ref().map(|note| format!("[{note}]"))).collect()
    }

    pub(super) fn size(&self) -> Size {
        extent(&self.text(), (16.0, 10.0))
    }

    pub(super) fn colour(&self) -> &'static str {
        match self.mark {
            Some(Mark::Finished) => "#d9f2dd",
            Some(Mark::Stuck) => "#fbdcdc",
            Some(Mark::Repeating) => "#fff3cf",
            Some(_) => "#eeeeee",
            None => "#ffffff",
        }
    }
}

/// The parts of the state, each from a new line.
fn caption(state: &View, width: usize) -> Vec<String> {
    state.parts().iter().flat_map(|part| wrapped(&words::part(part), width)).collect()
}

pub(super) fn wrapped(text: &str, width: usize) -> Vec<String> {
    let (mut lines, mut depth) = (vec![String::new()], 0);
    for word in text.split_inclusive(' ') {
        // Keep an atom such as `on(a, b)` in one piece, unless it is very long.
        let length = lines[lines.len() - 1].chars().count();
        if length >= if depth == 0 { width } else { width + WIDE } {
            lines.push(String::new());
        }
        depth += word.matches('(').count() as isize - word.matches(')').count() as isize;
        lines.last_mut().into_iter().for_each(|line| *line += word);
    }
    abridged(lines.iter().map(|line| line.trim_end().to_string()).collect())
}

fn abridged(mut lines: Vec<String>) -> Vec<String> {
    if lines.len() > LINES {
        lines.splice(LINES - 1.., ["…".to_string()]);
    }
    lines
}

impl Diagram {
    pub fn link(&mut self, source: usize, target: usize, label: &str, is_lit: bool) {
        let (labels, lit) = self.arrows.entry((source, target)).or_default();
        labels.push(label.to_string());
        *lit |= is_lit;
    }

    pub fn of(excerpt: &Excerpt, width: usize) -> Diagram {
        let mut diagram = Diagram::default();
        for (number, spot) in excerpt.spots.iter().enumerate() {
            let is_initial = number == 0 && spot.path.is_empty();
            diagram.shapes.push(Shape {
                is_initial,
                is_lit: spot.is_lit,
                is_current: spot.is_current,
                ..Shape::new(&spot.state, &spot.marks, width)
            });
        }
        excerpt
            .links
            .iter()
            .for_each(|link| diagram.link(link.source, link.target, &link.label, link.is_lit));
        diagram
    }

    pub fn as_graph(&self) -> String {
        self.draw(lay_out)
    }

    /// The first shape is the root, and every other has one arrow into it, from an earlier one.
    pub fn as_tree(&self) -> String {
        self.draw(tidy::lay_out)
    }

    fn draw(&self, lay_out: fn(&[Size], &[Arrow]) -> Layout) -> String {
        let labels: Vec<Vec<String>> =
            self.arrows.values().map(|(labels, _)| abridged(labels.clone())).collect();
        let arrow = |(&(source, target), lines): (_, &Vec<String>)| Arrow {
            source,
            target,
            label: extent(lines, (4.0, 0.0)),
        };
        let arrows: Vec<Arrow> = self.arrows.keys().zip(&labels).map(arrow).collect();
        let layout = lay_out(&self.shapes.iter().map(Shape::size).collect::<Vec<_>>(), &arrows);

        let mut canvas = Canvas::default();
        let lit = || self.arrows.values().map(|&(_, is_lit)| is_lit);
        layout.routes.iter().zip(lit()).for_each(|(route, is_lit)| canvas.arrow(&route.points, is_lit));
        layout.routes.iter().zip(&labels).for_each(|(route, lines)| canvas.label(route.label, lines));
        self.shapes.iter().zip(layout.centres).for_each(|(shape, centre)| canvas.shape(centre, shape));
        canvas.finish(layout.size)
    }
}

/// The graph as an SVG picture. The initial state has a thick frame. Layout is slow past a few hundred states.
pub fn svg(graph: &StateGraph) -> String {
    let shape = |(number, node): (usize, &triapl_check::Node)| Shape {
        is_initial: number == 0,
        ..Shape::new(&node.state, node.mark.as_slice(), WIDE)
    };
    let mut diagram =
        Diagram { shapes: graph.node_weights().enumerate().map(shape).collect(), ..Diagram::default() };
    graph
        .edge_references()
        .for_each(|edge| diagram.link(edge.source().index(), edge.target().index(), edge.weight(), false));
    diagram.as_graph()
}

/// The nodes that a tree lists, as an SVG picture.
pub fn tree_svg(tree: &Tree) -> String {
    let (mut diagram, mut ancestors) = (Diagram::default(), Vec::new());
    for (number, node) in tree.nodes.iter().enumerate() {
        diagram.shapes.push(Shape {
            is_initial: number == 0,
            ..Shape::new(&tree.states[node.state], node.mark.as_slice(), WIDE)
        });
        ancestors.truncate(node.depth);
        if let Some((&parent, label)) = ancestors.last().zip(node.label.as_ref()) {
            diagram.link(parent, number, label, false);
        }
        ancestors.push(number);
    }
    if tree.omitted > 0 {
        let note = format!("{} not drawn", words::counted(tree.omitted, "later node"));
        diagram.shapes.iter_mut().take(1).for_each(|root| root.note = Some(note.clone()));
    }
    diagram.as_tree()
}
