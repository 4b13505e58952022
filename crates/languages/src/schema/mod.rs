//! Finite sorts, and schemas over them that are grounded before the run.
//!
//! Any language with propositional beliefs can use these. Nothing here survives into its semantics.

mod actions;
mod ground;
mod parse;
mod pattern;
mod rules;
mod sorts;
mod symbols;

pub use actions::Clause;
pub(crate) use actions::{ActionSchema, Case, belief_update, believed, unmet, why_undefined};
pub(crate) use ground::{Grounder, Range};
pub(crate) use parse::{
    applied, comparison, formula, formulas, parameters, quantified, repeated, sort_members,
};
pub(crate) use pattern::{Applied, Argument, Each, Pattern, Term, Value};
pub(crate) use rules::{RuleNames, declared_parameters, rule_name};
pub(crate) use sorts::{SortDeclaration, Sorts};
pub(crate) use symbols::{Symbols, undeclared};
