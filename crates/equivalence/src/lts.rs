//! Labelled transition systems in flat arrays.

use std::sync::Arc;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;
use triapl_base::graph::Lists;

/// The silent label.
pub const TAU: u32 = 0;
/// A loop with this label stands for a cycle of silent steps that was contracted. No input has it.
pub(crate) const DIVERGE: u32 = 1;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Edge {
    pub label: u32,
    pub target: u32,
}

/// The edges of each state are sorted and distinct, so the silent ones come first.
#[derive(Clone, Debug)]
pub struct Lts {
    pub(crate) edges: Lists<Edge>,
    pub(crate) labels: Arc<Vec<Arc<str>>>,
    /// States that may have further edges, because a limit was reached.
    pub(crate) cut: FixedBitSet,
}

/// Numbers labels by their text.
pub struct Builder {
    labels: Vec<Arc<str>>,
    numbers: FxHashMap<Arc<str>, u32>,
}

impl Default for Builder {
    fn default() -> Builder {
        let labels: Vec<Arc<str>> = vec!["tau".into(), "diverge".into()];
        Builder { numbers: [(labels[0].clone(), TAU)].into_iter().collect(), labels }
    }
}

impl Builder {
    pub fn label(&mut self, text: &str) -> u32 {
        self.numbers.get(text).copied().unwrap_or_else(|| {
            let (text, number) = (Arc::<str>::from(text), self.labels.len() as u32);
            self.labels.push(text.clone());
            self.numbers.insert(text, number);
            number
        })
    }

    /// State 0 is the initial one.
    pub fn finish(self, edges: Lists<Edge>, cut: FixedBitSet) -> Lts {
        Lts { edges: edges.into_sets(), labels: Arc::new(self.labels), cut }
    }
}

impl Lts {
    pub fn states(&self) -> usize {
        self.edges.len()
    }

    pub fn transitions(&self) -> usize {
        self.edges.items().len()
    }

    #[inline]
    pub fn edges(&self, state: u32) -> &[Edge] {
        self.edges.get(state)
    }

    pub fn label(&self, label: u32) -> &Arc<str> {
        &self.labels[label as usize]
    }

    pub fn is_whole(&self) -> bool {
        self.cut.is_clear()
    }

    #[inline]
    pub(crate) fn is_cut(&self, state: u32) -> bool {
        self.cut.contains(state as usize)
    }

    /// The targets of the edges of `state` with that label.
    #[inline]
    pub(crate) fn after(&self, state: u32, label: u32) -> impl Iterator<Item = u32> + use<'_> {
        let edges = self.edges(state);
        let first = if label == TAU { 0 } else { edges.partition_point(|edge| edge.label < label) };
        edges[first..].iter().take_while(move |edge| edge.label == label).map(|edge| edge.target)
    }

    /// Every edge with its source.
    pub(crate) fn all_edges(&self) -> impl Iterator<Item = (u32, Edge)> + use<'_> {
        (0..self.states() as u32)
            .flat_map(|source| self.edges(source).iter().map(move |&edge| (source, edge)))
    }

    pub(crate) fn memory(&self) -> usize {
        self.edges.memory()
    }

    /// Both side by side. The states of `right` follow those of `self`.
    pub(crate) fn beside(mut self, right: Lts) -> Lts {
        let mut builder = Builder::default();
        let mut renumber = |lts: &Lts| -> Vec<u32> {
            [TAU, DIVERGE].into_iter().chain(lts.labels[2..].iter().map(|text| builder.label(text))).collect()
        };
        renumber(&self);
        let (labels, offset, mut moved) = (renumber(&right), self.states() as u32, Vec::new());
        for state in 0..right.states() as u32 {
            moved.clear();
            moved.extend(
                right
                    .edges(state)
                    .iter()
                    .map(|e| Edge { label: labels[e.label as usize], target: e.target + offset }),
            );
            self.edges.push(&moved);
        }
        self.cut.extend(right.cut.ones().map(|state| state + offset as usize));
        builder.finish(self.edges, self.cut)
    }

    /// The system on `count` classes of states. `label` gives each edge its new label or drops it, from its
    /// label and whether it stays within a class.
    pub(crate) fn image(&self, class: &[u32], count: usize, label: impl Fn(u32, bool) -> Option<u32>) -> Lts {
        let edges = Lists::grouped(count, || {
            self.all_edges().filter_map(|(source, edge)| {
                let (source, target) = (class[source as usize], class[edge.target as usize]);
                Some((source, Edge { label: label(edge.label, source == target)?, target }))
            })
        });
        let cut = self.cut.ones().map(|state| class[state] as usize).collect();
        Lts { edges: edges.into_sets(), labels: self.labels.clone(), cut }
    }

    /// The part that can be reached from state 0, numbered breadth first, and the old number of each state.
    pub(crate) fn reachable(&self) -> (Lts, Vec<u32>) {
        let (mut order, mut numbers) = (vec![0], vec![u32::MAX; self.states()]);
        numbers[0] = 0;
        let (mut edges, mut list) = (Lists::default(), Vec::new());
        while let Some(&state) = order.get(edges.len()) {
            list.clear();
            for &Edge { label, target } in self.edges(state) {
                if numbers[target as usize] == u32::MAX {
                    numbers[target as usize] = order.len() as u32;
                    order.push(target);
                }
                list.push(Edge { label, target: numbers[target as usize] });
            }
            list.sort_unstable();
            edges.push(&list);
        }
        let cut = (0..order.len()).filter(|&number| self.is_cut(order[number])).collect();
        (Lts { edges, labels: self.labels.clone(), cut }, order)
    }
}
