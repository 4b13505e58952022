//! First-order logic for any language: terms, unification, and queries of deductive belief bases.
//!
//! Text is read (`parse`) as plain data (`syntax`), which is interned (`quote`) as an [`Expr`]. A query is
//! put in an order in which it binds each variable before it needs it (`planner`), and then run on the facts
//! (`solve`), with tables for the predicates that Horn rules define (`tables`). Start at [`Knowledge`].
//!
//! Every answer is ground. A query that has no such order, or that does not finish, is `Undecided`.

mod abduction;
mod arithmetic;
mod consequences;
mod diagnose;
mod doubles;
mod expression;
mod knowledge;
mod parse;
mod pattern;
mod plan;
mod planner;
mod quote;
mod rule_index;
mod sequences;
mod slots;
mod solve;
mod substitution;
mod syntax;
mod tables;
mod theory;

pub use expression::{Adopted, Expr, Expressions, Head, MAX_HEIGHT};
pub use knowledge::{Facts, Knowledge, TheoryId};
pub use parse::{Reader, is_variable};
pub use rule_index::RuleIndex;
pub use sequences::Sequences;
pub use substitution::Substitution;
pub use syntax::{
    Atom, HornRule, Leaf, Operator, Place, Quantifier, Query, Range, Relation, Term, Variable,
    free_variables, literals, renamed,
};
