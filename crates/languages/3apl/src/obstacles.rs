//! Why a step that one might expect is not there: the premise that fails.

use triapl_common::deductive::{Reason, undecided, unmet};
use triapl_kernel::{About, Obstacle};
use triapl_logic::first_order::Expr;
use triapl_syntax::joined;

use super::abstraction::{StepRelation, holds_up};
use super::goal_rules::{Source, Wanted};
use super::labels::Event;
use super::language::MetaAction;
use super::matching::left_subgoals;
use super::shape::{Goals, Shape};
use super::{Composition, Speech, State, ThreeApl};

/// One agent in one state.
struct Inquiry<'a> {
    language: &'a mut ThreeApl,
    state: State,
    agent: usize,
    wanted: Wanted,
    found: Vec<Obstacle>,
}

impl ThreeApl {
    pub(super) fn explain(&mut self, about: About<MetaAction>, state: State) -> Vec<Obstacle> {
        let (only, wanted) =
            if let About::Action(action) = about { action.selection() } else { (None, Wanted::All) };
        let mut found = Vec::new();
        for agent in (0..self.minds.len()).filter(|&agent| only.is_none_or(|only| only == agent)) {
            let mut inquiry = Inquiry { language: self, state, agent, wanted, found: Vec::new() };
            inquiry.all(matches!(about, About::All));
            for obstacle in inquiry.found {
                if !found.contains(&obstacle) {
                    found.push(obstacle);
                }
            }
        }
        found
    }
}

