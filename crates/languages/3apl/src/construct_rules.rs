//! The goal-level rules of the constructs that chapters 4, 5 and 10 add: post, labels, monitors, communication
//! and `random`.

use triapl_kernel::Proof;
use triapl_logic::first_order::{Expr, Head, Relation, Substitution};

use super::goal_rules::{Derived, Source, Steps, Wanted};
use super::labels::Event;
use super::shape::{Goals, Shape};
use super::{Composition, Monitor, Speech, ThreeApl};

impl ThreeApl {
    /// Choosing a value (definition 10.3.1), for a ground t, which on the left is a member of the sort:
    ///
    /// ```text
    ///    ⟨random(x), σ⟩ —i→{x = t} ⟨E, σ⟩      ⟨random(t), σ⟩ —i→∅ ⟨E, σ⟩
    /// ```
    pub(super) fn random<P: Proof>(
        &mut self,
        source: Source,
        term: Expr,
        sort: Expr,
        out: &mut Steps<P>,
    ) -> Derived {
        let expressions = &mut self.knowledge.expressions;
        let values = match expressions.is_ground(term) {
            true => Expr::TRUE,
            false => expressions.build(Head::Relation(Relation::In), &[term, sort])?,
        };
        for theta in self.answers(source, values)? {
            let event = Event::Random(self.knowledge.expressions.substitute(term, &theta)?);
            out.push(self.axiom("random", source, event, theta, (self.empty, source.facts)));
        }
        Ok(())
    }

    /// Posting (definition 4.4.1), of a closed goal:
    ///
    /// ```text
    ///    ⟨post(π), σ⟩ —post(π)→∅ ⟨E, σ⟩
    /// ```
    pub(super) fn post<P: Proof>(&mut self, source: Source, posted: Expr, out: &mut Steps<P>) {
        if self.knowledge.expressions.is_ground(posted) {
            out.push(self.axiom(
                "post",
                source,
                Event::Post(posted),
                Substitution::default(),
                (self.empty, source.facts),
            ));
        }
    }

    /// Labels (definition 4.5.1). `[π]_l` is `π; l` as one construct, so `[E]_l` is the label itself:
    ///
    /// ```text
    ///                                 ⟨π, σ⟩ →θ ⟨π′, σ′⟩
    ///                            ────────────────────────────
    ///    ⟨[E]_l, σ⟩ →∅ ⟨E, σ⟩    ⟨[π]_l, σ⟩ →θ ⟨[π′]_l, σ′⟩
    /// ```
    pub(super) fn labelled<P: Proof>(
        &mut self,
        source: Source,
        inner: Expr,
        label: Expr,
        out: &mut Steps<P>,
    ) -> Derived {
        if inner != self.empty {
            for step in self.premises(Source { goal: inner, ..source }, out)? {
                self.conclude("labelled goal", source, Shape::Labelled(step.goal, label), step)?;
            }
        } else if source.executes() {
            out.push(self.axiom(
                "label",
                source,
                Event::Label(label),
                Substitution::default(),
                (self.empty, source.facts),
            ));
        }
        Ok(())
    }

    /// Disruptors and interrupts (definitions 4.5.2 and 4.5.3), with M for either:
    ///
    /// ```text
    ///    ⟨πm, σ⟩ →θ ⟨πm′, σ′⟩      σ ⊭ φγ for all γ
    ///    ─────────────────────────────────────────────
    ///    ⟨M(φ, πm, π), σ⟩ →θ ⟨M(φθ, πm′, πθ), σ′⟩
    ///
    ///                  σ ⊨ φθ                                          σ ⊨ φθ
    ///    ───────────────────────────────────    ──────────────────────────────────────────────────────────
    ///    ⟨disrupt(φ, πm, π), σ⟩ →θ ⟨πθ, σ⟩      ⟨interrupt(φ, πm, π), σ⟩ →∅ ⟨πθ; interrupt(φ, πm, π), σ⟩
    /// ```
    pub(super) fn monitor<P: Proof>(
        &mut self,
        source: Source,
        monitor: Monitor,
        condition: Expr,
        [monitored, other]: [Expr; 2],
        out: &mut Steps<P>,
    ) -> Derived {
        let answers = self.answers(source, condition)?;
        if answers.is_empty() {
            for step in self.premises(Source { goal: monitored, ..source }, out)? {
                let [passed, other] =
                    [condition, other].map(|part| self.knowledge.expressions.substitute(part, &step.theta));
                self.conclude(
                    "monitored goal",
                    source,
                    Shape::Monitor(monitor, passed?, step.goal, other?),
                    step,
                )?;
                step.proof.extend(|derivation| self.with_unmet(derivation, condition, source.facts));
            }
        }
        for theta in answers.into_iter().filter(|_| source.executes()) {
            let expressions = &mut self.knowledge.expressions;
            let (event, other) = (
                Event::Trigger(monitor, expressions.substitute(condition, &theta)?),
                expressions.substitute(other, &theta)?,
            );
            let (theta, goal) = match monitor {
                Monitor::Disrupt => (theta, other),
                Monitor::Interrupt => (
                    Substitution::default(),
                    expressions.make(Shape::Composed(Composition::Sequence, other, source.goal))?,
                ),
            };
            out.push(self.axiom(monitor.word(), source, event, theta, (goal, source.facts)));
        }
        Ok(())
    }

    /// Attempts to send (definitions 5.3.1 and 5.4.1), for a closed φ:
    ///
    /// ```text
    ///    ⟨tell(b, φ), σ⟩ —b!ᵢφ→∅ ⟨E, σ⟩      ⟨req(b, φ), σ⟩ —b!ᵣφ→∅ ⟨E, σ⟩
    /// ```
    pub(super) fn send<P: Proof>(
        &mut self,
        source: Source,
        speech: Speech,
        receiver: Expr,
        message: Expr,
        out: &mut Steps<P>,
    ) {
        if self.knowledge.expressions.is_ground(source.goal) {
            let event = Event::Attempt(speech, receiver, message);
            out.push(self.axiom(
                speech.word(),
                source,
                event,
                Substitution::default(),
                (self.empty, source.facts),
            ));
        }
    }

    /// Attempts to receive (definitions 5.3.2 and 5.4.2), for a θ that closes ψ:
    ///
    /// ```text
    ///    ⟨ask(a, ψ), σ⟩ —a?ᵢψθ→θ ⟨E, σ⟩      ⟨offer(a, ψ), σ⟩ —a?ᵣψθ→θ ⟨E, σ⟩
    /// ```
    pub(super) fn receive<P: Proof>(
        &mut self,
        source: Source,
        own: Speech,
        other: Expr,
        content: Expr,
        out: &mut Steps<P>,
    ) -> Derived {
        let Wanted::Reception { speech, sender, message } = source.wanted else { return Ok(()) };
        if speech.counterpart() == own && sender == other {
            for theta in self.replies(source.agent, source.facts, own, content, message)? {
                let event =
                    Event::Attempt(own, other, self.knowledge.expressions.substitute(content, &theta)?);
                out.push(self.axiom(own.word(), source, event, theta, (self.empty, source.facts)));
            }
        }
        Ok(())
    }
}
