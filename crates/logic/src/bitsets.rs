//! Subsets of a universe, each named by one `u32`.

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

/// The members that fit into a name, beside the bit that tells it from an interned one.
const IN_NAME: usize = 31;

/// In a universe of at most 31 members a set is its own name. Larger sets are interned.
#[derive(Clone, Debug)]
pub(crate) struct BitSets {
    /// Words for each set; 0 if all sets are their own names.
    width: usize,
    /// The name of the first set in `words`. It is above 0 if the universe was small once, since those sets keep
    /// their names.
    first: u32,
    words: Vec<u64>,
    names: HashTable<u32>,
}

impl BitSets {
    pub const EMPTY: u32 = 0;

    pub fn new(universe: usize) -> BitSets {
        let width = if universe <= IN_NAME { 0 } else { universe.div_ceil(64) };
        let first = if width == 0 { 1 << IN_NAME } else { 0 };
        let mut sets = BitSets { width, first, words: vec![0; width], names: HashTable::new() };
        if width > 0 {
            sets.name_last();
        }
        sets
    }

    /// Makes room for a larger universe. Every set keeps its name.
    pub fn grow(&mut self, universe: usize) {
        let width = universe.div_ceil(64);
        if universe <= IN_NAME || width <= self.width {
            return;
        }
        let (old, narrow) = (std::mem::take(&mut self.words), std::mem::replace(&mut self.width, width));
        self.names.clear();
        for set in old.chunks(narrow.max(1)) {
            self.words.extend(set.iter().copied().chain(std::iter::repeat(0)).take(width));
            self.name_last();
        }
    }

    #[inline]
    pub fn word(&self, set: u32, word: usize) -> u64 {
        match set.checked_sub(self.first) {
            Some(stored) => self.words[stored as usize * self.width + word],
            None if word == 0 => u64::from(set),
            None => 0,
        }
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
        let end = self.words.len();
        (0..self.width).for_each(|word| self.words.push(self.word(set, word)));
        edit(&mut self.words[end..]);
        let low = self.words[end];
        if low < u64::from(self.first) && self.words[end + 1..].iter().all(|&word| word == 0) {
            self.words.truncate(end);
            return low as u32;
        }
        self.name_last()
    }

    /// Names the set at the end of `words`, and takes it off again if it has a name already.
    fn name_last(&mut self) -> u32 {
        let BitSets { width, first, words, names } = self;
        let set = |name: u32| &words[name as usize * *width..][..*width];
        let last = names.len() as u32;
        let hash = |&name: &u32| FxBuildHasher.hash_one(set(name));
        let name = *names.entry(hash(&last), |&other| set(other) == set(last), hash).or_insert(last).get();
        words.truncate(names.len() * *width);
        *first + name
    }

    pub fn memory(&self) -> usize {
        size_of_val(&self.words[..]) + self.names.allocation_size()
    }
}
