//! A statement in its language, ready to be put to models.

use std::any::Any;

use triapl_check::ron_file;
use triapl_kernel::file::{Additions, Input};
use triapl_kernel::{Language, Limits, Model};
use triapl_syntax::{Cursor, Diagnostics, Message, Source};

use crate::dialect::Dialect;
use crate::meanings::{Genuine, Meanings};
use crate::parse::Parser;
use crate::specimen::Generator;
use crate::statement::{Names, Statement};
use crate::theories::Theory;
use crate::{Catalogue, Claim, Finding, Models, Shard, Share, sweep};

pub(crate) struct Question<D: Dialect> {
    pub generator: Generator<D::Agent>,
    pub theories: Vec<Theory>,
    pub statement: Statement<D>,
    pub names: Names<D>,
    /// What is doubtful about the statement on all of its models.
    warnings: Vec<Message>,
}

/// A [`Question`] in any dialect.
pub(crate) trait Ask: Send + Sync {
    fn warnings(&self) -> &[Message];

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
    fn warnings(&self) -> &[Message] {
        &self.warnings
    }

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

type Read<D> = (Statement<D>, Names<D>, Vec<Message>);

/// What a question is made from.
pub(crate) struct Draft<'a> {
    pub catalogue: &'a Catalogue,
    pub language: &'a str,
    /// The claim's file, which has the statement in it.
    pub file: &'a Source,
    pub statement: &'a str,
    pub models: &'a [Models],
    /// The contents of those models that are files.
    pub files: &'a [Source],
    /// What every model gets. One that lacks a name in them is still a model, unless the statement needs that name.
    pub additions: &'a Additions,
    /// The same, where the claim's own declarations have to make sense as a whole.
    pub strict: &'a Additions,
}

impl Draft<'_> {
    /// Reads the named files and parses the statement, so that no mistake shows only in the middle of a sweep.
    pub fn parse<D: Dialect>(&self, generator: &Generator<D::Agent>) -> Result<Box<dyn Ask>, Vec<Message>> {
        self.check_sizes::<D>().map_err(|message| vec![message])?;
        let whole = self.language.split_once('/').map_or(self.language, |(whole, _)| whole);
        let open = |file: &Source| (generator.open)(Input::with(file.clone(), self.additions));
        for file in self.files {
            self.catalogue.open(file).expect(whole)?;
            // A file may rely on the additions. It has errors of its own only if it cannot be read either way.
            (generator.open)(file.clone().into()).or_else(|_| open(file))?;
        }
        let is_generated = self.files.len() < self.models.len() || self.files.is_empty();
        let generated = is_generated.then(|| (Source::new("example", generator.example), false));

        // A name has to make sense for one kind of model. What becomes of the others is up to `trial`.
        let kinds: Vec<_> = self.files.iter().map(|file| (file.clone(), true)).chain(generated).collect();
        let strictly =
            kinds.iter().map(|(file, _)| (generator.open)(Input::with(file.clone(), self.strict)).err());
        let mut faults: Vec<Vec<Message>> = strictly.flatten().collect();
        let clash = faults.iter().position(|messages| messages.iter().any(Message::is_clash));
        if let Some(fault) = clash.or((faults.len() == kinds.len()).then(|| faults.len() - 1)) {
            return Err(faults.swap_remove(fault));
        }
        let (mut readings, mut failure) = (Vec::new(), Vec::new());
        for (file, is_named) in kinds {
            match open(&file).and_then(|example| self.read::<D>(example, is_named)) {
                Ok(reading) => readings.push(reading),
                Err(messages) => failure = messages,
            }
        }
        let mut readings = readings.into_iter();
        let (statement, mut names, mut warnings) = readings.next().ok_or(failure)?;
        for (_, theirs, doubts) in readings {
            let place = |message: &Message| (message.source.clone(), message.line, message.column);
            warnings.retain(|warning| doubts.iter().any(|doubt| place(doubt) == place(warning)));
            // The last may be for generated models, and then has the names by which they are listed.
            names = theirs;
        }
        let (generator, theories) = (generator.clone(), self.catalogue.theories.clone());
        Ok(Box::new(Question { generator, theories, statement, names, warnings }))
    }

    /// The statement as one kind of model takes it, with its names and the warnings about it.
    fn read<D: Dialect>(
        &self,
        mut example: Model<D::Language>,
        is_named: bool,
    ) -> Result<Read<D>, Vec<Message>> {
        let mut diagnostics = Diagnostics::new(example.lexicon);
        let tokens = match ron_file::find(self.file, &format!("\"{}\"", self.statement)) {
            Some(place) => diagnostics.read_part(self.file.clone(), place.start + 1..place.end - 1),
            None => diagnostics.read(Source::new("the statement", self.statement)),
        };
        let mut cursor = Cursor::new(&tokens, &mut diagnostics);
        let mut parser = Parser {
            dialect: D::with(&self.catalogue.theories),
            scope: Vec::new(),
            example: &mut example,
            is_named,
            names: Names::default(),
        };
        let (parsed, mut names) = (
            parser.statement(&mut cursor).and_then(|parsed| cursor.expect_end().map(|()| parsed)),
            parser.names,
        );
        match parsed {
            Ok(statement) if !diagnostics.has_errors() && is_named => {
                Ok((statement, names, diagnostics.finish()))
            }
            // The example has every name, but does not do all that a generated model can. So its warnings say nothing.
            Ok(statement) if !diagnostics.has_errors() => {
                D::note_names(&example, &mut names.own);
                Ok((statement, names, Vec::new()))
            }
            _ => Err(diagnostics.finish()),
        }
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
