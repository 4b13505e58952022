//! Decides a relation between two systems, and has each answer confirmed by a judge.

use std::rc::Rc;

use triapl_base::graph::Lists;
use triapl_kernel::{Budget, Stop};

use crate::bisimulation::Reduced;
use crate::explain::{Apart, Distinction, distinguish};
use crate::formula::Formula;
use crate::game::Game;
use crate::judge::{Block, Truth, check, evaluate};
use crate::lts::Lts;
use crate::moves::Moves;
use crate::refine::{Task, refine};
use crate::relation::{Relation, Side, Style};
use crate::traces::{self, Traces};

/// On a cut graph the search can only refute, and goes breadth first, so by default it gives up early.
const CUT_PAIRS: usize = 200_000;

pub enum Decision {
    /// If it was asked for, with a relation that the checker has accepted, and the kind that it is of.
    Holds(Option<(Relation, Vec<Block>)>),
    Refuted(Distinction),
    /// No difference lies wholly in the explored part of a cut graph.
    Open,
}

/// Two systems side by side.
pub struct Pair {
    pub lts: Lts,
    pub roots: [u32; 2],
    /// The last one that was needed. Each can be as large as the systems.
    quotient: Option<(Relation, Rc<Reduced>)>,
}

/// What a search on a quotient has found.
enum Found {
    Difference(Formula, Option<(Side, Vec<u32>)>),
    /// Each state is related to itself, and besides these to each other.
    Related(Vec<Block>),
}

impl Pair {
    pub fn new(left: Lts, right: Lts) -> Pair {
        let roots = [0, left.states() as u32];
        Pair { lts: left.beside(right), roots, quotient: None }
    }

    /// The side that a state is from, and its number there.
    pub fn locate(&self, state: u32) -> (Side, u32) {
        state.checked_sub(self.roots[1]).map_or((Side::Left, state), |number| (Side::Right, number))
    }

    pub fn decide(
        &mut self,
        relation: Relation,
        certify: bool,
        budget: &mut Budget,
    ) -> Result<Decision, Stop> {
        if !self.lts.is_whole() {
            return self.search_explored_part(relation, &mut budget.clone().states_by_default(CUT_PAIRS));
        }
        let quotient = self.quotient(relation.reduction(), budget)?;
        let roots = self.roots.map(|root| quotient.class[root as usize]);
        let are_bisimilar = roots[0] == roots[1];
        let found = if are_bisimilar {
            Found::Related(Vec::new())
        } else {
            search(&quotient.lts, roots, relation, budget)?
        };
        let (kind, blocks) = match found {
            Found::Difference(formula, trace) => return self.refute(&formula, trace, budget),
            Found::Related(_) if !certify => return Ok(Decision::Holds(None)),
            // The sets of states can be exponentially many, so a bisimulation is the better proof.
            Found::Related(_) if relation.is_about_traces() && are_bisimilar => {
                (relation.reduction(), self.expand(&quotient, Vec::new()))
            }
            Found::Related(_) if relation.is_about_traces() => {
                match search(&self.lts, self.roots, relation, budget)? {
                    Found::Related(sets) => (relation, sets),
                    Found::Difference(..) => {
                        return Err(fault("the traces of a quotient are not those of its system"));
                    }
                }
            }
            Found::Related(blocks) => (relation, self.expand(&quotient, blocks)),
        };
        match check(&self.lts, self.roots, kind, &blocks, budget)? {
            None => Ok(Decision::Holds(Some((kind, blocks)))),
            Some(_) => Err(fault("the checker rejects the relation that was found")),
        }
    }

    fn quotient(&mut self, relation: Relation, budget: &mut Budget) -> Result<Rc<Reduced>, Stop> {
        let quotient = match self.quotient.take().filter(|(kept, _)| *kept == relation) {
            Some((_, quotient)) => quotient,
            None => Rc::new(Reduced::new(&self.lts, relation, budget)?),
        };
        self.quotient = Some((relation, quotient.clone()));
        Ok(quotient)
    }

    /// States of a cut graph cannot be merged by what they do, but those on a silent cycle can.
    fn search_explored_part(&self, relation: Relation, budget: &mut Budget) -> Result<Decision, Stop> {
        let contracted = (relation.style() != Style::Strong)
            .then(|| Reduced::contract(&self.lts, relation.respects_divergence()));
        let (lts, roots) = contracted
            .as_ref()
            .map_or((&self.lts, self.roots), |c| (&c.lts, self.roots.map(|root| c.class[root as usize])));
        match search(lts, roots, relation, budget)? {
            Found::Difference(formula, trace) => self.refute(&formula, trace, budget),
            Found::Related(_) => Ok(Decision::Open),
        }
    }

