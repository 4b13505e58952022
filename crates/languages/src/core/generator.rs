//! Random agents and meta-programs over a small alphabet, with shrinking.

use std::sync::Arc;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::strategy::ValueTree;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};
use triapl_logic::{Formula, Logic, Sentence};

use super::{Agent, Clause, Rule};

const ATOMS: &[&str] = &["p", "q", "r"];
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

/// A seeded sample. Each of its agents can be made by itself, so the sample does not depend on who makes which.
pub struct Sample(BoxedStrategy<Agent>);

impl Default for Sample {
    fn default() -> Sample {
        Sample(agent().boxed())
    }
}

impl Sample {
    pub fn get(&self, seed: u64, index: u64) -> Agent {
        let key = [seed.to_le_bytes(), index.to_le_bytes(), [0; 8], [0; 8]].concat();
        let config = Config { failure_persistence: None, ..Config::default() };
        let mut runner = TestRunner::new_with_rng(config, TestRng::from_seed(RngAlgorithm::ChaCha, &key));
        self.0.new_tree(&mut runner).expect("the generator rejects nothing").current()
    }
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

fn clause(action: &'static str, logic: Logic) -> impl Strategy<Value = Clause> {
    (condition(), vec(belief(logic), 0..=2), vec(belief(logic), 0..=2)).prop_map(
        move |(condition, removed, added)| Clause { action: action.into(), condition, removed, added },
    )
}

fn plan(length: std::ops::RangeInclusive<usize>) -> impl Strategy<Value = Vec<Arc<str>>> {
    vec(select(SYMBOLS).prop_map(Arc::from), length)
}

fn belief(logic: Logic) -> BoxedStrategy<Sentence> {
    match logic {
        Logic::Closed => atom().boxed(),
        Logic::Classical => {
            prop_oneof![3 => atom(), 2 => atom().prop_map(Formula::negated), 1 => formula()].boxed()
        }
    }
}

fn condition() -> impl Strategy<Value = Sentence> {
    prop_oneof![3 => Just(Formula::Constant(true)), 2 => formula()]
}

fn formula() -> impl Strategy<Value = Sentence> {
    connectives(atom(), 2)
}

fn atom() -> impl Strategy<Value = Sentence> {
    select(ATOMS).prop_map(|atom| Formula::Atom(atom.into()))
}

fn connectives<A: Clone + std::fmt::Debug + 'static>(
    atom: impl Strategy<Value = Formula<A>> + 'static,
    depth: u32,
) -> impl Strategy<Value = Formula<A>> {
    atom.prop_recursive(depth, 4, 2, |inner| {
        let pair = [inner.clone(), inner.clone()];
        prop_oneof![
            3 => inner.prop_map(Formula::negated),
            2 => pair.clone().prop_map(|parts| Formula::all(parts.into())),
            2 => pair.clone().prop_map(|parts| Formula::any(parts.into())),
            1 => pair.clone().prop_map(|sides| Formula::Implies(Box::new(sides))),
            1 => pair.prop_map(|sides| Formula::Iff(Box::new(sides))),
        ]
    })
}
