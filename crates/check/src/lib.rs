//! Meanings and systems side by side. Each tool here gives a report that no longer depends on the language.

mod chain;
mod compare;
pub mod equivalence;
pub mod exact;
pub mod excerpt;
mod explore;
mod interpreters;
pub mod listing;
pub mod meaning;
mod options;
mod outcomes;
pub mod ron_file;
pub mod rounds;
pub mod same_runs;
mod table;
pub mod temporal;
mod three_meanings;
pub mod translation;

pub use chain::{Approximant, Chain, chain};
pub use compare::{Comparison, Difference, Theorem, compare};
pub use exact::PlanSet;
pub use explore::{Exploration, Node, StateGraph, explore};
pub use interpreters::{Family, interpreters};
pub use meaning::Semantics;
pub use options::Options;
pub use outcomes::{Forgotten, Outcome, Outcomes, Stuck, outcomes};
pub use table::{Column, Row, Table};
