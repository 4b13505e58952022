//! Least solutions of equations between finite sets, found on demand.

use std::collections::BTreeSet;
use std::hash::Hash;

use triapl_base::Interner;
use triapl_base::graph::Lists;
use triapl_kernel::{Budget, Stop, Undecided};

/// Gives the value of an unknown so far.
pub(super) type Read<'r, K, V> = &'r mut dyn FnMut(K) -> BTreeSet<V>;

/// Each unknown starts at ∅, and is evaluated again when one that it has read grows.
pub(super) struct Solution<K, V> {
    unknowns: Interner<K>,
    values: Vec<BTreeSet<V>>,
    readers: Vec<BTreeSet<u32>>,
    stale: BTreeSet<u32>,
}

impl<K: Copy + Eq + Hash, V: Clone + Ord> Solution<K, V> {
    /// `right_hand_side` has to be monotone in what it reads.
    pub fn new(
        root: K,
        mut right_hand_side: impl FnMut(K, Read<'_, K, V>) -> Result<BTreeSet<V>, Undecided>,
        budget: &mut Budget,
    ) -> Result<Self, Stop> {
        let mut this = Solution {
            unknowns: Interner::default(),
            values: Vec::new(),
            readers: Vec::new(),
            stale: BTreeSet::new(),
        };
        this.number(root);
        let mut held = 0;
        while let Some(unknown) = this.stale.pop_last() {
            if this.values.len() > budget.states() {
                return Err(Stop::States(budget.states()));
            }
            budget.tick(this.values.len(), || this.values.len() * 150 + held * 16)?;
            let value = right_hand_side(this.unknowns[unknown], &mut |other| {
                let other = this.number(other);
                this.readers[other].insert(unknown);
                this.values[other].clone()
            })?;
            let growth = value.len() - this.values[unknown as usize].len();
            if growth > 0 {
                held += growth;
                this.values[unknown as usize] = value;
                this.stale.extend(&this.readers[unknown as usize]);
            }
        }
        Ok(this)
    }

    fn number(&mut self, unknown: K) -> usize {
        let number = self.unknowns.intern(unknown);
        if number as usize == self.values.len() {
            self.values.push(BTreeSet::new());
            self.readers.push(BTreeSet::new());
            self.stale.insert(number);
        }
        number as usize
    }

    /// The value of the root.
    pub fn value(&self) -> &BTreeSet<V> {
        &self.values[0]
    }

    /// Whether some unknown depends on itself.
    pub fn is_recursive(&self) -> bool {
        let (mut readers, mut found) = (Lists::default(), false);
        for each in &self.readers {
            readers.push(&Vec::from_iter(each.iter().copied()));
        }
        readers.for_each_cycle(|_| found = true);
        found
    }
}
