//! The semantics of chapter 11: mental state formulas, the transformer M, and action selection.

use triapl_common::schema::belief_update;
use triapl_kernel::{Proof, Step};
use triapl_logic::{BeliefBase, Condition, Formula, TooHard};

use super::language::{Query, Transformer, label};
use super::{Act, Goal, Test};

/// ⟨σ, γ⟩ (definition 11.1.1): σ is consistent, and each goal is consistent and not entailed by σ.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct MentalState {
    pub(super) beliefs: BeliefBase,
    pub(super) goals: u32,
}

type Decided<T> = Result<T, TooHard>;

impl Goal {
    /// Action selection (definition 11.1.9), for b = φ → do(a):
    ///
    /// ```text
    ///    ⟨σ, γ⟩ ⊨ φ     M(a, ⟨σ, γ⟩) is defined
    ///    ──────────────────────────────────────
    ///          ⟨σ, γ⟩ —b→ M(a, ⟨σ, γ⟩)
    /// ```
    pub(super) fn action_selection<P: Proof>(
        &mut self,
        b: usize,
        state: MentalState,
    ) -> Decided<Option<Step<MentalState, P>>> {
        let (condition, capability) = self.conditionals[b];
        if !self.satisfies(state, condition)? {
            return Ok(None);
        }
        let target = self.transform(capability, state)?;
        Ok(target
            .map(|target| Step::new(label(b, false), target, P::axiom(|| self.selection(b, state, target)))))
    }

    /// The other step of a trace (definition 12.1.1): b is scheduled and not enabled, and nothing changes.
    pub(super) fn idle_step<P: Proof>(&mut self, b: usize, state: MentalState) -> Step<MentalState, P> {
        Step::new(label(b, true), state, P::axiom(|| self.idling(b, state)))
    }

    /// The mental state transformer M (definition 11.1.5).
    pub(super) fn transform(
        &mut self,
        capability: Transformer,
        state: MentalState,
    ) -> Decided<Option<MentalState>> {
        match capability {
            Transformer::Update(action) => self.blind_commitment(action, state),
            Transformer::Adopt(goal) => self.adopt(goal, state),
            Transformer::Drop(goal) => self.drop_goals(goal, state).map(Some),
        }
    }

    /// M(a, ⟨σ, γ⟩) = ⟨T(a, σ), γ \ {ψ ∈ γ | T(a, σ) ⊨ ψ}⟩. Inconsistent beliefs would make no mental state, so T
    /// is undefined where it would give them.
    fn blind_commitment(&mut self, action: u32, state: MentalState) -> Decided<Option<MentalState>> {
        let Some(beliefs) = belief_update(&self.cases[action as usize], &mut self.beliefs, state.beliefs)?
        else {
            return Ok(None);
        };
        if !self.is_consistent(beliefs)? {
            return Ok(None);
        }
        let goals = self.without(state.goals, |this, goal| this.beliefs.entails(beliefs, goal))?;
        Ok(Some(MentalState { beliefs, goals }))
    }

    /// M(adopt(φ), ⟨σ, γ⟩) = ⟨σ, γ ∪ {φ}⟩ if σ ⊭ φ and ⊭ ¬φ.
    fn adopt(&mut self, phi: Condition, state: MentalState) -> Decided<Option<MentalState>> {
        if self.beliefs.entails(state.beliefs, phi)? || !self.is_satisfiable(phi)? {
            return Ok(None);
        }
        let goals = [&self.goal_bases[state.goals][..], &[phi]].concat();
        Ok(Some(MentalState { goals: self.goal_base(goals), ..state }))
    }

    /// M(drop(φ), ⟨σ, γ⟩) = ⟨σ, γ \ {ψ ∈ γ | ψ ⊨ φ}⟩.
    fn drop_goals(&mut self, phi: Condition, state: MentalState) -> Decided<MentalState> {
        Ok(MentalState { goals: self.without(state.goals, |this, goal| this.implies(goal, phi))?, ..state })
    }

    /// ⟨σ, γ⟩ ⊨ φ (definitions 11.1.7 and 11.1.10).
    pub(super) fn satisfies(&mut self, state: MentalState, formula: Test) -> Decided<bool> {
        self.formulas[formula.0].clone().try_evaluate(&mut |&query| self.answer(query, state))
    }

    pub(super) fn answer(&mut self, query: Query, state: MentalState) -> Decided<bool> {
        match query {
            Query::Believes(phi) => self.beliefs.entails(state.beliefs, phi),
            Query::Wants(phi) => self.partially_fulfils(phi, state),
            Query::Enabled(act) => Ok(self.result(act, state)?.is_some()),
            Query::Active => self.is_active(state),
            Query::Finished => self.is_finished(state),
        }
    }

    /// φ ⇝ γ (definition 11.1.6): some one goal entails φ, and the beliefs do not.
    fn partially_fulfils(&mut self, phi: Condition, state: MentalState) -> Decided<bool> {
        for position in 0..self.goal_bases[state.goals].len() {
            if self.implies(self.goal_bases[state.goals][position], phi)? {
                return Ok(!self.beliefs.entails(state.beliefs, phi)?);
            }
        }
        Ok(false)
    }

    /// The state after a capability or a conditional action, if that is enabled.
    pub(super) fn result(&mut self, act: Act, state: MentalState) -> Decided<Option<MentalState>> {
        match act {
            Act::Basic(capability) => self.transform(capability, state),
            Act::Conditional(b) => Ok(self.action_selection::<()>(b, state)?.map(|step| step.target)),
        }
    }

    /// Whether some conditional action is enabled.
    pub(super) fn is_active(&mut self, state: MentalState) -> Decided<bool> {
        for b in 0..self.conditionals.len() {
            if self.result(Act::Conditional(b), state)?.is_some() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    pub(super) fn is_finished(&mut self, state: MentalState) -> Decided<bool> {
        Ok(self.goal_bases[state.goals].is_empty() && !self.is_active(state)?)
    }

    pub(super) fn is_consistent(&mut self, beliefs: BeliefBase) -> Decided<bool> {
        Ok(!self.beliefs.entails(beliefs, self.falsum)?)
    }

    /// ⊭ ¬φ
    pub(super) fn is_satisfiable(&mut self, phi: Condition) -> Decided<bool> {
        Ok(!self.implies(phi, self.falsum)?)
    }

    /// φ ⊨ ψ, by logic alone: no belief and no knowledge helps.
    fn implies(&mut self, phi: Condition, psi: Condition) -> Decided<bool> {
        let implication = *self.implications.entry((phi, psi)).or_insert_with(|| {
            let sides = [phi, psi].map(|side| self.beliefs.sentence(side).clone());
            self.beliefs.condition(&Formula::Implies(Box::new(sides)))
        });
        self.beliefs.entails(BeliefBase::EMPTY, implication)
    }

    fn without(
        &mut self,
        goals: u32,
        mut is_removed: impl FnMut(&mut Self, Condition) -> Decided<bool>,
    ) -> Decided<u32> {
        let mut kept = Vec::new();
        for position in 0..self.goal_bases[goals].len() {
            let goal = self.goal_bases[goals][position];
            kept.extend((!is_removed(self, goal)?).then_some(goal));
        }
        Ok(self.goal_base(kept))
    }
}
