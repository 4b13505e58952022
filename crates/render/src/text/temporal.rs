//! Verdicts on temporal properties.

use triapl_check::temporal::{Checked, Ending, Fairness, Verification, Violation};
use triapl_kernel::Verdict;

use super::words::{self, counted};
use super::{Page, Text, stepper};

impl Text for Verification {
    fn write(&self, page: &mut Page) {
        page.paragraph(scope(self));
        self.properties.iter().for_each(|property| property.write(page));
    }
}

impl Text for Checked {
    fn write(&self, page: &mut Page) {
        let name = if self.name == self.formula { String::new() } else { format!("{} = ", self.name) };
        page.paragraph(format!("{name}{}", self.formula));
        match (self.verdict, &self.witness, &self.limit) {
            (Verdict::Holds, ..) => {
                page.line(format!("  holds (searched {})", counted(self.states, "state")))
            }
            (_, Some(witness), _) => violation(page, "refuted", witness),
            (_, _, limit) => {
                let why = limit.as_ref().map(words::limit).unwrap_or_default();
                page.line(format!("  inconclusive: no violation was found, and {why}"));
            }
        }
        for premise in &self.vacuous {
            page.line(format!("  warning: {}", vacuity(premise)));
        }
    }
}

pub fn violation(page: &mut Page, verdict: &str, violation: &Violation) {
    page.run(&format!("{verdict} by {}", how(violation.ending)), &violation.run);
    let place = if violation.ending == Ending::Loop { "back at:" } else { "ends in:" };
    page.line(format!("    {place} {}", words::state(&violation.state)));
    stepper::obstacles(page, "    why:     ", &violation.reasons);
}

pub(crate) fn scope(verification: &Verification) -> String {
    let runs = if verification.fairness == Fairness::Weak { "the weakly fair runs" } else { "all runs" };
    format!("On {runs} {}:", words::level(verification.interpreter.as_deref()))
}

pub(crate) fn how(ending: Ending) -> &'static str {
    match ending {
        Ending::Finished => "a run that finishes",
        Ending::Stuck => "a run that gets stuck",
        Ending::Loop => "a run that goes round for ever",
        _ => "every run that starts like this",
    }
}

pub(crate) fn vacuity(premise: &str) -> String {
    format!("it holds vacuously: `{premise}` never occurs where it would matter")
}
