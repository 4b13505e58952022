//! The single-agent core of AGENT0, after chapter 7 of Hindriks' thesis.
//!
//! A file is parsed (`syntax`, `action`) and checked (`check`). [`Agent0`] interns it (`shape`), and has the
//! meaning of conditions (`conditions`) and the transition rules (`rules`). The control loop is in `builtin`.

mod action;
mod builtin;
mod check;
mod conditions;
mod generator;
mod language;
mod obstacles;
mod rules;
mod shape;
mod state;
mod syntax;
mod vocabulary;

pub use language::Agent0;
pub(crate) use syntax::Syntax;
