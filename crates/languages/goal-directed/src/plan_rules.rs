//! The transition rules of a single plan (definitions 17 to 19 and 22). Each rewrites a prefix of the plan.

use triapl_kernel::{Derivation, Proof, Undecided};
use triapl_logic::first_order::{Expr, Facts, Substitution};

use super::labels::Event;
use super::shape::{Plans, Shape};
use super::{GoalDirected, State};

/// ⟨σ, γ, {(prefix ∘ rest, κ)}⟩, with σ and γ from `state`.
#[derive(Clone, Copy)]
pub(super) struct Source<'a> {
    pub state: State,
    pub prefix: &'a [Expr],
    pub rest: Expr,
    pub goal: Expr,
}

/// `—event→ ⟨σ′, γ′, {(plan, κ)}⟩`, with σ′ and γ′ from `state`.
pub(super) struct PlanStep<P> {
    pub event: Event,
    pub state: State,
    pub plan: Expr,
    pub proof: P,
}

/// What a rule makes of the prefix alone.
pub(super) struct Conclusion {
    pub event: Event,
    pub state: State,
    pub prefix: Vec<Expr>,
    /// What θ grows by.
    pub binds: Substitution,
}

pub(super) type Derived<P> = Result<Vec<PlanStep<P>>, Undecided>;

impl Source<'_> {
    /// A conclusion that leaves σ, γ and θ as they are.
    fn becomes(self, prefix: Vec<Expr>, event: Event) -> Conclusion {
        Conclusion { event, state: self.state, prefix, binds: Substitution::default() }
    }
}

impl GoalDirected {
    /// The steps of the first element of a member of the plan base.
    pub(super) fn execution<P: Proof>(&mut self, state: State, pair: Expr) -> Derived<P> {
        let (plan, goal) = self.knowledge.expressions.unpair(pair);
        let Some((first, rest)) = self.knowledge.expressions.split(plan) else { return Ok(Vec::new()) };
        let source = Source { state, prefix: &[first], rest, goal };
        match self.knowledge.expressions.shape(first) {
            Shape::Atom(action) => self.basic_action(source, action),
            Shape::Test(query) => self.test(source, query),
            Shape::If(query, yes, no) => self.conditional(source, query, yes, no),
            Shape::While(query, body) => self.iteration(source, query, body),
        }
    }

    /// Basic action execution (definition 17), where γ′ = γ \ {φ ∈ γ | σ′ ⊨ φ}. T is defined on ground actions only.
    ///
    /// ```text
    ///       T(α, σ) = σ′      ⟨σ, γ⟩ ⊨∅ κ
    ///    ─────────────────────────────────────
    ///    ⟨σ, γ, {(α, κ)}⟩ → ⟨σ′, γ′, {(E, κ)}⟩
    /// ```
    fn basic_action<P: Proof>(&mut self, source: Source<'_>, action: Expr) -> Derived<P> {
        let expressions = &self.knowledge.expressions;
        if expressions.is_ground(action)
            && self.actions.is_action(expressions.head(action))
            && self.has_answer(source.state, source.goal)?
            && let Ok(facts) =
                self.actions.update(action, Facts(source.state.beliefs), &mut self.knowledge)?
        {
            let state = self.without_believed_goals(State { beliefs: facts.0, ..source.state })?;
            let conclusion = Conclusion { state, ..source.becomes(Vec::new(), Event::Execute(action)) };
            let step = self.sequence("basic action execution", source, conclusion, |this, derivation| {
                this.with_goal(this.with_update(derivation, action, source.state, state), source.goal)
            });
            return Ok(vec![step?]);
        }
        Ok(Vec::new())
    }

    fn without_believed_goals(&mut self, state: State) -> Result<State, Undecided> {
        let mut believed = Vec::new();
        for index in 0..self.goals(state).len() {
            let goal = self.goals(state)[index];
            believed.extend(self.believes(state, goal)?.then_some(goal));
        }
        Ok(if believed.is_empty() { state } else { self.with_goals(state, &believed, &[]) })
    }

