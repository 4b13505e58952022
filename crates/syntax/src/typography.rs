//! What word processors and PDF readers make of plain text, undone.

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
