//! Meta-APL, after Doan, Alechina and Logan: rules can match plans, so a program has its deliberation strategy in it.
//!
//! A file is parsed (`syntax`, `written`) and grounded (`ground`, `context`) to interned `terms`. [`MetaApl`] has the
//! transition rules of the cycle (`cycle`, `matching`) and of plans (`execution`), over `bases` and an `environment`.
//! [`translation`] writes Goal-directed 3APL in it.

mod bases;
mod context;
mod cycle;
mod environment;
mod execution;
mod generator;
mod ground;
mod language;
mod matching;
mod obstacles;
mod spell;
mod state;
mod statements;
mod syntax;
mod terms;
pub mod translation;
mod vocabulary;
mod written;

use triapl_claims::AnyGenerator;
use triapl_kernel::file::Frontend;
use triapl_registry::{Description, Translator};

pub use generator::generator;
pub use language::MetaApl;
use syntax::Syntax;

pub fn description() -> Description {
    Description::erased::<Syntax>()
        .generator(AnyGenerator::of_text(generator()))
        .generator(AnyGenerator::of_text(translation::propositional()))
        .theory(statements::THEORY)
        .theory(statements::SIMULATION)
        .translation(
            triapl_goal_directed::Syntax::NAME,
            Syntax::NAME,
            Translator::ByInterpreter(translation::from_goal_directed),
        )
}
