//! Every reader behind one signature. Whatever it is given, it has to return.

use std::time::Duration;

use triapl::claims::{self, Models, Search};
use triapl::equivalence::{Relation, System, parse_certificate};
use triapl::{Agent, Error, Loader, Options};

/// One kind of text, and what reads it.
pub struct Reader {
    pub name: &'static str,
    /// Reads the text, and makes a little use of it.
    pub read: fn(&[u8]) -> Result<(), Error>,
    /// Texts to start from.
    pub seeds: fn() -> Vec<String>,
}

const AGENT: &str =
    "beliefs p. action a => +q. action b when q => -p. abstract go. rule r: go | p ~> a; b. plan go.";
const SYSTEM: &str = "des (0,3,3)\n(0,\"a\",1)\n(1,tau,2)\n(2,\"b(1, 2)\",0)\n";

macro_rules! language {
    ($name:literal, $header:expr) => {
        Reader {
            name: $name,
            read: |bytes| run(Loader::text("x.agent", [$header.as_bytes(), bytes].concat())),
            seeds: || {
                let own = |text: &&str| language_line(text) == $header;
                shipped(".agent").filter(own).map(|text| text.replacen($header, "", 1)).collect()
            },
        }
    };
    ($name:literal) => {
        language!($name, concat!("language ", $name, "."))
    };
}

pub const READERS: &[Reader] = &[
    language!("core", ""),
    language!("goal"),
    language!("3apl"),
    language!("agentspeak"),
    language!("congolog"),
    language!("agent0"),
    language!("goal-directed"),
    language!("meta-apl"),
    Reader { name: "asl", read: |bytes| run(Loader::text("x.asl", bytes)), seeds: || texts(shipped(".asl")) },
    Reader {
        name: "interpreter-and-formula",
        read: |bytes| {
            let (mut agent, text) = (Agent::parse(AGENT)?, String::from_utf8_lossy(bytes));
            let mut under = brief();
            under.interpreter = Some(text.to_string());
            agent.compare(&under).map(drop).or_else(|_| agent.verify(&[text], &brief()).map(drop))
        },
        seeds: || {
            texts([
                "while notEmptyPlan and not B(p -> q) do (execute + apply(r)); skip od",
                "if enabled(apply(any)) or startsWith(a; b) then standard else bold fi",
                "always (B(p) -> next eventually emptyPlan) and (enabled(execute) until B(q))",
                "B(p) leads_to B(q) or B(p) unless B(q)",
            ])
        },
    },
    Reader {
        name: "claim",
        read: |bytes| {
            // The models replace the claim's own, so that no file is opened.
            let mut search = Search::default();
            search.models = vec![Models::sample(1, 0)];
            claims::parse("x.ron", bytes, &search).map(drop)
        },
        seeds: || texts(shipped(".ron")),
    },
    Reader {
        name: "aut",
        read: |bytes| {
            System::parse_aut("x.aut", bytes)?.reduce(Some(Relation::Branching), &brief());
            Ok(())
        },
        seeds: || texts(shipped(".aut").chain([SYSTEM])),
    },
    Reader {
        name: "certificate",
        read: |bytes| {
            let certificate = parse_certificate("x.ron", bytes)?;
            let mut left = System::agent("left", Agent::parse(AGENT)?, None)?;
            left.check(
                &mut System::parse_aut("right", SYSTEM)?,
                &certificate,
                certificate.relation(),
                &brief(),
            )
            .map(drop)
        },
        seeds: || {
            texts([
                r#"(relation: "weak", pairs: [("⟨go, {p}⟩", 0), ("<a; b, {p}>", 1)])"#,
                r#"Certificate(format: 1, relation: "trace", observation: (hide: ["a"]), sets: [(["⟨b, {q, p}⟩"], [1, 2])])"#,
            ])
        },
    },
];

fn shipped(ending: &'static str) -> impl Iterator<Item = &'static str> {
    triapl::workbench::examples().filter(move |(path, _)| path.ends_with(ending)).map(|(_, text)| text)
}

fn texts(all: impl IntoIterator<Item = &'static str>) -> Vec<String> {
    all.into_iter().map(str::to_string).collect()
}

fn language_line(text: &str) -> &str {
    text.lines().find(|line| line.starts_with("language ")).unwrap_or_default()
}

fn run(loader: Loader) -> Result<(), Error> {
    let mut options = brief();
    options.witnesses = true;
    loader.load()?.explore(&options).map(drop)
}

fn brief() -> Options {
    let mut options = Options::default();
    (options.limits.states, options.limits.time) = (Some(8), Some(Duration::from_millis(200)));
    options
}
