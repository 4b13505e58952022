//! The number of computations, counted as paths in the state graph. Unlike the sequences of states of
//! definition 17, two paths that differ only in a label are two, as they are in the tree.

use std::fmt;

use fixedbitset::FixedBitSet;
use num_bigint::BigUint;
use serde::{Serialize, Serializer};
use triapl_kernel::{Budget, Stop};

use crate::graph::{Graph, Mark, peel};

/// A natural number of any size, or infinitely many. It displays and serialises in decimal, or as `infinite`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Count(Option<BigUint>);

impl Count {
    /// Whether there are infinitely many.
    pub fn is_infinite(&self) -> bool {
        self.0.is_none()
    }
}

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Some(number) => number.fmt(f),
            None => f.write_str("infinite"),
        }
    }
}

impl Serialize for Count {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

/// The branches of the whole computation tree. On a cut graph these are lower bounds.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Computations {
    /// Computations that end in a finished state.
    pub finished: Count,
    /// Computations that never end.
    pub endless: Count,
    /// Runs that end in a stuck state. They are not computations.
    pub stuck: Count,
}

impl Graph {
    pub fn computations(&self, budget: &mut Budget) -> Result<Computations, Stop> {
        // Finitely many paths lead to these states, and infinitely many to every other.
        let order = peel(self.states(), |state| self.targets(state));
        let mut after_cycle = FixedBitSet::with_capacity(self.states());
        after_cycle.insert_range(..);
        order.iter().for_each(|&state| after_cycle.remove(state as usize));
        let before_cycle = if after_cycle.is_clear() { FixedBitSet::new() } else { self.before_cycle() };
        let in_loops =
            |state: u32| after_cycle.contains(state as usize) && before_cycle.contains(state as usize);

        let (mut finished, mut stuck, mut entering) =
            (BigUint::ZERO, BigUint::ZERO, BigUint::from(u8::from(in_loops(0))));
        let mut paths = vec![BigUint::ZERO; self.states()];
        paths[0] = BigUint::from(1u8);
        let mut bits = 1;
        for (done, &state) in order.iter().enumerate() {
            budget.tick(done, || (bits / 8) as usize)?;
            // Each number is dropped once it has been passed on, or a long graph would keep them all.
            let here = std::mem::take(&mut paths[state as usize]);
            bits -= here.bits();
            match self.mark(state) {
                Some(Mark::Finished) => finished += &here,
                Some(Mark::Stuck) => stuck += &here,
                _ => {}
            }
            for target in self.targets(state) {
                if in_loops(target) {
                    entering += &here;
                } else if !after_cycle.contains(target as usize) {
                    let there = &mut paths[target as usize];
                    bits -= there.bits();
                    *there += &here;
                    bits += there.bits();
                }
            }
        }

        let unless = |infinite: bool, number: BigUint| Count((!infinite).then_some(number));
        let late = |state: u32| after_cycle.contains(state as usize);
        // With one way on from each state in the loops, a path that enters them is one endless computation.
        // A second way can be taken after any number of rounds.
        let mut looping = (0..self.states() as u32).filter(|&state| in_loops(state));
        let branches =
            looping.any(|state| self.targets(state).filter(|&target| in_loops(target)).count() > 1);
        Ok(Computations {
            finished: unless(self.finished().any(late), finished),
            endless: unless(branches, entering),
            stuck: unless(self.stuck().any(late), stuck),
        })
    }

    /// The states from which a cycle can be reached.
    fn before_cycle(&self) -> FixedBitSet {
        let sources = 0..self.states() as u32;
        let mut reversed: Vec<(u32, u32)> =
            sources.flat_map(|s| self.targets(s).map(move |target| (target, s))).collect();
        reversed.sort_unstable();
        let predecessors = |state: u32| {
            let from = reversed.partition_point(|&(target, _)| target < state);
            reversed[from..]
                .iter()
                .take_while(move |&&(target, _)| target == state)
                .map(|&(_, source)| source)
        };
        let mut before = FixedBitSet::with_capacity(self.states());
        before.insert_range(..);
        peel(self.states(), predecessors).into_iter().for_each(|state| before.remove(state as usize));
        before
    }
}

#[cfg(test)]
mod tests {
    use triapl_kernel::Limits;

    use super::*;

    fn count(targets: &[Vec<u32>], finished: &[usize]) -> [String; 3] {
        let all =
            Graph::from_lists(targets, finished).computations(&mut Budget::new(&Limits::default())).unwrap();
        [all.finished, all.endless, all.stuck].map(|count| count.to_string())
    }

    #[test]
    fn paths_multiply_beyond_machine_words() {
        let mut doubling: Vec<Vec<u32>> = (1..=100).map(|next| vec![next, next]).collect();
        doubling.push(Vec::new());
        assert_eq!(count(&doubling, &[100]), ["1267650600228229401496703205376", "0", "0"]);
    }

    #[test]
    fn a_loop_without_an_exit_leaves_the_other_counts_finite() {
        assert_eq!(count(&[vec![1, 2, 3, 4], vec![2], vec![1], vec![], vec![]], &[3]), ["1", "2", "1"]);
    }

    #[test]
    fn an_exit_from_a_loop_is_taken_infinitely_often() {
        assert_eq!(count(&[vec![0, 1], vec![]], &[1]), ["infinite", "1", "0"]);
        assert_eq!(count(&[vec![0, 1], vec![]], &[]), ["0", "1", "infinite"]);
    }

    #[test]
    fn two_loops_in_a_row_or_in_one_state_give_infinitely_many_endless_computations() {
        assert_eq!(count(&[vec![0, 1], vec![2], vec![2]], &[])[1], "infinite");
        assert_eq!(count(&[vec![0, 0]], &[])[1], "infinite");
        assert_eq!(count(&[vec![1, 2], vec![1], vec![2]], &[])[1], "2");
    }
}
