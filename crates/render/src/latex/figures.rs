//! Tables (booktabs), derivations (ebproof), trees (forest) and chains (amsmath).

use triapl_check::{Approximant, Chain};
use triapl_kernel::Derivation;
use triapl_operational::Tree;

use super::{document, escape};
use crate::text::words;
use crate::text::{Alignment, Page, Table, chain as chain_words};

/// Side conditions stand side by side up to so many characters, and else one above the other.
const WIDTH: usize = 70;

fn sans(text: &str) -> String {
    format!(r"\textsf{{{}}}", escape(text))
}

/// The names of the meanings are set as mathematics.
pub(super) fn cell(text: &str) -> String {
    let word = |word: &str| match word {
        "O_o" | "O_m" => format!(r"$\mathcal{{O}}{}$", &word[1..]),
        "M" => r"$\mathcal{M}$".to_string(),
        _ => escape(word),
    };
    let line = |line: &str| line.split(' ').map(word).collect::<Vec<_>>().join(" ");
    if text.contains('\n') {
        format!(
            r"\begin{{tabular}}[t]{{@{{}}l@{{}}}}{}\end{{tabular}}",
            text.lines().map(line).collect::<Vec<_>>().join(r"\\")
        )
    } else {
        line(text)
    }
}

fn rows(rows: &[Vec<String>]) -> String {
    rows.iter()
        .map(|row| format!("  {} \\\\\n", row.iter().map(|text| cell(text)).collect::<Vec<_>>().join(" & ")))
        .collect()
}

pub(super) fn table(Table { rows: all, aligned_from, alignment }: &Table) -> String {
    let other = if *alignment == Alignment::Right { 'r' } else { 'c' };
    let count = all.first().map_or(0, Vec::len);
    let columns: String = (0..count).map(|column| if column < *aligned_from { 'l' } else { other }).collect();
    let (heading, body) = all.split_at(all.len().min(1));
    format!(
        "\\par\\medskip{{\\sffamily\\begin{{tabular}}{{{columns}}}\n  \\toprule\n{}  \\midrule\n{}  \\bottomrule\n\\end{{tabular}}}}\n",
        rows(heading),
        rows(body)
    )
}

pub(super) fn columns(all: &[Vec<String>]) -> String {
    let columns = "l".repeat(all.iter().map(Vec::len).max().unwrap_or(1));
    format!("\\par\\medskip{{\\sffamily\\begin{{tabular}}{{{columns}}}\n{}\\end{{tabular}}}}\n", rows(all))
}

/// The derivations, one below the other, as a LaTeX document.
pub fn derivations(all: &[Derivation]) -> String {
    derivations_above(all, &Page::default())
}

/// The same, with what a page says below them.
pub fn derivations_above(all: &[Derivation], page: &Page) -> String {
    let tree = |derivation| {
        format!("\\par\\bigskip\\begin{{prooftree}}\n{}\\end{{prooftree}}\n", inference(derivation))
    };
    document(page, Some(all.iter().map(tree).collect()))
}

fn inference(derivation: &Derivation) -> String {
    let conclusion = judgement(&derivation.conclusion);
    let Some(rule) = &derivation.rule else { return format!("  \\hypo{{{conclusion}}}\n") };
    let premises = &derivation.premises;
    let is_wide = premises.iter().map(|premise| premise.conclusion.chars().count()).sum::<usize>() > WIDTH;
    let (above, count) = if is_wide && premises.iter().all(|premise| premise.rule.is_none()) {
        let lines: Vec<String> = premises.iter().map(|premise| judgement(&premise.conclusion)).collect();
        (format!("  \\hypo{{\\begin{{array}}[b]{{c}}{}\\end{{array}}}}\n", lines.join(r" \\ ")), 1)
    } else {
        (premises.iter().map(inference).collect(), premises.len())
    };
    format!("{above}  \\infer{count}[\\small {}]{{{conclusion}}}\n", escape(rule))
}

/// A transition gets an arrow with its label on top.
fn judgement(text: &str) -> String {
    let parts = text.split_once(" —").and_then(|(source, rest)| Some((source, rest.split_once("→ ")?)));
    match parts {
        Some((source, (label, target))) => {
            format!(r"{} \xrightarrow{{{}}} {}", sans(source), sans(label), sans(target))
        }
        None => sans(text),
    }
}

/// It grows to the right, since states are wide and few lines high.
pub(crate) fn tree(tree: &Tree) -> String {
    let mut text = String::from(
        "\\begin{forest}\n  for tree={grow'=east, anchor=west, parent anchor=east, child anchor=west, edge={->}, l sep=8mm, s sep=2mm, font=\\small}\n",
    );
    for (number, node) in tree.nodes.iter().enumerate() {
        let label = node.label.iter().map(|label| format!(r"\scriptsize\textit{{{}}}", escape(label)));
        let parts = tree.states[node.state].parts().iter().map(|part| sans(&words::part(part)));
        let mark = node.mark.map(|mark| format!(r"\textbf{{{}}}", words::mark(mark)));
        let lines: Vec<String> = label.chain(parts).chain(mark).collect();
        let open = tree.nodes.get(number + 1).map_or(0, |next| next.depth);
        let closing = "]".repeat((node.depth + 1).saturating_sub(open));
        text += &format!(
            "  {}[{{{}}}, align=left, draw, rounded corners{closing}\n",
            " ".repeat(node.depth.min(40)),
            lines.join(r"\\")
        );
    }
    text + "\\end{forest}\n"
}

pub(crate) fn chain(chain: &Chain) -> String {
    let row = |(index, approximant): (usize, &Approximant)| {
        let (from, until) = chain_words::span(chain, index);
        let rounds = match until - from {
            0 => format!(r"\Phi^{{{from}}}(\bot)"),
            1 => format!(r"\Phi^{{{from}}}(\bot) = \Phi^{{{until}}}(\bot)"),
            _ => format!(r"\Phi^{{{from}}}(\bot) = \dots = \Phi^{{{until}}}(\bot)"),
        };
        let Approximant { states, bottom, .. } = *approximant;
        let members = match states {
            ..=5 => (1..=states).map(|number| format!("s_{number}")).collect(),
            _ => vec![format!(r"s_1, \dots, s_{{{states}}}")],
        };
        let members: Vec<String> = members.into_iter().chain(bottom.then(|| r"\bot".into())).collect();
        let is_limit = chain.settles == Some(from);
        format!(
            "  {} & {rounds} & = & \\{{{}\\}}{} \\\\\n",
            if index > 0 { r"\sqsubseteq" } else { "" },
            members.join(", "),
            if is_limit { r" = \mathcal{M}" } else { "" }
        )
    };
    let mut key = String::new();
    for (index, approximant) in chain.approximants.iter().enumerate() {
        let first = index.checked_sub(1).map_or(0, |before| chain.approximants[before].states) + 1;
        key.extend(
            approximant.added.iter().zip(first..).map(|(state, number)| {
                format!("  s_{{{number}}} & = & {} \\\\\n", sans(&words::state(state)))
            }),
        );
        if approximant.omitted > 0 {
            let rest = words::counted(approximant.omitted, "more state");
            key += &format!("  & & \\textit{{and {}}} \\\\\n", escape(&rest));
        }
    }
    let rows: String = chain.approximants.iter().enumerate().map(row).collect();
    let key = if key.is_empty() {
        key
    } else {
        format!("\\par\\medskip$\\begin{{array}}{{lcl}}\n{key}\\end{{array}}$\n")
    };
    format!("$\\begin{{array}}{{clcl}}\n{rows}\\end{{array}}$\n{key}")
}
