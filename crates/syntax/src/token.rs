//! Text to tokens. The papers' symbols and pasted look-alikes become their ASCII spelling here.

use std::sync::Arc;

use unicode_ident::{is_xid_continue, is_xid_start};

use crate::typography::{DASHES, LEFT_ARROWS, SOFT_HYPHEN};
use crate::{Diagnostic, Span, canonical};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Word,
    Number,
    Symbol,
    /// With its quotes. Only [`Lexicon::Jason`] has them.
    String,
    /// Characters that start no token. They have been reported.
    Invalid,
    /// Closes every list of tokens.
    End,
}

/// Which tokens there are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Lexicon {
    #[default]
    Usual,
    /// The usual ones, and those of AgentSpeak.
    Jason,
}

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: Kind,
    pub text: Arc<str>,
    pub span: Span,
    pub starts_line: bool,
}

/// Longer spellings stand before their prefixes.
const SYMBOLS: &[&str] = &[
    "<->", "->", "~>", "=>", "!=", "<=", ">=", "..", "||", ">>", ".", ",", ";", ":", "|", "+", "-", "*", "?",
    "=", "<", ">", "(", ")", "{", "}", "[", "]",
];

const ALIASES: &[(&[&str], &str)] = &[
    (&["¬"], "not"),
    (&["∧"], "and"),
    (&["∨"], "or"),
    (&["⊤"], "true"),
    (&["⊥"], "false"),
    (&["□", "◻", "☐"], "always"),
    (&["◇", "◊", "⋄", "♢"], "eventually"),
    (&["○", "◯"], "next"),
    (&["↦"], "leads_to"),
    (&["∀"], "forall"),
    (&["∃"], "exists"),
    (&["↔", "⟷", "⇔", "⟺"], "<->"),
    // The private characters are the Wingdings that Word puts for a typed arrow.
    (&["→", "⟶", "➔", "\u{f0e0}"], "->"),
    (&["⇝", "↝", "⟿", "∼>"], "~>"),
    (&["⇒", "⟹", "\u{f0e8}"], "=>"),
    (&["≠"], "!="),
    (&["≤", "⊆"], "<="),
    (&["⊑"], "below"),
    (&["∈"], "in"),
    (&["∪"], "+"),
    (&["≥"], ">="),
    (&["∣"], "|"),
    (&["‖", "∥"], "||"),
    (&["≫", "⟩⟩"], ">>"),
];

/// What people who know other notations type, and what it is called here.
const FOREIGN: &[(char, &str)] = &[
    ('&', "conjunction is written `and`"),
    ('!', "negation is written `not`"),
    ('~', "negation is written `not`, and the arrow of a rule `~>`"),
    ('#', "a comment starts with `//` or `%`"),
];

const FOREIGN_TO_JASON: &[(char, &str)] = &[
    ('"', "a string ends on the line on which it starts"),
    ('\'', "a quoted atom is outside the supported language; a string is written \"like this\""),
    ('~', "strong negation of anything but a name, as in `~p`, is outside the supported language"),
    ('\\', "inequality is written `\\==`"),
    ('$', "a variable from the environment is outside the supported language"),
];

/// The tokens of `text` from the offset `from` on.
pub(crate) fn tokenize(
    source: usize,
    text: &str,
    from: usize,
    lexicon: Lexicon,
    errors: &mut Vec<Diagnostic>,
) -> Vec<Token> {
    let (mut tokens, is_jason) = (Vec::<Token>::new(), lexicon == Lexicon::Jason);
    let (mut start, mut starts_line) = (from, true);
    while start < text.len() {
        let rest = &text[start..];
        let span = |length: usize| Span { source, start, end: start + length };
        // One who writes `X % 2` means no comment, so here `%` starts one only between declarations.
        let is_remainder =
            is_jason && rest.starts_with('%') && tokens.last().is_some_and(|last| &*last.text != ".");
        if let Some(length) = blank(rest).filter(|_| !is_remainder) {
            starts_line |= rest[..length].contains('\n');
            start += length;
        } else if rest.starts_with("/*") {
            errors.push(Diagnostic::error(span(2), "this comment never ends").help("close it with `*/`"));
            break;
        } else {
            let (kind, length, text) =
                is_jason.then(|| crate::jason::token(rest)).flatten().unwrap_or_else(|| token(rest));
            if kind == Kind::Invalid {
                errors.push(stray(span(length), &text, lexicon));
            }
            tokens.push(Token { kind, text, span: span(length), starts_line });
            (start, starts_line) = (start + length, false);
        }
    }
    let span = tokens.last().map_or(Span { source, start: from, end: from }, |last| last.span.after());
    tokens.push(Token { kind: Kind::End, text: "".into(), span, starts_line: true });
    tokens
}

/// The length of the white space or the comment that `text` starts with.
fn blank(text: &str) -> Option<usize> {
    if text.starts_with("//") || text.starts_with('%') {
        Some(text.find('\n').unwrap_or(text.len()))
    } else if let Some(comment) = text.strip_prefix("/*") {
        comment.find("*/").map(|end| end + 4)
    } else {
        let invisible =
            |c: char| c.is_whitespace() || matches!(c, '\u{200b}' | '\u{2060}' | '\u{feff}' | '\u{1a}');
        Some(prefix(text, invisible)).filter(|&length| length > 0)
    }
}

