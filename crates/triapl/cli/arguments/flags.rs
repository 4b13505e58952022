//! The groups of flags, and how their values are read.

use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};
use triapl::equivalence::Relation;
use triapl_claims::Shard;

#[derive(Args)]
pub struct Common {
    /// An agent, or - for standard input
    pub file: PathBuf,
    /// The name of an interpreter, or a meta-program
    #[arg(long, short, value_name = "NAME")]
    pub interpreter: Option<String>,
    #[command(flatten)]
    pub flags: Flags,
}

impl Common {
    /// The files that it reads.
    pub fn inputs(&self) -> impl Iterator<Item = &PathBuf> {
        [&self.file].into_iter().chain(&self.flags.include)
    }
}

/// What every command takes.
#[derive(Args)]
pub struct Flags {
    /// Use this plan instead of the file's
    #[arg(long, help_heading = "Agent", allow_hyphen_values = true)]
    pub plan: Option<String>,
    /// Use these beliefs instead of the file's
    #[arg(long, help_heading = "Agent")]
    pub beliefs: Option<String>,
    /// Add the interpreters of another file
    #[arg(long, value_name = "FILE", help_heading = "Agent")]
    pub include: Vec<PathBuf>,
    /// States that each semantics may store [default: 4000000; chain: 300000; generated agents: 300]
    #[arg(long, value_name = "N", help_heading = "Limits", value_parser = positive)]
    pub max_states: Option<usize>,
    /// Steps from the initial state; for M, rounds of a loop [default: none; tree: a page; chain: 256]
    #[arg(long, value_name = "N", help_heading = "Limits")]
    pub depth: Option<usize>,
    /// Seconds for the whole command
    #[arg(long, value_name = "S", help_heading = "Limits", value_parser = seconds)]
    pub timeout: Option<Duration>,
    /// Megabytes for the tables of each semantics [default: 2000, or less where memory is short]
    #[arg(long, value_name = "MB", help_heading = "Limits", value_parser = positive)]
    pub max_memory: Option<usize>,
    /// How to print the result
    #[arg(long, default_value = "text", help_heading = "Output")]
    pub format: Format,
    /// Entries of a list that text shows; the rest are counted [default: 30; tree: 200]
    #[arg(long, value_name = "N", help_heading = "Output", value_parser = positive)]
    pub rows: Option<usize>,
    /// The seed of the stepper's random moves, and of samples in place of a claim's own
    #[arg(long, value_name = "N", help_heading = "Output")]
    pub seed: Option<u64>,
}

#[derive(Args)]
pub struct Equiv {
    /// x.aut, x.agent or x.agent@INTERPRETER
    pub left: PathBuf,
    /// The same. In a preorder it is the one that allows more
    pub right: PathBuf,
    /// The relation to decide [default: a table of all, with the verdict of divergence-weak]
    #[arg(long, short, value_parser = relations(&[Relation::EQUIVALENCES, Relation::PREORDERS].concat()))]
    pub relation: Option<Relation>,
    /// Ask whether left does only what right allows [default: a table of all, with the verdict of weak-simulation]
    #[arg(long, num_args = 0..=1, value_parser = relations(Relation::PREORDERS))]
    pub preorder: Option<Option<Relation>>,
    /// If the relation holds, save the proof as RON
    #[arg(long, value_name = "FILE")]
    pub certificate: Option<PathBuf>,
    /// Do not decide, but check the certificate or the hand-written relation in this file
    #[arg(long, value_name = "FILE", conflicts_with = "certificate")]
    pub check: Option<PathBuf>,
    #[command(flatten)]
    pub seen: Seen,
    #[command(flatten)]
    pub flags: Flags,
}

#[derive(Args)]
pub struct Reduce {
    /// x.aut, x.agent or x.agent@INTERPRETER
    pub file: PathBuf,
    /// The equivalence by which states are merged
    #[arg(long, short, value_parser = relations(Relation::EQUIVALENCES))]
    pub relation: Relation,
    /// For an agent, the same as @NAME
    #[arg(long, short, value_name = "NAME")]
    pub interpreter: Option<String>,
    #[command(flatten)]
    pub drawing: Drawing,
    #[command(flatten)]
    pub seen: Seen,
    #[command(flatten)]
    pub flags: Flags,
}

#[derive(Args)]
pub struct Check {
    /// Claims, or folders of them
    #[arg(required = true, value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// Show the counterexample of every refuted claim, also where it is expected
    #[arg(long, short, help_heading = "Output")]
    pub witnesses: bool,
    #[command(flatten)]
    pub search: Search,
    #[command(flatten)]
    pub flags: Flags,
}

#[derive(Args)]
pub struct Falsify {
    /// A claim's file, or two interpreters that are claimed to have the same meaning
    #[arg(num_args = 1..=2, value_name = "CLAIM | FIRST SECOND", required_unless_present = "statement")]
    pub subject: Vec<String>,
    /// A statement, as in a claim's file
    #[arg(long, conflicts_with = "subject")]
    pub statement: Option<String>,
    /// Where to save the counterexample [default: a new file counterexample.agent]
    #[arg(long, short, value_name = "FILE", conflicts_with = "shard")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub search: Search,
    #[command(flatten)]
    pub flags: Flags,
}

