//! Hoare triples about plans: partial correctness, from every belief base.

use triapl_kernel::{Language, Stop};
use triapl_languages::core::{ClassicalBases, MentalState};
use triapl_logic::{BeliefBase, Formula, Logic, Sentence};

use super::{Assertion, CoreDialect, Value};
use crate::claims::connectives::Junction;
use crate::claims::domains;
use crate::claims::evaluate::{Evaluated, Evaluator, Skipped};
use crate::claims::statement::Meaning;

/// Classical belief bases from which one triple is checked, for each state that a graph may have and at most.
const CASES_PER_STATE: usize = 10;
const MAX_CASES: usize = 1 << 16;

const CLASSICAL: &str =
    "In classical logic a triple ranges over every belief base, that is, over every set of formulas.";

/// The meaning and the postcondition of a triple.
type Rest<'t> = (&'t Meaning<CoreDialect>, &'t Assertion);

impl Evaluator<'_, CoreDialect> {
    pub(super) fn triple(
        &mut self,
        before: &Assertion,
        meaning: &Meaning<CoreDialect>,
        after: &Assertion,
        details: &mut Vec<String>,
    ) -> Evaluated<bool> {
        // Variables for assertions and functions tell belief bases apart by more than what follows from them.
        let has_functions = self.values.iter().any(|value| matches!(value, domains::Value::Function(_)));
        let breach = match (before, after, self.model.language.logic()) {
            (Assertion::Formula(phi), Assertion::Formula(_), Logic::Classical) if !has_functions => {
                self.classical_breach(phi, (meaning, after))?
            }
            _ => self.listed_breach(before, (meaning, after))?,
        };
        let core = &self.model.language;
        details.extend(breach.filter(|_| self.explanation.is_some()).map(|(beliefs, end)| {
            format!("from {} it can end in {}", core.spell_beliefs(beliefs), core.view(end))
        }));
        Ok(breach.is_none())
    }

    /// A member of `beliefs` against the triple, with the outcome that shows it.
    fn listed_breach(
        &mut self,
        before: &Assertion,
        rest: Rest<'_>,
    ) -> Evaluated<Option<(BeliefBase, MentalState)>> {
        let mut all = Junction::new(false);
        let is_closed = self.model.language.logic() == Logic::Closed;
        for beliefs in if is_closed { self.belief_bases()? } else { self.named_belief_bases()? } {
            let end = match self.satisfies(beliefs, before) {
                Ok(false) => continue,
                is_met => is_met.map_err(Skipped::from).and_then(|_| self.wrong_end(beliefs, rest)),
            };
            if let Ok(Some(end)) = end {
                return Ok(Some((beliefs, end)));
            }
            all.add(end.map(|_| true));
            self.budget.tick(0, || self.model.language.memory())?;
        }
        all.value().map(|_| None)
    }

    fn classical_breach(
        &mut self,
        phi: &Sentence,
        rest: Rest<'_>,
    ) -> Evaluated<Option<(BeliefBase, MentalState)>> {
        self.ranges.insert(CLASSICAL);
        let (mut bases, mut all) = (ClassicalBases::new(&self.model.language, phi), Junction::new(false));
        let most = MAX_CASES.min(self.budget.states().saturating_mul(CASES_PER_STATE));
        for _ in 0..=most {
            let Some(beliefs) = bases.next(&mut self.model.language).map_err(Stop::from)? else {
                return all.value().map(|_| None);
            };
            // A meaning that is remembered asks no questions.
            let known = std::mem::take(&mut self.known);
            let end = self.wrong_end(beliefs, rest);
            self.known = known;
            let sentences = bases.sentences();
            bases.refine(&mut self.model.language).map_err(Stop::from)?;
            if let Ok(Some(end)) = end {
                return Ok(Some(self.plainer(sentences, phi, rest).unwrap_or((beliefs, end))));
            }
            all.add(end.map(|_| true));
            self.budget.tick(0, || self.model.language.memory())?;
        }
        let limit =
            Stop::Undecided(format!("a triple has more than {MAX_CASES} kinds of belief base to start from"));
        Err(if most < MAX_CASES { Stop::States(self.budget.states()) } else { limit }.into())
    }

    /// For an explanation, a belief base with fewer or shorter sentences that is against the triple too.
    fn plainer(
        &mut self,
        mut sentences: Vec<Sentence>,
        phi: &Sentence,
        rest: Rest<'_>,
    ) -> Option<(BeliefBase, MentalState)> {
        self.explanation.as_ref()?;
        let mut plainest = None;
        loop {
            let found = plainer_lists(&sentences).into_iter().find_map(|fewer| {
                let beliefs = self.model.language.belief_base(&fewer)?;
                self.model.language.entails(beliefs, phi).ok().filter(|&is_met| is_met)?;
                Some((fewer, (beliefs, self.wrong_end(beliefs, rest).ok()??)))
            });
            let Some((fewer, breach)) = found else { return plainest };
            (sentences, plainest) = (fewer, Some(breach));
        }
    }

    /// An outcome from these beliefs in which the postcondition fails. One may be known though the meaning is not.
    fn wrong_end(
        &mut self,
        beliefs: BeliefBase,
        (meaning, after): Rest<'_>,
    ) -> Evaluated<Option<MentalState>> {
        let start = self.own.with_beliefs(beliefs);
        let (ends, limit) = match self.meaning(meaning, start) {
            Ok(set) => (set.states().to_vec(), None),
            // Each large set of outcomes has one belief base, and is listed with some of its members.
            Err(Skipped::Stopped(stop)) => self
                .known_part(meaning, start)?
                .map_or((Vec::new(), Some(stop)), |part| (part.outcomes, part.stop)),
            Err(reason) => return Err(reason),
        };
        for end in ends {
            if !self.satisfies(end.beliefs(), after)? {
                return Ok(Some(end));
            }
        }
        limit.map_or(Ok(None), |stop| Err(stop.into()))
    }

    fn satisfies(&mut self, beliefs: BeliefBase, assertion: &Assertion) -> Result<bool, Stop> {
        match assertion {
            Assertion::Variable(variable) => {
                Ok(matches!(self.value(*variable), Value::Assertion(bases) if bases.contains(&beliefs)))
            }
            Assertion::Formula(sentence) => Ok(self.model.language.entails(beliefs, sentence)?),
        }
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
