//! The core language's facts, domains and meanings on one model.

use std::collections::BTreeSet;

use triapl_denotational::Flat;
use triapl_kernel::{Language, Stop};
use triapl_languages::core::relation::Reading;
use triapl_languages::core::{MentalState, Symbol};
use triapl_logic::{BeliefBase, Logic};

use super::{Beliefs, CoreDialect, Domain, Fact, Plan, PlanPart, PlanRelation, Start, Value};
use crate::Overlap;
use crate::claims::domains::{self, Elements, within_limit};
use crate::claims::evaluate::{Evaluated, Evaluator};
use crate::claims::meanings::{ITEMS_PER_STATE, Set};

const CLOSED: &str = "`beliefs` and `assertions` have the belief bases that are made of the atoms which the model, an \
    interpreter or the statement names.";
const LISTED: &str = "Classical belief bases are infinitely many. `beliefs` and `assertions` have those that are made of the formulas \
    which the model believes, adds or removes, the atoms that are tested, and the formulas of the statement.";

impl Evaluator<'_, CoreDialect> {
    pub(super) fn core_fact(&mut self, fact: &Fact, details: &mut Vec<String>) -> Evaluated<bool> {
        Ok(match fact {
            Fact::Plans(left, relation, right) => {
                let (left, right) = (self.plan(left)?, self.plan(right)?);
                match relation {
                    PlanRelation::Equal => left == right,
                    PlanRelation::Different => left != right,
                    PlanRelation::StartsWith => left.starts_with(&right),
                    PlanRelation::EndsWith => left.ends_with(&right),
                }
            }
            Fact::Triple(before, meaning, after) => self.triple(before, meaning, after, details)?,
            Fact::Restricted(restriction) => {
                let overlap =
                    self.explanation.as_ref().and_then(|_| Overlap::find(&self.model.language, *restriction));
                details.extend(overlap.map(|overlap| overlap.to_string()));
                self.model.language.overlap(*restriction).is_none()
            }
            Fact::AtomicHeads => self.model.language.revisions().all(|(_, head, _)| head.len() == 1),
        })
    }

    pub(super) fn core_elements(&mut self, domain: &Domain) -> Evaluated<Elements<CoreDialect>> {
        let elements: Vec<Vec<Value>> = match domain {
            Domain::Plans(length) => each(self.words(*length)?, Value::Plan),
            Domain::BeliefBases => each(self.named_belief_bases()?, Value::Beliefs),
            Domain::Assertions => each(subsets(&self.named_belief_bases()?)?, Value::Assertion),
            Domain::Rules => {
                self.model.language.revisions().map(|(_, head, body)| plans([head, body])).collect()
            }
            Domain::Applicable(start) => {
                let state = self.start(start, self.own)?;
                let applicable = self.model.language.applicable_rules(state).map_err(Stop::from)?;
                applicable.into_iter().map(|parts| parts.map(Value::Plan).into()).collect()
            }
            Domain::First(plan) => {
                Vec::from_iter(self.plan(plan)?.split_at_checked(1).map(|(first, rest)| plans([first, rest])))
            }
            Domain::Splits(plan) => {
                let plan = self.plan(plan)?;
                (0..=plan.len()).map(|length| plans([&plan[..length], &plan[length..]])).collect()
            }
            Domain::States => self.states()?.into_iter().map(|state| self.parts(state)).collect(),
            Domain::Runs(length, start) => {
                let state = self.start(start, self.own)?;
                each(self.runs(state, *length)?, Value::Run)
            }
            Domain::Members(run) => match self.value(*run) {
                Value::Run(states) => states.iter().map(|&state| self.parts(state)).collect(),
                _ => unreachable!("the parser checks the sorts of variables"),
            },
        };
        Ok(elements.into_iter().map(|parts| parts.into_iter().map(domains::Value::Own).collect()).collect())
    }

    pub(super) fn value(&self, variable: usize) -> &Value {
        match &self.values[variable] {
            domains::Value::Own(value) => value,
            _ => unreachable!("the parser checks the sorts of variables"),
        }
    }

    fn parts(&self, state: MentalState) -> Vec<Value> {
        vec![Value::Plan(self.model.language.plan(state)), Value::Beliefs(state.beliefs())]
    }

    pub(super) fn start(&mut self, start: &Start, given: MentalState) -> Evaluated<MentalState> {
        let beliefs = match &start.beliefs {
            None => given.beliefs(),
            Some(Beliefs::Own) => self.own.beliefs(),
            Some(Beliefs::Listed(sentences)) => {
                let beliefs = self.model.language.belief_base(sentences);
                beliefs.ok_or_else(|| {
                    self.lacks("without `logic classical.` a belief has to be an atom".into())
                })?
            }
            Some(Beliefs::Variable(variable)) => match *self.value(*variable) {
                Value::Beliefs(beliefs) => beliefs,
                _ => unreachable!("the parser checks the sorts of variables"),
            },
        };
        let Some(plan) = &start.plan else { return Ok(given.with_beliefs(beliefs)) };
        let plan = self.plan(plan)?;
        Ok(self.model.language.state(&plan, beliefs))
    }

    fn plan(&mut self, plan: &Plan) -> Evaluated<Vec<Symbol>> {
        let mut symbols = Vec::new();
        for part in plan {
            match part {
                PlanPart::Own => symbols.extend(self.model.language.plan(self.own)),
                PlanPart::Symbol(name) => {
                    let symbol = self.model.language.symbol(name);
                    symbols.push(
                        symbol.ok_or_else(|| {
                            self.lacks(format!("there is no action or abstract plan `{name}`"))
                        })?,
                    )
                }
                PlanPart::Variable(variable) => match self.value(*variable) {
                    Value::Plan(plan) => symbols.extend(plan),
                    _ => unreachable!("the parser checks the sorts of variables"),
                },
            }
        }
        Ok(symbols)
    }

    fn words(&self, length: usize) -> Result<Vec<Vec<Symbol>>, Stop> {
        let (mut words, mut next) = (vec![Vec::new()], 0);
        while let Some(word) = words.get(next).filter(|word| word.len() < length).cloned() {
            words.extend((0..self.model.language.alphabet()).map(|symbol| [&word[..], &[symbol]].concat()));
            within_limit(words.len())?;
            next += 1;
        }
        Ok(words)
    }

    /// The domain `beliefs`, where the verdict has to say that there are others.
    pub(super) fn named_belief_bases(&mut self) -> Result<Vec<BeliefBase>, Stop> {
        self.ranges.insert(if self.model.language.logic() == Logic::Classical { LISTED } else { CLOSED });
        self.belief_bases()
    }

    /// In a closed world these are all that a triple can tell apart.
    pub(super) fn belief_bases(&mut self) -> Result<Vec<BeliefBase>, Stop> {
        if self.dialect.bases.is_empty() {
            let core = &mut self.model.language;
            self.dialect.bases = subsets(core.believable())?
                .iter()
                .filter_map(|sentences| core.belief_base(sentences))
                .collect();
        }
        Ok(self.dialect.bases.clone())
    }

    /// The runs of the object level that finish within so many steps.
    fn runs(&mut self, from: MentalState, length: usize) -> Result<Vec<Vec<MentalState>>, Stop> {
        let (mut runs, mut run, mut pending, mut steps) =
            (Vec::new(), Vec::new(), vec![(from, 0)], Vec::new());
        for visited in 0.. {
            let Some((state, depth)) = pending.pop() else { break };
            within_limit(visited)?;
            self.budget.tick(visited, || runs.len() * length * size_of::<MentalState>())?;
            run.truncate(depth);
            run.push(state);
            runs.extend(self.model.language.is_final(state).then(|| run.clone()));
            if depth < length {
                self.model.language.steps::<()>(state, &mut steps)?;
                pending.extend(steps.drain(..).rev().map(|step| (step.target, depth + 1)));
            }
        }
        Ok(runs)
    }

    /// Each plan's relation is computed by itself, and then they are composed.
    pub(super) fn composed(&mut self, plans: &[Plan], state: MentalState) -> Evaluated<Set<MentalState>> {
        let mut budget = self.budget.scaled(ITEMS_PER_STATE);
        let (mut readings, mut diverges) = (BTreeSet::from([Reading::new(state.beliefs())]), false);
        for (index, plan) in plans.iter().enumerate() {
            let plan = self.plan(plan)?;
            for from in std::mem::take(&mut readings) {
                let related =
                    self.model.language.relation(&plan, from, index + 1 == plans.len(), &mut budget)?;
                readings.extend(related.readings);
                diverges |= related.diverges;
            }
        }
        let ends = readings
            .into_iter()
            .map(|reading| Flat::Defined(state.without_plan().with_beliefs(reading.beliefs)));
        Ok(ends.chain(diverges.then_some(Flat::Bottom)).collect())
    }

    pub(super) fn compositional(&mut self, state: MentalState) -> Evaluated<Set<MentalState>> {
        let bases = self.model.language.compositional(state, &mut self.budget)?;
        Ok(bases
            .into_iter()
            .map(|beliefs| Flat::Defined(state.without_plan().with_beliefs(beliefs)))
            .collect())
    }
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
