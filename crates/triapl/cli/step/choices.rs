//! How moves are named: `2`, `1x5`, `apply(r1)`, `r1`, `execute`.

use std::sync::Arc;

use triapl::Stepper;
use triapl::equivalence::patterns;
use triapl_syntax::{compact, outermost};

use crate::failure::Failure;

/// Each step is remembered, so that it can be undone.
const MAX_STEPS: usize = 50_000_000;

/// Takes the moves of a list. On failure, those before the faulty one stay taken.
pub fn take_all(stepper: &mut dyn Stepper, list: &str) -> Result<(), Failure> {
    // Spaces separate moves too, but not a name from its arguments.
    for word in patterns(&compact_calls(list), true) {
        let repeated = word.split_once('x').and_then(|(choice, times)| {
            Some((choice.parse::<usize>().ok().and(Some(choice))?, times.parse().ok()?))
        });
        let (choice, times) = repeated.unwrap_or((word, 1usize));
        if stepper.steps().saturating_add(times) > MAX_STEPS {
            return Err(Failure::Usage(format!("`{word}` makes the run longer than {MAX_STEPS} steps")));
        }
        for _ in 0..times {
            take(stepper, choice)?;
        }
    }
    Ok(())
}

fn compact_calls(list: &str) -> String {
    let mut text = list.to_string();
    let openings: Vec<usize> = outermost(list).filter(|&(_, c)| c == '(').map(|(offset, _)| offset).collect();
    openings
        .into_iter()
        .rev()
        .for_each(|opening| text.replace_range(list[..opening].trim_end().len()..opening, ""));
    text
}

/// Takes the next moves of a compressed run.
pub fn follow(
    stepper: &mut dyn Stepper,
    moves: impl Iterator<Item = usize>,
    count: usize,
) -> Result<(), Failure> {
    moves.take(count.min(MAX_STEPS)).try_for_each(|number| take(stepper, &(number + 1).to_string()))
}

fn take(stepper: &mut dyn Stepper, choice: &str) -> Result<(), Failure> {
    if let Ok(number @ 1..) = choice.parse::<usize>()
        && stepper.take(number - 1)?
    {
        return Ok(());
    }
    let labels = stepper.labels()?;
    let matching: Vec<usize> = (0..labels.len()).filter(|&index| is_named(&labels[index], choice)).collect();
    let problem = match matching[..] {
        [only] => return Ok(stepper.take(only).map(drop)?),
        _ if labels.is_empty() => "the run has ended".to_string(),
        [] => format!("the moves are {}", numbered(&labels, 0..labels.len())),
        _ => format!("it could be {}; give its number", numbered(&labels, matching.into_iter())),
    };
    Err(Failure::Usage(format!("cannot take `{choice}` as step {}: {problem}", stepper.steps() + 1)))
}

fn numbered(labels: &[Arc<str>], indices: impl ExactSizeIterator<Item = usize>) -> String {
    let more = if indices.len() > 12 { ", …" } else { "" };
    indices.take(12).map(|index| format!("{}) {}", index + 1, labels[index])).collect::<Vec<_>>().join(", ")
        + more
}

/// `apply(r(a, b))` goes by itself, by `apply`, by `apply(r)`, by `r(a, b)` and by `r`.
pub fn is_named(label: &str, name: &str) -> bool {
    let (label, name) = (compact(label), compact(name));
    let (kind, inner) =
        label.strip_suffix(')').and_then(|rest| rest.split_once('(')).unwrap_or((&label, &label));
    let family = inner.split('(').next().unwrap_or(inner);
    [&*label, kind, inner, family, &format!("{kind}({family})")].contains(&&*name)
}
