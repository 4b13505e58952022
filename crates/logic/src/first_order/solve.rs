//! Runs a plan on the facts of one belief base, by backtracking.

use std::cmp::Ordering;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use triapl_kernel::Undecided;

use super::pattern::{self, Pattern};
use super::plan::{Call, Instruction, Plan};
use super::tables::Tables;
use super::theory::Theory;
use super::{Expr, Expressions, Head, Relation, Substitution};

/// What one query may cost. Trying a fact costs 1.
pub(super) const MAX_WORK: usize = 30_000_000;
/// What it costs to keep an answer.
pub(super) const ANSWER: usize = 20;
/// Choice points and predicates within each other.
const MAX_DEPTH: usize = 1000;
/// Fewer facts of one predicate are scanned, and more are searched.
const FEW: usize = 16;

/// The members of each sort, by its name, in the order of [`Expressions::compare`].
pub(super) type Sorts = FxHashMap<Expr, Vec<Expr>>;

/// What becomes of the answers.
pub(super) enum Sink<'a> {
    /// The first one ends the search.
    First,
    All(&'a mut Vec<Substitution>),
    Table(usize),
}

/// Whether the search is over because [`Sink::First`] has had an answer.
pub(super) type Found = Result<bool, Undecided>;

pub(super) struct Solver<'a> {
    pub expressions: &'a mut Expressions,
    pub theory: &'a mut Theory,
    pub sorts: &'a Sorts,
    /// In the order of [`Expressions::compare`].
    pub facts: &'a [Expr],
    pub query: Expr,
    pub tables: Option<Box<Tables>>,
    /// If present, it gets every pattern that is looked for among the facts.
    pub lookups: Option<&'a mut Vec<Expr>>,
    pub work: usize,
    pub depth: usize,
}

impl<'a> Solver<'a> {
    #[inline]
    pub fn spend(&mut self, work: usize) -> Result<(), Undecided> {
        self.work += work + std::mem::take(&mut self.expressions.arithmetic);
        if self.work > MAX_WORK { Err(self.gives_up("does not finish")) } else { Ok(()) }
    }

    #[cold]
    fn gives_up(&self, how: &str) -> Undecided {
        Undecided::new(format!("the query `{}` {how}", self.expressions.to_query(self.query)))
    }

    /// Runs the plan from the instruction `at`.
    #[inline]
    pub fn run(&mut self, plan: &Arc<Plan>, at: usize, slots: &mut [Expr], sink: &mut Sink<'_>) -> Found {
        if self.depth == MAX_DEPTH {
            return Err(self.gives_up(&format!("nests more than {MAX_DEPTH} choices")));
        }
        self.depth += 1;
        let found = self.instructions(plan, at, slots, sink);
        self.depth -= 1;
        found
    }

    fn instructions(
        &mut self,
        plan: &Arc<Plan>,
        mut at: usize,
        slots: &mut [Expr],
        sink: &mut Sink<'_>,
    ) -> Found {
        loop {
            self.spend(1)?;
            let (holds, next) = match &plan.instructions[at] {
                Instruction::Fail => return Ok(false),
                Instruction::Succeed => return self.succeed(plan, slots, sink),
                Instruction::Jump(next) => (true, *next),
                Instruction::Fork(branches) => {
                    return any(branches, |&branch| self.run(plan, branch, slots, sink));
                }
                Instruction::Check { wanted, next } => {
                    (self.run(plan, at + 1, slots, &mut Sink::First)? == *wanted, *next)
                }
                Instruction::Agree { second, next } => {
                    let first = self.run(plan, at + 1, slots, &mut Sink::First)?;
                    (first == self.run(plan, *second, slots, &mut Sink::First)?, *next)
                }
                Instruction::Fact(call) => {
                    let facts = self.candidates(call, slots)?;
                    if call.known < call.arguments.len() {
                        return self.each(call, facts, (plan, at + 1), slots, sink);
                    }
                    (
                        any(facts, |&fact| {
                            pattern::match_arguments(&call.arguments, fact, self.expressions, slots)
                        })?,
                        at + 1,
                    )
                }
                Instruction::Defined { call, is_recursive } => {
                    return self.defined(call, *is_recursive, (plan, at), slots, sink);
                }
                Instruction::Relate(member, Relation::In, set) if !member.is_known() => {
                    return self.members(member, set, (plan, at + 1), slots, sink);
                }
                Instruction::Relate(left, relation, right) => {
                    (self.relates(left, *relation, right, slots)?, at + 1)
                }
            };
            if !holds {
                return Ok(false);
            }
            at = next;
        }
    }

    fn succeed(&mut self, plan: &Plan, slots: &mut [Expr], sink: &mut Sink<'_>) -> Found {
        match sink {
            Sink::First => return Ok(true),
            Sink::All(answers) => {
                let mut answer = Substitution::default();
                for (variable, value) in &plan.results {
                    answer.bind(*variable, value.value(self.expressions, slots)?);
                }
                answers.push(answer);
                self.spend(ANSWER)?;
            }
            Sink::Table(table) => {
                let answer = plan.results[0].1.value(self.expressions, slots)?;
                self.add_answer(*table, answer)?;
            }
        }
        Ok(false)
    }

