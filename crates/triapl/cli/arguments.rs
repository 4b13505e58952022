//! The commands and their flags.

use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum};
use triapl::equivalence::Relation;

/// Computes what an agent program means, operationally and denotationally, and checks that the meanings agree.
#[derive(Parser)]
#[command(name = "triapl", version, after_help = AFTER_HELP)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

const AFTER_HELP: &str = "Example:\n  triapl compare specs/commute.agent --interpreter bold\n\n\
    Exit status: 0 holds or complete, 1 refuted, 2 bad input or usage, 3 inconclusive.";

#[derive(Subcommand)]
pub enum Command {
    /// Put O_o, O_m and M side by side, and check the theorems that relate them
    #[command(after_help = "Example:\n  triapl compare specs/commute.agent --interpreter bold")]
    Compare {
        #[command(flatten)]
        common: Common,
        #[command(flatten)]
        witnesses: Witnesses,
        #[command(flatten)]
        domain: Domain,
    },
    /// List the outcomes in one semantics
    #[command(after_help = "Example:\n  triapl outcomes specs/commute.agent --witnesses")]
    Outcomes {
        #[command(flatten)]
        common: Common,
        /// How to compute them [default: operational, or exact if that does not finish; denotational with --powerdomain]
        #[arg(long)]
        semantics: Option<Semantics>,
        #[command(flatten)]
        witnesses: Witnesses,
        #[command(flatten)]
        domain: Domain,
    },
    /// Count the states and transitions, and draw the graph
    #[command(after_help = "Example:\n  triapl explore specs/commute.agent --output commute.svg")]
    Explore {
        #[command(flatten)]
        common: Common,
        #[command(flatten)]
        drawing: Drawing,
        #[command(flatten)]
        seen: Seen,
        #[command(flatten)]
        witnesses: Witnesses,
    },
    /// Print the computation tree to a depth, and count the computations
    #[command(after_help = "Example:\n  triapl tree specs/section-6-2.agent --depth 4")]
    Tree {
        #[command(flatten)]
        common: Common,
        /// Draw the tree in an .svg file
        #[arg(long, short, value_name = "FILE")]
        output: Option<PathBuf>,
    },
    /// Print the approximants Φ⁰(⊥) ⊑ Φ¹(⊥) ⊑ … of M
    #[command(after_help = "Example:\n  triapl chain specs/commute.agent --powerdomain hoare")]
    Chain {
        #[command(flatten)]
        common: Common,
        /// Draw the chain climbing the Hasse diagram in an .svg file
        #[arg(long, short, value_name = "FILE")]
        output: Option<PathBuf>,
        #[command(flatten)]
        domain: Domain,
    },
    /// Compare the built-in interpreters and the file's own
    #[command(after_help = "Example:\n  triapl interpreters specs/bold-and-cautious.agent")]
    Interpreters {
        #[command(flatten)]
        common: Common,
        #[command(flatten)]
        witnesses: Witnesses,
    },
    /// Take transitions one at a time, or replay a witness
    #[command(after_help = "Example:\n  triapl step specs/section-6-2.agent --choices r1,r2 --derivations")]
    Step {
        #[command(flatten)]
        common: Common,
        #[command(flatten)]
        script: Script,
    },
    /// Check temporal properties on every run, and give a run against each that fails
    #[command(
        after_help = "Example:\n  triapl verify specs/commute.agent --ltl 'eventually B(at_work)' --fairness weak"
    )]
    Verify {
        #[command(flatten)]
        common: Common,
        /// A formula, or the name of a property of the file [default: all of the file's]
        #[arg(long, value_name = "FORMULA", visible_alias = "property")]
        ltl: Vec<String>,
        /// Which runs count [default: weak for GOAL, and else none]
        #[arg(long)]
        fairness: Option<Fairness>,
    },
    /// Check a GOAL agent's proof outline, and say which step fails, for which action and where
    #[command(after_help = "Example:\n  triapl prove specs/goal/shopping.agent")]
    Prove {
        /// An agent, or - for standard input
        file: PathBuf,
        #[command(flatten)]
        flags: Flags,
    },
    /// Decide whether two systems are equivalent, and explain or certify the answer
    #[command(
        after_help = "Example:\n  triapl equiv specs/commute.agent specs/commute.agent@standard --observe beliefs"
    )]
    Equiv(Equiv),
    /// Merge the equivalent states of a system
    #[command(
        after_help = "Example:\n  triapl reduce specs/cleaning-robot.agent --relation branching --hide apply --output robot.svg"
    )]
    Reduce(Reduce),
    /// Check claims on their models, and compare the verdicts with the expected ones
    #[command(after_help = "Example:\n  triapl check proofs-check")]
    Check(Check),
    /// Search for a counterexample to one claim, shrink it and save it
    #[command(
        after_help = "Examples:\n  triapl falsify bold cautious\n  triapl falsify --statement 'O_m(ordered) = O_o'"
    )]
    Falsify(Falsify),
    /// Test whether the rules are restricted, and compute the compositional semantics
    #[command(after_help = "Example:\n  triapl compositional specs/section-6-2.agent")]
    Compositional {
        /// An agent, or - for standard input
        file: PathBuf,
        #[command(flatten)]
        flags: Flags,
    },
    /// Print ⟦π⟧, the compositional meaning under any rules, for the plan and its parts
    #[command(after_help = "Example:\n  triapl relation specs/section-6-2.agent")]
    Relation {
        /// An agent, or - for standard input
        file: PathBuf,
        #[command(flatten)]
        flags: Flags,
    },
    /// Open the workbench: an editor with every tool beside it, and a course, in the browser
    #[command(after_help = "Example:\n  triapl serve --port 0")]
    Serve {
        /// The port on 127.0.0.1; 0 picks a free one
        #[arg(long, short, default_value_t = 3275, value_name = "N")]
        port: u16,
    },
    /// Computes one view for `serve`
    #[command(hide = true)]
    Answer,
    /// Write one self-contained HTML page about an agent
    #[command(after_help = "Example:\n  triapl report specs/commute.agent --output commute.html")]
    Report {
        #[command(flatten)]
        common: Common,
        /// Where to write it [default: standard output]
        #[arg(long, short, value_name = "FILE")]
        output: Option<PathBuf>,
    },
    /// Mark answers to an exercise, and give a counterexample to each wrong one
    #[command(
        after_help = "Example:\n  triapl mark docs/course/exercises/make-tea.ron docs/course/answers/make-tea"
    )]
    Mark {
        /// A claim
        exercise: PathBuf,
        /// Answers, or folders with *.agent files. --timeout is for each of them [default: 60]
        #[arg(required = true, value_name = "PATH")]
        answers: Vec<PathBuf>,
        #[command(flatten)]
        flags: Flags,
    },
}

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

/// What every command takes.
#[derive(Args)]
pub struct Flags {
    /// Use this plan instead of the file's
    #[arg(long, help_heading = "Agent")]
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
    /// Megabytes for the tables of each semantics [default: 2000]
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
    #[arg(long, short, value_name = "FILE")]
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
    /// Use all agents up to this size instead
    #[arg(long, value_name = "N")]
    pub size: Option<usize>,
    /// Use so many random agents instead
    #[arg(long, value_name = "N", value_parser = positive)]
    pub sample: Option<usize>,
    /// The language of the agents [default: the claim's, that of its first file, or core]
    #[arg(long, value_name = "NAME")]
    pub language: Option<String>,
    /// Go one size further, with samples ten times as large
    #[arg(long)]
    pub thorough: bool,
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
