//! Times the check of a liveness property that holds, against exploring the same graph.
//!
//!     cargo bench --bench temporal

mod models;

use std::time::Instant;

use triapl::{Agent, Error, Fairness, Options, Verdict};

const RUNS: usize = 5;
const PROPERTY: &str = "always eventually (enabled(execute) or emptyPlan)";

fn main() -> Result<(), Error> {
    let mut fair = Options::default();
    fair.fairness = Some(Fairness::Weak);
    println!("{:<12} {:>8} {:>8} {:>6} {:>8} {:>6}", "model", "explore", "verify", "ratio", "fair", "ratio");
    for (name, text) in models::all() {
        let mut best = [f64::INFINITY; 3];
        for _ in 0..RUNS {
            for (options, best) in [None, Some(&Options::default()), Some(&fair)].into_iter().zip(&mut best) {
                let (start, mut agent) = (Instant::now(), Agent::parse(&text)?);
                match options {
                    None => assert!(agent.explore(&Options::default())?.complete),
                    Some(options) => assert_eq!(agent.verify(&[PROPERTY], options)?.verdict, Verdict::Holds),
                }
                *best = best.min(start.elapsed().as_secs_f64());
            }
        }
        let [explore, plain, fair] = best;
        println!(
            "{name:<12} {explore:>8.2} {plain:>8.2} {:>6.2} {fair:>8.2} {:>6.2}",
            plain / explore,
            fair / explore
        );
    }
    Ok(())
}
