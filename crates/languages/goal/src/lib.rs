//! GOAL: agents with declarative goals and conditional actions, after chapters 11 and 12 of Hindriks' thesis.
//!
//! A file is parsed (`syntax`, `mental`) and grounded (`ground`) to an [`Agent`], which is plain data. [`Goal`]
//! interns that, and has the semantics (`rules`) and the proof theory (`hoare`, `outline`).

mod agent;
mod explain;
mod ground;
mod hoare;
mod language;
mod mental;
pub mod outline;
pub mod report;
mod rules;
mod specimen;
mod statements;
mod syntax;
mod vocabulary;

use triapl_claims::AnyGenerator;
use triapl_registry::Description;

pub use agent::{Action, Agent, Assertion, Basic, Capability, Conditional, Line, Mental};
pub use hoare::Breach;
pub use language::{Act, Goal, Test};
pub use rules::MentalState;
pub use specimen::generator;
use syntax::Syntax;

pub fn description() -> Description {
    Description::compiled::<Syntax>().generator(AnyGenerator::new::<statements::GoalDialect>(generator()))
}
