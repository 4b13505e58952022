//! The marks of answers to an exercise, each wrong one with its counterexample.

use triapl_claims::{Grade, Marked, Marks};

use super::words::counted;
use super::{Page, Text, claims};

pub(crate) fn grade(grade: Grade) -> &'static str {
    match grade {
        Grade::Right => "right",
        Grade::Wrong => "wrong",
        Grade::Faulty => "faulty",
        _ => "undecided",
    }
}

/// A student's text, with an escape such as `\n` for each character that would steer a terminal or reorder a line.
pub fn visible(text: &str) -> String {
    let steers = |c: char| c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    text.chars().map(|c| if steers(c) { c.escape_default().to_string() } else { c.into() }).collect()
}

impl Text for Marks {
    fn write(&self, page: &mut Page) {
        let row = |marked: &Marked| {
            let reservation = marked.finding.as_ref().and_then(claims::reservation);
            let reservation = reservation.map(|words| format!(" ({words})")).unwrap_or_default();
            vec![visible(&marked.name), format!("{}{reservation}", grade(marked.grade))]
        };
        let rows = self.answers.iter().map(row);
        page.table([vec!["answer".into(), "mark".into()]].into_iter().chain(rows).collect(), 2);
        for marked in self.answers.iter().filter(|marked| marked.grade != Grade::Right) {
            page.paragraph(format!("── {}", visible(&marked.name)));
            marked.write(page);
        }
        let right = self.answers.iter().filter(|marked| marked.grade == Grade::Right).count();
        page.paragraph(format!("Right: {right} of {}.", counted(self.answers.len(), "answer")));
    }
}

impl Text for Marked {
    fn write(&self, page: &mut Page) {
        for error in &self.errors {
            let error = error.replace(&self.name, &visible(&self.name));
            page.code(&error.lines().map(visible).collect::<Vec<_>>().join("\n"));
        }
        let Some(finding) = &self.finding else { return };
        match (&finding.witness, self.grade) {
            (_, Grade::Right) if self.is_model => {}
            (Some(witness), _) => {
                if !self.is_model {
                    page.line("On this agent:");
                    page.code(&witness.agent);
                }
                page.list(witness.explanation.iter().map(|line| format!("  {}", visible(line))), "line");
            }
            (None, Grade::Undecided) if finding.limit.is_some() => page.inconclusive(finding.limit.as_ref()),
            (None, Grade::Undecided) => page.line(format!(
                "The hypotheses of `{}` are not met, or it names what the answer lacks.",
                finding.statement
            )),
            (None, _) => {
                page.line(format!(
                    "`{}` holds on {}.",
                    finding.statement,
                    counted(finding.tally.decided, "agent")
                ));
                claims::extent(page, finding);
            }
        }
    }
}
