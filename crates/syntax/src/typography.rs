//! What word processors, PDF readers and habits of spacing make of plain text, undone.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::decompose_compatible;

pub const QUOTES: [char; 4] = ['"', '“', '”', '„'];
pub(crate) const DASHES: [char; 5] = ['−', '–', '—', '‐', '‑'];

/// The last is the Wingding that Word puts for a typed arrow.
pub(crate) const LEFT_ARROWS: [char; 3] = ['←', '⟵', '\u{f0df}'];

pub(crate) const SOFT_HYPHEN: char = '\u{ad}';

/// One spelling for all that look alike: composed accents, ordinary spaces, no ligatures and no soft hyphens.
pub fn canonical(name: &str) -> Cow<'_, str> {
    if name.is_ascii() {
        return name.into();
    }
    let mut letters = String::new();
    for character in name.chars() {
        match character {
            SOFT_HYPHEN => {}
            'ﬀ'..='ﬆ' => decompose_compatible(character, |letter| letters.push(letter)),
            '\u{a0}' | '\u{2002}'..='\u{200a}' | '\u{202f}' | '\u{3000}' => letters.push(' '),
            _ => letters.push(character),
        }
    }
    letters.nfc().collect::<String>().into()
}

/// The same with straight quotes and ASCII dashes, for text that is not read through tokens.
pub fn plain(text: &str) -> String {
    let straight = |character| match character {
        '\u{200b}' | '\u{feff}' => ' ',
        _ if DASHES.contains(&character) => '-',
        _ if QUOTES.contains(&character) => '"',
        _ => character,
    };
    canonical(text).chars().map(straight).collect()
}

/// The papers' connectives, as the tokens have them.
const CONNECTIVES: [(char, &str); 5] =
    [('¬', " not "), ('∧', " and "), ('∨', " or "), ('→', "->"), ('↔', "<->")];

/// One text for all ways to space a term, for labels and states that need not be made of tokens. A space is kept only
/// between two words, and within a string.
pub fn compact(text: &str) -> String {
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    let (mut compact, mut is_spaced) = (String::new(), false);
    let mut push = |c: char, is_quoted: bool| {
        if is_quoted || !c.is_whitespace() {
            compact.extend((is_spaced && is_word(c) && compact.ends_with(is_word)).then_some(' '));
            compact.push(c);
        }
        is_spaced = c.is_whitespace();
    };
    for (_, c, is_quoted) in quoting(&plain(text)) {
        match CONNECTIVES.iter().find(|(symbol, _)| *symbol == c && !is_quoted) {
            Some((_, ascii)) => ascii.chars().for_each(|c| push(c, false)),
            None => push(c, is_quoted),
        }
    }
    compact
}

/// The characters that stand in no bracket and in no string, with their offsets. An outermost bracket is one of them.
pub fn outermost(text: &str) -> impl Iterator<Item = (usize, char)> {
    let mut depth = 0;
    quoting(text).filter(|&(.., is_quoted)| !is_quoted).filter_map(move |(offset, c, _)| {
        depth -= i32::from(matches!(c, ')' | ']' | '}'));
        let is_outermost = depth == 0;
        depth += i32::from(matches!(c, '(' | '[' | '{'));
        is_outermost.then_some((offset, c))
    })
}

/// The pieces between those outermost characters that separate.
pub fn split_outermost(text: &str, separates: impl Fn(char) -> bool) -> Vec<&str> {
    let (mut pieces, mut start) = (Vec::new(), 0);
    for (offset, c) in outermost(text).filter(|&(_, c)| separates(c)) {
        pieces.push(&text[start..offset]);
        start = offset + c.len_utf8();
    }
    pieces.push(&text[start..]);
    pieces
}

/// Each character with its offset, and whether it is part of a string. A quote without a partner starts none.
fn quoting(text: &str) -> impl Iterator<Item = (usize, char, bool)> {
    let (mut is_open, mut is_escaped, last) = (false, false, text.rfind('"'));
    text.char_indices().map(move |(offset, c)| {
        let was_open = is_open;
        is_open ^= c == '"' && !is_escaped && (is_open || Some(offset) != last);
        is_escaped = is_open && c == '\\' && !is_escaped;
        (offset, c, was_open || is_open)
    })
}

/// `a, b, c`
pub fn joined(items: impl IntoIterator<Item: std::fmt::Display>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}
