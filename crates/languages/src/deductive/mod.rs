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

pub(crate) use actions::{Actions, Refusal, initial_facts};
pub(crate) use believable::{Believable, predications};
pub use clause::{Axiom, Clause, Instances, Sort};
pub(crate) use clause::{BUILT_IN, DELETE, INSERT, is_built_in, signature};
pub(crate) use parse::{action, at_test, axiom, belief};
pub(crate) use reasons::{Reason, undecided, unmet};
pub(crate) use safety::{Bound, Safety, names};
pub use world::Declarations;
pub(crate) use world::World;
