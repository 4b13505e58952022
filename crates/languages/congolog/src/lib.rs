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
mod statements;
mod syntax;
mod theory;
mod translation;
mod valuation;
mod vocabulary;

use triapl_claims::AnyGenerator;
use triapl_kernel::file::Frontend;
use triapl_registry::{Description, Translator};

pub use agent::{Agent, Procedure};
pub use generator::generator;
pub use language::ConGolog;
pub use program::{Operator, Program};
use syntax::Syntax;
pub use translation::tau;

pub fn description() -> Description {
    Description::erased::<Syntax>()
        .generator(AnyGenerator::of_text(generator()))
        .theory(statements::THEORY)
        .translation(Syntax::NAME, "3apl", Translator::ObjectLevel(translation::to_3apl))
}
