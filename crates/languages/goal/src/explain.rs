//! Words for what the rules did: the derivation of a step, and the premise that fails where there is none.

use triapl_common::schema::{belief_update, why_undefined};
use triapl_kernel::{Derivation, Language, Obstacle};
use triapl_logic::{Formula, TooHard};

use super::language::{Transformer, label};
use super::{Basic, Conditional, Goal, MentalState};

impl Goal {
    pub(super) fn selection(&self, b: usize, source: MentalState, target: MentalState) -> Derivation {
        let (conditional, source, target) =
            (&self.agent.conditionals[b], self.view(source), self.view(target));
        let Conditional { name, condition, capability } = conditional;
        Derivation::transition("action selection", &source, self.label(label(b, false)), &target)
            .given(format!("{name}: {conditional}"))
            .given(format!("{source} ⊨ {condition}"))
            .given(format!("M({capability}, {source}) = {target}"))
    }

    pub(super) fn idling(&mut self, b: usize, state: MentalState) -> Derivation {
        let (reason, view) = (self.why_not(b, state).map(|obstacle| obstacle.reason), self.view(state));
        Derivation::transition("idle step", &view, self.label(label(b, true)), &view).given(format!(
            "{} is not enabled: {}",
            self.agent.conditionals[b].name,
            reason.unwrap_or_default()
        ))
    }

    /// `None` if the conditional action is enabled.
    pub(super) fn why_not(&mut self, b: usize, state: MentalState) -> Option<Obstacle> {
        let reason =
            self.failing_premise(b, state).unwrap_or(Some("a premise is too hard to decide".into()))?;
        Some(Obstacle::new(self.label(label(b, false)), reason))
    }

    fn failing_premise(&mut self, b: usize, state: MentalState) -> Result<Option<String>, TooHard> {
        let Conditional { condition, capability, .. } = self.agent.conditionals[b].clone();
        let conjuncts =
            if let Formula::And(parts) = &condition { &parts[..] } else { std::slice::from_ref(&condition) };
        for conjunct in conjuncts {
            let test = self.test(conjunct);
            if !self.satisfies(state, test)? {
                return Ok(Some(format!(
                    "its condition fails: `{conjunct}` is false{}",
                    self.detail(conjunct, state)?
                )));
            }
        }
        let transformer = self.conditionals[b].1;
        if self.transform(transformer, state)?.is_some() {
            return Ok(None);
        }
        let why = match transformer {
            Transformer::Update(action) => {
                let cases = &self.cases[action as usize];
                match belief_update(cases, &mut self.beliefs, state.beliefs)? {
                    None => why_undefined(cases, &mut self.beliefs, state.beliefs),
                    Some(_) => "it would make the beliefs inconsistent".to_string(),
                }
            }
            Transformer::Adopt(goal) if self.is_satisfiable(goal)? => {
                "the goal is already believed".to_string()
            }
            _ => "the goal is inconsistent".to_string(),
        };
        Ok(Some(format!("`{capability}` is not enabled: {why}")))
    }

    /// `G` can fail in two ways.
    fn detail(&mut self, conjunct: &Formula<Basic>, state: MentalState) -> Result<&'static str, TooHard> {
        let Formula::Atom(Basic::Wants(sentence)) = conjunct else { return Ok("") };
        let condition = self.beliefs.condition(sentence);
        Ok(if self.beliefs.entails(state.beliefs, condition)? {
            ", as that is believed"
        } else {
            ", as no goal entails that"
        })
    }
}
