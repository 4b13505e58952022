//! Values to small consecutive numbers, so that equal values are compared by number afterwards.

use std::hash::Hash;
use std::ops::Index;

use prefetch_index::prefetch_index;

use crate::locality::{Axis, NEIGHBOURS};

/// Probing steps over a whole neighbourhood. It is odd, so that it comes to every slot.
const STRIDE: usize = NEIGHBOURS as usize + 1;

/// So many slots stay in a processor's cache.
const CACHED: usize = 1 << 18;

/// The last so many values are taken to show in which order the next ones will come.
const RECENT: usize = 512;

/// Numbers values in the order of their first appearance. Values are compared in full.
///
/// Exploration spends most of its time here, waiting for memory. A general hash table costs two cache
/// misses for each value and reads the values in random order when it grows. This one lets values that come
/// together share their misses, and grows by reading them in order.
#[derive(Clone, Debug)]
pub struct Interner<T> {
    values: Vec<T>,
    /// Open addressing over a power of two. A slot is 0, or has a value's number plus one in the bits that
    /// an index takes, and some more of its hash in the others.
    slots: Vec<u32>,
    axis: Axis,
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Interner { values: Vec::new(), slots: Vec::new(), axis: Axis::default() }
    }
}

impl<T: Eq + Hash> Interner<T> {
    #[inline]
    pub fn intern(&mut self, value: T) -> u32 {
        if self.values.len() * 3 >= self.slots.len() * 2 {
            self.grow();
        }
        self.probe(&value).unwrap_or_else(|(index, tag)| {
            self.values.push(value);
            self.slots[index] = tag | self.values.len() as u32;
            self.values.len() as u32 - 1
        })
    }

    #[inline]
    pub fn find(&self, value: &T) -> Option<u32> {
        if self.slots.is_empty() { None } else { self.probe(value).ok() }
    }

    /// Starts to draw the first slots that a value will try into the cache, and does not wait for them.
    #[inline]
    pub fn prefetch(&self, value: &T) {
        if self.slots.len() > CACHED {
            let first = self.locate(value).0;
            (0..3).for_each(|probe| {
                prefetch_index(&self.slots, (first + probe * STRIDE) & (self.slots.len() - 1))
            });
        }
    }

    /// The first slot to try, and the tag.
    #[inline]
    fn locate(&self, value: &T) -> (usize, u32) {
        let (hash, mask) = (self.axis.hash(value), self.slots.len() - 1);
        ((hash >> 32) as usize & mask, hash as u32 & !(mask as u32))
    }

    /// The value's number, or else the free slot for it and its tag.
    #[inline]
    fn probe(&self, value: &T) -> Result<u32, (usize, u32)> {
        let mask = self.slots.len() - 1;
        let (mut index, tag) = self.locate(value);
        loop {
            let slot = self.slots[index];
            if slot == 0 {
                return Err((index, tag));
            }
            let number = (slot & mask as u32) - 1;
            if slot & !(mask as u32) == tag && self.values[number as usize] == *value {
                return Ok(number);
            }
            index = (index + STRIDE) & mask;
        }
    }

    #[cold]
    fn grow(&mut self) {
        let mask = (self.slots.len() * 2).max(16) - 1;
        assert!(u32::try_from(mask).is_ok(), "the memory limit keeps numbers within 32 bits");
        // In place, so that the pages which are already mapped are used again.
        self.slots.clear();
        self.slots.resize(mask + 1, 0);
        if self.slots.len() > CACHED / 8 {
            self.axis = Axis::fitting(&self.values[self.values.len() - RECENT..]);
        }
        let (mut places, mut successor) = ([(0, 0); 64], 0);
        for values in self.values.chunks(places.len()) {
            let places = &mut places[..values.len()];
            for (place, value) in places.iter_mut().zip(values) {
                *place = self.locate(value);
                prefetch_index(&self.slots, place.0);
                prefetch_index(&self.slots, (place.0 + STRIDE) & mask);
            }
            for &mut (mut index, tag) in places {
                while self.slots[index] != 0 {
                    index = (index + STRIDE) & mask;
                }
                successor += 1;
                self.slots[index] = tag | successor;
            }
        }
    }
}

/// Each item once, in the order of their first appearance.
pub fn distinct<T: Eq + Hash>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    items.into_iter().collect::<Interner<T>>().into_values()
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
        size_of_val(self.values()) + size_of_val(&self.slots[..])
    }
}

impl<T: Eq + Hash> FromIterator<T> for Interner<T> {
    fn from_iter<I: IntoIterator<Item = T>>(values: I) -> Self {
        let mut interner = Interner::default();
        for value in values {
            interner.intern(value);
        }
        interner
    }
}

impl<T> Index<u32> for Interner<T> {
    type Output = T;

    #[inline]
    fn index(&self, number: u32) -> &T {
        &self.values[number as usize]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_follow_first_appearance_across_growth() {
        let mut interner = Interner::default();
        for value in (0..100_000u32).chain(0..100_000) {
            assert_eq!(interner.intern((value * 64, 7u32)), value);
        }
        assert_eq!((interner.find(&(640, 7)), interner.find(&(1, 7))), (Some(10), None));
    }

    #[test]
    fn values_are_still_found_when_the_order_of_new_ones_changes() {
        let by_row = (0..30_000u32).map(|id| (id, 0u32));
        let values: Vec<_> = by_row.chain((1..90_000).map(|id| (0, id))).collect();
        let interner: Interner<_> = values.iter().collect();
        assert!((0..).zip(&values).all(|(number, value)| interner.find(&value) == Some(number)));
    }

    #[test]
    fn values_with_one_hash_stay_apart() {
        #[derive(PartialEq, Eq)]
        struct Colliding(u32);
        impl Hash for Colliding {
            fn hash<H: std::hash::Hasher>(&self, _: &mut H) {}
        }
        let mut interner = Interner::default();
        for value in (0..300).chain(0..300) {
            assert_eq!(interner.intern(Colliding(value)), value);
        }
    }
}
