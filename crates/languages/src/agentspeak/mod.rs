//! AgentSpeak(L) after chapter 9 of Hindriks' thesis, and an extension of it in the syntax of Jason.
//!
//! A file is read (`syntax`, `parse`) straight into expressions (`program`). A rule takes one event, intention or
//! goal to a `Move`: see `rules` for AgentSpeak(L), `intermediate` for AgentSpeak(1) and (2), and `extension` for
//! `.asl` files. `configuration` and `queue` put a move into its configuration. `cycle` picks the moves
//! that Jason makes, and `watch` says where that cannot be done.

mod beliefs;
mod configuration;
mod consequences;
mod cycle;
mod embedding;
mod extension;
mod generator;
mod in_three_apl;
mod intermediate;
mod language;
mod names;
mod obstacles;
mod order;
mod parse;
mod program;
mod queue;
mod rules;
mod spell;
mod syntax;
pub mod translations;
mod unsupported;
mod vocabulary;
mod watch;

pub use configuration::AgentSpeak;
pub(crate) use embedding::to_three_apl;
pub use program::Variant;
pub(crate) use syntax::{Asl, Chapter, looks_like_asl};
