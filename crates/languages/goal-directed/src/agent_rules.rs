//! The transition rules of whole configurations (definitions 16, 20 and 23), and what section 4 adds to them.
//!
//! The object level and the meta-actions have the same premises and change the state in the same way, so both
//! call these.

use triapl_common::StepMemory;
use triapl_kernel::{Proof, Step, Undecided};
use triapl_logic::first_order::{Expr, Substitution};

use super::labels::Event;
use super::language::Kind;
use super::plan_rules::PlanStep;
use super::shape::Plans;
use super::vocabulary::{MetaAction, Novelty, Rules};
use super::{GoalDirected, State};

type Steps<P> = Vec<Step<State, P>>;
type Derived = Result<(), Undecided>;

impl GoalDirected {
    pub(super) fn object_steps<P: Proof>(&mut self, state: State, out: &mut Steps<P>) -> Derived {
        self.results(MetaAction::Execute, state, out)?;
        self.results(MetaAction::Apply(Rules::Any), state, out)
    }

    pub(super) fn results<P: Proof>(
        &mut self,
        action: MetaAction,
        state: State,
        out: &mut Steps<P>,
    ) -> Derived {
        match action {
            MetaAction::Execute => self.each_plan(state, |this, pair| this.execute(state, pair, out)),
            MetaAction::ExecuteCurrent => self.execute_current(state, out),
            MetaAction::Collect => self.each_plan(state, |this, pair| this.collect(state, pair, out)),
            MetaAction::Apply(rules) => {
                (0..self.rules.len()).try_for_each(|rule| match self.rules[rule].kind {
                    kind if !rules.include(rule, kind) => Ok(()),
                    Kind::GoalRevision => self.goal_revision(state, rule, out),
                    Kind::PlanSelection => self.plan_selection(state, rule, rules.novelty(), out),
                    Kind::PlanRevision => self.each_plan(state, |this, pair| {
                        let steps = this.plan_revision(state, pair, rule)?;
                        this.plan_base(state, pair, steps, out)
                    }),
                })
            }
        }
    }

    fn each_plan(&mut self, state: State, mut derive: impl FnMut(&mut Self, Expr) -> Derived) -> Derived {
        let mut memory = StepMemory::default();
        for pair in self.plans(state).to_vec() {
            memory.check(self)?;
            derive(self, pair)?;
        }
        Ok(())
    }

    fn execute<P: Proof>(&mut self, state: State, pair: Expr, out: &mut Steps<P>) -> Derived {
        let steps = self.execution(state, pair)?;
        self.plan_base(state, pair, steps, out)
    }

    /// Plan base execution (definition 16):
    ///
    /// ```text
    ///        ⟨σ, γ, {(π, κ)}⟩ → ⟨σ′, γ′, {(π′, κ)}⟩
    ///    ──────────────────────────────────────────────
    ///    ⟨σ, γ, Π ⊎ {(π, κ)}⟩ → ⟨σ′, γ′, Π ∪ {(π′, κ)}⟩
    /// ```
    fn plan_base<P: Proof>(
        &mut self,
        state: State,
        pair: Expr,
        premises: Vec<PlanStep<P>>,
        out: &mut Steps<P>,
    ) -> Derived {
        for PlanStep { event, state: changed, plan, mut proof } in premises {
            let adopted = self.pair(plan, self.knowledge.expressions.unpair(pair).1)?;
            let target = self.with_plan(changed, Some(pair), adopted);
            proof.extend(|premise| {
                self.transition("plan base execution", state, event, target).because(premise)
            });
            out.push(Step::new(self.label_of(event), target, proof));
        }
        Ok(())
    }

    /// Goal revision rule application (definition 20), for κh ← β | κb and γ′ = (γ \ args(κh τ)) ∪ args(κb τ):
    ///
    /// ```text
    ///    ⟨σ, γ⟩ ⊨τ κh ∧ β      σ ⊭ φ for each φ ∈ args(κb τ)
    ///    ───────────────────────────────────────────────────
    ///                  ⟨σ, γ, Π⟩ → ⟨σ, γ′, Π⟩
    /// ```
    fn goal_revision<P: Proof>(&mut self, state: State, rule: usize, out: &mut Steps<P>) -> Derived {
        let (event, mut memory) = (Event::Apply(rule), StepMemory::default());
        for tau in self.answers(state, self.rules[rule].premise)?.to_vec() {
            memory.check(self)?;
            let (head, body) = self.instance(rule, &tau)?;
            let (named, adopted) =
                (self.knowledge.expressions.args(head), self.knowledge.expressions.args(body));
            if self.first_believed(state, &adopted)?.is_some() {
                continue;
            }
            let is_entailing = |goal: &Expr| named.iter().any(|&named| self.entails(*goal, named));
            let dropped = match self.program.options.drop_entailing {
                true => self.goals(state).iter().copied().filter(is_entailing).collect(),
                false => named,
            };
            let target = self.with_goals(state, &dropped, &adopted);
            let proof = P::axiom(|| {
                let derivation =
                    self.with_premise(self.transition("goal revision", state, event, target), rule, &tau);
                adopted.iter().fold(derivation, |derivation, &goal| self.with_unbelieved(derivation, goal))
            });
            out.push(Step::new(self.label_of(event), target, proof));
        }
        Ok(())
    }

