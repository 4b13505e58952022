//! Hoare triples about plans: partial correctness, from every belief base.

use triapl_claims::connectives::Junction;
use triapl_claims::domains;
use triapl_claims::evaluate::{Evaluated, Evaluator, Skipped};
use triapl_claims::statement::Meaning;
use triapl_kernel::{Language, Stop};
use triapl_logic::{BeliefBase, Formula, Logic, Sentence};

use super::{Assertion, CoreDialect, Value, evaluate};
use crate::{ClassicalBases, MentalState};

/// Classical belief bases from which one triple is checked, for each state that a graph may have and at most.
const CASES_PER_STATE: usize = 10;
const MAX_CASES: usize = 1 << 16;

const CLASSICAL: &str =
    "In classical logic a triple ranges over every belief base, that is, over every set of formulas.";

/// The meaning and the postcondition of a triple.
type Rest<'t> = (&'t Meaning<CoreDialect>, &'t Assertion);

pub(super) fn triple(
    evaluator: &mut Evaluator<'_, CoreDialect>,
    before: &Assertion,
    meaning: &Meaning<CoreDialect>,
    after: &Assertion,
    details: &mut Vec<String>,
) -> Evaluated<bool> {
    // Variables for assertions and functions tell belief bases apart by more than what follows from them.
    let has_functions = evaluator.values.iter().any(|value| matches!(value, domains::Value::Function(_)));
    let breach = match (before, after, evaluator.model.language.logic()) {
        (Assertion::Formula(phi), Assertion::Formula(_), Logic::Classical) if !has_functions => {
            classical_breach(evaluator, phi, (meaning, after))?
        }
        _ => listed_breach(evaluator, before, (meaning, after))?,
    };
    let core = &evaluator.model.language;
    details.extend(breach.filter(|_| evaluator.explanation.is_some()).map(|(beliefs, end)| {
        format!("from {} it can end in {}", core.spell_beliefs(beliefs), core.view(end))
    }));
    Ok(breach.is_none())
}

/// A member of `beliefs` against the triple, with the outcome that shows it.
fn listed_breach(
    evaluator: &mut Evaluator<'_, CoreDialect>,
    before: &Assertion,
    rest: Rest<'_>,
) -> Evaluated<Option<(BeliefBase, MentalState)>> {
    let mut all = Junction::new(false);
    let is_closed = evaluator.model.language.logic() == Logic::Closed;
    for beliefs in
        if is_closed { evaluate::belief_bases(evaluator)? } else { evaluate::named_belief_bases(evaluator)? }
    {
        let end = match satisfies(evaluator, beliefs, before) {
            Ok(false) => continue,
            is_met => is_met.map_err(Skipped::from).and_then(|_| wrong_end(evaluator, beliefs, rest)),
        };
        if let Ok(Some(end)) = end {
            return Ok(Some((beliefs, end)));
        }
        all.add(end.map(|_| true));
        evaluator.budget.tick(0, || evaluator.model.language.memory())?;
    }
    all.value().map(|_| None)
}

fn classical_breach(
    evaluator: &mut Evaluator<'_, CoreDialect>,
    phi: &Sentence,
    rest: Rest<'_>,
) -> Evaluated<Option<(BeliefBase, MentalState)>> {
    evaluator.ranges.insert(CLASSICAL);
    let (mut bases, mut all) = (ClassicalBases::new(&evaluator.model.language, phi), Junction::new(false));
    let most = MAX_CASES.min(evaluator.budget.states().saturating_mul(CASES_PER_STATE));
    for _ in 0..=most {
        let Some(beliefs) = bases.next(&mut evaluator.model.language).map_err(Stop::from)? else {
            return all.value().map(|_| None);
        };
        // A meaning that is remembered asks no questions.
        let known = std::mem::take(&mut evaluator.known);
        let end = wrong_end(evaluator, beliefs, rest);
        evaluator.known = known;
        let sentences = bases.sentences();
        bases.refine(&mut evaluator.model.language).map_err(Stop::from)?;
        if let Ok(Some(end)) = end {
            return Ok(Some(plainer(evaluator, sentences, phi, rest).unwrap_or((beliefs, end))));
        }
        all.add(end.map(|_| true));
        evaluator.budget.tick(0, || evaluator.model.language.memory())?;
    }
    let limit =
        Stop::Undecided(format!("a triple has more than {MAX_CASES} kinds of belief base to start from"));
    Err(if most < MAX_CASES { Stop::States(evaluator.budget.states()) } else { limit }.into())
}

/// For an explanation, a belief base with fewer or shorter sentences that is against the triple too.
fn plainer(
    evaluator: &mut Evaluator<'_, CoreDialect>,
    mut sentences: Vec<Sentence>,
    phi: &Sentence,
    rest: Rest<'_>,
) -> Option<(BeliefBase, MentalState)> {
    evaluator.explanation.as_ref()?;
    let mut plainest = None;
    loop {
        let found = plainer_lists(&sentences).into_iter().find_map(|fewer| {
            let beliefs = evaluator.model.language.belief_base(&fewer)?;
            evaluator.model.language.entails(beliefs, phi).ok().filter(|&is_met| is_met)?;
            Some((fewer, (beliefs, wrong_end(evaluator, beliefs, rest).ok()??)))
        });
        let Some((fewer, breach)) = found else { return plainest };
        (sentences, plainest) = (fewer, Some(breach));
    }
}

/// An outcome from these beliefs in which the postcondition fails. One may be known though the meaning is not.
fn wrong_end(
    evaluator: &mut Evaluator<'_, CoreDialect>,
    beliefs: BeliefBase,
    (meaning, after): Rest<'_>,
) -> Evaluated<Option<MentalState>> {
    let start = evaluator.own.with_beliefs(beliefs);
    let (ends, limit) = match evaluator.meaning(meaning, start) {
        Ok(set) => (set.states().to_vec(), None),
        // Each large set of outcomes has one belief base, and is listed with some of its members.
        Err(Skipped::Stopped(stop)) => evaluator
            .known_part(meaning, start)?
            .map_or((Vec::new(), Some(stop)), |part| (part.outcomes, part.stop)),
        Err(reason) => return Err(reason),
    };
    for end in ends {
        if !satisfies(evaluator, end.beliefs(), after)? {
            return Ok(Some(end));
        }
    }
    limit.map_or(Ok(None), |stop| Err(stop.into()))
}

fn satisfies(
    evaluator: &mut Evaluator<'_, CoreDialect>,
    beliefs: BeliefBase,
    assertion: &Assertion,
) -> Result<bool, Stop> {
    match assertion {
        Assertion::Variable(variable) => Ok(
            matches!(evaluate::value(evaluator, *variable), Value::Assertion(bases) if bases.contains(&beliefs)),
        ),
        Assertion::Formula(sentence) => Ok(evaluator.model.language.entails(beliefs, sentence)?),
    }
}

/// The list without one sentence, or with one that has lost its premise or a double negation.
fn plainer_lists(sentences: &[Sentence]) -> Vec<Vec<Sentence>> {
    let with = |index: usize, other: Option<&Sentence>| {
        sentences[..index].iter().chain(other).chain(&sentences[index + 1..]).cloned().collect()
    };
    let shorter = sentences.iter().enumerate().filter_map(|(index, sentence)| match sentence {
        Formula::Implies(sides) => Some(with(index, Some(&sides[1]))),
        Formula::Not(outer) => match &**outer {
            Formula::Not(inner) => Some(with(index, Some(inner))),
            _ => None,
        },
        _ => None,
    });
    (0..sentences.len()).map(|index| with(index, None)).chain(shorter).collect()
}
