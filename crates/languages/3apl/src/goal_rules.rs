//! The transition rules of the goal level (sections 3.5 and 3.6).
//!
//! Each appends the steps that it derives. A rule with a transition as its premise has that appended first, and
//! then changes it into its conclusion.

use triapl_kernel::{Proof, Undecided};
use triapl_logic::first_order::{Expr, Facts, Substitution};

use super::abstraction::{Abstraction, StepRelation};
use super::labels::Event;
use super::matching::Match;
use super::shape::{Goals, Shape};
use super::{Composition, Speech, ThreeApl};

/// ⟨π, σ⟩ of one agent, and what is asked about it.
#[derive(Clone, Copy)]
pub(super) struct Source {
    pub agent: usize,
    pub goal: Expr,
    pub facts: Facts,
    pub thread: Expr,
    pub wanted: Wanted,
    pub relation: StepRelation,
    /// How many levels deep this is in a search past silent steps.
    pub depth: u8,
}

/// Which steps are asked for. The premises of other steps are not looked at.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Wanted {
    /// Those that need no message.
    All,
    /// Those of them that apply no rule.
    Execution,
    /// Applications of the rules with this name, or of any.
    Application(Option<u32>),
    /// Those of a relation that abstracts from silent steps.
    Abstract(Abstraction),
    /// Those that take this message. An `ask` or an `offer` has a step for every θ, and the message selects.
    Reception { speech: Speech, sender: Expr, message: Expr },
}

/// `—event→θ ⟨goal, facts⟩`
pub(super) struct GoalStep<P> {
    pub event: Event,
    /// The priority of the event or, if silent steps lead up to that, of the first of those.
    pub rank: u8,
    pub thread: Expr,
    pub theta: Substitution,
    pub goal: Expr,
    pub facts: Facts,
    pub proof: P,
}

pub(super) type Steps<P> = Vec<GoalStep<P>>;
pub(super) type Derived = Result<(), Undecided>;

impl Wanted {
    pub fn executes(self) -> bool {
        matches!(self, Wanted::All | Wanted::Execution)
    }

    pub fn applies(self, name: u32) -> bool {
        matches!(self, Wanted::All | Wanted::Application(None)) || self == Wanted::Application(Some(name))
    }
}

/// Within another relation than → every step is derived, since a silent one may lead to one that is wanted.
impl Source {
    #[inline]
    pub fn executes(self) -> bool {
        self.wanted.executes() || self.relation != StepRelation::Single
    }

    #[inline]
    pub fn applies(self, name: u32) -> bool {
        self.wanted.applies(name) || self.relation != StepRelation::Single
    }
}

impl ThreeApl {
    pub(super) fn goal_steps<P: Proof>(&mut self, source: Source, out: &mut Steps<P>) -> Derived {
        let executes = source.executes();
        match self.knowledge.expressions.shape(source.goal) {
            Shape::Leaf(atom) if executes => self.basic_action(source, atom, out)?,
            Shape::Test(query) if executes => self.test(source, query, out)?,
            Shape::Composed(Composition::Sequence, first, second) => {
                self.sequence(source, first, second, out)?
            }
            Shape::Composed(Composition::Choice, left, right) => self.choice(source, [left, right], out)?,
            Shape::Composed(Composition::Parallel, left, right) => self.parallel(source, left, right, out)?,
            Shape::Composed(Composition::Priority, left, right) => {
                self.prioritised_parallel(source, left, right, out)?
            }
            Shape::Random(term, sort) if executes => self.random(source, term, sort, out)?,
            Shape::Post(posted) if executes => self.post(source, posted, out),
            Shape::Labelled(inner, label) => self.labelled(source, inner, label, out)?,
            Shape::Monitor(monitor, condition, monitored, other) => {
                self.monitor(source, monitor, condition, [monitored, other], out)?
            }
            Shape::Speech(speech, other, content) if speech.sends() && executes => {
                self.send(source, speech, other, content, out)
            }
            Shape::Speech(speech, other, content) if !speech.sends() => {
                self.receive(source, speech, other, content, out)?
            }
            _ => {}
        }
        if matches!(source.wanted, Wanted::All | Wanted::Application(_))
            || source.relation != StepRelation::Single
        {
            self.application(source, out)
        } else {
            Ok(())
        }
    }

