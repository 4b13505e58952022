//! Why an event or an intention cannot go on.

use triapl_common::deductive::undecided;
use triapl_kernel::{About, Ids, Obstacle, Undecided};
use triapl_logic::first_order::Expr;

use super::AgentSpeak;
use super::language::MetaAction;
use super::program::{Form, Forms};
use super::rules::Act;
use super::spell::Spell;

impl AgentSpeak {
    pub(super) fn explain(&mut self, about: About<MetaAction>, state: Ids) -> Vec<Obstacle> {
        let mut all = Vec::new();
        for item in self.items(state).to_vec() {
            let is_concerned = match about {
                About::Action(MetaAction::Execute) => !self.needs_plan(item),
                About::Action(MetaAction::Apply(_)) => self.needs_plan(item),
                _ => true,
            };
            let Some(step) = self.front(item).filter(|_| is_concerned) else { continue };
            let found = self
                .hindrances(state, item, step, matches!(about, About::All))
                .unwrap_or_else(|why| vec![Obstacle::new(self.spell_act(Act::Step(step)), undecided(why))]);
            for obstacle in found {
                all.extend((!all.contains(&obstacle)).then_some(obstacle));
            }
        }
        all
    }

    fn hindrances(
        &mut self,
        state: Ids,
        item: Expr,
        step: Expr,
        lists_every_plan: bool,
    ) -> Result<Vec<Obstacle>, Undecided> {
        let (subject, needs_plan) = (self.spell_act(Act::Step(step)), self.needs_plan(item));
        let mut beliefs = self.beliefs(self.facts_and_rules(state), true);
        let ((form, atom), mut found) = (beliefs.expressions.step(step), Vec::new());
        let (has_failed, is_ground) =
            (beliefs.expressions.form(item) == Some(Form::Failed), beliefs.expressions.is_ground(atom));
        let (trigger, mut is_relevant) = (beliefs.expressions.spell_trigger(step), false);
        for (name, plan) in
            beliefs.program.plans.iter().filter(|_| needs_plan || (has_failed && form == Form::Achieve))
        {
            let reason = match beliefs.relevance(plan, step)? {
                None => lists_every_plan.then(|| format!("its head does not match `{trigger}`")),
                Some(eta) => {
                    is_relevant = true;
                    let context = beliefs.expressions.substitute(plan.context, &eta)?;
                    let text = beliefs.expressions.spell_formula(context);
                    (!beliefs.entails(context)?).then(|| format!("its context `{text}` has no answer"))
                }
            };
            found.extend(reason.map(|reason| Obstacle::new(format!("apply({name})"), reason)));
        }
        let reason = match form {
            Form::Achieve if (needs_plan || has_failed) && !is_relevant => "no plan is relevant to it",
            Form::Achieve if has_failed => "no plan was applicable",
            Form::Test | Form::Formula if has_failed => "it had no answer",
            Form::Test | Form::Formula if !beliefs.entails(atom)? => "it has no answer",
            Form::Act if !beliefs.is_declared(atom) => return Ok(found),
            Form::Act if !is_ground => "it is not ground",
            Form::Act if has_failed => "no clause of it applied",
            Form::Act if beliefs.update(atom)?.is_none() => "no clause of it applies",
            _ => return Ok(found),
        };
        let reason = if has_failed {
            format!("{reason}, which has blocked its intention")
        } else {
            reason.to_string()
        };
        found.insert(0, Obstacle::new(subject, reason));
        Ok(found)
    }
}
