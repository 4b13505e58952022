//! Configurations (definition 14) as two ids, in a normal form.
//!
//! θ is no part of one: a test applies its answer to the rest of its plan at once. No two plans share a variable,
//! so that is all that θ could ever be used for, and each plan is renamed by itself.

use smallvec::SmallVec;
use triapl_kernel::Undecided;
use triapl_logic::first_order::Expr;

use super::shape::{PAIR, Plans};
use super::{GoalDirected, State};

/// All of a configuration but its beliefs. The default, which is empty, has the number 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Agenda {
    pub goals: u32,
    pub plans: u32,
    /// The member of Π that `execute(current)` keeps to. At the object level there never is one.
    pub current: Option<Expr>,
}

impl GoalDirected {
    /// γ
    pub(super) fn goals(&self, state: State) -> &[Expr] {
        &self.sets[self.agendas[state.control].goals]
    }

    /// Π
    pub(super) fn plans(&self, state: State) -> &[Expr] {
        &self.sets[self.agendas[state.control].plans]
    }

    pub(super) fn current(&self, state: State) -> Option<Expr> {
        self.agendas[state.control].current
    }

    pub(super) fn with_current(&mut self, state: State, current: Option<Expr>) -> State {
        State { control: self.agendas.intern(Agenda { current, ..self.agendas[state.control] }), ..state }
    }

    /// (γ \ dropped) ∪ adopted
    pub(super) fn with_goals(&mut self, state: State, dropped: &[Expr], adopted: &[Expr]) -> State {
        let agenda = self.agendas[state.control];
        let goals = self.changed(agenda.goals, dropped, adopted);
        State { control: self.agendas.intern(Agenda { goals, ..agenda }), ..state }
    }

    /// (Π \ {dropped}) ∪ {adopted}. What takes the place of the current plan is current.
    pub(super) fn with_plan(&mut self, state: State, dropped: Option<Expr>, adopted: Option<Expr>) -> State {
        let agenda = self.agendas[state.control];
        let plans = self.changed(agenda.plans, dropped.as_slice(), adopted.as_slice());
        let current = if dropped.is_some() && agenda.current == dropped { adopted } else { agenda.current };
        State { control: self.agendas.intern(Agenda { plans, current, ..agenda }), ..state }
    }

    /// (π, κ) as the plan base has it. No rule applies to (E, κ), so that is left out.
    pub(super) fn pair(&mut self, plan: Expr, goal: Expr) -> Result<Option<Expr>, Undecided> {
        let expressions = &mut self.knowledge.expressions;
        if expressions.split(plan).is_none() {
            return Ok(None);
        }
        let pair = expressions.build(PAIR, &[plan, goal])?;
        expressions.normalise(pair).map(Some)
    }

    fn changed(&mut self, set: u32, removed: &[Expr], added: &[Expr]) -> u32 {
        let kept = self.sets[set].iter().copied().filter(|member| !removed.contains(member));
        let mut members: SmallVec<[Expr; 16]> = kept.collect();
        for &member in added {
            let found = members.binary_search_by(|&other| self.knowledge.expressions.compare(other, member));
            if let Err(position) = found {
                members.insert(position, member);
            }
        }
        self.sets.intern(&members)
    }
}
