//! Random choices, for generators that write their programs as text.

use std::ops::RangeInclusive;

use super::chacha::{ChaCha, Key};

pub struct Dice(ChaCha);

impl Dice {
    pub(super) fn new(key: Key) -> Dice {
        Dice(ChaCha::new(key))
    }

    /// What is certain takes nothing from the stream.
    pub fn chance(&mut self, probability: f64) -> bool {
        probability >= 1.0 || self.0.double_word() < (probability * (1u128 << u64::BITS) as f64) as u64
    }

    pub fn within(&mut self, range: RangeInclusive<usize>) -> usize {
        range.start() + self.below(range.end() - range.start() + 1)
    }

    pub fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())].clone()
    }

    /// Canon's method: a word is a fraction of `count`, and gets a second one only if that could carry into the result.
    fn below(&mut self, count: usize) -> usize {
        let count = count as u64;
        let product = u64::from(self.0.word()) * count;
        let may_carry = (product + count - 1) >> u32::BITS != product >> u32::BITS;
        let rest = if may_carry { (u64::from(self.0.word()) * count) >> u32::BITS } else { 0 };
        ((product + rest) >> u32::BITS) as usize
    }

    /// Writes `start` out by a grammar: each `#x` in it becomes one of the texts of `#x`, chosen anew each time.
    /// A text can be listed twice to make it more likely. The grammar has to make long texts unlikely.
    pub fn expand(&mut self, start: &str, grammar: &[(&str, &[&str])]) -> String {
        let (mut text, mut pending) = (String::new(), vec![start]);
        while let Some(piece) = pending.pop() {
            let (before, rest) = piece.split_at(piece.find('#').unwrap_or(piece.len()));
            text += before;
            let rules = grammar.iter().filter(|(hole, _)| rest.starts_with(hole));
            match rules.max_by_key(|(hole, _)| hole.len()) {
                Some((hole, texts)) => pending.extend([&rest[hole.len()..], self.pick(texts)]),
                None => assert!(rest.is_empty(), "the grammar has no rule for `{rest}`"),
            }
        }
        text
    }
}
