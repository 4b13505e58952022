//! Witnesses: shortest runs and lassos. Each is replayed against the rules as it is written down.

use std::collections::VecDeque;
use std::sync::Arc;

use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;
use rustc_hash::FxHashMap;
use serde::Serialize;
use triapl_kernel::{Label, Language};

use crate::explore::StateSpace;
use crate::graph::Graph;
use crate::system::{Configuration, Scratch, System};

/// A sequence of transitions from the initial state.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Run {
    /// The interpreter under which it runs; `None` at the object level.
    pub interpreter: Option<String>,
    /// The labels, in order.
    pub steps: Vec<Arc<str>>,
    /// What the stepper takes to replay it: the number of each transition, with `3x5` for five times 3.
    pub choices: String,
    /// For a lasso, how many steps come before the loop. The run ends where it was after those.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub loop_from: Option<usize>,
    /// For a lasso that ends with a longer plan instead: the front of the plan before the loop, and after it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub growth: Option<[String; 2]>,
    /// For a run that is too long to list, its exact length in decimal. [`steps`](Self::steps) then has only
    /// its beginning, and [`choices`](Self::choices) is compressed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub length: Option<String>,
    /// For such a lasso, in place of [`loop_from`](Self::loop_from).
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stem_length: Option<String>,
}

impl Run {
    /// `choices` count from 0.
    #[doc(hidden)]
    pub fn new(
        interpreter: Option<String>,
        steps: Vec<Arc<str>>,
        choices: &[usize],
        loop_from: Option<usize>,
    ) -> Run {
        let spell = |same: &[usize]| match same.len() {
            count @ ..=3 => vec![(same[0] + 1).to_string(); count].join(","),
            count => format!("{}x{count}", same[0] + 1),
        };
        Run {
            interpreter,
            steps,
            choices: choices.chunk_by(|a, b| a == b).map(spell).collect::<Vec<_>>().join(","),
            loop_from,
            growth: None,
            length: None,
            stem_length: None,
        }
    }

    /// The steps before the loop, and those of the loop.
    #[doc(hidden)]
    pub fn stem_and_loop(&self) -> (&[Arc<str>], &[Arc<str>]) {
        self.steps.split_at(self.loop_from.unwrap_or(self.steps.len()))
    }

    /// Its moves, numbered from 0, unless they are more than `most`.
    #[doc(hidden)]
    pub fn moves(&self, most: usize) -> Option<Vec<usize>> {
        if self.length.is_some() || self.steps.len() > most {
            return None;
        }
        let mut moves = Vec::new();
        for word in self.choices.split(',').filter(|word| !word.is_empty()) {
            let (choice, times) = word.split_once('x').unwrap_or((word, "1"));
            moves.extend(std::iter::repeat_n(
                choice.parse::<usize>().ok()?.checked_sub(1)?,
                times.parse().ok()?,
            ));
        }
        Some(moves)
    }
}

impl<L: Language> System<'_, L> {
    /// A shortest run to a state of `space`, which this system has explored.
    pub fn run_to(&mut self, space: &StateSpace<L::State>, state: u32) -> Run {
        self.replay(space, &space.path_to(state), None)
    }

    /// A run into a cycle near the initial state, and once round it.
    pub fn lasso(&mut self, space: &StateSpace<L::State>) -> Option<Run> {
        let entry = near_cycle(&space.graph)?;
        let stem = space.path_to(entry);
        let path = [&stem[..], &shortest_cycle(&space.graph, entry)?].concat();
        Some(self.replay(space, &path, Some(stem.len())))
    }

    /// The run with these labels and targets, or `None` if the rules do not allow it.
    pub fn run_along(
        &mut self,
        steps: &[(Label, Configuration<L::State>)],
        loop_from: Option<usize>,
    ) -> Option<Run> {
        self.follow(steps.iter().map(|&(label, target)| (Some(label), target)), loop_from)
    }

    /// `path` has the states after the initial one.
    fn replay(&mut self, space: &StateSpace<L::State>, path: &[u32], loop_from: Option<usize>) -> Run {
        self.follow(path.iter().map(|&state| (None, space.configuration(state))), loop_from)
            .expect("a language gives the same steps each time it is asked")
    }

    /// Where no label is given, the first step to the target is taken.
    fn follow(
        &mut self,
        steps: impl Iterator<Item = (Option<Label>, Configuration<L::State>)>,
        loop_from: Option<usize>,
    ) -> Option<Run> {
        let (mut labels, mut choices) = (Vec::new(), Vec::new());
        let (mut at, mut scratch) = (self.initial(), Scratch::<L, ()>::default());
        for (label, target) in steps {
            self.successors(at, &mut scratch).ok()?;
            let choice = (scratch.steps.iter())
                .position(|step| step.target == target && label.is_none_or(|label| label == step.label))?;
            labels.push(self.label(scratch.steps[choice].label));
            choices.push(choice);
            at = target;
        }
        Some(Run::new(self.interpreter_name(), labels, &choices, loop_from))
    }
}

impl<S> StateSpace<S> {
    /// The states of a shortest path, without the initial one.
    fn path_to(&self, state: u32) -> Vec<u32> {
        // States are numbered breadth first, so the lowest source of an edge is a nearest one.
        let parents = self.parents.get_or_init(|| {
            let mut parents = vec![0; self.graph.states()];
            for source in (0..self.graph.states() as u32).rev() {
                self.graph.targets(source).for_each(|target| parents[target as usize] = source);
            }
            parents
        });
        let mut path: Vec<u32> = std::iter::successors(Some(state), |&s| Some(parents[s as usize]))
            .take_while(|&s| s != 0)
            .collect();
        path.reverse();
        path
    }
}

/// The first state on a cycle, in the first of ever larger neighbourhoods of the initial state to have one.
fn near_cycle(graph: &Graph) -> Option<u32> {
    let mut size: usize = 256;
    loop {
        let within = size.min(graph.states()) as u32;
        let edges = (0..within).flat_map(|source| graph.targets(source).map(move |target| (source, target)));
        let part = DiGraph::<(), ()>::from_edges(edges.filter(|&(_, target)| target < within));
        let cyclic =
            kosaraju_scc(&part).into_iter().filter(|all| all.len() > 1 || part.contains_edge(all[0], all[0]));
        let first = cyclic.flatten().min().map(|state| state.index() as u32);
        if first.is_some() || size >= graph.states() {
            return first;
        }
        size *= 8;
    }
}

/// The states after `entry` on a shortest way back to it, ending with `entry`.
fn shortest_cycle(graph: &Graph, entry: u32) -> Option<Vec<u32>> {
    let (mut parents, mut queue) = (FxHashMap::default(), VecDeque::from([entry]));
    while !parents.contains_key(&entry) {
        let source = queue.pop_front()?;
        for target in graph.targets(source) {
            parents.entry(target).or_insert_with(|| {
                queue.push_back(target);
                source
            });
        }
    }
    let mut cycle: Vec<u32> =
        std::iter::successors(Some(entry), |s| Some(parents[s]).filter(|&p| p != entry)).collect();
    cycle.reverse();
    Some(cycle)
}
