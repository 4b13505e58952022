//! Parts of the language that a system can do without. Theorems hold for the systems that lack some.

use triapl_common::deductive::{is_built_in, signature};
use triapl_logic::first_order::{Atom, Term, Variable, free_variables};

use super::auxiliary::Auxiliary;
use super::{Agent, Class, Composition, Goal, System};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Feature {
    /// A rule without a head.
    Headless,
    /// A rule whose head is not just an action or an achievement goal.
    Revision,
    FailureRules,
    Priorities,
    /// An agent that starts with more than one goal.
    SeveralGoals,
    SeveralAgents,
    Post,
    Labels,
    Monitors,
    /// A monitor within the goal that another one monitors, or in a rule that can take it there.
    NestedMonitors,
    /// A monitor whose condition or second goal has a variable that is bound by anything but that condition, or that
    /// a `post` around it waits for.
    OpenMonitors,
    /// A monitor of an agent that has no priorities, whatever the other agents have.
    UnrankedMonitors,
    /// A `post` within an operand of `≫`, or in a rule that can take it there.
    PostInOperands,
    /// The same of a monitor.
    MonitorsInOperands,
    /// A clause of its own for `ins` or `del`.
    Redefinitions,
    /// A clause or a rule for `ins(X)` or `del(X)`, which catches the updates of every predicate.
    GeneralUpdates,
    /// A name that makes the encodings give up their usual prefix.
    AuxiliaryNames,
}

impl System {
    pub fn uses(&self, feature: Feature) -> bool {
        self.agents.iter().any(|agent| {
            let has = |is_it: fn(&Goal) -> bool| agent.plans().flat_map(Goal::subgoals).any(is_it);
            match feature {
                Feature::Headless => agent.rules.iter().any(|rule| rule.head == Goal::Empty),
                Feature::Revision => {
                    agent.rules.iter().any(|rule| !matches!(rule.head, Goal::Empty | Goal::Atom(_)))
                }
                Feature::FailureRules => agent.classes().any(|class| class == Class::Failure),
                Feature::Priorities => agent.has_priorities,
                Feature::SeveralGoals => agent.goals.len() > 1,
                Feature::SeveralAgents => self.agents.len() > 1,
                Feature::Post => has(is_post),
                Feature::Labels => has(|goal| matches!(goal, Goal::Labelled(..))),
                Feature::Monitors => has(is_monitor),
                Feature::NestedMonitors => agent.has_nested_monitors(),
                Feature::OpenMonitors => agent.has_open_monitors() || has(posts_open_monitor),
                Feature::UnrankedMonitors => !agent.has_priorities && has(is_monitor),
                Feature::PostInOperands => agent.has_in_operands(is_post),
                Feature::MonitorsInOperands => agent.has_in_operands(is_monitor),
                Feature::Redefinitions => agent.clauses.iter().any(|clause| is_built_in(&clause.action)),
                Feature::GeneralUpdates => {
                    let heads = agent.rules.iter().flat_map(|rule| rule.head.atoms());
                    heads.chain(agent.clauses.iter().map(|clause| &clause.action)).any(is_general_update)
                }
                Feature::AuxiliaryNames => !Auxiliary::of(self).is_usual(),
            }
        })
    }
}

impl Agent {
    fn has_nested_monitors(&self) -> bool {
        let rules_have_monitors = self.rules.iter().flat_map(|rule| rule.body.subgoals()).any(is_monitor);
        let is_rewritten = |goal: &Goal| match goal {
            Goal::Atom(atom) => {
                self.rules.iter().flat_map(|rule| rule.head.atoms()).any(|head| head.name == atom.name)
            }
            _ => false,
        };
        let monitors = self.plans().flat_map(Goal::subgoals).filter(|goal| is_monitor(goal));
        monitors
            .flat_map(|monitor| monitor.parts()[0].subgoals())
            .any(|goal| is_monitor(goal) || (rules_have_monitors && is_rewritten(goal)))
    }

    /// Whether such a goal can come to stand within an operand of `≫`.
    fn has_in_operands(&self, is_it: fn(&Goal) -> bool) -> bool {
        let all = || self.plans().flat_map(Goal::subgoals);
        let mut pending: Vec<&Goal> =
            all().filter(|goal| matches!(goal, Goal::Composed(Composition::Priority, _))).collect();
        let mut unused = Vec::from_iter(self.rules.iter().filter(|rule| rule.head != Goal::Empty));
        while let Some(goal) = pending.pop() {
            // A goal variable can stand for any of the agent's goals.
            if goal.subgoals().any(is_it) || (goal.goal_variables().next().is_some() && all().any(is_it)) {
                return true;
            }
            let may_match = |head: &Goal| match head {
                Goal::Atom(head) => goal.atoms().any(|atom| signature(atom) == signature(head)),
                _ => true,
            };
            pending.extend(unused.extract_if(.., |rule| may_match(&rule.head)).map(|rule| &rule.body));
        }
        false
    }

    fn has_open_monitors(&self) -> bool {
        let in_goals = self.goals.iter().map(|goal| (goal, goal.variables()));
        let in_rules = self.rules.iter().map(|rule| {
            (&rule.body, [rule.head.variables(), free_variables(&rule.guard), rule.body.variables()].concat())
        });
        in_goals.chain(in_rules).any(|(plan, all)| plan.subgoals().any(|goal| is_open_monitor(goal, &all)))
    }
}

fn is_monitor(goal: &Goal) -> bool {
    matches!(goal, Goal::Monitor(..))
}

fn is_post(goal: &Goal) -> bool {
    matches!(goal, Goal::Post(_))
}

fn is_general_update(head: &Atom) -> bool {
    is_built_in(head) && matches!(head.arguments[..], [Term::Variable(_)])
}

fn posts_open_monitor(goal: &Goal) -> bool {
    is_post(goal)
        && goal.subgoals().any(
            |part| matches!(part, Goal::Monitor(_, condition, _) if !free_variables(condition).is_empty()),
        )
}

/// `all` has each occurrence of a variable in the goal or rule that it stands in.
fn is_open_monitor(goal: &Goal, all: &[&Variable]) -> bool {
    let Goal::Monitor(_, condition, both) = goal else { return false };
    let bound = free_variables(condition);
    let own = [bound.clone(), both[1].variables()].concat();
    let count =
        |among: &[&Variable], variable: &Variable| among.iter().filter(|&&other| other == variable).count();
    own.iter().any(|variable| !bound.contains(variable) || count(all, variable) > count(&own, variable))
}