    /// Plan selection rule application (definition 23), for κ ← β | π. A strategy may ask for `novelty` as well.
    ///
    /// ```text
    ///              ⟨σ, γ⟩ ⊨τ κ ∧ β
    ///    ────────────────────────────────────
    ///    ⟨σ, γ, Π⟩ → ⟨σ, γ, Π ∪ {(πτ, κτ)}⟩
    /// ```
    fn plan_selection<P: Proof>(
        &mut self,
        state: State,
        rule: usize,
        novelty: Option<Novelty>,
        out: &mut Steps<P>,
    ) -> Derived {
        let (event, mut memory) = (Event::Apply(rule), StepMemory::default());
        for tau in self.answers(state, self.rules[rule].premise)?.to_vec() {
            memory.check(self)?;
            let (goal, plan) = self.instance(rule, &tau)?;
            let adopted = self.pair(plan, goal)?;
            if novelty
                .is_none_or(|novelty| adopted.is_some_and(|pair| self.rival(state, pair, novelty).is_none()))
            {
                let target = self.with_plan(state, None, adopted);
                let proof = P::axiom(|| {
                    self.with_premise(self.transition("plan selection", state, event, target), rule, &tau)
                });
                out.push(Step::new(self.label_of(event), target, proof));
            }
        }
        Ok(())
    }

    /// Plans one after another (section 4): a step of the current plan or, if there is none, of any plan, which
    /// thereby becomes current.
    fn execute_current<P: Proof>(&mut self, state: State, out: &mut Steps<P>) -> Derived {
        let candidates = self.current(state).map_or_else(|| self.plans(state).to_vec(), |pair| vec![pair]);
        candidates.into_iter().try_for_each(|pair| {
            let committed = self.with_current(state, Some(pair));
            let steps = self.execution(committed, pair)?;
            self.plan_base(state, pair, steps, out)
        })
    }

    /// Garbage collection (section 4). The object level has no such step.
    ///
    /// ```text
    ///               ⟨σ, γ⟩ ⊭∅ κ
    ///    ─────────────────────────────────
    ///    ⟨σ, γ, Π ⊎ {(π, κ)}⟩ → ⟨σ, γ, Π⟩
    /// ```
    fn collect<P: Proof>(&mut self, state: State, pair: Expr, out: &mut Steps<P>) -> Derived {
        let (_, goal) = self.knowledge.expressions.unpair(pair);
        if !self.has_answer(state, goal)? {
            let target = self.with_plan(state, Some(pair), None);
            let proof = P::axiom(|| {
                self.without_goal(self.transition("garbage collection", state, Event::Collect, target), goal)
            });
            out.push(Step::new(self.label_of(Event::Collect), target, proof));
        }
        Ok(())
    }

    /// A member of the plan base because of which `pair` is not new.
    pub(super) fn rival(&self, state: State, pair: Expr, novelty: Novelty) -> Option<Expr> {
        let expressions = &self.knowledge.expressions;
        let head = |pair| expressions.unpair(pair).1;
        let serves =
            |pair, goal| expressions.args(head(pair)).into_iter().any(|part| self.entails(goal, part));
        self.plans(state).iter().copied().find(|&other| match novelty {
            Novelty::Plan => other == pair,
            Novelty::Head => head(other) == head(pair),
            Novelty::Goal => {
                head(other) == head(pair)
                    || self.goals(state).iter().any(|&goal| serves(other, goal) && serves(pair, goal))
            }
        })
    }

    /// The head and the body of a rule under τ.
    pub(super) fn instance(&mut self, rule: usize, tau: &Substitution) -> Result<(Expr, Expr), Undecided> {
        let (entry, expressions) = (self.rules[rule], &mut self.knowledge.expressions);
        Ok((expressions.substitute(entry.head, tau)?, expressions.substitute(entry.body, tau)?))
    }

    pub(super) fn first_believed(&mut self, state: State, goals: &[Expr]) -> Result<Option<Expr>, Undecided> {
        for &goal in goals {
            if self.believes(state, goal)? {
                return Ok(Some(goal));
            }
        }
        Ok(None)
    }
}
