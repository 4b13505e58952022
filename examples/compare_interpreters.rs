//! Loads an agent, and asks of each interpreter what it loses against the object level.
//!
//!     cargo run --example compare_interpreters

use triapl::{Agent, Error, Options, Verdict};

fn main() -> Result<(), Error> {
    let mut agent = Agent::parse(include_str!("../specs/commute.agent"))?;
    for name in agent.interpreter_names() {
        let comparison = agent.compare(&Options::under(&name))?;
        assert_eq!(comparison.verdict, Verdict::Holds, "O_m and M agree under every interpreter");
        println!("{name} loses {}", comparison.lost.len());
        for loss in &comparison.lost {
            let outcome = loss.outcome.as_ref().map_or("⊥".to_string(), ToString::to_string);
            let steps = loss.run.as_ref().map(|run| run.steps.join(", ")).unwrap_or_default();
            println!("  {outcome} by {steps}");
        }
    }
    Ok(())
}

#[test]
fn runs() -> Result<(), Error> {
    main()
}
