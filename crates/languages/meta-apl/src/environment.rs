//! The environment: a finite model behind the paper's functions env_action and env_percept.

use std::sync::Arc;

use triapl_base::{Interner, distinct};

use super::bases::{Base, Bases};
use super::state::Situation;

#[derive(Clone, Default)]
pub(super) struct Environment {
    pub action_names: Interner<Arc<str>>,
    /// The clauses of each action.
    pub actions: Vec<Vec<Clause>>,
    pub event_names: Interner<Arc<str>>,
    pub events: Vec<Vec<Clause>>,
    /// The atoms whose truth in the world the agent perceives, sorted.
    pub perceived: Vec<u32>,
}

#[derive(Clone)]
pub(super) struct Clause {
    pub condition: u32,
    /// The environment picks one.
    pub results: Vec<Change>,
}

#[derive(Clone, Default)]
pub(super) struct Change {
    pub removed: Vec<u32>,
    pub added: Vec<u32>,
    /// What an event asks of the agent.
    pub goals: Vec<u32>,
}

impl Environment {
    /// env_action(α, e): the worlds that the action can leave. It is `false` iff there is none.
    pub fn perform(&self, action: u32, world: Base, bases: &mut Bases) -> Vec<Base> {
        let results = results(&self.actions[action as usize], world, bases);
        distinct(results.iter().map(|change| bases.update(world, &change.removed, &change.added)))
    }

    /// env_percept(σ, γ, e), after no event and after each one that can happen.
    pub fn percepts(&self, before: Situation, bases: &mut Bases) -> Vec<(Option<u32>, Situation)> {
        let mut percepts = vec![(None, self.perceive(before, bases))];
        for (event, clauses) in (0..).zip(&self.events) {
            for change in results(clauses, before.world, bases) {
                let world = bases.update(before.world, &change.removed, &change.added);
                let goals = bases.update(before.goals, &[], &change.goals);
                percepts.push((Some(event), self.perceive(Situation { world, goals, ..before }, bases)));
            }
        }
        distinct(percepts)
    }

    fn perceive(&self, Situation { beliefs, goals, world }: Situation, bases: &mut Bases) -> Situation {
        let mut seen = bases.members(world).to_vec();
        seen.retain(|fact| self.perceived.binary_search(fact).is_ok());
        let beliefs = bases.update(beliefs, &self.perceived, &seen);
        Situation { beliefs, goals: bases.without_achieved(goals, beliefs), world }
    }
}

/// Those of the first clause whose condition holds in the world.
fn results<'a>(clauses: &'a [Clause], world: Base, bases: &mut Bases) -> &'a [Change] {
    clauses.iter().find(|clause| bases.holds(world, clause.condition)).map_or(&[], |clause| &clause.results)
}
