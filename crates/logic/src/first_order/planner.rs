//! Puts a query in an order in which every variable is bound before it is needed.
//!
//! Atoms, `=` and `in` can bind. Negation, `forall`, arithmetic and the other comparisons only check. A query is
//! *safe* if it has such an order. The conjuncts are tried as written, except that checks come first.

use super::plan::{Call, Instruction, Need, Plan, Task, Unsafe};
use super::slots::Slots;
use super::theory::{Mode, Theory};
use super::{Expr, Expressions, Head, Quantifier, Relation};

/// Attempts at subformulas. Unsafe ones that nest can be tried exponentially often.
const MAX_ATTEMPTS: usize = 1_000_000;

/// A formula, and whether it is to hold or to fail.
type Signed = (Expr, bool);

pub(super) struct Planner<'a> {
    expressions: &'a Expressions,
    theory: &'a mut Theory,
    /// The predicate whose Horn rule this is.
    caller: Option<Head>,
    instructions: Vec<Instruction>,
    slots: Slots<'a>,
    attempts: usize,
}

impl<'a> Planner<'a> {
    pub fn plan(
        expressions: &'a Expressions,
        theory: &'a mut Theory,
        task: Task<'_>,
    ) -> Result<Plan, Unsafe> {
        let results = task.head.map_or_else(|| expressions.variables(task.query), |head| vec![head]);
        let slots = Slots::new(expressions, &[&[task.query], &results[..]].concat(), task.given);
        let caller = task.head.map(|head| expressions.head(head));
        let mut planner =
            Planner { expressions, theory, caller, instructions: Vec::new(), slots, attempts: 0 };
        planner.formula((task.query, true))?;
        planner.instructions.push(Instruction::Succeed);
        results.iter().try_for_each(|&result| planner.slots.require(result, Need::Answer))?;
        let results = results.into_iter().map(|result| (result, planner.slots.pattern(result))).collect();
        Ok(Plan { instructions: planner.instructions, slots: planner.slots.is_bound.len(), results })
    }

    /// Afterwards all free variables of the formula are bound.
    fn formula(&mut self, (formula, sign): Signed) -> Result<(), Unsafe> {
        self.attempts += 1;
        let parts = self.expressions.arguments(formula);
        let signed = || parts.iter().map(|&part| (part, sign)).collect();
        match (self.expressions.head(formula), sign) {
            (Head::Truth(value), _) => self.instructions.extend((value != sign).then_some(Instruction::Fail)),
            (Head::Not, _) => self.formula((parts[0], !sign))?,
            (Head::And, true) | (Head::Or, false) => self.conjunction(signed())?,
            (Head::Or, true) | (Head::And, false) => self.disjunction(formula, signed())?,
            (Head::Implies, true) => self.disjunction(formula, vec![(parts[0], false), (parts[1], true)])?,
            (Head::Implies, false) => self.conjunction(vec![(parts[0], true), (parts[1], false)])?,
            (Head::Quantifier(Quantifier::Exists), true) | (Head::Quantifier(Quantifier::Forall), false) => {
                self.once(formula, |this| this.witness((parts[0], sign)))?
            }
            (Head::Iff, true) => self.equivalence(formula)?,
            (Head::Relation(relation), true) => self.relation(formula, relation)?,
            (Head::Symbol(_), true) => self.atom(formula)?,
            // Negation as failure.
            (head, _) => {
                let need = if matches!(head, Head::Relation(_)) { Need::Comparison } else { Need::Negation };
                self.slots.require(formula, need)?;
                self.check(false, |this| match head {
                    Head::Quantifier(_) => this.witness((parts[0], !sign)),
                    _ => this.formula((formula, !sign)),
                })?
            }
        }
        Ok(())
    }

    fn conjunction(&mut self, mut parts: Vec<Signed>) -> Result<(), Unsafe> {
        while !parts.is_empty() {
            let is_cheap = |&(part, _): &Signed| {
                self.slots.unbound(part).is_none() && !self.theory.is_used_in(part, self.expressions)
            };
            let (checks, others): (Vec<_>, Vec<_>) = parts.into_iter().partition(is_cheap);
            checks.into_iter().try_for_each(|check| self.formula(check))?;
            parts = others;
            if !parts.is_empty() {
                parts.remove(self.first_safe(&parts)?);
            }
        }
        Ok(())
    }

    /// Plans the first of `parts` that is safe now, or else blames the first.
    fn first_safe(&mut self, parts: &[Signed]) -> Result<usize, Unsafe> {
        let (instructions, slots) = (self.instructions.len(), self.slots.clone());
        let mut blamed = None;
        for (index, &part) in parts.iter().enumerate() {
            match self.formula(part) {
                Ok(()) => return Ok(index),
                Err(error) if self.attempts > MAX_ATTEMPTS => return Err(error),
                Err(error) => blamed = blamed.or(Some(error)),
            }
            self.instructions.truncate(instructions);
            self.slots = slots.clone();
        }
        blamed.map_or(Ok(0), Err)
    }

