//! The powerdomain T with the Egli-Milner order (definitions 25 to 27), and its two coarser relatives.

use serde::Serialize;

use crate::{Cpo, Flat};

/// A finite element of T: a set of states that may also hold ⊥.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct EgliMilner<S> {
    /// Sorted, each once.
    states: Vec<S>,
    has_bottom: bool,
}

impl<S> Default for EgliMilner<S> {
    /// ∅, which is not the least element: that is {⊥}.
    fn default() -> Self {
        EgliMilner { states: Vec::new(), has_bottom: false }
    }
}

impl<S: Ord> FromIterator<Flat<S>> for EgliMilner<S> {
    fn from_iter<I: IntoIterator<Item = Flat<S>>>(members: I) -> Self {
        let mut set = EgliMilner::default();
        for member in members {
            match member {
                Flat::Bottom => set.has_bottom = true,
                Flat::Defined(state) => set.states.push(state),
            }
        }
        set.states.sort();
        set.states.dedup();
        set
    }
}

impl<S: Clone + Ord> EgliMilner<S> {
    /// The members other than ⊥, in order.
    pub fn states(&self) -> &[S] {
        &self.states
    }

    /// Whether ⊥ is a member.
    pub fn has_bottom(&self) -> bool {
        self.has_bottom
    }

    /// Whether the state is a member.
    pub fn contains(&self, state: &S) -> bool {
        self.states.binary_search(state).is_ok()
    }

    /// All members, with ⊥ last.
    pub fn members(&self) -> impl Iterator<Item = Flat<S>> + use<'_, S> {
        self.states.iter().cloned().map(Flat::Defined).chain(self.has_bottom.then_some(Flat::Bottom))
    }

    /// ∪
    pub fn union(&self, other: &Self) -> Self {
        self.members().chain(other.members()).collect()
    }

    /// φ̂(τ) = ⋃ φ(s) for s in τ, where φ is extended strictly: φ(⊥) = {⊥}.
    pub fn lift<R: Clone + Ord>(&self, mut phi: impl FnMut(S) -> EgliMilner<R>) -> EgliMilner<R> {
        let images: Vec<_> = self.members().map(|member| member.strict(&mut phi)).collect();
        images.iter().flat_map(EgliMilner::members).collect()
    }
}

impl<S: Clone + Ord> Cpo for EgliMilner<S> {
    fn bottom() -> Self {
        EgliMilner { states: Vec::new(), has_bottom: true }
    }

    /// Definition 26: a set with ⊥ may still grow, and one without is complete.
    fn is_below(&self, other: &Self) -> bool {
        if self.has_bottom { self.states.iter().all(|state| other.contains(state)) } else { self == other }
    }

    fn join(&self, other: &Self) -> Option<Self> {
        match (self.has_bottom, other.has_bottom) {
            (true, true) => Some(self.union(other)),
            (true, false) => self.is_below(other).then(|| other.clone()),
            (false, _) => other.is_below(self).then(|| self.clone()),
        }
    }
}

/// What a set of outcomes is taken to say.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Powerdomain {
    /// What may happen, and whether it may go on for ever.
    #[default]
    EgliMilner,
    /// Only what may happen: ⊥ is forgotten. Sets are ordered by ⊆, from ∅.
    Hoare,
    /// Only what must happen: a set with ⊥ is as bad as {⊥}. The other sets are ordered by ⊇.
    Smyth,
}

impl Powerdomain {
    /// Whether ⊥ stays in a set.
    pub fn keeps_bottom(self) -> bool {
        self != Powerdomain::Hoare
    }

    /// Whether the states stay in a set with or without ⊥.
    pub fn keeps_states(self, has_bottom: bool) -> bool {
        !(self == Powerdomain::Smyth && has_bottom)
    }

    /// What this powerdomain keeps of a set. The map is monotone and commutes with ∪ and with lifting,
    /// so it takes M to the least fixed point in this powerdomain.
    pub fn project<S: Clone + Ord>(self, set: &EgliMilner<S>) -> EgliMilner<S> {
        let states = if self.keeps_states(set.has_bottom) { set.states.clone() } else { Vec::new() };
        EgliMilner { states, has_bottom: set.has_bottom && self.keeps_bottom() }
    }

    /// This powerdomain's ⊑.
    pub fn is_below<S: Clone + Ord>(self, lower: &EgliMilner<S>, upper: &EgliMilner<S>) -> bool {
        let within = |part: &EgliMilner<S>, whole: &EgliMilner<S>| {
            part.states.iter().all(|state| whole.contains(state))
        };
        match self {
            Powerdomain::EgliMilner => lower.is_below(upper),
            Powerdomain::Hoare => within(lower, upper),
            Powerdomain::Smyth => lower.has_bottom || (!upper.has_bottom && within(upper, lower)),
        }
    }
}
