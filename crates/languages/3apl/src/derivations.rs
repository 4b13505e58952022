//! Words for what the rules did: the conclusions and side conditions of a derivation.

use triapl_kernel::{Derivation, Label, Language, Proof};
use triapl_logic::first_order::{Expr, Facts, Substitution};
use triapl_syntax::joined;

use super::goal_rules::Source;
use super::labels::Event;
use super::matching::Match;
use super::shape::Goals;
use super::{Speech, State, ThreeApl};

impl ThreeApl {
    #[inline(never)]
    pub(super) fn goal_transition(
        &self,
        rule: &str,
        source: Source,
        event: Event,
        theta: &Substitution,
        target: (Expr, Facts),
    ) -> Derivation {
        let configuration = |(goal, facts)| {
            format!("⟨{}, {}⟩", self.knowledge.expressions.to_goal(goal), self.spell_facts(facts))
        };
        let label = self.spell_event(source.agent, event) + &self.knowledge.expressions.spell_bindings(theta);
        Derivation::transition(rule, configuration((source.goal, source.facts)), label, configuration(target))
    }

    /// Adds the side condition that the event stands for.
    pub(super) fn with_condition(
        &self,
        derivation: Derivation,
        event: Event,
        before: Facts,
        after: Facts,
    ) -> Derivation {
        let (expressions, before) = (&self.knowledge.expressions, self.spell_facts(before));
        match event {
            Event::Execute(action) => derivation.given(format!(
                "T({}, {before}) = {}",
                expressions.to_term(action),
                self.spell_facts(after)
            )),
            Event::Test(query) | Event::Trigger(_, query) => {
                derivation.given(format!("{before} ⊨ {}", expressions.to_query(query)))
            }
            _ => derivation,
        }
    }

    pub(super) fn with_rule(
        &self,
        derivation: Derivation,
        found: Match,
        facts: Facts,
        theta: &Substitution,
    ) -> Derivation {
        let guard = self.knowledge.expressions.to_query(found.guard);
        let derivation = derivation.given(self.rules[found.rule].text.clone());
        derivation.given(format!(
            "{} ⊨ {guard}{}",
            self.spell_facts(facts),
            self.knowledge.expressions.spell_bindings(theta)
        ))
    }

    pub(super) fn with_unmet(&self, derivation: Derivation, condition: Expr, facts: Facts) -> Derivation {
        derivation.given(format!(
            "{} ⊭ {}",
            self.spell_facts(facts),
            self.knowledge.expressions.to_query(condition)
        ))
    }

    /// A condition-action rule has no goal that moves, so what it rests on are side conditions only.
    pub(super) fn agent_transition(
        &self,
        agent: usize,
        states: [State; 2],
        event: Event,
        has_goal: bool,
        premise: Derivation,
    ) -> Derivation {
        let [source, target] = states.map(|state| {
            let goals = self.goals(state, agent).iter().map(|&goal| self.knowledge.expressions.to_goal(goal));
            format!("⟨{{{}}}, {}⟩", joined(goals), self.spell_facts(self.facts(state, agent)))
        });
        let (rule, premises) = if has_goal {
            ("single agent", vec![premise])
        } else {
            ("condition-action rule", premise.premises)
        };
        let derivation = Derivation::transition(rule, source, self.spell_event(agent, event), target);
        let derivation = premises.into_iter().fold(derivation, Derivation::because);
        if self.minds[agent].has_priorities {
            derivation.given("no step has a higher priority")
        } else {
            derivation
        }
    }

    pub(super) fn system_transition(
        &self,
        rule: &str,
        source: State,
        label: Label,
        target: State,
    ) -> Derivation {
        Derivation::transition(rule, self.view(source), self.spell_label(label), self.view(target))
    }

    /// One attempt to send can be a premise of several handshakes, so its proof is copied.
    pub(super) fn exchange(
        &self,
        source: State,
        label: Label,
        target: State,
        attempt: &mut impl Proof,
        reply: Derivation,
    ) -> Derivation {
        let (sending, receiving) = self.labels.turns(label);
        let receiving = receiving.unwrap_or(sending);
        let (Event::Attempt(speech, _, message), Event::Attempt(_, _, content)) =
            (sending.event, receiving.event)
        else {
            unreachable!("a handshake is of two attempts")
        };
        let mut sent = Derivation::default();
        attempt.extend(|derivation| {
            sent.clone_from(&derivation);
            derivation
        });
        let [message, content] =
            [message, content].map(|formula| self.knowledge.expressions.to_query(formula));
        let beliefs = self.spell_facts(self.facts(source, receiving.agent));
        let handshake =
            |rule| self.system_transition(rule, source, label, target).because(sent).because(reply);
        match speech {
            Speech::Tell => {
                handshake("exchange of information").given(format!("{beliefs} ∪ {{{message}}} ⊨ {content}"))
            }
            _ => handshake("exchange of a request")
                .given(format!("{beliefs} ∪ {{{content}}} is consistent"))
                .given(format!("{beliefs} ∪ {{{content}}} ⊨ {message}")),
        }
    }

    fn spell_facts(&self, facts: Facts) -> String {
        format!("{{{}}}", self.knowledge.sorted_facts(facts).join(", "))
    }
}
