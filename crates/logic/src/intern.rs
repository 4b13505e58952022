//! Values to small consecutive numbers, so that equal values are compared by number afterwards.

use std::hash::{BuildHasher, Hash};
use std::ops::Index;

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use rustc_hash::FxBuildHasher;

/// Numbers values in the order of their first appearance. Values are compared in full.
#[derive(Clone, Debug)]
pub struct Interner<T> {
    values: Vec<T>,
    numbers: HashTable<u32>,
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Interner { values: Vec::new(), numbers: HashTable::new() }
    }
}

impl<T: Eq + Hash> Interner<T> {
    #[inline]
    pub fn intern(&mut self, value: T) -> u32 {
        let Interner { values, numbers } = self;
        let rehash = |&number: &u32| FxBuildHasher.hash_one(&values[number as usize]);
        match numbers.entry(FxBuildHasher.hash_one(&value), |&n| values[n as usize] == value, rehash) {
            Entry::Occupied(entry) => *entry.get(),
            Entry::Vacant(entry) => {
                let number =
                    u32::try_from(values.len()).expect("the memory limit keeps numbers within 32 bits");
                entry.insert(number);
                values.push(value);
                number
            }
        }
    }

    #[inline]
    pub fn find(&self, value: &T) -> Option<u32> {
        self.numbers.find(FxBuildHasher.hash_one(value), |&n| self.values[n as usize] == *value).copied()
    }
}

impl<T> Interner<T> {
    pub fn len(&self) -> usize {
        self.values.len()
    }

    pub fn is_empty(&self) -> bool {
        self.values.is_empty()
    }

    pub fn values(&self) -> &[T] {
        &self.values
    }

    pub fn into_values(self) -> Vec<T> {
        self.values
    }

    /// Bytes in use, without what the values own elsewhere.
    pub fn memory(&self) -> usize {
        size_of_val(self.values()) + self.numbers.allocation_size()
    }
}

impl<T> Index<u32> for Interner<T> {
    type Output = T;

    #[inline]
    fn index(&self, number: u32) -> &T {
        &self.values[number as usize]
    }
}
