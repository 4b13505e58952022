//! The computation tree, unfolded to a depth straight from the transition rules.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use serde::Serialize;
use triapl_base::Interner;
use triapl_kernel::{Budget, Label, Language, Stop, View};

use crate::count::Computations;
use crate::graph::Mark;
use crate::system::{Configuration, Scratch, System};

/// Without a depth from the user, the tree is as deep as fits in so many nodes and levels.
const FITTING_NODES: usize = 60;
const FITTING_DEPTH: usize = 20;

/// A computation tree to some depth, and the number of branches of the whole one.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Tree {
    /// `None` at the object level.
    pub interpreter: Option<String>,
    /// Whether no limit was reached, so that [`computations`](Self::computations) is exact.
    /// The depth is no such limit.
    pub complete: bool,
    /// The limit that was reached.
    pub limit: Option<Stop>,
    /// Branches are cut after so many steps.
    pub depth: usize,
    /// `None` if counting was interrupted.
    pub computations: Option<Computations>,
    /// The states that the nodes refer to.
    pub states: Vec<View>,
    /// Each node is followed by its subtree.
    pub nodes: Vec<TreeNode>,
    /// Nodes within the depth that are left out because fewer rows were asked for.
    pub omitted: usize,
}

/// A node of a [`Tree`].
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct TreeNode {
    /// Steps from the root.
    pub depth: usize,
    /// The step that leads here; `None` at the root.
    pub label: Option<Arc<str>>,
    /// An index into [`Tree::states`].
    pub state: usize,
    /// Every leaf has one.
    pub mark: Option<Mark>,
    /// Whether its parent has no further child.
    pub is_last: bool,
}

struct Visit<S> {
    configuration: Configuration<S>,
    label: Option<Label>,
    depth: usize,
    is_last: bool,
}

impl<L: Language> System<'_, L> {
    /// The tree to the depth of `budget`, with at most `rows` nodes listed.
    pub fn tree(&mut self, rows: Option<usize>, budget: &Budget) -> Tree {
        let mut unfolding = budget.share("tree", 3);
        let depth = budget.depth().unwrap_or_else(|| self.fitting_depth(&mut unfolding));
        let (mut nodes, mut states, mut omitted) = (Vec::new(), Vec::new(), 0);
        let (mut numbers, mut bytes) = (Interner::default(), 0);
        let unfolded = self.unfold(depth, &mut unfolding, |system, visit, mark| {
            if nodes.len() >= rows.unwrap_or(usize::MAX) {
                omitted += 1;
                return bytes;
            }
            let state = numbers.intern(visit.configuration) as usize;
            if state == states.len() {
                states.push(system.view(visit.configuration));
                bytes += states[state].memory();
            }
            let label = visit.label.map(|label| system.label(label));
            nodes.push(TreeNode { depth: visit.depth, label, state, mark, is_last: visit.is_last });
            bytes += size_of::<TreeNode>();
            bytes
        });

        let space = self.explore(&mut budget.share("state graph", 2).with_depth(None));
        let computations = space.graph.computations(&mut budget.share("counting", 1));
        let limit = unfolded.err().or(space.stop).or(computations.clone().err());
        let (complete, computations) = (limit.is_none(), computations.ok());
        Tree {
            interpreter: self.interpreter_name(),
            complete,
            limit,
            depth,
            computations,
            states,
            nodes,
            omitted,
        }
    }

    fn fitting_depth(&mut self, budget: &mut Budget) -> usize {
        let mut fits = |depth: &usize| {
            let mut nodes = 0;
            let unfolded = self.unfold(*depth, budget, |_, _, _| {
                nodes += 1;
                0
            });
            unfolded.is_ok() && nodes <= FITTING_NODES
        };
        (2..=FITTING_DEPTH).take_while(&mut fits).last().unwrap_or(1)
    }

    /// Visits the nodes in order, without recursion. `node` returns the bytes that it has kept so far.
    fn unfold(
        &mut self,
        max_depth: usize,
        budget: &mut Budget,
        mut node: impl FnMut(&mut Self, &Visit<L::State>, Option<Mark>) -> usize,
    ) -> Result<(), Stop> {
        let mut pending = vec![Visit { configuration: self.initial(), label: None, depth: 0, is_last: true }];
        let (mut branch, mut on_branch) = (Vec::new(), FxHashSet::default());
        let (mut scratch, mut visited, mut bytes) = (Scratch::<L, ()>::default(), 0, 0);
        while let Some(visit) = pending.pop() {
            budget.tick(visited, || self.memory() + size_of_val(&pending[..]) + bytes)?;
            if visited == budget.states() {
                return Err(Stop::States(visited));
            }
            visited += 1;
            for left in branch.drain(visit.depth..) {
                on_branch.remove(&left);
            }
            self.successors(visit.configuration, &mut scratch)?;
            let (is_final, repeats) =
                (self.is_final(visit.configuration), on_branch.contains(&visit.configuration));
            let mark = match scratch.steps.len() {
                0 if is_final => Some(Mark::Finished),
                0 => Some(Mark::Stuck),
                _ if repeats => Some(Mark::Repeating),
                _ if visit.depth == max_depth => Some(Mark::Cut),
                _ => is_final.then_some(Mark::Finished),
            };
            bytes = node(self, &visit, mark);
            if !repeats && visit.depth < max_depth {
                branch.push(visit.configuration);
                on_branch.insert(visit.configuration);
                pending.extend(scratch.steps.iter().rev().enumerate().map(|(from_end, step)| Visit {
                    configuration: step.target,
                    label: Some(step.label),
                    depth: visit.depth + 1,
                    is_last: from_end == 0,
                }));
            }
        }
        Ok(())
    }
}