impl Inquiry<'_> {
    fn all(&mut self, lists_every_rule: bool) {
        let fronts = self.fronts(self.agent);
        if !matches!(self.wanted, Wanted::Application(_)) {
            fronts.iter().for_each(|&goal| self.basic_goal(goal));
        }
        for rule in self.language.minds[self.agent].rules.clone() {
            let is_named = self.wanted == Wanted::Application(Some(self.language.rules[rule].name));
            if self.wanted.applies(self.language.rules[rule].name) {
                let reason = self.rule(rule, &fronts, lists_every_rule || is_named);
                self.note(Event::Apply(rule), reason);
            }
        }
        self.priorities();
        if self.found.is_empty() && !lists_every_rule && self.wanted != Wanted::All {
            let (subject, reason) = match self.wanted {
                Wanted::Execution => ("execute", "no goal starts with something to execute"),
                Wanted::Abstract(_) => ("step", "no rule of this relation leads to an action or a test"),
                _ => ("apply", "no rule has a head that matches the start of a goal"),
            };
            self.found.push(Obstacle::new(subject, self.language.owned(self.agent, reason)));
        }
    }

    fn fronts(&self, agent: usize) -> Vec<Expr> {
        let goals = self.language.goals(self.state, agent).iter();
        goals.flat_map(|&goal| left_subgoals(&self.language.knowledge.expressions, goal)).collect()
    }

    fn note(&mut self, event: Event, reason: Reason) {
        if let Some(reason) = reason.unwrap_or_else(|why| Some(undecided(why))) {
            self.found.push(Obstacle::new(self.language.spell_event(self.agent, event), reason));
        }
    }

    fn basic_goal(&mut self, goal: Expr) {
        let (event, reason) = match self.language.knowledge.expressions.shape(goal) {
            Shape::Leaf(atom) => (Event::Execute(atom), self.action(atom)),
            Shape::Test(query) => (Event::Test(query), self.unmet(query)),
            Shape::Post(posted) => (Event::Post(posted), Ok(self.waits(posted))),
            Shape::Speech(speech, other, content) => {
                (Event::Attempt(speech, other, content), self.handshake(speech, other, content))
            }
            Shape::Composed(Composition::Priority, left, right) => return self.operands(left, right),
            _ => return,
        };
        self.note(event, reason);
    }

    /// The operands of `≫` take silent steps only with the step that follows, so their obstacles lie behind those.
    fn operands(&mut self, left: Expr, right: Expr) {
        let source = self.language.source(self.state, self.agent, Wanted::All);
        let steps = [left, right].map(|goal| {
            let mut steps = Vec::new();
            let operand = Source { goal, relation: StepRelation::FocusedRepaired, ..source };
            self.language.past_silent_steps::<()>(operand, &mut steps).map(|()| steps)
        });
        let [Ok(lefts), Ok(rights)] = steps else { return };
        for (goal, _) in [(left, &lefts), (right, &rights)].into_iter().filter(|(_, steps)| steps.is_empty())
        {
            let subject = self.language.knowledge.expressions.to_goal(goal);
            let reason = "no silent steps bring this operand of `>>` to an action or a test that it can do";
            self.found.push(Obstacle::new(self.language.owned(self.agent, subject), reason));
        }
        for step in rights.iter().filter(|_| holds_up(&lefts)) {
            self.note(step.event, Ok(Some("the left side of its `>>` has a step".to_string())));
        }
    }

    fn waits(&self, expr: Expr) -> Option<String> {
        let expressions = &self.language.knowledge.expressions;
        let variables = expressions
            .variables(expr)
            .into_iter()
            .map(|variable| format!("`{}`", expressions.to_term(variable)));
        (!expressions.is_ground(expr))
            .then(|| format!("it is not ground, and waits for a value of {}", joined(variables)))
    }

    fn action(&mut self, action: Expr) -> Reason {
        let (facts, waits) = (self.language.facts(self.state, self.agent), self.waits(action));
        let (mind, knowledge) = (&mut self.language.minds[self.agent], &mut self.language.knowledge);
        if !mind.actions.is_action(knowledge.expressions.head(action)) {
            let has_rule = !self.language.matching_rules(self.agent, action)?.is_empty();
            return Ok(Some(format!(
                "it is an achievement goal{}",
                if has_rule { "" } else { ", and no rule's head matches it" }
            )));
        }
        if waits.is_some() {
            return Ok(waits);
        }
        mind.actions.refusal(action, facts, &self.language.system.agents[self.agent].constraints, knowledge)
    }

    fn unmet(&mut self, query: Expr) -> Reason {
        let (theory, facts) =
            (self.language.minds[self.agent].theory, self.language.facts(self.state, self.agent));
        unmet(query, theory, facts, &mut self.language.knowledge)
    }

    fn rule(&mut self, rule: usize, fronts: &[Expr], mentions_mismatch: bool) -> Reason {
        let language = &mut *self.language;
        let mut guards = Vec::from_iter(
            language.minds[self.agent].headless.contains(&rule).then_some(language.rules[rule].guard),
        );
        for &goal in fronts {
            let matches = language.matching_rules(self.agent, goal)?;
            guards.extend(
                language.matches[matches].iter().filter(|found| found.rule == rule).map(|found| found.guard),
            );
        }
        if guards.is_empty() {
            let head = language.knowledge.expressions.to_goal(language.rules[rule].head);
            return Ok(mentions_mismatch.then(|| format!("its head `{head}` matches the start of no goal")));
        }
        let unmet: Option<Vec<String>> =
            guards.into_iter().map(|guard| self.unmet(guard)).collect::<Result<_, _>>()?;
        Ok(unmet.map(|unmet| format!("its guard fails: {}", unmet.join("; "))))
    }

    fn handshake(&mut self, speech: Speech, other: Expr, content: Expr) -> Reason {
        if let Some(waits) = self.waits(other).or_else(|| self.waits(content).filter(|_| speech.sends())) {
            return Ok(Some(waits));
        }
        let name = self.language.knowledge.expressions.to_term(other);
        let Some(partner) = self.language.addressed(other).filter(|&partner| partner != self.agent) else {
            return Ok(Some(format!("there is no other agent `{name}`")));
        };
        let (own, mut is_met) = (self.language.minds[self.agent].address, false);
        for goal in self.fronts(partner) {
            let expressions = &self.language.knowledge.expressions;
            let Shape::Speech(theirs, addressee, their_content) = expressions.shape(goal) else { continue };
            let (receiver, receiving, question, message) = match speech.sends() {
                true => (partner, theirs, their_content, content),
                false => (self.agent, speech, content, their_content),
            };
            if theirs == speech.counterpart() && addressee == own && expressions.is_ground(message) {
                is_met = true;
                let facts = self.language.facts(self.state, receiver);
                if !self.language.replies(receiver, facts, receiving, question, message)?.is_empty() {
                    return Ok(None);
                }
            }
        }
        Ok(Some(match speech {
            _ if !is_met => {
                format!("`{name}` is not ready with a matching `{}`", speech.counterpart().word())
            }
            Speech::Tell | Speech::Ask => {
                "the message and the receiver's beliefs entail no answer to the question".to_string()
            }
            Speech::Req | Speech::Offer => {
                "no instance of the offer is consistent and entails the request".to_string()
            }
        }))
    }

    fn priorities(&mut self) {
        let language = &mut *self.language;
        if language.obeys_priorities(self.agent, self.wanted)
            && let Ok(Some(urgent)) = language.most_urgent(self.state, self.agent)
            && let Ok(all) = language.agent_steps::<()>(self.state, self.agent, self.wanted)
        {
            let reason =
                format!("`{}` has a higher priority", language.spell_event(self.agent, urgent.event));
            let withheld = all.steps.iter().filter(|step| step.rank < urgent.rank);
            self.found.extend(
                withheld.map(|step| Obstacle::new(language.spell_event(self.agent, step.event), &reason)),
            );
        }
    }
}
