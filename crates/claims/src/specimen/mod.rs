//! Programs as plain data, which sweeps and property tests generate and shrink.

mod chacha;
mod cuts;
mod dice;
mod recipe;
mod text;

use std::fmt::{Debug, Display};
use std::sync::Arc;

use triapl_kernel::file::{Additions, Input};
use triapl_kernel::{Language, Model};
use triapl_syntax::{Message, Source};

use chacha::ChaCha;

pub use dice::Dice;
pub use recipe::{Recipe, Value, each, just, one_of, rolled, select};
pub use text::ProgramText;

/// A program of some language. It displays as a file.
pub trait Specimen: Clone + Debug + Display + Send + Sync + 'static {
    type Language: Language;

    /// Its model, with the built-in interpreters.
    fn model(&self) -> Model<Self::Language>;

    /// The same with further ones. It fails if they name what the program lacks.
    fn model_with(&self, additions: &Additions) -> Result<Model<Self::Language>, Vec<Message>>;

    /// Every way to delete one thing, larger deletions first. Each result is a legal program.
    fn deletions(&self) -> Vec<Self>;

    /// The program with the names that its rules would get by their positions.
    fn renumbered(&self) -> Self;

    /// A measure for reports: the symbols in its plans, or the like.
    fn size(&self) -> usize;

    /// Deletes things for as long as `fails` stays true, and then tries to give the rules their usual names.
    fn shrink(mut self, mut fails: impl FnMut(&Self) -> bool) -> Self {
        while let Some(smaller) = self.deletions().into_iter().find(&mut fails) {
            self = smaller;
        }
        Some(self.renumbered()).filter(fails).unwrap_or(self)
    }
}

/// The programs of one language: how to make random ones, and how to read those that users name.
pub struct Generator<S: Specimen> {
    /// As in `language NAME.`, or `NAME/PART` for a part of that language.
    pub language: &'static str,
    /// A file with every name that a generated program can have.
    pub example: &'static str,
    /// Random programs over a small alphabet.
    pub recipe: Arc<dyn Fn() -> Recipe<S> + Send + Sync>,
    /// The program of a file. Its interpreters and properties are passed over.
    pub parse: fn(Source) -> Result<S, Vec<Message>>,
    /// The model of a file, with those too.
    pub open: Open<S::Language>,
}

// Deriving it would ask for a language that can be cloned.
impl<S: Specimen> Clone for Generator<S> {
    fn clone(&self) -> Self {
        Generator { recipe: self.recipe.clone(), ..*self }
    }
}

type Open<L> = fn(Input) -> Result<Model<L>, Vec<Message>>;

/// A seeded sample. Each of its programs can be made by itself, so the sample does not depend on who makes which.
pub struct Sample<S>(pub Recipe<S>);

impl<S: Specimen> Sample<S> {
    pub fn of(generator: &Generator<S>) -> Self {
        Sample((generator.recipe)())
    }
}

impl<S: Value> Sample<S> {
    pub fn get(&self, seed: u64, index: u64) -> S {
        let mut key = [0; 32];
        key[..8].copy_from_slice(&seed.to_le_bytes());
        key[8..16].copy_from_slice(&index.to_le_bytes());
        self.0.draw(&mut ChaCha::new(key))
    }
}
