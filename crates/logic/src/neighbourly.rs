//! A hash that keeps neighbours together.
//!
//! Ids are given out in sequence, and a search meets them in about that order. So values that differ only
//! in the last bits of their largest id get neighbouring slots, and share one cache miss. Everything else
//! is scattered as usual, so a neighbourhood never has more than [`NEIGHBOURS`] members.

use std::hash::{BuildHasher, Hasher};

use rustc_hash::FxBuildHasher;

pub(crate) const NEIGHBOURS: u32 = 16;
/// 2⁶⁴ divided by the golden ratio.
const SPREAD: u64 = 0x9e37_79b9_7f4a_7c15;

#[derive(Default)]
pub(crate) struct Neighbourly {
    /// A polynomial in `SPREAD` with the words as coefficients.
    sum: u64,
    largest: u32,
    /// What the last bits of the largest id add to `sum`.
    share: u64,
}

impl Hasher for Neighbourly {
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
        self.share = self.share.wrapping_mul(SPREAD);
    }

    #[inline]
    fn write_u32(&mut self, id: u32) {
        self.write_u64(id.into());
        if id / NEIGHBOURS > self.largest / NEIGHBOURS {
            (self.largest, self.share) = (id, (id % NEIGHBOURS).into());
        }
    }

    /// The upper half is for the slot. The lower half tells neighbours apart too.
    #[inline]
    fn finish(&self) -> u64 {
        let fold = |word: u64| {
            let product = u128::from(word) * u128::from(SPREAD);
            (product >> 64) as u64 ^ product as u64
        };
        let place = u64::from(self.largest % NEIGHBOURS);
        (fold(fold(self.sum.wrapping_sub(self.share))) ^ (place << 28)).wrapping_add(place << 32)
    }
}
