//! What came of claims.

use triapl_check::claims::{Counterexample, Finding, Ledger, Tally};
use triapl_kernel::Verdict;

use super::words::{counted, number};
use super::{Page, Text};

impl Text for Ledger {
    fn write(&self, page: &mut Page) {
        let heading =
            ["claim", "verdict", "expected", "tried", "met", "decided", "⊥", "stuck", "several", "exact"];
        let row = |finding: &Finding| {
            let Tally { tried, met, decided, diverging, stuck, several_outcomes, exact, .. } = finding.tally;
            let expected = if finding.verdict == finding.expected {
                "✓".to_string()
            } else {
                format!("✗ {}", finding.expected)
            };
            let counts = [tried, met, decided, diverging, stuck, several_outcomes, exact].map(number);
            [finding.name.clone(), finding.verdict_in_words(), expected].into_iter().chain(counts).collect()
        };
        page.table_of_numbers(
            [heading.map(str::to_string).to_vec()].into_iter().chain(self.claims.iter().map(row)).collect(),
            3,
        );
        page.line("Of the models that were tried, some met the hypotheses and were decided within the limits. Of those,");
        page.line("some diverge, get stuck, have several outcomes or took the exact engine.");
        page.caveat("\"holds\" speaks of the decided models and is no proof.");

        for finding in self
            .claims
            .iter()
            .filter(|finding| finding.witness.is_some() || finding.verdict != finding.expected)
        {
            page.paragraph(format!("── {}", finding.name));
            finding.write(page);
        }
        let surprises = self.claims.iter().filter(|finding| finding.verdict != finding.expected).count();
        page.paragraph(match surprises {
            0 => format!("{}, each with its expected verdict.", counted(self.claims.len(), "claim")),
            _ => format!(
                "{}, of which {surprises} without the expected verdict.",
                counted(self.claims.len(), "claim")
            ),
        });
    }
}

impl Text for Finding {
    fn write(&self, page: &mut Page) {
        let Tally { tried, met, decided, diverging, stuck, several_outcomes, .. } = self.tally;
        page.paragraph(format!("Statement:  {}", self.statement));
        page.line(format!(
            "Models:     {}",
            if self.over.is_empty() { "none".to_string() } else { self.over.join("; ") }
        ));
        page.line(format!(
            "Tried:      {}, of which {} met the hypotheses and {} were decided",
            number(tried),
            number(met),
            number(decided)
        ));
        page.line(format!(
            "Of those:   {} diverge, {} get stuck, {} have several outcomes",
            number(diverging),
            number(stuck),
            number(several_outcomes)
        ));
        if self.tally.exact > 0 {
            page.line(format!("            {} took the exact engine", number(self.tally.exact)));
        }
        match (&self.witness, self.verdict, &self.limit) {
            (Some(witness), ..) => {
                page.paragraph(format!("Refuted by this agent ({}):", provenance(witness)));
                page.line("");
                page.code(&witness.agent);
                page.line("");
                page.list(witness.explanation.iter().map(|line| format!("  {line}")), "line");
            }
            (None, Verdict::Holds, _) => page.paragraph(format!(
                "It holds on the {}{}. That is no proof.",
                counted(decided, "decided model"),
                self.tally.depth.map_or(String::new(), |depth| {
                    format!(", on {} of them only to depth {depth}", number(self.tally.to_depth))
                })
            )),
            (None, Verdict::Inconclusive, None) => {
                page.paragraph("Inconclusive: no model met the hypotheses.")
            }
            (None, _, limit) => page.inconclusive(limit.as_ref()),
        }
    }
}

fn provenance(witness: &Counterexample) -> String {
    format!(
        "{}{}",
        witness.origin,
        if witness.is_shrunk { "; no single deletion keeps it failing" } else { "" }
    )
}

/// The agent, under comments that say what it refutes and how to see that again.
pub fn counterexample_file(finding: &Finding, witness: &Counterexample, replay: &str) -> String {
    let mut lines = vec!["A counterexample to".to_string(), format!("  {}", finding.statement)];
    lines
        .extend((finding.name != finding.statement).then(|| format!("which is the claim {}.", finding.name)));
    lines.extend([format!("From {}.", provenance(witness)), String::new()]);
    lines.extend(witness.explanation.iter().cloned());
    lines.extend([String::new(), "To replay it:".to_string(), format!("  {replay}")]);
    // A name or a path may have line breaks of its own, and those must stay within the comment.
    let comment: String = lines
        .join("\n")
        .split(['\n', '\r'])
        .map(|line| format!("// {line}").trim_end().to_string() + "\n")
        .collect();
    format!("{comment}\n{}", witness.agent)
}
