//! Times the layout of the 150 states nearest to the start of some graphs, with and without an interpreter.
//!
//!     cargo bench --bench layout

mod models;

use std::time::Instant;

use triapl::report::svg;
use triapl::{Agent, Error, Options};

const RUNS: usize = 3;
const STATES: usize = 150;

fn main() -> Result<(), Error> {
    let shipped = [("cleaning-robot", include_str!("../specs/cleaning-robot.agent").to_string())];
    println!("{:<15} {:<9} {:>6} {:>12} {:>7}", "model", "level", "states", "transitions", "seconds");
    for (name, text) in shipped.into_iter().chain(models::all()) {
        for mut options in [Options::default(), Options::under("standard")] {
            options.limits.states = Some(10 * STATES);
            let (_, graph) = Agent::parse(&text)?.graph(STATES, &options)?;
            let time = |_| {
                let start = Instant::now();
                std::hint::black_box(svg(&graph));
                start.elapsed().as_secs_f64()
            };
            let (best, level) = (
                (0..RUNS).map(time).fold(f64::INFINITY, f64::min),
                options.interpreter.as_deref().unwrap_or("object"),
            );
            println!(
                "{name:<15} {level:<9} {:>6} {:>12} {best:>7.3}",
                graph.node_count(),
                graph.edge_count()
            );
        }
    }
    Ok(())
}
