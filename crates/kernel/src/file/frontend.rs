//! What a language provides so that its files can be read.

use triapl_syntax::{Cursor, Diagnostics, Lexicon, Name, Parsed, Span, Token};

use crate::{Language, Model};

/// The declarations of one file, gathered in any order. Interpreters and properties are read by shared code.
pub trait Frontend: Default + 'static {
    type Language: Language;

    /// As in `language NAME.`
    const NAME: &'static str;
    /// The words that start a declaration.
    const KEYWORDS: &'static [&'static str];

    const LEXICON: Lexicon = Lexicon::Usual;

    /// Whether a file without a line `language NAME.` is in this language, given its name and its usual tokens.
    fn recognises(_file_name: &str, _: &[Token]) -> bool {
        false
    }

    /// Whether the declaration that starts here has no keyword. It is then declared under the empty one.
    fn is_bare(_: &Cursor<'_>) -> bool {
        false
    }

    /// Reads a declaration from after its keyword up to its full stop.
    fn declare(&mut self, keyword: &Name, cursor: &mut Cursor<'_>) -> Parsed<()>;

    /// Drops the declarations with this keyword, because they are replaced.
    fn forget(&mut self, keyword: &str);

    /// Builds a model even from faulty declarations, so that the interpreters get their errors too.
    /// `end` is where a missing declaration would go.
    fn build(self, end: Span, diagnostics: &mut Diagnostics) -> Model<Self::Language>;
}

/// Takes `word` if a bracket follows, so that it stays free as a name elsewhere.
pub fn eat_call(cursor: &mut Cursor<'_>, word: &str) -> bool {
    &*cursor.ahead(1).text == "(" && cursor.eat(word)
}
