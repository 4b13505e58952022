//! The truth of a formula, by the meaning of each connective.
//!
//! A cut state may have any further steps, so there are three truth values. One pass down the formula finds
//! the states at which each subformula matters, and one pass up evaluates it there.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;
use triapl_kernel::{Budget, Stop};

use super::{on_silent_cycles, silently};
use crate::formula::{Formula, Node, TRUE};
use crate::lts::{DIVERGE, Lts, TAU};
use crate::relation::Style;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Truth {
    False,
    Unknown,
    True,
}

type Values = FxHashMap<u32, Truth>;

pub(crate) fn evaluate(
    formula: &Formula,
    lts: &Lts,
    roots: [u32; 2],
    budget: &mut Budget,
) -> Result<[Truth; 2], Stop> {
    let nodes = formula.nodes.values();
    let diverges = nodes.iter().any(|node| matches!(node, Node::Can { label: DIVERGE, .. }));
    let model = Model {
        lts,
        style: formula.style,
        on_cycle: if diverges { on_silent_cycles(lts) } else { FixedBitSet::new() },
    };

    let (mut needed, mut held) = (vec![Vec::new(); nodes.len()], 0);
    needed[formula.root as usize] = roots.to_vec();
    for (number, node) in nodes.iter().enumerate().rev() {
        let mut states = std::mem::take(&mut needed[number]);
        states.sort_unstable();
        states.dedup();
        let mut need = |part: u32, states: &[u32]| {
            held += states.len();
            needed[part as usize].extend(states.iter().filter(|_| part != TRUE));
        };
        match node {
            Node::Not(inner) => need(*inner, &states),
            Node::And(parts) => parts.iter().for_each(|&part| need(part, &states)),
            Node::Can { label, before, after } => {
                let (starts, ends) = model.around(&states, *label);
                need(*before, &starts);
                need(*after, &ends);
            }
        }
        needed[number] = states;
        budget.tick(number, || 16 * held)?;
    }

    let mut values: Vec<Values> = Vec::with_capacity(nodes.len());
    for (node, states) in nodes.iter().zip(&needed) {
        budget.tick(values.len(), || 16 * held)?;
        let at =
            |part: u32, state: u32| if part == TRUE { Truth::True } else { values[part as usize][&state] };
        let pointwise =
            |value: &dyn Fn(u32) -> Truth| states.iter().map(|&state| (state, value(state))).collect();
        let here = match node {
            Node::Not(inner) => {
                pointwise(&|state| [Truth::True, Truth::Unknown, Truth::False][at(*inner, state) as usize])
            }
            Node::And(parts) => {
                pointwise(&|state| parts.iter().map(|&part| at(part, state)).min().unwrap_or(Truth::True))
            }
            Node::Can { label, before, after } => {
                model.can(states, *label, |s| at(*before, s), |s| at(*after, s))
            }
        };
        values.push(here);
    }
    Ok(roots.map(|root| values[formula.root as usize].get(&root).copied().unwrap_or(Truth::True)))
}

struct Model<'a> {
    lts: &'a Lts,
    style: Style,
    on_cycle: FixedBitSet,
}

impl Model<'_> {
    /// Where one step with the label leads. Where silent steps are not seen, staying is one of them.
    fn step(&self, state: u32, label: u32) -> impl Iterator<Item = u32> {
        let stays = match label {
            TAU => self.style != Style::Strong,
            DIVERGE => self.on_cycle.contains(state as usize),
            _ => false,
        };
        self.lts.after(state, label).chain(stays.then_some(state))
    }

    /// The states in which the step of a move from `states` can start, and those in which the move can end.
    fn around(&self, states: &[u32], label: u32) -> (Vec<u32>, Vec<u32>) {
        let starts = if self.style == Style::Strong {
            states.to_vec()
        } else {
            silently(self.lts, states.to_vec()).collect()
        };
        let stepped = starts.iter().flat_map(|&start| self.step(start, label));
        let ends =
            if self.style == Style::Weak { silently(self.lts, stepped).collect() } else { stepped.collect() };
        (starts, ends)
    }

    /// Strong: s —a→ after. Branching: s ⇒ before —a→ after. Weak: s ⇒ —a→ ⇒ after.
    fn can(
        &self,
        states: &[u32],
        label: u32,
        before: impl Fn(u32) -> Truth,
        after: impl Fn(u32) -> Truth,
    ) -> Values {
        let (starts, ends) = self.around(states, label);
        let mut at_ends: Values = ends.into_iter().map(|end| (end, after(end))).collect();
        if self.style == Style::Weak {
            at_ends = self.eventually(at_ends);
        }
        let stepping =
            |start| self.step(start, label).map(|end| at_ends[&end]).fold(self.unexplored(start), Truth::max);
        let at_starts = starts.into_iter().map(|start| (start, before(start).min(stepping(start)))).collect();
        if self.style == Style::Strong { at_starts } else { self.eventually(at_starts) }
    }

    /// The best value that silent steps can reach. The states of `values` are closed under them.
    fn eventually(&self, mut values: Values) -> Values {
        let mut sources: FxHashMap<u32, Vec<u32>> = FxHashMap::default();
        for (&state, value) in &mut values {
            *value = self.unexplored(state).max(*value);
            self.lts.after(state, TAU).for_each(|target| sources.entry(target).or_default().push(state));
        }
        let mut raised: Vec<u32> = values.keys().copied().collect();
        while let Some(state) = raised.pop() {
            let value = values[&state];
            for &source in sources.get(&state).into_iter().flatten() {
                if values[&source] < value {
                    values.insert(source, value);
                    raised.push(source);
                }
            }
        }
        values
    }

    /// What the steps that are missing from a state may be good for.
    fn unexplored(&self, state: u32) -> Truth {
        if self.lts.is_cut(state) { Truth::Unknown } else { Truth::False }
    }
}
