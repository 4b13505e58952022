//! RON files, with errors that point into them.

use serde::de::DeserializeOwned;
use triapl_syntax::{Message, Source, plain};

/// The version of claims and certificates.
pub fn format() -> u32 {
    1
}

/// `shape` is the help for a file that does not parse.
pub fn read<T: DeserializeOwned>(source: &Source, shape: &str) -> Result<T, Message> {
    let text = source.text()?;
    // A string may have typographic quotes of its own, so they are straightened only if it fails with them.
    parse(source, shape).or_else(|error| match plain(text) {
        straight if straight == text => Err(error),
        straight => parse(&Source::new(source.name(), straight), shape).map_err(|other| {
            if (other.line, other.column) > (error.line, error.column) { other } else { error }
        }),
    })
}

fn parse<T: DeserializeOwned>(source: &Source, shape: &str) -> Result<T, Message> {
    let text = source.text()?;
    ron::from_str(text).map_err(|error| {
        let line = text
            .split_inclusive('\n')
            .take(error.span.start.line.saturating_sub(1))
            .map(str::len)
            .sum::<usize>();
        let column = text[line..].char_indices().nth(error.span.start.col.saturating_sub(1));
        let start = column.map_or(text.len(), |(offset, _)| line + offset);
        source.error(start..start, &error.code.to_string(), shape)
    })
}

pub fn check_format(source: &Source, found: u32) -> Result<(), Message> {
    if found == format() {
        return Ok(());
    }
    Err(error_at(
        source,
        "format",
        &format!("this is format {found}"),
        &format!("this version of triapl reads format {}", format()),
    ))
}

/// Where `word` first stands by itself, outside a comment line.
pub fn find(source: &Source, word: &str) -> Option<std::ops::Range<usize>> {
    let text = source.text().ok()?;
    let stands_alone = |&(start, _): &(usize, &str)| {
        let line = text[..start].rsplit('\n').next().unwrap_or_default();
        !line.trim_start().starts_with("//")
            && !line.ends_with(char::is_alphanumeric)
            && !text[start + word.len()..].starts_with(char::is_alphanumeric)
    };
    text.match_indices(word).find(stands_alone).map(|(start, _)| start..start + word.len())
}

pub fn error_at(source: &Source, word: &str, title: &str, help: &str) -> Message {
    source.error(find(source, word).unwrap_or(0..0), title, help)
}
