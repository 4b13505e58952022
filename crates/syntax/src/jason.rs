//! The further tokens of AgentSpeak, as the users of Jason write it.

use std::sync::Arc;

use unicode_ident::is_xid_start;

use crate::token::{continues_word, prefix, symbol};
use crate::typography::LEFT_ARROWS;
use crate::{Kind, QUOTES, canonical};

/// Longer spellings stand before their prefixes.
const SYMBOLS: &[&str] =
    &["<->", "<-", ":-", "::", "!!", "!", "|&|", "|||", "&", "@", "\\==", "=..", "==", "**", "/", "^", "%"];

/// `None` leaves the start of `text` to the usual tokens.
pub(crate) fn token(text: &str) -> Option<(Kind, usize, Arc<str>)> {
    if text.starts_with(QUOTES) {
        return Some(string(text));
    }
    let arrow = text.strip_prefix(LEFT_ARROWS).map(|rest| (text.len() - rest.len(), "<-"));
    if let Some((length, meant)) = arrow.or_else(|| symbol(text, SYMBOLS).filter(|_| !text.starts_with("!=")))
    {
        return Some((Kind::Symbol, length, meant.into()));
    }
    let (kind, length) = (number(text).map(|length| (Kind::Number, length)))
        .or_else(|| name(text).map(|length| (Kind::Word, length)))?;
    Some((kind, length, canonical(&text[..length]).replace(char::is_whitespace, "").into()))
}

/// A name takes in the `~` of strong negation, and the dots of `.print` and `math.abs`.
fn name(text: &str) -> Option<usize> {
    let starts_name = |rest: &str| rest.starts_with(|c: char| is_xid_start(c) && !c.is_uppercase());
    let negated =
        text.strip_prefix('~').map(|rest| text.len() - rest.trim_start_matches([' ', '\t', '\u{a0}']).len());
    let mut length = negated.unwrap_or(usize::from(text.starts_with('.')));
    if !starts_name(&text[length..]) {
        return None;
    }
    loop {
        length += prefix(&text[length..], continues_word);
        if !text[length..].strip_prefix('.').is_some_and(starts_name) {
            return Some(length);
        }
        length += 1;
    }
}

/// `12`, `1.5`, `.5` or `2e-3`
fn number(text: &str) -> Option<usize> {
    let digits =
        |from: usize| Some(from + prefix(&text[from..], |c| c.is_ascii_digit())).filter(|&end| end > from);
    let part = |from: usize, marks: &[&str]| {
        let mut written = marks.iter().filter(|mark| text[from..].starts_with(**mark));
        written.find_map(|mark| digits(from + mark.len())).unwrap_or(from)
    };
    let mantissa = Some(part(digits(0).unwrap_or(0), &["."])).filter(|&length| length > 0)?;
    Some(part(mantissa, &["e", "e-", "e+", "E", "E-", "E+"]))
}

/// With its quotes and escapes, and its characters as they are. One that does not end on its line is invalid.
fn string(text: &str) -> (Kind, usize, Arc<str>) {
    let (mut characters, first) =
        (text.char_indices().skip(1), text.chars().next().map_or(0, char::len_utf8));
    while let Some((offset, character)) = characters.next().filter(|&(_, character)| character != '\n') {
        if character == '\\' {
            characters.next();
        } else if character == '"' || (first > 1 && QUOTES.contains(&character)) {
            return (
                Kind::String,
                offset + character.len_utf8(),
                format!("\"{}\"", &text[first..offset]).into(),
            );
        }
    }
    (Kind::Invalid, first, "\"".into())
}
