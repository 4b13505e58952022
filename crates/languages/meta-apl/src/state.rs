//! Configurations, plan bases, and which of their plans can be executed (section 3).

use smallvec::SmallVec;

use super::MetaApl;
use super::bases::Base;
use super::terms::{Kind, Term};

/// σ and γ, with the state of the environment.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Situation {
    pub beliefs: Base,
    pub goals: Base,
    pub world: Base,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Phase {
    #[default]
    UpdatePercept,
    ApplyRule,
    Exec,
}

impl Phase {
    pub(super) const ALL: [Phase; 3] = [Phase::UpdatePercept, Phase::ApplyRule, Phase::Exec];

    pub(super) fn word(self) -> &'static str {
        ["UpdatePercept", "ApplyRule", "Exec"][self as usize]
    }
}

/// ⟨σ, γ, Π, D⟩
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Configuration {
    pub situation: Situation,
    pub plans: u32,
    pub phase: Phase,
}

/// (g, b, π, x, π′). A plan base has at most one plan with each identity (g, b, π).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Plan {
    pub identity: Term,
    pub flag: Term,
    pub rest: Term,
}

impl MetaApl {
    /// Π, in the order of the identities.
    #[inline]
    pub(super) fn plans(&self, of: Configuration) -> &[Plan] {
        &self.plan_bases[of.plans]
    }

    pub(super) fn find(&self, within: Configuration, identity: Term) -> Option<Plan> {
        self.plans(within).iter().copied().find(|plan| plan.identity == identity)
    }

    /// Π with `plan` in the place of the one that has its identity, if there is one.
    pub(super) fn with_plan(&mut self, before: Configuration, plan: Plan) -> Configuration {
        let mut plans = SmallVec::<[Plan; 32]>::from_slice(self.plans(before));
        match plans.binary_search_by(|other| self.terms.compare(other.identity, plan.identity)) {
            Ok(position) => plans[position] = plan,
            Err(position) => plans.insert(position, plan),
        }
        Configuration { plans: self.plan_bases.intern(&plans), ..before }
    }

    pub(super) fn without_plan(&mut self, before: Configuration, identity: Term) -> Configuration {
        let mut plans = self.plans(before).to_vec();
        plans.retain(|plan| plan.identity != identity);
        Configuration { plans: self.plan_bases.intern(&plans), ..before }
    }

    /// i₁ > i₂ iff `plan(g₂, b₂, π₂, _, _)` is a conjunct of b₁.
    pub(super) fn is_above(&self, upper: Plan, lower: Plan) -> bool {
        let [_, context, _] = self.terms.parts(upper.identity);
        self.terms.items(context).any(|conjunct| {
            self.terms.kind(conjunct) == Kind::Plan && self.terms.parts(conjunct)[0] == lower.identity
        })
    }

    pub(super) fn active(&self, within: Configuration) -> SmallVec<[Plan; 8]> {
        self.plans(within).iter().copied().filter(|plan| plan.flag == Term::ACTIVE).collect()
    }

    /// executable(Π) = root(Π) \ leaf(Π), among the active plans.
    pub(super) fn executable(&self, within: Configuration) -> SmallVec<[Plan; 8]> {
        let active = self.active(within);
        let is_root = |plan| !active.iter().any(|&other| self.is_above(other, plan));
        let is_leaf = |plan| !active.iter().any(|&other| self.is_above(plan, other));
        active.iter().copied().filter(|&plan| !is_leaf(plan) && is_root(plan)).collect()
    }
}
