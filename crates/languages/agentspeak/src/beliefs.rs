//! What the rules take as given: B ⊨ φθ, and the transition function T.
//!
//! A formula is answered as Jason and Prolog do, from left to right, with facts and rules in their order. So `not` and `==` look at
//! the bindings so far, and an answer need not be ground.

use rustc_hash::FxHashSet;
use triapl_kernel::Undecided;
use triapl_logic::first_order::{Expr, Expressions, Head, Relation, Substitution};
use triapl_syntax::MAX_NESTING;

use super::program::{Form, Forms, Program, Variant};
use super::spell::Spell;
use super::watch::{History, Sides};

/// Open subgoals of one query at a time, and summed over all of its steps.
const MAX_SUBGOALS: usize = 1_000;
const MAX_WORK: usize = 2_000_000;

/// A belief base, and how it is asked.
pub(super) struct Beliefs<'a> {
    pub expressions: &'a mut Expressions,
    pub program: &'a Program,
    /// The facts and the rules, in the order in which they are tried.
    pub members: Vec<Expr>,
    /// Whether only the first plan and the first answer are wanted.
    pub takes_first: bool,
    /// The run so far, if only what Jason surely does is wanted.
    pub watched: Option<History>,
}

/// What is deleted, and what is then added.
#[derive(Default)]
pub(super) struct Change {
    pub deleted: Vec<Expr>,
    /// A rule, with the instance of its head that was asked to go.
    pub deleted_rule: Option<(Expr, Expr)>,
    pub added: Vec<Expr>,
}

/// A way to go on from a subgoal: what takes its place, and under which substitution.
type Way = (Vec<Expr>, Substitution);

