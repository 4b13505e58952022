//! What a translation bisimulation is about (Hindriks, definition 8.3.1), for any two languages.

use std::sync::Arc;

use crate::{Label, Language, Step, Undecided};

/// Maps a configuration to one of the target language.
pub type Mapping<A, B, From> =
    Box<dyn FnMut(&mut A, &mut B, From) -> Result<<B as Language>::State, Undecided>>;

/// Appends the steps of a configuration.
pub type StepRelation<L> =
    fn(&mut L, <L as Language>::State, &mut Vec<Step<<L as Language>::State>>) -> Result<(), Undecided>;

/// A program, its translation, and how their configurations and steps are to correspond.
pub struct Translation<A: Language, B: Language> {
    pub source: Side<A>,
    pub target: Side<B>,
    /// τ. States are in normal form, so that they are compared up to the names of their variables.
    pub tau: Mapping<A, B, A::State>,
    /// δ, on one observable item of the target.
    pub delta: Box<dyn Fn(Arc<str>) -> Arc<str>>,
    /// A normal form under further α-conversion steps (section 8.3).
    pub alpha: Mapping<A, B, B::State>,
}

pub struct Side<L: Language> {
    /// The name of the language, for the reader.
    pub name: &'static str,
    pub language: L,
    pub steps: StepRelation<L>,
    pub silence: Silence<L>,
}

/// Which steps are silent, and what is seen of the others.
pub enum Silence<L> {
    /// Those that leave the observables as they are. No label is seen.
    Unobservable,
    /// Those for whose label this gives `None`.
    Labelled(fn(&L, Label) -> Option<String>),
}

impl<L: Language> Side<L> {
    /// The object level, with only its state-based observables seen.
    pub fn new(name: &'static str, language: L) -> Side<L> {
        Side { name, language, steps: L::steps::<()>, silence: Silence::Unobservable }
    }
}

impl<A: Language, B: Language> Translation<A, B> {
    /// With δ and α the identity.
    pub fn new(
        source: Side<A>,
        target: Side<B>,
        tau: impl FnMut(&mut A, &mut B, A::State) -> Result<B::State, Undecided> + 'static,
    ) -> Self {
        let (delta, alpha) = (Box::new(|item| item), Box::new(|_: &mut A, _: &mut B, state| Ok(state)));
        Translation { source, target, tau: Box::new(tau), delta, alpha }
    }
}
