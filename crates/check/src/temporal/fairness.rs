//! Weak fairness: no task is on offer for ever without being taken.

use std::collections::BTreeSet;

use serde::Serialize;
use triapl_base::Interner;
use triapl_kernel::{Label, Language, Undecided};
use triapl_operational::{Configuration, Scratch, System};

/// Which runs a temporal property speaks of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Fairness {
    /// All of them.
    None,
    /// Those that do not pass a step over for ever while it stays possible.
    Weak,
}

impl Fairness {
    #[doc(hidden)]
    pub fn usual<L: Language>(language: &L) -> Fairness {
        if language.assumes_fairness() { Fairness::Weak } else { Fairness::None }
    }
}

/// The task of a step. An interpreter's idle steps have none.
pub(super) fn task<L: Language>(system: &mut System<'_, L>, label: Label) -> Option<Label> {
    (label != Label::IDLE).then(|| system.language().task(label))
}

/// The tasks that can be taken next, perhaps after idle steps. Without those, the test of an interpreter's loop
/// would interrupt every offer, and every run would be fair.
pub(super) fn offered<L: Language>(
    system: &mut System<'_, L>,
    configuration: Configuration<L::State>,
) -> Result<BTreeSet<Label>, Undecided> {
    let (mut tasks, mut reached, mut scratch) =
        (BTreeSet::new(), Interner::default(), Scratch::<L, ()>::default());
    reached.intern(configuration);
    let mut next = 0;
    while let Some(&source) = reached.values().get(next) {
        system.successors(source, &mut scratch)?;
        for step in &scratch.steps {
            if let Some(task) = task(system, step.label) {
                tasks.insert(task);
            } else {
                reached.intern(step.target);
            }
        }
        next += 1;
    }
    Ok(tasks)
}
