//! A program as its text. A language that is content with that needs no printer and no shrinker of its own.

use std::fmt;

use triapl_kernel::{Erased, Model};
use triapl_syntax::{Cursor, Kind, Lexicon, Message, Source};

use super::{Dice, Recipe, Species, Specimen, cuts, rolled};
use crate::file::{self, Opened};
use crate::frontend::Frontend;
use crate::{Additions, FRAGMENTS, Input, SCRIPTED};

const OTHER_LANGUAGE: &str = "this needs an agent in another language";

pub(crate) trait Scripted: Frontend<Language = Erased> {
    /// A file with every name that a generated program can have.
    const EXAMPLE: &'static str;

    /// A random legal file over a small alphabet, with one declaration on each line.
    fn write(dice: &mut Dice) -> String;
}

/// A [`Scripted`] language as a value.
pub(crate) struct Entry {
    pub name: &'static str,
    pub lexicon: Lexicon,
    pub read: fn(&mut Cursor<'_>, Input) -> Model<Erased>,
    example: &'static str,
    strategy: fn() -> Recipe<Script>,
}

impl Entry {
    pub const fn of<F: Scripted>() -> Entry {
        let strategy = || rolled(|mut dice| Script(F::write(&mut dice)));
        Entry { name: F::NAME, lexicon: F::LEXICON, read: file::read::<F>, example: F::EXAMPLE, strategy }
    }
}

/// The text of a legal file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Script(pub(crate) String);

impl Script {
    fn source(&self) -> Source {
        Source::new("generated", &self.0)
    }

    /// Many of them are no legal files.
    fn cut(&self) -> Vec<Script> {
        cuts::shorter(&self.0, &Opened::new(&self.source()).tokens).into_iter().map(Script).collect()
    }

    fn is_legal(&self) -> bool {
        Script::open(self.source()).is_ok()
    }
}

impl Specimen for Script {
    type Language = Erased;

    fn species() -> Vec<Species<Script>> {
        let species = |entry: &Entry| Species {
            language: entry.name,
            example: entry.example,
            strategy: entry.strategy,
        };
        SCRIPTED.iter().map(species).chain(FRAGMENTS.iter().map(|fragment| fragment())).collect()
    }

    fn parse(file: Source) -> Result<Script, Vec<Message>> {
        let (opened, text) = (Opened::new(&file), file.text().map_err(|message| vec![message])?);
        if opened.scripted().is_none() {
            return Err(opened.refuse(OTHER_LANGUAGE.into()));
        }
        // The name of a file is not part of its text, and may be all that tells its language.
        let is_named = &*opened.tokens[0].text == "language";
        Ok(Script(if is_named {
            text.to_string()
        } else {
            format!("language {}.\n{text}", opened.language.text)
        }))
    }

    fn open(file: impl Into<Input>) -> Result<Model<Erased>, Vec<Message>> {
        let input: Input = file.into();
        let mut opened = Opened::new(&input.file);
        let Some(entry) = opened.scripted() else {
            return Err(opened.refuse(OTHER_LANGUAGE.into()));
        };
        let model = (entry.read)(&mut opened.cursor(), input);
        opened.finish(model)
    }

    fn model(&self) -> Model<Erased> {
        Script::open(self.source())
            .unwrap_or_else(|errors| panic!("a script is legal: {}\n{self}", errors[0]))
    }

    fn model_with(&self, additions: &Additions) -> Result<Model<Erased>, Vec<Message>> {
        Script::open(Input::with(self.source(), additions))
    }

    fn deletions(&self) -> Vec<Script> {
        self.cut().into_iter().filter(Script::is_legal).collect()
    }

    fn renumbered(&self) -> Script {
        self.clone()
    }

    /// Its words.
    fn size(&self) -> usize {
        Opened::new(&self.source()).tokens.iter().filter(|token| token.kind == Kind::Word).count()
    }

    /// Reading a text takes about as long as judging it, so a pass goes on where it has cut, and does not start again.
    fn shrink(mut self, mut fails: impl FnMut(&Script) -> bool) -> Script {
        let mut from = 0;
        loop {
            let mut shorter = self.cut().into_iter().enumerate().skip(from);
            match shorter.find(|(_, shorter)| shorter.is_legal() && fails(shorter)) {
                Some(found) => (from, self) = found,
                None if from > 0 => from = 0,
                None => return self,
            }
        }
    }
}

impl fmt::Display for Script {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}
