//! States and labels taken apart and put together, for claims that compare systems or vary their beliefs.

use std::sync::Arc;

use triapl_common::deductive::initial_facts;
use triapl_kernel::{Label, Language, Step, Undecided};
use triapl_logic::first_order::{Atom, Expr, Facts, Term};

use super::labels::Event;
use super::language::MetaAction;
use super::shape::Goals;
use super::{Abstraction, Goal, Instances, State, System, ThreeApl};

impl ThreeApl {
    /// The state in which the first agent has these goals and facts, and no other agent has any.
    pub fn state(&mut self, goals: &[Goal], facts: &[Atom]) -> Result<State, Undecided> {
        let expressions = &mut self.knowledge.expressions;
        let goals: Vec<Expr> = goals.iter().map(|goal| expressions.goal(goal)).collect::<Result<_, _>>()?;
        let facts: Vec<Expr> = facts.iter().map(|fact| expressions.atom(fact)).collect::<Result<_, _>>()?;
        let facts = self.knowledge.update(Facts::default(), &[], &facts);
        let believing = self.with_facts(State::default(), 0, facts);
        self.with_goals(believing, 0, None, goals)
    }

    /// Appends the steps of ⟹ or of ⇝.
    pub fn steps_of(
        &mut self,
        abstraction: Abstraction,
        state: State,
        out: &mut Vec<Step<State>>,
    ) -> Result<(), Undecided> {
        self.perform(MetaAction::Step(abstraction), state, out)
    }

    /// The spelling of a label, unless section 10.3.1 calls the step silent.
    pub fn unless_silent(&self, label: Label) -> Option<String> {
        (!self.labels.turns(label).0.event.is_silent()).then(|| self.spell_label(label))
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

    /// The system that starts with the beliefs of this state.
    pub fn system_believing(&self, state: State) -> System {
        let mut system = self.system.clone();
        for (number, agent) in system.agents.iter_mut().enumerate() {
            let facts = self.facts(state, number);
            if facts != self.facts(self.initial, number) {
                let belief = |&fact| match self.knowledge.expressions.to_term(fact) {
                    Term::Compound(atom) => Instances { ranges: Vec::new(), atom },
                    other => unreachable!("`{other}` is no fact"),
                };
                agent.beliefs = self.knowledge.facts(facts).iter().map(belief).collect();
            }
        }
        system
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
                    initial_facts(std::slice::from_ref(each), self.minds[agent].theory, &mut self.knowledge)?;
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
            if self.knowledge.violation(self.minds[agent].theory, facts)?.is_some() {
                return Ok(None);
            }
            state = self.with_facts(state, agent, facts);
        }
        Ok(Some(state))
    }
}
