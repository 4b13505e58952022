//! Where Jason may unify two terms, or answer a formula, in another way.

use triapl_kernel::Undecided;
use triapl_logic::first_order::{Expr, Expressions, Head, Relation, Substitution};

use super::{Checked, repeats_variable, unlike};
use crate::beliefs::{Beliefs, uncomputed};
use crate::program::Forms;
use crate::rules::Move;
use crate::spell::Spell;

/// What is unified.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Sides {
    Equation,
    /// A head of a plan and an event, or a pattern and a belief.
    Head,
    RuleHead,
}

impl Beliefs<'_> {
    /// A subgoal of a query, before it is resolved.
    pub fn watch_subgoal(&self, subgoal: Expr) -> Checked {
        let expressions = &*self.expressions;
        match expressions.head(subgoal) {
            _ if self.watched.is_none() => Ok(()),
            Head::And | Head::Or | Head::Not | Head::Truth(_) => Ok(()),
            Head::Symbol(_) | Head::Relation(Relation::Equal) => self.watch_term(subgoal),
            _ if expressions.has_open_arithmetic(subgoal) => self.without_operand(subgoal),
            _ => self.watch_term(subgoal).and_then(|()| self.watch_aliases(subgoal)),
        }
    }

    fn without_operand(&self, subgoal: Expr) -> Checked {
        unlike(format!(
            "`{}` computes with a variable that has no value",
            self.expressions.spell_formula(subgoal)
        ))
    }

    /// A subgoal to follow the body of a rule, which has the arithmetic of its head looked at again.
    pub fn watch_call(&mut self, call: Expr, head: Expr, body: Expr) -> Result<Option<Expr>, Undecided> {
        if self.watched.is_none() {
            return Ok(None);
        } else if self.expressions.has_open_arithmetic(call) {
            return self.without_operand(call).map(|()| None);
        } else if body != Expr::TRUE {
            self.watch_aliases(call)?;
        }
        let again = self.expressions.has_open_arithmetic(head);
        again.then(|| self.expressions.build(Head::Relation(Relation::Equal), &[head, head])).transpose()
    }

    /// Jason unifies from left to right, computes only what has its operands by then, and has no occurs check.
    pub fn watch_unification(&mut self, left: Expr, right: Expr, sides: Sides) -> Checked {
        let Some(mut history) = self.watched else { return Ok(()) };
        let expressions = &mut *self.expressions;
        let can_alias =
            sides == Sides::Equation || [left, right].iter().any(|&side| repeats_variable(expressions, side));
        let mut pending = vec![[left, right]];
        while let Some(pair) = pending.pop() {
            let [one, other] =
                if expressions.head(pair[0]).is_variable() { pair } else { [pair[1], pair[0]] };
            let is_arithmetic = |side: &Expr| matches!(expressions.head(*side), Head::Operator(_));
            let spelt = || [left, right].map(|side| expressions.spell_side(side)).join("` and `");
            if let Some(reason) =
                pair.into_iter().filter(is_arithmetic).find_map(|side| uncomputed(expressions, side))
            {
                return Err(reason);
            } else if expressions.head(one).is_variable() {
                if one != other && expressions.variables(other).contains(&one) {
                    return unlike(format!("Jason unifies `{}` by a term that contains itself", spelt()));
                }
                history.has_aliases |= can_alias && one != other && expressions.head(other).is_variable();
                history.has_deferred |= sides != Sides::RuleHead && expressions.has_open_arithmetic(other);
                let mut binding = Substitution::default();
                binding.bind(one, other);
                for side in pending.iter_mut().flatten() {
                    *side = expressions.substitute(*side, &binding)?;
                }
            } else if one != other && pair.iter().any(is_arithmetic) {
                let reason = format!(
                    "Jason does not unify `{}`, since it comes to arithmetic before its operands",
                    spelt()
                );
                return expressions.unify_computing(left, right)?.map_or(Ok(()), |_| unlike(reason));
            } else if expressions.head(one) != expressions.head(other) {
                return Ok(());
            } else if one != other {
                let [ones, others] = pair.map(|side| expressions.arguments(side));
                pending.extend(ones.iter().zip(others).rev().map(|(&one, &other)| [one, other]));
            }
        }
        self.watched = Some(history);
        Ok(())
    }

    /// A negation that holds, and what is to be done after it. Jason does not undo the equations at the start of one.
    pub fn watch_negation(&mut self, negation: Expr, later: &[Expr]) -> Checked {
        if self.watched.is_none() {
            return Ok(());
        }
        let equations = leading_equations(self.expressions, negation).0;
        equations
            .into_iter()
            .try_for_each(|equation| self.watch_equation(equation, equation, negation, later))
    }

    /// Nor does Jason undo those at the start of a test, when a later alternative gives the answer.
    pub(super) fn watch_test(&mut self, step: Expr, taken: &Move) -> Checked {
        let Some(next) = taken.next else { return Ok(()) };
        let formula = self.expressions.step(step).1;
        let [before, after] =
            [formula, taken.premise].map(|each| leading_equations(self.expressions, each).0);
        for (equation, answered) in before.into_iter().zip(after) {
            let sides = self.expressions.arguments(answered);
            if sides[0] != sides[1] && !self.expressions.is_ground(answered) {
                self.watch_equation(equation, answered, formula, &[next])?;
            }
        }
        Ok(())
    }

    /// Fails if the equation can be solved, and a variable of its instance is needed after the formula.
    fn watch_equation(&mut self, equation: Expr, instance: Expr, formula: Expr, later: &[Expr]) -> Checked {
        let expressions = &mut *self.expressions;
        let (sides, variables) = (expressions.arguments(equation).to_vec(), expressions.variables(instance));
        let is_needed =
            later.iter().flat_map(|&part| expressions.variables(part)).any(|each| variables.contains(&each));
        if is_needed && expressions.unify_computing(sides[0], sides[1])?.is_some() {
            let [equation, formula] = [equation, formula].map(|each| expressions.spell_formula(each));
            return unlike(format!("Jason keeps what `{equation}` binds after `{formula}`"));
        }
        Ok(())
    }
}

/// The equations that are tried before any literal, and whether more may follow.
fn leading_equations(expressions: &Expressions, formula: Expr) -> (Vec<Expr>, bool) {
    let operands = expressions.arguments(formula);
    match expressions.head(formula) {
        Head::Symbol(_) => (Vec::new(), false),
        Head::Relation(Relation::Equal) => (vec![formula], true),
        Head::Not => (leading_equations(expressions, operands[0]).0, true),
        Head::Or => leading_equations(expressions, operands[0]),
        Head::And => operands.iter().fold((Vec::new(), true), |(so_far, goes_on), &operand| {
            let (more, goes_on) =
                if goes_on { leading_equations(expressions, operand) } else { (Vec::new(), false) };
            ([so_far, more].concat(), goes_on)
        }),
        _ => (Vec::new(), true),
    }
}
