//! Statements about Goal-directed 3APL.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;
use triapl_claims::evaluate::{Evaluated, Evaluator, PAIRS_PER_STATE};
use triapl_claims::parse::{Parser, depth};
use triapl_claims::statement::Text;
use triapl_claims::theories::{Fact, TextDialect, Theory, is};
use triapl_kernel::{Ids, Label, Language, Stop, Undecided};
use triapl_operational::System;
use triapl_syntax::{Cursor, Parsed};

use crate::GoalDirected;

pub(crate) const THEORY: Theory = Theory {
    is_about: is::<GoalDirected>,
    facts: &[("invariant", invariant), ("revises_bindings", revises_bindings), ("simulated", simulated)],
    actions: &["execute", "selectPlan(new_goal)", "revisePlan", "reviseGoal", "collect"],
    tests: &["not finished", "notEmptyPlan", "enabled(execute)"],
};

/// What is wrong with a state, if anything.
type Fault = fn(&mut GoalDirected, Ids) -> Result<Option<String>, Undecided>;

const INVARIANTS: [(&str, Fault); 2] = [
    ("no_believed_goal", |agent, state| {
        Ok(agent.believed_goal(state)?.map(|goal| format!("the goal `{goal}` is believed")))
    }),
    ("ground", |agent, state| Ok(agent.open_part(state).map(|part| format!("`{part}` is not ground")))),
];

/// `invariant(NAME)`, perhaps with a depth
fn invariant(_: &mut Parser<'_, TextDialect>, cursor: &mut Cursor<'_>) -> Parsed<Fact> {
    let (fault, depth) = cursor.bracketed(|c| Ok((c.one_of(&INVARIANTS)?, depth(c)?)))?;
    Ok(Box::new(move |evaluator, details| never_reaches(evaluator, fault, depth, details)))
}

fn revises_bindings(_: &mut Parser<'_, TextDialect>, _: &mut Cursor<'_>) -> Parsed<Fact> {
    Ok(Box::new(|evaluator, _| Ok(evaluator.language::<GoalDirected>().program.revises_bindings())))
}

/// `simulated(PROGRAM)`, perhaps with a depth
fn simulated(parser: &mut Parser<'_, TextDialect>, cursor: &mut Cursor<'_>) -> Parsed<Fact> {
    let (program, depth) = cursor.bracketed(|c| Ok((parser.program(c)?, depth(c)?)))?;
    Ok(Box::new(move |evaluator, details| is_simulated(evaluator, &program, depth, details)))
}

/// No state of the object level has the fault.
fn never_reaches(
    evaluator: &mut Evaluator<'_, TextDialect>,
    fault: Fault,
    depth: Option<usize>,
    details: &mut Vec<String>,
) -> Evaluated<bool> {
    let (space, limit) = evaluator.graph(None, depth)?;
    for number in 0..space.graph.states() as u32 {
        let state = space.configuration(number).state;
        if let Some(found) = fault(evaluator.language(), state).map_err(Stop::from)? {
            let run = System::new(&mut evaluator.model, None).run_to(&space, number);
            details.extend((!run.steps.is_empty()).then(|| format!("after {}", run.steps.join(", "))));
            details.push(format!("in {} {found}", evaluator.model.language.view(state)));
            return Ok(false);
        }
    }
    limit.map_or(Ok(true), |stop| Err(stop.into()))
}

/// The object level follows every run of the meta-program, but stands still when that idles or collects a plan.
/// So it may have more plans, and always has to have the same beliefs and goals.
fn is_simulated(
    evaluator: &mut Evaluator<'_, TextDialect>,
    program: &Text,
    depth: Option<usize>,
    details: &mut Vec<String>,
) -> Evaluated<bool> {
    let (space, limit) = evaluator.graph(Some(program), depth)?;
    let (mut pending, mut seen) =
        (VecDeque::from([(0, evaluator.own)]), FxHashSet::from_iter([(0, evaluator.own)]));
    let mut budget = evaluator.budget.scaled(PAIRS_PER_STATE);
    while let Some((number, follower)) = pending.pop_front() {
        budget.tick(seen.len(), || evaluator.model.language.memory())?;
        let (agent, mut steps) = (evaluator.language::<GoalDirected>(), Vec::new());
        let is_silent = |agent: &GoalDirected, label| label == Label::IDLE || agent.collects(label);
        if !space.graph.edges(number).iter().all(|edge| is_silent(agent, edge.label)) {
            agent.steps::<()>(follower, &mut steps).map_err(Stop::from)?;
        }
        for edge in space.graph.edges(number) {
            let target = space.configuration(edge.target).state;
            let alike = steps.iter().filter(|step| step.label == edge.label).map(|step| step.target);
            let mut replies = alike.chain(is_silent(agent, edge.label).then_some(follower));
            let Some(reply) = replies.find(|&reply| agent.covers(reply, target)) else {
                let [source, target, follower] =
                    [space.configuration(number).state, target, follower].map(|state| agent.view(state));
                details.push(format!(
                    "the interpreter takes {source} by {} to {target}",
                    evaluator.model.label(edge.label)
                ));
                details.push(format!("the object level has come to {follower}, and cannot follow"));
                return Ok(false);
            };
            pending.extend(seen.insert((edge.target, reply)).then_some((edge.target, reply)));
        }
    }
    limit.map_or(Ok(true), |stop| Err(stop.into()))
}
