//! The programs that chapter 4 puts in the place of others: its encodings by reasoning rules, and its two laws.
//!
//! Each goes from plain data to plain data, and knows nothing of the transition rules.

use std::sync::Arc;

use triapl_common::deductive::{DELETE, INSERT};
use triapl_common::shrink::each_replaced;
use triapl_logic::Formula;
use triapl_logic::first_order::{self, Atom, Place, Query, Term, Variable};

use super::system::UNNAMED;
use super::{Agent, Auxiliary, Class, Composition, Goal, Monitor, Rule, Speech, System};

/// An encoding as the chapter has it, or with a repair.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Version {
    Printed,
    Repaired,
}

/// A label is an achievement goal behind the labelled one, with a rule that drops it (section 4.5.1).
pub fn labels(system: &System) -> System {
    each_agent(system, |agent, aux| {
        let mut labels: Vec<Goal> = Vec::new();
        let mut postfix = |goal| match goal {
            Goal::Labelled(inner, label) => {
                let label = Goal::Atom(aux.atom(label, Vec::new()));
                labels.extend((!labels.contains(&label)).then(|| label.clone()));
                Goal::sequence([*inner, label])
            }
            other => other,
        };
        agent.rules.iter_mut().for_each(|rule| rule.head = rewrite(&rule.head, &mut postfix));
        agent.plans_mut().for_each(|plan| *plan = rewrite(plan, &mut postfix));
        for label in labels {
            add_rule(agent, aux, Class::Optimisation, label, Formula::Constant(true), Goal::Empty);
        }
    })
}

/// Section 4.4: `post(π(x))` is `P(s); ins(create(x)); ¬create(x)?; V(s)`, with the rule
/// `← create(x) | del(create(x)); π(x)` and the semaphore of section 6.5.
///
/// Repaired, it starts with an action on x that does nothing. So it waits for values before it takes the semaphore.
pub fn post(system: &System, version: Version) -> System {
    with_semaphores(system, |agent, aux, semaphores| {
        let mut posted: Vec<Goal> = Vec::new();
        let mut trigger = |goal| {
            let Goal::Post(inner) = goal else { return goal };
            let number = posted.iter().position(|known| *known == *inner).unwrap_or(posted.len());
            posted.extend((number == posted.len()).then(|| (*inner).clone()));
            let create = create(aux, number, &inner);
            let wait = (version == Version::Repaired)
                .then(|| update(DELETE, &aux.atom("ground", create.arguments.clone())));
            let section = [update(INSERT, &create), Goal::Test(create.query().negated())];
            Goal::sequence(wait.into_iter().chain(semaphores.guard(aux, number, section)))
        };
        agent.plans_mut().for_each(|plan| *plan = rewrite(plan, &mut trigger));
        for (number, goal) in posted.into_iter().enumerate() {
            let create = create(aux, number, &goal);
            let body = Goal::sequence([update(DELETE, &create), goal]);
            add_rule(agent, aux, Class::ConditionAction, Goal::Empty, create.query(), body);
        }
    })
}

/// Section 6.5: an agent's initial goals are critical sections of one semaphore. While the n-th is in its section,
/// the agent believes `aux_inside(n)`.
pub fn critical_sections(system: &System) -> System {
    with_semaphores(system, |agent, aux, semaphores| {
        for (goal, number) in agent.goals.iter_mut().zip(1..) {
            let inside = aux.atom("inside", vec![Term::Integer(number.into())]);
            let section = [update(INSERT, &inside), std::mem::take(goal), update(DELETE, &inside)];
            *goal = Goal::sequence(semaphores.guard(aux, 0, section));
        }
    })
}

/// The semaphores that one agent has used, and the name of the agent that keeps them.
struct Semaphores {
    keeper: Arc<str>,
    count: usize,
}

