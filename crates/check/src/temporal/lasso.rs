//! Accepting cycles of the product, and short paths into and round them.
//!
//! A run can stay in a strongly connected component for ever and pass all of its nodes and edges. So the component
//! has an accepted, fair cycle iff each until is met somewhere in it, and each task is somewhere taken or not
//! on offer.

use std::collections::{BTreeSet, VecDeque};

use rustc_hash::{FxHashMap, FxHashSet};
use triapl_base::graph::for_each_component;
use triapl_kernel::{Budget, Label, Language, Stop, Undecided};
use triapl_operational::Edge;

use super::Fairness;
use super::automaton::Untils;
use super::fairness::{offered, task};
use super::product::{Path, Product};

/// What a cycle has yet to make up for. It only ever shrinks.
#[derive(Default)]
struct Arrears {
    untils: Untils,
    tasks: BTreeSet<Label>,
    /// Nodes that are known to offer all of those tasks, so that passing them pays for none.
    offering: FxHashSet<u32>,
}

impl Arrears {
    fn is_paid(&self) -> bool {
        self.untils == 0 && self.tasks.is_empty()
    }
}

impl<L: Language> Product<'_, L> {
    /// A lasso into the nearest accepting component of the part that is built.
    pub(super) fn lasso(&mut self, budget: &mut Budget) -> Result<Option<Path>, Stop> {
        for members in self.accepting_components() {
            let within: FxHashSet<u32> = members.iter().copied().collect();
            let (entry, mut arrears) = (members[0], self.arrears(members[0])?);
            let inner = members
                .iter()
                .flat_map(|&node| self.edges.get(node))
                .filter(|edge| within.contains(&edge.target));
            for edge in inner.copied().collect::<Vec<_>>() {
                if arrears.is_paid() {
                    break;
                }
                budget.tick(self.nodes.len(), || 0)?;
                self.pay(&mut arrears, edge)?;
            }
            if arrears.is_paid() {
                return Ok(Some(Path {
                    stem: self.path_to(entry),
                    cycle: self.cycle(entry, &within, budget)?,
                }));
            }
        }
        Ok(None)
    }

    /// Those that have a cycle and meet every until, each sorted, the nearest first.
    fn accepting_components(&self) -> Vec<Vec<u32>> {
        let (expanded, mut found) = (self.edges.len() as u32, Vec::new());
        let recurrent = self.automaton.recurrent_states();
        let successor = |node, slot| {
            let edges = if recurrent[self.nodes[node].automaton_state() as usize] {
                self.edges.get(node)
            } else {
                &[]
            };
            edges.get(slot as usize).map(|edge: &Edge| Some(edge.target).filter(|&target| target < expanded))
        };
        for_each_component(expanded as usize, successor, |members| {
            let has_cycle =
                members.len() > 1 || self.edges.get(members[0]).iter().any(|edge| edge.target == members[0]);
            if has_cycle && members.iter().fold(Untils::MAX, |all, &node| all & self.postponed(node)) == 0 {
                found.push(members.to_vec());
            }
        });
        found.iter_mut().for_each(|members| members.sort_unstable());
        found.sort_unstable();
        found
    }

    fn postponed(&self, node: u32) -> Untils {
        self.automaton.postponed(self.nodes[node].automaton_state())
    }

    fn offered_at(&mut self, node: u32) -> Result<BTreeSet<Label>, Undecided> {
        let node = self.nodes[node];
        let has_tasks = self.fairness == Fairness::Weak && !node.has_ended();
        if has_tasks { offered(&mut self.system, node.configuration) } else { Ok(BTreeSet::new()) }
    }

    /// Of a run that is at this node.
    fn arrears(&mut self, node: u32) -> Result<Arrears, Undecided> {
        Ok(Arrears { untils: self.postponed(node), tasks: self.offered_at(node)?, ..Arrears::default() })
    }

    fn pay(&mut self, arrears: &mut Arrears, edge: Edge) -> Result<(), Undecided> {
        arrears.untils &= self.postponed(edge.target);
        if let Some(taken) = task(&mut self.system, edge.label) {
            arrears.tasks.remove(&taken);
        }
        if !arrears.tasks.is_empty() && arrears.offering.insert(edge.target) {
            arrears.tasks = &arrears.tasks & &self.offered_at(edge.target)?;
        }
        Ok(())
    }

    /// Whether taking the edge would pay for anything.
    fn would_pay(&mut self, arrears: &mut Arrears, edge: Edge) -> Result<bool, Undecided> {
        let is_owed = task(&mut self.system, edge.label).is_some_and(|taken| arrears.tasks.contains(&taken));
        if is_owed || arrears.untils & !self.postponed(edge.target) != 0 {
            return Ok(true);
        }
        if arrears.tasks.is_empty() || arrears.offering.contains(&edge.target) {
            return Ok(false);
        }
        let offers_all = arrears.tasks.is_subset(&self.offered_at(edge.target)?);
        arrears.offering.extend(offers_all.then_some(edge.target));
        Ok(!offers_all)
    }

    /// Goes to the nearest edge that lessens the arrears until there are none, and then back to `entry`.
    fn cycle(&mut self, entry: u32, within: &FxHashSet<u32>, budget: &mut Budget) -> Result<Vec<Edge>, Stop> {
        let (mut cycle, mut at, mut arrears) = (Vec::new(), entry, self.arrears(entry)?);
        while cycle.is_empty() || at != entry || !arrears.is_paid() {
            let leg = self.nearest(at, within, |this, edge| {
                budget.tick(this.nodes.len(), || 0)?;
                Ok(if arrears.is_paid() { edge.target == entry } else { this.would_pay(&mut arrears, edge)? })
            })?;
            for edge in leg {
                self.pay(&mut arrears, edge)?;
                at = edge.target;
                cycle.push(edge);
            }
        }
        Ok(cycle)
    }

    /// A shortest path within a component that ends with a wanted edge.
    fn nearest(
        &mut self,
        from: u32,
        within: &FxHashSet<u32>,
        mut is_wanted: impl FnMut(&mut Self, Edge) -> Result<bool, Stop>,
    ) -> Result<Vec<Edge>, Stop> {
        let (mut arrivals, mut queue) = (FxHashMap::<u32, (u32, Edge)>::default(), VecDeque::from([from]));
        while let Some(source) = queue.pop_front() {
            for edge in
                self.edges.get(source).to_vec().into_iter().filter(|edge| within.contains(&edge.target))
            {
                if is_wanted(self, edge)? {
                    return Ok(backwards(Some((source, edge)), |node| arrivals.get(&node).copied()));
                }
                if edge.target != from && !arrivals.contains_key(&edge.target) {
                    arrivals.insert(edge.target, (source, edge));
                    queue.push_back(edge.target);
                }
            }
        }
        Err(Stop::Undecided(
            "an accepting component has no accepted cycle, which is a fault in triapl".into(),
        ))
    }

    /// A shortest path from a root. Nodes are numbered breadth first, so the lowest source of an edge is a nearest one.
    pub(super) fn path_to(&self, node: u32) -> Vec<Edge> {
        let mut arrivals = vec![None; node as usize + 1];
        for source in (0..node.min(self.edges.len() as u32)).rev() {
            for &edge in
                self.edges.get(source).iter().rev().filter(|edge| (self.roots..=node).contains(&edge.target))
            {
                arrivals[edge.target as usize] = Some((source, edge));
            }
        }
        backwards(arrivals[node as usize], |node| arrivals[node as usize])
    }
}

/// The path that ends with `last`. `arrival` gives the edge into a node, with its source.
fn backwards(last: Option<(u32, Edge)>, arrival: impl Fn(u32) -> Option<(u32, Edge)>) -> Vec<Edge> {
    let mut path: Vec<Edge> =
        std::iter::successors(last, |&(source, _)| arrival(source)).map(|(_, edge)| edge).collect();
    path.reverse();
    path
}