    /// Test execution (definition 18). Like the next two rules, it does not ask whether κ still holds.
    ///
    /// ```text
    ///                   ⟨σ, γ⟩ ⊨τ βθ
    ///    ───────────────────────────────────────────
    ///    ⟨σ, γ, {(β?, κ)}, θ⟩ → ⟨σ, γ, {(E, κ)}, θτ⟩
    /// ```
    fn test<P: Proof>(&mut self, source: Source<'_>, query: Expr) -> Derived<P> {
        let mut steps = Vec::new();
        for tau in self.answers(source.state, query)?.to_vec() {
            let event = Event::Test(self.asked(query, &tau)?);
            let conclusion = Conclusion { binds: tau.clone(), ..source.becomes(Vec::new(), event) };
            steps.push(self.sequence("test execution", source, conclusion, |this, derivation| {
                this.with_answer(derivation, query, Some(&tau))
            })?);
        }
        Ok(steps)
    }

    /// The conditional (definition 19). τ reaches the first branch, and not what follows it.
    ///
    /// ```text
    ///                 ⟨σ, γ⟩ ⊨τ β                            ⟨σ, γ⟩ ⊨τ β for no τ
    ///    ─────────────────────────────────────      ────────────────────────────────────
    ///    (if β then π₁ else π₂ fi, κ) → (π₁τ, κ)    (if β then π₁ else π₂ fi, κ) → (π₂, κ)
    /// ```
    fn conditional<P: Proof>(&mut self, source: Source<'_>, query: Expr, yes: Expr, no: Expr) -> Derived<P> {
        let mut steps = Vec::new();
        for tau in self.answers_or_none(source.state, query)? {
            let (plan, event) = match &tau {
                Some(tau) => {
                    (self.knowledge.expressions.substitute(yes, tau)?, Event::Then(self.asked(query, tau)?))
                }
                None => (no, Event::Else(self.knowledge.expressions.normalise(query)?)),
            };
            let conclusion = source.becomes(self.knowledge.expressions.elements(plan), event);
            steps.push(self.sequence("conditional", source, conclusion, |this, derivation| {
                this.with_answer(derivation, query, tau.as_ref())
            })?);
        }
        Ok(steps)
    }

    /// The loop (definition 19). τ reaches one round only.
    ///
    /// ```text
    ///                      ⟨σ, γ⟩ ⊨τ β                             ⟨σ, γ⟩ ⊨τ β for no τ
    ///    ───────────────────────────────────────────────────    ─────────────────────────────
    ///    (while β do π od, κ) → (πτ; while β do π od, κ)        (while β do π od, κ) → (E, κ)
    /// ```
    fn iteration<P: Proof>(&mut self, source: Source<'_>, query: Expr, body: Expr) -> Derived<P> {
        let mut steps = Vec::new();
        for tau in self.answers_or_none(source.state, query)? {
            let conclusion = match &tau {
                Some(tau) => {
                    let round = self.knowledge.expressions.substitute(body, tau)?;
                    let prefix = [&self.knowledge.expressions.elements(round), source.prefix].concat();
                    source.becomes(prefix, Event::Do(self.asked(query, tau)?))
                }
                None => source.becomes(Vec::new(), Event::Od(self.knowledge.expressions.normalise(query)?)),
            };
            steps.push(self.sequence("loop", source, conclusion, |this, derivation| {
                this.with_answer(derivation, query, tau.as_ref())
            })?);
        }
        Ok(steps)
    }

