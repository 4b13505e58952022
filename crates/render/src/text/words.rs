//! Small pieces of wording that the reports share.

use triapl_denotational::Powerdomain;
use triapl_kernel::{Part, Stop, View};
use triapl_operational::Mark;

/// Items shown of a plan, and of a set of beliefs. Outcomes differ in their beliefs, so those get more.
const SEQUENCE_ITEMS: usize = 12;
const SET_ITEMS: usize = 60;
/// Steps shown of a run before its middle is left out.
const RUN_STEPS: usize = 24;

/// `1,234,567`
pub(crate) fn number(value: usize) -> String {
    let digits = value.to_string();
    let groups: Vec<_> = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
    groups.join(",")
}

/// `1 state`, `2 states`
pub fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", number(count), if count == 1 { "" } else { "s" })
}

pub(crate) fn part(part: &Part) -> String {
    format!("{part:.*}", if part.is_set { SET_ITEMS } else { SEQUENCE_ITEMS })
}

pub fn state(view: &View) -> String {
    format!("⟨{}⟩", view.parts().iter().map(part).collect::<Vec<_>>().join(", "))
}

pub(crate) fn level(interpreter: Option<&str>) -> String {
    interpreter.map_or("at the object level".to_string(), |name| format!("under `{name}`"))
}

pub(crate) fn mark(mark: Mark) -> &'static str {
    match mark {
        Mark::Finished => "finished",
        Mark::Stuck => "stuck",
        Mark::Repeating => "repeating",
        _ => "cut",
    }
}

pub(crate) fn powerdomain(powerdomain: Powerdomain) -> &'static str {
    match powerdomain {
        Powerdomain::Hoare => "Hoare",
        Powerdomain::Smyth => "Smyth",
        _ => "Egli-Milner",
    }
}

/// What happened, and the flag that helps.
pub fn limit(stop: &Stop) -> String {
    match stop {
        Stop::States(states) => {
            format!("the limit of {} was reached (raise it with --max-states)", counted(*states, "state"))
        }
        Stop::Depth(depth) => {
            format!("the limit of depth {} was reached (raise it with --depth)", number(*depth))
        }
        Stop::Time(seconds) => format!(
            "the limit of {} s was reached (raise it with --timeout)",
            (seconds * 1000.0).round() / 1000.0
        ),
        Stop::Memory(size) => {
            format!("the limit of {} MB was reached (raise it with --max-memory)", number(*size))
        }
        Stop::Undecided(reason) => reason.clone(),
        _ => "the work was interrupted".to_string(),
    }
}

/// `a`, `a and b`, `a, b and c`
pub(crate) fn list(items: &[&str]) -> String {
    match items {
        [most @ .., last] if !most.is_empty() => format!("{} and {last}", most.join(", ")),
        _ => items.concat(),
    }
}

/// One word for a shell.
pub fn quoted(word: &str) -> String {
    let plain = !word.is_empty() && word.chars().all(|c| c.is_alphanumeric() || "_-./,:@+".contains(c));
    if plain { word.to_string() } else { format!("'{}'", word.replace('\'', r"'\''")) }
}

/// `--name VALUE` for a shell. A value that starts with a dash is joined to it, or it would be taken for a flag.
pub fn flag(name: &str, value: &str) -> String {
    format!("--{name}{}{}", if value.starts_with('-') { '=' } else { ' ' }, quoted(value))
}

/// A file as an argument by itself, likewise. `-` alone is standard input.
pub fn operand(path: &str) -> String {
    if path.starts_with('-') && path != "-" { quoted(&format!("./{path}")) } else { quoted(path) }
}

pub(crate) fn labels(steps: &[std::sync::Arc<str>]) -> String {
    match steps.len() {
        0 => "no step".to_string(),
        1..=RUN_STEPS => steps.join(", "),
        length => {
            let (first, last) = (&steps[..RUN_STEPS / 2], &steps[length - RUN_STEPS / 4..]);
            format!(
                "{}, … {} more …, {}",
                first.join(", "),
                number(length - first.len() - last.len()),
                last.join(", ")
            )
        }
    }
}

/// A number of any size. A very long one shows its first digits and its length.
pub(crate) fn digits(decimal: &str) -> String {
    match decimal.len() {
        ..=100 => decimal.to_string(),
        length => format!("{}… ({} digits; --format json has them all)", &decimal[..20], number(length)),
    }
}

/// Why the exact engine has something to say.
pub(crate) fn extent(is_infinite: Option<bool>) -> &'static str {
    if is_infinite == Some(true) { "infinitely many states" } else { "finitely many states" }
}

pub(crate) const RAISED: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

/// `Φ³(⊥)`
pub(crate) fn power(round: usize) -> String {
    format!(
        "Φ{}(⊥)",
        round.to_string().bytes().map(|digit| RAISED[usize::from(digit - b'0')]).collect::<String>()
    )
}

/// Flags are of no use to the reader of a page or a paper.
pub(crate) fn without_flags(text: &str) -> String {
    let mut text = text.to_string();
    for hint in [" (raise it with --", " (--rows", " (see --"] {
        if let Some((before, after)) = text.split_once(hint) {
            text = format!("{before}{}", after.split_once(')').map_or("", |(_, rest)| rest));
        }
    }
    text
}
