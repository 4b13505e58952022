//! Why two systems differ: a formula, and the same as moves.

mod build;
mod play;
mod print;

use std::sync::Arc;

use serde::Serialize;

pub(crate) use build::{Apart, distinguish};

use crate::formula::Formula;
use crate::lts::Lts;
use crate::relation::Side;

/// A formula that holds in the left system and not in the right one. The evaluator has confirmed both.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Distinction {
    /// The formula. It may use the names in [`definitions`](Self::definitions).
    pub formula: String,
    /// Subformulas that are used more than once, or that would nest too deeply.
    pub definitions: Vec<Definition>,
    /// How to win the game by it, as sentences that refer to each other by their number, from 1.
    /// It is empty for a trace.
    pub moves: Vec<String>,
    /// For the trace relations, a shortest trace that only one side has.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub trace: Option<Vec<Arc<str>>>,
    /// The side that has the trace.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub trace_of: Option<Side>,
}

/// A named subformula.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Definition {
    /// Such as `F1`.
    pub name: String,
    /// It may use other names, but never leads back to its own.
    pub formula: String,
}

impl Distinction {
    pub(crate) fn new(formula: &Formula, trace: Option<(Side, Vec<u32>)>, lts: &Lts) -> Distinction {
        let (text, definitions) = print::print(formula, lts);
        let moves = if trace.is_some() { Vec::new() } else { play::moves(formula, lts) };
        let (trace_of, trace) =
            trace.map(|(side, trace)| (side, trace.iter().map(|&l| lts.label(l).clone()).collect())).unzip();
        Distinction { formula: text, definitions, moves, trace, trace_of }
    }
}
