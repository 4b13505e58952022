//! Puts a query in an order in which every variable is bound before it is needed.
//!
//! Atoms, `=` and `in` can bind. Negation, `forall`, arithmetic and the other comparisons only check. A query is
//! *safe* if it has such an order. The conjuncts are tried as written, except that checks come first.

use super::pattern::Pattern;
use super::theory::{Mode, Theory};
use super::{Expr, Expressions, Head, Quantifier, Relation};

/// Attempts at subformulas. Unsafe ones that nest can be tried exponentially often.
const MAX_ATTEMPTS: usize = 1_000_000;

pub(super) struct Plan {
    pub instructions: Vec<Instruction>,
    pub slots: usize,
    /// What an answer consists of, each with its value in terms of the slots.
    pub results: Vec<(Expr, Pattern)>,
}

/// Each goes on to the next one, once for each way in which it succeeds. The numbers are positions in the plan.
pub(super) enum Instruction {
    Fact(Call),
    Defined {
        call: Call,
        is_recursive: bool,
    },
    /// The right side is known. The left one is too, unless the relation can bind.
    Relate(Pattern, Relation, Pattern),
    Fork(Vec<usize>),
    Jump(usize),
    /// Asks whether the block that follows can succeed, and goes on at `next` if the answer is `wanted`.
    Check {
        wanted: bool,
        next: usize,
    },
    /// Goes on at `next` if two blocks both can succeed, or both cannot.
    Agree {
        second: usize,
        next: usize,
    },
    Fail,
    Succeed,
}

pub(super) struct Call {
    pub predicate: Head,
    pub arguments: Box<[Pattern]>,
    /// So many arguments at the front are known.
    pub known: usize,
}

/// A variable that is needed where nothing has bound it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Unsafe {
    pub need: Need,
    pub literal: Expr,
    pub variable: Expr,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Need {
    Negation,
    Comparison,
    Arithmetic,
    /// Another branch of an `or` binds it.
    Branch,
    /// The Horn rules of a predicate do not bind it.
    Call,
    Answer,
}

/// A formula, and whether it is to hold or to fail.
type Signed = (Expr, bool);

pub(super) struct Planner<'a> {
    expressions: &'a Expressions,
    theory: &'a mut Theory,
    /// The predicate whose Horn rule this is.
    caller: Option<Head>,
    instructions: Vec<Instruction>,
    /// The free variables have the first slots.
    variables: Vec<Expr>,
    is_bound: Vec<bool>,
    /// How often each slot occurs, in the query or in its results.
    uses: Vec<usize>,
    /// The slots of the quantified variables, innermost last.
    scope: Vec<usize>,
    attempts: usize,
}

/// What is to be planned.
#[derive(Clone, Copy)]
pub(super) struct Task<'a> {
    pub query: Expr,
    /// Variables that are taken to be bound. A plan that has any cannot be run.
    pub given: &'a [Expr],
    /// The head, if the query is the body of a Horn rule. Other queries are answered by their variables.
    pub head: Option<Expr>,
}

