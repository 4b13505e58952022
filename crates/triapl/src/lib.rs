//! A workbench for the semantics of agent programs.
//!
//! An [`Agent`] gives what a program means operationally (O_o at the object level, O_m under an
//! interpreter) and denotationally (M), and checks that these agree.
//!
//! ```
//! use triapl::{Agent, Options, Verdict};
//!
//! let mut agent = Agent::parse(
//!     "action a => +p.  action b => +q.
//!      rule a ~> b.
//!      plan a.",
//! )?;
//! assert_eq!(agent.compare(&Options::default())?.verdict, Verdict::Holds);
//!
//! // An interpreter that acts whenever it can never comes to apply the rule.
//! let bold = agent.compare(&Options::under("bold"))?;
//! assert_eq!(bold.lost[0].outcome.as_ref().unwrap().to_string(), "⟨E, {q}⟩");
//! # Ok::<(), triapl::Error>(())
//! ```
//!
//! To get the same tools for a language of your own, implement [`language::Language`].
//!
//! This crate is the stable interface. The `triapl-…` crates behind it are not.

#![warn(missing_docs)]

mod agent;
pub mod claims;
pub mod equivalence;
mod error;
pub mod exercise;
mod handout;
#[doc(hidden)]
pub mod input;
#[doc(hidden)]
pub mod languages;
mod loader;
#[doc(hidden)]
pub mod memory;
pub mod report;
mod sections;
#[doc(hidden)]
pub mod workbench;

pub use agent::Agent;
pub use error::Error;
pub use loader::Loader;
pub use report::Report;
pub use triapl_check::temporal::Fairness;
pub use triapl_check::{Options, Semantics};
pub use triapl_denotational::Powerdomain;
pub use triapl_kernel::{Limits, Progress, Stop, Verdict};
pub use triapl_operational::Stepper;
pub use triapl_syntax::Message;

/// What it takes to define a language. See [`Agent::define`] and the example `while_language`.
pub mod language {
    pub use triapl_kernel::{
        About, Derivation, Label, Language, Obstacle, Part, Proof, Step, Undecided, View,
    };
}

/// The domains of the denotational semantics.
///
/// ```
/// use triapl::domain::{Cpo, EgliMilner, Flat};
///
/// let partial = EgliMilner::from_iter([Flat::Defined(1), Flat::Bottom]);
/// let total = EgliMilner::from_iter([Flat::Defined(1), Flat::Defined(2)]);
/// assert!(partial.is_below(&total));
/// assert_eq!(partial.join(&total), Some(total));
/// ```
pub mod domain {
    pub use triapl_denotational::{Cpo, EgliMilner, Flat};
}