    /// Goes on with each of the atoms that matches the call.
    pub fn each(
        &mut self,
        call: &Call,
        atoms: &[Expr],
        (plan, next): (&Arc<Plan>, usize),
        slots: &mut [Expr],
        sink: &mut Sink<'_>,
    ) -> Found {
        any(atoms, |&atom| {
            Ok(pattern::match_arguments(&call.arguments, atom, self.expressions, slots)?
                && self.run(plan, next, slots, sink)?)
        })
    }

    /// The facts of the predicate. If they are many, only those that have the known arguments.
    fn candidates(&mut self, call: &Call, slots: &mut [Expr]) -> Result<&'a [Expr], Undecided> {
        if let Some(lookups) = &mut self.lookups {
            lookups.push(pattern::build(call.predicate, &call.arguments, self.expressions, slots)?);
        }
        let mut facts = self.facts_of(call.predicate);
        for (index, argument) in call.arguments[..call.known].iter().enumerate() {
            if facts.len() > FEW {
                let wanted = argument.value(self.expressions, slots)?;
                facts = equal_range(facts, |fact| {
                    self.expressions.compare(self.expressions.arguments(fact)[index], wanted)
                });
            }
        }
        self.spend(facts.len())?;
        Ok(facts)
    }

    pub fn facts_of(&self, predicate: Head) -> &'a [Expr] {
        equal_range(self.facts, |fact| self.expressions.head(fact).cmp(&predicate))
    }

    fn relates(&mut self, left: &Pattern, relation: Relation, right: &Pattern, slots: &mut [Expr]) -> Found {
        let right = right.value(self.expressions, slots)?;
        if let Relation::Equal | Relation::Unequal = relation {
            return Ok(left.matches(right, self.expressions, slots)? == (relation == Relation::Equal));
        }
        let left = left.value(self.expressions, slots)?;
        let expressions = &*self.expressions;
        let order = |left, right| Some(expressions.as_integer(left)?.cmp(expressions.as_integer(right)?));
        let at_most = |left, right| order(left, right).is_some_and(Ordering::is_le);
        Ok(match (relation, expressions.head(right), expressions.arguments(right)) {
            (Relation::Less, ..) => order(left, right) == Some(Ordering::Less),
            (Relation::Greater, ..) => order(left, right) == Some(Ordering::Greater),
            (Relation::AtMost, ..) => at_most(left, right),
            (Relation::AtLeast, ..) => at_most(right, left),
            (_, Head::Interval, &[low, high]) => at_most(low, left) && at_most(left, high),
            _ => match self.sorts.get(&right) {
                Some(sort) => sort.binary_search_by(|&member| expressions.compare(member, left)).is_ok(),
                None => {
                    let items = expressions.items(right).0;
                    self.spend(items.len())?;
                    items.contains(&left)
                }
            },
        })
    }

    /// Goes on with each member of a sort, a list or an interval that matches the pattern.
    fn members(
        &mut self,
        member: &Pattern,
        set: &Pattern,
        (plan, next): (&Arc<Plan>, usize),
        slots: &mut [Expr],
        sink: &mut Sink<'_>,
    ) -> Found {
        let set = set.value(self.expressions, slots)?;
        let mut visit = |this: &mut Self, value| {
            this.spend(1)?;
            Ok(member.matches(value, this.expressions, slots)? && this.run(plan, next, slots, sink)?)
        };
        if let Some(sort) = self.sorts.get(&set) {
            return any(sort, |&value| visit(self, value));
        }
        if self.expressions.head(set) != Head::Interval {
            return any(self.expressions.items(set).0, |value| visit(self, value));
        }
        let end = |index: usize| self.expressions.as_integer(self.expressions.arguments(set)[index]).cloned();
        let (Some(low), Some(high)) = (end(0), end(1)) else { return Ok(false) };
        any(
            std::iter::successors(Some(low), |value| Some(value + 1)).take_while(|value| *value <= high),
            |value| {
                self.spend(ANSWER)?;
                let value = self.expressions.integer(value)?;
                visit(self, value)
            },
        )
    }
}

#[inline]
fn any<T>(items: impl IntoIterator<Item = T>, mut found: impl FnMut(T) -> Found) -> Found {
    for item in items {
        if found(item)? {
            return Ok(true);
        }
    }
    Ok(false)
}

#[inline]
fn equal_range(sorted: &[Expr], order: impl Fn(Expr) -> Ordering) -> &[Expr] {
    let rest = &sorted[sorted.partition_point(|&item| order(item).is_lt())..];
    &rest[..rest.partition_point(|&item| order(item).is_eq())]
}
