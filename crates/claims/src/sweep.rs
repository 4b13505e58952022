//! Evaluates a claim on its models, on every core, up to the first counterexample.
//!
//! Models are judged in batches and counted in their order, so the result does not depend on the cores.

use std::ops::ControlFlow::{self, Break, Continue};

use rayon::prelude::*;
use triapl_kernel::{Budget, Limits, Stop};

use crate::claim::{Claim, Models};
use crate::dialect::{Dialect, Size};
use crate::meanings::Meanings;
use crate::question::Question;
use crate::shard::{Shard, Share, Stretch};
use crate::specimen::Sample;
use crate::trial::{Candidate, Judgement, Trial};

const BATCH: usize = 1024;

/// Agents of each sample that go into a shard's digest.
const DIGESTED: u64 = 32;

pub(crate) fn sweep<D: Dialect>(
    claim: &Claim,
    question: &Question<D>,
    shard: Shard,
    shrinks_files: bool,
    meanings: &dyn Meanings<D::Language>,
    limits: &Limits,
) -> Share {
    let budget = Budget::new(limits).share(&claim.name, 1);
    let trial = Trial { claim, question, meanings, budget: budget.clone().quiet() };
    let share = Share::new(claim, &first_drawn(claim, question), limits);
    let mut sweep = Sweep { trial, budget, batch: Vec::new(), tried: 0, share };
    match sweep.all(shard) {
        Break(Ok(candidate)) => {
            sweep.share.witness = Some(sweep.trial.counterexample(&candidate, shrinks_files))
        }
        Break(Err(stop)) => sweep.share.stop = Some(stop),
        Continue(()) => {}
    }
    sweep.share
}

/// The first agents of each sample, as text.
fn first_drawn<D: Dialect>(claim: &Claim, question: &Question<D>) -> Vec<String> {
    let mut drawn = Vec::new();
    for models in &claim.models {
        if let Models::Sample { count, seed } = *models {
            let sample = Sample::of(&question.generator);
            drawn.extend((0..count.min(DIGESTED)).map(|index| sample.get(seed, index).to_string()));
        }
    }
    drawn
}

/// A sweep ends early at a counterexample or at a limit.
type Flow<'c, D> = ControlFlow<Result<Candidate<'c, D>, Stop>>;

struct Sweep<'c, D: Dialect> {
    trial: Trial<'c, D>,
    budget: Budget,
    /// Each with the number of its stretch.
    batch: Vec<(u64, Candidate<'c, D>)>,
    tried: usize,
    share: Share,
}

impl<'c, D: Dialect> Sweep<'c, D> {
    fn all(&mut self, shard: Shard) -> Flow<'c, D> {
        let (claim, question, mut deal) = (self.trial.claim, self.trial.question, shard.deal());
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
        let judgements: Vec<Judgement> = batch
            .par_iter()
            .with_min_len(if batch.len() > 256 { 64 } else { 1 })
            .map_init(|| None, |sample, (_, candidate)| self.trial.of(candidate, sample))
            .collect();
        for ((number, candidate), judgement) in batch.into_iter().zip(judgements) {
            let stretches = &mut self.share.stretches;
            if stretches.last().is_none_or(|stretch| stretch.number != number) {
                stretches.push(Stretch { number, ..Stretch::default() });
            }
            let Stretch { tally, open, last, .. } = stretches.last_mut().expect("there is one now");
            self.tried += 1;
            tally.add(&judgement.tally());
            match judgement {
                Judgement::Undecided(stop @ (Stop::Time(_) | Stop::Interrupted)) => return Break(Err(stop)),
                Judgement::Undecided(stop) if matches!(candidate, Candidate::File(_)) => *open = Some(stop),
                Judgement::Unreadable(Some(stop)) => *open = Some(stop),
                Judgement::Undecided(stop) => *last = Some(stop),
                Judgement::Decided(false, _) => return Break(Ok(candidate)),
                _ => {}
            }
        }
        self.budget.check_soon();
        self.budget.tick(self.tried, || 0).map_or_else(|stop| Break(Err(stop)), Continue)
    }
}
