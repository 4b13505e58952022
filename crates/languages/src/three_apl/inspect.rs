//! States and labels taken apart and put together, for claims that compare systems or vary their beliefs.

use std::sync::Arc;

use triapl_kernel::{Label, Language, Undecided};
use triapl_logic::first_order::Expr;

use super::actions::initial_facts;
use super::labels::Event;
use super::language::undecided;
use super::{Instances, State, ThreeApl};

impl ThreeApl {
    /// Makes this the initial state.
    pub fn start_at(&mut self, state: State) {
        self.initial = state;
    }

    /// The names of the agents that have a goal.
    pub fn busy_agents(&self, state: State) -> impl Iterator<Item = &str> {
        let busy =
            self.minds.iter().enumerate().filter(move |&(agent, _)| !self.goals(state, agent).is_empty());
        busy.map(|(_, mind)| &*mind.name)
    }

    /// The spelling of a basic action or a handshake, and `None` for any other step.
    pub fn deed(&self, label: Label, names_agent: bool) -> Option<String> {
        match self.labels.turns(label) {
            (_, Some(_)) => Some(self.spell_label(label)),
            (turn, None) => {
                let Event::Execute(action) = turn.event else { return None };
                let owner =
                    if names_agent { format!("{}: ", self.minds[turn.agent].name) } else { String::new() };
                Some(format!("execute({owner}{})", self.knowledge.expressions.to_term(action)))
            }
        }
    }

    /// Whether some step of this state makes two goals one, since a goal base is a set.
    pub fn merges(&mut self, state: State) -> Result<bool, Undecided> {
        let before = self.merged;
        self.steps::<()>(state, &mut Vec::new())?;
        Ok(self.merged > before)
    }

    /// Whether the same holds of the goals as they are written.
    pub fn starts_merged(&self) -> bool {
        self.system
            .agents
            .iter()
            .enumerate()
            .any(|(number, agent)| self.goals(self.initial, number).len() < agent.goals.len())
    }

    /// The facts that `instances` stand for, each with its agent. Agents that the system lacks are passed over.
    pub fn instances(
        &mut self,
        instances: &[(Option<Arc<str>>, Instances)],
    ) -> Result<Vec<(usize, Expr)>, Undecided> {
        let mut all = Vec::new();
        for (name, each) in instances {
            for agent in (0..self.minds.len())
                .filter(|&agent| name.as_ref().is_none_or(|name| *name == self.minds[agent].name))
            {
                let facts =
                    initial_facts(std::slice::from_ref(each), self.minds[agent].theory, &mut self.knowledge)
                        .map_err(undecided)?;
                all.extend(self.knowledge.facts(facts).iter().map(|&fact| (agent, fact)));
            }
        }
        Ok(all)
    }

    /// The state in which the predicates of `all` have just the facts `chosen`, unless that is inconsistent.
    pub fn believing(
        &mut self,
        mut state: State,
        all: &[(usize, Expr)],
        chosen: &[(usize, Expr)],
    ) -> Result<Option<State>, Undecided> {
        for agent in 0..self.minds.len() {
            let (facts, expressions) = (self.facts(state, agent), &self.knowledge.expressions);
            let own = |facts: &[(usize, Expr)]| {
                Vec::from_iter(facts.iter().filter(|fact| fact.0 == agent).map(|fact| fact.1))
            };
            let predicates: Vec<_> = own(all).into_iter().map(|fact| expressions.head(fact)).collect();
            let mut replaced = self.knowledge.facts(facts).to_vec();
            replaced.retain(|&fact| predicates.contains(&expressions.head(fact)));
            let facts = self.knowledge.update(facts, &replaced, &own(chosen));
            if self.knowledge.violation(self.minds[agent].theory, facts).map_err(undecided)?.is_some() {
                return Ok(None);
            }
            state = self.with_facts(state, agent, facts);
        }
        Ok(Some(state))
    }
}
