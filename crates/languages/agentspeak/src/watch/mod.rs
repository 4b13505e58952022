//! Where Jason may do what no rule of the extension does. Its run is inconclusive from there on.
//!
//! Most of it has one cause. Here a substitution is applied to a whole intention at once, while Jason keeps one for each
//! plan and rule, and copies terms between them.

mod queries;

pub(super) use queries::Sides;
use triapl_kernel::Undecided;
use triapl_logic::first_order::{Expr, Expressions, Head};

use super::beliefs::{Beliefs, uncomputed};
use super::program::{Form, Forms, Plan};
use super::rules::Move;
use super::spell::Spell;

/// What has happened in a run so far that Jason may later lose track of.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct History {
    /// Two variables without a value were made one.
    has_aliases: bool,
    /// A variable of a plan was bound to arithmetic that still lacked an operand.
    has_deferred: bool,
    /// A rule or a subgoal was asked about a variable of a plan's own goal, and left it without a value.
    has_lent: bool,
}

type Checked = Result<(), Undecided>;

fn unlike(reason: String) -> Checked {
    Err(Undecided::new(reason))
}

/// The names that Jason does not take as a program's own.
pub(super) fn reserved(name: &str) -> Option<Undecided> {
    let is_reserved = matches!(
        name,
        "true" | "false" | "this_ns" | "select__option" | "jag_sleeping" | "jag_awaking" | "kqml_received"
    );
    // It tells `_1a` from `_1b` in some places and not in others.
    let is_numbered = name
        .strip_prefix('_')
        .is_some_and(|rest| !rest.parse::<i32>().is_ok_and(|number| number.to_string() == rest));
    (is_reserved || is_numbered)
        .then(|| Undecided::new(format!("Jason gives the name `{name}` a meaning of its own")))
}

