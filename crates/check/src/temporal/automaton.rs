//! The generalised Büchi automaton of the runs that violate a formula.
//!
//! A state is what the rest of the run still owes: a set of formulas in negation normal form. Reading a position
//! unfolds each by φ U ψ = ψ ∨ (φ ∧ ○(φ U ψ)) and its dual. A run is accepted if it puts no until off for ever.
//! States and transitions are made only for the valuations that occur.

use std::hash::Hash;
use std::ops::Range;

use rustc_hash::FxHashMap;
use triapl_base::Interner;
use triapl_base::graph::Lists;
use triapl_kernel::temporal::{Formulas, Operator, Temporal};
use triapl_kernel::{Budget, Stop};

/// A bit for each of the automaton's [conditions](Automaton::conditions).
pub(super) type Valuation = u64;

/// A bit for each until.
pub(super) type Untils = u64;

/// The ways to go on from one position are compared in pairs, so they are bounded by themselves.
const MAX_CHOICES: usize = 4096;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Normal {
    /// A condition, by its bit, and the value that it has to have.
    Literal(u32, bool),
    /// True if it is empty.
    And(Vec<u32>),
    Or(Vec<u32>),
    Next(u32),
    Until(u32, u32),
    Release(u32, u32),
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
struct Debt {
    /// What has to hold from the next position on, sorted.
    next: Vec<u32>,
    /// The untils that were put off at this position.
    postponed: Untils,
}

impl Debt {
    fn and(&self, other: &Debt) -> Debt {
        let mut next = [&self.next[..], &other.next[..]].concat();
        next.sort_unstable();
        next.dedup();
        Debt { next, postponed: self.postponed | other.postponed }
    }

    fn is_within(&self, other: &Debt) -> bool {
        self.postponed & !other.postponed == 0
            && self.next.iter().all(|formula| other.next.binary_search(formula).is_ok())
    }
}

#[derive(Default)]
pub(super) struct Automaton {
    /// The largest subformulas without a temporal operator.
    pub conditions: Interner<Temporal>,
    formulas: Interner<Normal>,
    untils: Interner<u32>,
    states: Interner<Debt>,
    transitions: FxHashMap<(u32, Valuation), Range<usize>>,
    targets: Vec<u32>,
}

impl Automaton {
    /// The state before the first position.
    pub const START: u32 = 0;

    pub fn violating<T: Copy + Eq + Hash>(
        formulas: &Formulas<T>,
        formula: Temporal,
    ) -> Result<Automaton, Stop> {
        let mut automaton = Automaton::default();
        let negation = automaton.normal(formulas, formula, false, &mut FxHashMap::default());
        automaton.states.intern(Debt { next: vec![negation], postponed: 0 });
        if automaton.conditions.len().max(automaton.untils.len()) > Valuation::BITS as usize {
            return Err(too_large());
        }
        Ok(automaton)
    }

    /// Whether nothing is owed, so that the formula is violated however the run goes on.
    #[inline]
    pub fn is_settled(&self, state: u32) -> bool {
        self.states[state].next.is_empty()
    }

    #[inline]
    pub fn postponed(&self, state: u32) -> Untils {
        self.states[state].postponed
    }

    /// The states after reading a position.
    #[inline]
    pub fn read(&mut self, state: u32, valuation: Valuation, budget: &mut Budget) -> Result<&[u32], Stop> {
        let range = match self.transitions.get(&(state, valuation)) {
            Some(known) => known.clone(),
            None => self.add_transitions(state, valuation, budget)?,
        };
        Ok(&self.targets[range])
    }

    /// For each state, whether the transitions so far give an accepted cycle through it. No other is worth looking
    /// at in the product.
    pub fn recurrent_states(&self) -> Vec<bool> {
        let steps = || {
            self.transitions.iter().flat_map(|(&(source, _), range)| {
                self.targets[range.clone()].iter().map(move |&target| (source, target))
            })
        };
        let (targets, mut recurrent) =
            (Lists::grouped(self.states.len(), steps), vec![false; self.states.len()]);
        targets.for_each_cycle(|members| {
            let is_accepted =
                members.iter().fold(Untils::MAX, |all, &state| all & self.postponed(state)) == 0;
            members.iter().for_each(|&state| recurrent[state as usize] = is_accepted);
        });
        recurrent
    }

    pub fn memory(&self) -> usize {
        2 * self.states.memory() + 4 * self.targets.len() + 32 * self.transitions.len()
    }

    #[cold]
    fn add_transitions(
        &mut self,
        state: u32,
        valuation: Valuation,
        budget: &mut Budget,
    ) -> Result<Range<usize>, Stop> {
        let mut unfolding = Unfolding { automaton: self, valuation, known: FxHashMap::default(), budget };
        let debts = unfolding.all(&self.states[state].next)?;
        let start = self.targets.len();
        self.targets.extend(debts.into_iter().map(|debt| self.states.intern(debt)));
        self.transitions.insert((state, valuation), start..self.targets.len());
        Ok(start..self.targets.len())
    }

    /// The negation normal form of the formula if `sign` is true, and else of its negation.
    fn normal<T: Copy + Eq + Hash>(
        &mut self,
        formulas: &Formulas<T>,
        formula: Temporal,
        sign: bool,
        known: &mut FxHashMap<(Temporal, bool), u32>,
    ) -> u32 {
        if let Some(&number) = known.get(&(formula, sign)) {
            return number;
        }
        let mut of = |this: &mut Self, part, sign| this.normal(formulas, part, sign, known);
        // Each operator, or under a negation its dual.
        let [and, or] = if sign { [Normal::And, Normal::Or] } else { [Normal::Or, Normal::And] };
        let [until, release] =
            if sign { [Normal::Until, Normal::Release] } else { [Normal::Release, Normal::Until] };
        let normal = match *formulas.operator(formula) {
            Operator::Not(inner) if formulas.is_temporal(formula) => return of(self, inner, !sign),
            Operator::And(ref parts) if formulas.is_temporal(formula) => {
                and(parts.iter().map(|&part| of(self, part, sign)).collect())
            }
            Operator::Or(ref parts) if formulas.is_temporal(formula) => {
                or(parts.iter().map(|&part| of(self, part, sign)).collect())
            }
            Operator::Implies(a, b) if formulas.is_temporal(formula) => {
                or(vec![of(self, a, !sign), of(self, b, sign)])
            }
            Operator::Iff(a, b) if formulas.is_temporal(formula) => {
                let cases = [true, false].map(|value| vec![of(self, a, value), of(self, b, value == sign)]);
                Normal::Or(cases.map(|both| self.add(Normal::And(both))).into())
            }
            Operator::Next(inner) => Normal::Next(of(self, inner, sign)),
            Operator::Always(inner) => release(self.add(or(Vec::new())), of(self, inner, sign)),
            Operator::Eventually(inner) => until(self.add(and(Vec::new())), of(self, inner, sign)),
            Operator::Until(a, b) => until(of(self, a, sign), of(self, b, sign)),
            // φ W ψ = ψ R (φ ∨ ψ)
            Operator::WeakUntil(a, b) => {
                let (a, b) = (of(self, a, sign), of(self, b, sign));
                release(b, self.add(or(vec![a, b])))
            }
            _ => Normal::Literal(self.conditions.intern(formula), sign),
        };
        let number = self.add(normal);
        known.insert((formula, sign), number);
        number
    }

    fn add(&mut self, normal: Normal) -> u32 {
        let is_until = matches!(normal, Normal::Until(..));
        let number = self.formulas.intern(normal);
        if is_until {
            self.untils.intern(number);
        }
        number
    }
}

/// The ways in which formulas can hold at a position, each by what it leaves owing.
struct Unfolding<'a> {
    automaton: &'a Automaton,
    valuation: Valuation,
    known: FxHashMap<u32, Vec<Debt>>,
    budget: &'a mut Budget,
}

