//! Φᵏ(⊥) beside the computation tree after k rounds.

use maud::{Markup, html};
use triapl_check::Chain;
use triapl_check::rounds::Rounds;
use triapl_denotational::Powerdomain;
use triapl_kernel::{Stop, Verdict, View};
use triapl_operational::Mark;

use super::{LISTED, badge, figure, limit, state};
use crate::picture::{Diagram, NARROW, hasse};
use crate::text::{chain as chain_words, words};

/// `tree` is `None` if the interpreter is not one loop.
pub fn fixed_point(chain: &Chain, round: usize, tree: Option<&Result<Rounds, Stop>>) -> Markup {
    let reached =
        &chain.approximants[..chain.approximants.partition_point(|approximant| approximant.round <= round)];
    let states: Vec<&View> = reached.iter().flat_map(|approximant| &approximant.added).collect();
    let Some(value) = reached.last() else {
        return html! { @for stop in chain.limit.iter() { (limit("No approximant is known", stop)) } };
    };
    html! {
        p.equation {
            strong { (words::power(round)) " = " (chain_words::set(value)) }
            @if chain.settles.is_some_and(|settles| settles <= round) { " = M. No later round changes it." }
            @else if value.bottom { ". Some run has not ended by this round, and stands as ⊥." }
        }
        @if !states.is_empty() {
            .key {
                @for (view, number) in states.iter().zip(1..).take(LISTED) { span { "s" (number) " = " (state(view)) } }
                @let unlisted = value.states.saturating_sub(states.len().min(LISTED));
                @if unlisted > 0 { span.omitted { "… and " (words::counted(unlisted, "more state")) } }
            }
        }
        @if let Some(stop) = &chain.limit { (limit("The chain is not known to settle", stop)) }
        .beside.uneven {
            section {
                h3 { "The " (words::powerdomain(chain.powerdomain)) " order" }
                (figure("hasse", &hasse(chain, Some(round), Vec::new())))
            }
            section {
                h3 { "The tree after " (words::counted(round, "round")) " " @if let Some(Ok(tree)) = tree.filter(|_| states.len() == value.states) { (agreement(chain.powerdomain, tree, &states, value.bottom)) } }
                @match tree {
                    Some(Ok(tree)) => (figure("rounds", &diagram(tree, &states).as_tree())),
                    Some(Err(stop)) => (limit("It is too large", stop)),
                    None => p { "This interpreter is not one loop, so its tree has no rounds. In the chain each outermost loop stands for its own Φᵏ(⊥)." },
                }
            }
        }
    }
}

/// The two sides are computed independently, so they are compared and not assumed to be equal.
fn agreement(powerdomain: Powerdomain, tree: &Rounds, states: &[&View], has_bottom: bool) -> Markup {
    let leaves = if powerdomain.keeps_states(tree.has_bottom) { &tree.states[..] } else { &[] };
    let mut states = states.to_vec();
    states.sort();
    if leaves.iter().eq(states) && has_bottom == (tree.has_bottom && powerdomain.keeps_bottom()) {
        html! { span.badge.holds { "✓ same leaves" } }
    } else {
        html! { (badge(Verdict::Refuted)) " its leaves are another set" }
    }
}

fn diagram(tree: &Rounds, states: &[&View]) -> Diagram {
    let mut diagram = Diagram::of(&tree.tree, NARROW);
    for (number, (shape, spot)) in diagram.shapes.iter_mut().zip(&tree.tree.spots).enumerate() {
        let name = states
            .iter()
            .position(|&state| *state == spot.state)
            .map(|position| format!(": s{}", position + 1));
        let gives = spot.marks.first().map(|mark| match mark {
            Mark::Finished => format!("finished{}", name.unwrap_or_default()),
            Mark::Stuck => "stuck: nothing".to_string(),
            Mark::Repeating => "endless round: ⊥".to_string(),
            _ => "cut: ⊥".to_string(),
        });
        shape.note = gives
            .into_iter()
            .chain(tree.undrawn.contains(&number).then(|| "more, not drawn".into()))
            .reduce(|a, b| format!("{a}; {b}"));
    }
    diagram
}
