//! The steps of one side, and the relation ⇒ that abstracts from the silent ones (definition 8.2.2).

use std::hash::Hash;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use triapl_base::Interner;
use triapl_kernel::translation::{Side, Silence};
use triapl_kernel::{Budget, Label, Language, Stop};

/// What is seen of a step. `None` if it is silent.
type Seen = Option<Rc<str>>;

pub(super) struct Move<S> {
    pub label: Label,
    pub seen: Seen,
    pub target: S,
}

pub(super) struct Moves<S> {
    known: FxHashMap<S, Rc<[Move<S>]>>,
    count: usize,
}

impl<S> Default for Moves<S> {
    fn default() -> Self {
        Moves { known: FxHashMap::default(), count: 0 }
    }
}

impl<S: Copy + Eq + Hash> Moves<S> {
    pub fn of<L: Language<State = S>>(
        &mut self,
        side: &mut Side<L>,
        state: S,
    ) -> Result<Rc<[Move<S>]>, Stop> {
        if let Some(known) = self.known.get(&state) {
            return Ok(known.clone());
        }
        let mut steps = Vec::new();
        (side.steps)(&mut side.language, state, &mut steps)?;
        let language = &side.language;
        let looks_alike = |other: S| {
            let [one, other] = [state, other].map(|state| language.observable(state));
            one == other || language.view(one).observation() == language.view(other).observation()
        };
        let seen = |label, target| match side.silence {
            Silence::Unobservable => (!looks_alike(target)).then(|| "".into()),
            Silence::Labelled(seen) => seen(language, label).map(Rc::from),
        };
        self.count += steps.len();
        let moves = steps.iter().map(|step| Move {
            label: step.label,
            seen: seen(step.label, step.target),
            target: step.target,
        });
        Ok(self.known.entry(state).or_insert(moves.collect()).clone())
    }

    /// The states that answer a step of which this is seen.
    pub fn answers(&self, from: S, seen: Seen) -> Answers<S> {
        Answers { found: [(from, seen.is_none())].into_iter().collect(), seen, given: 0, expanded: 0 }
    }
}

/// A breadth-first search that goes only as far as it is asked to, since silent steps may never end.
pub(super) struct Answers<S> {
    seen: Seen,
    /// Each with whether the step has been made.
    found: Interner<(S, bool)>,
    given: usize,
    expanded: usize,
}

impl<S: Copy + Eq + Hash> Answers<S> {
    pub fn next<L: Language<State = S>>(
        &mut self,
        moves: &mut Moves<S>,
        side: &mut Side<L>,
        budget: &mut Budget,
    ) -> Result<Option<S>, Stop> {
        loop {
            while let Some(&(state, is_answer)) = self.found.values().get(self.given) {
                self.given += 1;
                if is_answer {
                    return Ok(Some(state));
                }
            }
            let Some(&(state, is_made)) = self.found.values().get(self.expanded) else { return Ok(None) };
            if self.expanded >= budget.states() {
                return Err(Stop::States(budget.states()));
            }
            // The other side takes about as much.
            budget.tick(moves.known.len(), || {
                2 * (side.language.memory() + 64 * (moves.known.len() + moves.count))
            })?;
            self.expanded += 1;
            for step in moves.of(side, state)?.iter() {
                if step.seen.is_none() || (!is_made && step.seen == self.seen) {
                    self.found.intern((step.target, is_made || step.seen.is_some()));
                }
            }
        }
    }
}
