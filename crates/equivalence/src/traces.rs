//! Traces, by the subset construction on demand.

use fixedbitset::FixedBitSet;
use triapl_base::Interner;
use triapl_base::graph::Lists;
use triapl_kernel::{Budget, Stop};

use crate::lts::{Edge, Lts};
use crate::moves::Moves;
use crate::relation::{Side, Style};

/// The states that a trace leads to.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Reached {
    set: u32,
    /// Whether the trace passed a cut state, so that it may lead to further states.
    is_open: bool,
}

#[derive(Default)]
struct Sets {
    sets: Interner<Vec<u32>>,
    bytes: usize,
}

impl Sets {
    fn number(&mut self, set: Vec<u32>) -> u32 {
        let (size, before) = (size_of_val(&set[..]) + 64, self.sets.len());
        let number = self.sets.intern(set);
        self.bytes += if number as usize == before { size } else { 0 };
        number
    }
}

pub(crate) enum Traces {
    /// A shortest trace that only this side has.
    Differ(Side, Vec<u32>),
    /// No difference was found. These are the pairs of sets that the traces lead to.
    Agree(Vec<[Vec<u32>; 2]>),
}

/// Compares the traces of two states. For inclusion, those that only the right one has do not count.
pub(crate) fn compare(
    lts: &Lts,
    roots: [u32; 2],
    style: Style,
    is_symmetric: bool,
    budget: &mut Budget,
) -> Result<Traces, Stop> {
    let (mut moves, mut sets) = (Moves::new(lts, style, budget), Sets::default());
    let mut pairs = Interner::<[Reached; 2]>::default();
    pairs.intern(roots.map(|root| Reached { set: sets.number(moves.closure(vec![root])), is_open: false }));
    // For each pair but the first, the pair and the label that first led to it.
    let mut ways: Vec<(u32, u32)> = vec![(0, 0)];
    let mut next = 0;
    while let Some(&pair) = pairs.values().get(next as usize) {
        moves.spend(pairs.len(), sets.bytes + 2 * pairs.memory(), budget)?;
        let [left, right] = pair.map(|reached| &sets.sets[reached.set]);
        let is_settled = if is_symmetric {
            left == right
        } else {
            left.iter().all(|state| right.binary_search(state).is_ok())
        };
        let is_open =
            [(pair[0], left), (pair[1], right)].map(|(reached, set)| reached.is_open || moves.has_cut(set));
        let can_refute = !is_open[1] || (is_symmetric && !is_open[0]);
        let mut steps = |set| if !is_settled && can_refute { moves.successors(set) } else { Ok(Vec::new()) };
        let [left, right] = [steps(left)?, steps(right)?];

        let position =
            |steps: &[(u32, Vec<u32>)], label| steps.binary_search_by_key(&label, |(label, _)| *label).ok();
        let unanswered = |own: &[(u32, Vec<u32>)], other| {
            own.iter().map(|(label, _)| *label).find(|&l| position(other, l).is_none())
        };
        let only_left = unanswered(&left, &right).filter(|_| !is_open[1]).map(|label| (Side::Left, label));
        let only_right = || {
            unanswered(&right, &left)
                .filter(|_| is_symmetric && !is_open[0])
                .map(|label| (Side::Right, label))
        };
        if let Some((side, last)) = only_left.or_else(only_right) {
            let earlier = std::iter::successors(Some(next), |&pair| Some(ways[pair as usize].0))
                .take_while(|&pair| pair != 0);
            let mut trace: Vec<u32> =
                [last].into_iter().chain(earlier.map(|pair| ways[pair as usize].1)).collect();
            trace.reverse();
            return Ok(Traces::Differ(side, trace));
        }
        for (label, set) in left {
            let Some(answer) = position(&right, label) else { continue };
            let reached = [(set, is_open[0]), (right[answer].1.clone(), is_open[1])];
            if pairs.intern(reached.map(|(set, is_open)| Reached { set: sets.number(set), is_open })) as usize
                == ways.len()
            {
                ways.push((next, label));
            }
        }
        next += 1;
    }
    Ok(Traces::Agree(
        pairs.values().iter().map(|pair| pair.map(|reached| sets.sets[reached.set].clone())).collect(),
    ))
}

/// The deterministic system with the traces of `root`.
pub(crate) fn determinise(lts: &Lts, root: u32, style: Style, budget: &mut Budget) -> Result<Lts, Stop> {
    let (mut moves, mut sets, mut edges) =
        (Moves::new(lts, style, budget), Sets::default(), Lists::default());
    sets.number(moves.closure(vec![root]));
    while edges.len() < sets.sets.len() {
        moves.spend(sets.sets.len(), sets.bytes + edges.memory(), budget)?;
        let steps = moves.successors(&sets.sets[edges.len() as u32])?;
        edges.push(
            &steps
                .into_iter()
                .map(|(label, set)| Edge { label, target: sets.number(set) })
                .collect::<Vec<_>>(),
        );
    }
    Ok(Lts { edges, labels: lts.labels.clone(), cut: FixedBitSet::new() })
}
