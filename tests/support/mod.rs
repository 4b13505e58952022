//! What the integration tests share.

use std::collections::BTreeSet;

use triapl::report::Outcomes;

/// The members of a meaning as text, with `⊥` among them.
pub fn members(meaning: &Outcomes) -> BTreeSet<String> {
    let bottom = (meaning.diverges == Some(true)).then(|| "⊥".to_string());
    meaning.outcomes.iter().map(|outcome| outcome.state.to_string()).chain(bottom).collect()
}
