//! Words for what the rules did: the derivation of a step, and the premise that fails where there is none.

use std::sync::Arc;

use triapl_common::schema::{unmet, why_undefined};
use triapl_kernel::{About, Derivation, Label, Language, Obstacle};
use triapl_logic::BeliefBase;

use super::Core;
use super::agent::spell_plan;
use super::language::{MetaAction, Rules};
use super::plans::Symbol;
use super::rules::{Failure, MentalState};

const UNDECIDED: &str = "its condition is too hard to decide";

impl Core {
    pub(super) fn execution(&self, action: Symbol, source: MentalState, target: MentalState) -> Derivation {
        let (before, after) = (self.spell_beliefs(source.beliefs), self.spell_beliefs(target.beliefs));
        self.transition("action execution", source, Label::new(action), target)
            .given(format!("T({}, {before}) = {after}", self.names[action]))
    }

    pub(super) fn application(&self, rule: usize, source: MentalState, target: MentalState) -> Derivation {
        let rule = &self.rules[rule];
        let (head, body) =
            (self.spell_plan(rule.head.iter().copied()), self.spell_plan(rule.body.iter().copied()));
        let guard = self.beliefs.sentence(rule.guard);
        self.transition("rule application", source, rule.label, target)
            .given(format!("{}: {head} | {guard} ~> {body}", rule.name))
            .given(format!("{} ⊨ {guard}", self.spell_beliefs(source.beliefs)))
    }

    fn transition(&self, rule: &str, source: MentalState, label: Label, target: MentalState) -> Derivation {
        Derivation::transition(rule, self.view(source), self.label(label), self.view(target))
    }

    pub(super) fn explain(&mut self, about: About<MetaAction>, state: MentalState) -> Vec<Obstacle> {
        match about {
            About::Action(MetaAction::Execute) => self.why_not_execute(state).into_iter().collect(),
            About::Action(MetaAction::Apply(rules)) => self.nearest_rules(rules, state),
            About::All => {
                let execute = self.why_not_execute(state);
                execute
                    .into_iter()
                    .chain((0..self.rules.len()).filter_map(|r| self.why_not_apply(r, state)))
                    .collect()
            }
            _ => {
                self.why_not_execute(state).into_iter().chain(self.nearest_rules(Rules::Any, state)).collect()
            }
        }
    }

    /// The rules whose head starts like the plan, or one line for all of them if there are none.
    fn nearest_rules(&mut self, rules: Rules, state: MentalState) -> Vec<Obstacle> {
        let nearest: Vec<usize> =
            self.candidates(state).filter_map(|position| self.candidate(position, rules)).collect();
        if !nearest.is_empty() {
            return nearest.into_iter().filter_map(|rule| self.why_not_apply(rule, state)).collect();
        }
        let (subject, which) = match rules {
            Rules::One(rule) => return self.why_not_apply(rule as usize, state).into_iter().collect(),
            Rules::Any => ("any", "rule"),
            Rules::Family(family) => (&*self.families[family], "instance"),
        };
        let reason = match self.plans.split(state.plan) {
            None => "the plan is empty".to_string(),
            Some((first, _)) => format!("no {which} has a head that starts with `{}`", self.names[first]),
        };
        vec![Obstacle::new(format!("apply({subject})"), reason)]
    }

    fn why_not_execute(&mut self, state: MentalState) -> Option<Obstacle> {
        let failure = self.execute::<()>(state).err()?;
        let Some((first, _)) = self.plans.split(state.plan) else {
            return Some(Obstacle::new("execute", "the plan is empty"));
        };
        Some(match failure {
            Failure::Undecided => Obstacle::new(self.label(Label::new(first)), UNDECIDED),
            Failure::Shape => {
                Obstacle::new("execute", format!("`{}` is an abstract plan", self.names[first]))
            }
            Failure::Beliefs => {
                let reason =
                    why_undefined(&self.symbols[first as usize].clauses, &mut self.beliefs, state.beliefs);
                Obstacle::new(self.label(Label::new(first)), reason)
            }
        })
    }

    fn why_not_apply(&mut self, rule: usize, state: MentalState) -> Option<Obstacle> {
        let reason = match self.applicable(rule, state).err()? {
            Failure::Shape => {
                let head = &self.rules[rule].head;
                let start = self.spell_plan(self.plans.symbols(state.plan).take(head.len()));
                let verb = if self.plans.symbols(state.plan).nth(head.len()).is_some() {
                    "starts with"
                } else {
                    "is"
                };
                format!(
                    "its head is `{}`, but the plan {verb} `{start}`",
                    self.spell_plan(head.iter().copied())
                )
            }
            Failure::Undecided => UNDECIDED.to_string(),
            Failure::Beliefs => {
                format!(
                    "its guard fails: {}",
                    unmet(self.rules[rule].guard, &mut self.beliefs, state.beliefs)
                )
            }
        };
        Some(Obstacle::new(self.label(self.rules[rule].label), reason))
    }

    pub fn spell_plan(&self, symbols: impl Iterator<Item = Symbol>) -> String {
        spell_plan(&symbols.map(|symbol| self.names[symbol].clone()).collect::<Vec<Arc<str>>>())
    }

    pub fn spell_beliefs(&self, beliefs: BeliefBase) -> String {
        format!("{{{}}}", self.beliefs.spell(beliefs).join(", "))
    }
}
