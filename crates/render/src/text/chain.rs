//! A chain of approximants. Each state is spelt out where it is added, and goes by a number afterwards.

use triapl_check::{Approximant, Chain};

use super::words::{self, counted, power};
use super::{Page, Text};

impl Text for Chain {
    fn write(&self, page: &mut Page) {
        let is_name = self.interpreter.chars().all(|c| c.is_alphanumeric() || c == '_')
            && self.interpreter != self.program;
        page.paragraph(if is_name {
            format!("{} = {}", self.interpreter, self.program)
        } else {
            self.program.clone()
        });
        page.line(format!(
            "Approximants at the initial state, in the {} order.",
            words::powerdomain(self.powerdomain)
        ));
        if !self.is_loop {
            page.line("This is not a single loop: in round k, each outermost loop stands for its Φᵏ(⊥).");
        }
        let mut rows = vec![vec!["round".to_string(), "approximant".to_string(), "what it adds".to_string()]];
        let mut before: Option<&Approximant> = None;
        for (index, approximant) in self.approximants.iter().enumerate() {
            let (from, until) = span(self, index);
            let order = if before.is_some() { "⊑" } else { " " };
            rows.push(vec![
                rounds(from, until),
                format!("{order} {}", set(approximant)),
                additions(approximant, before),
            ]);
            before = Some(approximant);
        }
        page.sketch(|page| page.table(rows, 3));
        page.omitted(self.omitted, "approximant");
        if let Some(round) = self.settles {
            page.paragraph(format!(
                "The chain settles at {}: no later round changes it, so that is M.",
                power(round)
            ));
        } else {
            page.paragraph(format!("Up to {} the chain is not known to have settled.", power(self.rounds)));
        }
        self.forgotten.iter().for_each(|forgotten| forgotten.write(page));
        page.inconclusive(self.limit.as_ref());
    }

    fn figure(&self) -> Option<String> {
        Some(crate::latex::chain(self))
    }
}

/// The first and the last round at which the chain is known to have one of its approximants.
pub(crate) fn span(chain: &Chain, index: usize) -> (usize, usize) {
    let from = chain.approximants[index].round;
    let last = if chain.omitted > 0 { from } else { chain.rounds };
    (from, chain.approximants.get(index + 1).map_or(last, |next| next.round - 1))
}

fn rounds(from: usize, until: usize) -> String {
    match until - from {
        0 => power(from),
        1 => format!("{} = {}", power(from), power(until)),
        _ => format!("{} = … = {}", power(from), power(until)),
    }
}

pub(crate) fn set(approximant: &Approximant) -> String {
    let mut members: Vec<String> = match approximant.states {
        count @ ..=5 => (1..=count).map(|number| format!("s{number}")).collect(),
        count => vec![format!("s1, …, s{count}")],
    };
    members.extend(approximant.bottom.then(|| "⊥".to_string()));
    format!("{{{}}}", members.join(", "))
}

fn additions(approximant: &Approximant, before: Option<&Approximant>) -> String {
    let numbers = before.map_or(0, |before| before.states) + 1..;
    let mut lines: Vec<_> =
        approximant.added.iter().zip(numbers).map(|(s, n)| format!("+ s{n} = {}", words::state(s))).collect();
    if approximant.omitted > 0 {
        lines.push(format!("+ {}", counted(approximant.omitted, "more state")));
    }
    if before.is_some_and(|before| before.bottom) && !approximant.bottom {
        lines.push("− ⊥: no run is still going".to_string());
    }
    lines.join("\n")
}
