//! Finite sorts, and schemas over them that are grounded before the run.
//!
//! Any language with propositional beliefs can use these. Nothing here survives into its semantics.

mod ground;
mod parse;
mod pattern;
mod sorts;

pub(crate) use ground::{Grounder, Range};
pub(crate) use parse::{applied, formula, parameters, repeated, sort_members};
pub(crate) use pattern::{Applied, Argument, Each, Pattern, Term, Value};
pub(crate) use sorts::{SortDeclaration, Sorts};