    /// Basic actions (definition 3.5.4). T is defined on ground actions only.
    ///
    /// ```text
    ///      T(a(t), σ) = σ′
    ///    ─────────────────────
    ///    ⟨a(t), σ⟩ →∅ ⟨E, σ′⟩
    /// ```
    fn basic_action<P: Proof>(&mut self, source: Source, action: Expr, out: &mut Steps<P>) -> Derived {
        let (actions, expressions) = (&mut self.minds[source.agent].actions, &self.knowledge.expressions);
        if expressions.is_ground(action)
            && actions.is_action(expressions.head(action))
            && let Ok(facts) = actions.update(action, source.facts, &mut self.knowledge)?
        {
            out.push(self.axiom(
                "basic action",
                source,
                Event::Execute(action),
                Substitution::default(),
                (self.empty, facts),
            ));
        }
        Ok(())
    }

    /// Tests (definition 3.5.5), for each ground θ with dom(θ) = Free(φ):
    ///
    /// ```text
    ///          σ ⊨ φθ
    ///    ──────────────────
    ///    ⟨φ?, σ⟩ →θ ⟨E, σ⟩
    /// ```
    fn test<P: Proof>(&mut self, source: Source, query: Expr, out: &mut Steps<P>) -> Derived {
        for theta in self.answers(source, query)? {
            let event = Event::Test(self.knowledge.expressions.substitute(query, &theta)?);
            out.push(self.axiom("test", source, event, theta, (self.empty, source.facts)));
        }
        Ok(())
    }

    /// Sequential composition (definition 3.5.7):
    ///
    /// ```text
    ///          ⟨π₁, σ⟩ →θ ⟨π₁′, σ′⟩
    ///    ────────────────────────────────
    ///    ⟨π₁; π₂, σ⟩ →θ ⟨π₁′; π₂θ, σ′⟩
    /// ```
    fn sequence<P: Proof>(
        &mut self,
        source: Source,
        first: Expr,
        second: Expr,
        out: &mut Steps<P>,
    ) -> Derived {
        for step in self.premises(Source { goal: first, ..source }, out)? {
            // An operand of `||` is told from its like in other goals by what follows it.
            if step.thread != source.thread {
                step.thread = self.knowledge.expressions.make(Shape::Composed(
                    Composition::Sequence,
                    step.thread,
                    second,
                ))?;
            }
            let second = self.knowledge.expressions.substitute(second, &step.theta)?;
            self.conclude(
                "sequential composition",
                source,
                Shape::Composed(Composition::Sequence, step.goal, second),
                step,
            )?;
        }
        Ok(())
    }

    /// Nondeterministic choice (definition 3.5.9), and the same for π₂:
    ///
    /// ```text
    ///       ⟨π₁, σ⟩ →θ ⟨π₁′, σ′⟩
    ///    ───────────────────────────
    ///    ⟨π₁ + π₂, σ⟩ →θ ⟨π₁′, σ′⟩
    /// ```
    fn choice<P: Proof>(&mut self, source: Source, branches: [Expr; 2], out: &mut Steps<P>) -> Derived {
        for goal in branches {
            for step in self.premises(Source { goal, ..source }, out)? {
                self.conclude("nondeterministic choice", source, Shape::Leaf(step.goal), step)?;
            }
        }
        Ok(())
    }

    /// Parallel composition (definition 3.5.10), and the same for π₂:
    ///
    /// ```text
    ///           ⟨π₁, σ⟩ →θ ⟨π₁′, σ′⟩
    ///    ──────────────────────────────────
    ///    ⟨π₁ ‖ π₂, σ⟩ →θ ⟨π₁′ ‖ π₂θ, σ′⟩
    /// ```
    fn parallel<P: Proof>(&mut self, source: Source, left: Expr, right: Expr, out: &mut Steps<P>) -> Derived {
        self.operand(source, Composition::Parallel, [left, right], true, out)?;
        self.operand(source, Composition::Parallel, [left, right], false, out)
    }

