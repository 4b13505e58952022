//! The transition rules (definitions 7.4.3 to 7.4.6), and the one that the control loop needs besides.

use std::collections::BTreeSet;

use triapl_kernel::{Derivation, Undecided};
use triapl_logic::first_order::Expr;
use triapl_syntax::joined;

use super::Agent0;
use super::shape::{Shape, Shapes};
use super::state::Mental;

/// What happens in a transition. It is its label.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Event {
    Execute(Expr),
    /// The instance of the condition that is satisfied.
    Test(Expr),
    /// The commitment that is removed.
    Refrain(Expr),
    Apply(usize),
    Drop(Expr),
}

pub(super) struct Transition {
    pub event: Event,
    pub target: Mental,
    /// What the rule speaks of besides the event: each aθ that it adopts, or the δa that it obeys.
    pub actions: Vec<Expr>,
}

type Derived<T> = Result<T, Undecided>;

impl Agent0 {
    /// The transitions that execute one commitment.
    pub(super) fn execution(&mut self, commitment: Expr, source: Mental) -> Derived<Vec<Transition>> {
        match self.world.knowledge.expressions.shape(commitment) {
            Shape::Private => self.private_action(commitment, source).map(Vec::from_iter),
            Shape::Conditional(conditions, action) => {
                let conditions = conditions.to_vec();
                self.conditional_action(commitment, &conditions, action, source)
            }
            Shape::Refrain(action) => self.refrain_action(commitment, action, source),
        }
    }

    /// Private actions (definition 7.4.3). T is defined only on ground actions, and keeps σ consistent.
    ///
    /// ```text
    ///           T(a, σ) = σ′
    ///    ───────────────────────────
    ///    ⟨{…, a, …}, σ⟩ → ⟨{…}, σ′⟩
    /// ```
    fn private_action(&mut self, action: Expr, source: Mental) -> Derived<Option<Transition>> {
        if !self.world.knowledge.expressions.is_ground(action) {
            return Ok(None);
        }
        let Some(facts) = self.world.update(action, source.facts)? else { return Ok(None) };
        if self.contradiction(facts)?.is_some() {
            return Ok(None);
        }
        let target = self.revise(Mental { facts, ..source }, Some(action), &[])?;
        Ok(Some(Transition { event: Event::Execute(action), target, actions: Vec::new() }))
    }

    /// Conditional actions (definition 7.4.4):
    ///
    /// ```text
    ///                  Π, σ ⊨ cᵢθ for some i
    ///    ─────────────────────────────────────────────────
    ///    ⟨{…, (c₁, …, cₙ : a), …}, σ⟩ → ⟨{…, aθ, …}, σ⟩
    /// ```
    fn conditional_action(
        &mut self,
        commitment: Expr,
        conditions: &[Expr],
        action: Expr,
        source: Mental,
    ) -> Derived<Vec<Transition>> {
        let mut transitions = Vec::new();
        for &condition in conditions {
            for theta in self.satisfying(condition, source)? {
                let expressions = &mut self.world.knowledge.expressions;
                let event = Event::Test(expressions.instance(condition, &theta)?);
                let instance = expressions.substitute(action, &theta)?;
                let actions = vec![expressions.normalise(instance)?];
                let target = self.revise(source, Some(commitment), &actions)?;
                transitions.push(Transition { event, target, actions });
            }
        }
        Ok(transitions)
    }

    /// Refrain actions (definition 7.4.5):
    ///
    /// ```text
    ///           δa, aθ ∈ Π
    ///    ────────────────────────
    ///    ⟨Π, σ⟩ → ⟨Π \ {aθ}, σ⟩
    /// ```
    fn refrain_action(&mut self, commitment: Expr, action: Expr, source: Mental) -> Derived<Vec<Transition>> {
        let instances: Vec<Expr> = self.instances(action, source).collect();
        let remove = |instance| {
            let target = self.revise(source, Some(instance), &[])?;
            Ok(Transition { event: Event::Refrain(instance), target, actions: vec![commitment] })
        };
        instances.into_iter().map(remove).collect()
    }

    /// Rule application (definition 7.4.6). The premise is ours: without it every state would have a loop.
    ///
    /// ```text
    ///        {aθ | θ ∈ Θ} ⊈ Π
    ///    ────────────────────────────────   Θ = {θ | Π, σ ⊨ cθ}
    ///    ⟨Π, σ⟩ → ⟨Π ∪ {aθ | θ ∈ Θ}, σ⟩
    /// ```
    pub(super) fn rule_application(&mut self, rule: usize, source: Mental) -> Derived<Option<Transition>> {
        let (condition, action) = (self.rules[rule].condition, self.rules[rule].action);
        let mut actions = Vec::new();
        for theta in self.satisfying(condition, source)? {
            let expressions = &mut self.world.knowledge.expressions;
            let instance = expressions.substitute(action, &theta)?;
            actions.push(expressions.normalise(instance)?);
        }
        let target = self.revise(source, None, &actions)?;
        Ok((target != source).then_some(Transition { event: Event::Apply(rule), target, actions }))
    }

    /// Feasibility, which section 7.5 has in the control loop and section 7.4 in no rule:
    ///
    /// ```text
    ///    a ∈ Π    Π, σ ⊭ cᵢθ for each (c₁, …, cₙ : a) ∈ Cap, i and θ
    ///    ────────────────────────────────────────────────────────────
    ///                     ⟨Π, σ⟩ → ⟨Π \ {a}, σ⟩
    /// ```
    pub(super) fn feasibility(&mut self, commitment: Expr, source: Mental) -> Derived<Option<Transition>> {
        if self.is_feasible(commitment, source)? {
            return Ok(None);
        }
        let target = self.revise(source, Some(commitment), &[])?;
        Ok(Some(Transition { event: Event::Drop(commitment), target, actions: Vec::new() }))
    }

    pub(super) fn derivation(&self, source: Mental, transition: &Transition) -> Derivation {
        let expressions = &self.world.knowledge.expressions;
        let spell = |&action: &Expr| expressions.spell_action(action);
        let [from, to] = [source, transition.target].map(|mental| self.show(mental, None));
        let (rule, premise) = match transition.event {
            Event::Execute(action) => {
                ("private action", format!("T({}, {}) = {}", spell(&action), from.parts()[1], to.parts()[1]))
            }
            Event::Test(condition) => {
                ("conditional action", format!("{from} ⊨ {}", expressions.spell_condition(condition)))
            }
            Event::Refrain(action) => {
                ("refrain action", format!("{}, {} ∈ Π", spell(&transition.actions[0]), spell(&action)))
            }
            Event::Apply(_) => {
                let instances: BTreeSet<_> = transition.actions.iter().map(spell).collect();
                ("rule application", format!("{{aθ | θ ∈ Θ}} = {{{}}}", joined(instances)))
            }
            Event::Drop(action) => {
                ("feasibility", format!("{from} satisfies no capability for {}", spell(&action)))
            }
        };
        Derivation::transition(rule, from, self.spell_event(transition.event), to).given(premise)
    }

    pub(super) fn spell_event(&self, event: Event) -> String {
        let expressions = &self.world.knowledge.expressions;
        match event {
            Event::Execute(action) => format!("execute({})", expressions.spell_action(action)),
            Event::Test(condition) => format!("test({})", expressions.spell_condition(condition)),
            Event::Refrain(action) => format!("refrain({})", expressions.spell_action(action)),
            Event::Apply(rule) => format!("apply({})", self.rules[rule].name),
            Event::Drop(action) => format!("drop({})", expressions.spell_action(action)),
        }
    }
}
