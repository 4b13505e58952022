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
mod export;
pub mod generator;
mod ground;
mod inspect;
mod language;
mod plans;
pub mod relation;
pub mod report;
mod rules;
mod shrink;
mod specimen;
mod stack;
mod statements;
mod syntax;
mod vocabulary;

use triapl_claims::AnyGenerator;
use triapl_kernel::file::Frontend;
use triapl_registry::{Description, Translator};

pub use agent::{Agent, Rule};
pub use classical_bases::ClassicalBases;
pub use language::Core;
pub use plans::Symbol;
pub use rules::MentalState;
pub use specimen::generator;
use syntax::Syntax;
pub use triapl_common::schema::Clause;

pub fn description() -> Description {
    Description::compiled::<Syntax>()
        .generator(AnyGenerator::new::<statements::CoreDialect>(generator()))
        .translation(Syntax::NAME, "promela", Translator::ObjectLevel(export::to_promela))
        .translation(Syntax::NAME, "maude", Translator::ObjectLevel(export::to_maude))
}
