//! Claims about all agents, checked on many small ones.
//!
//! ```
//! use triapl::claims::{self, Models, Search};
//! use triapl::{Limits, Verdict};
//!
//! let mut search = Search::default();
//! search.models = vec![Models::all(3)];
//! let claim = claims::from_statement("O_m(bold) = O_m(cautious)", &search)?;
//!
//! let finding = claims::falsify(&claim, &Limits::default());
//! assert_eq!(finding.verdict, Verdict::Refuted);
//! assert!(finding.witness.unwrap().symbols <= 3);
//! # Ok::<(), triapl::Error>(())
//! ```

use std::path::Path;

use triapl_claims::Reading;
use triapl_kernel::file::Additions;
use triapl_syntax::Source;

use crate::languages::LANGUAGES;
use crate::{Error, Limits, Loader, input};

pub use triapl_claims::{Claim, Counterexample, Finding, Ledger, Models, Tally};

/// Changes to a claim as it is read.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Search {
    /// If there are any, they replace the claim's own. Their paths are relative to the working directory.
    pub models: Vec<Models>,
    /// All agents up to this size replace the claim's models too. What else its `All` says is kept.
    pub size: Option<usize>,
    /// Likewise so many random agents, from the seed of its `Sample`.
    pub sample: Option<u64>,
    /// Files of interpreters that every model gets.
    pub includes: Vec<Loader>,
    /// The language of the models, as in `language NAME.` Without it, the claim's own, or that of its first file.
    pub language: Option<String>,
}

impl Search {
    fn reading<'a>(&'a self, open: &'a dyn Fn(&str) -> Result<Source, String>) -> Reading<'a> {
        let includes = self.includes.iter().map(|loader| loader.0.file.clone()).collect();
        let Search { models, size, sample, language, .. } = self;
        let additions = Additions { includes, ..Additions::default() };
        Reading {
            catalogue: &LANGUAGES.catalogue,
            models,
            size: *size,
            sample: *sample,
            language: language.as_deref(),
            additions,
            open,
        }
    }
}

/// Reads a claim's file, and the agents that it names.
pub fn open(path: impl AsRef<Path>, search: &Search) -> Result<Claim, Error> {
    let path = path.as_ref();
    let is_given = search.models.iter().any(|models| matches!(models, Models::File(_)));
    let folder = path.parent().filter(|_| !is_given).unwrap_or(Path::new(""));
    let file = input::read(path, input::PROGRAM)?;
    Claim::read(file, search.reading(&|agent| read_agent(&folder.join(agent)))).map_err(Error::Invalid)
}

/// The same from the contents of a file. Its paths are relative to the working directory.
pub fn parse(name: &str, contents: impl AsRef<[u8]>, search: &Search) -> Result<Claim, Error> {
    Claim::read(Source::new(name, contents), search.reading(&|agent| read_agent(agent.as_ref())))
        .map_err(Error::Invalid)
}

/// A claim that a statement holds on the models of `search`.
pub fn from_statement(statement: &str, search: &Search) -> Result<Claim, Error> {
    Claim::of_statement(statement, search.reading(&|agent| read_agent(agent.as_ref())))
        .map_err(Error::Invalid)
}

pub(crate) fn read_agent(path: &Path) -> Result<Source, String> {
    input::read(path, input::PROGRAM)
        .map_err(|error| error.to_string().trim_start_matches("error: ").to_string())
}

/// Evaluates a claim on its models, on every core, up to the first counterexample. A generated one is shrunk.
pub fn check(claim: &Claim, limits: &Limits) -> Finding {
    triapl_claims::check(claim, false, limits)
}

/// The same, but a counterexample from a named file is shrunk too.
pub fn falsify(claim: &Claim, limits: &Limits) -> Finding {
    triapl_claims::check(claim, true, limits)
}
