//! Times the exact engine against enumeration, and on one run of more than 2ⁿ steps.
//!
//!     cargo bench --bench exact

mod models;

use std::time::Instant;

use triapl::{Agent, Error, Options, Semantics};

const RUNS: usize = 5;

fn hanoi(n: usize) -> String {
    format!(
        "sort height = 0..{n}. abstract tower(height). plan tower({n}).
         action move when odd => -odd.
         action move => +odd.
         rule tower(N) | N > 0 ~> tower(N - 1); move; tower(N - 1).
         rule tower(0) ~> E."
    )
}

/// The best time of each of two jobs, which run in turn.
fn race(jobs: [(&str, Semantics); 2]) -> Result<[f64; 2], Error> {
    let mut best = [f64::INFINITY; 2];
    for _ in 0..RUNS {
        for ((text, semantics), best) in jobs.into_iter().zip(&mut best) {
            let start = Instant::now();
            assert!(Agent::parse(text)?.outcomes(semantics, &Options::default())?.complete);
            *best = best.min(start.elapsed().as_secs_f64());
        }
    }
    Ok(best)
}

fn main() -> Result<(), Error> {
    for (name, text) in models::all() {
        let [enumerated, exact] = race([(&text, Semantics::Operational), (&text, Semantics::Exact)])?;
        println!(
            "{name:<12} enumeration {enumerated:.3} s, exact {exact:.3} s, ratio {:.2}",
            exact / enumerated
        );
    }
    let [small, large] = race([(&hanoi(1000), Semantics::Exact), (&hanoi(10_000), Semantics::Exact)])?;
    println!("hanoi 1000 {small:.3} s, hanoi 10000 {large:.3} s, ratio {:.1}", large / small);
    Ok(())
}
