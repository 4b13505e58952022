//! The judges: an evaluator of formulas and a checker of relations.
//!
//! They work on the systems as given, never on a quotient, and follow the definitions. Of the rest of this
//! crate they use only the data: systems, formulas and the names of the relations.

mod checker;
mod evaluator;

use fixedbitset::FixedBitSet;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;
use rustc_hash::FxHashSet;

pub use checker::{Block, Flaw, check};
pub(crate) use evaluator::{Truth, evaluate};

use crate::lts::{Lts, TAU};

/// The states that lie on a cycle of silent steps.
fn on_silent_cycles(lts: &Lts) -> FixedBitSet {
    let silent = lts.all_edges().filter(|(_, edge)| edge.label == TAU);
    let graph = DiGraph::<(), ()>::from_edges(silent.map(|(source, edge)| (source, edge.target)));
    let cycles =
        kosaraju_scc(&graph).into_iter().filter(|all| all.len() > 1 || graph.contains_edge(all[0], all[0]));
    cycles.flatten().map(|state| state.index()).collect()
}

/// The states that zero or more silent steps lead to, nearest first. They are found as they are asked for.
fn silently(lts: &Lts, from: impl IntoIterator<Item = u32>) -> impl Iterator<Item = u32> {
    let mut seen = FxHashSet::default();
    let mut queue: std::collections::VecDeque<u32> =
        from.into_iter().filter(|&state| seen.insert(state)).collect();
    std::iter::from_fn(move || {
        let state = queue.pop_front()?;
        queue.extend(lts.after(state, TAU).filter(|&target| seen.insert(target)));
        Some(state)
    })
}