    /// The steps that `‖` or `≫` has from one of its operands.
    #[inline]
    pub(super) fn operand<P: Proof>(
        &mut self,
        source: Source,
        composition: Composition,
        [left, right]: [Expr; 2],
        is_left: bool,
        out: &mut Steps<P>,
    ) -> Derived {
        let (goal, other) = if is_left { (left, right) } else { (right, left) };
        let rule = match composition {
            Composition::Priority => "prioritised parallel composition",
            _ => "parallel composition",
        };
        let (start, operand) = (out.len(), Source { goal, thread: goal, ..source });
        match source.relation {
            StepRelation::FocusedRepaired => self.past_silent_steps(operand, out)?,
            _ => _ = self.premises(operand, out)?,
        }
        for step in &mut out[start..] {
            let other = self.knowledge.expressions.substitute(other, &step.theta)?;
            let (left, right) = if is_left { (step.goal, other) } else { (other, step.goal) };
            self.conclude(rule, source, Shape::Composed(composition, left, right), step)?;
        }
        Ok(())
    }

    /// Rule application (definition 3.6.1), for a fresh variant of πh ← φ | πb and a ground θ:
    ///
    /// ```text
    ///    π ≈ πh η      σ ⊨ φηθ
    ///    ──────────────────────
    ///    ⟨π, σ⟩ →θ ⟨πb ηθ, σ⟩
    /// ```
    fn application<P: Proof>(&mut self, source: Source, out: &mut Steps<P>) -> Derived {
        for position in self.matching_rules(source.agent, source.goal)? {
            let found @ Match { rule, guard, body } = self.matches[position];
            if !source.applies(self.rules[rule].name) {
                continue;
            }
            for theta in self.answers(source, guard)? {
                let body = self.knowledge.expressions.substitute(body, &theta)?;
                let mut step: GoalStep<P> =
                    self.axiom("rule application", source, Event::Apply(rule), theta, (body, source.facts));
                step.proof.extend(|derivation| self.with_rule(derivation, found, source.facts, &step.theta));
                out.push(step);
            }
        }
        Ok(())
    }

    pub(super) fn answers(&mut self, source: Source, query: Expr) -> Result<Vec<Substitution>, Undecided> {
        self.knowledge.answers(self.minds[source.agent].theory, source.facts, query)
    }

    /// Appends the steps of a subgoal, and hands them out to be changed.
    pub(super) fn premises<'o, P: Proof>(
        &mut self,
        subgoal: Source,
        out: &'o mut Steps<P>,
    ) -> Result<&'o mut [GoalStep<P>], Undecided> {
        let start = out.len();
        match subgoal.relation {
            StepRelation::Single | StepRelation::Unprioritised => self.goal_steps(subgoal, out)?,
            StepRelation::Focused => self.focused(subgoal, out)?,
            // The search goes on from the whole goal, which a head may match after a silent step of this part.
            StepRelation::FocusedRepaired => self.goal_steps(subgoal.deeper()?, out)?,
        }
        Ok(&mut out[start..])
    }

    #[inline]
    pub(super) fn conclude<P: Proof>(
        &mut self,
        rule: &str,
        source: Source,
        target: Shape,
        step: &mut GoalStep<P>,
    ) -> Derived {
        step.goal = self.knowledge.expressions.make(target)?;
        let target = (step.goal, step.facts);
        step.proof.extend(|premise| {
            self.goal_transition(rule, source, step.event, &step.theta, target).because(premise)
        });
        Ok(())
    }

    /// A step that rests on no other.
    #[inline]
    pub(super) fn axiom<P: Proof>(
        &self,
        rule: &str,
        source: Source,
        event: Event,
        theta: Substitution,
        target: (Expr, Facts),
    ) -> GoalStep<P> {
        let proof = P::axiom(|| {
            self.with_condition(
                self.goal_transition(rule, source, event, &theta, target),
                event,
                source.facts,
                target.1,
            )
        });
        let (rank, (goal, facts)) = (self.priority(event), target);
        GoalStep { event, rank, thread: source.thread, theta, goal, facts, proof }
    }
}
