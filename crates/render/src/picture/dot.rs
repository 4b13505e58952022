//! Graphviz's DOT.

use petgraph::dot::{Config, Dot};
use triapl_check::{Node, StateGraph};

use super::diagram::{Shape, WIDE};

/// The graph in Graphviz's DOT language. The initial state has a thick frame.
pub fn dot(graph: &StateGraph) -> String {
    let shape = |node: &Node| Shape::new(&node.state, node.mark.as_slice(), WIDE);
    let captions = graph.map(|_, node| shape(node).text().join("\n"), |_, label| label);
    let style = |_, (index, _): (petgraph::graph::NodeIndex, _)| {
        let width = if index.index() == 0 { 2.5 } else { 1.0 };
        format!("fillcolor = \"{}\" penwidth = {width} ", shape(&graph[index]).colour())
    };
    let body = Dot::with_attr_getters(&captions, &[Config::GraphContentOnly], &|_, _| String::new(), &style)
        .to_string();
    // petgraph ends lines with `\l`, which would set the last one of a label apart from the others.
    format!(
        "digraph {{\n    node [ shape = box style = \"rounded,filled\" ]\n{}}}\n",
        body.replace("\\l", "\\n")
    )
}
