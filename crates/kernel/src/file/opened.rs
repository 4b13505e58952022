//! Tells which language a file is in, and splits it into the tokens of that language.

use triapl_syntax::{Cursor, Diagnostic, Diagnostics, Lexicon, Message, Name, Parsed, Source, Token};

use super::Frontend;
use super::declarations::full_stop;

/// The language of a file that names none.
pub const USUAL: &str = "core";

/// What has to be known of a language before one of its files can be parsed.
#[derive(Clone, Copy, Debug)]
pub struct Notation {
    /// As in `language NAME.`
    pub name: &'static str,
    pub lexicon: Lexicon,
    /// See [`Frontend::recognises`].
    pub recognises: fn(&str, &[Token]) -> bool,
}

impl Notation {
    pub fn of<F: Frontend>() -> Notation {
        Notation { name: F::NAME, lexicon: F::LEXICON, recognises: F::recognises }
    }
}

/// The name in a first line `language NAME.`, which may be like `3apl` or `goal-directed`.
pub(super) fn header(cursor: &mut Cursor<'_>) -> Parsed<Option<Name>> {
    // In AgentSpeak `language(english).` is a belief.
    if &*cursor.ahead(1).text == "(" || !cursor.peek().text.eq_ignore_ascii_case("language") {
        return Ok(None);
    }
    // After a slip of case the file is still read in its language, so that this is its only error.
    if cursor.expect("language").is_err() {
        cursor.advance();
    }
    let (first, mut text) = (cursor.peek().span, String::new());
    while !cursor.at(".") && !cursor.peek().starts_line {
        text += &cursor.advance().text;
    }
    if text.is_empty() {
        let reported = cursor.expected("the name of a language", &[]);
        cursor.eat(".");
        return Err(reported);
    }
    let span = first.to(cursor.previous().span);
    full_stop(cursor)?;
    Ok(Some(Name { text: text.into(), span }))
}

/// A file in the tokens of its language.
pub struct Opened {
    /// What the file says that it is in, or else what it looks like.
    pub language: Name,
    pub tokens: Vec<Token>,
    pub diagnostics: Diagnostics,
    /// Behind the header.
    start: usize,
}

impl Opened {
    /// `notations` are those of the languages that it may be in.
    pub fn new(file: &Source, notations: &[Notation]) -> Opened {
        let mut opened = Opened::read(file, Lexicon::Usual);
        let is_recognised = |notation: &&Notation| (notation.recognises)(file.name(), &opened.tokens);
        if let Some(notation) = notations.iter().filter(|_| opened.start == 0).find(is_recognised) {
            opened.language.text = notation.name.into();
        }
        match notations.iter().find(|notation| *notation.name == *opened.language.text) {
            None | Some(Notation { lexicon: Lexicon::Usual, .. }) => opened,
            Some(notation) => Opened { language: opened.language, ..Opened::read(file, notation.lexicon) },
        }
    }

    fn read(file: &Source, lexicon: Lexicon) -> Opened {
        let mut diagnostics = Diagnostics::new(lexicon);
        let tokens = diagnostics.read(file.clone());
        let mut cursor = Cursor::new(&tokens, &mut diagnostics);
        let language =
            header(&mut cursor).ok().flatten().unwrap_or(Name { text: USUAL.into(), span: tokens[0].span });
        Opened { language, start: cursor.position(), tokens, diagnostics }
    }

    /// At its first declaration.
    pub fn cursor(&mut self) -> Cursor<'_> {
        let mut cursor = Cursor::new(&self.tokens, &mut self.diagnostics);
        cursor.seek(self.start);
        cursor
    }

    /// What was made of it, unless it has errors.
    pub fn finish<T>(self, result: T) -> Result<T, Vec<Message>> {
        if self.diagnostics.has_errors() { Err(self.diagnostics.finish()) } else { Ok(result) }
    }

    /// Fails if it is in another language.
    pub fn expect(mut self, language: &str) -> Result<Opened, Vec<Message>> {
        if *self.language.text == *language {
            return Ok(self);
        }
        let title = format!("this needs an agent in the language `{language}`");
        let help = format!("this one is in `{}`", self.language.text);
        self.diagnostics.push(Diagnostic::error(self.language.span, title).help(help));
        Err(self.diagnostics.finish())
    }
}
