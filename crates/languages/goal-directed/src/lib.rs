//! Goal-directed 3APL, after Dastani, van Riemsdijk, Dignum and Meyer.
//!
//! A file is parsed (`syntax`, `parse`) to a [`Program`], which is plain data, and checked (`names`, `safety`).
//! [`GoalDirected`] interns that, and has the semantics of queries (`queries`) and the transition rules of plans
//! (`plan_rules`) and of whole configurations (`agent_rules`). The deliberation strategies are in `builtin`.

mod agent_rules;
mod builtin;
mod derivations;
mod generator;
mod inspect;
mod labels;
mod language;
mod names;
mod obstacles;
mod parse;
mod plan;
mod plan_rules;
mod program;
mod queries;
mod safety;
mod shape;
mod state;
mod statements;
mod syntax;
mod vocabulary;

use triapl_claims::AnyGenerator;
use triapl_registry::Description;

pub use generator::generator;
pub use language::GoalDirected;
pub use plan::{BeliefQuery, Believed, Element, Goal, GoalQuery, Plan};
pub use program::{Form, Options, Program, Rule};
pub use syntax::Syntax;

/// ⟨σ, γ, Π⟩: the number of the facts, and as `control` that of all else.
type State = triapl_kernel::Ids;

pub fn description() -> Description {
    Description::erased::<Syntax>().generator(AnyGenerator::of_text(generator())).theory(statements::THEORY)
}
