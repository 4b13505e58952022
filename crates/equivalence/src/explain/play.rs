//! A formula as the attacker's way to win the game. Each modality is one numbered sentence.

use triapl_base::Interner;

use crate::formula::{Formula, Node};
use crate::lts::{DIVERGE, Lts, TAU};
use crate::relation::{Side, Style};

pub(super) fn moves(formula: &Formula, lts: &Lts) -> Vec<String> {
    // A modality, and the side in which it holds.
    let mut claims = Interner::<(u32, Side)>::default();
    continuations(formula, formula.root, Side::Left, &mut claims);
    let mut sentences = Vec::new();
    while let Some(&(node, side)) = claims.values().get(sentences.len()) {
        let Node::Can { label, before, after } = formula.nodes[node] else { break };
        let [before, after] = [before, after].map(|part| continuations(formula, part, side, &mut claims));
        let (attacker, defender) = (if side == Side::Left { "Left" } else { "Right" }, side.other());
        let step = match (label, formula.style) {
            (DIVERGE, _) => "can go on silently for ever".to_string(),
            (TAU, Style::Strong) => "can take a silent step".to_string(),
            (TAU, _) => "can move silently".to_string(),
            (_, Style::Strong) => format!("can do `{}`", lts.label(label)),
            _ => format!("can come to do `{}`", lts.label(label)),
        };
        let rest = match (before, after) {
            (None, None) => format!("{defender} cannot"),
            (None, Some(after)) => format!("whatever {defender} answers, the states then differ by {after}"),
            (Some(before), None) => {
                format!("whatever {defender} answers, the states just before the step differ by {before}")
            }
            (Some(before), Some(after)) => {
                format!(
                    "whatever {defender} answers, the states differ just before the step by {before}, or after it by {after}"
                )
            }
        };
        sentences.push(format!("{attacker} {step}, and {rest}."));
    }
    sentences
}

/// The numbers of the sentences for the conjuncts of a node that holds on `side`, or `None` for `true`.
fn continuations(
    formula: &Formula,
    node: u32,
    side: Side,
    claims: &mut Interner<(u32, Side)>,
) -> Option<String> {
    let conjuncts =
        if let Node::And(parts) = &formula.nodes[node] { &parts[..] } else { std::slice::from_ref(&node) };
    let number = |&conjunct: &u32| {
        let claim = if let Node::Not(inner) = formula.nodes[conjunct] {
            (inner, side.other())
        } else {
            (conjunct, side)
        };
        format!("({})", claims.intern(claim) + 1)
    };
    Some(conjuncts.iter().map(number).collect::<Vec<_>>().join(" or ")).filter(|text| !text.is_empty())
}
