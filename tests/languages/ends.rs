//! How the runs of an agent end, in words that a test can compare.

use triapl::report::Outcomes;

/// The final beliefs of each outcome, and then `stuck` and `⊥` if those are possible. `text` is the agent's.
pub fn ends_of(meaning: &Outcomes, text: &str) -> Vec<String> {
    assert!(meaning.complete, "{text}: {:?}", meaning.limit);
    let mut ends: Vec<_> =
        meaning.outcomes.iter().map(|outcome| outcome.state.observation().join(" ")).collect();
    ends.sort();
    ends.extend((meaning.stuck == Some(true)).then(|| "stuck".to_string()));
    ends.extend((meaning.diverges == Some(true)).then(|| "⊥".to_string()));
    ends
}
