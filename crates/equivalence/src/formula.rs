//! Hennessy-Milner formulas as a graph in which equal subformulas are one node.

use triapl_base::Interner;

use crate::relation::{Side, Style};

/// A node refers only to earlier ones.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    /// `true` if it is empty.
    And(Vec<u32>),
    Not(u32),
    /// There is a move with the label to a state where `after` holds. In the branching style `before` holds
    /// just before its step; in the others it is `true`.
    Can {
        label: u32,
        before: u32,
        after: u32,
    },
}

pub(crate) const TRUE: u32 = 0;

pub(crate) struct Formula {
    /// The kind of move that its modalities speak of.
    pub style: Style,
    pub nodes: Interner<Node>,
    /// It is meant to hold on the left and not on the right.
    pub root: u32,
}

impl Formula {
    pub fn new(style: Style) -> Formula {
        let mut nodes = Interner::default();
        nodes.intern(Node::And(Vec::new()));
        Formula { style, nodes, root: TRUE }
    }

    /// Says that one side has the trace.
    pub fn of_trace(style: Style, side: Side, trace: &[u32]) -> Formula {
        let mut formula = Formula::new(style);
        let has = trace
            .iter()
            .rfold(TRUE, |after, &label| formula.nodes.intern(Node::Can { label, before: TRUE, after }));
        formula.root = if side == Side::Left { has } else { formula.not(has) };
        formula
    }

    pub fn not(&mut self, node: u32) -> u32 {
        match self.nodes[node] {
            Node::Not(inner) => inner,
            _ => self.nodes.intern(Node::Not(node)),
        }
    }

    pub fn and(&mut self, mut parts: Vec<u32>) -> u32 {
        parts.sort_unstable();
        parts.dedup();
        if let [only] = parts[..] { only } else { self.nodes.intern(Node::And(parts)) }
    }
}
