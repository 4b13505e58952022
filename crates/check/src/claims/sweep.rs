//! Evaluates a claim on its models, on every core, up to the first counterexample.
//!
//! Models are judged in batches and counted in their order, so the result does not depend on the cores.

use std::ops::ControlFlow::{self, Break, Continue};

use rayon::prelude::*;
use serde::Serialize;
use triapl_kernel::{Budget, Limits, Model, Stop, Verdict};
use triapl_languages::core::enumerate::{self, Sketch};
use triapl_languages::core::generator::Sample;
use triapl_languages::core::{Agent, Core};
use triapl_syntax::{Diagnostics, Source};

use super::claim::{Claim, Models};
use super::evaluate::{Evaluator, Skipped};
use super::meanings::{Found, Meanings};
use super::statement::Names;

const BATCH: usize = 1024;
/// Many generated agents have infinitely many states, and nearly all others have far fewer than this.
const GENERATED_STATES: usize = 300;

/// What came of several claims.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Ledger {
    /// `Refuted` if a claim has a wrong verdict, else `Inconclusive` if one is so unexpectedly.
    pub verdict: Verdict,
    /// The claims, in order.
    pub claims: Vec<Finding>,
}

impl FromIterator<Finding> for Ledger {
    fn from_iter<I: IntoIterator<Item = Finding>>(findings: I) -> Ledger {
        let claims: Vec<Finding> = findings.into_iter().collect();
        let surprise = |finding: &Finding| match finding.verdict {
            verdict if verdict == finding.expected => Verdict::Holds,
            Verdict::Inconclusive => Verdict::Inconclusive,
            _ => Verdict::Refuted,
        };
        Ledger { verdict: claims.iter().map(surprise).fold(Verdict::Holds, Verdict::and), claims }
    }
}

/// What came of one claim.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Finding {
    /// The claim's name.
    pub name: String,
    /// The work and the theorem that it is from.
    pub source: String,
    /// Its statement.
    pub statement: String,
    /// `Holds` is about the models that were decided, and is no proof.
    pub verdict: Verdict,
    /// What the claim expects.
    pub expected: Verdict,
    /// The models that it ranges over, in words.
    pub over: Vec<String>,
    /// What became of them, up to the first counterexample.
    #[serde(flatten)]
    pub tally: Tally,
    /// If it is inconclusive because of a limit, that limit.
    pub limit: Option<Stop>,
    /// If it is refuted, by what.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub witness: Option<Counterexample>,
}

/// Counts of models.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Tally {
    /// All that were looked at.
    pub tried: usize,
    /// Those on which evaluation came to a fact outside the hypotheses, or to a limit.
    pub met: usize,
    /// Those of them on which no limit was reached.
    #[serde(rename = "models")]
    pub decided: usize,
    /// Decided ones whose O_o has ⊥. These three counts leave out the models whose O_o is cut.
    pub diverging: usize,
    /// Decided ones that can get stuck.
    pub stuck: usize,
    /// Decided ones with more than one outcome.
    pub several_outcomes: usize,
    /// Decided ones on which the statement took the exact engine.
    pub exact: usize,
}

/// A model on which a claim is false.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Counterexample {
    /// The agent's text.
    pub agent: String,
    /// Where the search found it.
    pub origin: String,
    /// Whether no single deletion keeps it failing. A named file is left as it is, unless asked otherwise.
    pub is_shrunk: bool,
    /// The symbols in its plan, heads and bodies.
    pub symbols: usize,
    /// The fact that decides, and the values in it.
    pub explanation: Vec<String>,
}

enum Candidate<'c> {
    Small(Sketch, usize),
    Random { seed: u64, index: u64 },
    File(&'c Source),
}

enum Judgement {
    Unmet,
    Undecided(Stop),
    /// With whether the model diverges, gets stuck has several outcomes and took the exact engine.
    Decided(bool, [bool; 4]),
}