    /// Each branch has to bind every variable that is also used outside.
    fn disjunction(&mut self, whole: Expr, branches: Vec<Signed>) -> Result<(), Unsafe> {
        let local = self.slots.local_to(whole);
        self.once(whole, |this| {
            let (fork, before) = (this.reserve(), this.slots.is_bound.clone());
            let (mut starts, mut jumps) = (Vec::new(), Vec::new());
            for branch in branches {
                this.slots.is_bound[..before.len()].copy_from_slice(&before);
                starts.push(this.instructions.len());
                this.formula(branch)?;
                local.iter().for_each(|&slot| this.slots.is_bound[slot] = true);
                this.slots.require(whole, Need::Branch)?;
                jumps.push(this.reserve());
            }
            let end = this.instructions.len();
            jumps.into_iter().for_each(|jump| this.instructions[jump] = Instruction::Jump(end));
            this.instructions[fork] = Instruction::Fork(starts);
            Ok(())
        })
    }

    fn equivalence(&mut self, formula: Expr) -> Result<(), Unsafe> {
        self.slots.require(formula, Need::Negation)?;
        let (agree, mut ends) = (self.reserve(), Vec::new());
        for &side in self.expressions.arguments(formula) {
            self.formula((side, true))?;
            self.instructions.push(Instruction::Succeed);
            ends.push(self.instructions.len());
        }
        self.instructions[agree] = Instruction::Agree { second: ends[0], next: ends[1] };
        Ok(())
    }

    /// The body of a quantifier, with a new slot for its variable.
    fn witness(&mut self, body: Signed) -> Result<(), Unsafe> {
        self.slots.enter(body.0);
        self.formula(body)?;
        self.slots.leave();
        Ok(())
    }

    /// What binds nothing need succeed only once. But a recursive call may get its answers only later.
    fn once(
        &mut self,
        formula: Expr,
        block: impl FnOnce(&mut Self) -> Result<(), Unsafe>,
    ) -> Result<(), Unsafe> {
        let may_recurse = self.caller.is_some() && self.theory.is_used_in(formula, self.expressions);
        if may_recurse || self.slots.unbound(formula).is_some() {
            block(self)
        } else {
            self.check(true, block)
        }
    }

    fn check(
        &mut self,
        wanted: bool,
        block: impl FnOnce(&mut Self) -> Result<(), Unsafe>,
    ) -> Result<(), Unsafe> {
        let check = self.reserve();
        block(self)?;
        self.instructions.push(Instruction::Succeed);
        self.instructions[check] = Instruction::Check { wanted, next: self.instructions.len() };
        Ok(())
    }

    fn reserve(&mut self) -> usize {
        self.instructions.push(Instruction::Fail);
        self.instructions.len() - 1
    }

    fn relation(&mut self, literal: Expr, relation: Relation) -> Result<(), Unsafe> {
        let [mut left, mut right] = [0, 1].map(|side| self.expressions.arguments(literal)[side]);
        if relation == Relation::Equal
            && self.slots.unbound(right).is_some()
            && self.slots.unbound(left).is_none()
        {
            (left, right) = (right, left);
        }
        let needed = if matches!(relation, Relation::Equal | Relation::In) { right } else { literal };
        self.slots.require(needed, Need::Comparison).map_err(|error| Unsafe { literal, ..error })?;
        self.slots.require_operands(literal, left)?;
        let (right, left) = (self.slots.pattern(right), self.slots.pattern(left));
        self.instructions.push(Instruction::Relate(left, relation, right));
        Ok(())
    }

    fn atom(&mut self, atom: Expr) -> Result<(), Unsafe> {
        self.slots.require_operands(atom, atom)?;
        let (predicate, arguments) = (self.expressions.head(atom), self.expressions.arguments(atom));
        let given: Vec<bool> =
            arguments.iter().map(|&argument| self.slots.unbound(argument).is_none()).collect();
        let known = given.iter().take_while(|&&is_given| is_given).count();
        let is_defined = self.theory.defines(predicate);
        if is_defined && !self.theory.allows(Mode { predicate, given }) {
            self.slots.require(atom, Need::Call)?;
        }
        let call = Call {
            predicate,
            known,
            arguments: arguments.iter().map(|&term| self.slots.pattern(term)).collect(),
        };
        let is_recursive = self.caller.is_some_and(|caller| self.theory.are_recursive(caller, predicate));
        self.instructions.push(if is_defined {
            Instruction::Defined { call, is_recursive }
        } else {
            Instruction::Fact(call)
        });
        Ok(())
    }
}