/// The first three replace a claim's own models.
#[derive(Args)]
#[command(next_help_heading = "Models")]
pub struct Search {
    /// Use this agent instead of the claim's models
    #[arg(long, value_name = "FILE")]
    pub model: Vec<String>,
    /// Use all agents up to this size instead, with what else the claim's `All` says
    #[arg(long, value_name = "N")]
    pub size: Option<usize>,
    /// Use so many random agents instead, from the claim's seed
    #[arg(long, value_name = "N", value_parser = positive)]
    pub sample: Option<usize>,
    /// The language of the agents [default: the claim's, that of its first file, or core]
    #[arg(long, value_name = "NAME")]
    pub language: Option<String>,
    /// Go one size further, with samples ten times as large
    #[arg(long)]
    pub thorough: bool,
    /// Take only the Ith of N shares of the models, and print JSON for `merge`
    #[arg(long, value_name = "I/N")]
    pub shard: Option<Shard>,
}

#[derive(Args)]
pub struct Merge {
    /// What each shard printed, or a folder with that as *.json
    #[arg(required = true, value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// For shards of `check`: show every counterexample
    #[arg(long, short, help_heading = "Output")]
    pub witnesses: bool,
    /// For shards of `falsify`: where to save the counterexample [default: a new file counterexample.agent]
    #[arg(long, short, value_name = "FILE")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub flags: Flags,
}

#[derive(Args)]
pub struct Drawing {
    /// Write the graph to an .aut, .dot or .svg file
    #[arg(long, short, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Draw only the N states nearest to the start [default: 150 for SVG, all for DOT]
    #[arg(long, value_name = "N", requires = "output", value_parser = positive)]
    pub max_drawn: Option<usize>,
}

#[derive(Args)]
#[command(next_help_heading = "What is observed")]
pub struct Seen {
    /// Make these labels silent; `apply` stands for every `apply(…)`
    #[arg(long, value_name = "LABELS")]
    pub hide: Vec<String>,
    /// Give labels another name
    #[arg(long, value_name = "OLD=NEW")]
    pub rename: Vec<String>,
    /// See an agent's states too: `beliefs` for all of them, or chosen atoms
    #[arg(long, value_name = "ATOMS")]
    pub observe: Vec<String>,
    /// In .aut files, take `i` for an ordinary label, as mCRL2 does
    #[arg(long)]
    pub keep_i: bool,
}

#[derive(Args)]
pub struct Witnesses {
    /// Give a shortest run to each outcome, a lasso for ⊥, and the reason for each stuck state
    #[arg(long, short, help_heading = "Output")]
    pub witnesses: bool,
}

#[derive(Args)]
pub struct Domain {
    /// Show M in this powerdomain, and what that forgets [default: egli-milner]
    #[arg(long, help_heading = "Output")]
    pub powerdomain: Option<Powerdomain>,
}

#[derive(Args)]
pub struct Script {
    /// Take these moves first: numbers, labels or names, as in 2,1x5,r1; @FILE reads them from a file
    #[arg(long, value_name = "LIST", help_heading = "Steps")]
    pub choices: Option<String>,
    /// Print the derivation tree of each of those steps
    #[arg(long, help_heading = "Steps")]
    pub derivations: bool,
    /// Then say why a rule or an action does not apply; without a name, all of them
    #[arg(long, value_name = "NAME", num_args = 0..=1, default_missing_value = "", help_heading = "Steps")]
    pub why: Option<String>,
    /// Draw the run as a sequence diagram in an .svg file; with --derivations, draw those
    #[arg(long, short, value_name = "FILE", help_heading = "Steps")]
    pub output: Option<PathBuf>,
    /// Then read commands, as it does when none of the four flags above is given
    #[arg(long, help_heading = "Steps")]
    pub interactive: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Text,
    Json,
    Ron,
    /// A document for pdflatex with the tables, the tree, the chain or the derivations
    Latex,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Semantics {
    Operational,
    Denotational,
    Exact,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Fairness {
    None,
    Weak,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Powerdomain {
    EgliMilner,
    Hoare,
    Smyth,
}

impl Domain {
    pub fn powerdomain(&self) -> triapl::Powerdomain {
        match self.powerdomain {
            None | Some(Powerdomain::EgliMilner) => triapl::Powerdomain::EgliMilner,
            Some(Powerdomain::Hoare) => triapl::Powerdomain::Hoare,
            Some(Powerdomain::Smyth) => triapl::Powerdomain::Smyth,
        }
    }
}

fn relations(relations: &[Relation]) -> impl TypedValueParser<Value = Relation> + use<> {
    PossibleValuesParser::new(relations.iter().map(|relation| relation.name()))
        .try_map(|name| name.parse::<Relation>())
}

/// Reports print numbers with commas, so they can be pasted back that way.
fn positive(text: &str) -> Result<usize, String> {
    text.replace([',', '_'], "")
        .parse()
        .ok()
        .filter(|&number| number > 0)
        .ok_or_else(|| "expected a whole number above 0".into())
}

fn seconds(text: &str) -> Result<Duration, String> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.ok_or_else(|| "expected a number of seconds, such as 10 or 0.5".into())
}
