//! The transition rules. The object level (definitions 8 and 9) and the meta-actions (definitions 10
//! and 11) have the same premises and change the mental state in the same way, so both call these.

use triapl_common::schema;
use triapl_kernel::{Label, Proof, Step};
use triapl_logic::{BeliefBase, TooHard};

use super::Core;
use super::plans::{Plan, Symbol};

/// ⟨π, σ⟩ (definition 3).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct MentalState {
    pub(super) plan: Plan,
    pub(super) beliefs: BeliefBase,
}

/// The premise of a rule that fails.
pub(super) enum Failure {
    /// The plan does not have the shape that the rule rewrites.
    Shape,
    /// T is undefined, or the guard is not entailed.
    Beliefs,
    /// It could not be decided.
    Undecided,
}

impl From<TooHard> for Failure {
    fn from(_: TooHard) -> Failure {
        Failure::Undecided
    }
}

/// A rule whose premise fails gives nothing. One whose premise is undecided must not pass for that.
#[inline]
pub(super) fn decided<T>(result: Result<T, Failure>) -> Result<Option<T>, TooHard> {
    match result {
        Ok(value) => Ok(Some(value)),
        Err(Failure::Shape | Failure::Beliefs) => Ok(None),
        Err(Failure::Undecided) => Err(TooHard),
    }
}

type Derived<P> = Result<Step<MentalState, P>, Failure>;

impl Core {
    /// Action execution (definition 8):
    ///
    /// ```text
    ///        T(a, σ) = σ′
    ///    ─────────────────────
    ///    ⟨a; π, σ⟩ → ⟨π, σ′⟩
    /// ```
    #[inline]
    pub(super) fn execute<P: Proof>(&mut self, state: MentalState) -> Derived<P> {
        let (action, plan) =
            self.plans.split(state.plan).filter(|&(c, _)| self.is_action(c)).ok_or(Failure::Shape)?;
        let beliefs = self.belief_update(action, state.beliefs)?;
        let target = MentalState { plan, beliefs };
        Ok(Step::new(Label::new(action), target, P::axiom(|| self.execution(action, state, target))))
    }

    /// Rule application (definition 9):
    ///
    /// ```text
    ///                σ ⊨ ψ
    ///    ─────────────────────────────
    ///    ⟨πh • π, σ⟩ → ⟨πb • π, σ⟩
    /// ```
    #[inline]
    pub(super) fn apply<P: Proof>(&mut self, rule: usize, state: MentalState) -> Derived<P> {
        let rest = self.applicable(rule, state)?;
        let target = MentalState { plan: self.plans.prepend(&self.rules[rule].body, rest), ..state };
        Ok(Step::new(self.rules[rule].label, target, P::axiom(|| self.application(rule, state, target))))
    }

    /// The π of rule application, if its premise holds.
    #[inline]
    pub(super) fn applicable(&mut self, rule: usize, state: MentalState) -> Result<Plan, Failure> {
        let rule = &self.rules[rule];
        let rest = self.plans.strip_prefix(state.plan, &rule.head).ok_or(Failure::Shape)?;
        self.beliefs.entails(state.beliefs, rule.guard)?.then_some(rest).ok_or(Failure::Beliefs)
    }

    /// The partial function T (definition 5).
    #[inline]
    pub(super) fn belief_update(
        &mut self,
        action: Symbol,
        beliefs: BeliefBase,
    ) -> Result<BeliefBase, Failure> {
        schema::belief_update(&self.symbols[action as usize].clauses, &mut self.beliefs, beliefs)?
            .ok_or(Failure::Beliefs)
    }
}