impl Beliefs<'_> {
    /// `carried`θ for each θ with B ⊨ φθ.
    pub fn answers(&mut self, formula: Expr, carried: Expr) -> Result<Vec<Expr>, Undecided> {
        self.search(formula, carried, self.takes_first, 0, &mut 0)
    }

    pub fn entails(&mut self, formula: Expr) -> Result<bool, Undecided> {
        Ok(!self.search(formula, Expr::TRUE, true, 0, &mut 0)?.is_empty())
    }

    /// Each fact that is an instance of the pattern, with the substitution that makes it so.
    pub fn instances(&mut self, pattern: Expr) -> Result<Vec<(Expr, Substitution)>, Undecided> {
        let (mut instances, computes) = (Vec::new(), self.expressions.has_open_arithmetic(pattern));
        for position in 0..self.members.len() {
            let fact = self.members[position];
            instances.extend(self.matcher(pattern, fact, computes)?.map(|theta| (fact, theta)));
        }
        Ok(instances)
    }

    /// `computes` says whether the pattern has arithmetic on a variable. A rule is an instance of no pattern.
    fn matcher(
        &mut self,
        pattern: Expr,
        fact: Expr,
        computes: bool,
    ) -> Result<Option<Substitution>, Undecided> {
        if computes {
            return self.unify(pattern, fact, Sides::Head);
        }
        let mut theta = Substitution::default();
        Ok(self.expressions.matches(pattern, fact, &mut theta).then_some(theta))
    }

    /// Arithmetic is never solved for its operands.
    pub fn unify(
        &mut self,
        left: Expr,
        right: Expr,
        sides: Sides,
    ) -> Result<Option<Substitution>, Undecided> {
        self.watch_unification(left, right, sides)?;
        let Some((unifier, open)) = self.expressions.unify_computing(left, right)? else { return Ok(None) };
        open.first().map_or(Ok(Some(unifier)), |&(left, right)| {
            let [left, right] = [left, right].map(|side| self.expressions.spell_term(side));
            Err(Undecided::new(format!("`{left} = {right}` computes with a variable that has no value")))
        })
    }

    pub fn is_declared(&self, action: Expr) -> bool {
        self.program
            .clauses
            .iter()
            .any(|clause| self.expressions.head(clause.action) == self.expressions.head(action))
    }

    /// T(a, B) for a ground action. The first clause whose condition holds decides, with all answers at once.
    pub fn update(&mut self, action: Expr) -> Result<Option<Change>, Undecided> {
        // Clauses stand for the environment, which is no part of Jason.
        let watched = self.watched.take();
        let change = self.first_clause(action);
        self.watched = watched;
        change
    }

    fn first_clause(&mut self, action: Expr) -> Result<Option<Change>, Undecided> {
        if !self.expressions.is_ground(action) {
            return Ok(None);
        }
        for clause in &self.program.clauses {
            let Some(eta) = self.unify(clause.action, action, Sides::Head)? else { continue };
            let effects = self.expressions.make(Form::Tuple, &clause.effects)?;
            let [condition, effects] =
                [clause.condition, effects].map(|part| self.expressions.substitute(part, &eta));
            let (answers, mut change) =
                (self.search(condition?, effects?, false, 0, &mut 0)?, Change::default());
            let effects: Vec<Expr> =
                answers.iter().flat_map(|&each| self.expressions.arguments(each)).copied().collect();
            for effect in effects {
                match self.expressions.step(effect) {
                    (Form::Add, fact) => change.added.push(self.believable(fact)?),
                    (_, pattern) => {
                        change.deleted.extend(self.instances(pattern)?.iter().map(|(fact, _)| fact))
                    }
                }
            }
            if !answers.is_empty() {
                return Ok(Some(change));
            }
        }
        Ok(None)
    }

    /// Fails unless a belief base can have this.
    pub fn believable(&self, fact: Expr) -> Result<Expr, Undecided> {
        if !self.expressions.is_ground(fact) {
            let fact = self.expressions.spell_term(fact);
            return Err(Undecided::new(format!("the belief `{fact}` would be added with a variable in it")));
        }
        uncomputed(self.expressions, fact).map_or(Ok(fact), Err)
    }

    /// Depth first. A node is what is carried, followed by the subgoals, with the substitution so far applied. A
    /// node that comes again has nothing new, so a search through cyclic facts ends. That of Jason does not.
    fn search(
        &mut self,
        formula: Expr,
        carried: Expr,
        takes_first: bool,
        depth: usize,
        work: &mut usize,
    ) -> Result<Vec<Expr>, Undecided> {
        if formula == Expr::TRUE {
            return Ok(vec![carried]);
        }
        // A ground formula has one answer at most.
        let takes_first = takes_first || self.expressions.is_ground(formula);
        let mut pending = vec![self.expressions.make(Form::Tuple, &[carried, formula])?];
        let (mut seen, mut answers) = (FxHashSet::default(), Vec::new());
        while let Some(node) = pending.pop().filter(|_| !takes_first || answers.is_empty()) {
            let node = self.expressions.normalise(node)?;
            let parts = self.expressions.arguments(node).to_vec();
            *work += 10 + parts.len();
            if parts.len() > MAX_SUBGOALS || *work > MAX_WORK || depth > MAX_NESTING {
                let formula = self.expressions.spell_formula(formula);
                return Err(Undecided::new(format!(
                    "the search for answers to `{formula}` does not end soon"
                )));
            } else if self.watched.is_none() && !seen.insert(node) {
                continue;
            }
            let [carried, subgoal, ref rest @ ..] = parts[..] else {
                answers.push(parts[0]);
                continue;
            };
            let ways = self.resolve(subgoal, depth, work)?;
            if self.expressions.head(subgoal) == Head::Not && !ways.is_empty() {
                // What is carried starts with what the answer is for.
                let purpose = self.expressions.arguments(carried).first().copied();
                self.watch_negation(subgoal, &[rest, purpose.as_slice()].concat())?;
            }
            for (subgoals, theta) in ways.into_iter().rev() {
                let node = self.expressions.make(Form::Tuple, &[&[carried], &subgoals[..], rest].concat())?;
                pending.push(self.expressions.substitute(node, &theta)?);
            }
        }
        Ok(answers)
    }

    fn resolve(&mut self, subgoal: Expr, depth: usize, work: &mut usize) -> Result<Vec<Way>, Undecided> {
        let parts = self.expressions.arguments(subgoal).to_vec();
        if let Head::Relation(_) | Head::Construct(_) = self.expressions.head(subgoal) {
            uncomputed(self.expressions, subgoal).map_or(Ok(()), Err)?;
        }
        self.watch_subgoal(subgoal)?;
        let holds = match self.expressions.head(subgoal) {
            Head::And => return Ok(vec![(parts, Substitution::default())]),
            Head::Or => {
                return Ok(parts.into_iter().map(|part| (vec![part], Substitution::default())).collect());
            }
            Head::Relation(Relation::Equal) => {
                let unifier = self.unify(parts[0], parts[1], Sides::Equation)?;
                return Ok(unifier.into_iter().map(|theta| (Vec::new(), theta)).collect());
            }
            Head::Symbol(_) => {
                let (mut ways, computes) = (Vec::new(), self.expressions.has_open_arithmetic(subgoal));
                for position in 0..self.members.len() {
                    let belief = self.members[position];
                    ways.extend(match self.expressions.rule(belief) {
                        Some((head, body)) => self.call(subgoal, head, body)?,
                        None => self.matcher(subgoal, belief, computes)?.map(|theta| (Vec::new(), theta)),
                    });
                }
                return Ok(ways);
            }
            Head::Truth(value) => value,
            Head::Not => self.search(parts[0], Expr::TRUE, true, depth + 1, work)?.is_empty(),
            Head::Relation(Relation::Unequal) => parts[0] != parts[1],
            // In the chapter only actions compare, and as in 3APL, so that both have the same T.
            Head::Relation(_)
                if self.program.variant != Variant::Extended
                    && self.expressions.is_ground(subgoal)
                    && self.expressions.compare_numbers(parts[0], parts[1]).is_none() =>
            {
                false
            }
            Head::Relation(Relation::Less) => self.order(parts[0], parts[1])?.is_lt(),
            Head::Relation(Relation::AtMost) => self.order(parts[0], parts[1])?.is_le(),
            Head::Relation(Relation::Greater) => self.order(parts[0], parts[1])?.is_gt(),
            Head::Relation(_) => self.order(parts[0], parts[1])?.is_ge(),
            _ => parts[0] == parts[1],
        };
        Ok(Vec::from_iter(holds.then(Default::default)))
    }

    fn call(&mut self, subgoal: Expr, head: Expr, body: Expr) -> Result<Option<Way>, Undecided> {
        if self.expressions.head(head) != self.expressions.head(subgoal) {
            return Ok(None);
        }
        let again = self.watch_call(subgoal, head, body)?;
        self.watch_unification(subgoal, head, Sides::RuleHead)?;
        let Some((theta, open)) = self.expressions.unify_computing(head, subgoal)? else { return Ok(None) };
        // As in `length([_ | T], N + 1)`, the body may give the operands their values.
        let equal = |(left, right)| self.expressions.build(Head::Relation(Relation::Equal), &[left, right]);
        let subgoals = [Ok(body)].into_iter().chain(open.into_iter().map(equal)).chain(again.map(Ok));
        Ok(Some((subgoals.collect::<Result<_, _>>()?, theta)))
    }
}

/// Arithmetic on ground terms that has no value, such as `1 / 0`.
pub(super) fn uncomputed(expressions: &Expressions, term: Expr) -> Option<Undecided> {
    let mut pending = vec![term];
    while let Some(term) = pending.pop() {
        if matches!(expressions.head(term), Head::Operator(_)) && expressions.is_ground(term) {
            return Some(Undecided::new(format!("`{}` has no value", expressions.spell_term(term))));
        }
        pending.extend(expressions.arguments(term));
    }
    None
}
