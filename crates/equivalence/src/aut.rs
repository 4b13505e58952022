//! Aldebaran files, as CADP and mCRL2 write them:
//!
//! ```text
//! des (INITIAL, TRANSITIONS, STATES)
//! (SOURCE, "LABEL", TARGET)
//! ```

use std::fmt::Write;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;
use triapl_base::graph::Lists;
use triapl_syntax::{Message, QUOTES, Source, canonical};

use crate::lts::{Builder, Edge, Lts};
use crate::observation::Observed;

const HEADER: &str = "the first line is `des (INITIAL, TRANSITIONS, STATES)`";
const TRANSITION: &str = "a transition is `(SOURCE, \"LABEL\", TARGET)`";

/// The reachable part of a file.
pub struct Aut {
    lts: Lts,
    /// The number that each state has in the file.
    pub numbers: Vec<u64>,
}

/// A part of the text, what is wrong with it, and what to do.
struct Fault<'t>(&'t str, String, &'static str);

impl Aut {
    pub fn read(source: &Source) -> Result<Aut, Message> {
        let text = source.text()?;
        parse(text).map_err(|Fault(place, title, help)| {
            let start = place.as_ptr().addr() - text.as_ptr().addr();
            source.error(start..start + place.len(), &title, help)
        })
    }

    /// The system as it is observed.
    pub fn observed(&self, observed: &mut Observed<'_>) -> Lts {
        let (mut builder, mut is_used) = (Builder::default(), vec![false; self.lts.labels.len()]);
        self.lts.edges.items().iter().for_each(|edge| is_used[edge.label as usize] = true);
        let renamed = self.lts.labels.iter().zip(is_used).map(|(text, is_used)| {
            let seen = if is_used { observed.label(text) } else { "tau" };
            let is_silent_i = seen == "i" && &**text == "i" && !observed.observation.keep_i;
            observed.hid_finished_loops |= is_used && &**text == "finished" && seen == "tau";
            observed.read_i_as_silent |= is_silent_i;
            builder.label(if is_silent_i { "tau" } else { seen })
        });
        let renamed: Vec<u32> = renamed.collect();
        let edges = self.lts.edges.map(|edge| Edge { label: renamed[edge.label as usize], ..*edge });
        builder.finish(edges, FixedBitSet::new())
    }
}

fn parse(text: &str) -> Result<Aut, Fault<'_>> {
    let mut lines = text.split('\n').map(str::trim).filter(|line| !line.is_empty());
    let header = lines.next().ok_or_else(|| Fault(&text[..0], "the file is empty".into(), HEADER))?;
    let fields = header
        .strip_prefix("des")
        .and_then(bracketed)
        .map(|inner| inner.split(',').map(str::trim).collect::<Vec<_>>());
    let Some(&[initial, transitions, states]) = fields.as_deref() else {
        return Err(Fault(header, "this is not the header of an Aldebaran file".into(), HEADER));
    };
    let announced = number(transitions, HEADER)?;
    let mut states =
        States { limit: number(states, HEADER)?, dense_limit: text.len() as u64, ..States::default() };
    states.index(initial, HEADER)?;

    let (mut builder, mut edges) = (Builder::default(), Vec::new());
    for line in lines {
        if edges.len() as u64 == announced {
            let title = format!("the header announces {announced} transitions, and this is one more");
            return Err(Fault(line, title, "correct the second number of the header"));
        }
        let (source, label, target) = transition(line)?;
        let source = states.index(source, TRANSITION)?;
        edges.push((
            source,
            Edge { label: builder.label(&canonical(label)), target: states.index(target, TRANSITION)? },
        ));
    }
    if (edges.len() as u64) < announced {
        let title = format!("the header announces {announced} transitions, but the file has {}", edges.len());
        return Err(Fault(
            transitions,
            title,
            "the file may have been cut short; otherwise correct this number",
        ));
    }
    let edges = Lists::grouped(states.numbers.len(), || edges.iter().copied());
    let (lts, order) = builder.finish(edges, FixedBitSet::new()).reachable();
    Ok(Aut { lts, numbers: order.into_iter().map(|index| states.numbers[index as usize]).collect() })
}

