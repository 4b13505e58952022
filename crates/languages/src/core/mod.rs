//! The core language: propositional 3APL with plan revision rules, after van Riemsdijk, Meyer and de Boer.
//!
//! A file is parsed (`syntax`) and grounded (`ground`) to an [`Agent`], which is plain data.
//! [`Core`] interns that, and has the transition rules (`rules`).

mod agent;
mod builtin;
mod classical_bases;
pub mod compositional;
pub mod enumerate;
mod equations;
mod explain;
pub(crate) mod export;
pub mod generator;
mod ground;
mod inspect;
mod language;
mod plans;
pub mod relation;
mod rules;
mod shrink;
mod specimen;
mod stack;
mod syntax;
mod vocabulary;

pub use crate::schema::Clause;
pub use agent::{Agent, Rule};
pub use classical_bases::ClassicalBases;
pub use language::Core;
pub use plans::Symbol;
pub use rules::MentalState;
pub(crate) use syntax::Syntax;
