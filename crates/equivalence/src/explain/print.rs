//! A formula as text, with negations pushed inwards and shared parts named.

use rustc_hash::FxHashMap;

use super::Definition;
use crate::formula::{Formula, Node, TRUE};
use crate::lts::{DIVERGE, Lts, TAU};
use crate::relation::Style;

/// A subformula below so many modalities gets a name and a line of its own.
const NESTING: usize = 12;

pub(super) fn print(formula: &Formula, lts: &Lts) -> (String, Vec<Definition>) {
    let mut uses = vec![0u32; formula.nodes.len()];
    uses[formula.root as usize] = 1;
    for (number, node) in formula.nodes.values().iter().enumerate().rev() {
        let used = uses[number];
        match node {
            Node::Not(inner) => uses[*inner as usize] += used,
            Node::And(parts) => parts.iter().for_each(|&part| uses[part as usize] += used.min(1)),
            Node::Can { before, after, .. } => {
                [before, after].into_iter().for_each(|&part| uses[part as usize] += used.min(1))
            }
        }
    }
    let mut printer = Printer { formula, lts, uses, names: FxHashMap::default(), named: Vec::new() };
    let text = printer.spell(formula.root, true, 0);
    let mut definitions = Vec::new();
    while let Some(&(node, polarity)) = printer.named.get(definitions.len()) {
        definitions.push(Definition {
            name: format!("F{}", definitions.len() + 1),
            formula: printer.spell(node, polarity, 0),
        });
    }
    (text, definitions)
}

struct Printer<'a> {
    formula: &'a Formula,
    lts: &'a Lts,
    uses: Vec<u32>,
    /// For a node, the number of its name and whether that stands for it or for its negation.
    names: FxHashMap<u32, (usize, bool)>,
    named: Vec<(u32, bool)>,
}

impl Printer<'_> {
    /// The node, or its negation if `polarity` is false.
    fn spell(&mut self, node: u32, polarity: bool, depth: usize) -> String {
        match &self.formula.nodes[node] {
            _ if node == TRUE => polarity.to_string(),
            Node::Not(inner) => self.spell(*inner, !polarity, depth),
            Node::And(parts) => {
                let parts: Vec<_> = parts.iter().map(|&part| self.operand(part, polarity, depth)).collect();
                parts.join(if polarity { " and " } else { " or " })
            }
            &Node::Can { label, before, after } => {
                let (open, close, connective) = if polarity { ("<", ">", "and") } else { ("[", "]", "or") };
                let condition = (before != TRUE).then(|| self.operand(before, polarity, depth + 1));
                let (text, after) = (self.label(label), self.operand(after, polarity, depth + 1));
                let optional = if label == TAU { "?" } else { "" };
                match (self.formula.style, condition) {
                    (Style::Strong, _) => format!("{open}{text}{close}{after}"),
                    (Style::Weak, _) => format!("{open}{open}{text}{close}{close}{after}"),
                    (Style::Branching, None) if label == TAU => format!("{open}tau*{close}{after}"),
                    (Style::Branching, None) => format!("{open}tau*{close}{open}{text}{close}{after}"),
                    (Style::Branching, Some(condition)) => {
                        format!(
                            "{open}tau*{close}({condition} {connective} {open}{text}{optional}{close}{after})"
                        )
                    }
                }
            }
        }
    }

    /// The same, as a name or in brackets where it needs to be.
    fn operand(&mut self, node: u32, polarity: bool, depth: usize) -> String {
        let is_small = match self.formula.nodes[node] {
            Node::Not(inner) => return self.operand(inner, !polarity, depth),
            Node::Can { before, after, .. } => before == TRUE && after == TRUE,
            Node::And(_) => node == TRUE,
        };
        if !is_small && (self.uses[node as usize] > 1 || depth >= NESTING) {
            let (number, named_as) = *self.names.entry(node).or_insert_with(|| {
                self.named.push((node, polarity));
                (self.named.len(), polarity)
            });
            return format!("{}F{number}", if named_as == polarity { "" } else { "not " });
        }
        let text = self.spell(node, polarity, depth);
        if node != TRUE && matches!(self.formula.nodes[node], Node::And(_)) {
            format!("({text})")
        } else {
            text
        }
    }

    /// In quotes if it could be taken for something else.
    fn label(&self, label: u32) -> String {
        let text = self.lts.label(label);
        let is_plain = !text.is_empty()
            && !text.contains(['<', '>', '[', ']', '*', '?'])
            && (label == DIVERGE || &**text != "diverge");
        if is_plain { text.to_string() } else { format!("\"{text}\"") }
    }
}
