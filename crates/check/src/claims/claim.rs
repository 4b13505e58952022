//! A claim as a file: its statement, the models that it ranges over, and the verdict that is expected.

use serde::Deserialize;
use triapl_kernel::{Model, Verdict};
use triapl_languages::core::enumerate::MAX_SIZE;
use triapl_languages::core::{Agent, Core};
use triapl_languages::declare_interpreters;
use triapl_syntax::{Cursor, Diagnostics, Message, Source};

use super::parse::Parser;
use super::statement::{Names, Statement};
use crate::ron_file;

const SHAPE: &str = r#"a claim looks like (name: "mine", source: (work: "…", theorem: "…"), statement: "O_o = M(standard)", models: [All(size: 4)], expected: Holds)"#;

/// Has every name that a generated agent can have.
const EXAMPLE: &str = "beliefs p, q, r. abstract go. action a, b, c, d, e. plan E.
    rule a ~> E. rule a ~> E. rule a ~> E. rule a ~> E. rule a ~> E.";

/// A statement about agents, ready to be checked.
pub struct Claim {
    pub(super) name: String,
    pub(super) source: String,
    pub(super) text: String,
    pub(super) statement: Statement,
    pub(super) names: Names,
    pub(super) expected: Verdict,
    pub(super) models: Vec<Models>,
    /// The contents of the named files, in order.
    pub(super) files: Vec<Source>,
    interpreters: Vec<Source>,
}

/// Some agents that a claim ranges over.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub enum Models {
    /// An agent's file. In a claim's file, its path is relative to that.
    File(String),
    /// Random agents.
    #[non_exhaustive]
    Sample {
        /// How many.
        count: u64,
        /// The same seed gives the same agents.
        seed: u64,
    },
    /// Every agent up to a size, smallest first and up to renaming.
    #[non_exhaustive]
    All {
        /// Symbols in the plan, heads and bodies, plus literals, effects and beliefs.
        size: usize,
        /// The most atoms that an agent has.
        #[serde(default = "any_number")]
        atoms: usize,
        /// Whether a rule may have an empty head.
        #[serde(default)]
        empty_heads: bool,
    },
}

fn any_number() -> usize {
    MAX_SIZE
}

impl Models {
    /// Every agent up to a size.
    pub fn all(size: usize) -> Models {
        Models::All { size, atoms: any_number(), empty_heads: false }
    }

    /// So many random agents.
    pub fn sample(count: u64, seed: u64) -> Models {
        Models::Sample { count, seed }
    }
}

impl std::fmt::Display for Models {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Models::File(path) => f.write_str(path),
            Models::Sample { count, seed } => write!(f, "{count} random agents from seed {seed}"),
            Models::All { size, atoms, empty_heads } => {
                write!(f, "all agents up to size {size}")?;
                if atoms < size {
                    write!(f, " with at most {atoms} atom{}", if *atoms == 1 { "" } else { "s" })?;
                }
                f.write_str(if *empty_heads { ", empty heads included" } else { "" })
            }
        }
    }
}

#[derive(Deserialize)]
#[serde(rename = "Claim", deny_unknown_fields)]
struct Written {
    #[serde(default = "ron_file::format")]
    format: u32,
    name: String,
    #[serde(default)]
    source: Citation,
    statement: String,
    #[serde(default)]
    interpreters: String,
    models: Vec<Models>,
    expected: Expected,
}

#[derive(Default, Deserialize)]
#[serde(rename = "Source", default, deny_unknown_fields)]
struct Citation {
    work: String,
    theorem: String,
}

#[derive(Deserialize)]
enum Expected {
    #[serde(alias = "holds")]
    Holds,
    #[serde(alias = "refuted")]
    Refuted,
    #[serde(alias = "inconclusive")]
    Inconclusive,
}

/// Reads a file that a claim names, or says why it cannot.
type Open<'o> = &'o dyn Fn(&str) -> Result<Source, String>;

