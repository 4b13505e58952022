//! Times O_o, O_m and M on the same agents, in turn, and gives the ratio of M to O_m.
//!
//!     cargo bench --bench semantics

mod models;

use std::time::Instant;

use triapl::{Agent, Error, Options, Semantics};

const RUNS: usize = 5;

fn main() -> Result<(), Error> {
    let meanings = [
        (Semantics::Operational, Options::default()),
        (Semantics::Operational, Options::under("standard")),
        (Semantics::Denotational, Options::under("standard")),
    ];
    println!("{:<12} {:>9} {:>7} {:>7} {:>7} {:>8}", "model", "states", "O_o", "O_m", "M", "M / O_m");
    for (name, text) in models::all() {
        let mut best = [f64::INFINITY; 3];
        for _ in 0..RUNS {
            for ((semantics, options), best) in meanings.iter().zip(&mut best) {
                let start = Instant::now();
                // A fresh agent, so that no run finds its plans interned by another.
                assert!(Agent::parse(&text)?.outcomes(*semantics, options)?.complete);
                *best = best.min(start.elapsed().as_secs_f64());
            }
        }
        let (states, [object, meta, denoted]) =
            (Agent::parse(&text)?.explore(&Options::default())?.states, best);
        println!("{name:<12} {states:>9} {object:>7.2} {meta:>7.2} {denoted:>7.2} {:>8.2}", denoted / meta);
    }
    Ok(())
}
