//! Named texts, and places in them.

use std::ops::Range;

use crate::decode::{Flaw, decode};
use crate::diagnostic::{explain, message};
use crate::{Diagnostic, Message};

/// A text with the name under which diagnostics cite it: a path, or a flag such as `--plan`.
#[derive(Clone, Debug)]
pub struct Source {
    pub(crate) name: String,
    pub(crate) text: String,
    pub(crate) flaw: Option<Flaw>,
}

impl Source {
    /// Decodes UTF-8, UTF-16 or Windows-1252, with any kind of line end.
    pub fn new(name: impl Into<String>, bytes: impl AsRef<[u8]>) -> Source {
        let (text, flaw) = decode(bytes.as_ref());
        Source { name: name.into(), text, flaw }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    /// The text, for a format that is not read through tokens.
    pub fn text(&self) -> Result<&str, Message> {
        match self.flaw.filter(|&flaw| flaw != Flaw::Guessed) {
            Some(flaw) => Err(message(std::slice::from_ref(self), &explain(flaw, 0, &self.text))),
            None => Ok(&self.text),
        }
    }

    /// An error about a range of bytes of [`text`](Self::text).
    pub fn error(&self, range: Range<usize>, title: &str, help: &str) -> Message {
        let span = Span { source: 0, start: range.start, end: range.end };
        message(std::slice::from_ref(self), &Diagnostic::error(span, title).help(help))
    }

    /// The line and the column of a byte offset, both from 1.
    pub(crate) fn position(&self, offset: usize) -> (usize, usize) {
        let before = &self.text[..offset];
        let line = before.rsplit('\n').next().unwrap_or_default();
        (before.matches('\n').count() + 1, line.chars().count() + 1)
    }
}

/// A range of bytes in one of the sources that a [`Diagnostics`](crate::Diagnostics) has read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub(crate) source: usize,
    pub(crate) start: usize,
    pub(crate) end: usize,
}

impl Span {
    /// Its bytes in the text of its source.
    pub fn range(self) -> Range<usize> {
        self.start..self.end
    }

    /// From the start of this span to the end of a later one.
    pub fn to(self, later: Span) -> Span {
        Span { end: later.end.max(self.end), ..self }
    }

    /// The empty span just behind this one.
    pub fn after(self) -> Span {
        Span { start: self.end, ..self }
    }
}
