//! The rules for what an `.asl` file adds to AgentSpeak(L). The theorems of the chapter do not cover them.

use rustc_hash::FxHashSet;
use triapl_kernel::Undecided;
use triapl_logic::first_order::{Expr, Head, Substitution};

use super::beliefs::{Beliefs, Change};
use super::program::{Form, Forms, Made, Plan};
use super::rules::{Act, Move, Moves};
use super::watch::Sides;

impl Beliefs<'_> {
    /// What has no step fails, and finished plans are taken off at once.
    pub(super) fn extended_rules(&mut self, item: Expr) -> Moves {
        let (step, intention, mut moves) =
            match (self.expressions.form(item), self.expressions.arguments(item)) {
                (Some(Form::Failed), _) => return Ok(Vec::new()),
                (Some(Form::Event), &[trigger, intention]) => {
                    (trigger, intention, self.handle(trigger, intention)?)
                }
                _ => {
                    let step = self.expressions.next_step(item).expect("finished plans have been taken off");
                    (step, item, self.take(step, item)?)
                }
            };
        for each in &mut moves {
            each.next = each.next.map(|next| self.cleaned(next)).transpose()?.flatten();
            each.raised = self.events(&each.change)?;
        }
        if moves.is_empty() {
            moves.push(self.fail(step, intention)?);
        }
        Ok(moves)
    }

    /// IntendMeans. A plan that has nothing left but this goal makes way, so that a loop has finitely many states.
    fn handle(&mut self, trigger: Expr, intention: Expr) -> Moves {
        let mut below = self.expressions.arguments(intention).to_vec();
        below.pop_if(|&mut top| self.expressions.plan(top).body.len() == 1);
        self.adopt("IntendMeans", trigger, |this, plan| {
            this.expressions.push(&below, &Plan { context: Expr::TRUE, ..plan.clone() })
        })
    }

    /// The event of a belief is dropped. Anything else blocks its intention for good.
    fn fail(&mut self, step: Expr, intention: Expr) -> Result<Move, Undecided> {
        if self.expressions.arguments(intention).is_empty() {
            return Ok(Move::new("DropEvent", Act::Drop(step), None));
        }
        Ok(Move::new("Fail", Act::Fail(step), Some(self.expressions.make(Form::Failed, &[intention])?)))
    }

    fn take(&mut self, step: Expr, intention: Expr) -> Moves {
        let ((form, subject), rest) = (self.expressions.step(step), self.expressions.advance(intention)?);
        let done = |rule, change| Move { change, ..Move::new(rule, Act::Step(step), Some(rest)) };
        match form {
            Form::Achieve => self.exec_ach(step, intention),
            Form::Test | Form::Formula => self.exec_test(step, intention),
            Form::Add => Ok(vec![done(
                "AddBel",
                Change { added: vec![self.believable(subject)?], ..Change::default() },
            )]),
            Form::Delete => self.delete(step, rest),
            Form::Replace => {
                let (added, pattern) = (self.believable(subject)?, self.any_instance(subject)?);
                let replaced = |(deletion, _)| done("ReplaceBel", Change { added: vec![added], ..deletion });
                Ok(self.deletions(pattern)?.into_iter().map(replaced).collect())
            }
            _ if self.is_declared(subject) => self.exec_act(step, intention),
            _ => Ok(vec![done("ExecAct", Change::default())]),
        }
    }

    /// `-b` deletes one instance of b and binds its variables.
    fn delete(&mut self, step: Expr, rest: Expr) -> Moves {
        let mut moves = Vec::new();
        for (change, theta) in self.deletions(self.expressions.step(step).1)? {
            let [step, rest] = [step, rest].map(|part| self.expressions.substitute(part, &theta));
            moves.push(Move { change, ..Move::new("DelBel", Act::Step(step?), Some(rest?)) });
        }
        Ok(moves)
    }

    /// Each way to delete one belief that fits the pattern. If there is none, the one way changes nothing.
    fn deletions(&mut self, pattern: Expr) -> Result<Vec<(Change, Substitution)>, Undecided> {
        let facts = self.instances(pattern)?;
        let rule = self.first_rule(pattern, &facts)?;
        let fact = |(fact, theta)| (Change { deleted: vec![fact], ..Change::default() }, theta);
        let mut deletions: Vec<_> = rule.into_iter().chain(facts.into_iter().map(fact)).collect();
        if deletions.is_empty() || self.takes_first {
            deletions.resize_with(1, Default::default);
        }
        Ok(deletions)
    }

    /// As in Jason, a pattern with a variable can delete a rule whose head it fits, if that comes before the facts that
    /// fit. Where no order is kept, it may have that place if the file gives it.
    fn first_rule(
        &mut self,
        pattern: Expr,
        facts: &[(Expr, Substitution)],
    ) -> Result<Option<(Change, Substitution)>, Undecided> {
        if self.expressions.is_ground(pattern) {
            return Ok(None);
        }
        for position in 0..self.members.len() {
            let rule = self.members[position];
            let Some((head, _)) = self.expressions.rule(rule) else { continue };
            let Some(theta) = self.unify(pattern, head, Sides::Head)? else { continue };
            let order = if self.takes_first { &self.members } else { &self.program.beliefs };
            let behind: FxHashSet<&Expr> = order.iter().skip_while(|&&other| other != rule).collect();
            let deleted_rule = Some((rule, self.expressions.substitute(pattern, &theta)?));
            let is_first = facts.iter().all(|(fact, _)| behind.contains(fact));
            return Ok(is_first.then(|| (Change { deleted_rule, ..Change::default() }, theta)));
        }
        Ok(None)
    }

    /// The atom with a variable of its own for each argument.
    fn any_instance(&mut self, atom: Expr) -> Made {
        let arity = self.expressions.arguments(atom).len() as u32;
        let variables: Vec<Expr> =
            (0..arity).map(|number| self.expressions.leaf(Head::Numbered(number))).collect();
        self.expressions.build(self.expressions.head(atom), &variables)
    }

    /// An event for each belief that goes or comes, if a plan is relevant to it. It belongs to no intention.
    pub(super) fn events(
        &mut self,
        Change { deleted, deleted_rule, added }: &Change,
    ) -> Result<Vec<Expr>, Undecided> {
        let is_new = |fact: &&Expr| deleted.contains(fact) || !self.members.contains(fact);
        let coming = added.iter().filter(is_new).map(|&fact| (Form::Add, fact));
        let going = deleted.iter().copied().chain(deleted_rule.map(|(_, instance)| instance));
        let changes: Vec<_> = going.map(|fact| (Form::Delete, fact)).chain(coming).collect();
        let (mut events, nobody) = (Vec::new(), self.expressions.make(Form::Intention, &[])?);
        for (form, fact) in changes {
            let trigger =
                self.expressions.make(form, &[fact]).and_then(|made| self.expressions.normalise(made))?;
            for plan in self.program.candidates(self.expressions, trigger) {
                if self.relevance(&self.program.plans[plan].1, trigger)?.is_some() {
                    let event = self.expressions.make(Form::Event, &[trigger, nobody])?;
                    events.extend((!events.contains(&event)).then_some(event));
                }
            }
        }
        Ok(events)
    }

    /// After CleanStackEntry and CleanIntSet, as often as they apply.
    pub(super) fn cleaned(&mut self, item: Expr) -> Result<Option<Expr>, Undecided> {
        let mut rest = Some(item);
        while let Some(item) = rest
            && self.expressions.form(item) == Some(Form::Intention)
            && self.expressions.next_step(item).is_none()
        {
            rest = self.clean(item)?[0].next;
        }
        Ok(rest)
    }
}
