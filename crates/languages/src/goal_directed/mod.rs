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
mod syntax;
mod vocabulary;

pub use language::GoalDirected;
pub use plan::{BeliefQuery, Believed, Element, Goal, GoalQuery, Plan};
pub use program::{Form, Options, Program, Rule};
pub(crate) use syntax::Syntax;

/// ⟨σ, γ, Π⟩: the number of the facts, and as `control` that of all else.
type State = triapl_kernel::Ids;