impl Claim {
    /// `models` replaces those of the file, unless it is empty.
    #[doc(hidden)]
    pub fn read(
        file: Source,
        models: &[Models],
        includes: Vec<Source>,
        open: Open<'_>,
    ) -> Result<Claim, Vec<Message>> {
        let written: Written = ron_file::read(&file, SHAPE).map_err(|message| vec![message])?;
        ron_file::check_format(&file, written.format).map_err(|message| vec![message])?;
        let parts = [written.source.work, written.source.theorem];
        let mut claim = Claim {
            name: written.name,
            source: parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(", "),
            expected: match written.expected {
                Expected::Holds => Verdict::Holds,
                Expected::Refuted => Verdict::Refuted,
                Expected::Inconclusive => Verdict::Inconclusive,
            },
            ..Claim::unparsed(
                &written.statement,
                if models.is_empty() { &written.models } else { models },
                includes,
            )
        };
        claim.interpreters.extend(
            (!written.interpreters.is_empty())
                .then(|| Source::new(format!("the interpreters of {}", file.name()), written.interpreters)),
        );
        claim.complete(file, &written.statement, open)
    }

    /// A claim that is only a statement, expected to hold.
    #[doc(hidden)]
    pub fn of_statement(
        statement: &str,
        models: &[Models],
        includes: Vec<Source>,
        open: Open<'_>,
    ) -> Result<Claim, Vec<Message>> {
        Claim::unparsed(statement, models, includes).complete(
            Source::new("the statement", statement),
            statement,
            open,
        )
    }

    fn unparsed(statement: &str, models: &[Models], interpreters: Vec<Source>) -> Claim {
        let text = statement.split_whitespace().collect::<Vec<_>>().join(" ");
        let (name, statement, models) = (text.clone(), Statement::Constant(true), models.to_vec());
        Claim {
            name,
            source: String::new(),
            names: Names::default(),
            text,
            statement,
            expected: Verdict::Holds,
            models,
            files: Vec::new(),
            interpreters,
        }
    }

    /// Reads the named files and parses the statement, so that no mistake shows only in the middle of a sweep.
    fn complete(mut self, file: Source, statement: &str, open: Open<'_>) -> Result<Claim, Vec<Message>> {
        let error = |word: &str, title: &str, help: &str| vec![ron_file::error_at(&file, word, title, help)];
        let mut examples = Vec::new();
        for models in &self.models {
            match models {
                Models::File(path) => {
                    let agent = open(path).map_err(|cause| {
                        error(path, &cause, "a path in a claim is relative to the claim's file")
                    })?;
                    examples.push(Agent::open(agent.clone())?);
                    self.files.push(agent);
                }
                Models::All { size, .. } if *size > MAX_SIZE => {
                    return Err(error(
                        "All",
                        &format!("agents are listed up to size {MAX_SIZE}"),
                        "each size has about twenty times as many; use a sample for larger ones",
                    ));
                }
                _ => {}
            }
        }
        if examples.len() < self.models.len() || examples.is_empty() {
            examples.push(Agent::open(Source::new("example", EXAMPLE))?);
        }

        // A name has to make sense for one kind of model. The others then do not meet the hypotheses.
        let mut failure = Vec::new();
        for mut example in examples {
            let mut diagnostics = Diagnostics::default();
            self.declare_interpreters(&mut example, &mut diagnostics);
            let tokens = match ron_file::find(&file, &format!("\"{statement}\"")) {
                Some(place) => diagnostics.read_part(file.clone(), place.start + 1..place.end - 1),
                None => diagnostics.read(Source::new("the statement", statement)),
            };
            let mut cursor = Cursor::new(&tokens, &mut diagnostics);
            let mut parser = Parser { scope: Vec::new(), example: &mut example, names: Names::default() };
            let parsed = parser.statement(&mut cursor);
            match parsed.and_then(|parsed| cursor.expect_end().map(|()| parsed)) {
                Ok(statement) if !diagnostics.has_errors() => {
                    return Ok(Claim { statement, names: parser.names, ..self });
                }
                _ => failure = diagnostics.finish(),
            }
        }
        Err(failure)
    }

    pub(super) fn declare_interpreters(&self, model: &mut Model<Core>, diagnostics: &mut Diagnostics) {
        self.interpreters.iter().for_each(|source| declare_interpreters(model, source.clone(), diagnostics));
    }

    /// Its name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Widens the models: one size more, and samples ten times as large.
    pub fn thorough(mut self) -> Claim {
        for models in &mut self.models {
            match models {
                Models::All { size, .. } => *size = MAX_SIZE.min(*size + 1),
                Models::Sample { count, .. } => *count = count.saturating_mul(10),
                Models::File(_) => {}
            }
        }
        self
    }

    /// Draws its samples from another seed.
    pub fn with_seed(mut self, other: u64) -> Claim {
        for models in &mut self.models {
            if let Models::Sample { seed, .. } = models {
                *seed = other;
            }
        }
        self
    }
}
