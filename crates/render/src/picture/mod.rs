//! State graphs as DOT and as SVG.

mod dot;
mod layout;
mod svg;

use triapl_check::Node;

use crate::text::words;
pub use dot::dot;
pub use svg::svg;

/// A line of a node's text is broken at a space once it has so many characters.
const LINE: usize = 32;

/// The parts of the state, each from a new line, and then its mark, so that no mark rests on colour alone.
fn caption(node: &Node) -> Vec<String> {
    let mut lines = Vec::new();
    for part in node.state.parts().iter().map(words::part) {
        let mut line = String::new();
        let mut depth = 0;
        for word in part.split_inclusive(' ') {
            // Keep an atom such as `on(a, b)` in one piece.
            if depth == 0 && line.chars().count() >= LINE {
                lines.push(std::mem::take(&mut line).trim_end().to_string());
            }
            depth += word.matches('(').count() as isize - word.matches(')').count() as isize;
            line += word;
        }
        lines.push(line);
    }
    lines.extend(node.mark.map(|mark| format!("[{}]", words::mark(mark))));
    lines
}

/// The fill of a node.
fn colour(node: &Node) -> &'static str {
    use triapl_operational::Mark;
    match node.mark {
        Some(Mark::Finished) => "#d9f2dd",
        Some(Mark::Stuck) => "#fbdcdc",
        Some(_) => "#eeeeee",
        None => "#ffffff",
    }
}
