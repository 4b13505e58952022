//! Derivation trees. The rules that compute transitions also build these, but only on demand.

use std::fmt::Display;

use serde::Serialize;

/// A statement, and the rule and the premises that it follows from.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Derivation {
    /// The name of the transition rule; `None` for a side condition such as σ ⊨ ψ.
    pub rule: Option<String>,
    /// What is derived.
    pub conclusion: String,
    /// What stands above the line.
    pub premises: Vec<Derivation>,
}

impl Derivation {
    /// `rule` derives a transition from `source` to `target`.
    pub fn transition(
        rule: &str,
        source: impl Display,
        label: impl Display,
        target: impl Display,
    ) -> Derivation {
        let conclusion = format!("{source} —{label}→ {target}");
        Derivation { rule: Some(rule.to_string()), conclusion, premises: Vec::new() }
    }

    /// Adds a side condition.
    pub fn given(self, condition: impl Into<String>) -> Derivation {
        self.because(Derivation { rule: None, conclusion: condition.into(), premises: Vec::new() })
    }

    /// Adds a premise that has a derivation of its own.
    pub fn because(mut self, premise: Derivation) -> Derivation {
        self.premises.push(premise);
        self
    }
}

/// What a rule records about a transition: a [`Derivation`], or `()`, for which the closures are never
/// called and cost nothing.
pub trait Proof: Sized + sealed::Sealed {
    /// Whether the closures are called.
    #[doc(hidden)]
    const IS_BUILT: bool;

    /// The proof of a transition that rests on no other transition.
    fn axiom(build: impl FnOnce() -> Derivation) -> Self;

    /// Turns it into the proof of a transition that rests on the one that it proved.
    fn extend(&mut self, build: impl FnOnce(Derivation) -> Derivation);
}

impl Proof for () {
    const IS_BUILT: bool = false;

    #[inline]
    fn axiom(_: impl FnOnce() -> Derivation) {}

    #[inline]
    fn extend(&mut self, _: impl FnOnce(Derivation) -> Derivation) {}
}

impl Proof for Derivation {
    const IS_BUILT: bool = true;

    fn axiom(build: impl FnOnce() -> Derivation) -> Self {
        build()
    }

    fn extend(&mut self, build: impl FnOnce(Derivation) -> Derivation) {
        *self = build(std::mem::take(self));
    }
}

mod sealed {
    pub trait Sealed {}
    impl Sealed for () {}
    impl Sealed for super::Derivation {}
}
