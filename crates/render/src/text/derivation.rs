//! A derivation with its premises above the line, as in the papers.

use triapl_kernel::Derivation;
use unicode_width::UnicodeWidthStr;

use super::{Page, Text};

/// Premises stand side by side if they fit in this width, and else one above the other.
const WIDTH: usize = 100;
/// A longer statement loses its middle.
const STATEMENT: usize = 600;

impl Text for Derivation {
    fn write(&self, page: &mut Page) {
        lines(self).into_iter().for_each(|line| page.line(format!("  {line}")));
    }
}

fn lines(derivation: &Derivation) -> Vec<String> {
    let conclusion = shortened(&derivation.conclusion);
    let Some(rule) = &derivation.rule else { return vec![conclusion] };
    let mut above: Vec<String> = derivation.premises.iter().flat_map(lines).collect();
    if derivation.premises.iter().all(|premise| premise.rule.is_none()) && above.join("    ").width() <= WIDTH
    {
        above = Vec::from_iter((!above.is_empty()).then(|| above.join("    ")));
    }
    let bar = "─".repeat(conclusion.width().max(above.last().map_or(0, |line| line.width())).min(WIDTH));
    above.extend([format!("{bar} {rule}"), conclusion]);
    above
}

fn shortened(statement: &str) -> String {
    let characters: Vec<char> = statement.chars().collect();
    match characters.len() {
        ..=STATEMENT => statement.to_string(),
        length => characters[..STATEMENT / 2]
            .iter()
            .chain(&['…'])
            .chain(&characters[length - STATEMENT / 4..])
            .collect(),
    }
}
