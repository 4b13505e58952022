//! The main job's report.

use triapl_check::{Column, Comparison, Difference, Semantics, Theorem};
use triapl_denotational::Powerdomain;
use triapl_kernel::{STANDARD, Verdict};

use super::words::{self, counted};
use super::{Page, Text, table};

impl Text for Comparison {
    fn write(&self, page: &mut Page) {
        let names: Vec<String> = self.table.columns.iter().map(heading).collect();
        table::meanings(page, &self.table, &names, None);
        page.columns(
            self.table
                .columns
                .iter()
                .take(3)
                .map(|column| vec![column.name.to_string(), method(column)])
                .collect(),
        );

        table::large_sets(page, &self.table, &names);

        page.paragraph("On this agent:");
        page.columns(self.theorems.iter().map(|theorem| verdict(theorem, self)).collect());
        if self.table.columns.iter().any(|column| !column.complete) {
            page.paragraph(match self.verdict {
                Verdict::Inconclusive => "Inconclusive: only a part of the meanings is known.",
                _ => "The verdict stands, but the table may lack outcomes.",
            });
            table::limits(page, &self.table, &names);
        }

        if let Some(witness) = &self.witness {
            page.paragraph(format!("Witness, in {} and not in {}:", witness.found_in, witness.missing_from));
            difference(page, witness);
        }
        if self.interpreter != STANDARD {
            losses_and_gains(page, self);
        }
        table::witnesses(page, &self.table);
    }
}

pub(crate) fn heading(column: &Column) -> String {
    match column.powerdomain {
        Powerdomain::EgliMilner if column.round.is_some() && !column.complete => {
            format!("{} (approximant)", column.name)
        }
        Powerdomain::EgliMilner => column.name.to_string(),
        other => format!("{} ({})", column.name, words::powerdomain(other)),
    }
}

pub(crate) fn method(column: &Column) -> String {
    let (level, states) = (words::level(column.interpreter.as_deref()), counted(column.states, "state"));
    match (column.semantics, column.round) {
        (Semantics::Exact, _) => {
            format!("exact {level}, by saturation: the graph has {}", words::extent(column.infinite_graph))
        }
        (_, Some(round)) if column.complete => {
            format!("the least fixed point {level}, within {}", counted(round, "round"))
        }
        (_, Some(round)) => format!("only the approximant of round {round} {level}"),
        (Semantics::Denotational, _) => format!("the least fixed point {level}, at {states}"),
        _ => format!("the computations {level}, through {states}"),
    }
}

fn verdict(theorem: &Theorem, comparison: &Comparison) -> Vec<String> {
    let verdict = theorem.verdict.map_or("not claimed".to_string(), |verdict| verdict.to_string());
    vec![theorem.name.to_string(), theorem.sides.join(" = "), verdict, reason(theorem, comparison)]
}

pub(crate) fn reason(theorem: &Theorem, comparison: &Comparison) -> String {
    let mut sides =
        comparison.table.columns.iter().filter(|column| theorem.sides.contains(&column.name)).take(2);
    let round =
        sides.clone().find_map(|column| column.round).filter(|_| sides.clone().any(|column| column.complete));
    match (theorem.verdict, &theorem.witness) {
        (None, _) => format!("it is only about `{STANDARD}`"),
        (_, Some(witness)) => format!("{} is only in {}", member(witness), witness.found_in),
        (Some(Verdict::Holds), _) => sides.next().map(agreement).unwrap_or_default(),
        _ if round.is_some() => format!(
            "consistent up to round {}: that approximant lies below {}",
            round.unwrap_or(0),
            theorem.sides[0]
        ),
        _ => format!(
            "{} not known in full",
            words::list(&sides.filter(|c| !c.complete).map(|c| c.name).collect::<Vec<_>>())
        ),
    }
}

fn agreement(side: &Column) -> String {
    match (side.outcomes, side.diverges == Some(true)) {
        _ if !side.plan_sets.is_empty() => "the same sets of outcomes, and the same answer on ⊥".to_string(),
        (0, true) => "both are {⊥}".to_string(),
        (0, false) => "both are empty: every run gets stuck".to_string(),
        (count, bottom) => {
            let outcomes = if count == 1 { "outcome".to_string() } else { counted(count, "outcome") };
            format!("the same {outcomes}, and ⊥ in {}", if bottom { "both" } else { "neither" })
        }
    }
}

fn losses_and_gains(page: &mut Page, comparison: &Comparison) {
    let name = &comparison.interpreter;
    for (verb, differences) in [("loses", &comparison.lost), ("gains", &comparison.gained)] {
        if !differences.is_empty() {
            page.paragraph(format!("Against O_o, `{name}` {verb}:"));
            differences.iter().for_each(|each| difference(page, each));
        }
    }
    page.omitted(comparison.omitted_differences, "difference");
    if comparison.lost.len() + comparison.gained.len() + comparison.omitted_differences == 0 {
        let known = comparison.table.columns.iter().take(2).all(|column| column.complete);
        let claim =
            if known { "loses and gains nothing" } else { "has no loss or gain that is certain so far" };
        page.paragraph(format!("Against O_o, `{name}` {claim}."));
    }
}

fn difference(page: &mut Page, difference: &Difference) {
    match &difference.run {
        Some(run) => page.run(&member(difference), run),
        None => page.line(format!("  {}", member(difference))),
    }
}

fn member(difference: &Difference) -> String {
    difference.outcome.as_ref().map_or("⊥".to_string(), words::state)
}
