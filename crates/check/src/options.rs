//! What a user can ask of a tool.

use triapl_denotational::Powerdomain;
use triapl_equivalence::Observation;
use triapl_kernel::Limits;

use crate::temporal::Fairness;

/// Start from the default and set the fields that matter. A tool passes over those that do not concern it.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Options {
    /// The name of an interpreter, or the text of a meta-program. Without one, operational tools work at
    /// the object level and the others under `standard`.
    pub interpreter: Option<String>,
    /// How far to go.
    pub limits: Limits,
    /// Whether outcomes come with runs, and stuck states with reasons.
    pub witnesses: bool,
    /// The most entries that a list in the report may have. The rest are counted.
    pub rows: Option<usize>,
    /// The powerdomain in which M is shown.
    pub powerdomain: Powerdomain,
    /// What is seen of systems that are compared, reduced or exported.
    pub observation: Observation,
    /// The runs that temporal properties speak of. Without it, those that are usual for the language.
    pub fairness: Option<Fairness>,
}

impl Options {
    /// The default options, under an interpreter.
    pub fn under(interpreter: impl Into<String>) -> Options {
        Options { interpreter: Some(interpreter.into()), ..Options::default() }
    }
}
