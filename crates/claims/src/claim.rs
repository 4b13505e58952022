//! A claim as a file: its statement, the models that it ranges over, and the verdict that is expected.

use serde::Deserialize;
use triapl_check::ron_file;
use triapl_kernel::Verdict;
use triapl_kernel::file::{Additions, USUAL};
use triapl_syntax::{Message, Source, plain};

use crate::Catalogue;
use crate::exercise::Setting;
use crate::question::{Ask, Draft};

const SHAPE: &str = r#"a claim looks like (name: "mine", source: (work: "…", theorem: "…"), statement: "O_o = M(standard)", models: [All(size: 4)], expected: Holds)"#;

/// No language lists its agents beyond this size.
pub const MAX_SIZE: usize = 10;

/// A statement about agents, ready to be checked.
pub struct Claim {
    pub(crate) name: String,
    pub(crate) source: String,
    pub(crate) text: String,
    pub(crate) language: String,
    pub(crate) question: Box<dyn Ask>,
    pub(crate) expected: Verdict,
    pub(crate) models: Vec<Models>,
    /// The contents of the named files, in order.
    pub(crate) files: Vec<Source>,
    pub(crate) additions: Additions,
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

    /// What is searched when nobody says: a sample, and in the core language all small agents too.
    pub fn usual(language: Option<&str>) -> Vec<Models> {
        match language.is_none_or(|language| language == USUAL) {
            true => vec![Models::all(5), Models::sample(20_000, 0)],
            false => vec![Models::sample(2_000, 0)],
        }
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

#[derive(Clone, Default, Deserialize)]
#[serde(rename = "Claim", deny_unknown_fields)]
pub(crate) struct Written {
    #[serde(default = "ron_file::format")]
    format: u32,
    name: String,
    #[serde(default)]
    source: Citation,
    #[serde(default)]
    pub language: String,
    statement: String,
    #[serde(default)]
    interpreters: String,
    #[serde(default)]
    pub models: Vec<Models>,
    expected: Expected,
    #[serde(default)]
    pub exercise: Setting,
}

#[derive(Clone, Default, Deserialize)]
#[serde(rename = "Source", default, deny_unknown_fields)]
struct Citation {
    work: String,
    theorem: String,
}

#[derive(Clone, Default, Deserialize)]
enum Expected {
    #[default]
    #[serde(alias = "holds")]
    Holds,
    #[serde(alias = "refuted")]
    Refuted,
    #[serde(alias = "inconclusive")]
    Inconclusive,
}

/// Changes to a claim as it is read, and the way to the files that it names.
pub struct Reading<'a> {
    pub catalogue: &'a Catalogue,
    /// They replace the claim's own, unless there are none.
    pub models: &'a [Models],
    /// So do all agents up to this size and a sample of so many, with what else the claim says about those.
    pub size: Option<usize>,
    pub sample: Option<u64>,
    /// It replaces the claim's own.
    pub language: Option<&'a str>,
    pub additions: Additions,
    /// Reads a file, or says why it cannot.
    pub open: &'a dyn Fn(&str) -> Result<Source, String>,
}

impl<'a> Reading<'a> {
    /// It changes nothing.
    pub fn new(catalogue: &'a Catalogue, open: &'a dyn Fn(&str) -> Result<Source, String>) -> Self {
        Reading {
            catalogue,
            models: &[],
            size: None,
            sample: None,
            language: None,
            additions: Additions::default(),
            open,
        }
    }

    fn models(&self, own: &[Models]) -> Vec<Models> {
        let mut models = self.models.to_vec();
        let mut add = |usual: Models, resized: &dyn Fn(&Models) -> Option<Models>| {
            let before = models.len();
            for each in own.iter().filter_map(resized) {
                models.extend((!models[before..].contains(&each)).then_some(each));
            }
            models.extend((models.len() == before).then_some(usual));
        };
        if let Some(size) = self.size {
            add(Models::all(size), &|own| match *own {
                Models::All { atoms, empty_heads, .. } => Some(Models::All { size, atoms, empty_heads }),
                _ => None,
            });
        }
        if let Some(count) = self.sample {
            add(Models::sample(count, 0), &|own| match *own {
                Models::Sample { seed, .. } => Some(Models::Sample { count, seed }),
                _ => None,
            });
        }
        if models.is_empty() { own.to_vec() } else { models }
    }
}

fn paths(models: &[Models]) -> impl Iterator<Item = &String> {
    models.iter().filter_map(|models| if let Models::File(path) = models { Some(path) } else { None })
}

impl Claim {
    #[doc(hidden)]
    pub fn read(file: Source, reading: Reading<'_>) -> Result<Claim, Vec<Message>> {
        Claim::new(&file, read_written(&file)?, reading)
    }

