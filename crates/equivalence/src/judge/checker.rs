//! Whether a given relation is what it claims to be, by the definition.

use std::collections::BTreeSet;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashSet;
use triapl_base::graph::Lists;
use triapl_kernel::{Budget, Stop};

use super::{on_silent_cycles, silently};
use crate::lts::{DIVERGE, Edge, Lts, TAU};
use crate::relation::{Relation, Style};

/// Some states of the left system and some of the right one. For a bisimulation or a simulation, each of
/// the first is related to each of the second. For the trace relations the two sets are related as sets.
pub type Block = [Vec<u32>; 2];

/// Why a relation is rejected.
#[derive(Debug)]
pub enum Flaw {
    /// It does not relate the initial states.
    Initial,
    /// In this block, `state` has a step that `other` cannot answer. `other` is `None` if it is the whole
    /// other set, and the step is `None` for going on silently for ever.
    Unanswered { block: usize, state: u32, other: Option<u32>, step: Option<Edge> },
}

/// The first flaw, if there is one. `lts` is whole, and has both systems side by side.
pub fn check(
    lts: &Lts,
    roots: [u32; 2],
    relation: Relation,
    blocks: &[Block],
    budget: &mut Budget,
) -> Result<Option<Flaw>, Stop> {
    let attackers = if relation.is_preorder() { 0..1 } else { 0..2 };
    if relation.is_about_traces() {
        return check_sets(lts, roots, relation.style(), attackers, blocks, budget);
    }
    let members = || {
        (0..)
            .zip(blocks)
            .flat_map(|(number, block)| block.iter().flatten().map(move |&state| (state, number)))
    };
    let checker = Checker {
        lts,
        style: relation.style(),
        blocks_of: Lists::grouped(lts.states(), members).into_sets(),
        on_cycle: if relation.respects_divergence() { on_silent_cycles(lts) } else { FixedBitSet::new() },
    };
    if !checker.related(roots[0], roots[1]) {
        return Ok(Some(Flaw::Initial));
    }
    for (number, block) in blocks.iter().enumerate() {
        for side in attackers.clone() {
            // Steps with one label between states of the same blocks have the same answers.
            let mut checked = FxHashSet::default();
            for &state in &block[side] {
                let diverging = checker
                    .on_cycle
                    .contains(state as usize)
                    .then_some(Edge { label: DIVERGE, target: state });
                for step in lts.edges(state).iter().copied().chain(diverging) {
                    if !checked.insert((
                        checker.blocks_of.get(state),
                        step.label,
                        checker.blocks_of.get(step.target),
                    )) {
                        continue;
                    }
                    if let Some(other) =
                        checker.without_answer(state, step, &block[1 - side], number, budget)?
                    {
                        let step = Some(step).filter(|step| step.label != DIVERGE);
                        return Ok(Some(Flaw::Unanswered { block: number, state, other: Some(other), step }));
                    }
                }
            }
        }
    }
    Ok(None)
}

struct Checker<'a> {
    lts: &'a Lts,
    style: Style,
    blocks_of: Lists<u32>,
    on_cycle: FixedBitSet,
}

impl Checker<'_> {
    /// The two states are from different sides.
    fn related(&self, one: u32, other: u32) -> bool {
        let [mut few, mut many] = [one, other].map(|state| self.blocks_of.get(state));
        if few.len() > many.len() {
            std::mem::swap(&mut few, &mut many);
        }
        few.iter().any(|block| many.binary_search(block).is_ok())
    }

    /// The first of `defenders` that cannot answer the step of `attacker`.
    fn without_answer(
        &self,
        attacker: u32,
        step: Edge,
        defenders: &[u32],
        done: usize,
        budget: &mut Budget,
    ) -> Result<Option<u32>, Stop> {
        // A state that silently reaches one with an answer has an answer. Going backwards, that is soon.
        let (mut answered, mut first) = (FxHashSet::default(), None);
        for &defender in defenders.iter().rev() {
            let mut has_answer = false;
            for start in
                silently(self.lts, [defender]).take(if self.style == Style::Strong { 1 } else { usize::MAX })
            {
                budget.tick(done, || 0)?;
                has_answer = (self.style != Style::Strong && answered.contains(&start))
                    || self.answers(attacker, step, start);
                if has_answer {
                    break;
                }
            }
            if has_answer {
                answered.insert(defender);
            } else {
                first = Some(defender);
            }
        }
        Ok(first)
    }

    /// Whether a step from `start` answers s —a→ s′, where `start` is the defender t or, outside the strong
    /// style, a state that t reaches silently:
    ///
    /// ```text
    /// strong      t —a→ t′          with s′ R t′
    /// branching   t ⇒ t₀ —a→ t′     with s R t₀ and s′ R t′
    /// weak        t ⇒ —a→ ⇒ t′      with s′ R t′
    /// ```
    ///
    /// Outside the strong style a silent step may be answered by staying. Going on silently for ever is a
    /// step from a state on a silent cycle to itself.
    fn answers(&self, attacker: u32, Edge { label, target }: Edge, start: u32) -> bool {
        let stays = (label == TAU && self.style != Style::Strong)
            || (label == DIVERGE && self.on_cycle.contains(start as usize));
        let mut ends = stays.then_some(start).into_iter().chain(self.lts.after(start, label));
        match self.style {
            Style::Strong => ends.any(|end| self.related(target, end)),
            Style::Branching => self.related(attacker, start) && ends.any(|end| self.related(target, end)),
            Style::Weak => silently(self.lts, ends).any(|end| self.related(target, end)),
        }
    }
}

/// Two systems have the same traces iff the sets of states that each trace leads to are in a relation in
/// which every label of one set is a label of the other, and leads to related sets again.
fn check_sets(
    lts: &Lts,
    roots: [u32; 2],
    style: Style,
    attackers: std::ops::Range<usize>,
    blocks: &[Block],
    budget: &mut Budget,
) -> Result<Option<Flaw>, Stop> {
    let close = |states: Vec<u32>| -> BTreeSet<u32> {
        if style == Style::Strong { states.into_iter().collect() } else { silently(lts, states).collect() }
    };
    let (mut pairs, mut held) = (Vec::<[BTreeSet<u32>; 2]>::new(), 0);
    for block in blocks {
        budget.tick(pairs.len(), || 8 * held)?;
        pairs.push(block.clone().map(close));
        held += pairs.last().into_iter().flatten().map(BTreeSet::len).sum::<usize>();
    }
    let related: FxHashSet<_> = pairs.iter().collect();
    if !related.contains(&roots.map(|root| close(vec![root]))) {
        return Ok(Some(Flaw::Initial));
    }
    for (number, pair) in pairs.iter().enumerate() {
        let mut checked = FxHashSet::default();
        for &state in pair[attackers.clone()].iter().flatten() {
            for &step in lts.edges(state).iter().filter(|step| style == Style::Strong || step.label != TAU) {
                if !checked.insert(step.label) {
                    continue;
                }
                budget.tick(number, || 0)?;
                let next = pair
                    .each_ref()
                    .map(|set| close(set.iter().flat_map(|&s| lts.after(s, step.label)).collect()));
                if next.iter().any(BTreeSet::is_empty) || !related.contains(&next) {
                    return Ok(Some(Flaw::Unanswered {
                        block: number,
                        state,
                        other: None,
                        step: Some(step),
                    }));
                }
            }
        }
    }
    Ok(None)
}
