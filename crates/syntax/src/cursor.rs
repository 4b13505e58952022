//! A position in a list of tokens: what every parser is written against.

use std::sync::Arc;

use crate::diagnostic::CASE_MATTERS;
use crate::{Diagnostic, Diagnostics, Kind, Span, Token};

/// How deeply constructs may nest. Everything that recurses over syntax relies on this bound.
pub const MAX_NESTING: usize = 200;

/// Words that every language has within its declarations. In capitals one passes for a name, and what follows fails.
const INNER_WORDS: &[&str] = &[
    "not",
    "and",
    "or",
    "when",
    "forall",
    "exists",
    "while",
    "do",
    "od",
    "if",
    "then",
    "else",
    "fi",
    "always",
    "eventually",
    "next",
    "until",
];

/// A parser gave up, and its diagnostic has been recorded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reported;

pub type Parsed<T> = Result<T, Reported>;

/// A word and where it stands.
#[derive(Clone, Debug)]
pub struct Name {
    pub text: Arc<str>,
    pub span: Span,
}

pub struct Cursor<'a> {
    tokens: &'a [Token],
    position: usize,
    nesting: usize,
    pub diagnostics: &'a mut Diagnostics,
}

impl<'a> Cursor<'a> {
    /// `tokens` comes from [`Diagnostics::read`], so it is closed by [`Kind::End`].
    pub fn new(tokens: &'a [Token], diagnostics: &'a mut Diagnostics) -> Cursor<'a> {
        Cursor { tokens, position: 0, nesting: 0, diagnostics }
    }

    pub fn peek(&self) -> &'a Token {
        self.ahead(0)
    }

    pub fn ahead(&self, distance: usize) -> &'a Token {
        &self.tokens[(self.position + distance).min(self.tokens.len() - 1)]
    }

    pub fn previous(&self) -> &'a Token {
        &self.tokens[self.position.saturating_sub(1)]
    }

    pub fn position(&self) -> usize {
        self.position
    }

    /// Returns to an earlier [`position`](Self::position).
    pub fn seek(&mut self, position: usize) {
        self.position = position;
    }

    /// The tokens read since an earlier position.
    pub fn since(&self, position: usize) -> &'a [Token] {
        &self.tokens[position..self.position]
    }

    pub fn at(&self, text: &str) -> bool {
        &*self.peek().text == text
    }

    /// The token behind the bracket that closes the next one.
    pub fn behind_brackets(&self) -> &'a Token {
        let mut depth = 0;
        let length = self.tokens[self.position..].iter().position(|token| {
            depth += i32::from(&*token.text == "(") - i32::from(&*token.text == ")");
            depth == 0
        });
        self.ahead(length.map_or(self.tokens.len(), |length| length + 1))
    }

    /// Moves behind the bracket that closes the next one.
    pub fn skip_brackets(&mut self) {
        let end = self.behind_brackets().span;
        while self.peek().span != end && !self.at_end() {
            self.advance();
        }
    }

    pub fn at_end(&self) -> bool {
        self.peek().kind == Kind::End
    }

    pub fn advance(&mut self) -> &'a Token {
        let token = self.peek();
        self.position += usize::from(!self.at_end());
        token
    }

    pub fn eat(&mut self, text: &str) -> bool {
        let found = self.at(text);
        if found {
            self.advance();
        }
        found
    }

    pub fn expect(&mut self, text: &str) -> Parsed<()> {
        if self.eat(text) { Ok(()) } else { Err(self.expected(&format!("`{text}`"), &[text])) }
    }

    pub fn expect_end(&mut self) -> Parsed<()> {
        if self.at_end() { Ok(()) } else { Err(self.expected("nothing more", &[])) }
    }

    pub fn name(&mut self, what: &str) -> Parsed<Name> {
        if self.peek().kind != Kind::Word {
            return Err(self.expected(what, &[]));
        }
        let token = self.advance();
        Ok(Name { text: token.text.clone(), span: token.span })
    }

    /// The value of whichever of the words comes next.
    pub fn one_of<T: Copy>(&mut self, choices: &[(&str, T)]) -> Parsed<T> {
        choices.iter().find(|(word, _)| self.eat(word)).map(|&(_, value)| value).ok_or_else(|| {
            let words: Vec<&str> = choices.iter().map(|&(word, _)| word).collect();
            self.expected(&format!("one of `{}`", words.join("`, `")), &words)
        })
    }

    /// One or more items with a separator between them.
    pub fn separated<T>(&mut self, by: &str, mut item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(by) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    pub fn bracketed<T>(&mut self, inner: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.expect("(")?;
        let value = self.nested(inner)?;
        self.expect(")")?;
        Ok(value)
    }

    /// Parses one level deeper. Every recursion of a parser goes through here.
    pub fn nested<T>(&mut self, inner: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.nesting == MAX_NESTING {
            let error =
                Diagnostic::error(self.peek().span, format!("nested more than {MAX_NESTING} levels deep"));
            return Err(self.report(error.help("lists joined by `;`, `+`, `and` or `or` need no brackets")));
        }
        self.nesting += 1;
        let value = inner(self);
        self.nesting -= 1;
        value
    }

    /// Takes the `<-` of a Horn rule, also if it is pasted as `←` or written `:-` as in Prolog.
    pub fn eat_neck(&mut self) -> bool {
        self.eat("←") || (&*self.ahead(1).text == "-" && (self.eat("<") || self.eat(":")) && self.eat("-"))
    }

    pub fn report(&mut self, diagnostic: Diagnostic) -> Reported {
        self.diagnostics.push(diagnostic);
        Reported
    }

    /// Reports that the next token is not `what`. It may be a misspelling of one of `keywords`.
    pub fn expected(&mut self, what: &str, keywords: &[&str]) -> Reported {
        let token = self.peek();
        let found = match token.kind {
            Kind::Invalid => return Reported,
            Kind::End => "the end of the text".to_string(),
            _ => format!("`{}`", token.text),
        };
        let miscased = |token: &Token| {
            let word = INNER_WORDS
                .iter()
                .find(|word| token.text.eq_ignore_ascii_case(word) && *token.text != ***word)?;
            Some(format!("`{}` is written `{word}`. {CASE_MATTERS}", token.text))
        };
        let misspelt = self.diagnostics.suggest(&token.text, keywords.iter().copied());
        let misspelt = misspelt.or_else(|| miscased(token)).or_else(|| miscased(self.previous()));
        let help = misspelt.unwrap_or_else(|| match self.position {
            _ if &*token.text == "←" => "a rule is written `head | guard ~> body`".to_string(),
            0 => format!("start with {what}"),
            _ => format!("after `{}` comes {what}", self.previous().text),
        });
        self.report(Diagnostic::error(token.span, format!("expected {what}, found {found}")).help(help))
    }
}
