//! The mental states of all agents as two ids, in a normal form.

use smallvec::SmallVec;
use triapl_kernel::Undecided;
use triapl_logic::first_order::{Adopted, Expr, Facts, Sequences};

use super::ThreeApl;

/// ⟨Π, σ⟩ (definition 2.7.1) for each agent: a tuple of goal bases, and one of belief bases.
pub type State = triapl_kernel::Ids;

/// One number for each agent, named by one number. The tuple of zeros is 0.
#[derive(Clone, Default)]
pub(super) struct Tuples {
    /// A tuple for a single agent is its own name.
    pub width: usize,
    /// Without their trailing zeros.
    members: Sequences<u32>,
}

impl Tuples {
    #[inline]
    fn get(&self, tuple: u32, agent: usize) -> u32 {
        if self.width == 1 { tuple } else { self.members[tuple].get(agent).copied().unwrap_or(0) }
    }

    #[inline]
    fn set(&mut self, tuple: u32, agent: usize, value: u32) -> u32 {
        if self.width == 1 {
            return value;
        }
        let mut members = SmallVec::<[u32; 8]>::from_slice(&self.members[tuple]);
        members.resize(self.width, 0);
        members[agent] = value;
        let length = members.iter().rposition(|&member| member != 0).map_or(0, |last| last + 1);
        self.members.intern(&members[..length])
    }

    pub fn memory(&self) -> usize {
        self.members.memory()
    }
}

impl ThreeApl {
    /// Π of one agent.
    #[inline]
    pub(super) fn goals(&self, state: State, agent: usize) -> &[Expr] {
        &self.goal_bases[self.tuples.get(state.control, agent)]
    }

    /// σ of one agent, without its Horn rules and constraints.
    #[inline]
    pub(super) fn facts(&self, state: State, agent: usize) -> Facts {
        Facts(self.tuples.get(state.beliefs, agent))
    }

    #[inline]
    pub(super) fn with_facts(&mut self, state: State, agent: usize, facts: Facts) -> State {
        State { beliefs: self.tuples.set(state.beliefs, agent, facts.0), ..state }
    }

    /// Its own name for a state of its twin.
    pub(super) fn adopted(&mut self, twin: &ThreeApl, theirs: State, adopted: &Adopted) -> State {
        (0..self.minds.len()).fold(State::default(), |state, agent| {
            let goals = self
                .goal_bases
                .intern(&adopted.sorted(twin.goals(theirs, agent), &self.knowledge.expressions));
            let facts = self.knowledge.adopt(twin.knowledge.facts(twin.facts(theirs, agent)), adopted);
            let control = self.tuples.set(state.control, agent, goals);
            self.with_facts(State { control, ..state }, agent, facts)
        })
    }

    /// (Π \ {dropped}) ∪ adopted, where Π ∪ {E} is Π (convention 3.5.1).
    ///
    /// Goals share no variables (section 3.4), so each is renamed by itself, and variants are one goal.
    pub(super) fn with_goals(
        &mut self,
        state: State,
        agent: usize,
        dropped: Option<Expr>,
        adopted: impl IntoIterator<Item = Expr>,
    ) -> Result<State, Undecided> {
        let kept = self.goals(state, agent).iter().copied().filter(|&goal| Some(goal) != dropped);
        let mut goals: SmallVec<[Expr; 8]> = kept.collect();
        let expressions = &mut self.knowledge.expressions;
        for goal in adopted {
            let goal = expressions.normalise(goal)?;
            match goals.binary_search_by(|&other| expressions.compare(other, goal)) {
                _ if goal == self.empty => {}
                Ok(_) => self.merged += 1,
                Err(position) => goals.insert(position, goal),
            }
        }
        let goal_base = self.goal_bases.intern(&goals);
        Ok(State { control: self.tuples.set(state.control, agent, goal_base), ..state })
    }
}
