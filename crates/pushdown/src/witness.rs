//! Runs through a saturation. A way through a frame is spelt out once and then named, so a run stays small
//! however long it is. It is the first that was found, and need not be a shortest one.

use std::collections::{BTreeMap, VecDeque};

use num_bigint::BigUint;
use rustc_hash::FxHashMap;
use triapl_base::graph::Lists;
use triapl_kernel::Language;
use triapl_operational::{Configuration, Run, System};

use crate::saturation::{BOTTOM, Saturation, Via, stack};

/// A longer run stays compressed, and only its beginning is listed.
const UNFOLDED: usize = 100_000;
const BEGINNING: usize = 12;

impl<S: Copy + Ord + std::hash::Hash> Saturation<S> {
    /// A run to an outcome, or `None` if the state is none.
    pub fn run_to<L: Language<State = S>>(&self, system: &mut System<'_, L>, outcome: S) -> Option<Run> {
        let stack = stack(system);
        let (key, plan) = (stack.with_symbols(outcome, &[]), stack.symbols(outcome));
        // Each entry is an item that accounts for the plan up to a position, and the entry above it.
        let mut ways: Vec<(u32, usize, Option<usize>)> = Vec::new();
        for &item in &self.finished {
            let state = self.items[item].0.state;
            if stack.with_symbols(state, &[]) == key && plan.starts_with(&stack.symbols(state)) {
                ways.push((item, stack.symbols(state).len(), None));
            }
        }
        let mut seen = std::collections::BTreeSet::new();
        for index in 0.. {
            let &(item, position, _) = ways.get(index)?;
            if self.frame(item) == BOTTOM && position == plan.len() {
                let mut way: Vec<u32> = std::iter::successors(Some(index), |&index| ways[index].2)
                    .map(|index| ways[index].0)
                    .collect();
                way.reverse();
                return Some(self.write(system, self.along(&way), None));
            }
            if !seen.insert((self.frame(item), position)) {
                continue;
            }
            for caller in self.callers(self.frame(item)) {
                let aside = self.aside(caller, stack);
                let aside = stack.symbols(aside);
                if plan[position..].starts_with(&aside) {
                    ways.push((caller, position + aside.len(), Some(index)));
                }
            }
        }
        None
    }

    /// A run to one of the configurations that an item stands for, and that configuration.
    pub fn run_to_item<L: Language<State = S>>(
        &self,
        system: &mut System<'_, L>,
        item: u32,
    ) -> (Run, Configuration<S>) {
        let (way, control) = (self.earliest_way(item), self.items[item].0);
        let state = self.above(system, control.state, &way[1..]);
        (self.write(system, self.along(&way), None), Configuration { state, ..control })
    }

    /// A stem, and a loop after which the same control state is back, perhaps with more of a plan below it.
    pub fn lasso<L: Language<State = S>>(&self, system: &mut System<'_, L>) -> Option<Run> {
        let start = self.on_cycle?;
        let leaving =
            Lists::grouped(self.items.len(), || self.edges.iter().map(|edge| edge.source).zip(0u32..));
        let (mut arrivals, mut queue) = (FxHashMap::default(), VecDeque::from([start]));
        while !arrivals.contains_key(&start) {
            for edge in leaving.get(queue.pop_front()?).iter().map(|&number| self.edges[number as usize]) {
                arrivals.entry(edge.target).or_insert_with(|| {
                    queue.push_back(edge.target);
                    edge
                });
            }
        }
        let backwards: Vec<_> = std::iter::successors(Some(arrivals[&start]), |edge| {
            (edge.source != start).then(|| arrivals[&edge.source])
        })
        .collect();
        let callers: Vec<u32> =
            backwards.iter().filter(|edge| matches!(edge.via, Via::Call)).map(|edge| edge.source).collect();
        let mut pieces = self.along(&self.earliest_way(start));
        let stem = pieces.len();
        pieces.extend(backwards.iter().rev().map(|edge| edge.via));

        let mut run = self.write(system, pieces, Some(stem));
        let state = self.items[start].0.state;
        let grown = self.above(system, state, &callers);
        run.growth = (grown != state).then(|| [state, grown].map(|state| stack(system).spell(state)));
        Some(run)
    }

