//! A computation tree as an outline.

use triapl_operational::{Count, Mark, Tree};

use super::{Page, Text, words};

impl Text for Tree {
    fn write(&self, page: &mut Page) {
        let is_cut = self.omitted > 0 || self.nodes.iter().any(|node| node.mark == Some(Mark::Cut));
        let extent = if is_cut { format!(", to depth {}", self.depth) } else { String::new() };
        page.paragraph(format!(
            "The computation tree {}{extent}:",
            words::level(self.interpreter.as_deref())
        ));
        page.line("");
        page.sketch(|page| outline(self, page));
        page.omitted(self.omitted, "node");

        if let Some(all) = &self.computations {
            page.paragraph("The whole tree has:");
            let row = |name: &str, count| vec![name.to_string(), amount(count, self.complete)];
            page.columns(vec![
                row("computations that finish", &all.finished),
                row("computations without end", &all.endless),
                row("runs that get stuck", &all.stuck),
            ]);
        }
        page.inconclusive(self.limit.as_ref());
    }

    fn figure(&self) -> Option<String> {
        Some(crate::latex::tree(self))
    }
}

fn outline(tree: &Tree, page: &mut Page) {
    // For each ancestor below the root, what its column shows further down.
    let mut margins: Vec<&str> = Vec::new();
    for node in &tree.nodes {
        margins.truncate(node.depth.saturating_sub(1));
        let mut line = margins.concat();
        if let Some(label) = &node.label {
            line += &format!("{} {label} → ", if node.is_last { "└─" } else { "├─" });
            margins.push(if node.is_last { "   " } else { "│  " });
        }
        let mark = node.mark.map(|mark| format!("  [{}]", words::mark(mark)));
        page.line(line + &words::state(&tree.states[node.state]) + &mark.unwrap_or_default());
    }
}

fn amount(count: &Count, is_exact: bool) -> String {
    let bound = if is_exact { "" } else { "at least " };
    if count.is_infinite() {
        "infinitely many".to_string()
    } else {
        format!("{bound}{}", words::digits(&count.to_string()))
    }
}