impl Semaphores {
    /// `P(s); section; V(s)`
    fn guard(
        &mut self,
        aux: &Auxiliary,
        number: usize,
        section: impl IntoIterator<Item = Goal>,
    ) -> Vec<Goal> {
        self.count = self.count.max(number + 1);
        let [p, v] = [Speech::Ask, Speech::Tell].map(|speech| signal(aux, speech, &self.keeper, number));
        [p].into_iter().chain(section).chain([v]).collect()
    }
}

/// Changes each agent, and adds a keeper for it with the goal `s ← tell(a, s); ask(a, s); s` for each semaphore.
fn with_semaphores(system: &System, change: impl Fn(&mut Agent, &Auxiliary, &mut Semaphores)) -> System {
    let mut keepers = Vec::new();
    let mut encoded = each_agent(system, |agent, aux| {
        let name = agent.name.get_or_insert_with(|| UNNAMED.into()).clone();
        let mut semaphores = Semaphores { keeper: aux.name(format!("sem_{name}")).into(), count: 0 };
        change(agent, aux, &mut semaphores);
        let mut keeper = Agent { name: Some(semaphores.keeper), ..Agent::default() };
        for number in 0..semaphores.count {
            let (keep, [tell, ask]) = (
                Goal::Atom(semaphore(aux, number)),
                [Speech::Tell, Speech::Ask].map(|speech| signal(aux, speech, &name, number)),
            );
            keeper.goals.push(keep.clone());
            add_rule(
                &mut keeper,
                aux,
                Class::Plan,
                keep.clone(),
                Formula::Constant(true),
                Goal::sequence([tell, ask, keep]),
            );
        }
        keepers.extend((semaphores.count > 0).then_some(keeper));
    });
    encoded.agents.extend(keepers);
    encoded
}

fn signal(aux: &Auxiliary, speech: Speech, other: &str, number: usize) -> Goal {
    Goal::Speech(speech, Term::constant(other), semaphore(aux, number).query())
}

/// Sections 4.5.2 and 4.5.3: a monitor is `[πm]_l`, with the failure rule `[X]_l ← φ | π` for a disruptor and
/// `[X]_l ← φ | π; [X]_l` for an interrupt. That is meant for agents with priorities.
///
/// Repaired, a further failure rule removes a label as soon as its goal is done.
pub fn monitors(system: &System, version: Version) -> System {
    each_agent(system, |agent, aux| {
        let mut rules = Vec::new();
        let mut label = |goal| {
            let Goal::Monitor(monitor, condition, both) = goal else { return goal };
            let ([monitored, other], label) = (*both, aux.name(rules.len() + 1));
            let head = goal_variable(&aux.variable("Monitored")).labelled(&label);
            let body =
                if monitor == Monitor::Disrupt { other } else { Goal::sequence([other, head.clone()]) };
            rules.push((head, condition, body));
            rules.extend(
                (version == Version::Repaired)
                    .then(|| (Goal::Empty.labelled(&label), Formula::Constant(true), Goal::Empty)),
            );
            monitored.labelled(&label)
        };
        agent.plans_mut().for_each(|plan| *plan = rewrite(plan, &mut label));
        rules
            .into_iter()
            .for_each(|(head, guard, body)| add_rule(agent, aux, Class::Failure, head, guard, body));
    })
}

/// Section 4.6: the goals are labelled and put in sequence, with their variables renamed apart, and two rules swap them.
pub fn parallelism(system: &System) -> System {
    each_agent(system, |agent, aux| {
        let exit = aux.name("exit");
        let apart = agent
            .goals
            .iter()
            .zip(1..)
            .map(|(goal, number)| renamed(goal, &format!("_{number}")).labelled(&exit));
        agent.goals = vec![Goal::sequence(apart)];
        let [x, y] = ["X", "Y"].map(goal_variable);
        for pair in [[x.clone(), y.clone().labelled(&exit)], [x.labelled(&exit), y]] {
            let swapped = Goal::sequence(pair.iter().rev().cloned());
            add_rule(agent, aux, Class::Optimisation, Goal::sequence(pair), Formula::Constant(true), swapped);
        }
    })
}

