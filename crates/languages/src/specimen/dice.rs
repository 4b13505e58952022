//! Random choices, for generators that write their programs as text.

use std::ops::RangeInclusive;

use proptest::prelude::*;
use proptest::test_runner::TestRng;

pub(crate) struct Dice(pub TestRng);

impl Dice {
    pub fn chance(&mut self, probability: f64) -> bool {
        self.0.random_bool(probability)
    }

    pub fn within(&mut self, range: RangeInclusive<usize>) -> usize {
        self.0.random_range(range)
    }

    pub fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.0.random_range(0..items.len())].clone()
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
