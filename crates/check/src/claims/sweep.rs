//! Evaluates a claim on its models, on every core, up to the first counterexample.
//!
//! Models are judged in batches and counted in their order, so the result does not depend on the cores.

use std::ops::ControlFlow::{self, Break, Continue};

use rayon::prelude::*;
use triapl_kernel::{Budget, Language, Limits, Model, Stop};
use triapl_languages::declare_interpreters;
use triapl_languages::specimen::{Sample, Specimen};
use triapl_syntax::{Diagnostics, Source};

use super::claim::{Claim, Models};
use super::dialect::{Dialect, Size, State};
use super::evaluate::{Evaluator, Skipped};
use super::finding::{Counterexample, Tally};
use super::meanings::{Found, Meanings};
use super::question::Question;
use super::shard::{Shard, Share, Stretch};

const BATCH: usize = 1024;
/// Many generated agents have infinitely many states, and nearly all others have far fewer than this.
const GENERATED_STATES: usize = 300;

enum Candidate<'c, D: Dialect> {
    Small(D::Sketch, usize),
    Random { seed: u64, index: u64 },
    File(&'c Source),
}

enum Judgement {
    Unmet,
    /// It lacks something that the claim's interpreters or properties name.
    Unreadable,
    Undecided(Stop),
    /// With whether the model diverges, gets stuck, has several outcomes and took the exact engine, and the depth
    /// at which it was cut.
    Decided(bool, [bool; 4], Option<usize>),
}

pub(super) fn sweep<D: Dialect>(
    claim: &Claim,
    question: &Question<D>,
    shard: Shard,
    shrinks_files: bool,
    meanings: &dyn Meanings<D::Language>,
    limits: &Limits,
) -> Share {
    let budget = Budget::new(limits).share(&claim.name, 1);
    let mut sweep = Sweep {
        claim,
        question,
        meanings,
        each: budget.clone().quiet(),
        budget,
        batch: Vec::new(),
        tried: 0,
        share: Share::new(claim, limits),
    };
    match sweep.all(shard) {
        Break(Ok(candidate)) => sweep.share.witness = Some(sweep.counterexample(&candidate, shrinks_files)),
        Break(Err(stop)) => sweep.share.stop = Some(stop),
        Continue(()) => {}
    }
    sweep.share
}

/// A sweep ends early at a counterexample or at a limit.
type Flow<'c, D> = ControlFlow<Result<Candidate<'c, D>, Stop>>;

struct Sweep<'c, D: Dialect> {
    claim: &'c Claim,
    question: &'c Question<D>,
    meanings: &'c dyn Meanings<D::Language>,
    budget: Budget,
    /// The budget that each model starts with.
    each: Budget,
    /// Each with the number of its stretch.
    batch: Vec<(u64, Candidate<'c, D>)>,
    tried: usize,
    share: Share,
}