/// The system with one `π₁ + π₂` or `π₁ ‖ π₂` of an initial goal the other way round, in every way (theorem 4.3.4).
pub fn commutations(system: &System) -> Vec<System> {
    each_context(system, &|goal| match goal {
        Goal::Composed(composition, parts) if composition.commutes() => (1..parts.len())
            .map(|index| {
                let commuted = Goal::composed(
                    *composition,
                    [parts[index].clone(), Goal::composed(*composition, parts[..index].to_vec())],
                );
                Goal::composed(*composition, [commuted].into_iter().chain(parts[index + 1..].to_vec()))
            })
            .collect(),
        _ => Vec::new(),
    })
}

/// The system with one `(π₁; π₂); π₃` of an initial goal as `π₁; (π₂; π₃)`, in every way (section 4.3).
pub fn regroupings(system: &System) -> Vec<System> {
    each_context(system, &|goal| match goal {
        Goal::Composed(Composition::Sequence, parts) => (1..parts.len() - 1)
            .map(|index| {
                let grouped = Goal::sequence(parts[index..=index + 1].to_vec());
                Goal::sequence([&parts[..index], &[grouped], &parts[index + 2..]].concat())
            })
            .collect(),
        _ => Vec::new(),
    })
}

fn each_context(system: &System, rewrite: &dyn Fn(&Goal) -> Vec<Goal>) -> Vec<System> {
    let variants = |agent: &Agent| {
        each_replaced(&agent.goals, |goal| goal.rewritings(rewrite))
            .map(|goals| Agent { goals, ..agent.clone() })
            .collect()
    };
    each_replaced(&system.agents, variants)
        .map(|agents| System { agents, sorts: system.sorts.clone() })
        .collect()
}

fn each_agent(system: &System, mut change: impl FnMut(&mut Agent, &Auxiliary)) -> System {
    let (mut encoded, aux) = (system.clone(), Auxiliary::of(system));
    encoded.agents.iter_mut().for_each(|agent| change(agent, &aux));
    encoded
}

/// Changes every subgoal, innermost first.
fn rewrite(goal: &Goal, change: &mut dyn FnMut(Goal) -> Goal) -> Goal {
    let rebuilt = goal.map_parts(|part| rewrite(part, change));
    change(rebuilt)
}

fn renamed(goal: &Goal, suffix: &str) -> Goal {
    let rename = &|variable: &mut Variable| {
        if !variable.is_anonymous() {
            variable.name = format!("{variable}{suffix}").into();
        }
    };
    rewrite(goal, &mut |mut goal| {
        match &mut goal {
            Goal::Atom(atom) => atom.rename(rename),
            Goal::Random(term, _) => term.rename(rename),
            Goal::Test(query) | Goal::Monitor(_, query, _) => *query = first_order::renamed(query, rename),
            Goal::Speech(_, other, query) => {
                other.rename(rename);
                *query = first_order::renamed(query, rename);
            }
            _ => {}
        }
        goal
    })
}

fn add_rule(agent: &mut Agent, aux: &Auxiliary, class: Class, head: Goal, guard: Query, body: Goal) {
    let name = aux.name(format!("r{}", agent.rules.len() + 1)).into();
    agent.rules.push(Rule { name, class: Some(class), head, guard, body, place: Place::default() });
}

fn create(aux: &Auxiliary, number: usize, posted: &Goal) -> Atom {
    let mut variables = posted.variables();
    variables.sort_by_key(|variable| &variable.name);
    variables.dedup();
    aux.atom(format!("create{}", number + 1), variables.into_iter().cloned().map(Term::Variable).collect())
}

fn semaphore(aux: &Auxiliary, number: usize) -> Atom {
    aux.atom(format!("s{}", number + 1), Vec::new())
}

fn update(action: &str, atom: &Atom) -> Goal {
    Goal::Atom(Atom::new(action, vec![Term::Compound(atom.clone())]))
}

fn goal_variable(name: &str) -> Goal {
    Goal::Variable(Variable::new(name))
}
