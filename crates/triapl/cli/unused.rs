//! Flags that all commands share, where one command has no use for them.

use crate::arguments::Flags;
use crate::failure::Failure;
use crate::note;

pub const AGENT: &[&str] = &["--plan", "--beliefs", "--include"];
pub const LIMITS: &[&str] = &["--max-states", "--depth", "--timeout", "--max-memory"];
pub const SEED: &[&str] = &["--seed"];

/// For flags that would ask another question, so that the answer without them would mislead.
pub fn refuse(flags: &Flags, names: &[&str], reason: &str) -> Result<(), Failure> {
    given(flags, names)
        .next()
        .map_or(Ok(()), |name| Err(Failure::Usage(format!("{name} cannot be used here: {reason}"))))
}

/// For flags with which the answer would be the same.
pub fn warn(flags: &Flags, names: &[&str], reason: &str) {
    given(flags, names).for_each(|name| note(&format_args!("warning: {name} has no effect here: {reason}")));
}

fn given<'n>(flags: &Flags, names: &'n [&'n str]) -> impl Iterator<Item = &'static str> + 'n {
    let Flags { plan, beliefs, include, max_states, depth, timeout, max_memory, format: _, rows, seed } =
        flags;
    let all = [
        ("--plan", plan.is_some()),
        ("--beliefs", beliefs.is_some()),
        ("--include", !include.is_empty()),
        ("--max-states", max_states.is_some()),
        ("--depth", depth.is_some()),
        ("--timeout", timeout.is_some()),
        ("--max-memory", max_memory.is_some()),
        ("--rows", rows.is_some()),
        ("--seed", seed.is_some()),
    ];
    all.into_iter().filter(|(name, is_given)| *is_given && names.contains(name)).map(|(name, _)| name)
}
