//! What came of a proof outline.

use triapl_kernel::Verdict;
use triapl_render::words::{self, counted};
use triapl_render::{Page, Text, temporal};

use super::{Obligation, Outline, Place};

impl Text for Outline {
    fn write(&self, page: &mut Page) {
        let row = |line: &Obligation| {
            let proved = line.proved.map_or("inconclusive", |proved| {
                if line.is_vacuous {
                    "proved, vacuously"
                } else if proved {
                    "proved"
                } else {
                    "not proved"
                }
            });
            vec![
                line.name.clone(),
                proved.to_string(),
                line.traces.map(|verdict| verdict.to_string()).unwrap_or_default(),
            ]
        };
        let heading = ["line", "by Hoare triples", "on the fair traces"].map(str::to_string).to_vec();
        page.table([heading].into_iter().chain(self.lines.iter().map(row)).collect(), 3);
        page.line(format!(
            "Triples of conditional actions range over {}.",
            counted(self.reachable, "reachable mental state")
        ));
        if let Some(universe) = &self.universe {
            page.line(format!(
                "Those of capabilities range over all {} with",
                counted(universe.states, "mental state")
            ));
            for (kind, sentences) in [("beliefs", &universe.beliefs), ("goals", &universe.goals)] {
                page.line(format!("  {kind} among {{{}}}", sentences.join(", ")));
            }
        }
        let open: Vec<&Obligation> =
            self.lines.iter().filter(|line| line.verdict != Verdict::Holds).collect();
        open.iter().take(page.rows()).for_each(|line| line.write(page));
        page.omitted(open.len().saturating_sub(page.rows()), "line");
        let refuted = open.iter().filter(|line| line.verdict == Verdict::Refuted).count();
        page.paragraph(match open.len() {
            0 => "Every line is proved.".to_string(),
            count => {
                format!("Not proved: {count} of {}. False: {refuted}.", counted(self.lines.len(), "line"))
            }
        });
    }
}

impl Text for Obligation {
    fn write(&self, page: &mut Page) {
        page.paragraph(format!("{}: {}", self.name, self.statement));
        if let Some(failure) = &self.failure {
            page.line(format!("  not proved: {}", failure.reason));
            failure.places.iter().take(page.rows()).for_each(|place| place.write(page));
        }
        match (&self.witness, self.traces) {
            // A triple that fails is its own witness.
            (Some(witness), _) if self.failure.as_ref().is_none_or(|failure| !failure.refutes) => {
                temporal::violation(page, "refuted", witness);
            }
            (_, Some(Verdict::Holds)) => page.line("  It is true all the same: the fair traces have it."),
            _ => {}
        }
        if let Some(limit) = &self.limit {
            page.line(format!("  inconclusive: {}", words::limit(limit)));
        }
    }
}

impl Text for Place {
    fn write(&self, page: &mut Page) {
        page.line(format!("    in:      {}", words::state(&self.state)));
        match (&self.action, &self.target) {
            (Some(action), Some(target)) => {
                page.line(format!("    action:  {action} leads to {}", words::state(target)))
            }
            (Some(action), None) => page.line(format!("    action:  {action} is not enabled")),
            (None, _) => {}
        }
        self.run.iter().for_each(|run| page.steps(run));
    }
}