/// `shrinks_files` asks for a small counterexample also if it is found in a named file.
pub fn check(claim: &Claim, shrinks_files: bool, meanings: &dyn Meanings, limits: &Limits) -> Finding {
    let budget = Budget::new(limits).share(&claim.name, 1);
    let mut sweep = Sweep {
        claim,
        meanings,
        each: budget.clone().quiet(),
        budget,
        batch: Vec::new(),
        tally: Tally::default(),
        open: None,
        last: None,
    };
    let (witness, limit) = match sweep.all() {
        Break(Ok(candidate)) => (Some(sweep.counterexample(&candidate, shrinks_files)), None),
        Break(Err(stop)) => (None, Some(stop)),
        Continue(()) => (None, sweep.open.take().or(sweep.last.take().filter(|_| sweep.tally.decided == 0))),
    };
    Finding {
        name: claim.name.clone(),
        source: claim.source.clone(),
        statement: claim.text.clone(),
        verdict: match (&witness, &limit, sweep.tally.decided) {
            (Some(_), ..) => Verdict::Refuted,
            (None, None, 1..) => Verdict::Holds,
            _ => Verdict::Inconclusive,
        },
        expected: claim.expected,
        over: claim.models.iter().map(Models::to_string).collect(),
        tally: sweep.tally,
        limit,
        witness,
    }
}

/// A sweep ends early at a counterexample or at a limit.
type Flow<'c> = ControlFlow<Result<Candidate<'c>, Stop>>;

struct Sweep<'c> {
    claim: &'c Claim,
    meanings: &'c dyn Meanings,
    budget: Budget,
    /// The budget that each model starts with.
    each: Budget,
    batch: Vec<Candidate<'c>>,
    tally: Tally,
    /// The limit on a named file. Whoever names a model wants to know about that one.
    open: Option<Stop>,
    last: Option<Stop>,
}

