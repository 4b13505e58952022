//! Random agents and meta-programs over a small alphabet, with shrinking.

use std::sync::Arc;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use triapl_logic::{Formula, Logic};

use super::{Agent, Rule};
use crate::specimen::{belief, clause, condition, connectives, formula};

const ACTIONS: &[&str] = &["a", "b", "c"];
const ABSTRACT: &str = "go";
const SYMBOLS: &[&str] = &["a", "b", "c", ABSTRACT];

/// An agent with either kind of belief base. Its state space may be infinite.
pub fn agent() -> impl Strategy<Value = Agent> {
    let agent = |logic| {
        let clauses: Vec<_> = ACTIONS.iter().map(|&action| vec(clause(action, logic), 1..=2)).collect();
        let rules = vec((plan(1..=2), condition(), plan(0..=2)), 0..=5);
        (vec(belief(logic), 0..=2), clauses, rules, plan(0..=4)).prop_map(
            move |(beliefs, clauses, rules, plan)| {
                let named = |((head, guard, body), number)| Rule {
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
    prop_oneof![2 => agent(Logic::Closed), 1 => agent(Logic::Classical)]
}

/// The text of a meta-program for an agent with that many rules. Loops may nest.
pub fn meta_program(rules: usize) -> impl Strategy<Value = String> {
    let basic = prop_oneof![3 => meta_action(rules), 2 => Just("(execute + apply(any))".to_string()), 1 => Just("skip".to_string())];
    basic.prop_recursive(4, 12, 2, move |inner| {
        let pair = (inner.clone(), inner.clone());
        prop_oneof![
            2 => pair.clone().prop_map(|(first, second)| format!("({first}; {second})")),
            2 => pair.clone().prop_map(|(left, right)| format!("({left} + {right})")),
            1 => (test(rules), pair).prop_map(|(test, (yes, no))| format!("if {test} then {yes} else {no} fi")),
            3 => (test(rules), inner).prop_map(|(test, body)| format!("while {test} do {body} od")),
        ]
    })
}

fn meta_action(rules: usize) -> impl Strategy<Value = String> {
    let named = (1..=rules).map(|number| format!("apply(r{number})"));
    select(["execute".to_string(), "apply(any)".to_string()].into_iter().chain(named).collect::<Vec<_>>())
}

fn test(rules: usize) -> impl Strategy<Value = String> {
    let basic = prop_oneof![
        3 => Just("notEmptyPlan".to_string()),
        1 => Just("emptyPlan".to_string()),
        2 => formula().prop_map(|formula| format!("B({formula})")),
        3 => meta_action(rules).prop_map(|action| format!("enabled({action})")),
        1 => plan(1..=2).prop_map(|plan| format!("startsWith({})", plan.join("; "))),
    ];
    connectives(basic.prop_map(Formula::Atom), 1).prop_map(|test| test.to_string())
}

fn plan(length: std::ops::RangeInclusive<usize>) -> impl Strategy<Value = Vec<Arc<str>>> {
    vec(select(SYMBOLS).prop_map(Arc::from), length)
}
