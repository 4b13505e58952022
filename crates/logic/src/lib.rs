//! Formulas, belief bases and entailment.

mod beliefs;
mod bitsets;
mod classical;
mod closed;
pub mod first_order;

pub use beliefs::{BeliefBase, Beliefs, Condition, Logic, Sentence, TooHard, Update};
pub use triapl_syntax::{Formula, formula, operand, some_is};
