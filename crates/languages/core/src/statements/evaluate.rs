//! The core language's facts, domains and meanings on one model.

use std::collections::BTreeSet;

use triapl_claims::domains::{self, Elements, within_limit};
use triapl_claims::evaluate::{Evaluated, Evaluator};
use triapl_claims::meanings::{ITEMS_PER_STATE, Set};
use triapl_denotational::Flat;
use triapl_kernel::{Language, Stop};
use triapl_logic::{BeliefBase, Logic};

use super::{Beliefs, CoreDialect, Domain, Fact, Plan, PlanPart, PlanRelation, Start, Value, triples};
use crate::relation::Reading;
use crate::report::Overlap;
use crate::{MentalState, Symbol};

const CLOSED: &str = "`beliefs` and `assertions` have the belief bases that are made of the atoms which the model, an \
    interpreter or the statement names.";
const LISTED: &str = "Classical belief bases are infinitely many. `beliefs` and `assertions` have those that are made of the formulas \
    which the model believes, adds or removes, the atoms that are tested, and the formulas of the statement.";

pub(super) fn decide(
    evaluator: &mut Evaluator<'_, CoreDialect>,
    fact: &Fact,
    details: &mut Vec<String>,
) -> Evaluated<bool> {
    Ok(match fact {
        Fact::Plans(left, relation, right) => {
            let (left, right) = (symbols(evaluator, left)?, symbols(evaluator, right)?);
            match relation {
                PlanRelation::Equal => left == right,
                PlanRelation::Different => left != right,
                PlanRelation::StartsWith => left.starts_with(&right),
                PlanRelation::EndsWith => left.ends_with(&right),
            }
        }
        Fact::Triple(before, meaning, after) => triples::triple(evaluator, before, meaning, after, details)?,
        Fact::Restricted(restriction) => {
            let overlap = evaluator
                .explanation
                .as_ref()
                .and_then(|_| Overlap::find(&evaluator.model.language, *restriction));
            details.extend(overlap.map(|overlap| overlap.to_string()));
            evaluator.model.language.overlap(*restriction).is_none()
        }
        Fact::AtomicHeads => evaluator.model.language.revisions().all(|(_, head, _)| head.len() == 1),
    })
}

pub(super) fn elements(
    evaluator: &mut Evaluator<'_, CoreDialect>,
    domain: &Domain,
) -> Evaluated<Elements<CoreDialect>> {
    let elements: Vec<Vec<Value>> = match domain {
        Domain::Plans(length) => each(words(evaluator, *length)?, Value::Plan),
        Domain::BeliefBases => each(named_belief_bases(evaluator)?, Value::Beliefs),
        Domain::Assertions => each(subsets(&named_belief_bases(evaluator)?)?, Value::Assertion),
        Domain::Rules => {
            evaluator.model.language.revisions().map(|(_, head, body)| plans([head, body])).collect()
        }
        Domain::Applicable(start) => {
            let state = start_state(evaluator, start, evaluator.own)?;
            let applicable = evaluator.model.language.applicable_rules(state).map_err(Stop::from)?;
            applicable.into_iter().map(|parts| parts.map(Value::Plan).into()).collect()
        }
        Domain::First(plan) => Vec::from_iter(
            symbols(evaluator, plan)?.split_at_checked(1).map(|(first, rest)| plans([first, rest])),
        ),
        Domain::Splits(plan) => {
            let plan = symbols(evaluator, plan)?;
            (0..=plan.len()).map(|length| plans([&plan[..length], &plan[length..]])).collect()
        }
        Domain::States => evaluator.states()?.into_iter().map(|state| parts(evaluator, state)).collect(),
        Domain::Runs(length, start) => {
            let state = start_state(evaluator, start, evaluator.own)?;
            each(runs(evaluator, state, *length)?, Value::Run)
        }
        Domain::Members(run) => match value(evaluator, *run) {
            Value::Run(states) => states.iter().map(|&state| parts(evaluator, state)).collect(),
            _ => unreachable!("the parser checks the sorts of variables"),
        },
    };
    Ok(elements.into_iter().map(|parts| parts.into_iter().map(domains::Value::Own).collect()).collect())
}

pub(super) fn value<'e>(evaluator: &'e Evaluator<'_, CoreDialect>, variable: usize) -> &'e Value {
    match &evaluator.values[variable] {
        domains::Value::Own(value) => value,
        _ => unreachable!("the parser checks the sorts of variables"),
    }
}

fn parts(evaluator: &Evaluator<'_, CoreDialect>, state: MentalState) -> Vec<Value> {
    vec![Value::Plan(evaluator.model.language.plan(state)), Value::Beliefs(state.beliefs())]
}

pub(super) fn start_state(
    evaluator: &mut Evaluator<'_, CoreDialect>,
    start: &Start,
    given: MentalState,
) -> Evaluated<MentalState> {
    let beliefs = match &start.beliefs {
        None => given.beliefs(),
        Some(Beliefs::Own) => evaluator.own.beliefs(),
        Some(Beliefs::Listed(sentences)) => {
            let beliefs = evaluator.model.language.belief_base(sentences);
            beliefs.ok_or_else(|| {
                evaluator.lacks("without `logic classical.` a belief has to be an atom".into())
            })?
        }
        Some(Beliefs::Variable(variable)) => match *value(evaluator, *variable) {
            Value::Beliefs(beliefs) => beliefs,
            _ => unreachable!("the parser checks the sorts of variables"),
        },
    };
    let Some(plan) = &start.plan else { return Ok(given.with_beliefs(beliefs)) };
    let plan = symbols(evaluator, plan)?;
    Ok(evaluator.model.language.state(&plan, beliefs))
}

