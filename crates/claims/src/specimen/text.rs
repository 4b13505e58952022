//! A program as its text. A language that is content with that needs no printer and no shrinker of its own.

use std::fmt;
use std::sync::Arc;

use triapl_kernel::file::{self, Additions, Frontend, Input, Notation, Opened};
use triapl_kernel::{Erased, Model};
use triapl_syntax::{Kind, Message, Source, Token};

use super::{Dice, Generator, Open, Specimen, cuts, rolled};

/// The text of a legal file.
#[derive(Clone, Debug)]
pub struct ProgramText {
    text: String,
    notation: Notation,
    open: Open<Erased>,
}

impl Generator<ProgramText> {
    /// `write` gives a random legal file over a small alphabet, with one declaration on each line.
    pub fn of_text<F: Frontend<Language = Erased>>(
        language: &'static str,
        example: &'static str,
        write: fn(&mut Dice) -> String,
    ) -> Self {
        Generator {
            language,
            example,
            recipe: Arc::new(move || rolled(move |mut dice| ProgramText::new::<F>(write(&mut dice)))),
            parse: ProgramText::parse::<F>,
            open: file::load::<F>,
        }
    }
}

impl ProgramText {
    fn new<F: Frontend<Language = Erased>>(text: String) -> ProgramText {
        ProgramText { text, notation: Notation::of::<F>(), open: file::load::<F> }
    }

    fn parse<F: Frontend<Language = Erased>>(file: Source) -> Result<ProgramText, Vec<Message>> {
        let text = file.text().map_err(|message| vec![message])?;
        let opened = Opened::new(&file, &[Notation::of::<F>()]).expect(F::NAME)?;
        // The name of a file is not part of its text, and may be all that tells its language.
        let is_named = &*opened.tokens[0].text == "language";
        let header = if is_named { String::new() } else { format!("language {}.\n", F::NAME) };
        Ok(ProgramText::new::<F>(header + text))
    }

    fn source(&self) -> Source {
        Source::new("generated", &self.text)
    }

    fn tokens(&self) -> Vec<Token> {
        Opened::new(&self.source(), &[self.notation]).tokens
    }

    /// Many of them are no legal files.
    fn cut(&self) -> Vec<ProgramText> {
        cuts::shorter(&self.text, &self.tokens())
            .into_iter()
            .map(|text| ProgramText { text, ..*self })
            .collect()
    }

    fn is_legal(&self) -> bool {
        (self.open)(self.source().into()).is_ok()
    }
}

impl Specimen for ProgramText {
    type Language = Erased;

    fn model(&self) -> Model<Erased> {
        (self.open)(self.source().into())
            .unwrap_or_else(|errors| panic!("the text is legal: {}\n{self}", errors[0]))
    }

    fn model_with(&self, additions: &Additions) -> Result<Model<Erased>, Vec<Message>> {
        (self.open)(Input::with(self.source(), additions))
    }

    fn deletions(&self) -> Vec<ProgramText> {
        self.cut().into_iter().filter(ProgramText::is_legal).collect()
    }

    fn renumbered(&self) -> ProgramText {
        self.clone()
    }

    /// Its words.
    fn size(&self) -> usize {
        self.tokens().iter().filter(|token| token.kind == Kind::Word).count()
    }

    /// Reading a text takes about as long as judging it, so a pass goes on where it has cut, and does not start again.
    fn shrink(mut self, mut fails: impl FnMut(&ProgramText) -> bool) -> ProgramText {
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

impl fmt::Display for ProgramText {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}