impl<'a> Planner<'a> {
    pub fn plan(
        expressions: &'a Expressions,
        theory: &'a mut Theory,
        task: Task<'_>,
    ) -> Result<Plan, Unsafe> {
        let mut variables = expressions.variables(task.query);
        let results = task.head.map_or_else(|| variables.clone(), |head| vec![head]);
        variables.extend(task.head.iter().flat_map(|&head| expressions.variables(head)));
        let mut planner = Planner {
            expressions,
            theory,
            caller: task.head.map(|head| expressions.head(head)),
            instructions: Vec::new(),
            is_bound: variables.iter().map(|variable| task.given.contains(variable)).collect(),
            uses: vec![0; variables.len()],
            variables,
            scope: Vec::new(),
            attempts: 0,
        };
        for &part in results.iter().chain([&task.query]) {
            planner.occurrences(part, 0).into_iter().for_each(|slot| planner.uses[slot] += 1);
        }
        planner.formula((task.query, true))?;
        planner.instructions.push(Instruction::Succeed);
        results.iter().try_for_each(|&result| planner.require(result, Need::Answer))?;
        let results = results.into_iter().map(|result| (result, planner.pattern(result))).collect();
        Ok(Plan { instructions: planner.instructions, slots: planner.is_bound.len(), results })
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
                self.require(
                    formula,
                    if matches!(head, Head::Relation(_)) { Need::Comparison } else { Need::Negation },
                )?;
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
                self.unbound(part).is_none() && !self.theory.is_used_in(part, self.expressions)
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
        let (instructions, is_bound, scope) =
            (self.instructions.len(), self.is_bound.clone(), self.scope.len());
        let mut blamed = None;
        for (index, &part) in parts.iter().enumerate() {
            match self.formula(part) {
                Ok(()) => return Ok(index),
                Err(error) if self.attempts > MAX_ATTEMPTS => return Err(error),
                Err(error) => blamed = blamed.or(Some(error)),
            }
            self.instructions.truncate(instructions);
            self.scope.truncate(scope);
            self.is_bound.clone_from(&is_bound);
        }
        blamed.map_or(Ok(0), Err)
    }

    /// Each branch has to bind every variable that is also used outside.
    fn disjunction(&mut self, whole: Expr, branches: Vec<Signed>) -> Result<(), Unsafe> {
        let mut inside = self.occurrences(whole, 0);
        inside.sort_unstable();
        let local = inside.chunk_by(usize::eq).filter(|uses| uses.len() == self.uses[uses[0]]);
        let local: Vec<usize> = local.map(|uses| uses[0]).collect();
        self.once(whole, |this| {
            let (fork, before) = (this.reserve(), this.is_bound.clone());
            let (mut starts, mut jumps) = (Vec::new(), Vec::new());
            for branch in branches {
                this.is_bound[..before.len()].copy_from_slice(&before);
                starts.push(this.instructions.len());
                this.formula(branch)?;
                local.iter().for_each(|&slot| this.is_bound[slot] = true);
                this.require(whole, Need::Branch)?;
                jumps.push(this.reserve());
            }
            let end = this.instructions.len();
            jumps.into_iter().for_each(|jump| this.instructions[jump] = Instruction::Jump(end));
            this.instructions[fork] = Instruction::Fork(starts);
            Ok(())
        })
    }

    fn equivalence(&mut self, formula: Expr) -> Result<(), Unsafe> {
        self.require(formula, Need::Negation)?;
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
        let slot = self.is_bound.len();
        self.scope.push(slot);
        self.is_bound.push(false);
        self.uses.truncate(slot);
        self.uses.push(self.occurrences(body.0, 0).into_iter().filter(|&used| used == slot).count());
        self.formula(body)?;
        self.scope.pop();
        Ok(())
    }

    /// What binds nothing need succeed only once. But a recursive call may get its answers only later.
    fn once(
        &mut self,
        formula: Expr,
        block: impl FnOnce(&mut Self) -> Result<(), Unsafe>,
    ) -> Result<(), Unsafe> {
        let may_recurse = self.caller.is_some() && self.theory.is_used_in(formula, self.expressions);
        if may_recurse || self.unbound(formula).is_some() { block(self) } else { self.check(true, block) }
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
        if relation == Relation::Equal && self.unbound(right).is_some() && self.unbound(left).is_none() {
            (left, right) = (right, left);
        }
        let needed = if matches!(relation, Relation::Equal | Relation::In) { right } else { literal };
        self.require(needed, Need::Comparison).map_err(|error| Unsafe { literal, ..error })?;
        self.require_operands(literal, left)?;
        let (right, left) = (self.pattern(right), self.pattern(left));
        self.instructions.push(Instruction::Relate(left, relation, right));
        Ok(())
    }

