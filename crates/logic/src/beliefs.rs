//! Belief bases (Plan Revision, definition 1) as small ids, with entailment and update.

use std::sync::Arc;

use triapl_base::Interner;
use triapl_kernel::Undecided;

use crate::Formula;
use crate::bitsets::{BitSets, Bits};
use crate::classical::Prover;
use crate::closed::Query;

/// A formula over ground atoms, which are known by their spelling.
pub type Sentence = Formula<Arc<str>>;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Logic {
    /// A belief base is a set of atoms, and what is absent is false.
    #[default]
    Closed,
    /// A belief base is a set of formulas, under classical entailment.
    Classical,
}

/// A set of sentences. Two are equal iff they have the same members.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BeliefBase(u32);

impl BeliefBase {
    pub const EMPTY: BeliefBase = BeliefBase(BitSets::EMPTY);
}

/// A sentence that is ready to be asked of belief bases.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Condition(u32);

/// Removals, and then additions.
#[derive(Clone, Debug)]
pub struct Update {
    removed: Vec<Bits>,
    added: Vec<Bits>,
}

/// The solver gave up on a question of classical entailment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TooHard;

impl From<TooHard> for Undecided {
    #[cold]
    fn from(_: TooHard) -> Undecided {
        Undecided::new("a question of classical entailment was too hard for the SAT solver")
    }
}

enum Entailment {
    Closed(Vec<Query>),
    Classical(Box<Prover>),
}

/// All the belief bases of one agent.
pub struct Beliefs {
    believable: Interner<Sentence>,
    spellings: Vec<Arc<str>>,
    bases: BitSets,
    conditions: Interner<Sentence>,
    entailment: Entailment,
}

/// The solver cannot be copied, so the copy is told every condition anew.
impl Clone for Beliefs {
    fn clone(&self) -> Beliefs {
        let mut copy = Beliefs { bases: self.bases.clone(), ..Beliefs::new(self.logic(), self.believable()) };
        for sentence in self.conditions.values() {
            copy.condition(sentence);
        }
        copy
    }
}

impl Beliefs {
    /// `believable` has every sentence that a belief base can come to hold. In a closed world these are atoms.
    pub fn new<'a>(logic: Logic, believable: impl IntoIterator<Item = &'a Sentence>) -> Beliefs {
        let mut sentences = Interner::default();
        for sentence in believable {
            sentences.intern(sentence.clone());
        }
        Beliefs {
            spellings: sentences.values().iter().map(|sentence| sentence.to_string().into()).collect(),
            bases: BitSets::new(sentences.len()),
            conditions: Interner::default(),
            entailment: match logic {
                Logic::Closed => Entailment::Closed(Vec::new()),
                Logic::Classical => Entailment::Classical(Box::new(Prover::new(sentences.values()))),
            },
            believable: sentences,
        }
    }

    pub fn logic(&self) -> Logic {
        match self.entailment {
            Entailment::Closed(_) => Logic::Closed,
            Entailment::Classical(_) => Logic::Classical,
        }
    }

    /// Makes further sentences believable, for belief bases that the agent cannot come to by itself. All ids stay
    /// as they are.
    pub fn admit<'a>(&mut self, sentences: impl IntoIterator<Item = &'a Sentence>) {
        let known = self.believable.len();
        for sentence in sentences {
            self.believable.intern(sentence.clone());
        }
        let new = &self.believable.values()[known..];
        if new.is_empty() {
            return;
        }
        self.spellings.extend(new.iter().map(|sentence| sentence.to_string().into()));
        self.bases.grow(self.believable.len());
        match &mut self.entailment {
            // These took the new atoms for false.
            Entailment::Closed(queries) => {
                *queries = self.conditions.values().iter().map(|each| query(&self.believable, each)).collect()
            }
            Entailment::Classical(prover) => new.iter().for_each(|sentence| prover.add_sentence(sentence)),
        }
    }

    pub fn condition(&mut self, sentence: &Sentence) -> Condition {
        if let Some(known) = self.conditions.find(sentence) {
            return Condition(known);
        }
        match &mut self.entailment {
            Entailment::Closed(queries) => queries.push(query(&self.believable, sentence)),
            Entailment::Classical(prover) => prover.add_condition(sentence),
        }
        Condition(self.conditions.intern(sentence.clone()))
    }

    pub fn sentence(&self, condition: Condition) -> &Sentence {
        &self.conditions[condition.0]
    }

    /// Removing what can never be believed changes nothing. What is added has to be believable.
    pub fn prepare(&self, removed: &[Sentence], added: &[Sentence]) -> Update {
        let member = |sentence| self.believable.find(sentence);
        Update {
            removed: Bits::gather(removed.iter().filter_map(member)),
            added: Bits::gather(added.iter().map(|s| member(s).expect("additions were declared believable"))),
        }
    }

    /// The sentences that a belief base can hold.
    pub fn believable(&self) -> &[Sentence] {
        self.believable.values()
    }

    /// σ ⊨ ψ
    #[inline(always)]
    pub fn entails(&mut self, base: BeliefBase, condition: Condition) -> Result<bool, TooHard> {
        match &mut self.entailment {
            Entailment::Closed(queries) => Ok(queries[condition.0 as usize].holds(&self.bases, base.0)),
            Entailment::Classical(prover) => prover.entails(&self.bases, base.0, condition.0),
        }
    }

    /// In classical logic, starts to note each question that [`entails`](Self::entails) answers with no.
    pub fn note_denials(&mut self) {
        if let Entailment::Classical(prover) = &mut self.entailment {
            prover.denials = Some(Interner::default());
        }
    }

    /// Those questions, in the order in which they were first asked. No more are noted.
    pub fn take_denials(&mut self) -> Vec<(BeliefBase, Condition)> {
        let Entailment::Classical(prover) = &mut self.entailment else { return Vec::new() };
        let denials = prover.denials.take().unwrap_or_default().into_values();
        denials.into_iter().map(|(base, condition)| (BeliefBase(base), Condition(condition))).collect()
    }

    pub fn members(&self, base: BeliefBase) -> impl Iterator<Item = &Sentence> {
        self.bases.members(base.0).map(|member| &self.believable[member])
    }

    #[inline]
    pub fn update(&mut self, base: BeliefBase, update: &Update) -> BeliefBase {
        BeliefBase(self.bases.change(base.0, &update.removed, &update.added))
    }

    /// Its own name for a belief base of a copy.
    pub fn adopt(&mut self, copy: &Beliefs, base: BeliefBase) -> BeliefBase {
        BeliefBase(self.bases.change(BitSets::EMPTY, &[], &Bits::gather(copy.bases.members(base.0))))
    }

    /// The members in source syntax, sorted.
    pub fn spell(&self, base: BeliefBase) -> Vec<Arc<str>> {
        let mut members: Vec<_> =
            self.bases.members(base.0).map(|m| self.spellings[m as usize].clone()).collect();
        members.sort();
        members
    }

    pub fn memory(&self) -> usize {
        self.bases.memory()
            + match &self.entailment {
                Entailment::Closed(_) => 0,
                Entailment::Classical(prover) => prover.memory(),
            }
    }
}

/// An atom that cannot be believed is false.
fn query(believable: &Interner<Sentence>, condition: &Sentence) -> Query {
    Query::new(condition.substitute(|atom| {
        believable.find(&Formula::Atom(atom.clone())).map_or(Formula::Constant(false), Formula::Atom)
    }))
}
