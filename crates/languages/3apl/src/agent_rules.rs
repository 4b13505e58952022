//! The transition rules of the agent level and of the multi-agent level (sections 3.2, 3.4, 4.2, 5.3 and 5.4).
//!
//! The object level and the meta-actions have the same premises and change the state in the same way, so both
//! call these.

use smallvec::SmallVec;
use triapl_common::StepMemory;
use triapl_kernel::{Proof, Step, Undecided};
use triapl_logic::first_order::{Expr, Facts, Substitution};

use super::abstraction::StepRelation;
use super::goal_rules::{Derived, GoalStep, Source, Steps, Wanted};
use super::labels::{Event, Turn};
use super::matching::Match;
use super::{Class, Speech, State, ThreeApl};

/// The steps of one agent, each with the goal that it replaces.
pub(super) struct AgentSteps<P> {
    pub steps: Steps<P>,
    replaced: SmallVec<[Option<Expr>; 16]>,
}

impl ThreeApl {
    /// The transitions of the system. With `only`, those in which that agent takes part.
    pub(super) fn system_steps<P: Proof>(
        &mut self,
        state: State,
        only: Option<usize>,
        wanted: Wanted,
        out: &mut Vec<Step<State, P>>,
    ) -> Derived {
        let mut memory = StepMemory::default();
        for agent in 0..self.minds.len() {
            let is_chosen = only.is_none_or(|only| only == agent);
            let AgentSteps { steps, replaced } = self.prioritised::<P>(state, agent, wanted)?;
            for (step, goal) in steps.into_iter().zip(replaced) {
                memory.check(self)?;
                match step.event {
                    Event::Attempt(..) => {
                        self.handshake(state, only.filter(|_| !is_chosen), (agent, goal), step, out)?
                    }
                    _ if is_chosen => self.internal(state, (agent, goal), step, out)?,
                    _ => {}
                }
            }
        }
        Ok(())
    }

    /// Multi-agent systems (definition 3.2.2):
    ///
    /// ```text
    ///        A —τ→ A′
    ///    ────────────────
    ///    M, A → M, A′
    /// ```
    fn internal<P: Proof>(
        &mut self,
        state: State,
        mover: (usize, Option<Expr>),
        mut step: GoalStep<P>,
        out: &mut Vec<Step<State, P>>,
    ) -> Derived {
        let (turn, target) = self.agent_level(state, mover, &mut step)?;
        let label = self.labels.label(turn, None);
        if self.minds.len() > 1 {
            step.proof.extend(|premise| {
                self.system_transition("multi-agent system", state, label, target).because(premise)
            });
        }
        out.push(Step::new(label, target, step.proof));
        Ok(())
    }

    /// The exchange of information and of a request (definitions 5.3.5 and 5.4.4), between two different agents:
    ///
    /// ```text
    ///    A —b!ᵢφ→ A′    B —a?ᵢψ→ B′    σb ∪ φ ⊨ ψ        A —b!ᵣφ→ A′    B —a?ᵣψ→ B′    σb ⊭ ¬ψ    σb ∪ ψ ⊨ φ
    ///    ────────────────────────────────────────        ───────────────────────────────────────────────────
    ///              M, A, B → M, A′, B′                                  M, A, B → M, A′, B′
    /// ```
    fn handshake<P: Proof>(
        &mut self,
        state: State,
        only: Option<usize>,
        sender: (usize, Option<Expr>),
        mut attempt: GoalStep<P>,
        out: &mut Vec<Step<State, P>>,
    ) -> Derived {
        let Event::Attempt(speech, addressee, message) = attempt.event else { return Ok(()) };
        let receiver = self
            .addressed(addressee)
            .filter(|&other| other != sender.0 && only.is_none_or(|only| only == other));
        let Some(receiver) = receiver else { return Ok(()) };
        let wanted = Wanted::Reception { speech, sender: self.minds[sender.0].address, message };
        let AgentSteps { steps, replaced } = self.prioritised::<P>(state, receiver, wanted)?;
        if steps.is_empty() {
            return Ok(());
        }
        let (sending, sent) = self.agent_level(state, sender, &mut attempt)?;
        for (mut reply, goal) in steps.into_iter().zip(replaced) {
            let (receiving, target) = self.agent_level(sent, (receiver, goal), &mut reply)?;
            let label = self.labels.label(sending, Some(receiving));
            reply.proof.extend(|reply| self.exchange(state, label, target, &mut attempt.proof, reply));
            out.push(Step::new(label, target, reply.proof));
        }
        Ok(())
    }

    /// The θ for which the side condition of a handshake holds: by deduction for `ask`, by abduction for `offer`.
    pub(super) fn replies(
        &mut self,
        agent: usize,
        facts: Facts,
        speech: Speech,
        content: Expr,
        message: Expr,
    ) -> Result<Vec<Substitution>, Undecided> {
        let theory = self.minds[agent].theory;
        match speech {
            Speech::Ask => self.knowledge.deduce(theory, facts, message, content),
            _ => self.knowledge.abduce(theory, facts, content, message),
        }
    }

