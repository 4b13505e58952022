//! Deductive belief bases and the basic actions on them, for any first-order language.
//!
//! A language with one agent hands some keywords to [`Declarations`], and builds a `World` from those.

mod actions;
mod believable;
mod clause;
mod parse;
mod reasons;
mod safety;
mod world;

pub use actions::{Actions, Refusal, initial_facts};
pub use believable::{Believable, predications};
pub use clause::{Axiom, Clause, Instances, Sort};
pub use clause::{BUILT_IN, DELETE, INSERT, is_built_in, signature};
pub use parse::{action, at_test, axiom, belief};
pub use reasons::{Reason, undecided, unmet};
pub use safety::{Bound, Safety, names};
pub use world::Declarations;
pub use world::World;
