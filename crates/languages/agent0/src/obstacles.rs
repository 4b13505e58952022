//! Why a step that one might expect is not there: the premise that fails.

use triapl_common::deductive::{Reason, undecided};
use triapl_kernel::{About, Ids, Obstacle, Undecided};
use triapl_logic::first_order::{Expr, Facts};

use super::Agent0;
use super::language::{MetaAction, Type};
use super::rules::Event;
use super::shape::{Shape, Shapes};
use super::state::Mental;

impl Agent0 {
    pub(super) fn explain(&mut self, about: About<MetaAction>, state: Ids) -> Vec<Obstacle> {
        match about {
            About::All => self.object_level().flat_map(|action| self.obstacles_to(action, state)).collect(),
            About::Action(action) => {
                let mut found = self.obstacles_to(action, state);
                if self.candidates(action, state).is_empty() && self.tried_rules(action).is_empty() {
                    found.push(match action {
                        MetaAction::Apply(_) => Obstacle::new("apply", "there are no rules"),
                        MetaAction::Drop => Obstacle::new("drop", "there is no commitment"),
                        _ => Obstacle::new("execute", "there is no commitment for it to execute"),
                    });
                }
                found
            }
            // These are what keeps an agent from being finished.
            _ => [Type::Private, Type::Conditional]
                .into_iter()
                .flat_map(|only| self.obstacles_to(MetaAction::Execute(Some(only)), state))
                .collect(),
        }
    }

    fn obstacles_to(&mut self, action: MetaAction, state: Ids) -> Vec<Obstacle> {
        let (mental, mut reasons) = (self.mental(state), Vec::new());
        for commitment in self.candidates(action, state) {
            reasons.push(if action == MetaAction::Drop {
                let reason =
                    self.is_feasible(commitment, mental).map(|is| is.then(|| "it is feasible".into()));
                (Event::Drop(commitment), reason)
            } else {
                (Event::Execute(commitment), self.why_not_executed(commitment, mental))
            });
        }
        reasons.extend(
            self.tried_rules(action).map(|rule| (Event::Apply(rule), self.why_not_applied(rule, mental))),
        );
        let obstacle = |(event, reason): (Event, Reason)| {
            let reason = reason.unwrap_or_else(|why| Some(undecided(why)))?;
            Some(Obstacle::new(self.spell_event(event), reason))
        };
        reasons.into_iter().filter_map(obstacle).collect()
    }

    fn why_not_executed(&mut self, commitment: Expr, mental: Mental) -> Reason {
        if !self.execution(commitment, mental)?.is_empty() {
            return Ok(None);
        }
        let expressions = &self.world.knowledge.expressions;
        Ok(Some(match expressions.shape(commitment) {
            Shape::Private if !expressions.is_ground(commitment) => "it is not ground".to_string(),
            Shape::Private => return self.why_undefined(commitment, mental.facts),
            Shape::Refrain(action) => {
                format!("no commitment has the form `{}`", expressions.spell_action(action))
            }
            Shape::Conditional(conditions, _) => {
                let conditions = conditions.to_vec();
                let unmet = conditions.into_iter().map(|condition| self.unmet(condition, mental));
                unmet.collect::<Result<Vec<_>, _>>()?.join("; ")
            }
        }))
    }

    fn why_undefined(&mut self, action: Expr, facts: Facts) -> Reason {
        let Some(updated) = self.world.update(action, facts)? else {
            return self.world.actions.refusal(action, facts, &self.constraints, &mut self.world.knowledge);
        };
        let atom = self.contradiction(updated)?.map(|atom| self.world.knowledge.expressions.to_term(atom));
        Ok(atom.map(|atom| format!("the agent would believe both `{atom}` and `neg({atom})`")))
    }

    fn why_not_applied(&mut self, rule: usize, mental: Mental) -> Reason {
        let condition = self.rules[rule].condition;
        if self.satisfying(condition, mental)?.is_empty() {
            return self.unmet(condition, mental).map(Some);
        }
        let is_idle = self.rule_application(rule, mental)?.is_none();
        Ok(is_idle.then(|| "it would add no new commitment".to_string()))
    }

    /// Names the first requirement that fails by itself, or else the whole condition.
    fn unmet(&mut self, condition: Expr, mental: Mental) -> Result<String, Undecided> {
        let requirements = self.world.knowledge.expressions.split(condition)?;
        let fails =
            |&requirement: &Expr| self.satisfying(requirement, mental).is_ok_and(|all| all.is_empty());
        let failing = requirements.into_iter().find(fails).unwrap_or(condition);
        Ok(format!(
            "the mental state does not satisfy `{}`",
            self.world.knowledge.expressions.spell_condition(failing)
        ))
    }
}
