//! The proof rules of AgentSpeak(L) (section 9.3.2).
//!
//! Each rule changes one event or intention and leaves the others alone, so it is written for that one.

use triapl_kernel::Undecided;
use triapl_logic::first_order::{Expr, Substitution};

use super::beliefs::{Beliefs, Change};
use super::program::{Form, Forms, Plan};
use super::watch::Sides;

/// What a step does, as its label says it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Act {
    /// The plan with this number is adopted.
    Apply(usize),
    /// This step of a body is taken.
    Step(Expr),
    Clean,
    /// The event with this trigger is dropped.
    Drop(Expr),
    Fail(Expr),
}

/// A step of one event, intention or goal.
pub(super) struct Move {
    pub rule: &'static str,
    pub act: Act,
    /// What takes its place.
    pub next: Option<Expr>,
    pub change: Change,
    /// The events that the change raises.
    pub raised: Vec<Expr>,
    /// What the beliefs had to entail.
    pub premise: Expr,
}

pub(super) type Moves = Result<Vec<Move>, Undecided>;

impl Move {
    pub fn new(rule: &'static str, act: Act, next: Option<Expr>) -> Move {
        Move { rule, act, next, change: Change::default(), raised: Vec::new(), premise: Expr::TRUE }
    }
}

impl Beliefs<'_> {
    pub(super) fn proof_rules(&mut self, item: Expr) -> Moves {
        if let (Some(Form::Event), &[trigger, intention]) =
            (self.expressions.form(item), self.expressions.arguments(item))
        {
            return self.intend_means("IntendMeans", trigger, intention);
        }
        match self.expressions.next_step(item).map(|step| (step, self.expressions.step(step).0)) {
            Some((step, Form::Achieve)) => self.exec_ach(step, item),
            Some((step, Form::Test)) => self.exec_test(step, item),
            Some((step, _)) => self.exec_act(step, item),
            None => self.clean(item),
        }
    }

    /// IntendMeans (definition 9.3.8), for a fresh variant ρ = +!p(s) : ψ ← … of a plan rule:
    ///
    /// ```text
    ///    ⟨E ∪ {⟨+!p(t), [ρ₁ ‡ … ‡ ρz]⟩}, B, I⟩
    ///    ───────────────────────────────────────   p(t) = p(s)η,  B ⊨ ψηθ
    ///    ⟨E, B, I ∪ {[ρ₁ ‡ … ‡ ρz ‡ ρ]ηθ}⟩
    /// ```
    pub(super) fn intend_means(&mut self, rule: &'static str, trigger: Expr, intention: Expr) -> Moves {
        let below = self.expressions.arguments(intention).to_vec();
        self.adopt(rule, trigger, |this, plan| this.expressions.push(&below, plan))
    }

    /// For each plan rule whose head matches and each answer to its context, what `build` makes of the plan, under ηθ.
    pub(super) fn adopt(
        &mut self,
        rule: &'static str,
        trigger: Expr,
        build: impl Fn(&mut Self, &Plan) -> Result<Expr, Undecided>,
    ) -> Moves {
        let mut moves = Vec::new();
        for number in self.program.candidates(self.expressions, trigger) {
            let plan = &self.program.plans[number].1;
            if (moves.is_empty() || !self.takes_first)
                && let Some(eta) = self.relevance(plan, trigger)?
            {
                let adopted = build(self, plan)?;
                let [context, adopted] =
                    [plan.context, adopted].map(|part| self.expressions.substitute(part, &eta));
                for (premise, next) in self.bindings(context?, adopted?)? {
                    moves.push(Move { premise, ..Move::new(rule, Act::Apply(number), Some(next)) });
                }
            }
        }
        Ok(moves)
    }

    /// η. In the chapter it binds only the variables of the plan, and in the extension those of the goal too.
    pub(super) fn relevance(
        &mut self,
        plan: &Plan,
        trigger: Expr,
    ) -> Result<Option<Substitution>, Undecided> {
        if self.program.variant == super::Variant::Extended {
            return self.unify(plan.trigger, trigger, Sides::Head);
        }
        let mut eta = Substitution::default();
        Ok(self.expressions.matches(plan.trigger, trigger, &mut eta).then_some(eta))
    }

    /// ExecAch (definition 9.3.9), where the plan at the top of j starts with !p(t):
    ///
    /// ```text
    ///        ⟨E, B, I ∪ {j}⟩
    ///    ──────────────────────────
    ///    ⟨E ∪ {⟨+!p(t), j⟩}, B, I⟩
    /// ```
    pub(super) fn exec_ach(&mut self, step: Expr, intention: Expr) -> Moves {
        let event = self.expressions.make(Form::Event, &[step, intention])?;
        Ok(vec![Move::new("ExecAch", Act::Step(step), Some(event))])
    }

    /// ExecAct (definition 9.3.10):
    ///
    /// ```text
    ///    ⟨E, B, I ∪ {[… ‡ (e : φ ← a(t); h)]}⟩
    ///    ───────────────────────────────────────   T(a(t), B) = B′
    ///       ⟨E, B′, I ∪ {[… ‡ (e : φ ← h)]}⟩
    /// ```
    pub(super) fn exec_act(&mut self, step: Expr, intention: Expr) -> Moves {
        let Some(change) = self.update(self.expressions.step(step).1)? else { return Ok(Vec::new()) };
        Ok(vec![Move {
            change,
            ..Move::new("ExecAct", Act::Step(step), Some(self.expressions.advance(intention)?))
        }])
    }

    /// ExecTest (definition 9.3.11):
    ///
    /// ```text
    ///    ⟨E, B, I ∪ {[… ‡ (e : φ ← ?p(t); h)]}⟩
    ///    ────────────────────────────────────────   B ⊨ p(t)θ
    ///       ⟨E, B, I ∪ {[… ‡ (e : φ ← h)]θ}⟩
    /// ```
    pub(super) fn exec_test(&mut self, step: Expr, intention: Expr) -> Moves {
        let rest = self.expressions.advance(intention)?;
        self.test("ExecTest", step, rest)
    }

    /// `rest`θ for each answer θ to a test.
    pub(super) fn test(&mut self, rule: &'static str, step: Expr, rest: Expr) -> Moves {
        let answers = self.bindings(self.expressions.step(step).1, rest)?;
        let taken = |(premise, next)| {
            let act = Act::Step(self.expressions.make(Form::Test, &[premise])?);
            Ok(Move { premise, ..Move::new(rule, act, Some(next)) })
        };
        answers.into_iter().map(taken).collect()
    }

    /// CleanStackEntry and CleanIntSet (definitions 9.3.12 and 9.3.13):
    ///
    /// ```text
    ///    ⟨E, B, I ∪ {[… ‡ (e : ψ ← !p(t); h) ‡ (+!p(t) : φ ←)]}⟩      ⟨E, B, I ∪ {[+!p(t) : φ ←]}⟩
    ///    ─────────────────────────────────────────────────────────      ──────────────────────────────
    ///                ⟨E, B, I ∪ {[… ‡ (e : ψ ← h)]}⟩                             ⟨E, B, I⟩
    /// ```
    pub(super) fn clean(&mut self, intention: Expr) -> Moves {
        let (below, finished) = self.expressions.top(intention);
        self.watch_return(finished.trigger)?;
        if below.is_empty() {
            return Ok(vec![Move::new("CleanIntSet", Act::Clean, None)]);
        }
        let popped = self.expressions.make(Form::Intention, &below)?;
        self.watch_resumption(popped)?;
        Ok(vec![Move::new("CleanStackEntry", Act::Clean, Some(self.expressions.advance(popped)?))])
    }

    /// φθ and `carried`θ for each θ with B ⊨ φθ.
    fn bindings(&mut self, formula: Expr, carried: Expr) -> Result<Vec<(Expr, Expr)>, Undecided> {
        let both = self.expressions.make(Form::Tuple, &[carried, formula])?;
        let answers = self.answers(formula, both)?.into_iter().map(|both| self.expressions.arguments(both));
        Ok(answers.map(|both| (both[1], both[0])).collect())
    }
}
