//! Belief bases: facts that change, under Horn rules and integrity constraints that do not.
//!
//! σ ⊨ φ if φ is true in the perfect model of the facts and the rules. σ is consistent if its constraints are.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};
use triapl_kernel::Undecided;

use super::plan::{Plan, Task};
use super::solve::{Sink, Solver, Sorts};
use super::theory::Theory;
use super::{Adopted, Expr, Expressions, Head, HornRule, Query, Sequences, Substitution, Term};

/// A query that costs less than this is quicker to answer again than to remember.
const WORTH_REMEMBERING: usize = 2000;

/// Up to so many facts are put in place one by one, which is quadratic. More are sorted in.
const FEW_CHANGES: usize = 32;

/// A set of ground atoms. Two are equal iff they have the same members.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Facts(pub u32);

/// Some Horn rules and integrity constraints, such as those of one agent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TheoryId(pub(super) usize);

pub(super) type Answers = Result<Vec<Substitution>, Undecided>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Question {
    Some(Expr),
    All(Expr),
    Abduction { proposal: Expr, request: Expr },
}

/// All the belief bases of one program.
#[derive(Clone, Default)]
pub struct Knowledge {
    pub expressions: Expressions,
    pub(super) sorts: Sorts,
    pub(super) theories: Vec<Theory>,
    bases: Sequences<Expr>,
    plans: FxHashMap<(TheoryId, Expr), Result<Arc<Plan>, Undecided>>,
    pub(super) remembered: FxHashMap<(TheoryId, Facts, Question), Answers>,
    remembered_answers: usize,
    /// What all queries so far have cost.
    pub(super) work: usize,
}

impl Knowledge {
    /// Its own name for some facts of a clone.
    pub fn adopt(&mut self, facts: &[Expr], adopted: &Adopted) -> Facts {
        self.update(Facts::default(), &[], &adopted.all(facts))
    }

    /// Gives `X in name` its meaning. The members are ground.
    pub fn declare_sort(&mut self, name: &str, members: &[Term]) -> Result<(), Undecided> {
        let mut members: Vec<Expr> =
            members.iter().map(|term| self.expressions.term(term)).collect::<Result<_, _>>()?;
        members.sort_by(|&one, &other| self.expressions.compare(one, other));
        self.sorts.insert(self.expressions.term(&Term::constant(name))?, members);
        Ok(())
    }

    /// The rules have to pass [`check_rule`](Self::check_rule) before anything is asked.
    pub fn theory(&mut self, rules: &[HornRule], constraints: &[Query]) -> Result<TheoryId, Undecided> {
        let expressions = &mut self.expressions;
        let rules =
            rules.iter().map(|rule| Ok((expressions.atom(&rule.head)?, expressions.query(&rule.body)?)));
        let rules: Vec<_> = rules.collect::<Result<_, Undecided>>()?;
        let denials = constraints.iter().map(|constraint| expressions.query(&constraint.clone().negated()));
        let denials = denials.collect::<Result<_, _>>()?;
        self.theories.push(Theory::new(expressions, &rules, denials));
        Ok(TheoryId(self.theories.len() - 1))
    }

    /// The members, in the order of [`Expressions::compare`].
    pub fn facts(&self, facts: Facts) -> &[Expr] {
        &self.bases[facts.0]
    }

    /// The predicates of the members, each once.
    pub fn predicates(&self, facts: Facts) -> impl Iterator<Item = Head> {
        let head = |fact: &Expr| self.expressions.head(*fact);
        self.facts(facts)
            .chunk_by(move |one, other| head(one) == head(other))
            .map(move |alike| head(&alike[0]))
    }

    /// If the query is an atom that no rule derives, its predicate. It has no answer without a fact of that.
    pub fn needed_predicate(&self, theory: TheoryId, query: Expr) -> Option<Head> {
        let head = self.expressions.head(query);
        (matches!(head, Head::Symbol(_)) && !self.theories[theory.0].defines(head)).then_some(head)
    }

    /// The members as text, in its order.
    pub fn sorted_facts(&self, facts: Facts) -> Vec<String> {
        let spell = |&fact| self.expressions.to_term(fact).to_string();
        let mut spelt: Vec<String> = self.facts(facts).iter().map(spell).collect();
        spelt.sort();
        spelt
    }

