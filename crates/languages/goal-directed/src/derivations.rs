//! Words for configurations, and for what the rules did: the conclusions and side conditions of a derivation.

use triapl_kernel::{Derivation, Language, View};
use triapl_logic::first_order::{Expr, Facts, Substitution};

use super::labels::Event;
use super::plan::spell_pair;
use super::plan_rules::{Conclusion, Source};
use super::shape::Plans;
use super::{GoalDirected, State};

impl GoalDirected {
    /// These plans, with the goals and the beliefs of `state`.
    pub(super) fn view_with(&self, mut plans: Vec<String>, state: State) -> View {
        let goal = |&goal| self.knowledge.expressions.to_goal(goal).to_string();
        let mut goals: Vec<String> = self.goals(state).iter().map(goal).collect();
        plans.sort();
        goals.sort();
        let beliefs = self.knowledge.sorted_facts(Facts(state.beliefs));
        View::default().set("plan", plans).set("goals", goals).set("beliefs", beliefs).observable()
    }

    pub(super) fn spell_pair(&self, pair: Expr) -> String {
        let (plan, goal) = self.knowledge.expressions.unpair(pair);
        self.spell_plan(&self.knowledge.expressions.elements(plan), goal)
    }

    fn spell_plan(&self, elements: &[Expr], goal: Expr) -> String {
        spell_pair(
            &self.knowledge.expressions.to_plan(elements),
            &self.knowledge.expressions.to_goal_query(goal),
        )
    }

    pub(super) fn transition(&self, rule: &str, source: State, event: Event, target: State) -> Derivation {
        Derivation::transition(rule, self.view(source), self.spell_event(event), self.view(target))
    }

    /// The step of the prefix or, given what becomes of the `rest`, of the whole plan.
    pub(super) fn plan_transition(
        &self,
        rule: &str,
        source: Source<'_>,
        conclusion: &Conclusion,
        rest: Option<Expr>,
    ) -> Derivation {
        let configuration = |prefix: &[Expr], rest: Option<Expr>, state| {
            let rest = rest.map(|rest| self.knowledge.expressions.elements(rest)).unwrap_or_default();
            self.view_with(vec![self.spell_plan(&[prefix, &rest].concat(), source.goal)], state)
        };
        Derivation::transition(
            rule,
            configuration(source.prefix, rest.map(|_| source.rest), source.state),
            self.spell_event(conclusion.event),
            configuration(&conclusion.prefix, rest, conclusion.state),
        )
    }

    pub(super) fn with_update(
        &self,
        derivation: Derivation,
        action: Expr,
        old: State,
        new: State,
    ) -> Derivation {
        let [old, new] = [old, new].map(|state| self.knowledge.sorted_facts(Facts(state.beliefs)).join(", "));
        derivation.given(format!("T({}, {{{old}}}) = {{{new}}}", self.knowledge.expressions.to_term(action)))
    }

    /// That κ holds, unless it is ⊤.
    pub(super) fn with_goal(&self, derivation: Derivation, goal: Expr) -> Derivation {
        match goal {
            Expr::TRUE => derivation,
            _ => derivation.given(format!("⟨σ, γ⟩ ⊨ {}", self.knowledge.expressions.to_goal_query(goal))),
        }
    }

    pub(super) fn without_goal(&self, derivation: Derivation, goal: Expr) -> Derivation {
        derivation.given(format!("⟨σ, γ⟩ ⊭ {}", self.knowledge.expressions.to_goal_query(goal)))
    }

    pub(super) fn with_unbelieved(&self, derivation: Derivation, goal: Expr) -> Derivation {
        derivation.given(format!("σ ⊭ {}", self.knowledge.expressions.to_goal(goal)))
    }

    /// That a belief query has this answer, or none.
    pub(super) fn with_answer(
        &self,
        derivation: Derivation,
        query: Expr,
        tau: Option<&Substitution>,
    ) -> Derivation {
        let query = self.knowledge.expressions.to_belief_query(query);
        derivation.given(match tau {
            Some(tau) => format!("σ ⊨ {query}{}", self.knowledge.expressions.spell_bindings(tau)),
            None => format!("σ ⊭ {query}"),
        })
    }

    pub(super) fn with_rule(&self, derivation: Derivation, rule: usize) -> Derivation {
        derivation.given(self.program.rules[rule].to_string())
    }

    /// A rule whose head is a goal query, and that head and guard hold under τ.
    pub(super) fn with_premise(&self, derivation: Derivation, rule: usize, tau: &Substitution) -> Derivation {
        let (entry, expressions) = (self.rules[rule], &self.knowledge.expressions);
        let (head, guard) = (expressions.to_goal_query(entry.head), expressions.to_belief_query(entry.guard));
        let premise = format!("⟨σ, γ⟩ ⊨ {head}, and then {guard}{}", expressions.spell_bindings(tau));
        self.with_rule(derivation, rule).given(premise)
    }
}
