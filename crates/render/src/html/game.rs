//! A play of the bisimulation game.

use maud::{Markup, html};
use serde_json::{Value, json};
use triapl_check::equivalence::game::{End, Play, Role, Turn};
use triapl_check::excerpt::Excerpt;
use triapl_equivalence::{Relation, Side};

use super::{LISTED, button, figure};
use crate::picture::{Diagram, NARROW};
use crate::text::equivalence::claim;
use crate::text::words::counted;

pub fn game(play: &Play) -> Markup {
    html! {
        (status(play))
        .options {
            @for (number, option) in play.options.iter().enumerate().take(LISTED) {
                button.take type="button" data-number=(number + 1) data-set=(choose(play, number)) { kbd { (number + 1) } (turn(option, play.relation)) }
            }
            @if let Some((_, earlier)) = play.choices.split_last() {
                (button("Undo", &json!({ "moves": earlier })))
                (button("Restart", &json!({ "moves": [] })))
            }
        }
        .beside {
            @for (board, side) in play.boards.iter().zip([Side::Left, Side::Right]) {
                section { h3.corner { (side) } (figure(&side.to_string(), &diagram(play, board, side).as_graph())) }
            }
        }
        @if !play.turns.is_empty() {
            details.log {
                summary { "The play so far" }
                ol.turns { @for each in &play.turns { li { @if each.role == play.role { "you" } @else { "opponent" } ": " (turn(each, play.relation)) } } }
            }
        }
    }
}

fn choose(play: &Play, option: usize) -> Value {
    json!({ "moves": ([&play.choices[..], &[option]].concat()) })
}

/// A state can be clicked if just one option leads there.
fn diagram(play: &Play, board: &Excerpt, side: Side) -> Diagram {
    let mut diagram = Diagram::of(board, NARROW);
    for (shape, spot) in diagram.shapes.iter_mut().zip(&board.spots) {
        let leads_here = |&option: &usize| {
            (play.options[option].side, play.options[option].target.0 as usize) == (side, spot.path[0])
        };
        if let [only] = (0..play.options.len()).filter(leads_here).collect::<Vec<_>>()[..] {
            shape.action = Some(choose(play, only).to_string());
        }
        shape.is_initial = spot.path[0] == 0;
    }
    diagram
}

fn status(play: &Play) -> Markup {
    let winner = play.end.map(|end| if end == End::NoAnswer { Role::Attacker } else { Role::Defender });
    html! {
        p.status.finished[winner == Some(play.role)].stuck[winner.is_some_and(|winner| winner != play.role)] {
            @if let Some(last) = play.turns.last().filter(|last| last.role != play.role) {
                "Your opponent " @if last.role == Role::Attacker { "attacks" } @else { "answers" } " with " (turn(last, play.relation)) ". "
            }
            strong {
                @match (play.end, play.role) {
                    (None, Role::Attacker) => "Choose a step.",
                    (None, Role::Defender) => "Choose an answer.",
                    (Some(End::NoAnswer), _) => "There is no answer.",
                    (Some(End::NoAttack), _) => "No step is left to attack with.",
                    (Some(End::Repeats), _) => "This position has occurred before, so the defender could go on for ever.",
                }
                @if let Some(winner) = winner { @if winner == play.role { " You win." } @else { " You lose." } }
            }
            " "
            @match (play.at_start, play.now) {
                (None, None) => { "A perfect defender always wins: " (claim(play.relation)) "." },
                (None, Some(_)) => { "Although " (claim(play.relation)) ", an answer was a mistake." },
                (Some(_), None) => "The attacker could have won from the start, but no longer can.",
                (Some(rounds), Some(_)) => { "A perfect attacker wins in " (counted(rounds, "round")) " from the start." },
            }
        }
    }
}

/// A weak answer may have silent steps around it.
fn turn(turn: &Turn, relation: Relation) -> Markup {
    let is_weak =
        turn.role == Role::Defender && matches!(relation, Relation::Weak | Relation::WeakSimulation);
    let (tail, head) = if is_weak { ("=", "⇒") } else { ("—", "→") };
    html! { span { (turn.side) " " code { (tail) (turn.label) (head) " " (turn.target.1) } } }
}