    /// `(facts \ removed) ∪ added`, of ground atoms.
    pub fn update(&mut self, facts: Facts, removed: &[Expr], added: &[Expr]) -> Facts {
        let mut members = SmallVec::<[Expr; 32]>::from_slice(self.facts(facts));
        if removed.len() + added.len() > FEW_CHANGES {
            let removed: FxHashSet<Expr> = removed.iter().copied().collect();
            members.retain(|fact| !removed.contains(fact));
            members.extend_from_slice(added);
            members.sort_by(|&one, &other| self.expressions.compare(one, other));
            members.dedup();
            return Facts(self.bases.intern(&members));
        }
        let search =
            |members: &[Expr], fact| members.binary_search_by(|&other| self.expressions.compare(other, fact));
        for &fact in removed {
            if let Ok(position) = search(&members, fact) {
                members.remove(position);
            }
        }
        for &fact in added {
            if let Err(position) = search(&members, fact) {
                members.insert(position, fact);
            }
        }
        Facts(self.bases.intern(&members))
    }

    /// Every ground θ with dom(θ) = Free(φ) and σ ⊨ φθ, each once, in a fixed order.
    pub fn answers(&mut self, theory: TheoryId, facts: Facts, query: Expr) -> Answers {
        if self.expressions.is_ground(query) {
            return Ok(Vec::from_iter(self.holds(theory, facts, query)?.then(Substitution::default)));
        }
        if let Some(known) = self.remembered.get(&(theory, facts, Question::All(query))) {
            return known.clone();
        }
        let mut answers = Vec::new();
        let (found, work) = self.solve(theory, facts, query, &mut Sink::All(&mut answers), None);
        let answers = found.map(|_| self.distinct(answers));
        if work >= WORTH_REMEMBERING {
            self.remember((theory, facts, Question::All(query)), &answers);
        }
        answers
    }

    /// Whether the query has an answer.
    pub fn holds(&mut self, theory: TheoryId, facts: Facts, query: Expr) -> Result<bool, Undecided> {
        if query == Expr::TRUE {
            return Ok(true);
        }
        if let Some(known) = self.remembered.get(&(theory, facts, Question::Some(query))) {
            return known.as_ref().map(|answers| !answers.is_empty()).map_err(Undecided::clone);
        }
        let (found, work) = self.solve(theory, facts, query, &mut Sink::First, None);
        if work >= WORTH_REMEMBERING {
            let answers = found.clone().map(|found| Vec::from_iter(found.then(Substitution::default)));
            self.remember((theory, facts, Question::Some(query)), &answers);
        }
        found
    }

    /// The number of the first integrity constraint that the facts violate. Without one they are consistent.
    pub fn violation(&mut self, theory: TheoryId, facts: Facts) -> Result<Option<usize>, Undecided> {
        for number in 0..self.theories[theory.0].denials.len() {
            if self.holds(theory, facts, self.theories[theory.0].denials[number])? {
                return Ok(Some(number));
            }
        }
        Ok(None)
    }

    /// Also gives the work that it took.
    pub(super) fn solve(
        &mut self,
        theory: TheoryId,
        facts: Facts,
        query: Expr,
        sink: &mut Sink<'_>,
        lookups: Option<&mut Vec<Expr>>,
    ) -> (Result<bool, Undecided>, usize) {
        let Knowledge { expressions, sorts, theories, bases, plans, .. } = self;
        let plan = plans.entry((theory, query)).or_insert_with(|| {
            let plan = theories[theory.0].plan(expressions, Task { query, given: &[], head: None });
            plan.map(Arc::new).map_err(|error| error.at_run_time(query, expressions))
        });
        let plan = match plan {
            Ok(plan) => &*plan,
            Err(reason) => return (Err(reason.clone()), 0),
        };
        let (theory, facts) = (&mut theories[theory.0], &bases[facts.0]);
        expressions.arithmetic = 0;
        let mut solver =
            Solver { expressions, theory, sorts, facts, query, tables: None, lookups, work: 0, depth: 0 };
        let mut slots: SmallVec<[Expr; 16]> = smallvec![Expr::default(); plan.slots];
        let found = solver.run(plan, 0, &mut slots, sink);
        self.work += solver.work;
        (found, solver.work)
    }

    /// The answers bind the same variables in the same order.
    pub(super) fn distinct(&self, mut answers: Vec<Substitution>) -> Vec<Substitution> {
        answers.sort_unstable_by(|one, other| {
            let difference = one.bindings().iter().zip(other.bindings()).find(|(one, other)| one != other);
            difference
                .map_or(std::cmp::Ordering::Equal, |(one, other)| self.expressions.compare(one.1, other.1))
        });
        answers.dedup();
        answers
    }

    pub(super) fn remember(&mut self, key: (TheoryId, Facts, Question), answers: &Answers) {
        self.remembered_answers += answers.as_ref().map_or(0, Vec::len);
        self.remembered.insert(key, answers.clone());
    }

    /// About how many bytes it takes.
    pub fn memory(&self) -> usize {
        self.expressions.memory()
            + self.bases.memory()
            + self.theories.iter().map(Theory::memory).sum::<usize>()
            + (self.plans.capacity() + self.remembered.capacity()) * 64
            + self.remembered_answers * size_of::<Substitution>()
    }
}