impl Beliefs<'_> {
    /// The first move of an event or an intention, if it is surely that of Jason.
    pub fn watched_move(&mut self, item: Expr, history: &mut History) -> Result<Move, Undecided> {
        self.watched = Some(*history);
        let step =
            self.expressions.next_step(item).filter(|_| self.expressions.form(item) == Some(Form::Intention));
        if let Some(step) = step {
            self.watch_term(self.expressions.top(item).1.trigger)?;
            self.watch_step(step)?;
            self.watch_recursion(step, item)?;
        }
        let taken = self.moves(item)?.swap_remove(0);
        if let Some(next) = taken.next.filter(|&next| self.expressions.form(next) == Some(Form::Intention)) {
            let is_call = |&part: &Expr| {
                let mut rules = self.program.beliefs.iter().filter_map(|&each| self.expressions.rule(each));
                !self.expressions.is_ground(part)
                    && rules.any(|(head, _)| self.expressions.head(head) == self.expressions.head(part))
            };
            let mut asked: Vec<Expr> = parts(self.expressions, taken.premise).filter(is_call).collect();
            asked.extend(taken.change.deleted_rule.map(|(_, instance)| instance));
            asked.into_iter().for_each(|atom| self.note_lending(atom, next));
        }
        *history = self.watched.unwrap_or_default();
        if let Some(step) = step.filter(|_| taken.rule == "ExecTest") {
            self.watch_test(step, &taken)?;
        }
        if let Some((rule, instance)) = taken.change.deleted_rule {
            self.watch_deletion(rule, instance, &taken.raised)?;
        }
        Ok(taken)
    }

    /// `asked` has been answered for the plan at the top of the intention.
    fn note_lending(&mut self, asked: Expr, intention: Expr) {
        if let Some(history) = &mut self.watched {
            let own = self.expressions.variables(self.expressions.top(intention).1.trigger);
            history.has_lent |= self.expressions.variables(asked).iter().any(|each| own.contains(each));
        }
    }

    /// The plan for the next step of the intention is finished.
    pub fn watch_resumption(&mut self, intention: Expr) -> Checked {
        let Some(goal) = self.expressions.next_step(intention) else { return Ok(()) };
        self.note_lending(goal, intention);
        self.watch_return(goal)
    }

    fn watch_step(&self, step: Expr) -> Checked {
        match self.expressions.step(step) {
            (Form::Formula, formula) => {
                let formula = self.expressions.spell_formula(formula);
                unlike(format!(
                    "Jason hands the step `{formula}` to the environment as an action; a test is written `?({formula})`"
                ))
            }
            (Form::Test, _) => Ok(()),
            (Form::Achieve | Form::Delete, atom) => {
                self.watch_term(atom).and_then(|()| self.watch_aliases(atom))
            }
            (_, atom) => self.watch_term(atom),
        }
    }

    /// When a plan ends in its own goal, Jason takes it off and carries only some of its bindings over.
    fn watch_recursion(&self, step: Expr, intention: Expr) -> Checked {
        let Plan { trigger, body, .. } = self.expressions.top(intention).1;
        let [goal, own] = [step, trigger].map(|each| self.expressions.step(each));
        if body.len() > 1
            || (goal.0, own.0) != (Form::Achieve, Form::Achieve)
            || self.expressions.head(goal.1) != self.expressions.head(own.1)
        {
            return Ok(());
        }
        let History { has_aliases, has_deferred, has_lent } = self.watched.unwrap_or_default();
        if has_deferred || ((has_aliases || has_lent) && !self.expressions.is_ground(trigger)) {
            let trigger = self.expressions.spell_trigger(trigger);
            return unlike(format!(
                "Jason may lose a result of `{trigger}` that has no value yet, since its plan ends in its own goal"
            ));
        }
        Ok(())
    }

    /// Jason goes on with infinity or NaN, or throws an exception.
    fn watch_term(&self, term: Expr) -> Checked {
        uncomputed(self.expressions, term).map_or(Ok(()), Err)?;
        let is_list = |tail: Head| matches!(tail, Head::Cons | Head::Nil) || tail.is_variable();
        let is_improper = |&part: &Expr| {
            self.expressions.head(part) == Head::Cons
                && !is_list(self.expressions.head(self.expressions.arguments(part)[1]))
        };
        parts(self.expressions, term).find(is_improper).map_or(Ok(()), |list| {
            unlike(format!(
                "the tail of `{}` is no list, which Jason cannot handle",
                self.expressions.spell_term(list)
            ))
        })
    }

    /// Jason copies variables by their names, so that two which have been made one come apart.
    fn watch_aliases(&self, subject: Expr) -> Checked {
        if self.watched.is_some_and(|history| history.has_aliases)
            && repeats_variable(self.expressions, subject)
        {
            let subject = self.expressions.spell_formula(subject);
            return unlike(format!(
                "in `{subject}` Jason may forget that two variables without a value were unified"
            ));
        }
        Ok(())
    }

    /// A goal that has been achieved. Jason renames the variables in each of its results apart, but not those in a list.
    pub fn watch_return(&self, goal: Expr) -> Checked {
        let (expressions, Some(_)) = (&*self.expressions, self.watched) else { return Ok(()) };
        let is_fragile = |part: Expr| {
            matches!(expressions.head(part), Head::Cons | Head::Operator(_)) && !expressions.is_ground(part)
        };
        let atom = expressions.step(goal).1;
        if parts(expressions, atom).any(is_fragile) || repeats_variable(expressions, atom) {
            let goal = expressions.spell_step(goal);
            return unlike(format!("Jason may confuse the variables that `{goal}` returns without a value"));
        }
        self.watch_term(atom)
    }

    /// Jason matches the head of a rule that it deletes among the variables of the plan, without renaming it.
    fn watch_deletion(&self, rule: Expr, instance: Expr, raised: &[Expr]) -> Checked {
        let expressions = &*self.expressions;
        let head = expressions.arguments(rule)[0];
        let mut names = expressions.variables(head);
        names.retain(|&variable| !is_anonymous(expressions, variable));
        // A pattern that asks nothing and returns nothing only gives the head's variables further names.
        let is_specific = |step: Expr| {
            let (form, atom) = expressions.step(step);
            form == Form::Delete
                && !expressions.arguments(atom).iter().all(|&each| is_anonymous(expressions, each))
        };
        let deletes_rule =
            |step: Expr| self.program.beliefs.iter().any(|&each| expressions.may_delete(step, each));
        let clashes = |Plan { trigger, context, body }: &Plan| {
            (0..body.len())
                .filter(|&index| expressions.may_delete(body[index], rule) && is_specific(body[index]))
                .any(|index| {
                    let others = || body[..index].iter().chain(&body[index + 1..]);
                    let shares =
                        |&part: &Expr| expressions.variables(part).iter().any(|each| names.contains(each));
                    others().chain([trigger, context]).any(shares)
                        || others().any(|&other| deletes_rule(other))
                })
        };
        let head = expressions.spell_term(head);
        if !names.is_empty() && self.program.plans.iter().any(|(_, plan)| clashes(plan)) {
            return unlike(format!(
                "Jason may take the variables of `{head}` for those of the plan that deletes it"
            ));
        } else if !expressions.is_ground(instance)
            && raised.iter().any(|&event| !expressions.is_ground(event))
        {
            return unlike(format!(
                "deleting `{head}` raises an event with a variable, which Jason lets its plan bind"
            ));
        }
        Ok(())
    }
}

/// The expression and all below it.
fn parts(expressions: &Expressions, whole: Expr) -> impl Iterator<Item = Expr> {
    let mut pending = vec![whole];
    std::iter::from_fn(move || pending.pop().inspect(|&part| pending.extend(expressions.arguments(part))))
}

fn is_anonymous(expressions: &Expressions, term: Expr) -> bool {
    expressions.spell_term(term) == "_"
}

fn repeats_variable(expressions: &Expressions, whole: Expr) -> bool {
    let occurrences = || parts(expressions, whole).filter(|&part| expressions.head(part).is_variable());
    !expressions.is_ground(whole) && occurrences().count() > expressions.variables(whole).len()
}
