//! The moves of the bisimulation game: a step together with the silent steps that a relation allows around it.
//!
//! Each bisimilarity is strong bisimilarity on its own moves.

use fixedbitset::FixedBitSet;
use triapl_base::Interner;
use triapl_base::graph::Lists;
use triapl_kernel::{Budget, Stop};

use crate::lts::{Edge, Lts, TAU};
use crate::relation::Style;

/// A closure can be as large as the system, so the limit on states also bounds the edges that are followed.
const WORK_PER_STATE: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Move {
    pub label: u32,
    /// In the branching style, the state just before the step, which has to be related too.
    pub before: Option<u32>,
    pub after: u32,
}

/// The moves of one state, sorted.
pub(crate) struct Options {
    pub moves: Vec<Move>,
    /// Whether it may have further moves with any label, and the labels with which it may.
    is_open: bool,
    open_labels: Vec<u32>,
}

impl Options {
    /// All the moves with a label, or `None` if some may be missing from a cut graph.
    pub fn answers(&self, label: u32) -> Option<&[Move]> {
        let range =
            self.moves.partition_point(|m| m.label < label)..self.moves.partition_point(|m| m.label <= label);
        (!self.is_open && self.open_labels.binary_search(&label).is_err()).then(|| &self.moves[range])
    }
}

pub(crate) struct Moves<'a> {
    pub lts: &'a Lts,
    pub style: Style,
    seen: FixedBitSet,
    work: usize,
    /// The moves of a single state can be as many as labels times states.
    megabytes: usize,
}

impl<'a> Moves<'a> {
    pub fn new(lts: &'a Lts, style: Style, budget: &Budget) -> Self {
        Moves {
            lts,
            style,
            seen: FixedBitSet::with_capacity(lts.states()),
            work: 0,
            megabytes: budget.megabytes(),
        }
    }

    pub fn of(&mut self, state: u32) -> Result<Options, Stop> {
        let lts = self.lts;
        let starts = self.closure(vec![state]);
        let steps = starts.iter().flat_map(|&start| lts.edges(start).iter().map(move |&edge| (start, edge)));
        let staying = starts.iter().map(|&start| (start, Edge { label: TAU, target: start }));
        let (mut moves, mut open_labels) = (Vec::new(), Vec::new());
        match self.style {
            Style::Strong => moves.extend(steps.map(|(_, Edge { label, target })| Move {
                label,
                before: None,
                after: target,
            })),
            Style::Branching => {
                moves.extend(steps.chain(staying).map(|(start, Edge { label, target })| Move {
                    label,
                    before: Some(start),
                    after: target,
                }));
            }
            Style::Weak => {
                moves.extend(starts.iter().map(|&after| Move { label: TAU, before: None, after }));
                for (label, ends) in self.successors(&starts)? {
                    open_labels.extend(self.has_cut(&ends).then_some(label));
                    moves.extend(ends.into_iter().map(|after| Move { label, before: None, after }));
                }
            }
        }
        moves.sort_unstable();
        self.work += moves.len();
        Ok(Options { moves, is_open: self.has_cut(&starts), open_labels })
    }

    /// For each label that is seen, in order, the closed set of states that it leads to from `states`.
    pub fn successors(&mut self, states: &[u32]) -> Result<Vec<(u32, Vec<u32>)>, Stop> {
        let edges = states.iter().flat_map(|&state| self.lts.edges(state)).copied();
        let mut edges: Vec<Edge> =
            edges.filter(|edge| self.style == Style::Strong || edge.label != TAU).collect();
        self.work += states.len() + edges.len();
        edges.sort_unstable();
        edges.dedup();
        let mut size = 0;
        let ends = |edges: &[Edge]| {
            let ends = self.closure(edges.iter().map(|edge| edge.target).collect());
            size += 2 * size_of::<Move>() * ends.len();
            if size / 1_000_000 < self.megabytes {
                Ok((edges[0].label, ends))
            } else {
                Err(Stop::Memory(self.megabytes))
            }
        };
        edges.chunk_by(|a, b| a.label == b.label).map(ends).collect()
    }

    /// A sorted set with all that its silent steps lead to, where those are not seen.
    pub fn closure(&mut self, mut states: Vec<u32>) -> Vec<u32> {
        if self.style == Style::Strong {
            return states;
        }
        states.iter().for_each(|&state| self.seen.insert(state as usize));
        let mut next = 0;
        while let Some(&state) = states.get(next) {
            next += 1;
            states.extend(self.lts.after(state, TAU).filter(|&target| !self.seen.put(target as usize)));
        }
        states.iter().for_each(|&state| self.seen.remove(state as usize));
        states.sort_unstable();
        states
    }

    pub fn has_cut(&self, states: &[u32]) -> bool {
        states.iter().any(|&state| self.lts.is_cut(state))
    }

    /// One unit of a search that holds `states` of its own in `bytes`.
    pub fn spend(&mut self, states: usize, bytes: usize, budget: &mut Budget) -> Result<(), Stop> {
        if states > budget.states() || self.work / WORK_PER_STATE > budget.states() {
            return Err(Stop::States(budget.states()));
        }
        budget.tick(states, || bytes + self.lts.memory())
    }

    /// The system whose steps are the moves. It starts with the states of this one. A move with two states
    /// leads to a further node, which has one edge to each.
    pub fn saturate(&mut self, budget: &mut Budget) -> Result<Lts, Stop> {
        let states = self.lts.states() as u32;
        let (mut edges, mut nodes) = (Lists::default(), Interner::default());
        for state in 0..states {
            // Refinement needs about twice as much again.
            self.spend(0, 3 * edges.memory(), budget)?;
            let edge = |Move { label, before, after }| Edge {
                label,
                target: before.map_or(after, |b| states + nodes.intern((b, after))),
            };
            edges.push(&self.of(state)?.moves.into_iter().map(edge).collect::<Vec<_>>());
        }
        let unused = self.lts.labels.len() as u32;
        for &(before, after) in nodes.values() {
            edges.push(&[Edge { label: unused, target: before }, Edge { label: unused + 1, target: after }]);
        }
        Ok(Lts { edges: edges.into_sets(), labels: self.lts.labels.clone(), cut: FixedBitSet::new() })
    }
}

/// A move of one side with all the answers of the other. The attacker wins by it if every answer has a
/// pair that is apart.
pub(crate) struct Attack<'o> {
    pub by_left: bool,
    pub step: Move,
    pub answers: &'o [Move],
}

impl Attack<'_> {
    /// The attacks at a pair whose answers are all known. In a simulation only left attacks.
    pub fn all<'o>(
        left: &'o Options,
        right: &'o Options,
        is_symmetric: bool,
    ) -> impl Iterator<Item = Attack<'o>> {
        let sides =
            [(true, left, right), (false, right, left)].into_iter().take(if is_symmetric { 2 } else { 1 });
        sides.flat_map(|(by_left, attacker, defender)| {
            attacker.moves.iter().filter_map(move |&step| {
                Some(Attack { by_left, step, answers: defender.answers(step.label)? })
            })
        })
    }

    /// The pairs, left state first, that an answer claims to be related: before the step and after it.
    pub fn pairs(&self, answer: &Move) -> (Option<[u32; 2]>, [u32; 2]) {
        let pair = |own, other| if self.by_left { [own, other] } else { [other, own] };
        (
            self.step.before.zip(answer.before).map(|(own, other)| pair(own, other)),
            pair(self.step.after, answer.after),
        )
    }
}
