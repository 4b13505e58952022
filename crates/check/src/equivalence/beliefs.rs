//! What an observer sees of an agent's states.

use rustc_hash::FxHashMap;
use triapl_equivalence::{Builder, Observed};
use triapl_kernel::{Budget, Language, Stop};
use triapl_operational::StateSpace;

/// The predicates that are observed, and whose instances cannot be listed at the start. Each has its rules.
pub fn unlisted<L: Language>(language: &mut L, observed: &Observed<'_>) -> Vec<(String, String)> {
    let believed = language.believed(language.initial(), &|name| observed.derives(name));
    believed.map(|believed| believed.unlisted).unwrap_or_default()
}

/// The label `observe(…)` of each state, if states are observed.
pub(super) fn observations<L: Language>(
    language: &mut L,
    space: &StateSpace<L::State>,
    observed: &mut Observed<'_>,
    builder: &mut Builder,
    mut budget: Budget,
) -> Result<Vec<u32>, Stop> {
    let count = if observed.observation.observe.is_empty() { 0 } else { space.graph.states() };
    let (mut known, mut labels) = (FxHashMap::default(), Vec::new());
    // What was explored before a limit ended the search is still looked at.
    let is_spent = matches!(space.stop, Some(Stop::Time(_) | Stop::Interrupted | Stop::Memory(_)));
    while labels.len() < count {
        let part = language.observable(space.configuration(labels.len() as u32).state);
        if let Some(&label) = known.get(&part) {
            labels.push(label);
            continue;
        }
        if !is_spent {
            budget.tick(labels.len(), || language.memory())?;
        }
        let mut believed = language.believed(part, &|name| observed.derives(name))?;
        if let Some((name, _)) = believed.unlisted.pop() {
            // The states so far have listed it, so they are labelled anew.
            observed.pass_over(name).map_err(Stop::Undecided)?;
            (known, labels) = (FxHashMap::default(), Vec::new());
            continue;
        }
        believed.items.retain(|item| observed.sees(item));
        let label = builder.label(&format!("observe({})", believed.items.join(", ")));
        labels.push(*known.entry(part).or_insert(label));
    }
    observed.has_labelled_states = true;
    Ok(labels)
}
