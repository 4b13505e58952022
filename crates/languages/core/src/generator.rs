//! Random agents and meta-programs over a small alphabet.

use std::sync::Arc;

use triapl_claims::specimen::{Recipe, each, just, one_of, select};
use triapl_common::recipes::{belief, clause, condition, connectives, formula};
use triapl_logic::{Formula, Logic};

use super::{Agent, Rule};

const ACTIONS: &[&str] = &["a", "b", "c"];
const ABSTRACT: &str = "go";
const SYMBOLS: &[&str] = &["a", "b", "c", ABSTRACT];

/// An agent with either kind of belief base. Its state space may be infinite.
pub fn agent() -> Recipe<Agent> {
    let agent = |logic| {
        let clauses = each(ACTIONS.iter().map(|&action| clause(action, logic).list(1..=2)));
        let rules = plan(1..=2).and(condition()).and(plan(0..=2)).list(0..=5);
        belief(logic).list(0..=2).and(clauses).and(rules).and(plan(0..=4)).map(
            move |(((beliefs, clauses), rules), plan)| {
                let named = |(((head, guard), body), number)| Rule {
                    name: format!("r{number}").into(),
                    head,
                    guard,
                    body,
                };
                let rules = rules.into_iter().zip(1..).map(named).collect();
                Agent {
                    logic,
                    beliefs,
                    abstract_plans: vec![ABSTRACT.into()],
                    clauses: clauses.concat(),
                    ruled_out: Vec::new(),
                    rules,
                    plan,
                }
            },
        )
    };
    one_of([(2, agent(Logic::Closed)), (1, agent(Logic::Classical))])
}

/// The text of a meta-program for an agent with that many rules. Loops may nest.
pub fn meta_program(rules: usize) -> Recipe<String> {
    let basic = one_of([
        (3, meta_action(rules)),
        (2, just("(execute + apply(any))".into())),
        (1, just("skip".into())),
    ]);
    basic.nested(&[0.9, 0.75, 0.1875, 0.046875], move |inner| {
        let pair = inner.clone().and(inner.clone());
        one_of([
            (2, pair.clone().map(|(first, second)| format!("({first}; {second})"))),
            (2, pair.clone().map(|(left, right)| format!("({left} + {right})"))),
            (1, test(rules).and(pair).map(|(test, (yes, no))| format!("if {test} then {yes} else {no} fi"))),
            (3, test(rules).and(inner).map(|(test, body)| format!("while {test} do {body} od"))),
        ])
    })
}

fn meta_action(rules: usize) -> Recipe<String> {
    let named = (1..=rules).map(|number| format!("apply(r{number})"));
    select(&["execute".to_string(), "apply(any)".to_string()].into_iter().chain(named).collect::<Vec<_>>())
}

fn test(rules: usize) -> Recipe<String> {
    let basic = one_of([
        (3, just("notEmptyPlan".to_string())),
        (1, just("emptyPlan".to_string())),
        (2, formula().map(|formula| format!("B({formula})"))),
        (3, meta_action(rules).map(|action| format!("enabled({action})"))),
        (1, plan(1..=2).map(|plan| format!("startsWith({})", plan.join("; ")))),
    ]);
    connectives(basic.map(Formula::Atom), 1).map(|test| test.to_string())
}

fn plan(length: std::ops::RangeInclusive<usize>) -> Recipe<Vec<Arc<str>>> {
    select(SYMBOLS).map(Arc::from).list(length)
}
