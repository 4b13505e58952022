//! A statement in its language, ready to be put to models.

use std::any::Any;

use triapl_kernel::{Language, Limits};
use triapl_languages::language_of;
use triapl_languages::specimen::{Species, Specimen};
use triapl_syntax::{Cursor, Diagnostics, Message, Source};

use super::dialect::Dialect;
use super::meanings::{Genuine, Meanings};
use super::parse::Parser;
use super::statement::{Names, Statement};
use super::{Claim, Finding, Models, Shard, Share, sweep, trial};
use crate::ron_file;

pub(super) struct Question<D: Dialect> {
    pub species: Species<D::Agent>,
    pub statement: Statement<D>,
    pub names: Names<D>,
}

/// A [`Question`] in any dialect.
pub(super) trait Ask: Send + Sync {
    /// `meanings` is a `Box<dyn Meanings<L>>` for the question's language, if it is to replace the genuine ones.
    fn sweep(
        &self,
        claim: &Claim,
        shard: Shard,
        shrinks_files: bool,
        meanings: Option<&dyn Any>,
        limits: &Limits,
    ) -> Share;
}

impl<D: Dialect> Ask for Question<D> {
    fn sweep(
        &self,
        claim: &Claim,
        shard: Shard,
        shrinks_files: bool,
        meanings: Option<&dyn Any>,
        limits: &Limits,
    ) -> Share {
        let given = meanings.and_then(|any| any.downcast_ref::<Box<dyn Meanings<D::Language>>>());
        sweep::sweep(claim, self, shard, shrinks_files, given.map_or(&Genuine, Box::as_ref), limits)
    }
}

/// `shrinks_files` asks for a small counterexample also if it is found in a named file.
pub fn check(claim: &Claim, shrinks_files: bool, limits: &Limits) -> Finding {
    check_shard(claim, Shard::ONLY, shrinks_files, limits).merge(&[])
}

/// The same on a part of the models.
pub fn check_shard(claim: &Claim, shard: Shard, shrinks_files: bool, limits: &Limits) -> Share {
    claim.question.sweep(claim, shard, shrinks_files, None, limits)
}

/// The same, with other semantics for the language `L`.
pub fn check_under<L: Language>(claim: &Claim, meanings: Box<dyn Meanings<L>>, limits: &Limits) -> Finding {
    claim.question.sweep(claim, Shard::ONLY, false, Some(&meanings), limits).merge(&[])
}

/// What a question is made from.
pub(super) struct Draft<'a> {
    pub language: &'a str,
    /// The claim's file, which has the statement in it.
    pub file: &'a Source,
    pub statement: &'a str,
    pub models: &'a [Models],
    /// The contents of those models that are files.
    pub files: &'a [Source],
    pub interpreters: &'a [Source],
}

impl Draft<'_> {
    /// Reads the named files and parses the statement, so that no mistake shows only in the middle of a sweep.
    pub fn parse<D: Dialect>(&self) -> Result<Box<dyn Ask>, Vec<Message>> {
        self.check_sizes::<D>().map_err(|message| vec![message])?;
        let mut examples = self.files.iter().cloned().map(D::Agent::open).collect::<Result<Vec<_>, _>>()?;
        let whole = self.language.split_once('/').map_or(self.language, |(whole, _)| whole);
        if let Some(stranger) = self.files.iter().find(|file| language_of(file) != whole) {
            let title = format!("this needs an agent in the language `{whole}`");
            return Err(vec![stranger.error(
                0..0,
                &title,
                &format!("this one is in `{}`", language_of(stranger)),
            )]);
        }
        let species = D::Agent::species().into_iter().find(|species| species.language == self.language);
        let species = species.expect("the dialect was found by its language");
        if examples.len() < self.models.len() || examples.is_empty() {
            examples.push(D::Agent::open(Source::new("example", species.example))?);
        }
        // A name has to make sense for one kind of model. The others then do not meet the hypotheses.
        let mut failure = Vec::new();
        for mut example in examples {
            let mut diagnostics = Diagnostics::new(example.lexicon);
            trial::declare(self.interpreters, &mut example, &mut diagnostics);
            let tokens = match ron_file::find(self.file, &format!("\"{}\"", self.statement)) {
                Some(place) => diagnostics.read_part(self.file.clone(), place.start + 1..place.end - 1),
                None => diagnostics.read(Source::new("the statement", self.statement)),
            };
            let mut cursor = Cursor::new(&tokens, &mut diagnostics);
            let mut parser =
                Parser::<D> { scope: Vec::new(), example: &mut example, names: Names::default() };
            match parser.statement(&mut cursor).and_then(|parsed| cursor.expect_end().map(|()| parsed)) {
                Ok(statement) if !diagnostics.has_errors() => {
                    return Ok(Box::new(Question { species, statement, names: parser.names }));
                }
                _ => failure = diagnostics.finish(),
            }
        }
        Err(failure)
    }

    fn check_sizes<D: Dialect>(&self) -> Result<(), Message> {
        let sizes = self
            .models
            .iter()
            .filter_map(|models| if let Models::All { size, .. } = models { Some(*size) } else { None });
        let (title, help) = match (sizes.max(), D::MAX_SIZE) {
            (Some(_), None) => {
                (format!("agents in the language `{}` are not listed by size", self.language), "use a sample")
            }
            (Some(size), Some(most)) if size > most => (
                format!("agents are listed up to size {most}"),
                "each size has about twenty times as many; use a sample for larger ones",
            ),
            _ => return Ok(()),
        };
        Err(ron_file::error_at(self.file, "All", &title, help))
    }
}