fn symbols(evaluator: &mut Evaluator<'_, CoreDialect>, plan: &Plan) -> Evaluated<Vec<Symbol>> {
    let mut symbols = Vec::new();
    for part in plan {
        match part {
            PlanPart::Own => symbols.extend(evaluator.model.language.plan(evaluator.own)),
            PlanPart::Symbol(name) => {
                let symbol = evaluator.model.language.symbol(name);
                symbols.push(symbol.ok_or_else(|| {
                    evaluator.lacks(format!("there is no action or abstract plan `{name}`"))
                })?)
            }
            PlanPart::Variable(variable) => match value(evaluator, *variable) {
                Value::Plan(plan) => symbols.extend(plan),
                _ => unreachable!("the parser checks the sorts of variables"),
            },
        }
    }
    Ok(symbols)
}

fn words(evaluator: &Evaluator<'_, CoreDialect>, length: usize) -> Result<Vec<Vec<Symbol>>, Stop> {
    let (mut words, mut next) = (vec![Vec::new()], 0);
    while let Some(word) = words.get(next).filter(|word| word.len() < length).cloned() {
        words.extend((0..evaluator.model.language.alphabet()).map(|symbol| [&word[..], &[symbol]].concat()));
        within_limit(words.len())?;
        next += 1;
    }
    Ok(words)
}

/// The domain `beliefs`, where the verdict has to say that there are others.
pub(super) fn named_belief_bases(
    evaluator: &mut Evaluator<'_, CoreDialect>,
) -> Result<Vec<BeliefBase>, Stop> {
    evaluator.ranges.insert(if evaluator.model.language.logic() == Logic::Classical {
        LISTED
    } else {
        CLOSED
    });
    belief_bases(evaluator)
}

/// In a closed world these are all that a triple can tell apart.
pub(super) fn belief_bases(evaluator: &mut Evaluator<'_, CoreDialect>) -> Result<Vec<BeliefBase>, Stop> {
    if evaluator.dialect.bases.is_empty() {
        let core = &mut evaluator.model.language;
        evaluator.dialect.bases =
            subsets(core.believable())?.iter().filter_map(|sentences| core.belief_base(sentences)).collect();
    }
    Ok(evaluator.dialect.bases.clone())
}

/// The runs of the object level that finish within so many steps.
fn runs(
    evaluator: &mut Evaluator<'_, CoreDialect>,
    from: MentalState,
    length: usize,
) -> Result<Vec<Vec<MentalState>>, Stop> {
    let (mut runs, mut run, mut pending, mut steps) = (Vec::new(), Vec::new(), vec![(from, 0)], Vec::new());
    for visited in 0.. {
        let Some((state, depth)) = pending.pop() else { break };
        within_limit(visited)?;
        evaluator.budget.tick(visited, || runs.len() * length * size_of::<MentalState>())?;
        run.truncate(depth);
        run.push(state);
        runs.extend(evaluator.model.language.is_final(state).then(|| run.clone()));
        if depth < length {
            evaluator.model.language.steps::<()>(state, &mut steps)?;
            pending.extend(steps.drain(..).rev().map(|step| (step.target, depth + 1)));
        }
    }
    Ok(runs)
}

/// Each plan's relation is computed by itself, and then they are composed.
pub(super) fn composed(
    evaluator: &mut Evaluator<'_, CoreDialect>,
    plans: &[Plan],
    state: MentalState,
) -> Evaluated<Set<MentalState>> {
    let mut budget = evaluator.budget.scaled(ITEMS_PER_STATE);
    let (mut readings, mut diverges) = (BTreeSet::from([Reading::new(state.beliefs())]), false);
    for (index, plan) in plans.iter().enumerate() {
        let plan = symbols(evaluator, plan)?;
        for from in std::mem::take(&mut readings) {
            let related =
                evaluator.model.language.relation(&plan, from, index + 1 == plans.len(), &mut budget)?;
            readings.extend(related.readings);
            diverges |= related.diverges;
        }
    }
    let ends =
        readings.into_iter().map(|reading| Flat::Defined(state.without_plan().with_beliefs(reading.beliefs)));
    Ok(ends.chain(diverges.then_some(Flat::Bottom)).collect())
}

pub(super) fn compositional(
    evaluator: &mut Evaluator<'_, CoreDialect>,
    state: MentalState,
) -> Evaluated<Set<MentalState>> {
    let bases = evaluator.model.language.compositional(state, &mut evaluator.budget)?;
    Ok(bases.into_iter().map(|beliefs| Flat::Defined(state.without_plan().with_beliefs(beliefs))).collect())
}

fn each<T>(items: Vec<T>, value: fn(T) -> Value) -> Vec<Vec<Value>> {
    items.into_iter().map(|item| vec![value(item)]).collect()
}

fn plans<const N: usize>(parts: [&[Symbol]; N]) -> Vec<Value> {
    parts.map(|part| Value::Plan(part.to_vec())).into()
}

fn subsets<T: Clone>(members: &[T]) -> Result<Vec<Vec<T>>, Stop> {
    within_limit(1 << members.len().min(32))?;
    let subset = |bits: usize| {
        (0..members.len())
            .filter(|member| bits >> member & 1 == 1)
            .map(|member| members[member].clone())
            .collect()
    };
    Ok((0..1 << members.len()).map(subset).collect())
}
