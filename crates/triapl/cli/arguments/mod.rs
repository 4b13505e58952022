//! The commands.

mod flags;

use std::path::PathBuf;

use clap::{Parser, Subcommand};
pub use flags::{
    Check, Common, Domain, Drawing, Equiv, Fairness, Falsify, Flags, Format, Merge, Reduce, Script, Search,
    Seen, Semantics, Witnesses,
};

/// Computes what an agent program means, operationally and denotationally, and checks that the meanings agree.
#[derive(Parser)]
#[command(name = "triapl", version, after_help = AFTER_HELP)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

const AFTER_HELP: &str = "Example:\n  triapl examples --output .\n  triapl compare specs/commute.agent --interpreter bold\n\n\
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
    /// Join what the shards of `check` or `falsify` printed to the report of a single run
    #[command(
        after_help = "Example:\n  parallel 'triapl check proofs-check --shard {}/4 > shard-{}.json' ::: 1 2 3 4\n  triapl merge shard-*.json",
        mut_args(hide_search_flags)
    )]
    Merge(Merge),
    /// Write an agent in another language
    #[command(after_help = "Example:\n  triapl translate specs/congolog/elevator.agent --to 3apl")]
    Translate {
        #[command(flatten)]
        common: Common,
        /// promela or maude, for the core language; 3apl, for AgentSpeak and ConGolog; meta-apl, for Goal-directed 3APL
        #[arg(long, value_name = "LANGUAGE")]
        to: String,
        /// Where to write it [default: standard output]
        #[arg(long, short, value_name = "FILE")]
        output: Option<PathBuf>,
    },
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
    /// List the agents, claims and lessons that come with triapl, print one, or write them out
    #[command(
        after_help = "Examples:\n  triapl examples\n  triapl examples commute | triapl compare -\n  triapl examples --output ."
    )]
    Examples {
        /// The name of a file or a folder, with as much of its path as it takes [default: all]
        name: Option<String>,
        /// Write them below this folder, each claim with its agents. No file is overwritten
        #[arg(long, short, value_name = "FOLDER")]
        output: Option<PathBuf>,
    },
    /// Print the script with which a shell completes these commands
    #[command(after_help = "Example:\n  source <(triapl completions bash)")]
    Completions {
        /// Whose script
        shell: clap_complete::Shell,
    },
}

/// `merge` reads them only to say where they belong.
fn hide_search_flags(argument: clap::Arg) -> clap::Arg {
    let is_hidden =
        matches!(argument.get_help_heading(), Some("Agent" | "Limits")) || argument.get_id() == "seed";
    argument.hide(is_hidden)
}
