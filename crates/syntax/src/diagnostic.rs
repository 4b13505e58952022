//! Errors and warnings, collected so that a file gets all of them at once.

use std::collections::HashSet;
use std::fmt;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

use crate::decode::Flaw;
use crate::token::tokenize;
use crate::{Lexicon, Source, Span, Token};

/// Past this many, a file is hardly an agent, and further messages are only counted.
const SHOWN: usize = 200;

pub(crate) const CASE_MATTERS: &str = "Upper and lower case differ";

#[derive(Clone, Debug)]
pub struct Diagnostic {
    is_error: bool,
    span: Span,
    title: String,
    help: Option<String>,
    related: Option<(Span, String)>,
}

impl Diagnostic {
    /// A limit that a program is beyond as it is written.
    pub fn too_large(span: Span, limit: impl ToString) -> Diagnostic {
        Diagnostic::error(span, limit.to_string()).help("make it smaller")
    }

    pub fn error(span: Span, title: impl Into<String>) -> Diagnostic {
        Diagnostic { is_error: true, span, title: title.into(), help: None, related: None }
    }

    pub fn warning(span: Span, title: impl Into<String>) -> Diagnostic {
        Diagnostic { is_error: false, ..Diagnostic::error(span, title) }
    }

    pub fn help(self, help: impl Into<String>) -> Diagnostic {
        Diagnostic { help: Some(help.into()), ..self }
    }

    /// Points at a second place, such as an earlier declaration.
    pub fn related(self, span: Span, label: impl Into<String>) -> Diagnostic {
        Diagnostic { related: Some((span, label.into())), ..self }
    }
}

/// An error or a warning about source text. It displays with a snippet of that text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Message {
    /// `false` for a warning.
    pub is_error: bool,
    /// The name of the source.
    pub source: String,
    /// From 1.
    pub line: usize,
    /// From 1, in characters.
    pub column: usize,
    /// The characters that it points at, as far as they are in that line.
    pub length: usize,
    /// What is wrong.
    pub title: String,
    /// What to do about it.
    pub help: Option<String>,
    rendered: Box<str>,
    is_clash: bool,
}

impl Message {
    /// Whether it is an error that takes two sources, such as a name that both declare.
    #[doc(hidden)]
    pub fn is_clash(&self) -> bool {
        self.is_clash
    }
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.rendered)
    }
}

/// The sources read so far, and what was found wrong in them.
#[derive(Debug, Default)]
pub struct Diagnostics {
    lexicon: Lexicon,
    sources: Vec<Source>,
    found: Vec<Diagnostic>,
    /// A schema would repeat its mistake for every instance, so each place gets one message of a kind.
    places: HashSet<(Span, bool)>,
}

impl Diagnostics {
    /// For sources with these tokens.
    pub fn new(lexicon: Lexicon) -> Diagnostics {
        Diagnostics { lexicon, ..Diagnostics::default() }
    }

    /// Splits a source into tokens, and keeps it for snippets.
    pub fn read(&mut self, source: Source) -> Vec<Token> {
        let whole = 0..source.text.len();
        self.read_part(source, whole)
    }

    /// The same for a range of its bytes, such as a string within a RON file.
    pub fn read_part(&mut self, source: Source, part: std::ops::Range<usize>) -> Vec<Token> {
        let mut found = Vec::new();
        let tokens =
            tokenize(self.sources.len(), &source.text[..part.end], part.start, self.lexicon, &mut found);
        found.extend(source.flaw.map(|flaw| explain(flaw, self.sources.len(), &source.text)));
        self.sources.push(source);
        found.into_iter().for_each(|diagnostic| self.push(diagnostic));
        tokens
    }

    pub fn push(&mut self, diagnostic: Diagnostic) {
        if self.places.insert((diagnostic.span, diagnostic.is_error)) {
            self.found.push(diagnostic);
        }
    }

    /// Gives better help with the last message, if that is about this place.
    pub fn advise(&mut self, span: Span, help: String) {
        if let Some(last) = self.found.last_mut().filter(|last| last.span == span) {
            last.help = Some(help);
        }
    }

    /// How many messages there are, for [`retract`](Self::retract).
    pub fn count(&self) -> usize {
        self.found.len()
    }