    /// The state with all that these callers have put aside below it.
    fn above<L: Language<State = S>>(&self, system: &mut System<'_, L>, state: S, callers: &[u32]) -> S {
        let stack = stack(system);
        let mut plan = stack.symbols(state);
        for &caller in callers {
            let aside = self.aside(caller, stack);
            plan.extend(stack.symbols(aside));
        }
        stack.with_symbols(state, &plan)
    }

    /// The edges to the first item of `way`, through the callers that follow it.
    fn along(&self, way: &[u32]) -> Vec<Via> {
        way.iter().rev().flat_map(|&item| self.within_frame(item)).collect()
    }

    /// The edges from the start of an item's frame to it.
    fn within_frame(&self, item: u32) -> Vec<Via> {
        let origin = |item: u32| self.edges.get(self.origins[item as usize] as usize);
        let mut edges: Vec<Via> =
            std::iter::successors(origin(item), |edge| origin(edge.source)).map(|edge| edge.via).collect();
        edges.reverse();
        edges
    }

    /// `stem` is the number of pieces before the loop.
    fn write<L: Language<State = S>>(
        &self,
        system: &mut System<'_, L>,
        pieces: Vec<Via>,
        stem: Option<usize>,
    ) -> Run {
        let exits = |pieces: &[Via]| {
            pieces
                .iter()
                .filter_map(|via| if let Via::Summary(exit) = via { Some(*exit) } else { None })
                .collect::<Vec<_>>()
        };
        let (mut parts, mut pending) = (BTreeMap::<u32, Vec<Via>>::new(), exits(&pieces));
        while let Some(exit) = pending.pop() {
            parts.entry(exit).or_insert_with(|| {
                let part = self.within_frame(exit);
                pending.extend(exits(&part));
                part
            });
        }
        // A part has only exits that were found before its own.
        let mut known = FxHashMap::<u32, (usize, BigUint)>::default();
        let length = |known: &FxHashMap<u32, (usize, BigUint)>, pieces: &[Via]| {
            pieces.iter().fold(BigUint::ZERO, |sum, via| match via {
                Via::Step(..) => sum + 1u8,
                Via::Call => sum,
                Via::Summary(exit) => sum + &known[exit].1,
            })
        };
        for (&exit, part) in &parts {
            known.insert(exit, (known.len() + 1, length(&known, part)));
        }
        let (total, stem) = (length(&known, &pieces), stem.map(|stem| length(&known, &pieces[..stem])));

        let is_short = total <= BigUint::from(UNFOLDED);
        let (mut labels, mut choices, mut open) = (Vec::new(), Vec::new(), vec![pieces.iter()]);
        while let Some(top) = open.last_mut().filter(|_| is_short || labels.len() < BEGINNING) {
            match top.next() {
                None => drop(open.pop()),
                Some(Via::Call) => {}
                Some(Via::Summary(exit)) => open.push(parts[exit].iter()),
                Some(&Via::Step(number, label)) => {
                    labels.push(system.label(label));
                    choices.push(number as usize);
                }
            }
        }
        let loop_from = stem.as_ref().filter(|_| is_short).and_then(|stem| usize::try_from(stem).ok());
        let mut run = Run::new(system.interpreter_name(), labels, &choices, loop_from);
        if !is_short {
            let word = |via: &Via| match via {
                Via::Step(number, _) => Some((number + 1).to_string()),
                Via::Call => None,
                Via::Summary(exit) => Some(format!("#{}", known[exit].0)),
            };
            let spell = |pieces: &[Via]| pieces.iter().filter_map(word).collect::<Vec<_>>().join(",");
            run.choices =
                parts.values().map(|part| spell(part)).chain([spell(&pieces)]).collect::<Vec<_>>().join(";");
            (run.length, run.stem_length) = (Some(total.to_string()), stem.map(|stem| stem.to_string()));
        }
        run
    }
}
