//! The size of a state graph, and the graph itself for drawing.

use std::sync::Arc;

use petgraph::graph::{DiGraph, NodeIndex};
use serde::Serialize;
use triapl_kernel::{Budget, Interpreter, Language, Model, Stop, View};
use triapl_operational::{Mark, StateSpace, System};

use crate::listing::Listing;
use crate::meaning::Meaning;
use crate::{Options, Outcomes};

/// A petgraph graph whose edges are labels. Nodes are numbered breadth first, from the initial state.
pub type StateGraph = DiGraph<Node, Arc<str>>;

/// A state in a [`StateGraph`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Node {
    /// The state.
    pub state: View,
    /// Whether it is finished or stuck, or has transitions that the graph lacks.
    pub mark: Option<Mark>,
}

/// The counts of a state graph.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Exploration {
    /// `None` at the object level.
    pub interpreter: Option<String>,
    /// Whether the graph is whole. If not, the counts are lower bounds.
    pub complete: bool,
    /// The limit that was reached.
    pub limit: Option<Stop>,
    /// Reachable states.
    pub states: usize,
    /// Distinct triples of source, label and target.
    pub transitions: usize,
    /// States in which a computation ends.
    pub finished: usize,
    /// States that are not finished and have no transition.
    pub stuck: usize,
    /// With witnesses, the meaning that the graph gives.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub meaning: Option<Outcomes>,
}

/// The graph that comes with the counts has the `drawn` states nearest to the initial one.
pub fn explore<L: Language>(
    model: &mut Model<L>,
    interpreter: Option<&Interpreter>,
    drawn: usize,
    options: &Options,
) -> (Exploration, StateGraph) {
    let mut system = System::new(model, interpreter);
    let space = system.explore(&mut Budget::new(&options.limits).share("state graph", 1));
    let graph = neighbourhood(&mut system, &space, drawn, options);
    let mut exploration = Exploration {
        interpreter: interpreter.map(|interpreter| interpreter.name.clone()),
        complete: space.stop.is_none(),
        limit: space.stop.clone(),
        states: space.graph.states(),
        transitions: space.graph.transitions(),
        finished: space.graph.finished().count(),
        stuck: space.graph.stuck().count(),
        meaning: None,
    };
    if options.witnesses {
        let meaning = Meaning::of_space(space, interpreter);
        exploration.meaning = Some(Outcomes::new(model, &meaning, Some(&meaning), options));
    }
    (exploration, graph)
}

fn neighbourhood<L: Language>(
    system: &mut System<'_, L>,
    space: &StateSpace<L::State>,
    drawn: usize,
    options: &Options,
) -> StateGraph {
    let mut listing = Listing::new(options, space.stop.is_none()).with_rows(drawn);
    let nodes = listing.take(0..space.graph.states() as u32, |number| {
        let state = system.view(space.configuration(number));
        let size = state.memory();
        (Node { state, mark: space.graph.mark(number) }, size)
    });
    let mut graph = StateGraph::default();
    let numbers: Vec<NodeIndex> = nodes.into_iter().map(|node| graph.add_node(node)).collect();
    for &source in &numbers {
        for edge in space.graph.edges(source.index() as u32) {
            if let Some(&target) = numbers.get(edge.target as usize) {
                graph.add_edge(source, target, system.label(edge.label));
            } else {
                graph[source].mark.get_or_insert(Mark::Cut);
            }
        }
    }
    graph
}