    /// Plan revision rule application (definition 22), for a variant of πh ← β | πb and an mgu η of π and πh:
    ///
    /// ```text
    ///       ⟨σ, γ⟩ ⊨τ βη      ⟨σ, γ⟩ ⊨∅ κ
    ///    ───────────────────────────────────────
    ///    ⟨σ, γ, {(π, κ)}⟩ → ⟨σ, γ, {(πb ητ, κ)}⟩
    /// ```
    ///
    /// The variables of a plan are numbered and those of a rule are named, so a rule is always a fresh variant.
    pub(super) fn plan_revision<P: Proof>(&mut self, state: State, pair: Expr, rule: usize) -> Derived<P> {
        let (plan, goal) = self.knowledge.expressions.unpair(pair);
        let (entry, mut steps) = (self.rules[rule], Vec::new());
        let Some(eta) = self.unify_prefix(entry.head, plan)? else { return Ok(steps) };
        if !self.has_answer(state, goal)? {
            return Ok(steps);
        }
        let expressions = &mut self.knowledge.expressions;
        let (prefix, rest) = expressions.split_at(plan, expressions.elements(entry.head).len());
        let (guard, body) =
            (expressions.substitute(entry.guard, &eta)?, expressions.substitute(entry.body, &eta)?);
        let source = Source { state, prefix: &prefix, rest, goal };
        for tau in self.answers(state, guard)?.to_vec() {
            let body = self.knowledge.expressions.substitute(body, &tau)?;
            let conclusion = source.becomes(self.knowledge.expressions.elements(body), Event::Apply(rule));
            steps.push(self.sequence("plan revision", source, conclusion, |this, derivation| {
                this.with_goal(this.with_answer(this.with_rule(derivation, rule), guard, Some(&tau)), goal)
            })?);
        }
        Ok(steps)
    }

    /// An mgu (definition 21) of a head and as much of the plan. Of two variables it binds that of the head.
    pub(super) fn unify_prefix(&mut self, head: Expr, plan: Expr) -> Result<Option<Substitution>, Undecided> {
        let expressions = &mut self.knowledge.expressions;
        // Most heads differ at once, and then no prefix has to be built.
        let may_unify = match [head, plan].map(|plan| expressions.split(plan).map(|(first, _)| first)) {
            [Some(one), Some(other)] if expressions.is_ground(one) && expressions.is_ground(other) => {
                one == other
            }
            [one, other] => {
                one.map(|first| expressions.head(first)) == other.map(|first| expressions.head(first))
            }
        };
        if !may_unify {
            return Ok(None);
        }
        let (prefix, _) = expressions.split_at(plan, expressions.elements(head).len());
        let prefix = expressions.list(&prefix)?;
        expressions.unify(head, prefix)
    }

    /// Sequential composition (definition 19), on top of the step of the prefix that `rule` derives:
    ///
    /// ```text
    ///        ⟨σ, γ, {(π₁, κ)}, θ⟩ → ⟨σ′, γ′, {(π₂, κ)}, θ′⟩
    ///    ──────────────────────────────────────────────────────
    ///    ⟨σ, γ, {(π₁ ∘ π, κ)}, θ⟩ → ⟨σ′, γ′, {(π₂ ∘ π, κ)}, θ′⟩
    /// ```
    fn sequence<P: Proof>(
        &mut self,
        rule: &str,
        source: Source<'_>,
        conclusion: Conclusion,
        premises: impl FnOnce(&Self, Derivation) -> Derivation,
    ) -> Result<PlanStep<P>, Undecided> {
        let rest = self.knowledge.expressions.substitute(source.rest, &conclusion.binds)?;
        let plan = self.knowledge.expressions.prepend(&conclusion.prefix, rest)?;
        let mut proof = P::axiom(|| premises(self, self.plan_transition(rule, source, &conclusion, None)));
        if self.knowledge.expressions.split(rest).is_some() {
            proof.extend(|premise| {
                self.plan_transition("sequential composition", source, &conclusion, Some(rest))
                    .because(premise)
            });
        }
        Ok(PlanStep { event: conclusion.event, state: conclusion.state, plan, proof })
    }

    /// The answers, or else one `None`.
    fn answers_or_none(&mut self, state: State, query: Expr) -> Result<Vec<Option<Substitution>>, Undecided> {
        let answers = self.answers(state, query)?;
        Ok(if answers.is_empty() { vec![None] } else { answers.iter().cloned().map(Some).collect() })
    }

    /// βτ as a label has it.
    fn asked(&mut self, query: Expr, tau: &Substitution) -> Result<Expr, Undecided> {
        let instance = self.knowledge.expressions.substitute(query, tau)?;
        self.knowledge.expressions.normalise(instance)
    }
}
