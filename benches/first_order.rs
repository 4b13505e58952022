//! Times the exploration of a blocks world in 3APL against that of its grounded twin in the core language.
//!
//!     cargo bench --bench first_order

use std::time::Instant;

use triapl::{Agent, Error, Options};

const RUNS: usize = 7;
const HEADER: &str = "language 3apl.";

/// The states, the transitions and the seconds. Reading and grounding the text are not timed.
fn explore(text: &str) -> Result<(usize, usize, f64), Error> {
    let mut agent = Agent::parse(text)?;
    let start = Instant::now();
    let graph = agent.explore(&Options::default())?;
    assert!(graph.complete);
    Ok((graph.states, graph.transitions, start.elapsed().as_secs_f64()))
}

fn main() -> Result<(), Error> {
    let first_order =
        include_str!("../specs/3apl/blocks-world.agent").replace("{a, b, c}", "{a, b, c, d, e, f, g}");
    let grounded = first_order.replace(HEADER, "");
    let (mut best, mut sizes) = ([f64::INFINITY; 2], [(0, 0); 2]);
    for _ in 0..RUNS {
        for (index, text) in [&grounded, &first_order].into_iter().enumerate() {
            let (states, transitions, seconds) = explore(text)?;
            (best[index], sizes[index]) = (best[index].min(seconds), (states, transitions));
        }
    }
    assert_eq!(sizes[0], sizes[1], "the twins have one graph");
    let ([core, three_apl], (states, transitions)) = (best, sizes[0]);
    println!("7 blocks, {states} states, {transitions} transitions");
    println!("core {core:.3} s, 3APL {three_apl:.3} s, ratio {:.1}", three_apl / core);
    Ok(())
}
