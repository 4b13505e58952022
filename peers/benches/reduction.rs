//! Reads and reduces the same files with triapl and with merc_reduction, in turn.
//!
//!     cargo bench --manifest-path peers/Cargo.toml

#[path = "../../benches/models/mod.rs"]
mod models;

use std::error::Error;
use std::fs::File;
use std::time::Instant;

use merc_lts::{LTS, read_mcrl2_aut};
use merc_reduction::reduce_lts;
use merc_utilities::Timing;
use triapl::equivalence::System;
use triapl::{Agent, Options};
use triapl_peers::{RELATIONS, aut, random};

const RUNS: usize = 3;
const MILLION: u32 = 1_000_000;

fn systems() -> Result<Vec<(String, String)>, Box<dyn Error>> {
    let mut options = Options::default();
    options.observation.hide = vec!["apply".into()];
    let mut systems = Vec::new();
    for (name, text) in models::all() {
        let observed = System::agent(name, Agent::parse(&text)?, None)?.reduce(None, &options);
        systems.push((name.to_string(), observed.to_aut().ok_or("a model was cut")?));
    }
    let mut rng = fastrand::Rng::with_seed(1);
    for (name, further, labels) in [("random, sparse", MILLION / 2, 3), ("random, dense", 4 * MILLION, 10)] {
        systems.push((name.to_string(), aut(MILLION, &random(&mut rng, MILLION, further, labels))));
    }
    for (name, label) in [("chain of a", 1), ("chain of tau", 0)] {
        for length in [MILLION / 4, MILLION] {
            let chain: Vec<_> = (0..length).map(|state| (state, label, state + 1)).collect();
            systems.push((format!("{name}, {}k", length / 1000), aut(length + 1, &chain)));
        }
    }
    Ok(systems)
}

fn main() -> Result<(), Box<dyn Error>> {
    let file = tempfile::NamedTempFile::new()?;
    println!(
        "{:<20} {:<10} {:>8} {:>7} {:>7} {:>6}",
        "system", "relation", "classes", "triapl", "merc", "ratio"
    );
    for (name, text) in systems()? {
        std::fs::write(&file, text)?;
        for (relation, equivalence) in &RELATIONS[..2] {
            let (mut ours, mut theirs, mut classes) = (f64::INFINITY, f64::INFINITY, 0);
            for _ in 0..RUNS {
                let start = Instant::now();
                let states = System::open_aut(&file)?.reduce(Some(*relation), &Options::default()).states;
                ours = ours.min(start.elapsed().as_secs_f64());

                let start = Instant::now();
                let lts = read_mcrl2_aut(File::open(&file)?).map_err(|error| error.to_string())?;
                classes = reduce_lts(lts, *equivalence, false, &Timing::new()).num_of_states();
                theirs = theirs.min(start.elapsed().as_secs_f64());
                assert_eq!(states, Some(classes));
            }
            println!(
                "{name:<20} {relation:<10} {classes:>8} {ours:>7.2} {theirs:>7.2} {:>6.2}",
                ours / theirs
            );
        }
    }
    Ok(())
}
