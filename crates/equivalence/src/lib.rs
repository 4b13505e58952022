//! Equivalences and preorders of labelled transition systems.
//!
//! [`Pair`] decides them. What it finds is then put before a judge in `judge` that follows the definitions
//! and shares no algorithm with it: a formula before the evaluator, and a relation before the checker.

mod arena;
pub mod aut;
mod bisimulation;
mod decide;
mod explain;
mod formula;
mod game;
mod judge;
mod lts;
mod moves;
mod observation;
mod pattern;
mod refine;
mod relation;
mod traces;

pub use arena::{Arena, Challenge, Position};
pub use bisimulation::reduce;
pub use decide::{Decision, Pair};
pub use explain::{Definition, Distinction};
pub use judge::{Block, Flaw, check};
pub use lts::{Builder, Edge, Lts, TAU};
pub use observation::{Observation, Observed};
pub use relation::{Relation, Side};
