//! Breadth-first exploration, and O_o and O_m (definition 18) as read off its graph.

use std::cell::OnceCell;

use fixedbitset::FixedBitSet;
use triapl_base::Interner;
use triapl_kernel::{Budget, Label, Language, Stop};

use crate::graph::{Edge, Graph};
use crate::system::{Configuration, Scratch, System};

/// The targets of about so many transitions are computed before they are looked up. Their slots are fetched meanwhile.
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
        let mut search = Search::<L> {
            known: Interner::from_iter([self.initial()]),
            graph: Graph {
                starts: vec![0],
                edges: Vec::new(),
                finished: FixedBitSet::new(),
                cut: FixedBitSet::new(),
            },
            stop: None,
            scratch: Scratch::default(),
            sources: Vec::new(),
            steps: Vec::new(),
        };
        let (mut depth, mut layer_end, mut exhausted) = (0, 1, None);
        while search.graph.states() < search.known.len() && exhausted.is_none() {
            if search.graph.states() == layer_end {
                (depth, layer_end) = (depth + 1, search.known.len());
            }
            exhausted = search.expand(self, layer_end, budget).err();
            search.connect(budget.states(), budget.depth().filter(|&most| depth >= most));
        }

        let (configurations, mut graph) = (search.known.into_values(), search.graph);
        graph.cut.grow(configurations.len());
        graph.cut.insert_range(graph.states()..);
        graph.starts.resize(configurations.len() + 1, graph.edges.len() as u32);
        graph.finished =
            (0..configurations.len()).filter(|&number| self.is_final(configurations[number])).collect();
        StateSpace { graph, stop: exhausted.or(search.stop), configurations, parents: OnceCell::new() }
    }
}

struct Search<L: Language> {
    known: Interner<Configuration<L::State>>,
    /// It has the first of the known states.
    graph: Graph,
    /// Why the first transition was left out.
    stop: Option<Stop>,
    scratch: Scratch<L, ()>,
    /// For each state of the batch: where its steps end, and why it has none if they are undecided.
    sources: Vec<(usize, Option<Stop>)>,
    steps: Vec<(Label, Configuration<L::State>)>,
}

impl<L: Language> Search<L> {
    /// Fills the batch with the steps of the next states before `layer_end`.
    #[inline]
    fn expand(
        &mut self,
        system: &mut System<'_, L>,
        layer_end: usize,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let Search { known, graph, scratch, sources, steps, .. } = self;
        for &source in known.values()[graph.states()..layer_end].iter().take(BATCH) {
            budget.tick(known.len(), || system.memory() + known.memory() + graph.memory())?;
            match system.successors(source, scratch) {
                Ok(()) => {
                    scratch.steps.iter().for_each(|step| known.prefetch(&step.target));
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
        Ok(())
    }

    /// Empties the batch into the graph. `too_deep` is the limit on depth, if its states are at that.
    #[inline]
    fn connect(&mut self, max_states: usize, too_deep: Option<usize>) {
        let Search { known, graph, stop, sources, steps, .. } = self;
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
                let has_room = known.len() < max_states && too_deep.is_none();
                match if has_room { Some(known.intern(target)) } else { known.find(&target) } {
                    Some(target) => graph.edges.push(Edge { label, target }),
                    None => cut(too_deep.map_or(Stop::States(max_states), Stop::Depth)),
                }
            }
            graph.starts.push(graph.edges.len() as u32);
            start = end;
        }
        steps.clear();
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
