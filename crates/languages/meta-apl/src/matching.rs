//! Context queries, and the rules that are applicable (section 3).

use std::sync::Arc;

use triapl_kernel::Undecided;

use super::MetaApl;
use super::state::{Configuration, Plan, Situation};
use super::terms::{Bindings, Kind, Term};

/// Substitutions that one context may have in one configuration.
const MAX_MATCHES: usize = 100_000;
/// Values in all of those together.
const MAX_BINDINGS: usize = 20_000_000;

/// g, b → π
pub(super) struct Rule {
    pub name: Arc<str>,
    /// The name that it shares with the other instances of its schema.
    pub family: u32,
    pub goal: u32,
    pub context: Context,
    /// (g, b, π), with the variables of b's negations made local.
    pub identity: Term,
}

/// A context query, ready to be evaluated.
#[derive(Clone, Default)]
pub(super) struct Context {
    pub queries: Vec<u32>,
    /// The other conjuncts, each after those that bind its variables.
    pub checks: Vec<Check>,
    pub variables: usize,
}

#[derive(Clone, Copy)]
pub(super) enum Check {
    /// `plan(…)`
    Present(Term),
    /// `not plan(…)`
    Absent(Term),
    /// `t₁ = t₂`, where the first side has only variables that are bound by now.
    Equal(Term, Term),
    Unequal(Term, Term),
}

impl MetaApl {
    /// Applicable(⟨σ, γ, Π, D⟩): the number of each rule, with the plan (g, bθ, πθ, a, πθ) that it would add.
    pub(super) fn applicable(&mut self, within: Configuration) -> Result<Vec<(u32, Plan)>, Undecided> {
        let mut applicable = Vec::new();
        for &rule in self.candidates(within.situation).iter() {
            for plan in self.instances(rule, within)? {
                if self.find(within, plan.identity).is_none_or(|twin| twin.rest == Term::EMPTY) {
                    applicable.push((rule, plan));
                }
            }
        }
        Ok(applicable)
    }

    /// The rules with γ ⊨g g whose belief queries hold.
    fn candidates(&mut self, situation: Situation) -> Arc<[u32]> {
        let MetaApl { candidates, rules, bases, .. } = self;
        let known = candidates.entry((situation.beliefs, situation.goals)).or_insert_with(|| {
            let mut is_candidate = |rule: &Rule| {
                bases.wants(situation.goals, rule.goal)
                    && rule.context.queries.iter().all(|&query| bases.holds(situation.beliefs, query))
            };
            (0..).zip(rules.iter()).filter(|(_, rule)| is_candidate(rule)).map(|(number, _)| number).collect()
        });
        known.clone()
    }

    /// The plan of a rule under each θ that its checks allow.
    pub(super) fn instances(&mut self, rule: u32, within: Configuration) -> Result<Vec<Plan>, Undecided> {
        let rules = self.rules.clone();
        let rule = &rules[rule as usize];
        let instance = |this: &mut MetaApl, theta| {
            let identity = this.terms.substitute(rule.identity, &theta)?;
            Ok(Plan { identity, flag: Term::ACTIVE, rest: this.terms.parts(identity)[2] })
        };
        let substitutions = self.solve(&rule.context.checks, rule.context.variables, within)?;
        substitutions.into_iter().map(|theta| instance(self, theta)).collect()
    }

    /// Every θ with ⟨σ, γ, Π, D⟩ ⊨ b | θ, for the conjuncts of b that are no belief queries.
    pub(super) fn solve(
        &mut self,
        checks: &[Check],
        variables: usize,
        within: Configuration,
    ) -> Result<Vec<Bindings>, Undecided> {
        let most = MAX_MATCHES.min(MAX_BINDINGS / variables.max(1));
        let mut substitutions = vec![Bindings::from_elem(None, variables)];
        for &check in checks {
            for theta in std::mem::take(&mut substitutions) {
                match check {
                    Check::Present(pattern) => substitutions.extend(self.unifiers(pattern, &theta, within)),
                    Check::Absent(pattern) => {
                        let is_absent = self.unifiers(pattern, &theta, within).next().is_none();
                        substitutions.extend(is_absent.then_some(theta));
                    }
                    Check::Equal(bound, pattern) => {
                        substitutions.extend(self.equate(bound, pattern, &theta)?)
                    }
                    Check::Unequal(bound, pattern) => {
                        let differ = self.equate(bound, pattern, &theta)?.is_none();
                        substitutions.extend(differ.then_some(theta));
                    }
                }
                if substitutions.len() > most {
                    return Err(Undecided::new(format!("a context matches in more than {most} ways")));
                }
            }
        }
        Ok(substitutions)
    }

    /// θ extended for each plan of Π that unifies with `plan(…)`.
    fn unifiers(
        &self,
        pattern: Term,
        theta: &Bindings,
        within: Configuration,
    ) -> impl Iterator<Item = Bindings> {
        let [identity, flag, rest] = self.terms.parts(pattern);
        let is_open = matches!(self.terms.kind(flag), Kind::Variable(_));
        self.plans(within).iter().filter(move |plan| is_open || plan.flag == flag).filter_map(move |plan| {
            let mut theta = Bindings::from_slice(theta);
            let pairs = [(flag, plan.flag), (rest, plan.rest), (identity, plan.identity)];
            pairs.iter().all(|&(pattern, part)| self.terms.unify(pattern, part, &mut theta)).then_some(theta)
        })
    }

    fn equate(
        &mut self,
        bound: Term,
        pattern: Term,
        theta: &Bindings,
    ) -> Result<Option<Bindings>, Undecided> {
        let (closed, mut theta) = (self.terms.substitute(bound, theta)?, theta.clone());
        Ok(self.terms.unify(pattern, closed, &mut theta).then_some(theta))
    }
}
