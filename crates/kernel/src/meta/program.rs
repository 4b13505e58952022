//! Meta-programs, interned, so that what is left of one is a small id.

use rustc_hash::FxHashMap;
use triapl_base::Interner;
use triapl_syntax::Formula;

use crate::{Language, Undecided};

/// Two ids are equal iff the programs are, up to `E; P = P` and the grouping of `;`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Program(u32);

impl Program {
    /// E, what is left when a program has terminated.
    pub const EMPTY: Program = Program(0);
}

/// A Boolean combination of tests.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Guard(u32);

/// The branches of `P₁ + … + Pₙ`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Alternatives {
    list: u32,
    pub count: usize,
}

/// The outermost construct of a program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Construct<A> {
    Empty,
    Skip,
    Action(A),
    /// The first part is never empty or a sequence, so a long sequence is walked by a loop.
    Sequence(Program, Program),
    Choice(Alternatives),
    If(Guard, Program, Program),
    While(Guard, Program),
}

/// All meta-programs over one language, and their parts.
pub struct Programs<L: Language> {
    constructs: Interner<Construct<L::Action>>,
    alternatives: Interner<Box<[Program]>>,
    guards: Interner<Formula<L::Test>>,
    sequences: FxHashMap<(Program, Program), Program>,
    pub(super) action_names: FxHashMap<L::Action, String>,
    pub(super) test_names: FxHashMap<L::Test, String>,
    pub(super) program_names: FxHashMap<Program, String>,
}

impl<L: Language> Default for Programs<L> {
    fn default() -> Self {
        let mut constructs = Interner::default();
        constructs.intern(Construct::Empty);
        Programs {
            constructs,
            alternatives: Interner::default(),
            guards: Interner::default(),
            sequences: FxHashMap::default(),
            action_names: FxHashMap::default(),
            test_names: FxHashMap::default(),
            program_names: FxHashMap::default(),
        }
    }
}

/// Deriving it would ask for `L: Clone`.
impl<L: Language> Clone for Programs<L> {
    fn clone(&self) -> Self {
        Programs {
            constructs: self.constructs.clone(),
            alternatives: self.alternatives.clone(),
            guards: self.guards.clone(),
            sequences: self.sequences.clone(),
            action_names: self.action_names.clone(),
            test_names: self.test_names.clone(),
            program_names: self.program_names.clone(),
        }
    }
}

impl<L: Language> Programs<L> {
    #[inline]
    pub fn construct(&self, program: Program) -> Construct<L::Action> {
        self.constructs[program.0]
    }

    #[inline]
    pub fn alternative(&self, alternatives: Alternatives, index: usize) -> Program {
        self.alternatives[alternatives.list][index]
    }

    /// The parts of `P₁; …; Pₙ`. A program that is no sequence is its own only part.
    pub fn parts(&self, mut rest: Program) -> impl Iterator<Item = Program> {
        std::iter::from_fn(move || {
            let (first, next) = match self.construct(rest) {
                Construct::Empty => return None,
                Construct::Sequence(first, next) => (first, next),
                _ => (rest, Program::EMPTY),
            };
            rest = next;
            Some(first)
        })
    }

    /// The tests of all programs that have been read. One may come several times.
    pub fn tests(&self) -> impl Iterator<Item = L::Test> {
        self.guards.values().iter().flat_map(Formula::atoms).copied()
    }

    /// W(b)(s), definition 12.
    #[inline]
    pub fn holds(&self, language: &mut L, guard: Guard, state: L::State) -> Result<bool, Undecided> {
        self.formula(guard).try_evaluate(&mut |&test| language.holds(test, state))
    }

    /// `first; second`
    #[inline]
    pub fn sequence(&mut self, first: Program, second: Program) -> Program {
        if first == Program::EMPTY {
            return second;
        }
        if second == Program::EMPTY {
            return first;
        }
        if let Some(&known) = self.sequences.get(&(first, second)) {
            return known;
        }
        let parts: Vec<Program> = self.parts(first).collect();
        let whole =
            parts.into_iter().rfold(second, |rest, part| self.intern(Construct::Sequence(part, rest)));
        self.sequences.insert((first, second), whole);
        whole
    }

    pub(super) fn choice(&mut self, branches: Vec<Program>) -> Program {
        let count = branches.len();
        let list = self.alternatives.intern(branches.into());
        self.intern(Construct::Choice(Alternatives { list, count }))
    }

    pub(super) fn intern(&mut self, construct: Construct<L::Action>) -> Program {
        Program(self.constructs.intern(construct))
    }

    pub(super) fn guard(&mut self, formula: Formula<L::Test>) -> Guard {
        Guard(self.guards.intern(formula))
    }

    #[inline]
    pub(super) fn formula(&self, guard: Guard) -> &Formula<L::Test> {
        &self.guards[guard.0]
    }
}
