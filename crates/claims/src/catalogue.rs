//! What claims are told about the languages, none of which this crate imports.

use triapl_kernel::file::{Notation, Opened};
use triapl_syntax::{Message, Source};

use crate::dialect::Dialect;
use crate::question::{Ask, Draft};
use crate::specimen::{Generator, ProgramText, Sample};
use crate::theories::{TextDialect, Theory};

#[derive(Default)]
pub struct Catalogue {
    pub notations: Vec<Notation>,
    pub generators: Vec<AnyGenerator>,
    pub theories: Vec<Theory>,
}

impl Catalogue {
    /// The names of the languages, as in `language NAME.`
    pub fn languages(&self) -> Vec<&'static str> {
        self.notations.iter().map(|notation| notation.name).collect()
    }

    /// A file in the tokens of whichever language it is in.
    pub fn open(&self, file: &Source) -> Opened {
        Opened::new(file, &self.notations)
    }

    pub(crate) fn language_of(&self, file: &Source) -> String {
        self.open(file).language.text.to_string()
    }

    pub fn generator(&self, language: &str) -> Option<&AnyGenerator> {
        self.generators.iter().find(|generator| generator.language == language)
    }
}

/// A [`Generator`] with the dialect in which statements speak of its programs, whatever their types are.
pub struct AnyGenerator {
    pub language: &'static str,
    pub(crate) parse: Box<Parse>,
    sample: Box<dyn Fn() -> Texts + Send + Sync>,
}

type Parse = dyn Fn(&Draft<'_>) -> Result<Box<dyn Ask>, Vec<Message>> + Send + Sync;

/// From a seed and an index to the text of a program.
type Texts = Box<dyn Fn(u64, u64) -> String>;

impl AnyGenerator {
    pub fn new<D: Dialect>(generator: Generator<D::Agent>) -> AnyGenerator {
        let copy = generator.clone();
        AnyGenerator {
            language: generator.language,
            parse: Box::new(move |draft| draft.parse::<D>(&generator)),
            sample: Box::new(move || {
                let sample = Sample::of(&copy);
                Box::new(move |seed, index| sample.get(seed, index).to_string())
            }),
        }
    }

    /// For a language whose facts are a [`Theory`]. All of those share one compiled copy of the evaluator.
    #[inline(never)]
    pub fn of_text(generator: Generator<ProgramText>) -> AnyGenerator {
        AnyGenerator::new::<TextDialect>(generator)
    }

    pub fn sample(&self) -> Texts {
        (self.sample)()
    }
}
