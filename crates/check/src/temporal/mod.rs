//! Temporal properties of the runs of any language.
//!
//! The negated formula becomes an automaton (`automaton`), whose product with the transition system is searched as
//! it is built (`product`) for a run that it accepts (`lasso`). That run goes before `judge`, which replays it and
//! evaluates the formula on it by the definitions.

mod automaton;
mod fairness;
mod judge;
mod lasso;
mod product;
mod vacuity;
mod verify;

pub use fairness::Fairness;
pub use verify::{Checked, Ending, Verification, Violation, verify, violation};
