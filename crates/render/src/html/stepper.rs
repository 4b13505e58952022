//! One run in the making: where it is, what can happen next and why, and what cannot.

use maud::{Markup, html};
use serde_json::json;
use triapl_kernel::{Derivation, Part, Stop, View};
use triapl_operational::{Mark, Stepper};

use super::{LISTED, button, figure, obstacles};
use crate::picture::sequence_svg;
use crate::text::stepper::changes;

/// Moves that are shown of one state.
pub const MOVES: usize = 40;

/// Items that are shown of one part of a state.
const ITEMS: usize = 200;

/// The stepper has taken the first steps of `run`, and the rest can be redone.
pub fn stepper(stepper: &mut dyn Stepper, run: &[usize]) -> Result<Markup, Stop> {
    let (at, taken, mark, moves) = (stepper.steps(), stepper.run(), stepper.mark()?, stepper.moves()?);
    let (now, before) = (stepper.state(at), stepper.state(at.saturating_sub(1)));
    let derivations = stepper.next_derivations(MOVES)?;
    let impossible = stepper.obstacles()?;
    let take = |number: usize| match run.get(at) == Some(&number) {
        true => json!({ "at": at + 1 }),
        false => json!({ "run": ([&run[..at], &[number]].concat()), "at": null }),
    };
    let go = |id: &str, text: &str, to: Option<usize>| {
        html! { button.control id=(id) type="button" disabled[to.is_none()] data-set=(json!({ "at": to })) { (text) } }
    };
    Ok(html! {
        .controls {
            (go("undo", "← Undo", at.checked_sub(1)))
            (go("redo", "Redo →", run.get(at).filter(|&&next| next < moves.len()).map(|_| at + 1)))
            @if !run.is_empty() { (button("Restart", &json!({ "run": [], "at": null }))) }
            strong.position { @if at == 0 { "At the start" } @else { "After step " (at) ", " code { (taken.steps[at - 1]) } } }
        }
        (state(&before, &now))
        @match (mark, taken.loop_from) {
            (Some(Mark::Finished), _) => p.status.finished { "✓ Finished: this state is an outcome." },
            (Some(Mark::Stuck), _) => p.status.stuck { "✗ Stuck: it is not finished, and no rule gives a transition." },
            (_, Some(step)) => p.status.repeating { "↻ The run was here " @if step == 0 { "at the start" } @else { "after step " (step) } ", so it can repeat for ever." },
            _ => {},
        }
        @if !moves.is_empty() { h3 { "Possible transitions" } }
        @for (number, (each, proof)) in moves.iter().zip(&derivations).enumerate() {
            .move.planned[run.get(at) == Some(&number)] {
                button.take type="button" data-number=(number + 1) data-set=(take(number)) {
                    kbd { (number + 1) } code { (each.label) }
                    span.changes { (changes(&now, &each.target)) }
                    @if run.get(at) == Some(&number) { em { "next in this run" } }
                }
                details open[number < 3] { summary { "derivation" } .scroll { (derivation(proof)) } }
            }
        }
        @if moves.len() > MOVES { p.caveat { "… and " (moves.len() - MOVES) " more" } }
        @if !impossible.is_empty() { h3 { "Why the other rules do not apply" } (obstacles(&impossible)) }
        @if at > 0 {
            h3 { "The run so far" }
            ol.history start=(at.saturating_sub(LISTED) + 1) {
                @for (step, label) in taken.steps.iter().enumerate().skip(at.saturating_sub(LISTED)) {
                    li {
                        button.link type="button" data-set=(json!({ "at": step + 1 })) { code { (label) } }
                        span.changes { (changes(&stepper.state(step), &stepper.state(step + 1))) }
                    }
                }
            }
            @if (0..at).any(|step| !stepper.parties(step).is_empty()) { (figure("sequence", &sequence_svg(stepper))) }
        }
    })
}

/// What the last step removed is struck out, and what it added is underlined.
fn state(before: &View, now: &View) -> Markup {
    html! {
        table.plain.parts {
            @for (old, new) in before.parts().iter().zip(now.parts()) { tr { th { (new.name) } td { code { (part(old, new)) } } } }
        }
    }
}

fn part(old: &Part, new: &Part) -> Markup {
    let kept = old.items.iter().rev().zip(new.items.iter().rev()).take_while(|(a, b)| a == b).count();
    // Whether an item of one is also in the other: in a sequence, whether it is in the end that they share.
    let stays = |index: usize, own: &Part, other: &Part| {
        if own.is_set { other.items.contains(&own.items[index]) } else { index + kept >= own.items.len() }
    };
    let shown = |part: &Part| 0..part.items.len().min(ITEMS);
    html! {
        @for index in shown(old).filter(|&index| !stays(index, old, new)) { del { (old.items[index]) } " " }
        @if new.is_set { "{" } @else if new.items.is_empty() { "E" }
        @for index in shown(new) {
            @if index > 0 { @if new.is_set { ", " } @else { "; " } }
            @if stays(index, new, old) { (new.items[index]) } @else { ins { (new.items[index]) } }
        }
        @if new.items.len() > ITEMS { " … " (new.items.len() - ITEMS) " more" }
        @if new.is_set { "}" }
    }
}

fn derivation(proof: &Derivation) -> Markup {
    // A line may break around the arrow before it breaks within a state.
    let statement = html! {
        @for (index, piece) in proof.conclusion.split_inclusive("→ ").enumerate() {
            @match piece.split_once(" —").filter(|_| index == 0) {
                Some((source, arrow)) => { span { (source) } " " span.arrow { "—" (arrow) } " " },
                None => span { (piece) },
            }
        }
    };
    html! {
        @match &proof.rule {
            None => .statement { (statement) },
            Some(rule) => .inference {
                .premises { @for premise in &proof.premises { (derivation(premise)) } }
                .bar { span { (rule) } }
                .statement { (statement) }
            },
        }
    }
}