impl<'c> Sweep<'c> {
    fn all(&mut self) -> Flow<'c> {
        let mut files = self.claim.files.iter();
        for models in &self.claim.models {
            match *models {
                Models::File(_) => {
                    files.next().into_iter().try_for_each(|file| self.add(Candidate::File(file)))?
                }
                Models::Sample { count, seed } => {
                    (0..count).try_for_each(|index| self.add(Candidate::Random { seed, index }))?
                }
                Models::All { size, atoms, empty_heads } => (0..=size).try_for_each(|size| {
                    enumerate::of_size(size, atoms, empty_heads, &mut |sketch| {
                        let Names { symbols, atoms, .. } = &self.claim.names;
                        sketch
                            .namings(symbols, atoms)
                            .into_iter()
                            .try_for_each(|named| self.add(Candidate::Small(named, size)))
                    })
                })?,
            }
        }
        self.flush()
    }

    fn add(&mut self, candidate: Candidate<'c>) -> Flow<'c> {
        self.batch.push(candidate);
        // The first batches are small, since most false claims fail at once.
        if self.batch.len() < BATCH.min(16 + self.tally.tried) { Continue(()) } else { self.flush() }
    }

    fn flush(&mut self) -> Flow<'c> {
        let batch = std::mem::take(&mut self.batch);
        let judge = |sample: &mut Option<Sample>, candidate: &Candidate<'_>| match candidate {
            Candidate::File(file) => {
                self.judge(Agent::open((*file).clone()).ok(), self.each.clone(), &mut None)
            }
            _ => self.judge_generated(&candidate.agent(sample), &mut None),
        };
        let judgements: Vec<Judgement> = batch
            .par_iter()
            .with_min_len(if batch.len() > 256 { 64 } else { 1 })
            .map_init(|| None, judge)
            .collect();
        for (candidate, judgement) in batch.into_iter().zip(judgements) {
            self.tally.tried += 1;
            self.tally.met += usize::from(!matches!(judgement, Judgement::Unmet));
            match judgement {
                Judgement::Unmet => {}
                Judgement::Undecided(stop @ (Stop::Time(_) | Stop::Interrupted)) => return Break(Err(stop)),
                Judgement::Undecided(stop) if matches!(candidate, Candidate::File(_)) => {
                    self.open = Some(stop)
                }
                Judgement::Undecided(stop) => self.last = Some(stop),
                Judgement::Decided(holds, traits) => {
                    let Tally { decided, diverging, stuck, several_outcomes, exact, .. } = &mut self.tally;
                    *decided += 1;
                    [diverging, stuck, several_outcomes, exact]
                        .into_iter()
                        .zip(traits)
                        .for_each(|(count, has)| *count += usize::from(has));
                    if !holds {
                        return Break(Ok(candidate));
                    }
                }
            }
        }
        self.budget.check_soon();
        self.budget.tick(self.tally.tried, || 0).map_or_else(|stop| Break(Err(stop)), Continue)
    }

    fn judge_generated(&self, agent: &Agent, explanation: &mut Option<Vec<String>>) -> Judgement {
        self.judge(Some(agent.model()), self.each.clone().states_by_default(GENERATED_STATES), explanation)
    }

    /// `explanation` is filled in if it is `Some`.
    fn judge(
        &self,
        model: Option<Model<Core>>,
        budget: Budget,
        explanation: &mut Option<Vec<String>>,
    ) -> Judgement {
        let (Some(mut model), mut diagnostics) = (model, Diagnostics::default()) else {
            return Judgement::Unmet;
        };
        self.claim.declare_interpreters(&mut model, &mut diagnostics);
        if diagnostics.has_errors() {
            return Judgement::Unmet;
        }
        let mut evaluator = Evaluator::new(model, self.meanings, budget);
        if !evaluator.has(&self.claim.names) {
            return Judgement::Unmet;
        }
        evaluator.explanation = explanation.take();
        let result = evaluator.holds(&self.claim.statement);
        *explanation = evaluator.explanation.take();
        match result {
            Err(Skipped::Stopped(stop)) => Judgement::Undecided(stop),
            Err(Skipped::Undefined) => Judgement::Unmet,
            Ok(true) if !evaluator.is_exercised => Judgement::Unmet,
            Ok(holds) => {
                let (is_exact, object) =
                    (evaluator.is_exact, evaluator.operational(None, evaluator.own).ok());
                let has = |property: fn(&Found) -> bool| object.as_ref().is_some_and(property);
                let traits = [
                    has(|o| o.set.has_bottom()),
                    has(|o| o.gets_stuck),
                    has(|o| o.set.states().len() > 1),
                    is_exact,
                ];
                Judgement::Decided(holds, traits)
            }
        }
    }

    fn counterexample(&self, candidate: &Candidate<'_>, shrinks_files: bool) -> Counterexample {
        let (agent, mut explanation) = (candidate.agent(&mut None), Some(Vec::new()));
        let origin = match candidate {
            Candidate::Small(_, size) => format!("the first among all agents, at size {size}"),
            Candidate::Random { seed, index } => {
                format!("agent {} of the sample from seed {seed}", index + 1)
            }
            Candidate::File(file) => file.name().to_string(),
        };
        let mut is_complete = true;
        let mut fails = |agent: &Agent| {
            let budget = if matches!(candidate, Candidate::File(_)) {
                100 * GENERATED_STATES
            } else {
                GENERATED_STATES
            };
            let mut budget = self.each.clone().states_by_default(budget);
            budget.check_soon();
            is_complete &= budget.tick(0, || 0).is_ok();
            is_complete
                && matches!(self.judge(Some(agent.model()), budget, &mut None), Judgement::Decided(false, _))
        };
        // A file's own interpreters are not part of its ground agent, which may then not fail.
        if let Candidate::File(file) = candidate
            && !(shrinks_files && fails(&agent))
        {
            self.judge(Agent::open((*file).clone()).ok(), self.each.clone(), &mut explanation);
            let (text, symbols) = (file.text().unwrap_or_default().to_string(), agent.symbols().count());
            return Counterexample {
                agent: text,
                origin,
                is_shrunk: false,
                symbols,
                explanation: explanation.unwrap_or_default(),
            };
        }
        let agent = agent.shrink(&mut fails);
        self.judge(
            Some(agent.model()),
            Budget::new(&Limits::default()).states_by_default(self.each.states().min(100 * GENERATED_STATES)),
            &mut explanation,
        );
        Counterexample {
            agent: agent.to_string(),
            origin,
            is_shrunk: is_complete,
            symbols: agent.symbols().count(),
            explanation: explanation.unwrap_or_default(),
        }
    }
}

impl Candidate<'_> {
    fn agent(&self, sample: &mut Option<Sample>) -> Agent {
        match self {
            Candidate::Small(sketch, _) => sketch.agent(),
            Candidate::Random { seed, index } => sample.get_or_insert_default().get(*seed, *index),
            // The file was read with the claim, so it has no errors.
            Candidate::File(file) => Agent::parse((*file).clone()).unwrap_or_default(),
        }
    }
}
