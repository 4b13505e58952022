//! Denotational semantics (Plan Revision, definitions 20 to 28): what a meta-program means by its parts.
//!
//! The clauses of M and the operator Φ are written once, in `clauses`. The least fixed points that they
//! call for are found in two ways: by plain iteration in `kleene`, and by solving equations in `solver`.
//! Nothing here knows a configuration or a transition of a meta-program.

mod clauses;
mod domain;
mod kleene;
mod powerdomain;
mod solver;

pub use domain::{Cpo, Flat};
pub use kleene::{Approximants, apply_phi, approximants, iterate};
pub use powerdomain::{EgliMilner, Powerdomain};
pub use solver::{Solution, solve};
