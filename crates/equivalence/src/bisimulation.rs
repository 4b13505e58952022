//! Quotients. Every relation is decided on the quotient by strong or by branching bisimilarity.

use triapl_base::graph::component_numbers;
use triapl_kernel::{Budget, Stop};

use crate::lts::{DIVERGE, Lts, TAU};
use crate::moves::Moves;
use crate::refine::{Partition, Task, refine};
use crate::relation::{Relation, Style};
use crate::traces;

/// A system on classes of the states of another.
pub(crate) struct Reduced {
    pub lts: Lts,
    pub class: Vec<u32>,
}

impl Reduced {
    /// The quotient by strong, branching or divergence-preserving branching bisimilarity.
    pub fn new(lts: &Lts, relation: Relation, budget: &mut Budget) -> Result<Reduced, Stop> {
        if relation.style() == Style::Strong {
            return Ok(Reduced::by(lts, &refine(lts, Task::Strong, budget)?, true));
        }
        let contracted = Reduced::contract(lts, relation.respects_divergence());
        let partition = refine(&contracted.lts, Task::Branching, budget)?;
        Ok(contracted.then(&partition))
    }

    /// Makes one state of each cycle of silent steps, with a [`DIVERGE`] loop if that is to be seen.
    /// Afterwards every silent step leads to a lower state.
    pub fn contract(lts: &Lts, marks_divergence: bool) -> Reduced {
        let silent = |state, slot| {
            lts.edges(state).get(slot as usize).filter(|edge| edge.label == TAU).map(|edge| Some(edge.target))
        };
        let (class, count) = component_numbers(lts.states(), silent);
        let label = |label, within| {
            if label == TAU && within { marks_divergence.then_some(DIVERGE) } else { Some(label) }
        };
        Reduced { lts: lts.image(&class, count, label), class }
    }

    fn by(lts: &Lts, partition: &Partition, keeps_silent_loops: bool) -> Reduced {
        // Numbered as the states come, which keeps neighbours close in memory.
        let blocks = (0..lts.states() as u32).map(|state| partition.block(state));
        let (numbers, count) = by_first_appearance(blocks.clone(), partition.blocks());
        let class: Vec<u32> = blocks.map(|block| numbers[block as usize]).collect();
        let label = |label, within: bool| (keeps_silent_loops || label != TAU || !within).then_some(label);
        Reduced { lts: lts.image(&class, count, label), class }
    }

    /// Merges classes further, where silent steps are not seen.
    fn then(mut self, partition: &Partition) -> Reduced {
        let coarser = Reduced::by(&self.lts, partition, false);
        self.class.iter_mut().for_each(|class| *class = coarser.class[*class as usize]);
        Reduced { lts: coarser.lts, class: self.class }
    }
}

/// The quotient of a whole system in which every state is reachable. For a trace equivalence it is the
/// smallest deterministic system with the same traces. A preorder is taken for the equivalence of its style.
pub fn reduce(lts: &Lts, relation: Relation, budget: &mut Budget) -> Result<Lts, Stop> {
    let mut reduced = Reduced::new(lts, relation.reduction(), budget)?;
    if relation.is_about_traces() {
        let deterministic = traces::determinise(&reduced.lts, reduced.class[0], relation.style(), budget)?;
        return reduce(&deterministic, Relation::Strong, budget);
    }
    match relation.style() {
        Style::Strong => return Ok(reduced.lts),
        Style::Branching => {}
        Style::Weak => {
            let saturated = Moves::new(&reduced.lts, Style::Weak, budget).saturate(budget)?;
            reduced = reduced.then(&refine(&saturated, Task::Strong, budget)?);
        }
    }
    // Contraction has put the initial state last.
    let numbers = by_first_appearance(reduced.class.iter().copied(), reduced.lts.states()).0;
    Ok(reduced
        .lts
        .image(&numbers, numbers.len(), |label, _| Some(if label == DIVERGE { TAU } else { label })))
}

/// A new number for each of `0..count` that appears, and how many do.
fn by_first_appearance(appearing: impl Iterator<Item = u32>, count: usize) -> (Vec<u32>, usize) {
    let (mut numbers, mut next) = (vec![u32::MAX; count], 0);
    for old in appearing {
        if numbers[old as usize] == u32::MAX {
            (numbers[old as usize], next) = (next, next + 1);
        }
    }
    (numbers, next as usize)
}
