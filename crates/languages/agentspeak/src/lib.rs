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
mod statements;
mod syntax;
pub mod translations;
mod unsupported;
mod vocabulary;
mod watch;

use triapl_claims::AnyGenerator;
use triapl_kernel::file::Frontend;
use triapl_registry::{Description, Translator};

pub use configuration::AgentSpeak;
pub use generator::generator;
pub use program::Variant;
use syntax::{Asl, Chapter};

pub fn description() -> Description {
    Description::erased::<Chapter>()
        .generator(AnyGenerator::of_text(generator()))
        .theory(statements::INTERPRETERS)
        .theory(statements::CHAPTER)
        .translation(Chapter::NAME, "3apl", Translator::ObjectLevel(embedding::to_three_apl))
}

/// The extension, in the syntax of Jason.
pub fn asl_description() -> Description {
    Description::erased::<Asl>().generator(AnyGenerator::of_text(generator::asl_generator()))
}
