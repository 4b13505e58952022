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
pub use actions::{ActionSchema, Case, belief_update, believed, unmet, why_undefined};
pub use ground::{Grounder, Range};
pub use parse::{applied, comparison, formula, formulas, parameters, quantified, repeated, sort_members};
pub use pattern::{Applied, Argument, Each, Pattern, Term, Value};
pub use rules::{RuleNames, declared_parameters, rule_name};
pub use sorts::{SortDeclaration, Sorts};
pub use symbols::{Symbols, undeclared};
