//! Exact meanings for languages whose rules only touch the front of a stack, however many states there are.
//!
//! `saturation` finds all reachable configurations as a finite graph, `automaton` reads sets of outcomes
//! off it, and `witness` runs.

mod automaton;
mod saturation;
mod witness;

pub use automaton::{Automaton, Ends};
pub use saturation::{Saturation, saturate};
