//! Belief bases and goal bases, and what follows from them (section 3).

use std::fmt;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use triapl_base::Interner;
use triapl_logic::Sentence;
use triapl_logic::first_order::Sequences;

/// A conjunction of atoms, as it was written. Without any it is ⊤.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Goal(pub Vec<Arc<str>>);

/// An atom, or the Horn clause `head <- body`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Belief {
    pub head: Arc<str>,
    pub body: Goal,
}

/// A set of beliefs or of goals.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Base(pub u32);

#[derive(Clone, Default)]
pub(super) struct Bases {
    pub beliefs: Interner<Belief>,
    pub goals: Interner<Goal>,
    pub queries: Interner<Sentence>,
    sets: Sequences<u32>,
    consequences: FxHashMap<Base, FxHashSet<Arc<str>>>,
    stored_consequences: usize,
}

impl Bases {
    pub fn members(&self, base: Base) -> &[u32] {
        &self.sets[base.0]
    }

    /// (base \ removed) ∪ added
    pub fn update(&mut self, base: Base, removed: &[u32], added: &[u32]) -> Base {
        let removed: FxHashSet<u32> = removed.iter().copied().collect();
        let kept = self.members(base).iter().filter(|member| !removed.contains(member));
        let mut members: Vec<u32> = kept.chain(added).copied().collect();
        members.sort_unstable();
        members.dedup();
        Base(self.sets.intern(&members))
    }

    /// σ ⊨naf φ
    pub fn holds(&mut self, beliefs: Base, query: u32) -> bool {
        self.derive(beliefs);
        let atoms = &self.consequences[&beliefs];
        self.queries[query].evaluate(|atom| atoms.contains(atom))
    }

    /// σ ⊨Pr g
    pub fn is_achieved(&mut self, beliefs: Base, goal: u32) -> bool {
        self.derive(beliefs);
        let atoms = &self.consequences[&beliefs];
        self.goals[goal].0.iter().all(|atom| atoms.contains(atom))
    }

    /// The atoms that follow from the beliefs.
    pub fn sorted_consequences(&mut self, beliefs: Base) -> Vec<Arc<str>> {
        self.derive(beliefs);
        let mut atoms: Vec<_> = self.consequences[&beliefs].iter().cloned().collect();
        atoms.sort();
        atoms
    }

    /// γ ⊨g d: it follows from one of the goals. ⊤ needs none.
    pub fn wants(&self, goals: Base, goal: u32) -> bool {
        let atoms = &self.goals[goal].0;
        let implies = |&other: &u32| atoms.iter().all(|atom| self.goals[other].0.contains(atom));
        atoms.is_empty() || self.members(goals).iter().any(implies)
    }

    /// γ \ {g ∈ γ | σ ⊨ g}
    pub fn without_achieved(&mut self, goals: Base, beliefs: Base) -> Base {
        let mut achieved = self.members(goals).to_vec();
        achieved.retain(|&goal| self.is_achieved(beliefs, goal));
        if achieved.is_empty() { goals } else { self.update(goals, &achieved, &[]) }
    }

    /// Stores the least model of the beliefs. Each clause waits for one atom that it still lacks.
    fn derive(&mut self, base: Base) {
        if self.consequences.contains_key(&base) {
            return;
        }
        let (mut atoms, mut waiting) =
            (FxHashSet::default(), FxHashMap::<&Arc<str>, Vec<&Belief>>::default());
        let mut pending: Vec<&Belief> =
            self.sets[base.0].iter().map(|&belief| &self.beliefs[belief]).collect();
        while let Some(belief) = pending.pop() {
            if let Some(lacking) = belief.body.0.iter().find(|atom| !atoms.contains(*atom)) {
                waiting.entry(lacking).or_default().push(belief);
            } else if atoms.insert(belief.head.clone()) {
                pending.extend(waiting.remove(&belief.head).unwrap_or_default());
            }
        }
        self.stored_consequences += atoms.capacity() + 4;
        self.consequences.insert(base, atoms);
    }

    pub fn memory(&self) -> usize {
        self.sets.memory() + self.stored_consequences * size_of::<Arc<str>>()
    }
}

impl fmt::Display for Goal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0.is_empty() { f.write_str("true") } else { f.write_str(&self.0.join(" and ")) }
    }
}

impl fmt::Display for Belief {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.head)?;
        if self.body.0.is_empty() { Ok(()) } else { write!(f, " <- {}", self.body) }
    }
}
