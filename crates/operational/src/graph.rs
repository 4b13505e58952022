//! A state graph in flat arrays. States are numbered breadth first, from 0 for the initial one.

use fixedbitset::FixedBitSet;
use serde::Serialize;
use triapl_kernel::Label;

#[derive(Clone, Copy, Debug)]
pub struct Edge {
    pub label: Label,
    pub target: u32,
}

/// Why a branch of a tree ends, or what is special about a state of a graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Mark {
    /// A computation ends here.
    Finished,
    /// It is not finished, and has no transition.
    Stuck,
    /// It occurs earlier on the same branch, so a computation can go round for ever.
    Repeating,
    /// It has transitions that were not followed.
    Cut,
}

#[derive(Debug)]
pub struct Graph {
    /// The edges of state `n` are `edges[starts[n]..starts[n + 1]]`.
    pub(crate) starts: Vec<u32>,
    pub(crate) edges: Vec<Edge>,
    pub(crate) finished: FixedBitSet,
    pub(crate) cut: FixedBitSet,
}

impl Graph {
    pub fn states(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn transitions(&self) -> usize {
        self.edges.len()
    }

    pub(crate) fn memory(&self) -> usize {
        size_of_val(&self.edges[..]) + size_of_val(&self.starts[..])
    }

    #[inline]
    pub fn edges(&self, state: u32) -> &[Edge] {
        &self.edges[self.starts[state as usize] as usize..self.starts[state as usize + 1] as usize]
    }

    #[inline]
    pub(crate) fn targets(&self, state: u32) -> impl Iterator<Item = u32> {
        self.edges(state).iter().map(|edge| edge.target)
    }

    pub fn mark(&self, state: u32) -> Option<Mark> {
        if self.finished.contains(state as usize) {
            Some(Mark::Finished)
        } else if self.is_cut(state) {
            Some(Mark::Cut)
        } else {
            self.edges(state).is_empty().then_some(Mark::Stuck)
        }
    }

    /// Whether the state may have transitions that the graph lacks.
    pub fn is_cut(&self, state: u32) -> bool {
        self.cut.contains(state as usize)
    }

    /// The finished states, nearest first.
    pub fn finished(&self) -> impl Iterator<Item = u32> {
        self.finished.ones().map(|state| state as u32)
    }

    /// The stuck states, nearest first.
    pub fn stuck(&self) -> impl Iterator<Item = u32> {
        (0..self.states() as u32)
            .filter(|&state| self.edges(state).is_empty() && self.mark(state) == Some(Mark::Stuck))
    }

    /// Every state is reachable, so a cycle anywhere is an infinite computation.
    pub fn has_cycle(&self) -> bool {
        peel(self.states(), |state| self.targets(state)).len() < self.states()
    }
}

/// Keeps removing states that no remaining edge points to, and lists them in that order.
/// What stays are the cycles and all that they lead to.
pub(crate) fn peel<I: Iterator<Item = u32>>(states: usize, targets: impl Fn(u32) -> I) -> Vec<u32> {
    let mut incoming = vec![0u32; states];
    (0..states as u32).flat_map(&targets).for_each(|target| incoming[target as usize] += 1);
    let mut order: Vec<u32> = (0..states as u32).filter(|&state| incoming[state as usize] == 0).collect();
    let mut next = 0;
    while let Some(&state) = order.get(next) {
        next += 1;
        for target in targets(state) {
            incoming[target as usize] -= 1;
            if incoming[target as usize] == 0 {
                order.push(target);
            }
        }
    }
    order
}

#[cfg(test)]
impl Graph {
    pub(crate) fn from_lists(targets: &[Vec<u32>], finished: &[usize]) -> Graph {
        let ends = targets.iter().scan(0, |end, list| {
            *end += list.len() as u32;
            Some(*end)
        });
        Graph {
            starts: [0].into_iter().chain(ends).collect(),
            edges: targets.concat().into_iter().map(|target| Edge { label: Label::IDLE, target }).collect(),
            finished: finished.iter().copied().collect(),
            cut: FixedBitSet::new(),
        }
    }
}
