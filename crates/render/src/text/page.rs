//! Paragraphs and tables, and the lines that every kind of report has.

use tabled::builder::Builder;
use tabled::settings::Style;
use tabled::settings::object::Columns;
use triapl_kernel::{Stop, View};
use triapl_operational::Run;

use super::words::{self, counted, labels};

/// Longer choices are not shown.
const CHOICES: usize = 400;

/// Characters in one line of a table's cell.
const CELL: usize = 100;

/// A report in blocks, which become text for a terminal, LaTeX or HTML.
#[derive(Default)]
pub struct Page {
    pub(crate) blocks: Vec<Block>,
    /// The command that replays a run once it is given an interpreter and choices.
    replay: Option<String>,
    /// Entries shown of a list that the report has in full.
    rows: Option<usize>,
}

pub(crate) enum Block {
    /// Between two paragraphs.
    Gap,
    Line(String),
    /// Says that what is shown is not the whole. No format may leave it out.
    Caveat(String),
    /// Source text.
    Code(String),
    Table(Table),
    /// What a terminal shows where LaTeX has the report's own figure.
    Sketch(Vec<Block>),
    /// Lines of cells, without a frame or a heading.
    Columns(Vec<Vec<String>>),
    /// With its lines on a terminal. The last of them says how to replay it.
    Run(Box<Run>, Vec<String>),
}

/// The first row is the heading. The columns before `aligned_from` are flush left.
pub(crate) struct Table {
    pub rows: Vec<Vec<String>>,
    pub aligned_from: usize,
    pub alignment: Alignment,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Alignment {
    Centre,
    Right,
}

impl Block {
    pub fn lines(&self) -> Vec<String> {
        match self {
            Block::Gap => vec![String::new()],
            Block::Line(line) | Block::Caveat(line) => vec![line.clone()],
            Block::Code(text) => text.lines().map(|line| format!("  {line}")).collect(),
            Block::Run(_, lines) => lines.clone(),
            Block::Sketch(blocks) => blocks.iter().flat_map(Block::lines).collect(),
            Block::Columns(rows) => {
                let table = Builder::from_iter(rows).build().with(Style::empty()).to_string();
                table.lines().map(|line| format!(" {line}")).collect()
            }
            Block::Table(Table { rows, aligned_from, alignment }) => {
                let alignment = match alignment {
                    Alignment::Centre => tabled::settings::Alignment::center(),
                    Alignment::Right => tabled::settings::Alignment::right(),
                };
                let cells = rows.iter().map(|row| row.iter().map(|cell| wrapped(cell)));
                let mut table = Builder::from_iter(cells).build();
                vec![
                    table.with(Style::rounded()).modify(Columns::new(*aligned_from..), alignment).to_string(),
                ]
            }
        }
    }
}

/// Breaks long lines between words, and indents what follows.
fn wrapped(cell: &str) -> String {
    let (mut text, mut width) = (String::new(), 0);
    for word in cell.split_inclusive([' ', '\n']) {
        let length = word.chars().count();
        if width > 0 && width + length > CELL {
            (text, width) = (text + "\n  ", 2);
        }
        text += word;
        width = if word.ends_with('\n') { 0 } else { width + length };
    }
    text
}

impl Page {
    pub fn new(replay: Option<String>, rows: Option<usize>) -> Page {
        Page { blocks: Vec::new(), replay, rows }
    }

    /// As text.
    pub fn finish(self) -> String {
        self.blocks.iter().flat_map(Block::lines).map(|line| format!("{}\n", line.trim_end())).collect()
    }

    /// As a LaTeX document, with the report's own figure if it has one.
    pub fn latex(self, figure: Option<String>) -> String {
        crate::latex::document(&self, figure)
    }

    pub fn line(&mut self, line: impl Into<String>) {
        let line = line.into();
        self.blocks.push(if line.is_empty() { Block::Gap } else { Block::Line(line) });
    }

