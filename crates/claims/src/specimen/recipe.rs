//! How a random value is put together.
//!
//! Which words each construct takes from the stream is fixed by the seeds that users have stored.

use std::ops::RangeInclusive;
use std::rc::Rc;

use triapl_base::random::uniform;

use super::Dice;
use super::chacha::ChaCha;

/// What the two weights of a probability add up to.
const CERTAIN: u32 = 1 << 31;

#[derive(Clone)]
pub struct Recipe<T>(Rc<dyn Fn(&mut ChaCha) -> T>);

pub trait Value: Clone + 'static {}

impl<T: Clone + 'static> Value for T {}

impl<T: Value> Recipe<T> {
    fn new(draw: impl Fn(&mut ChaCha) -> T + 'static) -> Self {
        Recipe(Rc::new(draw))
    }

    pub(super) fn draw(&self, stream: &mut ChaCha) -> T {
        (self.0)(stream)
    }

    pub fn map<U: Value>(self, change: impl Fn(T) -> U + 'static) -> Recipe<U> {
        Recipe::new(move |stream| change(self.draw(stream)))
    }

    /// Draws again until there is a result.
    pub fn filter_map<U: Value>(self, change: impl Fn(T) -> Option<U> + 'static) -> Recipe<U> {
        Recipe::new(move |stream| {
            loop {
                if let Some(value) = change(self.draw(stream)) {
                    return value;
                }
            }
        })
    }

    pub fn and<U: Value>(self, other: Recipe<U>) -> Recipe<(T, U)> {
        Recipe::new(move |stream| (self.draw(stream), other.draw(stream)))
    }

    pub fn list(self, length: RangeInclusive<usize>) -> Recipe<Vec<T>> {
        Recipe::new(move |stream| {
            let more = uniform(length.clone().count() as u64, u32::BITS, || stream.word().into());
            (0..length.start() + more as usize).map(|_| self.draw(stream)).collect()
        })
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
    Recipe::new(move |_| value.clone())
}

pub fn select<T: Value>(items: &[T]) -> Recipe<T> {
    let items = items.to_vec();
    Recipe::new(move |stream| {
        items[uniform(items.len() as u64, u64::BITS, || stream.double_word()) as usize].clone()
    })
}

/// Each option comes with its weight.
pub fn one_of<T: Value, const N: usize>(options: [(u32, Recipe<T>); N]) -> Recipe<T> {
    let mut total = 0;
    let ends = options.each_ref().map(|(weight, _)| {
        total += u64::from(*weight);
        total
    });
    Recipe::new(move |stream| {
        let point = uniform(total, u64::BITS, || stream.double_word());
        let chosen = ends.partition_point(|&end| end <= point);
        // The stream has a key for each option before the chosen one, which a sample does not use.
        stream.skip_keys(chosen);
        options[chosen].1.draw(stream)
    })
}

/// A value of each, in order.
pub fn each<T: Value>(parts: impl IntoIterator<Item = Recipe<T>>) -> Recipe<Vec<T>> {
    let parts: Vec<_> = parts.into_iter().collect();
    Recipe::new(move |stream| parts.iter().map(|part| part.draw(stream)).collect())
}

/// What a function makes with dice of its own.
pub fn rolled<T: Value>(make: impl Fn(Dice) -> T + 'static) -> Recipe<T> {
    Recipe::new(move |stream| make(Dice::new(stream.key())))
}
