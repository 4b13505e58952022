//! The computation tree and the state graph, as far as they are unfolded.

use maud::{Markup, html};
use serde_json::json;
use triapl_check::Exploration;
use triapl_check::excerpt::{Excerpt, MAX_SPOTS};
use triapl_operational::Mark;

use super::{MAX_RUN, figure};
use crate::picture::{Diagram, WIDE};
use crate::text::words::{counted, number};

pub fn tree(excerpt: &Excerpt) -> Markup {
    html! {
        p.extent {
            @if is_cut(excerpt) { "A part of the tree: " (counted(excerpt.spots.len(), "node")) ". " } @else { "The whole tree, up to repeats. " }
            (hint(excerpt))
        }
        (figure("tree", &diagram(excerpt).as_tree()))
    }
}

pub fn graph(excerpt: &Excerpt, whole: &Exploration) -> Markup {
    let at_least = if whole.complete { "" } else { "at least " };
    html! {
        p.extent {
            @if excerpt.spots.len() < whole.states || is_cut(excerpt) {
                "A neighbourhood: " (excerpt.spots.len()) " of " (at_least) (number(whole.states.max(excerpt.spots.len()))) " states. "
            } @else {
                "The whole graph: " (counted(excerpt.spots.len(), "state")) " and " (counted(excerpt.links.len(), "transition")) ". "
            }
            (hint(excerpt))
        }
        (figure("graph", &diagram(excerpt).as_graph()))
    }
}

fn is_cut(excerpt: &Excerpt) -> bool {
    excerpt.spots.iter().any(|spot| spot.marks.contains(&Mark::Cut))
}

fn hint(excerpt: &Excerpt) -> Markup {
    html! {
        span.control {
            @if excerpt.spots.len() >= MAX_SPOTS { "No more is drawn at once." } @else { "Click a state to go there and unfold it." }
        }
    }
}

fn diagram(excerpt: &Excerpt) -> Diagram {
    let mut diagram = Diagram::of(excerpt, WIDE);
    for (shape, spot) in diagram.shapes.iter_mut().zip(&excerpt.spots) {
        shape.action = (spot.path.len() <= MAX_RUN)
            .then(|| json!({ "run": spot.path, "at": null, "unfold": spot.path }).to_string());
    }
    diagram
}
