//! What the stepper shows: a state, the moves from it, and what a step changed.

use std::collections::BTreeSet;

use triapl_kernel::{Obstacle, Part, View};
use triapl_operational::{Mark, Move};

use super::{Page, words};

/// Obstacles shown of one list.
const OBSTACLES: usize = 20;

pub fn state(page: &mut Page, state: &View) {
    page.columns(state.parts().iter().map(|part| vec![part.name.to_string(), words::part(part)]).collect());
}

/// The moves from `source`, numbered from 1, each with what it would change.
pub fn moves(page: &mut Page, source: &View, moves: &[Move], rows: usize) {
    let row = |(number, each): (usize, &Move)| {
        vec![format!("{number})"), each.label.to_string(), changes(source, &each.target)]
    };
    page.columns((1..).zip(moves).take(rows).map(row).collect());
    page.omitted(moves.len().saturating_sub(rows), "move");
}

/// One step that was taken.
pub fn step(page: &mut Page, number: usize, label: &str, source: &View, target: &View) {
    page.line(format!("step {}: {label}    {}", words::number(number), changes(source, target)));
}

pub fn skipped(page: &mut Page, steps: usize) {
    page.omitted(steps, "step");
}

/// `loop_from` is the step after which a repeating state was seen before.
pub fn status(page: &mut Page, mark: Option<Mark>, loop_from: Option<usize>) {
    match (mark, loop_from) {
        (Some(Mark::Finished), _) => page.line("Finished."),
        (Some(Mark::Stuck), _) => page.line("Stuck:"),
        (_, Some(0)) => page.line("This is the initial state again, so the run can repeat for ever."),
        (_, Some(step)) => {
            page.line(format!("This is the state after step {step} again, so the run can repeat for ever."))
        }
        _ => {}
    }
}

/// `margin` stands before the first line, and as much space before the others.
pub fn obstacles(page: &mut Page, margin: &str, obstacles: &[Obstacle]) {
    let blank = " ".repeat(margin.len());
    for (index, Obstacle { subject, reason, .. }) in obstacles.iter().take(OBSTACLES).enumerate() {
        page.line(format!("{}{subject}: {reason}", if index == 0 { margin } else { &blank }));
    }
    if obstacles.len() > OBSTACLES {
        page.line(format!("{blank}… and {} more", words::number(obstacles.len() - OBSTACLES)));
    }
}

/// Only the parts that differ, and of each only what differs.
pub(crate) fn changes(source: &View, target: &View) -> String {
    let differing = source.parts().iter().zip(target.parts()).filter(|(old, new)| old != new);
    let changes: Vec<_> = differing.map(|(old, new)| format!("{}: {}", new.name, change(old, new))).collect();
    if changes.is_empty() { "no change".to_string() } else { changes.join("    ") }
}

fn change(old: &Part, new: &Part) -> String {
    if new.is_set {
        let (old, new): (BTreeSet<_>, BTreeSet<_>) = (old.items.iter().collect(), new.items.iter().collect());
        let removed = old.difference(&new).map(|item| format!("-{item}"));
        return removed
            .chain(new.difference(&old).map(|item| format!("+{item}")))
            .collect::<Vec<_>>()
            .join(", ");
    }
    let common = old.items.iter().rev().zip(new.items.iter().rev()).take_while(|(a, b)| a == b).count();
    let front = |part: &Part| {
        let mut front = part.clone();
        front.items.truncate(part.items.len() - common);
        match (front.items.is_empty(), common) {
            (_, 0) => words::part(&front),
            (true, _) => "…".to_string(),
            (false, _) => format!("{}; …", words::part(&front)),
        }
    };
    format!("{} → {}", front(old), front(new))
}
