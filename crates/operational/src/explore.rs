//! Breadth-first exploration, and O_o and O_m (definition 18) as read off its graph.

use std::cell::OnceCell;

use fixedbitset::FixedBitSet;
use triapl_kernel::{Budget, Language, Stop};
use triapl_logic::Interner;

use crate::graph::{Edge, Graph};
use crate::system::{Configuration, Scratch, System};

/// The reachable part of a [`System`], or as much of it as the limits allow.
pub struct StateSpace<S> {
    pub graph: Graph,
    /// `None` iff the graph is whole.
    pub stop: Option<Stop>,
    configurations: Vec<Configuration<S>>,
    /// The state from which each was first reached. Only witnesses need it.
    pub(crate) parents: OnceCell<Vec<u32>>,
}

impl<L: Language> System<'_, L> {
    /// At the limit of states or of depth no state is added, but those that are there still get their
    /// edges to each other. So a system that just fits is explored completely.
    pub fn explore(&mut self, budget: &mut Budget) -> StateSpace<L::State> {
        let (max_states, max_depth) = (budget.states(), budget.depth().unwrap_or(usize::MAX));
        let mut known = Interner::default();
        known.intern(self.initial());
        let mut graph = Graph {
            starts: vec![0],
            edges: Vec::new(),
            finished: FixedBitSet::new(),
            cut: FixedBitSet::new(),
        };
        let mut scratch = Scratch::<L, ()>::default();
        let (mut stop, mut depth, mut layer_end) = (None, 0, 1);

        while let Some(&source) = known.values().get(graph.states()) {
            let number = graph.states();
            if number == layer_end {
                (depth, layer_end) = (depth + 1, known.len());
            }
            let memory = || {
                self.memory()
                    + known.memory()
                    + size_of_val(&graph.edges[..])
                    + size_of_val(&graph.starts[..])
            };
            if let Err(reason) = budget.tick(known.len(), memory) {
                stop = Some(reason);
                break;
            }
            let mut cut = |reason: Stop| {
                graph.cut.grow_and_insert(number);
                stop.get_or_insert(reason);
            };
            if let Err(undecided) = self.successors(source, &mut scratch) {
                scratch.steps.clear();
                budget.check_soon();
                cut(undecided.into());
            }
            for step in &scratch.steps {
                let has_room = known.len() < max_states && depth < max_depth;
                match if has_room { Some(known.intern(step.target)) } else { known.find(&step.target) } {
                    Some(target) => graph.edges.push(Edge { label: step.label, target }),
                    None if depth < max_depth => cut(Stop::States(max_states)),
                    None => cut(Stop::Depth(max_depth)),
                }
            }
            graph.starts.push(graph.edges.len() as u32);
        }

        let configurations = known.into_values();
        graph.cut.grow(configurations.len());
        graph.cut.insert_range(graph.states()..);
        graph.starts.resize(configurations.len() + 1, graph.edges.len() as u32);
        graph.finished =
            (0..configurations.len()).filter(|&number| self.is_final(configurations[number])).collect();
        StateSpace { graph, stop, configurations, parents: OnceCell::new() }
    }
}

impl<S: Copy> StateSpace<S> {
    pub fn configuration(&self, state: u32) -> Configuration<S> {
        self.configurations[state as usize]
    }

    pub fn into_configurations(self) -> Vec<Configuration<S>> {
        self.configurations
    }

    /// κ of the finite computations: their last states, nearest first.
    pub fn outcomes(&self) -> impl Iterator<Item = S> {
        self.graph.finished().map(|state| self.configuration(state).state)
    }

    /// Whether κ gives ⊥. A finite graph has an infinite computation iff it has a cycle; a cut one may
    /// have one without.
    pub fn diverges(&self) -> Option<bool> {
        self.known(self.graph.has_cycle())
    }

    pub fn gets_stuck(&self) -> Option<bool> {
        self.known(self.graph.stuck().next().is_some())
    }

    fn known(&self, found: bool) -> Option<bool> {
        (found || self.stop.is_none()).then_some(found)
    }
}
