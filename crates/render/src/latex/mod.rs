//! Reports for papers and slides: a document that `pdflatex` compiles, whose figures can be pasted elsewhere.

mod escape;
mod figures;

use escape::escape;
pub use figures::derivations;
pub(crate) use figures::{chain, tree};

use crate::text::{Block, Page, words};

const PREAMBLE: &str = r"\documentclass[varwidth=500cm,border=8pt]{standalone}
\usepackage[T1]{fontenc}
\IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}
\usepackage{amsmath,amssymb}
";

/// Each package with a command that needs it.
const PACKAGES: [(&str, &str); 3] =
    [("booktabs", r"\toprule"), ("ebproof", r"\begin{prooftree}"), ("forest", r"\begin{forest}")];

/// The tables of the page are typeset, or else `figure` in their place, and so is whatever qualifies them. The prose
/// is kept as comments, unless there is nothing else.
pub(crate) fn document(page: &Page, figure: Option<String>) -> String {
    let has_table = page.blocks.iter().any(|block| matches!(block, Block::Table(_)));
    let mut parts = Vec::from_iter(figure.clone());
    for block in &page.blocks {
        let lines = || block.lines().into_iter().map(|line| line.replace(char::is_control, " "));
        match block {
            Block::Caveat(line) => {
                parts.push(format!("\\par\\smallskip\\textit{{{}}}\n", escape(&words::without_flags(line))))
            }
            _ if figure.is_some() => {}
            Block::Gap => {}
            Block::Table(table) => parts.push(figures::table(table)),
            Block::Columns(rows) => parts.push(figures::columns(rows)),
            _ if has_table => parts.extend(lines().map(|line| format!("% {line}\n"))),
            _ => parts.extend(lines().map(|line| format!("\\par\\textsf{{{}}}\n", escape(&line)))),
        }
    }
    let body = parts.concat();
    let packages = PACKAGES
        .iter()
        .filter(|(_, command)| body.contains(command))
        .map(|(name, _)| format!("\\usepackage{{{name}}}\n"));
    format!("{PREAMBLE}{}\\begin{{document}}\n{body}\\end{{document}}\n", packages.collect::<String>())
}
