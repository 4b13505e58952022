//! The core language: propositional 3APL with plan revision rules, after van Riemsdijk, Meyer and de Boer.
//!
//! A file is parsed ([`syntax`]) and grounded ([`ground`]) to an [`Agent`], which is plain data.
//! [`Core`] interns that, and has the transition rules ([`rules`]).

mod agent;
mod builtin;
mod explain;
#[cfg(feature = "generator")]
pub mod generator;
mod ground;
mod language;
mod plans;
mod rules;
mod symbols;
mod syntax;
mod vocabulary;

pub use agent::{Agent, Clause, Rule};
pub use language::Core;
pub(crate) use syntax::Syntax;