    /// Starts a new paragraph with this line.
    pub fn paragraph(&mut self, line: impl Into<String>) {
        self.gap();
        self.line(line);
    }

    pub(super) fn gap(&mut self) {
        self.blocks.extend((!self.blocks.is_empty()).then_some(Block::Gap));
    }

    pub(super) fn caveat(&mut self, line: impl Into<String>) {
        self.blocks.push(Block::Caveat(line.into()));
    }

    pub(super) fn sketch(&mut self, write: impl FnOnce(&mut Page)) {
        let start = self.blocks.len();
        write(self);
        let blocks = self.blocks.split_off(start);
        self.blocks.push(Block::Sketch(blocks));
    }

    pub(super) fn code(&mut self, text: &str) {
        self.blocks.push(Block::Code(text.to_string()));
    }

    /// The first row is the heading. Columns from `centred_from` on are centred.
    pub fn table(&mut self, rows: Vec<Vec<String>>, centred_from: usize) {
        self.gap();
        self.blocks.push(Block::Table(Table {
            rows,
            aligned_from: centred_from,
            alignment: Alignment::Centre,
        }));
    }

    pub(super) fn table_of_numbers(&mut self, rows: Vec<Vec<String>>, numbers_from: usize) {
        self.gap();
        self.blocks.push(Block::Table(Table {
            rows,
            aligned_from: numbers_from,
            alignment: Alignment::Right,
        }));
    }

    pub(super) fn columns(&mut self, rows: Vec<Vec<String>>) {
        self.blocks.extend((!rows.is_empty()).then_some(Block::Columns(rows)));
    }

    pub fn rows(&self) -> usize {
        self.rows.unwrap_or(usize::MAX)
    }

    /// The first lines, and a count of the rest.
    pub(super) fn list(&mut self, lines: impl ExactSizeIterator<Item = String>, noun: &str) {
        let rest = lines.len().saturating_sub(self.rows());
        lines.take(self.rows()).for_each(|line| self.line(line));
        self.omitted(rest, noun);
    }

    /// Says how many entries a list lacks.
    pub fn omitted(&mut self, count: usize, noun: &str) {
        if count > 0 {
            self.caveat(format!("… and {} (--rows shows more)", counted(count, &format!("more {noun}"))));
        }
    }

    pub fn inconclusive(&mut self, limit: Option<&Stop>) {
        if let Some(limit) = limit {
            self.gap();
            self.caveat(format!("Inconclusive: {}.", words::limit(limit)));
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

    pub fn steps(&mut self, run: &Run) {
        let mut lines = Vec::new();
        let (stem, cycle) = run.stem_and_loop();
        if !stem.is_empty() || cycle.is_empty() {
            lines.push(format!("    run:     {}", labels(stem)));
        }
        if !cycle.is_empty() {
            lines.push(format!("    loop:    {}", labels(cycle)));
        }
        if let Some(length) = &run.length {
            let stem =
                run.stem_length.as_ref().map(|stem| format!(", with a loop after {}", words::digits(stem)));
            lines.push(format!(
                "             … and so on; its length is {}{}",
                words::digits(length),
                stem.unwrap_or_default()
            ));
        }
        if let Some([before, after]) = &run.growth {
            lines.push(format!(
                "             from there, `{before}` comes back as `{after}` with the same beliefs"
            ));
        }
        let choices = words::quoted(&run.choices);
        let under = run.interpreter.as_ref().map(|name| format!(" {}", words::flag("interpreter", name)));
        lines.push(match &self.replay {
            _ if choices.len() > CHOICES => {
                "    replay:  too long to show; --format json has it for `step --choices @FILE`".to_string()
            }
            Some(command) => {
                format!("    replay:  {command}{} --choices {choices}", under.unwrap_or_default())
            }
            None => format!("    choices: {choices}"),
        });
        self.blocks.push(Block::Run(Box::new(run.clone()), lines));
    }
}
