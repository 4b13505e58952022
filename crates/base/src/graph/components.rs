//! Strongly connected components by Tarjan's algorithm, without recursion.

use super::Lists;

const UNSEEN: u32 = 0;
const DONE: u32 = u32::MAX;

/// Calls `component` for each component of the graph on `0..nodes`, after all those that it depends on.
///
/// `dependency(node, index)` is `None` past the node's last slot, and `Some(None)` for a slot without an edge.
pub fn for_each_component(
    nodes: usize,
    dependency: impl Fn(u32, u32) -> Option<Option<u32>>,
    mut component: impl FnMut(&[u32]),
) {
    // For a node on `open`, the lowest position there, from 1, that it is known to reach.
    let mut low = vec![UNSEEN; nodes];
    let mut open: Vec<u32> = Vec::new();
    // Each node whose slots are being followed, with its next slot and its own position.
    let mut path: Vec<(u32, u32, u32)> = Vec::new();
    // Nodes are numbered breadth first and tend to depend on later ones, so going backwards keeps the path short.
    for root in (0..nodes as u32).rev() {
        let mut entering = (low[root as usize] == UNSEEN).then_some(root);
        loop {
            if let Some(node) = entering.take() {
                open.push(node);
                low[node as usize] = open.len() as u32;
                path.push((node, 0, open.len() as u32));
            }
            let Some((node, slot, position)) = path.last_mut() else { break };
            match dependency(*node, *slot) {
                // The slot is looked at again when `next` is done.
                Some(Some(next)) if low[next as usize] == UNSEEN => entering = Some(next),
                Some(next) => {
                    low[*node as usize] =
                        low[*node as usize].min(next.map_or(DONE, |next| low[next as usize]));
                    *slot += 1;
                }
                None => {
                    if low[*node as usize] == *position {
                        let first = *position as usize - 1;
                        component(&open[first..]);
                        open.drain(first..).for_each(|member| low[member as usize] = DONE);
                    }
                    path.pop();
                }
            }
        }
    }
}

/// The number of each node's component, in the order of [`for_each_component`], and how many there are.
pub fn component_numbers(
    nodes: usize,
    dependency: impl Fn(u32, u32) -> Option<Option<u32>>,
) -> (Vec<u32>, usize) {
    let (mut numbers, mut count) = (vec![0; nodes], 0);
    for_each_component(nodes, dependency, |members| {
        members.iter().for_each(|&node| numbers[node as usize] = count);
        count += 1;
    });
    (numbers, count as usize)
}

impl Lists<u32> {
    /// Takes each list for the successors of a node, and calls `component` for each component that has a cycle.
    pub fn for_each_cycle(&self, mut component: impl FnMut(&[u32])) {
        let successor = |node, slot| self.get(node).get(slot as usize).map(|&target| Some(target));
        for_each_component(self.len(), successor, |members| {
            if members.len() > 1 || self.get(members[0]).contains(&members[0]) {
                component(members);
            }
        });
    }
}