    /// A claim that is only a statement, expected to hold.
    #[doc(hidden)]
    pub fn of_statement(statement: &str, reading: Reading<'_>) -> Result<Claim, Vec<Message>> {
        let written =
            Written { name: on_one_line(statement), statement: statement.to_string(), ..Written::default() };
        Claim::new(&Source::new("the statement", statement), written, reading)
    }

    pub(crate) fn new(file: &Source, written: Written, reading: Reading<'_>) -> Result<Claim, Vec<Message>> {
        let error = |word: &str, title: &str, help: &str| vec![ron_file::error_at(file, word, title, help)];
        let (catalogue, models) = (reading.catalogue, reading.models(&written.models));
        let open = |path: &String| {
            (reading.open)(path)
                .map_err(|cause| error(path, &cause, "a path in a claim is relative to the claim's file"))
        };
        let files: Vec<Source> = paths(&models).map(open).collect::<Result<_, _>>()?;

        let mut additions = Additions { are_of_a_claim: true, ..reading.additions };
        let mut strict = additions.clone();
        if !written.interpreters.is_empty() {
            let own = Source::new(format!("the interpreters of {}", file.name()), written.interpreters);
            strict.declarations.push(own.clone());
            additions.includes.push(own);
        }

        let stated = reading
            .language
            .map(str::to_string)
            .or(Some(plain(&written.language)).filter(|name| !name.is_empty()));
        // The claim's first file tells its language also where other models take the place of that file.
        let first = match (&stated, files.first()) {
            (None, None) => paths(&written.models).next().map(open).transpose()?,
            (_, first) => first.cloned(),
        };
        let language =
            stated.or_else(|| first.map(|file| catalogue.language_of(&file))).unwrap_or(USUAL.to_string());
        let generator = catalogue.generator(&language).ok_or_else(|| {
            error(
                &language,
                &format!("there is no language `{language}`"),
                &format!("the languages are: {}", catalogue.languages().join(", ")),
            )
        })?;
        let draft = Draft {
            catalogue,
            language: &language,
            file,
            statement: &written.statement,
            models: &models,
            files: &files,
            additions: &additions,
            strict: &strict,
        };

        let citation = [written.source.work, written.source.theorem];
        Ok(Claim {
            question: (generator.parse)(&draft)?,
            name: written.name,
            language,
            source: citation.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(", "),
            text: on_one_line(&written.statement),
            expected: match written.expected {
                Expected::Holds => Verdict::Holds,
                Expected::Refuted => Verdict::Refuted,
                Expected::Inconclusive => Verdict::Inconclusive,
            },
            models,
            files,
            additions,
        })
    }

    /// Its name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What is legal but doubtful in its statement, such as an atom that none of its files has.
    pub fn warnings(&self) -> &[Message] {
        self.question.warnings()
    }

    /// Whether some of its models are drawn at random.
    #[doc(hidden)]
    pub fn has_sample(&self) -> bool {
        self.models.iter().any(|models| matches!(models, Models::Sample { .. }))
    }

    /// The names under which its models' files were read.
    #[doc(hidden)]
    pub fn file_names(&self) -> impl Iterator<Item = &str> {
        self.files.iter().map(Source::name)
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

fn on_one_line(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

pub(crate) fn read_written(file: &Source) -> Result<Written, Vec<Message>> {
    let written: Written = ron_file::read(file, SHAPE).map_err(|message| vec![message])?;
    ron_file::check_format(file, written.format).map_err(|message| vec![message])?;
    Ok(written)
}
