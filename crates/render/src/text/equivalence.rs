//! Verdicts on two systems, checked relations, and quotients.

use triapl_check::equivalence::{Answer, Equivalence, Examination, Reduction, Rejection, Summary};
use triapl_equivalence::{Distinction, Observation, Relation};
use triapl_kernel::Verdict;

use super::words::{self, counted};
use super::{Page, Text};

/// Characters of a formula in a cell of the table.
const CELL: usize = 64;

impl Text for Equivalence {
    fn write(&self, page: &mut Page) {
        systems(page, &[("left", &self.left), ("right", &self.right)], &self.observation);
        if !self.relations.is_empty() {
            let heading =
                ["relation", "verdict", "true of left, false of right"].map(str::to_string).to_vec();
            page.table([heading].into_iter().chain(self.relations.iter().map(row)).collect(), 3);
        }
        let (relation, claim) = (self.relation, claim(self.relation));
        page.paragraph(match self.verdict {
            Verdict::Holds => format!("{relation} holds: {claim}."),
            Verdict::Refuted => format!("{relation} is refuted."),
            Verdict::Inconclusive => {
                format!("{relation} is inconclusive: no difference was found within the limits.")
            }
        });
        self.witness.iter().for_each(|witness| witness.write(page));
        let limits = self.relations.iter().map(|answer| &answer.limit);
        page.inconclusive([&self.limit].into_iter().chain(limits).flatten().next());
    }
}

impl Text for Distinction {
    fn write(&self, page: &mut Page) {
        if let Some((trace, side)) = self.trace.as_ref().zip(self.trace_of) {
            page.paragraph(format!("A shortest trace that {side} has and {} has not:", side.other()));
            page.line(format!("  {}", words::labels(trace)));
            return;
        }
        page.paragraph("This formula is true of left and false of right:");
        page.line(format!("  {}", self.formula));
        page.list(
            self.definitions.iter().map(|each| format!("  where {} = {}", each.name, each.formula)),
            "definition",
        );
        page.paragraph("As moves:");
        page.list(
            self.moves.iter().enumerate().map(|(index, sentence)| format!("  ({}) {sentence}", index + 1)),
            "move",
        );
    }
}

fn row(answer: &Answer) -> Vec<String> {
    let formula = answer.witness.as_ref().map(|witness| {
        let shown: String = witness.formula.chars().take(CELL).collect();
        let is_whole = shown == witness.formula && witness.definitions.is_empty();
        if is_whole { shown } else { format!("{shown}… (see --relation)") }
    });
    vec![answer.relation.to_string(), answer.verdict.to_string(), formula.unwrap_or_default()]
}

pub(crate) fn claim(relation: Relation) -> &'static str {
    match relation {
        Relation::Strong => "the two are strongly bisimilar",
        Relation::DivergenceBranching => "the two are branching bisimilar, with divergence preserved",
        Relation::Branching => "the two are branching bisimilar",
        Relation::DivergenceWeak => "the two are weakly bisimilar, with divergence respected",
        Relation::Weak => "the two are weakly bisimilar",
        Relation::Trace => "the two have the same traces",
        Relation::WeakTrace => "the two have the same visible traces",
        Relation::Simulation => "right simulates left",
        Relation::WeakSimulation => "right weakly simulates left",
        Relation::TraceInclusion => "right has every trace of left",
        Relation::WeakTraceInclusion => "right has every visible trace of left",
        _ => "the two are related",
    }
}

fn systems(page: &mut Page, systems: &[(&str, &Summary)], observation: &Observation) {
    let size = |system: &Summary| {
        let cut = if system.limit.is_some() { ", cut at a limit" } else { "" };
        format!(
            "{} ({}, {}{cut})",
            system.name,
            counted(system.states, "state"),
            counted(system.transitions, "transition")
        )
    };
    let mut rows: Vec<_> =
        systems.iter().map(|(title, system)| vec![title.to_string(), size(system)]).collect();
    let renamed = observation.rename.iter().map(|(old, new)| format!("{old} to {new}")).collect();
    let mut seen = Vec::new();
    if systems.iter().any(|(_, system)| system.is_agent) {
        seen = [
            vec!["labels but a bare idle".to_string(), "finishing".to_string()],
            observation.observe.clone(),
        ]
        .concat();
        seen.retain(|what| {
            what != "finishing" || !observation.hide.iter().any(|hidden| hidden == "finished")
        });
    }
    let lists = [("observed", seen), ("hidden", observation.hide.clone()), ("renamed", renamed)];
    rows.extend(
        lists
            .into_iter()
            .filter(|(_, items)| !items.is_empty())
            .map(|(title, items)| vec![title.to_string(), items.join(", ")]),
    );
    page.columns(rows);
}

impl Text for Examination {
    fn write(&self, page: &mut Page) {
        systems(page, &[("left", &self.left), ("right", &self.right)], &self.observation);
        let relation = self.relation;
        if self.verdict == Verdict::Holds {
            page.paragraph(format!("The relation is accepted, so {relation} holds: {}.", claim(relation)));
        }
        if let Some(rejection) = &self.witness {
            page.paragraph(format!(
                "The relation is rejected as a proof of {relation}. Another one may still prove it."
            ));
            rejection.write(page);
        }
        page.inconclusive(self.limit.as_ref());
    }
}

impl Text for Rejection {
    fn write(&self, page: &mut Page) {
        page.paragraph(self.entry.map_or("It lacks the pair of the initial states:".to_string(), |entry| {
            format!("In entry {entry}:")
        }));
        page.columns(vec![vec!["left".into(), self.left.clone()], vec!["right".into(), self.right.clone()]]);
        let Some(side) = self.side else { return };
        page.line(match self.label.as_ref().zip(self.target.as_ref()) {
            Some((label, target)) => {
                format!("the step of {side} by `{label}` to {target} has no answer within the relation.")
            }
            None => {
                format!("{side} can go on silently for ever, and that has no answer within the relation.")
            }
        });
    }
}

impl Text for Reduction {
    fn write(&self, page: &mut Page) {
        systems(page, &[("system", &self.system)], &self.observation);
        if let Some((states, transitions)) = self.states.zip(self.transitions) {
            let result =
                self.relation.map_or("It".to_string(), |relation| format!("Its {relation} quotient"));
            page.paragraph(format!(
                "{result} has {} and {}.",
                counted(states, "state"),
                counted(transitions, "transition")
            ));
        }
        page.inconclusive(self.limit.as_ref());
    }
}
