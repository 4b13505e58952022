//! Bounds what a report spells out. States share their parts in memory, but not once they are text:
//! a million outcomes with plans of up to a million actions are cheap to find and impossible to list.

use triapl_kernel::{Budget, Language, Stop, View};
use triapl_operational::Run;

use crate::Options;

/// What a list may take in an inconclusive report. It has only a part of the answer anyway.
const PARTIAL_BYTES: usize = 16_000_000;

pub struct Listing {
    rows: usize,
    bytes: usize,
    megabytes: usize,
    overflowed: bool,
}

impl Listing {
    pub fn new(options: &Options, is_complete: bool) -> Listing {
        let megabytes = Budget::new(&options.limits).megabytes();
        let bytes = if is_complete { megabytes * 1_000_000 } else { PARTIAL_BYTES };
        Listing { rows: options.rows.unwrap_or(usize::MAX), bytes, megabytes, overflowed: false }
    }

    pub fn with_rows(self, rows: usize) -> Listing {
        Listing { rows, ..self }
    }

    /// Spells out the first items. `spell` gives an entry and its `size`.
    pub fn take<I, T>(
        &mut self,
        items: impl IntoIterator<Item = I>,
        mut spell: impl FnMut(I) -> (T, usize),
    ) -> Vec<T> {
        let (mut entries, mut bytes) = (Vec::new(), 0);
        for item in items.into_iter().take(self.rows) {
            if bytes > self.bytes {
                self.overflowed = true;
                break;
            }
            let (entry, size) = spell(item);
            entries.push(entry);
            bytes += size;
        }
        entries
    }

    /// The first states, sorted.
    pub fn views<L: Language>(&mut self, language: &L, states: impl Iterator<Item = L::State>) -> Vec<View> {
        let mut views = self.take(states.map(|state| language.view(state)), |view| {
            let size = view.memory();
            (view, size)
        });
        views.sort();
        views
    }

    /// The memory limit, if it kept out entries that were asked for.
    pub fn stop(&self) -> Option<Stop> {
        self.overflowed.then_some(Stop::Memory(self.megabytes))
    }
}

pub(crate) fn size(state: &View, run: Option<&Run>) -> usize {
    state.memory() + run.map_or(0, |run| size_of_val(&run.steps[..]) + run.choices.len())
}
