//! Interned sequences in one flat array: belief bases, goal bases, tuples.

use std::hash::{BuildHasher, Hash};
use std::ops::Index;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

/// Numbers sequences as they first appear. The empty one is number 0.
#[derive(Clone)]
pub struct Sequences<T> {
    items: Vec<T>,
    starts: Vec<usize>,
    numbers: HashTable<u32>,
}

impl<T> Default for Sequences<T> {
    fn default() -> Self {
        Sequences { items: Vec::new(), starts: vec![0, 0], numbers: HashTable::new() }
    }
}

impl<T: Copy + Eq + Hash> Sequences<T> {
    pub fn intern(&mut self, sequence: &[T]) -> u32 {
        if sequence.is_empty() {
            return 0;
        }
        let hash = FxBuildHasher.hash_one(sequence);
        if let Some(&known) = self.numbers.find(hash, |&number| self[number] == *sequence) {
            return known;
        }
        let Sequences { items, starts, numbers } = self;
        let number = starts.len() as u32 - 1;
        items.extend_from_slice(sequence);
        starts.push(items.len());
        numbers.insert_unique(hash, number, |&other| {
            FxBuildHasher.hash_one(&items[starts[other as usize]..starts[other as usize + 1]])
        });
        number
    }

    pub fn memory(&self) -> usize {
        size_of_val(&self.items[..]) + size_of_val(&self.starts[..]) + self.numbers.allocation_size()
    }
}

impl<T> Index<u32> for Sequences<T> {
    type Output = [T];

    #[inline]
    fn index(&self, number: u32) -> &[T] {
        &self.items[self.starts[number as usize]..self.starts[number as usize + 1]]
    }
}
