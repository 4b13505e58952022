//! Paragraphs and tables, and the lines that every kind of report has.

use tabled::builder::Builder;
use tabled::settings::object::Columns;
use tabled::settings::{Alignment, Style};
use triapl_kernel::{Stop, View};
use triapl_operational::Run;

use super::words::{self, counted, labels};

/// Longer choices are not shown.
const CHOICES: usize = 400;

#[derive(Default)]
pub struct Page {
    text: String,
    /// The command that replays a run once it is given an interpreter and choices.
    replay: Option<String>,
    /// Entries shown of a list that the report has in full.
    rows: Option<usize>,
}

impl Page {
    pub fn new(replay: Option<String>, rows: Option<usize>) -> Page {
        Page { text: String::new(), replay, rows }
    }

    pub fn finish(self) -> String {
        self.text
    }

    pub fn line(&mut self, line: impl AsRef<str>) {
        self.text.push_str(line.as_ref().trim_end());
        self.text.push('\n');
    }

    /// Starts a new paragraph with this line.
    pub fn paragraph(&mut self, line: impl AsRef<str>) {
        if !self.text.is_empty() {
            self.text.push('\n');
        }
        self.line(line);
    }

    /// The first row is the heading. Columns from `centred_from` on are centred.
    pub(super) fn table(&mut self, rows: Vec<Vec<String>>, centred_from: usize) {
        self.aligned_table(rows, centred_from, Alignment::center());
    }

    pub(super) fn table_of_numbers(&mut self, rows: Vec<Vec<String>>, numbers_from: usize) {
        self.aligned_table(rows, numbers_from, Alignment::right());
    }

    fn aligned_table(&mut self, rows: Vec<Vec<String>>, from: usize, alignment: Alignment) {
        let mut table = Builder::from_iter(rows).build();
        table.with(Style::rounded()).modify(Columns::new(from..), alignment);
        self.paragraph(table.to_string());
    }

    /// Lines of cells in aligned columns, without a frame.
    pub(super) fn columns(&mut self, rows: Vec<Vec<String>>) {
        if !rows.is_empty() {
            let table = Builder::from_iter(rows).build().with(Style::empty()).to_string();
            table.lines().for_each(|line| self.line(format!(" {line}")));
        }
    }

    pub(super) fn rows(&self) -> usize {
        self.rows.unwrap_or(usize::MAX)
    }

    /// The first lines, and a count of the rest.
    pub(super) fn list(&mut self, lines: impl ExactSizeIterator<Item = String>, noun: &str) {
        let rest = lines.len().saturating_sub(self.rows());
        lines.take(self.rows()).for_each(|line| self.line(line));
        self.omitted(rest, noun);
    }

    /// Says how many entries a list lacks.
    pub(super) fn omitted(&mut self, count: usize, noun: &str) {
        if count > 0 {
            self.line(format!("… and {} (--rows shows more)", counted(count, &format!("more {noun}"))));
        }
    }

    pub(super) fn inconclusive(&mut self, limit: Option<&Stop>) {
        if let Some(limit) = limit {
            self.paragraph(format!("Inconclusive: {}.", words::limit(limit)));
        }
    }

    /// The runs that there are to these outcomes, and a lasso.
    pub(super) fn runs<'a>(
        &mut self,
        outcomes: impl Iterator<Item = (&'a View, Option<&'a Run>)>,
        lasso: Option<&'a Run>,
    ) {
        let runs = outcomes.filter_map(|(state, run)| Some((words::state(state), run?)));
        for (index, (heading, run)) in runs.chain(lasso.map(|run| ("⊥".to_string(), run))).enumerate() {
            if index == 0 {
                self.paragraph("Witnesses:");
            }
            self.run(&heading, run);
        }
    }

    /// A heading, and under it a run with the command that replays it.
    pub(super) fn run(&mut self, heading: &str, run: &Run) {
        self.line(format!("  {heading}"));
        self.steps(run);
    }

    pub(super) fn steps(&mut self, run: &Run) {
        let (stem, cycle) = run.steps.split_at(run.loop_from.unwrap_or(run.steps.len()));
        if !stem.is_empty() || cycle.is_empty() {
            self.line(format!("    run:     {}", labels(stem)));
        }
        if !cycle.is_empty() {
            self.line(format!("    loop:    {}", labels(cycle)));
        }
        if let Some(length) = &run.length {
            let stem =
                run.stem_length.as_ref().map(|stem| format!(", with a loop after {}", words::digits(stem)));
            self.line(format!(
                "             … and so on; its length is {}{}",
                words::digits(length),
                stem.unwrap_or_default()
            ));
        }
        if let Some([before, after]) = &run.growth {
            self.line(format!(
                "             from there, `{before}` comes back as `{after}` with the same beliefs"
            ));
        }
        let choices = words::quoted(&run.choices);
        let under = run.interpreter.as_ref().map(|name| format!(" --interpreter {}", words::quoted(name)));
        self.line(match &self.replay {
            _ if choices.len() > CHOICES => {
                "    replay:  too long to show; --format json has it for `step --choices @FILE`".to_string()
            }
            Some(command) => {
                format!("    replay:  {command}{} --choices {choices}", under.unwrap_or_default())
            }
            None => format!("    choices: {choices}"),
        });
    }
}
