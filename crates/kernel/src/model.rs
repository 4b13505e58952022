//! A program of some language together with its interpreters and properties: what every tool is given.

use triapl_syntax::{Cursor, Diagnostics, Lexicon, Message, Parsed, Source, Token};

use crate::meta::{Interpreters, Program, Programs, Reader, Vocabulary, Words};
use crate::temporal::{self, Formulas, Included, Properties, Property, Temporal};
use crate::{Label, Language};

/// The interpreter that is meant to have the object level's meaning (Plan Revision, definition 19).
pub const STANDARD: &str = "standard";

/// A meta-program, and the name or the text by which the user asked for it.
#[derive(Clone, Debug)]
pub struct Interpreter {
    pub name: String,
    pub program: Program,
}

pub struct Model<L: Language> {
    pub language: L,
    pub programs: Programs<L>,
    pub formulas: Formulas<L::Test>,
    /// The tokens of whatever is read about it.
    pub lexicon: Lexicon,
    vocabulary: Box<dyn Vocabulary<L>>,
    interpreters: Interpreters,
    properties: Properties,
}

impl<L: Language> Model<L> {
    /// `built_in` has the name and the text of each interpreter that needs no declaration.
    pub fn new(language: L, vocabulary: impl Vocabulary<L> + 'static, built_in: Vec<(&str, String)>) -> Self {
        let (vocabulary, interpreters) = (Box::new(vocabulary), Interpreters::new(built_in));
        let (formulas, properties) = (Formulas::default(), Properties::default());
        Model {
            language,
            programs: Programs::default(),
            formulas,
            lexicon: Lexicon::Usual,
            vocabulary,
            interpreters,
            properties,
        }
    }

    /// A copy that can run the programs which have been read, and reads no others.
    pub fn twin(&self) -> Option<Self> {
        let no_words = Words { actions: Vec::new(), tests: Vec::new() };
        let bare = Model::new(self.language.twin()?, no_words, Vec::new());
        Some(Model { programs: self.programs.clone(), ..bare })
    }

    /// Reads `NAME = PROGRAM`. Call [`link`](Self::link) after the last one. An included one may name what the agent
    /// lacks, as long as it is not used.
    pub fn declare_interpreter(&mut self, cursor: &mut Cursor<'_>, is_included: bool) -> Parsed<()> {
        let (interpreters, mut reader) = self.split();
        interpreters.declare(&mut reader, cursor, is_included)
    }

    /// Reads `NAME = FORMULA`, likewise. A property of an `included` file can be named, but is not the agent's own.
    pub fn declare_property(
        &mut self,
        cursor: &mut Cursor<'_>,
        included: Option<Included<'_>>,
    ) -> Parsed<()> {
        self.properties.declare(cursor, included)
    }

    /// Resolves the names in all declarations. It is called once, since a later one could change what a name means.
    pub fn link(&mut self, diagnostics: &mut Diagnostics) {
        self.temporal_reader().link(diagnostics);
        let (interpreters, reader) = self.split();
        interpreters.link_all(reader, diagnostics);
    }

    pub fn interpreter_names(&self) -> Vec<String> {
        self.interpreters.names().map(str::to_string).collect()
    }

    /// The interpreter of that name, or the meta-program that `text` spells out.
    pub fn interpreter(&mut self, text: &str) -> Result<Interpreter, Vec<Message>> {
        let mut diagnostics = Diagnostics::new(self.lexicon);
        let tokens = diagnostics.read(Source::new("--interpreter", text));
        match self.program(&tokens, &mut diagnostics) {
            Ok(program) if !diagnostics.has_errors() => {
                Ok(Interpreter { name: text.trim().to_string(), program })
            }
            _ => Err(diagnostics.finish()),
        }
    }

    pub fn program(&mut self, tokens: &[Token], diagnostics: &mut Diagnostics) -> Parsed<Program> {
        let (interpreters, reader) = self.split();
        interpreters.resolve(reader, tokens, diagnostics)
    }

    pub fn property_names(&self) -> Vec<String> {
        self.properties.names().map(str::to_string).collect()
    }

    /// The property of that name, or the formula that `text` spells out, with the warnings about it.
    pub fn property(&mut self, text: &str) -> (Option<Property>, Vec<Message>) {
        let (text, mut diagnostics) = (text.trim(), Diagnostics::new(self.lexicon));
        let property = self.properties.get(text).or_else(|| {
            let tokens = diagnostics.read(Source::new("--ltl", text));
            let formula = self.formula(&tokens, &mut diagnostics).ok()?;
            let spelt_out = Property { name: text.to_string(), text: text.to_string(), formula };
            self.properties.get(text).or(Some(spelt_out))
        });
        (property.filter(|_| !diagnostics.has_errors()), diagnostics.finish())
    }

    pub fn formula(&mut self, tokens: &[Token], diagnostics: &mut Diagnostics) -> Parsed<Temporal> {
        self.temporal_reader().whole(&mut Cursor::new(tokens, diagnostics))
    }

    pub fn label(&self, label: Label) -> String {
        if label == Label::IDLE { "idle".to_string() } else { self.language.label(label) }
    }

    fn temporal_reader(&mut self) -> temporal::Reader<'_, L> {
        let Model { language, formulas, vocabulary, properties, .. } = self;
        temporal::Reader { language, vocabulary: vocabulary.as_mut(), formulas, properties }
    }

    fn split(&mut self) -> (&mut Interpreters, Reader<'_, L>) {
        let Model { language, programs, vocabulary, interpreters, .. } = self;
        (interpreters, Reader { language, programs, vocabulary: vocabulary.as_mut() })
    }
}