    /// Takes back the messages after the first `count`, and gives what the first error among them says.
    pub fn retract(&mut self, count: usize) -> Option<String> {
        let later = self.found.split_off(count);
        later.iter().for_each(|diagnostic| _ = self.places.remove(&(diagnostic.span, diagnostic.is_error)));
        later.into_iter().find(|diagnostic| diagnostic.is_error).map(|error| error.title)
    }

    pub fn has_errors(&self) -> bool {
        self.has_errors_after(0)
    }

    pub fn has_errors_after(&self, count: usize) -> bool {
        self.found[count..].iter().any(|diagnostic| diagnostic.is_error)
    }

    /// "did you mean …?", if one of `known` is a likely correction of `word`.
    pub fn suggest<'a>(&self, word: &str, known: impl IntoIterator<Item = &'a str>) -> Option<String> {
        let length = word.chars().count();
        if self.found.len() > SHOWN || length > 200 {
            return None;
        }
        let folded = word.to_lowercase();
        let distances = known
            .into_iter()
            .filter(|&other| other != word)
            .map(|other| (strsim::osa_distance(&folded, &other.to_lowercase()), other));
        let (distance, closest) = distances.min()?;
        let cause = if distance == 0 { format!(" {CASE_MATTERS}") } else { String::new() };
        (distance <= (length + 1) / 3).then(|| format!("did you mean `{closest}`?{cause}"))
    }

    /// The messages in the order of the text, errors first.
    pub fn finish(mut self) -> Vec<Message> {
        self.found.sort_by_key(|diagnostic| (!diagnostic.is_error, diagnostic.span));
        let rest = self.found.split_off(self.found.len().min(SHOWN));
        if let Some(next) = rest.first() {
            let title = format!("{} more problems from here on are not shown", rest.len());
            self.found.push(Diagnostic { title, help: None, related: None, ..next.clone() });
        }
        self.found.iter().map(|diagnostic| message(&self.sources, diagnostic)).collect()
    }
}

pub(crate) fn message(sources: &[Source], diagnostic: &Diagnostic) -> Message {
    let snippet = |span: Span| {
        let source = &sources[span.source];
        Snippet::source(&source.text).path(&source.name)
    };
    let Diagnostic { is_error, span, title, help, related } = diagnostic;
    let mut snippets = vec![snippet(*span).annotation(AnnotationKind::Primary.span(span.start..span.end))];
    if let Some((other, label)) = related {
        let same = if other.source == span.source { snippets.pop() } else { None };
        let note = AnnotationKind::Context.span(other.start..other.end).label(label);
        snippets.push(same.unwrap_or_else(|| snippet(*other)).annotation(note));
    }
    let level = if *is_error { Level::ERROR } else { Level::WARNING };
    let group = level.primary_title(title).elements(snippets);
    let group = group.elements(help.iter().map(|help| Level::HELP.message(help)));
    let source = &sources[span.source];
    let (line, column) = source.position(span.start);
    Message {
        is_error: *is_error,
        source: source.name.clone(),
        line,
        column,
        length: source.text[span.start..span.end].chars().take_while(|&c| c != '\n').count(),
        title: title.clone(),
        help: help.clone(),
        rendered: Renderer::plain().render(&[group]).into(),
        is_clash: *is_error && related.as_ref().is_some_and(|(other, _)| other.source != span.source),
    }
}

pub(crate) fn explain(flaw: Flaw, source: usize, text: &str) -> Diagnostic {
    let first = |wanted: fn(char) -> bool| {
        let start = text.find(wanted).unwrap_or(0);
        Span { source, start, end: start }
    };
    match flaw {
        Flaw::Guessed => Diagnostic::warning(
            first(|c| !c.is_ascii()),
            "this file is not UTF-8, and was read as Windows-1252",
        ),
        Flaw::Malformed(encoding) => Diagnostic::error(
            first(|c| c == char::REPLACEMENT_CHARACTER),
            format!("these bytes are not valid {}", encoding.name()),
        ),
        Flaw::Binary => Diagnostic::error(first(|_| true), "this is not a text file: it has NUL bytes"),
    }
    .help("save it as UTF-8 text")
}
