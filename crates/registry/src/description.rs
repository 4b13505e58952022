//! All that the rest of triapl knows about one language.

use triapl_claims::AnyGenerator;
use triapl_claims::theories::Theory;
use triapl_kernel::file::{self, Frontend, Input, Notation};
use triapl_kernel::{Erased, Model};
use triapl_syntax::{Cursor, Message};

use crate::Tools;

/// It starts with a reader, to which the methods add what else the language has.
pub struct Description {
    pub(crate) notation: Notation,
    pub(crate) reader: Box<Reader>,
    pub(crate) generators: Vec<AnyGenerator>,
    pub(crate) theories: Vec<Theory>,
    pub(crate) translations: Vec<Translation>,
}

/// Builds a model from the declarations at the cursor, and reports its errors there.
pub(crate) type Reader = dyn Fn(&mut Cursor<'_>, Input) -> Box<dyn Tools> + Send + Sync;

pub(crate) type Translated = Result<String, Vec<Message>>;

pub(crate) struct Translation {
    pub from: &'static str,
    pub to: &'static str,
    pub translator: Translator,
}

/// Reads an agent and writes its translation.
pub enum Translator {
    ObjectLevel(fn(Input) -> Translated),
    /// There is a translation for each of some interpreters, and one of those is the default.
    ByInterpreter(fn(Input, Option<&str>) -> Translated),
}

impl Description {
    fn new(notation: Notation, reader: Box<Reader>) -> Description {
        Description {
            notation,
            reader,
            generators: Vec::new(),
            theories: Vec::new(),
            translations: Vec::new(),
        }
    }

    /// A language behind [`Erased`]. All such languages share one compiled copy of the tools.
    pub fn erased<F: Frontend<Language = Erased>>() -> Description {
        Description::new(Notation::of::<F>(), Box::new(|cursor, input| boxed(file::read::<F>(cursor, input))))
    }

    /// A language for which every tool is compiled anew. Its steps are faster, and the build is slower.
    pub fn compiled<F: Frontend>() -> Description {
        Description::new(
            Notation::of::<F>(),
            Box::new(|cursor, input| Box::new(file::read::<F>(cursor, input))),
        )
    }

    /// Claims can range over the programs of a generator. It may be for a part of another language.
    pub fn generator(mut self, generator: AnyGenerator) -> Description {
        self.generators.push(generator);
        self
    }

    /// Adds facts to statements. They may be about another language, as when this one simulates that.
    pub fn theory(mut self, theory: Theory) -> Description {
        self.theories.push(theory);
        self
    }

    /// `triapl translate` can write agents of the language `from` in `to`.
    pub fn translation(
        mut self,
        from: &'static str,
        to: &'static str,
        translator: Translator,
    ) -> Description {
        self.translations.push(Translation { from, to, translator });
        self
    }
}

/// Inlined into a language's crate, it would have the tools compiled there too.
#[inline(never)]
fn boxed(model: Model<Erased>) -> Box<dyn Tools> {
    Box::new(model)
}
