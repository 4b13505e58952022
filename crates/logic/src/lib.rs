//! Formulas, belief bases and entailment.

mod beliefs;
mod bitsets;
mod classical;
mod closed;
pub mod first_order;
mod formula;
mod intern;
mod neighbourly;
mod parse;

pub use beliefs::{BeliefBase, Beliefs, Believed, Condition, Logic, Sentence, TooHard, Update};
pub use formula::{Formula, some_is};
pub use intern::{Interner, distinct};
pub use parse::{formula, operand};