    fn atom(&mut self, atom: Expr) -> Result<(), Unsafe> {
        self.require_operands(atom, atom)?;
        let (predicate, arguments) = (self.expressions.head(atom), self.expressions.arguments(atom));
        let given: Vec<bool> = arguments.iter().map(|&argument| self.unbound(argument).is_none()).collect();
        let known = given.iter().take_while(|&&is_given| is_given).count();
        let is_defined = self.theory.defines(predicate);
        if is_defined && !self.theory.allows(Mode { predicate, given }) {
            self.require(atom, Need::Call)?;
        }
        let call =
            Call { predicate, known, arguments: arguments.iter().map(|&term| self.pattern(term)).collect() };
        let is_recursive = self.caller.is_some_and(|caller| self.theory.are_recursive(caller, predicate));
        self.instructions.push(if is_defined {
            Instruction::Defined { call, is_recursive }
        } else {
            Instruction::Fact(call)
        });
        Ok(())
    }

    /// Marks the variables of the term as bound.
    fn pattern(&mut self, term: Expr) -> Pattern {
        if let Some(slot) = self.slot(term, 0) {
            let was_bound = std::mem::replace(&mut self.is_bound[slot], true);
            return if was_bound { Pattern::Read(slot) } else { Pattern::Write(slot) };
        }
        if self.is_constant(term) {
            return Pattern::Ground(term);
        }
        let (head, arguments) = (self.expressions.head(term), self.expressions.arguments(term));
        Pattern::Compound(head, arguments.iter().map(|&argument| self.pattern(argument)).collect())
    }

    /// The slot of a variable that stands below `quantifiers` which are not in scope yet.
    fn slot(&self, expr: Expr, quantifiers: u32) -> Option<usize> {
        match self.expressions.head(expr) {
            Head::Bound(index) => {
                self.scope.iter().rev().nth(index.checked_sub(quantifiers)? as usize).copied()
            }
            head if head.is_variable() => self.variables.iter().position(|&variable| variable == expr),
            _ => None,
        }
    }

    /// The slot of each occurrence of a variable that is free in `expr`.
    fn occurrences(&self, expr: Expr, quantifiers: u32) -> Vec<usize> {
        match self.slot(expr, quantifiers) {
            Some(slot) => vec![slot],
            None if self.is_constant(expr) => Vec::new(),
            None => {
                let below =
                    quantifiers + u32::from(matches!(self.expressions.head(expr), Head::Quantifier(_)));
                self.expressions
                    .arguments(expr)
                    .iter()
                    .flat_map(|&part| self.occurrences(part, below))
                    .collect()
            }
        }
    }

    fn is_constant(&self, expr: Expr) -> bool {
        self.expressions.is_ground(expr) && !self.expressions.is_loose(expr)
    }

    fn require(&self, expr: Expr, need: Need) -> Result<(), Unsafe> {
        self.unbound(expr).map_or(Ok(()), |(literal, variable)| Err(Unsafe { need, literal, variable }))
    }

    /// Arithmetic is never solved for its operands.
    fn require_operands(&self, literal: Expr, term: Expr) -> Result<(), Unsafe> {
        match self.expressions.head(term) {
            _ if self.is_constant(term) => Ok(()),
            Head::Operator(_) => {
                self.require(term, Need::Arithmetic).map_err(|error| Unsafe { literal, ..error })
            }
            _ => self
                .expressions
                .arguments(term)
                .iter()
                .try_for_each(|&part| self.require_operands(literal, part)),
        }
    }

    /// The first variable that is free in `expr` and not bound, behind the literal that it stands in.
    fn unbound(&self, expr: Expr) -> Option<(Expr, Expr)> {
        self.unbound_below(expr, 0)
    }

    fn unbound_below(&self, expr: Expr, quantifiers: u32) -> Option<(Expr, Expr)> {
        if self.is_constant(expr) {
            return None;
        }
        if let Some(slot) = self.slot(expr, quantifiers) {
            return (!self.is_bound[slot]).then_some((expr, expr));
        }
        let head = self.expressions.head(expr);
        let quantifiers = quantifiers + u32::from(matches!(head, Head::Quantifier(_)));
        let mut parts = self.expressions.arguments(expr).iter();
        let (literal, variable) = parts.find_map(|&part| self.unbound_below(part, quantifiers))?;
        Some((if matches!(head, Head::Symbol(_) | Head::Relation(_)) { expr } else { literal }, variable))
    }
}