impl<'c, D: Dialect> Sweep<'c, D> {
    fn all(&mut self, shard: Shard) -> Flow<'c, D> {
        let (claim, question, mut deal) = (self.claim, self.question, shard.deal());
        let mut add =
            |candidate| deal.next().flatten().map_or(Continue(()), |stretch| self.add(stretch, candidate));
        let mut files = claim.files.iter();
        for models in &claim.models {
            match *models {
                Models::File(_) => {
                    files.next().into_iter().try_for_each(|file| add(Candidate::File(file)))?
                }
                Models::Sample { count, seed } => {
                    (0..count).try_for_each(|index| add(Candidate::Random { seed, index }))?
                }
                Models::All { size, atoms, empty_heads } => (0..=size).try_for_each(|size| {
                    D::list(Size { size, atoms, empty_heads }, &question.names.own, &mut |sketch| {
                        add(Candidate::Small(sketch, size))
                    })
                })?,
            }
        }
        self.flush()
    }

    fn add(&mut self, stretch: u64, candidate: Candidate<'c, D>) -> Flow<'c, D> {
        self.batch.push((stretch, candidate));
        // The first batches are small, since most false claims fail at once.
        if self.batch.len() < BATCH.min(16 + self.tried) { Continue(()) } else { self.flush() }
    }

    fn flush(&mut self) -> Flow<'c, D> {
        let batch = std::mem::take(&mut self.batch);
        let judge =
            |sample: &mut Option<Sample<D::Agent>>, (_, candidate): &(u64, Candidate<'_, D>)| match candidate
            {
                Candidate::File(file) => {
                    self.judge(D::Agent::open((*file).clone()).ok(), self.each.clone(), &mut None)
                }
                _ => self.judge_generated(&candidate.agent(self.question, sample), &mut None),
            };
        let judgements: Vec<Judgement> = batch
            .par_iter()
            .with_min_len(if batch.len() > 256 { 64 } else { 1 })
            .map_init(|| None, judge)
            .collect();
        for ((number, candidate), judgement) in batch.into_iter().zip(judgements) {
            let stretches = &mut self.share.stretches;
            if stretches.last().is_none_or(|stretch| stretch.number != number) {
                stretches.push(Stretch { number, ..Stretch::default() });
            }
            let Stretch { tally, open, last, .. } = stretches.last_mut().expect("there is one now");
            self.tried += 1;
            tally.tried += 1;
            tally.met += usize::from(!matches!(judgement, Judgement::Unmet | Judgement::Unreadable));
            match judgement {
                Judgement::Unmet => {}
                Judgement::Unreadable => tally.unreadable += 1,
                Judgement::Undecided(stop @ (Stop::Time(_) | Stop::Interrupted)) => return Break(Err(stop)),
                Judgement::Undecided(stop) if matches!(candidate, Candidate::File(_)) => *open = Some(stop),
                Judgement::Undecided(stop) => *last = Some(stop),
                Judgement::Decided(holds, traits, depth) => {
                    tally.to_depth += usize::from(depth.is_some());
                    tally.depth = tally.depth.into_iter().chain(depth).min();
                    let Tally { decided, diverging, stuck, several_outcomes, exact, .. } = tally;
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
        self.budget.tick(self.tried, || 0).map_or_else(|stop| Break(Err(stop)), Continue)
    }

    fn judge_generated(&self, agent: &D::Agent, explanation: &mut Option<Vec<String>>) -> Judgement {
        self.judge(Some(agent.model()), self.each.clone().states_by_default(GENERATED_STATES), explanation)
    }

    /// `explanation` is filled in if it is `Some`.
    fn judge(
        &self,
        model: Option<Model<D::Language>>,
        budget: Budget,
        explanation: &mut Option<Vec<String>>,
    ) -> Judgement {
        let Some(mut model) = model else { return Judgement::Unmet };
        let mut diagnostics = Diagnostics::new(model.lexicon);
        declare(&self.claim.interpreters, &mut model, &mut diagnostics);
        if diagnostics.has_errors() {
            return Judgement::Unreadable;
        }
        let mut evaluator = Evaluator::<D>::new(model, self.meanings, budget);
        if !evaluator.has(&self.question.names) {
            return Judgement::Unmet;
        }
        evaluator.explanation = explanation.take();
        let result = evaluator.holds(&self.question.statement);
        *explanation = evaluator.explanation.take();
        match result {
            Err(Skipped::Stopped(stop)) => Judgement::Undecided(stop),
            Err(Skipped::Undefined) => Judgement::Unmet,
            Ok(true) if !evaluator.is_exercised => Judgement::Unmet,
            Ok(holds) => {
                let (is_exact, object) =
                    (evaluator.is_exact, evaluator.operational(None, evaluator.own).ok());
                let has = |property: fn(&Found<State<D>>) -> bool| object.as_ref().is_some_and(property);
                let traits = [
                    has(|o| o.set.has_bottom()),
                    has(|o| o.gets_stuck),
                    has(|o| o.set.states().len() > 1),
                    is_exact,
                ];
                Judgement::Decided(holds, traits, evaluator.cut_at)
            }
        }
    }

    fn counterexample(&self, candidate: &Candidate<'_, D>, shrinks_files: bool) -> Counterexample {
        let (agent, mut explanation) = (candidate.agent(self.question, &mut None), Some(Vec::new()));
        let origin = match candidate {
            Candidate::Small(_, size) => format!("the first among all agents, at size {size}"),
            Candidate::Random { seed, index } => {
                format!("agent {} of the sample from seed {seed}", index + 1)
            }
            Candidate::File(file) => file.name().to_string(),
        };
        let mut is_complete = true;
        let mut fails = |agent: &D::Agent| {
            let budget = if matches!(candidate, Candidate::File(_)) {
                100 * GENERATED_STATES
            } else {
                GENERATED_STATES
            };
            let mut budget = self.each.clone().states_by_default(budget);
            budget.check_soon();
            is_complete &= budget.tick(0, || 0).is_ok();
            is_complete
                && matches!(self.judge(Some(agent.model()), budget, &mut None), Judgement::Decided(false, ..))
        };
        // A file's own interpreters are not part of its ground agent, which may then not fail.
        if let Candidate::File(file) = candidate
            && !(shrinks_files && fails(&agent))
        {
            self.judge(D::Agent::open((*file).clone()).ok(), self.each.clone(), &mut explanation);
            let (text, symbols) = (file.text().unwrap_or_default().to_string(), agent.size());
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
            symbols: agent.size(),
            explanation: explanation.unwrap_or_default(),
        }
    }
}

impl<D: Dialect> Candidate<'_, D> {
    fn agent(&self, question: &Question<D>, sample: &mut Option<Sample<D::Agent>>) -> D::Agent {
        match self {
            Candidate::Small(sketch, _) => D::agent(sketch),
            Candidate::Random { seed, index } => {
                sample.get_or_insert_with(|| Sample::of(&question.species)).get(*seed, *index)
            }
            Candidate::File(file) => {
                D::Agent::parse((*file).clone()).expect("the file was read with the claim")
            }
        }
    }
}

/// Gives a model the interpreters and properties that a claim brings along.
pub(super) fn declare<L: Language>(sources: &[Source], model: &mut Model<L>, diagnostics: &mut Diagnostics) {
    sources.iter().for_each(|source| declare_interpreters(model, source.clone(), diagnostics));
}
