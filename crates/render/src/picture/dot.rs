//! Graphviz's DOT.

use petgraph::dot::{Config, Dot};
use petgraph::graph::{EdgeReference, NodeIndex};
use triapl_check::{Node, StateGraph};

use super::diagram::{Shape, WIDE};
use super::svg::legible;

/// The graph in Graphviz's DOT language. The initial state has a thick frame.
pub fn dot(graph: &StateGraph) -> String {
    let node = |_, (index, node): (NodeIndex, &Node)| {
        let shape = Shape::new(&node.state, node.mark.as_slice(), WIDE);
        let width = if index.index() == 0 { 2.5 } else { 1.0 };
        format!("{}fillcolor = \"{}\" penwidth = {width} ", label(&shape.text().join("\n")), shape.colour())
    };
    let edge = |_, edge: EdgeReference<'_, _>| label(&ToString::to_string(edge.weight()));
    let config = [Config::GraphContentOnly, Config::NodeNoLabel, Config::EdgeNoLabel];
    let body = Dot::with_attr_getters(graph, &config, &edge, &node);
    format!("digraph {{\n    node [ shape = box style = \"rounded,filled\" ]\n{body:?}}}\n")
}

/// Graphviz reads escapes and entities in a label, and passes the rest on to its SVG.
fn label(text: &str) -> String {
    let escaped = |line| legible(line).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    format!("label = \"{}\" ", text.split('\n').map(escaped).collect::<Vec<_>>().join("\\n"))
}
