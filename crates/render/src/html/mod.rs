//! The views of the workbench and the sections of a report, as HTML. `maud` escapes whatever is not a template.
//!
//! An element with `data-set` is a control: the page merges that JSON into its state, and asks again.

mod blocks;
mod excerpt;
mod fixed_point;
mod game;
mod meanings;
mod report;
mod stepper;
mod temporal;

use maud::{Markup, PreEscaped, html};
use serde_json::{Value, json};
use triapl_claims::{Finding, Grade};
use triapl_kernel::{Obstacle, Stop, Verdict, View};
use triapl_operational::Run;

pub use blocks::text;
pub use excerpt::{graph, tree};
pub use fixed_point::fixed_point;
pub use game::game;
pub use meanings::{comparison, family};
pub use report::{Handout, handout};
pub use stepper::{MOVES, stepper};
pub use temporal::verification;

use crate::text::words;

/// The styles of everything here, in light and dark.
pub const STYLE: &str = include_str!("views.css");

/// The page keeps a run in its address, so it follows no longer one.
pub const MAX_RUN: usize = 2000;

/// Steps that are listed of one run.
const LISTED: usize = 100;

pub fn badge(verdict: Verdict) -> Markup {
    let sign = match verdict {
        Verdict::Holds => "✓",
        Verdict::Refuted => "✗",
        Verdict::Inconclusive => "?",
    };
    html! { span.badge.(verdict) { (sign) " " (verdict) } }
}

/// What has to stand beside the verdict on a claim.
pub fn reservation(finding: &Finding) -> Markup {
    html! { @if let Some(words) = crate::text::claims::reservation(finding) { " (" (words) ")" } }
}

pub fn grade(grade: Grade) -> Markup {
    let (sign, look) = match grade {
        Grade::Right => ("✓", Verdict::Holds),
        Grade::Undecided => ("?", Verdict::Inconclusive),
        _ => ("✗", Verdict::Refuted),
    };
    html! { span.badge.(look) { (sign) " " (crate::text::marks::grade(grade)) } }
}

/// Says that a limit was reached. The page offers to search further if it finds one of these.
pub fn limit(what: &str, stop: &Stop) -> Markup {
    html! { p.caveat.limit[!matches!(stop, Stop::Undecided(_))] { (what) ": " (prose(&words::limit(stop))) "." } }
}

pub fn button(text: &str, change: &Value) -> Markup {
    html! { button.control type="button" data-set=(change) { (text) } }
}

/// Wording that is shared with the terminal: backticks are code, and flags are of no use here.
pub fn prose(text: &str) -> Markup {
    let text = words::without_flags(text);
    html! { @for (index, piece) in text.split('`').enumerate() { @if index % 2 == 1 { code { (piece) } } @else { (piece) } } }
}

fn state(view: &View) -> Markup {
    html! { code.state { (words::state(view)) } }
}

/// `O_o` with its subscript.
fn symbol(name: &str) -> Markup {
    html! { @match name.strip_prefix("O_") { Some(level) => { "O" sub { (level) } } None => (name) } }
}

/// A picture that the page makes into one to pan, zoom and save.
fn figure(name: &str, svg: &str) -> Markup {
    html! { figure.picture data-name=(name) { (PreEscaped(svg)) } }
}

fn obstacles(obstacles: &[Obstacle]) -> Markup {
    html! {
        ul.obstacles {
            @for obstacle in obstacles.iter().take(LISTED) { li { code { (obstacle.subject) } ": " (prose(&obstacle.reason)) } }
            @if obstacles.len() > LISTED { li { "… and " (obstacles.len() - LISTED) " more" } }
        }
    }
}

/// Its steps, and controls that replay it in the other views.
fn run(run: &Run) -> Markup {
    let (stem, cycle) = run.stem_and_loop();
    let steps = |labels: &[std::sync::Arc<str>]| {
        html! {
            @for label in labels.iter().take(LISTED) { li { (label) } }
            @if labels.len() > LISTED { li { "… " (labels.len() - LISTED) " more" } }
        }
    };
    let replay = |text, view, moves: &[usize]| {
        let at = (view == "step").then_some(0);
        button(
            text,
            &json!({ "view": view, "level": run.interpreter.as_deref().unwrap_or(""), "run": moves, "at": at }),
        )
    };
    html! {
        .run {
            @if run.steps.is_empty() { p { "No step is taken." } }
            @if !stem.is_empty() { ol.steps { (steps(stem)) } }
            @if !cycle.is_empty() { p { "and then for ever:" } ol.steps.cycle { (steps(cycle)) } }
            @if let Some([before, after]) = &run.growth { p { code { (before) } " comes back as " code { (after) } "." } }
            @if let Some(length) = &run.length { p { "… and so on, for " (words::digits(length)) " steps in all." } }
            @if let Some(moves) = run.moves(MAX_RUN) {
                .controls { (replay("Step through it", "step", &moves)) (replay("In the tree", "tree", &moves)) (replay("In the graph", "graph", &moves)) }
            }
        }
    }
}
