//! The facts of GOAL, on one model.

use triapl_base::distinct;
use triapl_claims::dialect::Dialect;
use triapl_claims::evaluate::{Evaluated, Evaluator, Skipped};
use triapl_claims::statement::{Piece, Text};
use triapl_kernel::{Language, Stop, Verdict};

use super::GoalDialect;
use super::parse::{MAX_PARTS, as_test};
use crate::outline::Link;
use crate::{Act, Breach, Test, report};

/// The limit on states is meant for reachable ones, and the universe has many more.
const UNIVERSE_PER_STATE: usize = 100;

const UNIVERSE: &str = "Mental states are infinitely many. `valid` and the triples of capabilities range over those that are made \
    of the sentences which the agent can believe, want or test in an action, and of those that the statement asks about.";

pub(super) fn test(evaluator: &mut Evaluator<'_, GoalDialect>, text: &Text) -> Evaluated<Test> {
    let formula = evaluator.formula(text)?;
    if let Some(&known) = evaluator.dialect.tests.get(&formula) {
        return Ok(known);
    }
    let test = as_test(&evaluator.model, formula, &mut { MAX_PARTS }).ok_or(Skipped::Undefined)?;
    Ok(*evaluator.dialect.tests.entry(formula).or_insert(evaluator.model.language.combined(&test)))
}

fn find_universe(evaluator: &mut Evaluator<'_, GoalDialect>) -> Result<(), Stop> {
    evaluator.ranges.insert(UNIVERSE);
    if evaluator.dialect.universe.is_empty() && evaluator.dialect.universe_limit.is_none() {
        match evaluator.model.language.universe(&mut evaluator.budget.scaled(UNIVERSE_PER_STATE)) {
            Ok(states) => {
                let lone = evaluator.model.language.lone_states(&evaluator.dialect.sentences)?;
                evaluator.dialect.universe = distinct(states.into_iter().chain(lone));
            }
            Err(stop) => evaluator.dialect.universe_limit = Some(evaluator.budget.unscaled(stop)),
        }
    }
    evaluator.dialect.universe_limit.clone().map_or(Ok(()), Err)
}

fn find_reachable(evaluator: &mut Evaluator<'_, GoalDialect>) -> Result<(), Stop> {
    if evaluator.dialect.reachable.is_empty() {
        evaluator.dialect.reachable = evaluator.states()?;
    }
    Ok(())
}

pub(super) fn is_derivable(
    evaluator: &mut Evaluator<'_, GoalDialect>,
    [phi, psi]: &[Text; 2],
) -> Evaluated<bool> {
    let sides = [test(evaluator, phi)?, test(evaluator, psi)?];
    find_reachable(evaluator)?;
    let links = evaluator.dialect.links.take().map_or_else(|| proved_links(evaluator), Ok)?;
    let flaw = evaluator.model.language.prove_leads_to(
        sides,
        &links,
        &evaluator.dialect.reachable,
        &mut evaluator.budget,
    )?;
    evaluator.dialect.links = Some(links);
    Ok(flaw.is_none())
}

fn proved_links(evaluator: &mut Evaluator<'_, GoalDialect>) -> Evaluated<Vec<Link>> {
    let tests = evaluator
        .dialect
        .tests(&evaluator.model)
        .into_iter()
        .map(|text| test(evaluator, &vec![Piece::Written(text)]));
    let (tests, mut links) = (tests.collect::<Evaluated<Vec<Test>>>()?, Vec::new());
    for sides in tests.iter().flat_map(|&phi| tests.iter().map(move |&psi| [phi, psi])) {
        let is_proved = evaluator
            .model
            .language
            .prove_ensures(sides, &evaluator.dialect.reachable, &mut evaluator.budget)?
            .is_none();
        links.extend(is_proved.then_some(Link { line: links.len(), sides, is_proved }));
    }
    Ok(links)
}

pub(super) fn is_valid(
    evaluator: &mut Evaluator<'_, GoalDialect>,
    text: &Text,
    details: &mut Vec<String>,
) -> Evaluated<bool> {
    let test = test(evaluator, text)?;
    find_universe(evaluator)?;
    for &state in &evaluator.dialect.universe {
        evaluator.budget.tick(0, || evaluator.model.language.memory())?;
        if !evaluator.model.language.holds(test, state).map_err(Stop::from)? {
            details.extend(
                evaluator
                    .explanation
                    .as_ref()
                    .map(|_| format!("it is false in {}", evaluator.model.language.view(state))),
            );
            return Ok(false);
        }
    }
    Ok(true)
}

pub(super) fn triple(
    evaluator: &mut Evaluator<'_, GoalDialect>,
    [phi, action, psi]: &[Text; 3],
    details: &mut Vec<String>,
) -> Evaluated<bool> {
    let enabled = test(evaluator, action)?;
    let act = evaluator.model.language.enabled_by(enabled).ok_or(Skipped::Undefined)?;
    let triple = (test(evaluator, phi)?, act, test(evaluator, psi)?);
    match act {
        Act::Basic(_) => find_universe(evaluator)?,
        Act::Conditional(_) => find_reachable(evaluator)?,
    }
    let (GoalDialect { universe, reachable, triples, .. }, goal) =
        (&mut evaluator.dialect, &mut evaluator.model.language);
    let states = if matches!(act, Act::Basic(_)) { universe } else { reachable };
    let breach = match triples.get(&triple) {
        Some(&known) => known,
        None => *triples.entry(triple).or_insert(goal.breach(triple, states, &mut evaluator.budget)?),
    };
    details.extend(breach.filter(|_| evaluator.explanation.is_some()).map(|Breach { state, target }| {
        match target {
            Some(target) => {
                format!("from {} it leads to {}", goal.view(states[state]), goal.view(target))
            }
            None => format!("in {} it is not enabled", goal.view(states[state])),
        }
    }));
    Ok(breach.is_none())
}

pub(super) fn is_outline_proved(
    evaluator: &mut Evaluator<'_, GoalDialect>,
    details: &mut Vec<String>,
) -> Evaluated<bool> {
    evaluator.model.language.start_at(evaluator.own);
    // The lines widen the universe, and the other facts of the statement keep the one that they all share.
    let mut copy = evaluator.model.twin().expect("a GOAL agent has a twin");
    let outline = report::prove_within(&mut copy, &evaluator.budget);
    evaluator.ranges.extend(outline.universe.is_some().then_some(UNIVERSE));
    let open = || outline.lines.iter().filter(|line| line.verdict != Verdict::Holds);
    match open().find_map(|line| Some((&line.name, line.failure.as_ref()?))) {
        Some((name, failure)) => {
            details.push(format!("`{name}` is not proved: {}", failure.reason));
            Ok(false)
        }
        None if outline.lines.is_empty() => Err(evaluator.lacks("there is no `prove` line".into())),
        None => {
            open().next().map_or(Ok(true), |line| Err(line.limit.clone().unwrap_or(Stop::Interrupted).into()))
        }
    }
}
