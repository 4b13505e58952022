//! Whether a given translation is a bisimulation (Hindriks, definition 8.3.1).
//!
//! That says more than that some bisimulation exists: the answer to a step has to end in the translation of where
//! the step ends. So nothing is refined here. The pairs (A, τ(A)) are visited, and each answer is searched for.

mod mismatch;
mod moves;

use rustc_hash::FxHashMap;
use triapl_base::Interner;
use triapl_kernel::translation::Translation;
use triapl_kernel::{Budget, Label, Language, Stop};

use moves::Moves;

pub use mismatch::{Fault, Mismatch};

#[derive(Debug)]
pub enum Answer {
    Holds,
    /// It holds of all pairs within the depth that was asked for, and there are more.
    HoldsToDepth,
    Refuted(Box<Mismatch>),
}

/// Checks the configurations that are reached from the source's initial one, in fewer than `depth` steps if that is given.
pub fn is_bisimulation<A: Language, B: Language>(
    translation: &mut Translation<A, B>,
    depth: Option<usize>,
    budget: &mut Budget,
) -> Result<Answer, Stop> {
    let start = translation.source.language.initial();
    let mut checker = Checker {
        translation,
        source: Moves::default(),
        target: Moves::default(),
        images: FxHashMap::default(),
        pairs: Interner::default(),
        origins: vec![None],
        budget,
    };
    let image = checker.tau(start)?.0;
    checker.pairs.intern((start, image));
    let (mut number, mut level, mut level_end) = (0, 0, 1);
    while number < checker.pairs.len() {
        if number == level_end {
            (level, level_end) = (level + 1, checker.pairs.len());
        }
        let is_beyond = depth.is_some_and(|depth| level >= depth);
        if !is_beyond && let Some(limit) = checker.budget.depth().filter(|&limit| level > limit) {
            return Err(Stop::Depth(limit));
        } else if number >= checker.budget.states() {
            return Err(Stop::States(checker.budget.states()));
        }
        let fault = match checker.observables(number) {
            None if !is_beyond => checker.steps(number)?,
            fault => fault,
        };
        if let Some(fault) = fault {
            return Ok(Answer::Refuted(Box::new(checker.mismatch(number, fault))));
        }
        number += 1;
    }
    Ok(if depth.is_some_and(|depth| level >= depth) { Answer::HoldsToDepth } else { Answer::Holds })
}

/// The pair from which one was first reached, and the label of that step, which the source or else the target took.
type Origin = (usize, Label, bool);

struct Checker<'a, A: Language, B: Language> {
    translation: &'a mut Translation<A, B>,
    source: Moves<A::State>,
    target: Moves<B::State>,
    images: FxHashMap<A::State, (B::State, B::State)>,
    /// Each (A, B) has B = τ(A) up to α. What α identifies is visited too, so that α is not taken on trust.
    pairs: Interner<(A::State, B::State)>,
    origins: Vec<Option<Origin>>,
    budget: &'a mut Budget,
}

impl<A: Language, B: Language> Checker<'_, A, B> {
    /// δ(O(B)) = O(A)
    fn observables(&self, number: usize) -> Option<Fault> {
        let ((a, b), Translation { source, target, delta, .. }) =
            (self.pairs[number as u32], &*self.translation);
        let mut own = source.language.view(source.language.observable(a)).observation();
        let seen = target.language.view(target.language.observable(b)).observation();
        let mut decoded: Vec<_> = seen.into_iter().map(delta).collect();
        own.sort();
        decoded.sort();
        (own != decoded).then_some(Fault::Observables { decoded })
    }

    /// A → A′ has an answer B ⇒ τ(A′), and B → B′ has an answer A ⇒ A′ with τ(A′) = B′.
    fn steps(&mut self, number: usize) -> Result<Option<Fault>, Stop> {
        let (a, b) = self.pairs[number as u32];
        for step in self.source.of(&mut self.translation.source, a)?.iter() {
            let (image, wanted) = self.tau(step.target)?;
            let mut search = self.target.answers(b, step.seen.clone());
            let answer = loop {
                match search.next(&mut self.target, &mut self.translation.target, self.budget)? {
                    Some(answer) if self.alpha(answer)? == wanted => break answer,
                    Some(_) => {}
                    None => {
                        let Translation { source, target, .. } = &*self.translation;
                        let (label, to) =
                            (source.language.label(step.label), source.language.view(step.target));
                        return Ok(Some(Fault::Source { label, to, wanted: target.language.view(image) }));
                    }
                }
            };
            [image, answer]
                .into_iter()
                .for_each(|b| self.reach((step.target, b), (number, step.label, true)));
        }
        for step in self.target.of(&mut self.translation.target, b)?.iter() {
            let wanted = self.alpha(step.target)?;
            let mut search = self.source.answers(a, step.seen.clone());
            let answer = loop {
                match search.next(&mut self.source, &mut self.translation.source, self.budget)? {
                    Some(answer) if self.tau(answer)?.1 == wanted => break answer,
                    Some(_) => {}
                    None => {
                        let language = &self.translation.target.language;
                        return Ok(Some(Fault::Target {
                            label: language.label(step.label),
                            to: language.view(step.target),
                        }));
                    }
                }
            };
            self.reach((answer, step.target), (number, step.label, false));
        }
        Ok(None)
    }

    fn reach(&mut self, pair: (A::State, B::State), origin: Origin) {
        self.pairs.intern(pair);
        self.origins.resize(self.pairs.len(), Some(origin));
    }

    /// τ(A), and its normal form under α.
    fn tau(&mut self, a: A::State) -> Result<(B::State, B::State), Stop> {
        if let Some(&known) = self.images.get(&a) {
            return Ok(known);
        }
        let Translation { source, target, tau, .. } = &mut *self.translation;
        let image = tau(&mut source.language, &mut target.language, a)?;
        let both = (image, self.alpha(image)?);
        Ok(*self.images.entry(a).or_insert(both))
    }

    fn alpha(&mut self, b: B::State) -> Result<B::State, Stop> {
        let Translation { source, target, alpha, .. } = &mut *self.translation;
        Ok(alpha(&mut source.language, &mut target.language, b)?)
    }

    fn mismatch(&self, number: usize, fault: Fault) -> Mismatch {
        let ((a, b), Translation { source, target, .. }) = (self.pairs[number as u32], &*self.translation);
        let origins = std::iter::successors(self.origins[number], |&(earlier, ..)| self.origins[earlier]);
        let spell = |(_, label, is_source): Origin| match is_source {
            true => source.language.label(label),
            false => format!("{} in {}", target.language.label(label), target.name),
        };
        let mut run: Vec<String> = origins.map(spell).collect();
        run.reverse();
        let sides = [(source.name, source.language.view(a)), (target.name, target.language.view(b))];
        Mismatch { run, sides, fault }
    }
}
