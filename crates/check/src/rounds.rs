//! The computation tree of a loop, cut after k rounds. Its leaves are Φᵏ(⊥), found here by the transition rules
//! alone: a branch that has left the loop gives its state, and one that is still in it gives ⊥.

use std::collections::BTreeSet;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use triapl_base::Interner;
use triapl_base::graph::Lists;
use triapl_kernel::meta::Program;
use triapl_kernel::{Budget, Interpreter, Label, Language, Model, Stop, View};
use triapl_operational::{Configuration, Mark, Scratch, System};

use crate::excerpt::{Excerpt, Link, Spot};

/// Spots that are drawn.
const SIZE: usize = 40;

pub struct Rounds {
    /// A link is one round of the loop, without its idle steps. A spot that is `Cut` is at the last round, and one
    /// that is `Repeating` can stay within its round for ever.
    pub tree: Excerpt,
    /// The spots whose branches are left out for lack of room.
    pub undrawn: Vec<usize>,
    /// The states at the leaves of the whole tree, sorted.
    pub states: Vec<View>,
    pub has_bottom: bool,
}

/// What one round can do from a state at which the loop is tested.
#[derive(Clone)]
struct Round<S> {
    leaves_loop: bool,
    never_ends: bool,
    ends: Vec<(Arc<str>, S)>,
}

/// The interpreter has to be one loop.
pub fn rounds<L: Language>(
    model: &mut Model<L>,
    interpreter: &Interpreter,
    count: usize,
    budget: &mut Budget,
) -> Result<Rounds, Stop> {
    let initial = model.language.initial();
    let mut unroller =
        Unroller { system: System::new(model, Some(interpreter)), known: FxHashMap::default(), budget };
    let (mut finished, mut has_bottom, mut level) = (BTreeSet::new(), false, BTreeSet::from([initial]));
    for _ in 0..count {
        for state in std::mem::take(&mut level) {
            let round = unroller.round(state)?;
            finished.extend(round.leaves_loop.then_some(state));
            has_bottom |= round.never_ends;
            level.extend(round.ends.iter().map(|&(_, end)| end));
        }
    }

    let (mut tree, mut undrawn, mut places) = (Excerpt::default(), Vec::new(), vec![(initial, 0)]);
    while let Some(&(state, depth)) = places.get(tree.spots.len()) {
        let (source, mut marks) = (tree.spots.len(), Vec::new());
        if depth == count {
            marks.push(Mark::Cut);
        } else {
            let Round { leaves_loop, never_ends, ends } = unroller.round(state)?;
            marks.extend(never_ends.then_some(Mark::Repeating));
            marks.extend((ends.is_empty() && !never_ends).then_some(if leaves_loop {
                Mark::Finished
            } else {
                Mark::Stuck
            }));
            if places.len() + ends.len() > SIZE {
                undrawn.push(source);
            } else {
                for (label, end) in ends {
                    tree.links.push(Link { source, target: places.len(), label, is_lit: false });
                    places.push((end, depth + 1));
                }
            }
        }
        tree.spots.push(Spot {
            state: unroller.system.language().view(state),
            marks,
            path: Vec::new(),
            is_lit: false,
            is_current: false,
        });
    }
    let mut states: Vec<View> = finished.into_iter().map(|state| model.language.view(state)).collect();
    states.sort();
    Ok(Rounds { tree, undrawn, states, has_bottom: has_bottom || !level.is_empty() })
}

struct Unroller<'a, 'b, L: Language> {
    system: System<'a, L>,
    known: FxHashMap<L::State, Round<L::State>>,
    budget: &'b mut Budget,
}

impl<L: Language> Unroller<'_, '_, L> {
    /// Follows the meta-level steps until the program is the loop again, or has terminated.
    fn round(&mut self, state: L::State) -> Result<Round<L::State>, Stop> {
        if let Some(known) = self.known.get(&state) {
            return Ok(known.clone());
        }
        let (whole, mut scratch) = (self.system.initial().program, Scratch::<L, ()>::default());
        let mut round = Round { leaves_loop: false, never_ends: false, ends: Vec::new() };
        let (mut inner, mut edges) =
            (Interner::from_iter([Configuration { program: whole, state }]), Lists::default());
        // For each configuration within the round, the one before it and the step between them.
        let mut arrivals: Vec<Option<(usize, Label)>> = vec![None];
        while let Some(&source) = inner.values().get(edges.len()) {
            if inner.len() + self.known.len() > self.budget.states() {
                return Err(Stop::States(self.budget.states()));
            }
            self.budget.tick(self.known.len(), || self.system.memory())?;
            self.system.successors(source, &mut scratch)?;
            let mut targets = Vec::new();
            for step in &scratch.steps {
                let arrival = Some((edges.len(), step.label));
                if step.target.program == Program::EMPTY {
                    round.leaves_loop = true;
                } else if step.target.program == whole {
                    let backwards = std::iter::successors(arrival, |&(before, _)| arrivals[before]);
                    let labels: Vec<Label> =
                        backwards.map(|(_, label)| label).filter(|&label| label != Label::IDLE).collect();
                    let words: Vec<Arc<str>> =
                        labels.into_iter().rev().map(|label| self.system.label(label)).collect();
                    round.ends.push((
                        if words.is_empty() { "idle".into() } else { words.join("; ").into() },
                        step.target.state,
                    ));
                } else {
                    targets.push(inner.intern(step.target));
                    arrivals.resize(inner.len(), arrival);
                }
            }
            edges.push(&targets);
        }
        edges.for_each_cycle(|_| round.never_ends = true);
        Ok(self.known.entry(state).or_insert(round).clone())
    }
}
