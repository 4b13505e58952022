//! How a random value is put together.
//!
//! A recipe is followed in two ways. As a proptest [`Strategy`] it gives property tests their cases, and shrinks them.
//! A sample draws from it by the code here, since proptest does not promise that a seed keeps its values. Which words
//! each construct takes from the stream is fixed by the seeds that users have stored.

use std::fmt::{self, Debug};
use std::ops::RangeInclusive;
use std::rc::Rc;

use proptest::strategy::{BoxedStrategy, NewTree, Strategy, Union, ValueTree};
use proptest::test_runner::TestRunner;
use triapl_base::random::uniform;

use super::Dice;
use super::chacha::{ChaCha, Key};

/// What the two weights of a probability add up to.
const CERTAIN: u32 = 1 << 31;

#[derive(Clone)]
pub struct Recipe<T> {
    draw: Rc<dyn Fn(&mut ChaCha) -> T>,
    strategy: BoxedStrategy<T>,
}

pub trait Value: Clone + Debug + 'static {}

impl<T: Clone + Debug + 'static> Value for T {}

impl<T: Value> Recipe<T> {
    fn new(draw: impl Fn(&mut ChaCha) -> T + 'static, strategy: impl Strategy<Value = T> + 'static) -> Self {
        Recipe { draw: Rc::new(draw), strategy: strategy.boxed() }
    }

    pub(super) fn draw(&self, stream: &mut ChaCha) -> T {
        (self.draw)(stream)
    }

    pub fn map<U: Value>(self, change: impl Fn(T) -> U + Clone + 'static) -> Recipe<U> {
        let strategy = self.strategy.clone().prop_map(change.clone());
        Recipe::new(move |stream| change(self.draw(stream)), strategy)
    }

    /// Draws again until there is a result. `wanted` says what kind of value has one.
    pub fn filter_map<U: Value>(
        self,
        wanted: &'static str,
        change: impl Fn(T) -> Option<U> + Clone + 'static,
    ) -> Recipe<U> {
        let strategy = self.strategy.clone().prop_filter_map(wanted, change.clone());
        let draw = move |stream: &mut ChaCha| loop {
            if let Some(value) = change(self.draw(stream)) {
                return value;
            }
        };
        Recipe::new(draw, strategy)
    }

    pub fn and<U: Value>(self, other: Recipe<U>) -> Recipe<(T, U)> {
        let strategy = (self.strategy.clone(), other.strategy.clone());
        Recipe::new(move |stream| (self.draw(stream), other.draw(stream)), strategy)
    }

    pub fn list(self, length: RangeInclusive<usize>) -> Recipe<Vec<T>> {
        let strategy = proptest::collection::vec(self.strategy.clone(), length.clone());
        let draw = move |stream: &mut ChaCha| {
            let more = uniform(length.clone().count() as u64, u32::BITS, || stream.word().into());
            (0..length.start() + more as usize).map(|_| self.draw(stream)).collect()
        };
        Recipe::new(draw, strategy)
    }

    /// Terms with these leaves. `chances` has the probability of a `branch` at each level, from the root down.
    pub fn nested(self, chances: &[f64], branch: impl Fn(Self) -> Self) -> Self {
        chances.iter().rev().fold(self, |lower, chance| {
            let weight = (chance * f64::from(CERTAIN)).round() as u32;
            one_of([(CERTAIN - weight, lower.clone()), (weight, branch(lower))])
        })
    }
}

pub fn just<T: Value>(value: T) -> Recipe<T> {
    let strategy = proptest::strategy::Just(value.clone());
    Recipe::new(move |_| value.clone(), strategy)
}

pub fn select<T: Value>(items: &[T]) -> Recipe<T> {
    let (items, strategy) = (items.to_vec(), proptest::sample::select(items.to_vec()));
    let draw = move |stream: &mut ChaCha| {
        items[uniform(items.len() as u64, u64::BITS, || stream.double_word()) as usize].clone()
    };
    Recipe::new(draw, strategy)
}

/// Each option comes with its weight.
pub fn one_of<T: Value, const N: usize>(options: [(u32, Recipe<T>); N]) -> Recipe<T> {
    let strategy = Union::new_weighted(options.to_vec());
    let mut total = 0;
    let ends = options.each_ref().map(|(weight, _)| {
        total += u64::from(*weight);
        total
    });
    let draw = move |stream: &mut ChaCha| {
        let point = uniform(total, u64::BITS, || stream.double_word());
        let chosen = ends.partition_point(|&end| end <= point);
        // The stream has a key for each option before the chosen one, which a sample does not use.
        stream.skip_keys(chosen);
        options[chosen].1.draw(stream)
    };
    Recipe::new(draw, strategy)
}

/// A value of each, in order.
pub fn each<T: Value>(parts: impl IntoIterator<Item = Recipe<T>>) -> Recipe<Vec<T>> {
    let parts: Vec<_> = parts.into_iter().collect();
    let strategy = parts.clone();
    Recipe::new(move |stream| parts.iter().map(|part| part.draw(stream)).collect(), strategy)
}

/// What a function makes with dice of its own. proptest does not shrink it.
pub fn rolled<T: Value>(make: impl Fn(Dice) -> T + Clone + 'static) -> Recipe<T> {
    let keys = Recipe::new(ChaCha::key, proptest::arbitrary::any::<Key>().no_shrink());
    keys.map(move |key| make(Dice::new(key)))
}

impl<T: Debug> Strategy for Recipe<T> {
    type Tree = Box<dyn ValueTree<Value = T>>;
    type Value = T;

    fn new_tree(&self, runner: &mut TestRunner) -> NewTree<Self> {
        self.strategy.new_tree(runner)
    }
}

impl<T: Debug> Debug for Recipe<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.strategy.fmt(f)
    }
}
