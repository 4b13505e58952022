//! The transition rules of AgentSpeak(1) and AgentSpeak(2) (sections 9.3.4 and 9.4.2).

use triapl_logic::first_order::Expr;

use super::beliefs::Beliefs;
use super::program::{Form, Forms};
use super::rules::{Act, Move, Moves};

impl Beliefs<'_> {
    /// Definitions 9.3.20 to 9.3.23 are the proof rules without their events. The one new rule is for achievement goals
    /// (definition 9.3.19), where ρz starts with !p(t), and ρ = +!p(s) : φ ← … is a fresh variant:
    ///
    /// ```text
    ///                     p(t) = p(s)η      B ⊨ φηθ
    ///    ─────────────────────────────────────────────────────────────────
    ///    ⟨B, I ∪ {[ρ₁ ‡ … ‡ ρz]}⟩ →₁ ⟨B, I ∪ {[ρ₁ ‡ … ‡ ρz ‡ ρ]ηθ}⟩
    /// ```
    pub(super) fn first_rules(&mut self, intention: Expr) -> Moves {
        match self.expressions.next_step(intention) {
            Some(goal) if self.expressions.form(goal) == Some(Form::Achieve) => {
                self.intend_means("achievement goal", goal, intention)
            }
            _ => self.proof_rules(intention),
        }
    }

    /// Agent execution and sequential goals (definitions 9.4.6 and 9.4.10), over the rules for what comes first
    /// (definitions 9.4.7 to 9.4.9):
    ///
    /// ```text
    ///       p(t) = p(s)η      B ⊨ φηθ            T(a(t), B) = B′            B ⊨ p(t)θ
    ///    ────────────────────────────────    ─────────────────────    ─────────────────────
    ///    ⟨B, p(t); π⟩ → ⟨B, (hη; π)θ⟩        ⟨B, a(t); π⟩ → ⟨B′, π⟩    ⟨B, p(t)?; π⟩ → ⟨B, πθ⟩
    /// ```
    pub(super) fn second_rules(&mut self, goal: Expr) -> Moves {
        let steps = self.expressions.arguments(goal).to_vec();
        let (first, rest) = (steps[0], self.expressions.make(Form::Goal, &steps[1..])?);
        match self.expressions.step(first) {
            (Form::Achieve, _) => self.adopt("achievement goal", first, |this, plan| {
                this.expressions.make(Form::Goal, &[&plan.body, &steps[1..]].concat())
            }),
            (Form::Test, _) => self.test("test", first, rest),
            (_, action) => {
                let executed = |change| Move { change, ..Move::new("action", Act::Step(first), Some(rest)) };
                Ok(self.update(action)?.into_iter().map(executed).collect())
            }
        }
    }
}
