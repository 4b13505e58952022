//! Times programs that are a chain of rules, at some length and at ten times that. Reading the text is timed too.
//!
//!     cargo bench --bench growth

use std::time::Instant;

use triapl::{Loader, Options, Semantics};

const RUNS: usize = 5;

struct Chain {
    name: &'static str,
    length: usize,
    start: &'static str,
    /// `#` stands for the number of the link, and `@` for that of the next.
    link: &'static str,
    job: fn(Loader),
}

const CHAINS: &[Chain] = &[
    Chain {
        name: "core, compositional",
        length: 1000,
        start: "abstract stage0. plan stage0.",
        link: "abstract stage@. rule stage# ~> stage@.",
        job: |loader| assert!(loader.compositionality(&Options::default()).unwrap().limit.is_none()),
    },
    Chain {
        name: "3APL",
        length: 1000,
        start: "language 3apl. abstract stage0. plan stage0.",
        link: "abstract stage@. rule stage# ~> stage@.",
        job: outcomes,
    },
    Chain {
        name: ".asl",
        length: 1000,
        start: "language asl. !stage0.",
        link: "+!stage# <- !stage@.",
        job: outcomes,
    },
    Chain {
        name: "AgentSpeak, translated",
        length: 1000,
        start: "language agentspeak. !stage0.",
        link: "action work#. +!stage# <- work#; !stage@.",
        job: |loader| drop(loader.translate("3apl", None).unwrap()),
    },
    Chain {
        name: "AGENT0",
        length: 200,
        start: "language agent0. beliefs at0.",
        link: "action leave# => -at#, +at@. rule B(at#) ~> leave#.",
        job: outcomes,
    },
    Chain {
        name: "GOAL",
        length: 100,
        start: "language goal. beliefs at0. goals elsewhere.",
        link: "action leave# => -at#, +at@. rule B(at#) -> do(leave#).",
        job: outcomes,
    },
    Chain {
        name: "An error in each rule",
        length: 2000,
        start: "",
        link: "action work#. rule work# ~> unknown#.",
        job: |loader| assert!(loader.load().is_err()),
    },
];

fn outcomes(loader: Loader) {
    assert!(loader.load().unwrap().outcomes(Semantics::Operational, &Options::default()).unwrap().complete);
}

fn main() {
    for chain in CHAINS {
        let link = |number: usize| {
            chain.link.replace('#', &number.to_string()).replace('@', &(number + 1).to_string())
        };
        let text =
            |length| (0..length).map(link).fold(chain.start.to_string(), |text, link| text + "\n" + &link);
        let (texts, mut best) = ([chain.length, 10 * chain.length].map(text), [f64::INFINITY; 2]);
        for _ in 0..RUNS {
            for (text, best) in texts.iter().zip(&mut best) {
                let start = Instant::now();
                (chain.job)(Loader::text("chain", text));
                *best = best.min(start.elapsed().as_secs_f64());
            }
        }
        let [short, long] = best;
        println!(
            "{:<24}{:>5} rules {short:.4} s, ten times {long:.4} s, ratio {:.0}",
            chain.name,
            chain.length,
            long / short
        );
    }
}
