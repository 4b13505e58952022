//! The bisimulation game as people play it: the attacker takes one step, and the defender answers it.
//!
//! It is solved for every position that a play can reach, with the fewest rounds in which the attacker wins.

use std::collections::VecDeque;

use triapl_base::Interner;
use triapl_base::graph::Lists;
use triapl_kernel::{Budget, Stop};

use crate::decide::Pair;
use crate::lts::{Edge, Lts};
use crate::moves::Moves;
use crate::relation::{Relation, Side};

/// A state of the left system and one of the right, by their numbers in a [`Pair`].
pub type Position = [u32; 2];

/// A step of the attacker, and the positions that the defender's answers lead to.
pub struct Challenge {
    pub side: Side,
    pub step: Edge,
    pub answers: Vec<Position>,
}

pub struct Arena<'a> {
    lts: &'a Lts,
    moves: Moves<'a>,
    sides: &'static [Side],
    positions: Interner<Position>,
    rounds: Vec<Option<usize>>,
}

impl<'a> Arena<'a> {
    /// The relations whose game has just these two kinds of move.
    pub const RELATIONS: [Relation; 4] =
        [Relation::Strong, Relation::Weak, Relation::Simulation, Relation::WeakSimulation];

    /// The systems have to be whole.
    pub fn solve(pair: &'a Pair, relation: Relation, budget: &mut Budget) -> Result<Arena<'a>, Stop> {
        let mut arena = Arena {
            lts: &pair.lts,
            moves: Moves::new(&pair.lts, relation.style(), budget),
            sides: if relation.is_preorder() { &[Side::Left] } else { &[Side::Left, Side::Right] },
            positions: Interner::from_iter([pair.roots]),
            rounds: Vec::new(),
        };
        // For each challenge its position and how many answers are not known to lose; for each answer where it leads.
        let (mut challenges, mut answers, mut next) = (Vec::new(), Vec::new(), 0);
        while let Some(&position) = arena.positions.values().get(next) {
            for challenge in arena.challenges(position)? {
                arena.moves.spend(arena.positions.len(), 16 * (challenges.len() + answers.len()), budget)?;
                answers.extend(
                    challenge.answers.iter().map(|&after| (arena.positions.intern(after), challenges.len())),
                );
                challenges.push((next, challenge.answers.len()));
            }
            next += 1;
        }
        let answered_by = Lists::grouped(next, || answers.iter().copied());
        arena.rounds = vec![None; next];
        let mut won: VecDeque<_> =
            challenges.iter().filter(|(_, standing)| *standing == 0).map(|&(at, _)| (at, 1)).collect();
        while let Some((position, rounds)) = won.pop_front() {
            if arena.rounds[position].is_none() {
                arena.rounds[position] = Some(rounds);
                for &challenge in answered_by.get(position as u32) {
                    let (at, standing) = &mut challenges[challenge];
                    *standing -= 1;
                    won.extend((*standing == 0).then_some((*at, rounds + 1)));
                }
            }
        }
        Ok(arena)
    }

    pub fn challenges(&mut self, [left, right]: Position) -> Result<Vec<Challenge>, Stop> {
        let mut challenges = Vec::new();
        for &side in self.sides {
            let (own, other) = if side == Side::Left { (left, right) } else { (right, left) };
            let options = self.moves.of(other)?;
            challenges.extend(self.lts.edges(own).iter().map(|&step| {
                let ends = options.answers(step.label).unwrap_or_default().iter().map(|answer| answer.after);
                let position = |end| if side == Side::Left { [step.target, end] } else { [end, step.target] };
                Challenge { side, step, answers: ends.map(position).collect() }
            }));
        }
        Ok(challenges)
    }

    /// In how many rounds the attacker can win from here, or `None` if the defender can answer for ever.
    pub fn rounds(&self, position: Position) -> Option<usize> {
        self.rounds[self.positions.find(&position)? as usize]
    }
}
