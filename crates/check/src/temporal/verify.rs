//! Verdicts on temporal properties, each "no" with a run that the judge has confirmed.

use serde::Serialize;
use triapl_kernel::temporal::{Property, Temporal};
use triapl_kernel::{Budget, Interpreter, Label, Language, Model, Obstacle, Stop, Verdict, View};
use triapl_operational::{Configuration, Run, System};

use super::product::{Path, Product};
use super::{Fairness, judge, vacuity};
use crate::Options;

/// Whether the runs of an agent have some temporal properties.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Verification {
    /// On all of them together.
    pub verdict: Verdict,
    /// The witness against the first one that is refuted.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub witness: Option<Violation>,
    /// `None` at the object level.
    pub interpreter: Option<String>,
    /// The runs that count.
    pub fairness: Fairness,
    /// The properties, in order.
    pub properties: Vec<Checked>,
}

/// The verdict on one property.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Checked {
    /// Its name, or else its formula.
    pub name: String,
    /// Its formula.
    pub formula: String,
    /// Whether it is true at the start of every run.
    pub verdict: Verdict,
    /// If it is refuted, by what.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub witness: Option<Violation>,
    /// If it is inconclusive, why.
    pub limit: Option<Stop>,
    /// The pairs of a state and a state of the automaton that were met.
    pub states: usize,
    /// If it holds, the premises that never occur where they would matter.
    pub vacuous: Vec<String>,
}

/// A run on which a property is false.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Violation {
    /// The steps.
    pub run: Run,
    /// What comes after them.
    pub ending: Ending,
    /// The state after the last step.
    pub state: View,
    /// If that is stuck, why.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub reasons: Vec<Obstacle>,
}

impl Violation {
    #[doc(hidden)]
    pub fn in_words(&self) -> String {
        let (stem, cycle) = self.run.stem_and_loop();
        let stem =
            if stem.is_empty() { "at the start".to_string() } else { format!("after {}", stem.join(", ")) };
        match self.ending {
            Ending::Any => format!("it is already false {stem}, in {}", self.state),
            Ending::Finished => format!("{stem} the run is finished in {}", self.state),
            Ending::Stuck => format!("{stem} the run is stuck in {}", self.state),
            Ending::Loop => {
                format!("{stem}, in {}, the run repeats {} for ever", self.state, cycle.join(", "))
            }
        }
    }
}

/// How a violating run goes on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Ending {
    /// In any way: the property is already false.
    Any,
    /// It is finished, and repeats its last state.
    Finished,
    /// It is stuck, and repeats its last state.
    Stuck,
    /// It goes round its loop for ever.
    Loop,
}

pub fn verify<L: Language>(
    model: &mut Model<L>,
    interpreter: Option<&Interpreter>,
    properties: &[Property],
    options: &Options,
) -> Verification {
    let (budget, fairness) =
        (Budget::new(&options.limits), options.fairness.unwrap_or(Fairness::usual(&model.language)));
    let check = |(index, property): (usize, &Property)| {
        let mut budget = budget.share(&property.name, properties.len() - index);
        let (found, states) = search(model, interpreter, property.formula, fairness, &mut budget);
        let (verdict, witness, limit) = match found {
            Ok(None) => (Verdict::Holds, None, None),
            Ok(witness) => (Verdict::Refuted, witness, None),
            Err(stop) => (Verdict::Inconclusive, None, Some(stop)),
        };
        let mut vacuous = Vec::new();
        if verdict == Verdict::Holds {
            for (premise, stronger) in vacuity::strengthenings(&mut model.formulas, property.formula) {
                let still_holds =
                    matches!(violation(model, interpreter, stronger, fairness, &mut budget), Ok(None));
                vacuous.extend((still_holds && !vacuous.contains(&premise)).then_some(premise));
            }
        }
        Checked {
            name: property.name.clone(),
            formula: property.text.clone(),
            verdict,
            witness,
            limit,
            states,
            vacuous,
        }
    };
    let properties: Vec<Checked> = properties.iter().enumerate().map(check).collect();
    Verification {
        verdict: properties
            .iter()
            .map(|each| each.verdict)
            .reduce(Verdict::and)
            .unwrap_or(Verdict::Inconclusive),
        witness: properties.iter().find_map(|each| each.witness.clone()),
        interpreter: interpreter.map(|interpreter| interpreter.name.clone()),
        fairness,
        properties,
    }
}