    /// Single agents (definition 3.4.2), and posting (definition 4.4.2):
    ///
    /// ```text
    ///          ⟨π, σ⟩ → ⟨π′, σ′⟩                  ⟨π, σ⟩ —post(π″)→ ⟨π′, σ′⟩
    ///    ──────────────────────────────      ──────────────────────────────────
    ///    ⟨Π ∪ {π}, σ⟩ → ⟨Π ∪ {π′}, σ′⟩       ⟨Π ∪ {π}, σ⟩ → ⟨Π ∪ {π′, π″}, σ′⟩
    /// ```
    fn agent_level<P: Proof>(
        &mut self,
        state: State,
        (agent, goal): (usize, Option<Expr>),
        step: &mut GoalStep<P>,
    ) -> Result<(Turn, State), Undecided> {
        let posted = if let Event::Post(posted) = step.event { Some(posted) } else { None };
        let target = self.with_goals(state, agent, goal, [step.goal].into_iter().chain(posted))?;
        let target = self.with_facts(target, agent, step.facts);
        step.proof.extend(|premise| {
            self.agent_transition(agent, [state, target], step.event, goal.is_some(), premise)
        });
        let thread = self.knowledge.expressions.normalise(step.thread)?;
        Ok((Turn { agent, thread, event: step.event }, target))
    }

    /// Condition-action rules (definition 3.6.4), for ← φ | π and a ground θ with dom(θ) = Free(φ):
    ///
    /// ```text
    ///              σ ⊨ φθ
    ///    ──────────────────────────
    ///    ⟨Π, σ⟩ → ⟨Π ∪ {πθ}, σ⟩
    /// ```
    fn condition_action<P: Proof>(&mut self, source: Source, rule: usize, out: &mut Steps<P>) -> Derived {
        let found = Match { rule, guard: self.rules[rule].guard, body: self.rules[rule].body };
        for theta in self.answers(source, found.guard)? {
            let goal = self.knowledge.expressions.substitute(found.body, &theta)?;
            let proof = P::axiom(|| self.with_rule(Default::default(), found, source.facts, &theta));
            out.push(GoalStep {
                event: Event::Apply(rule),
                rank: Class::ConditionAction.priority(),
                thread: source.thread,
                theta,
                goal,
                facts: source.facts,
                proof,
            });
        }
        Ok(())
    }

    /// Priorities (definition 4.2.1): an agent that has them takes no step while it has one of a higher class.
    fn prioritised<P: Proof>(
        &mut self,
        state: State,
        agent: usize,
        wanted: Wanted,
    ) -> Result<AgentSteps<P>, Undecided> {
        let mut all = self.agent_steps::<P>(state, agent, wanted)?;
        if self.obeys_priorities(agent, wanted) && !all.steps.is_empty() {
            let highest = self.most_urgent(state, agent)?.map_or(0, |step| step.rank);
            let both = all.steps.drain(..).zip(all.replaced.drain(..));
            (all.steps, all.replaced) = both.filter(|(step, _)| step.rank >= highest).unzip();
        }
        Ok(all)
    }

    /// Priorities rank the steps of → only.
    pub(super) fn obeys_priorities(&self, agent: usize, wanted: Wanted) -> bool {
        self.minds[agent].has_priorities && !matches!(wanted, Wanted::Abstract(_))
    }

    /// A step of the highest class that the agent has.
    pub(super) fn most_urgent(
        &mut self,
        state: State,
        agent: usize,
    ) -> Result<Option<GoalStep<()>>, Undecided> {
        let steps = self.agent_steps::<()>(state, agent, Wanted::All)?.steps;
        Ok(steps.into_iter().max_by_key(|step| step.rank))
    }

    pub(super) fn priority(&self, event: Event) -> u8 {
        match event {
            Event::Apply(rule) => self.rules[rule].class.priority(),
            Event::Trigger(..) => Class::Failure.priority(),
            _ => 0,
        }
    }

    /// With E for the goal.
    #[inline]
    pub(super) fn source(&self, state: State, agent: usize, wanted: Wanted) -> Source {
        let (goal, facts) = (self.empty, self.facts(state, agent));
        Source { agent, goal, facts, thread: goal, wanted, relation: StepRelation::Single, depth: 0 }
    }

    /// The steps of each goal and of each condition-action rule, whatever their priority.
    pub(super) fn agent_steps<P: Proof>(
        &mut self,
        state: State,
        agent: usize,
        wanted: Wanted,
    ) -> Result<AgentSteps<P>, Undecided> {
        let mut all = AgentSteps { steps: Vec::new(), replaced: SmallVec::new() };
        let source = self.source(state, agent, wanted);
        for position in 0..self.goals(state, agent).len() {
            let goal = self.goals(state, agent)[position];
            let source = Source { goal, thread: goal, ..source };
            match wanted {
                Wanted::Abstract(abstraction) => self.abstract_steps(abstraction, source, &mut all.steps)?,
                _ => self.goal_steps(source, &mut all.steps)?,
            }
            all.replaced.resize(all.steps.len(), Some(goal));
        }
        for position in 0..self.minds[agent].headless.len() {
            let rule = self.minds[agent].headless[position];
            if wanted.applies(self.rules[rule].name) {
                self.condition_action(source, rule, &mut all.steps)?;
            }
        }
        all.replaced.resize(all.steps.len(), None);
        Ok(all)
    }
}
