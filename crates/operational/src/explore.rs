//! Breadth-first exploration, and O_o and O_m (definition 18) as read off its graph.

use std::cell::OnceCell;

use fixedbitset::FixedBitSet;
use triapl_kernel::{Budget, Language, Stop};
use triapl_logic::Interner;

use crate::graph::{Edge, Graph};
use crate::system::{Configuration, Scratch, System};

/// The targets of about so many transitions are looked up together, so that their cache misses overlap.
const BATCH: usize = 64;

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
        // For each state of a batch: where its steps end, and why it has none if they are undecided.
        let (mut sources, mut steps) = (Vec::<(usize, Option<Stop>)>::new(), Vec::new());
        let mut exhausted = None;

        while graph.states() < known.len() && exhausted.is_none() {
            if graph.states() == layer_end {
                (depth, layer_end) = (depth + 1, known.len());
            }
            for &source in known.values()[graph.states()..layer_end].iter().take(BATCH) {
                let memory = || self.memory() + known.memory() + graph.memory();
                if let Err(reason) = budget.tick(known.len(), memory) {
                    exhausted = Some(reason);
                    break;
                }
                match self.successors(source, &mut scratch) {
                    Ok(()) => {
                        steps.extend(scratch.steps.iter().map(|step| (step.label, step.target)));
                        sources.push((steps.len(), None));
                    }
                    Err(undecided) => {
                        budget.check_soon();
                        sources.push((steps.len(), Some(undecided.into())));
                    }
                }
                if steps.len() >= BATCH {
                    break;
                }
            }
            if steps.len() > 1 {
                known.prefetch(steps.iter().map(|(_, target)| target));
            }
            let mut start = 0;
            for (end, undecided) in sources.drain(..) {
                let number = graph.states();
                let mut cut = |reason: Stop| {
                    graph.cut.grow_and_insert(number);
                    stop.get_or_insert(reason);
                };
                if let Some(reason) = undecided {
                    cut(reason);
                }
                for &(label, target) in &steps[start..end] {
                    let has_room = known.len() < max_states && depth < max_depth;
                    match if has_room { Some(known.intern(target)) } else { known.find(&target) } {
                        Some(target) => graph.edges.push(Edge { label, target }),
                        None if depth < max_depth => cut(Stop::States(max_states)),
                        None => cut(Stop::Depth(max_depth)),
                    }
                }
                graph.starts.push(graph.edges.len() as u32);
                start = end;
            }
            steps.clear();
        }

        let configurations = known.into_values();
        graph.cut.grow(configurations.len());
        graph.cut.insert_range(graph.states()..);
        graph.starts.resize(configurations.len() + 1, graph.edges.len() as u32);
        graph.finished =
            (0..configurations.len()).filter(|&number| self.is_final(configurations[number])).collect();
        StateSpace { graph, stop: exhausted.or(stop), configurations, parents: OnceCell::new() }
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
