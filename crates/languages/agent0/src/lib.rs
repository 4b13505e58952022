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
mod statements;
mod syntax;
mod vocabulary;

use triapl_claims::AnyGenerator;
use triapl_registry::Description;

pub use generator::generator;
pub use language::Agent0;
use syntax::Syntax;

pub fn description() -> Description {
    Description::erased::<Syntax>().generator(AnyGenerator::of_text(generator())).theory(statements::THEORY)
}
