//! How many small agents a second a sweep of Theorems 1 and 3 decides, on all cores.
//!
//!     cargo bench --bench sweep

use std::time::Instant;

use triapl::claims::{self, Models, Search};
use triapl::{Error, Limits, Verdict};

const RUNS: usize = 3;

fn main() -> Result<(), Error> {
    println!("{:<26} {:>8} {:>8} {:>8} {:>16}", "models", "tried", "decided", "seconds", "decided a second");
    for models in [Models::all(5), Models::sample(50_000, 1)] {
        let mut search = Search::default();
        search.models = vec![models];
        let claim = claims::from_statement("O_o = O_m(standard) and O_m(standard) = M(standard)", &search)?;
        let timed = (0..RUNS).map(|_| {
            let start = Instant::now();
            (claims::check(&claim, &Limits::default()), start.elapsed())
        });
        let Some((finding, time)) = timed.min_by_key(|(_, time)| *time) else { continue };
        assert_eq!(finding.verdict, Verdict::Holds);
        let (tally, seconds) = (finding.tally, time.as_secs_f64());
        let name = finding.over[0].replace(" from seed 1", "");
        println!(
            "{name:<26} {:>8} {:>8} {seconds:>8.2} {:>16.0}",
            tally.tried,
            tally.decided,
            tally.decided as f64 / seconds
        );
    }
    Ok(())
}
