//! The quotient of a system.

use petgraph::graph::NodeIndex;
use serde::Serialize;
use triapl_equivalence::{Lts, Observation, Observed, Relation, aut};
use triapl_kernel::{Budget, Stop, View};
use triapl_operational::Mark;

use super::{Operand, Summary};
use crate::{Node, StateGraph};

/// A system with its equivalent states merged.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Reduction {
    /// The equivalence, or `None` if the system was only observed.
    pub relation: Option<Relation>,
    /// Whether there is a result. A part of a system has no quotient that says anything about the whole.
    pub complete: bool,
    /// The limit that was reached.
    pub limit: Option<Stop>,
    /// The states of the result.
    pub states: Option<usize>,
    /// Its transitions.
    pub transitions: Option<usize>,
    /// The system before.
    pub system: Summary,
    /// What was seen of it.
    pub observation: Observation,
    /// What may not have been meant, such as a hidden label that does not occur.
    pub notes: Vec<String>,
    #[serde(skip)]
    result: Option<Lts>,
}

pub fn reduce(
    operand: Operand<'_>,
    relation: Option<Relation>,
    observed: &Observed<'_>,
    budget: &Budget,
) -> Reduction {
    let Operand { lts, summary, .. } = operand;
    let result = match (summary.limit.clone(), relation) {
        (Some(cut), _) => Err(cut),
        (None, Some(relation)) => {
            triapl_equivalence::reduce(&lts, relation, &mut budget.share("reducing", 1))
        }
        (None, None) => Ok(lts),
    };
    let (limit, result) = (result.as_ref().err().cloned(), result.ok());
    Reduction {
        relation,
        complete: limit.is_none(),
        limit,
        states: result.as_ref().map(Lts::states),
        transitions: result.as_ref().map(Lts::transitions),
        system: summary,
        observation: observed.observation.clone(),
        notes: observed.notes(),
        result,
    }
}

impl Reduction {
    /// The result as an Aldebaran file, with `tau` for the silent label.
    pub fn to_aut(&self) -> Option<String> {
        self.result.as_ref().map(aut::write)
    }

    /// The first `states` states of the result, numbered as in [`to_aut`](Self::to_aut).
    pub fn graph(&self, states: usize) -> Option<StateGraph> {
        let lts = self.result.as_ref()?;
        let (mut graph, drawn) = (StateGraph::default(), states.min(lts.states()) as u32);
        for state in 0..drawn {
            let is_cut = lts.edges(state).iter().any(|edge| edge.target >= drawn);
            graph.add_node(Node {
                state: View::default().sequence("state", [state.to_string()]),
                mark: is_cut.then_some(Mark::Cut),
            });
        }
        for state in 0..drawn {
            for edge in lts.edges(state).iter().filter(|edge| edge.target < drawn) {
                graph.add_edge(
                    NodeIndex::from(state),
                    NodeIndex::from(edge.target),
                    lts.label(edge.label).clone(),
                );
            }
        }
        Some(graph)
    }
}
