//! Subsets of a fixed universe, each named by one `u32`.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

/// Some members of the universe, all within one word of 64.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bits {
    pub word: usize,
    pub mask: u64,
}

impl Bits {
    pub fn of(member: u32) -> Bits {
        Bits { word: member as usize / 64, mask: 1 << (member % 64) }
    }

    /// The same members, with one entry for each word.
    pub fn gather(members: impl Iterator<Item = u32>) -> Vec<Bits> {
        let mut all: Vec<Bits> = members.map(Bits::of).collect();
        all.sort_by_key(|bits| bits.word);
        let same_word = all.chunk_by(|a, b| a.word == b.word);
        same_word.map(|run| Bits { word: run[0].word, mask: run.iter().fold(0, |m, b| m | b.mask) }).collect()
    }
}

/// In a universe of at most 32 members a set is its own name. Larger sets are interned.
#[derive(Clone, Debug)]
pub(crate) struct BitSets {
    /// Words for each set; 0 if sets are their own names.
    width: usize,
    words: Vec<u64>,
    names: HashTable<u32>,
}

impl BitSets {
    pub const EMPTY: u32 = 0;

    pub fn new(universe: usize) -> BitSets {
        let width = if universe <= 32 { 0 } else { universe.div_ceil(64) };
        let mut sets = BitSets { width, words: vec![0; width], names: HashTable::new() };
        if width > 0 {
            sets.name_last();
        }
        sets
    }

    #[inline]
    pub fn word(&self, set: u32, word: usize) -> u64 {
        if self.width == 0 { u64::from(set) } else { self.words[set as usize * self.width + word] }
    }

    pub fn members(&self, set: u32) -> impl Iterator<Item = u32> {
        (0..self.width.max(1)).flat_map(move |word| {
            let first = Some(self.word(set, word)).filter(|&bits| bits != 0);
            std::iter::successors(first, |bits| Some(bits & (bits - 1)).filter(|&rest| rest != 0))
                .map(move |bits| word as u32 * 64 + bits.trailing_zeros())
        })
    }

    /// `(set \ removed) ∪ added`
    #[inline]
    pub fn change(&mut self, set: u32, removed: &[Bits], added: &[Bits]) -> u32 {
        let edit = |words: &mut [u64]| {
            removed.iter().for_each(|bits| words[bits.word] &= !bits.mask);
            added.iter().for_each(|bits| words[bits.word] |= bits.mask);
        };
        if self.width == 0 {
            let mut words = [u64::from(set)];
            edit(&mut words);
            return words[0] as u32;
        }
        let (start, end) = (set as usize * self.width, self.words.len());
        self.words.extend_from_within(start..start + self.width);
        edit(&mut self.words[end..]);
        self.name_last()
    }

    /// Names the set at the end of `words`, and takes it off again if it has a name already.
    fn name_last(&mut self) -> u32 {
        let BitSets { width, words, names } = self;
        let set = |name: u32| &words[name as usize * *width..][..*width];
        let last = names.len() as u32;
        let hash = |&name: &u32| FxBuildHasher.hash_one(set(name));
        let name = *names.entry(hash(&last), |&other| set(other) == set(last), hash).or_insert(last).get();
        words.truncate(names.len() * *width);
        name
    }

    pub fn memory(&self) -> usize {
        size_of_val(&self.words[..]) + self.names.allocation_size()
    }
}
