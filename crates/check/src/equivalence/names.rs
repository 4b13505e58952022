//! States by the names that people write for them.
//!
//! Nothing rests on this being right: whichever states the names are taken for, the checker judges the
//! relation between those.

use rustc_hash::FxHashMap;
use triapl_syntax::{compact, split_outermost};

use super::operand::Names;

/// The states that go by each of the `written` names, by its [`key`]. A name may leave out parts from the end:
/// without its interpreter it stands for every meta-configuration with that mental state.
pub(super) fn resolve<'w>(
    written: impl Iterator<Item = &'w str>,
    names: &Names<'_>,
    states: usize,
) -> FxHashMap<String, Vec<u32>> {
    let mut found: FxHashMap<String, Vec<u32>> = written.map(|name| (key(name), Vec::new())).collect();
    for state in 0..states as u32 {
        let parts = parts(&names(state));
        for length in 1..=parts.len() {
            found.entry(parts[..length].join("\n")).and_modify(|states| states.push(state));
        }
    }
    found
}

/// The same for names that differ in spacing or typography, in the kind of outer brackets, or in the order within a set.
pub fn key(name: &str) -> String {
    parts(name).join("\n")
}

fn parts(name: &str) -> Vec<String> {
    let name = compact(name).replace('∅', "{}");
    let inner =
        name.strip_prefix(['⟨', '〈', '<', '(']).and_then(|rest| rest.strip_suffix(['⟩', '〉', '>', ')']));
    let items = |text| split_outermost(text, |c| c == ',');
    let part = |part| match str::strip_prefix(part, '{').and_then(|rest| rest.strip_suffix('}')) {
        Some(members) => {
            let mut members = items(members);
            members.sort();
            members.dedup();
            format!("{{{}}}", members.join(","))
        }
        None if part == "ε" => "E".to_string(),
        None => part.to_string(),
    };
    items(inner.unwrap_or(&name)).into_iter().map(part).collect()
}
