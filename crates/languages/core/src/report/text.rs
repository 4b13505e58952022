//! The two compositional semantics.

use triapl_render::{Page, Text, words};

use super::{Compositionality, Relations};

impl Text for Compositionality {
    fn write(&self, page: &mut Page) {
        match &self.witness {
            None => page.paragraph("The rules are restricted: no body ends as a longer head starts."),
            Some(overlap) => {
                page.paragraph("The rules are not restricted:");
                page.line(format!("  {overlap}."));
            }
        }
        if let Some(limit) = &self.limit {
            page.paragraph(format!("The equation was not solved: {}.", words::limit(limit)));
            return;
        }
        page.paragraph(if self.outcomes.is_empty() {
            "The compositional equation gives no outcome."
        } else {
            "The compositional equation gives:"
        });
        self.outcomes.iter().for_each(|outcome| page.line(format!("  {}", words::state(outcome))));
        page.paragraph(match (self.missed.is_empty(), &self.object_limit) {
            (false, _) => "It misses these outcomes of O_o:".to_string(),
            (true, None) => "It misses no outcome of O_o.".to_string(),
            (true, Some(limit)) => format!(
                "It misses none of the outcomes of O_o that were found before {}.",
                words::limit(limit)
            ),
        });
        self.missed.iter().for_each(|outcome| page.line(format!("  {}", words::state(outcome))));
        page.omitted(self.omitted, "outcome");
    }
}

impl Text for Relations {
    fn write(&self, page: &mut Page) {
        page.paragraph("⟦π⟧ relates pairs of beliefs and what has been read of a rule's head.");
        let rows = self.pairs.iter().take(page.rows()).map(|pair| {
            let ends: Vec<&str> =
                pair.to.iter().map(String::as_str).chain(pair.diverges.then_some("⊥")).collect();
            vec![
                pair.plan.clone(),
                pair.from.clone(),
                if ends.is_empty() { "nothing".to_string() } else { ends.join("\n") },
            ]
        });
        page.table([["π", "from", "to"].map(str::to_string).to_vec()].into_iter().chain(rows).collect(), 3);
        page.omitted(self.pairs.len().saturating_sub(page.rows()), "row");
        page.inconclusive(self.limit.as_ref());
    }
}