/// A run on which the formula is false, or `None` if there is none.
pub fn violation<L: Language>(
    model: &mut Model<L>,
    interpreter: Option<&Interpreter>,
    formula: Temporal,
    fairness: Fairness,
    budget: &mut Budget,
) -> Result<Option<Violation>, Stop> {
    search(model, interpreter, formula, fairness, budget).0
}

/// The same, with the size of the product.
fn search<L: Language>(
    model: &mut Model<L>,
    interpreter: Option<&Interpreter>,
    formula: Temporal,
    fairness: Fairness,
    budget: &mut Budget,
) -> (Result<Option<Violation>, Stop>, usize) {
    match Product::new(System::new(model, interpreter), formula, fairness) {
        Err(stop) => (Err(stop), 0),
        Ok(mut product) => {
            let path = product.search(budget);
            let found =
                path.and_then(|path| path.map(|path| confirm(&mut product, formula, &path)).transpose());
            (found, product.nodes.len())
        }
    }
}

/// Replays a path of the product against the rules, and puts it before the judge.
fn confirm<L: Language>(
    product: &mut Product<'_, L>,
    formula: Temporal,
    path: &Path,
) -> Result<Violation, Stop> {
    let has_ended = path.stem.last().is_some_and(|edge| product.nodes[edge.target].has_ended());
    let [mut stem, mut cycle] = [&path.stem, &path.cycle].map(|edges| {
        let steps = edges.iter().map(|edge| (edge.label, product.nodes[edge.target]));
        steps
            .filter(|(_, node)| !node.has_ended())
            .map(|(label, node)| (label, node.configuration))
            .collect::<Vec<_>>()
    });
    let (system, initial) = (&mut product.system, product.nodes[0].configuration);
    roll_up(initial, &mut stem, &mut cycle);

    let steps = [&stem[..], &cycle[..]].concat();
    let last = steps.last().map_or(initial, |&(_, target)| target);
    let ending = match (has_ended, cycle.is_empty()) {
        (true, _) if system.is_final(last) => Ending::Finished,
        (true, _) => Ending::Stuck,
        (false, true) => Ending::Any,
        (false, false) => Ending::Loop,
    };
    let visited =
        [initial].into_iter().chain(steps.iter().map(|&(_, target)| target)).chain(has_ended.then_some(last));
    let states: Vec<_> = visited.map(|configuration| configuration.state).collect();
    let back_to = (ending != Ending::Any).then_some(stem.len() + 1);
    let is_confirmed = judge::is_violated(system.model_mut(), formula, &states, back_to)?
        && (product.fairness == Fairness::None || judge::is_fair(system, &cycle)?);
    match system.run_along(&steps, (ending == Ending::Loop).then_some(stem.len())) {
        Some(run) if is_confirmed => {
            let reasons = if ending == Ending::Stuck { system.why_stuck(last) } else { Vec::new() };
            Ok(Violation { run, ending, state: system.view(last), reasons })
        }
        _ => Err(Stop::Undecided(
            "the judge rejects the run that was found, which is a fault in triapl".into(),
        )),
    }
}

type Steps<S> = Vec<(Label, Configuration<S>)>;

/// Writes the same infinite run with the shortest stem and loop. The automaton may have needed to go round before
/// its own state repeated.
fn roll_up<S: Copy + Eq>(initial: Configuration<S>, stem: &mut Steps<S>, cycle: &mut Steps<S>) {
    let length = cycle.len();
    let period = (1..length)
        .find(|&period| length.is_multiple_of(period) && cycle[period..] == cycle[..length - period]);
    cycle.truncate(period.unwrap_or(length));
    let (mut kept, period) = (stem.len(), cycle.len());
    stem.append(cycle);
    let source = |step: usize| step.checked_sub(1).map_or(initial, |before| stem[before].1);
    while period > 0
        && kept > 0
        && stem[kept - 1] == stem[kept - 1 + period]
        && source(kept - 1) == source(kept - 1 + period)
    {
        kept -= 1;
    }
    stem.truncate(kept + period);
    *cycle = stem.split_off(kept);
}
