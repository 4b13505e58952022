//! What claims ask about programs, states and labels.

use triapl_kernel::{Label, Undecided};
use triapl_logic::Formula;
use triapl_logic::first_order::{Leaf, literals};

use super::labels::Event;
use super::shape::{Plans, Shape};
use super::{BeliefQuery, Believed, Element, GoalDirected, Program, State};

impl Program {
    /// Whether the head of a plan revision rule has a test that can unify with one that binds a variable.
    pub fn revises_bindings(&self) -> bool {
        fn can_bind(query: &BeliefQuery) -> bool {
            match query {
                Formula::Atom(Believed(conjunction)) => literals(conjunction)
                    .into_iter()
                    .any(|literal| !matches!(literal, Leaf::Atom(atom) if atom.arguments.is_empty())),
                Formula::And(parts) => parts.iter().any(can_bind),
                Formula::Or(parts) => parts.iter().all(can_bind),
                _ => false,
            }
        }
        self.revised()
            .flat_map(|head| &head.0)
            .any(|element| matches!(element, Element::Test(query) if can_bind(query)))
    }
}

impl GoalDirected {
    /// A member of γ that σ entails, against definition 14. It is asked atom by atom, unlike when goals are dropped.
    pub fn believed_goal(&mut self, state: State) -> Result<Option<String>, Undecided> {
        for goal in self.goals(state).to_vec() {
            let mut is_believed = true;
            for atom in self.knowledge.expressions.arguments(goal).to_vec() {
                is_believed &= self.believes(state, atom)?;
            }
            if is_believed {
                return Ok(Some(self.knowledge.expressions.to_goal(goal).to_string()));
            }
        }
        Ok(None)
    }

    /// What safety is meant to rule out: a variable in a goal, in the κ of a plan, or in the basic action or the
    /// abstract plan that a plan has come to.
    pub fn open_part(&self, state: State) -> Option<String> {
        let expressions = &self.knowledge.expressions;
        let is_open = |expr| !expressions.is_ground(expr);
        let in_goals = self.goals(state).iter().find(|&&goal| is_open(goal));
        in_goals.map(|&goal| expressions.to_goal(goal).to_string()).or_else(|| {
            self.plans(state).iter().find_map(|&pair| {
                let (plan, goal) = expressions.unpair(pair);
                match expressions.shape(expressions.split(plan)?.0) {
                    Shape::Atom(atom) if is_open(atom) => Some(expressions.to_atom(atom).to_string()),
                    _ => is_open(goal).then(|| expressions.to_goal_query(goal).to_string()),
                }
            })
        })
    }

    /// Whether the steps with this label collect a left-over plan.
    pub fn collects(&self, label: Label) -> bool {
        self.event(label) == Some(Event::Collect)
    }

    /// Whether `larger` has the same beliefs and goals as `smaller`, and at least its plans.
    pub fn covers(&self, larger: State, smaller: State) -> bool {
        larger.beliefs == smaller.beliefs
            && self.goals(larger) == self.goals(smaller)
            && self.plans(smaller).iter().all(|pair| self.plans(larger).contains(pair))
    }
}
