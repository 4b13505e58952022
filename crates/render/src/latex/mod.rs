//! Reports for papers and slides: a document that `pdflatex` compiles, whose figures can be pasted elsewhere.

mod escape;
mod figures;

use escape::escape;
pub(crate) use figures::{chain, tree};
pub use figures::{derivations, derivations_above};

use crate::text::{Block, Page, words};

const PREAMBLE: &str = r"\documentclass[varwidth=500cm,border=8pt]{standalone}
\usepackage[T1]{fontenc}
\IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}
\usepackage{amsmath,amssymb}
";

/// Each package with a command that needs it.
const PACKAGES: [(&str, &str); 3] =
    [("booktabs", r"\toprule"), ("ebproof", r"\begin{prooftree}"), ("forest", r"\begin{forest}")];

/// All that the page says is typeset, with `figure` in the place of its sketch, or first if it has none.
pub(crate) fn document(page: &Page, mut figure: Option<String>) -> String {
    let mut parts = Vec::new();
    for block in &page.blocks {
        parts.push(match block {
            Block::Gap => "\\par\\smallskip\n".to_string(),
            Block::Caveat(line) => {
                format!("\\par\\smallskip\\textit{{{}}}\n", escape(&words::without_flags(line)))
            }
            Block::Table(table) => figures::table(table),
            Block::Columns(rows) => figures::columns(rows),
            Block::Sketch(_) if figure.is_some() => {
                format!("\\par\\medskip\n{}", figure.take().unwrap_or_default())
            }
            // A command is of no use to the reader of a paper.
            Block::Run(_, lines) => {
                let (steps, replay) = lines.split_at(lines.len() - 1);
                format!("{}% {}\n", prose(steps), replay.concat().replace(char::is_control, " "))
            }
            _ => prose(&block.lines()),
        });
    }
    let body = figure.unwrap_or_default() + &parts.concat();
    let packages = PACKAGES
        .iter()
        .filter(|(_, command)| body.contains(command))
        .map(|(name, _)| format!("\\usepackage{{{name}}}\n"));
    format!("{PREAMBLE}{}\\begin{{document}}\n{body}\\end{{document}}\n", packages.collect::<String>())
}

/// Each line keeps its indentation.
fn prose(lines: &[String]) -> String {
    let line = |line: &String| {
        let (text, margin) = (line.trim_start(), line.len() - line.trim_start().len());
        let indentation = if margin == 0 { String::new() } else { format!("\\hspace*{{{}pt}}", 5 * margin) };
        format!("\\par{indentation}\\textsf{{{}}}\n", figures::cell(&text.replace(char::is_control, " ")))
    };
    lines.iter().map(line).collect()
}
