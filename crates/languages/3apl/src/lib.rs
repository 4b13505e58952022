//! First-order 3APL with communicating agents, after chapters 2 to 6 of Hindriks' thesis.
//!
//! A file is parsed (`syntax`) to a [`System`], which is plain data, and checked (`names`, `safety`).
//! [`ThreeApl`] interns that, and has the transition rules of goals (`goal_rules`, `construct_rules`), and of
//! agents and systems (`agent_rules`). Chapter 10 adds relations that pass over silent steps (`abstraction`).

mod abstraction;
mod agent_rules;
mod auxiliary;
mod builtin;
mod construct_rules;
mod derivations;
pub mod encodings;
mod features;
mod generator;
mod goal;
mod goal_rules;
mod inspect;
mod labels;
mod language;
mod matching;
mod mixed_generator;
mod names;
mod obstacles;
mod parse_goal;
mod safety;
mod shape;
mod shrink;
mod specimen;
mod state;
mod statements;
mod syntax;
mod system;
mod vocabulary;

use triapl_claims::AnyGenerator;
use triapl_registry::Description;

pub use abstraction::Abstraction;
pub use auxiliary::Auxiliary;
pub use features::Feature;
pub use goal::{Composition, Goal, Monitor, Speech};
pub use language::ThreeApl;
pub use mixed_generator::mixed_generator;
pub use specimen::generator;
pub use state::State;
pub use syntax::Syntax;
pub use system::{Agent, Class, Rule, System};

pub use triapl_common::deductive::{Axiom, Clause, Instances, Sort};

pub fn description() -> Description {
    Description::erased::<Syntax>()
        .generator(AnyGenerator::new::<statements::AplDialect>(generator()))
        .generator(AnyGenerator::new::<statements::AplDialect>(mixed_generator()))
}
