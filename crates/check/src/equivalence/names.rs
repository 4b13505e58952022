//! States by the names that people write for them.
//!
//! Nothing rests on this being right: whichever states the names are taken for, the checker judges the
//! relation between those.

use rustc_hash::FxHashMap;
use triapl_syntax::plain;

use super::operand::Names;

const SYMBOLS: [(&str, &str); 6] =
    [("¬", " not "), ("∧", " and "), ("∨", " or "), ("→", "->"), ("↔", "<->"), ("∅", "{}")];

/// The states that go by each of the `written` names, by its [`key`]. A name may leave out parts from the end:
/// without its interpreter it stands for every meta-configuration with that mental state.
pub(super) fn resolve<'w>(
    written: impl Iterator<Item = &'w str>,
    names: &Names<'_>,
    states: usize,
) -> FxHashMap<String, Vec<u32>> {
    let mut found: FxHashMap<String, Vec<u32>> = written.map(|name| (key(name), Vec::new())).collect();
    for state in 0..states as u32 {
        let parts = parts(&plain(&names(state)));
        for length in 1..=parts.len() {
            found.entry(parts[..length].join("\n")).and_modify(|states| states.push(state));
        }
    }
    found
}

/// The same for names that differ in spacing or typography, in the kind of outer brackets, or in the order within a set.
pub fn key(name: &str) -> String {
    parts(&plain(name)).join("\n")
}

fn parts(name: &str) -> Vec<String> {
    let name = SYMBOLS.iter().fold(name.trim().to_string(), |name, (symbol, ascii)| {
        if name.contains(symbol) { name.replace(symbol, ascii) } else { name }
    });
    let inner =
        name.strip_prefix(['⟨', '〈', '<', '(']).and_then(|rest| rest.strip_suffix(['⟩', '〉', '>', ')']));
    let part = |part: String| match part.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')) {
        Some(members) => {
            let mut members = items(members);
            members.sort();
            members.dedup();
            format!("{{{}}}", members.join(","))
        }
        None if part == "ε" => "E".to_string(),
        None => part,
    };
    items(inner.unwrap_or(&name)).into_iter().map(part).collect()
}

/// Splits at the outermost commas, and keeps a space only between two words.
fn items(text: &str) -> Vec<String> {
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    let (mut items, mut item, mut depth, mut is_spaced) = (Vec::new(), String::new(), 0, false);
    for c in text.chars() {
        depth += i32::from(matches!(c, '(' | '{')) - i32::from(matches!(c, ')' | '}'));
        if c == ',' && depth == 0 {
            items.push(std::mem::take(&mut item));
        } else if !c.is_whitespace() {
            item.extend((is_spaced && is_word(c) && item.ends_with(is_word)).then_some(' '));
            item.push(c);
        }
        is_spaced = c.is_whitespace();
    }
    items.push(item);
    items
}