    fn refute(
        &self,
        formula: &Formula,
        trace: Option<(Side, Vec<u32>)>,
        budget: &mut Budget,
    ) -> Result<Decision, Stop> {
        match evaluate(formula, &self.lts, self.roots, budget)? {
            [Truth::True, Truth::False] => Ok(Decision::Refuted(Distinction::new(formula, trace, &self.lts))),
            _ => Err(fault("the evaluator rejects the formula that was found")),
        }
    }

    /// A relation between classes as one between their states. A class is related to itself too.
    fn expand(&self, quotient: &Reduced, blocks: Vec<Block>) -> Vec<Block> {
        let (classes, sides) =
            (quotient.lts.states(), [0..self.roots[1], self.roots[1]..self.lts.states() as u32]);
        let members = sides.map(|states| {
            Lists::grouped(classes, || states.clone().map(|s| (quotient.class[s as usize], s)))
        });
        let states = |side: usize, block: &Block| {
            block[side].iter().flat_map(|&class| members[side].get(class)).copied().collect()
        };
        let mut is_covered = vec![false; classes];
        blocks
            .iter()
            .filter(|[left, right]| left == right)
            .flatten()
            .flatten()
            .for_each(|&class| is_covered[class as usize] = true);
        let own = (0..classes as u32)
            .filter(|&class| !is_covered[class as usize])
            .map(|class| [vec![class], vec![class]]);
        let expanded = blocks.iter().cloned().chain(own).map(|block| [states(0, &block), states(1, &block)]);
        let mut expanded: Vec<Block> =
            expanded.filter(|block: &Block| block.iter().all(|side| !side.is_empty())).collect();
        expanded.iter_mut().flatten().for_each(|side| side.sort_unstable());
        expanded.sort_unstable();
        expanded
    }
}

fn search(lts: &Lts, roots: [u32; 2], relation: Relation, budget: &mut Budget) -> Result<Found, Stop> {
    let (style, is_symmetric) = (relation.style(), !relation.is_preorder());
    if relation.is_about_traces() {
        return Ok(match traces::compare(lts, roots, style, is_symmetric, budget)? {
            Traces::Differ(side, trace) => {
                Found::Difference(Formula::of_trace(style, side, &trace), Some((side, trace)))
            }
            Traces::Agree(sets) => Found::Related(sets),
        });
    }
    if !is_symmetric || !lts.is_whole() {
        return by_game(lts, roots, relation, budget);
    }
    let saturated =
        match (style != Style::Strong).then(|| Moves::new(lts, style, budget).saturate(budget)).transpose() {
            // The moves are too many to keep, but a difference may lie near the start.
            Err(Stop::States(_) | Stop::Memory(_)) => return by_game(lts, roots, relation, budget),
            other => other?,
        };
    let partition = refine(saturated.as_ref().unwrap_or(lts), Task::Separate(roots), budget)?;
    let apart = |[left, right]: [u32; 2]| {
        partition.separation(left, right).map(|(rank, classes)| Apart { rank, classes })
    };
    if apart(roots).is_some() {
        return Ok(Found::Difference(
            distinguish(&mut Moves::new(lts, style, budget), roots, true, apart, budget)?,
            None,
        ));
    }
    let blocks = Lists::grouped(partition.blocks(), || {
        (0..lts.states() as u32).map(|state| (partition.block(state), state))
    });
    let merged = (0..blocks.len() as u32).map(|block| blocks.get(block)).filter(|states| states.len() > 1);
    Ok(Found::Related(merged.map(|states| [states.to_vec(), states.to_vec()]).collect()))
}

fn by_game(lts: &Lts, roots: [u32; 2], relation: Relation, budget: &mut Budget) -> Result<Found, Stop> {
    let (moves, is_symmetric) = (&mut Moves::new(lts, relation.style(), budget), !relation.is_preorder());
    let game = Game::play(moves, roots, is_symmetric, budget)?;
    let apart = |classes| game.rank(classes).map(|rank| Apart { rank, classes });
    Ok(match apart(roots) {
        Some(_) => Found::Difference(distinguish(moves, roots, is_symmetric, apart, budget)?, None),
        None => Found::Related(game.defended().map(|pair| pair.map(|state| vec![state])).collect()),
    })
}

/// The algorithm and a judge disagree. Neither is believed.
fn fault(what: &str) -> Stop {
    Stop::Undecided(format!("{what}, which is a fault in triapl"))
}
