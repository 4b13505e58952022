//! ConGolog over a finite domain, and its translation to 3APL, after chapter 10 of Hindriks' thesis.
//!
//! A file is parsed (`syntax`) to an [`Agent`], which is plain data, and checked (`checks`).
//! [`ConGolog`] interns that. It has `Trans` and `Final` (`rules`), over situations that it progresses (`theory`)
//! and in which it evaluates formulas (`valuation`). None of those uses the queries or the rules of 3APL.

mod agent;
mod checks;
mod explain;
mod generator;
mod language;
mod parse_program;
mod program;
mod reserved;
mod rules;
mod shape;
mod sorts;
mod syntax;
mod theory;
mod translation;
mod valuation;
mod vocabulary;

pub use agent::{Agent, Procedure};
pub use language::ConGolog;
pub use program::{Operator, Program};
pub(crate) use syntax::Syntax;
pub use translation::tau;
pub(crate) use translation::to_3apl;
