//! What came of claims.

use triapl_claims::{Counterexample, Finding, Ledger, Tally};
use triapl_kernel::{Stop, Verdict};

use super::words::{self, counted, number};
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
            let cut = cut(finding).map(|_| format!(", {} undecided", number(finding.undecided)));
            let verdict = finding.verdict_in_words() + &cut.unwrap_or_default();
            [finding.name.clone(), verdict, expected].into_iter().chain(counts).collect()
        };
        page.table_of_numbers(
            [heading.map(str::to_string).to_vec()].into_iter().chain(self.claims.iter().map(row)).collect(),
            3,
        );
        page.line("Of the models that were tried, some met the hypotheses and were decided within the limits. Of those,");
        page.line("some diverge, get stuck, have several outcomes or took the exact engine.");
        page.caveat("\"holds\" speaks of the decided models and is no proof.");
        // A finding that is written out below says these things itself.
        let brief = || self.claims.iter().filter(|finding| !is_written_out(finding));
        for (limit, names) in
            grouped(brief().filter_map(|finding| Some((words::limit(finding.limit.as_ref()?), finding))))
        {
            page.caveat(format!("On the undecided models of {names}, {limit}."));
        }
        let holding = brief().filter(|finding| finding.verdict == Verdict::Holds);
        for (range, names) in
            grouped(holding.flat_map(|each| each.tally.ranges.iter().map(move |range| (range.clone(), each))))
        {
            page.caveat(format!("For {names}: {range}"));
        }

        for finding in self.claims.iter().filter(|finding| is_written_out(finding)) {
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

fn is_written_out(finding: &Finding) -> bool {
    finding.witness.is_some() || finding.verdict != finding.expected
}

/// Each remark once, with the claims that it is about: by name, or counted if they are many.
fn grouped<'f>(remarks: impl Iterator<Item = (String, &'f Finding)>) -> Vec<(String, String)> {
    let mut groups: Vec<(String, Vec<&Finding>)> = Vec::new();
    for (remark, finding) in remarks {
        match groups.iter_mut().find(|(other, _)| *other == remark) {
            Some((_, findings)) => findings.push(finding),
            None => groups.push((remark, vec![finding])),
        }
    }
    groups.into_iter().map(|(remark, findings)| (remark, names(&findings))).collect()
}

fn names(findings: &[&Finding]) -> String {
    let names: Vec<String> = findings.iter().map(|finding| format!("`{}`", finding.name)).collect();
    match names.len() {
        ..=3 => words::list(&names.iter().map(String::as_str).collect::<Vec<_>>()),
        count => format!("{} and {}", names[0], counted(count - 1, "other claim")),
    }
}

/// The limit that left some models undecided, if the claim holds on the others.
fn cut(finding: &Finding) -> Option<&Stop> {
    finding.limit.as_ref().filter(|_| finding.verdict == Verdict::Holds)
}

/// How "holds" falls short of all models at any depth, if it does.
pub(crate) fn reservation(finding: &Finding) -> Option<String> {
    let depth = finding
        .tally
        .depth
        .filter(|_| finding.verdict == Verdict::Holds)
        .map(|depth| format!("to depth {depth}"));
    let cut = cut(finding).map(|_| format!("{} undecided", counted(finding.undecided, "model")));
    depth.into_iter().chain(cut).reduce(|depth, cut| format!("{depth}, with {cut}"))
}

/// For standard error, if a claim holds only on the models that a limit has left.
pub fn undecided_warning(findings: &[Finding]) -> Option<String> {
    let cut: Vec<&Finding> = findings.iter().filter(|finding| cut(finding).is_some()).collect();
    let sum = |count: fn(&Finding) -> usize| cut.iter().map(|finding| count(finding)).sum();
    (!cut.is_empty()).then(|| {
        format!(
            "a limit left {} of the {} of {} undecided, and \"holds\" says nothing about those",
            number(sum(|finding| finding.undecided)),
            counted(sum(|finding| finding.tally.met), "model"),
            names(&cut)
        )
    })
}

/// What "holds" does not cover, or covers in a way that has to be said.
pub(super) fn extent(page: &mut Page, finding: &Finding) {
    if let Some(limit) = cut(finding) {
        page.caveat(format!(
            "It may fail on the {}, on which {}.",
            counted(finding.undecided, "undecided model"),
            words::limit(limit)
        ));
    }
    finding.tally.ranges.iter().for_each(|range| page.caveat(range));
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
                if !witness.on_file.is_empty() {
                    page.paragraph(format!("Refuted by {} as it is:", witness.origin));
                    page.list(witness.on_file.iter().map(|line| format!("  {line}")), "line");
                }
                page.paragraph(format!("Refuted by this agent ({}):", provenance(witness)));
                page.line("");
                page.code(&witness.agent);
                page.line("");
                page.list(witness.explanation.iter().map(|line| format!("  {line}")), "line");
            }
            (None, Verdict::Holds, _) => {
                page.paragraph(format!(
                    "It holds on the {}{}. That is no proof.",
                    counted(decided, "decided model"),
                    self.tally.depth.map_or(String::new(), |depth| {
                        format!(", on {} of them only to depth {depth}", number(self.tally.to_depth))
                    })
                ));
                extent(page, self);
            }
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
