//! A hash that keeps neighbours together.
//!
//! Ids are given out in sequence, and a search meets them in about that order. So values that differ only
//! in the last bits of one chosen id get neighbouring slots, and share their cache misses. Everything else
//! is scattered as usual, so a neighbourhood never has more than [`NEIGHBOURS`] members.

use std::hash::{BuildHasher, Hash, Hasher};

use rustc_hash::{FxBuildHasher, FxHashSet};

pub(crate) const NEIGHBOURS: u32 = 1024;

/// One of the first so many ids of a value is chosen.
const CANDIDATES: u8 = 4;

/// 2⁶⁴ divided by the golden ratio.
const SPREAD: u64 = 0x9e37_79b9_7f4a_7c15;

/// Which of the `u32`s in a value it is along which neighbours differ.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Axis(u8);

impl Axis {
    /// The one that puts these values into the fewest neighbourhoods.
    pub fn fitting<T: Hash>(values: &[T]) -> Axis {
        let neighbourhoods =
            |axis: &Axis| values.iter().map(|value| axis.read(value).sum).collect::<FxHashSet<_>>().len();
        (0..CANDIDATES).map(Axis).min_by_key(neighbourhoods).unwrap_or_default()
    }

    /// The upper half is for the slot. The lower half tells neighbours apart too.
    #[inline]
    pub fn hash<T: Hash>(self, value: &T) -> u64 {
        self.read(value).finish()
    }

    #[inline]
    fn read<T: Hash>(self, value: &T) -> LocalHasher {
        let mut hasher = LocalHasher { sum: 0, place: 0, ahead: self.0.into() };
        value.hash(&mut hasher);
        hasher
    }
}

struct LocalHasher {
    /// A polynomial in `SPREAD` with the words as coefficients, without `place`.
    sum: u64,
    /// The last bits of the chosen id.
    place: u32,
    /// How many ids come before that one.
    ahead: u32,
}

impl Hasher for LocalHasher {
    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        self.write_u64(FxBuildHasher.hash_one(bytes));
    }

    #[inline]
    fn write_usize(&mut self, word: usize) {
        self.write_u64(word as u64);
    }

    #[inline]
    fn write_u64(&mut self, word: u64) {
        self.sum = self.sum.wrapping_mul(SPREAD).wrapping_add(word);
    }

    #[inline]
    fn write_u32(&mut self, id: u32) {
        let place = if self.ahead == 0 { id % NEIGHBOURS } else { 0 };
        (self.place, self.ahead) = (self.place | place, self.ahead.wrapping_sub(1));
        self.write_u64((id - place).into());
    }

    #[inline]
    fn finish(&self) -> u64 {
        let fold = |word: u64| {
            let product = u128::from(word) * u128::from(SPREAD);
            (product >> 64) as u64 ^ product as u64
        };
        let tag = u64::from(self.place.wrapping_mul((SPREAD >> 32) as u32));
        (fold(fold(self.sum)) ^ tag).wrapping_add(u64::from(self.place) << 32)
    }
}