fn token(text: &str) -> (Kind, usize, Arc<str>) {
    if text.starts_with(|c| is_xid_start(c) || c == '_') {
        let length = prefix(text, continues_word);
        return (Kind::Word, length, canonical(&text[..length]).into());
    }
    let digits = prefix(text, |c| c.is_ascii_digit());
    if digits > 0 {
        return (Kind::Number, digits, text[..digits].into());
    }
    if let Some((length, meant)) = symbol(text, SYMBOLS).or_else(|| alias(text)) {
        return (Kind::Symbol, length, meant.into());
    }
    let first = text.chars().next();
    let length = prefix(text, |c| Some(c) == first);
    (Kind::Invalid, length, text[..length].into())
}

/// The first of `symbols` that `text` starts with, and its length there. Any dash stands for `-`.
pub(crate) fn symbol(text: &str, symbols: &[&'static str]) -> Option<(usize, &'static str)> {
    let eat = |rest: &'_ str, wanted: char| {
        let found = rest.chars().next().filter(|c| *c == wanted || (wanted == '-' && DASHES.contains(c)));
        found.map(char::len_utf8)
    };
    let length =
        |symbol: &str| symbol.chars().try_fold(0, |length, c| Some(length + eat(&text[length..], c)?));
    symbols.iter().find_map(|&symbol| Some((length(symbol)?, symbol)))
}

fn alias(text: &str) -> Option<(usize, &'static str)> {
    // Typed, it is two tokens, as in `X<-1`.
    let arrow = text.strip_prefix(LEFT_ARROWS).map(|rest| (text.len() - rest.len(), "←"));
    let mut aliases = ALIASES.iter().flat_map(|&(written, meant)| written.iter().map(move |&w| (w, meant)));
    arrow
        .or_else(|| aliases.find(|(written, _)| text.starts_with(written)).map(|(w, meant)| (w.len(), meant)))
}

pub(crate) fn continues_word(character: char) -> bool {
    is_xid_continue(character) || character == SOFT_HYPHEN
}

pub(crate) fn prefix(text: &str, belongs: impl Fn(char) -> bool) -> usize {
    text.find(|c| !belongs(c)).unwrap_or(text.len())
}

fn stray(span: Span, text: &str, lexicon: Lexicon) -> Diagnostic {
    let first = text.chars().next().unwrap_or_default();
    let shown = if first.is_ascii_graphic() { first.to_string() } else { first.escape_debug().to_string() };
    let advice = if lexicon == Lexicon::Jason { FOREIGN_TO_JASON } else { FOREIGN };
    let advice = advice.iter().find(|(c, _)| *c == first).map(|&(_, advice)| advice);
    Diagnostic::error(span, format!("unexpected character `{shown}` (U+{:04X})", u32::from(first)))
        .help(advice.unwrap_or("remove it, or put it in a comment"))
}

/// Words after which a bracket starts an operand, and not a list of arguments.
const OPERATORS: &[&str] = &[
    "not",
    "and",
    "or",
    "always",
    "eventually",
    "next",
    "until",
    "weak_until",
    "unless",
    "ensures",
    "leads_to",
];

/// Tokens as text again, with the usual spacing.
pub fn spell(tokens: &[Token]) -> String {
    let mut text = String::new();
    let mut previous: Option<&Token> = None;
    // As in `weak-trace`.
    let is_hyphen = |index: usize| {
        matches!(tokens.get(index.wrapping_sub(1)..), Some([left, dash, right, ..]) if &*dash.text == "-"
            && (left.kind, right.kind) == (Kind::Word, Kind::Word)
            && left.span.end + 1 == right.span.start)
    };
    for (index, token) in tokens.iter().enumerate() {
        let tight = previous.is_none_or(|before| {
            let calls = before.kind == Kind::Word && !OPERATORS.contains(&&*before.text);
            matches!(&*before.text, "(" | "[" | "{")
                || matches!(&*token.text, ")" | "]" | "}" | "," | ";" | ":" | "?")
                || (&*before.text, &*token.text) == ("<", ">")
                || (&*token.text == "(" && calls)
                || is_hyphen(index)
                || is_hyphen(index - 1)
        });
        if !tight {
            text.push(' ');
        }
        text.push_str(&token.text);
        previous = Some(token);
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> (String, usize) {
        let mut errors = Vec::new();
        let tokens = tokenize(0, text, 0, Lexicon::Usual, &mut errors);
        (spell(&tokens[..tokens.len() - 1]), errors.len())
    }

    #[test]
    fn the_papers_symbols_are_their_ascii_spelling() {
        assert_eq!(read("a∣¬p∧(q∨r→s)⇝b"), ("a | not p and (q or r -> s) ~> b".to_string(), 0));
    }

    #[test]
    fn every_dash_can_be_part_of_an_arrow() {
        for dash in DASHES {
            assert_eq!(read(&"a<->b->c - d".replace('-', &dash.to_string())).0, "a <-> b -> c - d");
            assert_eq!(crate::jason::token(&format!("<{dash} a")).map(|token| token.2), Some("<-".into()));
        }
    }

    #[test]
    fn all_three_kinds_of_comment_are_skipped() {
        assert_eq!(read("a // x\nb % y\nc /* z\n // */ d"), ("a b c d".to_string(), 0));
    }

    #[test]
    fn composed_and_decomposed_names_are_equal() {
        assert_eq!(read("cafe\u{301}"), read("café"));
    }

    /// An empty token would be read again and again.
    #[test]
    fn no_character_starts_an_empty_token() {
        for text in ('\0'..'\u{20000}').map(String::from) {
            assert!(
                token(&text).1 > 0 && crate::jason::token(&text).is_none_or(|token| token.1 > 0),
                "{text}"
            );
        }
    }

    #[test]
    fn stray_characters_and_open_comments_are_errors() {
        assert_eq!(read("p && q").1, 1);
        assert_eq!(read("p /* q").1, 1);
    }
}
