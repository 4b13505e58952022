//! What every other crate builds on: ids, interning, graphs as lists, and the budget of a computation.

pub mod graph;
mod intern;
mod limits;
mod locality;
pub mod random;

pub use intern::{Interner, distinct};
pub use limits::{Budget, DEFAULT_MEGABYTES, Limits, Progress, Stop, Undecided};