/// A label can hold commas and brackets, so it is whatever lies between the first comma and the last.
fn transition(line: &str) -> Result<(&str, &str, &str), Fault<'_>> {
    let parts = bracketed(line).and_then(|inner| {
        let (source, rest) = inner.split_at(inner.bytes().position(|byte| byte == b',')?);
        let (label, target) = rest[1..].split_at(rest[1..].bytes().rposition(|byte| byte == b',')?);
        Some((source.trim(), label.trim(), target[1..].trim()))
    });
    let (source, label, target) =
        parts.ok_or_else(|| Fault(line, "this is not a transition".into(), TRANSITION))?;
    match label.strip_prefix(QUOTES).map(|rest| rest.strip_suffix(QUOTES)) {
        Some(Some(quoted)) if has_several(quoted) => Err(Fault(
            line,
            "this line has more than one transition".into(),
            "write one transition on each line",
        )),
        Some(Some(quoted)) => Ok((source, quoted, target)),
        Some(None) => {
            Err(Fault(label, "this label has no closing quote".into(), "write one transition on each line"))
        }
        None if label.is_empty() => Err(Fault(line, "this transition has no label".into(), TRANSITION)),
        None => Ok((source, label, target)),
    }
}

/// Whether what was taken for a label goes on into the next transition.
fn has_several(label: &str) -> bool {
    label.split(QUOTES).skip(1).any(|rest| rest.starts_with(',')) && label.replace(' ', "").contains(")(")
}

fn bracketed(text: &str) -> Option<&str> {
    text.trim_start().strip_prefix('(')?.strip_suffix(')')
}

fn number<'t>(text: &'t str, help: &'static str) -> Result<u64, Fault<'t>> {
    text.parse().map_err(|_| {
        if text.contains('/') && text.contains(char::is_whitespace) {
            Fault(
                text,
                "this is a probability distribution, so the file is probabilistic".into(),
                "only plain transition systems can be read",
            )
        } else if !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit()) {
            Fault(text, "this number is too large".into(), "numbers have at most 64 bits")
        } else {
            Fault(text, "expected a number here".into(), help)
        }
    })
}

/// Numbers the states as they appear, so that what is allocated depends on the file's length alone.
#[derive(Default)]
struct States {
    limit: u64,
    dense_limit: u64,
    /// For a number in the file, the state's index plus one.
    dense: Vec<u32>,
    sparse: FxHashMap<u64, u32>,
    numbers: Vec<u64>,
}

impl States {
    fn index<'t>(&mut self, text: &'t str, help: &'static str) -> Result<u32, Fault<'t>> {
        let number = number(text, help)?;
        if number >= self.limit {
            let title =
                format!("the state {number} is out of range: the header announces {} states", self.limit);
            return Err(Fault(
                text,
                title,
                "states are numbered from 0, up to one less than the last number of the header",
            ));
        }
        let slot = if number < self.dense_limit {
            self.dense.resize(self.dense.len().max(number as usize + 1), 0);
            &mut self.dense[number as usize]
        } else {
            self.sparse.entry(number).or_default()
        };
        if *slot == 0 {
            self.numbers.push(number);
            *slot = self.numbers.len() as u32;
        }
        Ok(*slot - 1)
    }
}

/// The silent label is written `tau`.
pub fn write(lts: &Lts) -> String {
    let mut text = format!("des (0,{},{})\n", lts.transitions(), lts.states());
    for (source, Edge { label, target }) in lts.all_edges() {
        // Writing to a string cannot fail.
        let _ = writeln!(text, "({source},\"{}\",{target})", lts.label(label));
    }
    text
}