impl Unfolding<'_> {
    fn unfold(&mut self, formula: u32) -> Result<Vec<Debt>, Stop> {
        if let Some(known) = self.known.get(&formula) {
            return Ok(known.clone());
        }
        let again = |postponed| vec![Debt { next: vec![formula], postponed }];
        let debts = match self.automaton.formulas[formula] {
            Normal::Literal(bit, value) => {
                Vec::from_iter(((self.valuation >> bit & 1 == 1) == value).then(Debt::default))
            }
            Normal::And(ref parts) => self.all(parts)?,
            Normal::Or(ref parts) => parts.iter().try_fold(Vec::new(), |some, &part| {
                let more = self.unfold(part)?;
                self.either(some, more)
            })?,
            Normal::Next(inner) => vec![Debt { next: vec![inner], postponed: 0 }],
            Normal::Until(phi, psi) => {
                let bit = self.automaton.untils.find(&formula).map_or(0, |bit| 1 << bit);
                let (phi, psi) = (self.unfold(phi)?, self.unfold(psi)?);
                let later = self.both(&phi, &again(bit))?;
                self.either(psi, later)?
            }
            Normal::Release(phi, psi) => {
                let (phi, psi) = (self.unfold(phi)?, self.unfold(psi)?);
                let released = self.either(phi, again(0))?;
                self.both(&psi, &released)?
            }
        };
        self.known.insert(formula, debts.clone());
        Ok(debts)
    }

    fn all(&mut self, formulas: &[u32]) -> Result<Vec<Debt>, Stop> {
        formulas.iter().try_fold(vec![Debt::default()], |so_far, &formula| {
            let debts = self.unfold(formula)?;
            self.both(&so_far, &debts)
        })
    }

    fn both(&mut self, left: &[Debt], right: &[Debt]) -> Result<Vec<Debt>, Stop> {
        self.either(Vec::new(), left.iter().flat_map(|a| right.iter().map(move |b| a.and(b))))
    }

    /// A way that owes all that another owes is left out: it accepts no further run.
    fn either(
        &mut self,
        mut kept: Vec<Debt>,
        more: impl IntoIterator<Item = Debt>,
    ) -> Result<Vec<Debt>, Stop> {
        for debt in more {
            self.budget.tick(self.automaton.states.len(), || self.automaton.memory())?;
            if !kept.iter().any(|other| other.is_within(&debt)) {
                kept.retain(|other| !debt.is_within(other));
                kept.push(debt);
            }
            if kept.len() > MAX_CHOICES {
                return Err(too_large());
            }
        }
        Ok(kept)
    }
}

fn too_large() -> Stop {
    Stop::Undecided("the automaton of this formula is too large; check its conjuncts one by one".into())
}
