//! Partition refinement by signatures, for strong and for branching bisimilarity.
//!
//! The signature of a state is the set of its labels with the blocks that they lead to. Each round splits
//! blocks by signature. Three things keep the work close to linear:
//!
//! - Only *dirty* states get a signature: those with an edge to a state that has just moved to a new block.
//!   They differ from the clean states of their block by that very edge.
//! - The largest part of a block keeps its number, so a state moves at most log n times.
//! - A block that was costly rests until as much work has been done elsewhere, so that it is not done over
//!   for every small change next to it.
//!
//! For branching bisimilarity the signatures are the inductive ones of Blom and van de Pol: a silent step
//! within a block names the signature of its target, and a state that adds nothing to that signature has it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};
use triapl_base::graph::Lists;
use triapl_kernel::{Budget, Stop};

use crate::lts::{Lts, TAU};

/// Values of [`Member::group`] beside the groups of a round, which count from 1.
const CLEAN: u32 = 0;
const DIRTY: u32 = u32::MAX;
const ALONE: u32 = u32::MAX - 1;
/// In a signature, the label of a silent step within the block. It sorts last.
const INERT: u64 = (u32::MAX as u64) << 32;
/// A block rests after a round that cost it so many states and edges.
const COSTLY: u64 = 256;

#[derive(Clone, Copy)]
pub(crate) enum Task {
    Strong,
    /// Every silent step has to lead to a lower state.
    Branching,
    /// Strong, until these two are apart. No block rests, so round k tells apart just those states that a
    /// formula of depth k does.
    Separate([u32; 2]),
}

pub(crate) struct Partition {
    members: Vec<Member>,
    blocks: Vec<Block>,
}

#[derive(Clone, Copy)]
struct Member {
    block: u32,
    group: u32,
}

#[derive(Clone, Copy, Default)]
struct Block {
    size: u32,
    /// Its part of [`Refiner::listed`], which may still have states that have left.
    start: usize,
    length: u32,
    /// The block that it split off from, and in which round.
    parent: u32,
    born: u32,
    is_resting: bool,
    /// In this round: its dirty states, their edges, and its largest group.
    dirty: u32,
    edges: u32,
    keeper: u32,
}

/// The dirty states of one block that have one signature.
#[derive(Clone, Copy, Default)]
struct Group {
    block: u32,
    size: u32,
    hash: u64,
    destination: u32,
}

impl Partition {
    #[inline]
    pub fn block(&self, state: u32) -> u32 {
        self.members[state as usize].block
    }

    pub fn blocks(&self) -> usize {
        self.blocks.len()
    }

    /// The round in which two states came apart, and their blocks after it.
    pub fn separation(&self, left: u32, right: u32) -> Option<(u32, [u32; 2])> {
        let now = [self.block(left), self.block(right)];
        let ([mut one, mut other], mut round) = (now, None);
        while one != other {
            let younger = &self.blocks[one.max(other) as usize];
            (one, other, round) = (one.min(other), younger.parent, Some(younger.born));
        }
        let round = round?;
        let then = |mut block: u32| {
            while self.blocks[block as usize].born > round {
                block = self.blocks[block as usize].parent;
            }
            block
        };
        Some((round, now.map(then)))
    }
}

pub(crate) fn refine(lts: &Lts, task: Task, budget: &mut Budget) -> Result<Partition, Stop> {
    let mut refiner = Refiner::new(lts, task);
    while !refiner.dirty.is_empty() {
        refiner.round += 1;
        refiner.close_under_inert_steps();
        refiner.group_by_signature(budget)?;
        let moved = refiner.split();
        if matches!(task, Task::Separate([left, right]) if refiner.partition.block(left) != refiner.partition.block(right))
        {
            break;
        }
        refiner.mark_predecessors(moved);
        refiner.wake();
    }
    Ok(refiner.partition)
}

struct Refiner<'a> {
    lts: &'a Lts,
    task: Task,
    partition: Partition,
    /// The sources of the steps into each state that may be inert, and of the others.
    silent_sources: Lists<u32>,
    other_sources: Lists<u32>,
    /// The states of each block when it was made.
    listed: Vec<u32>,
    dirty: Vec<u32>,
    round: u32,
    groups: Vec<Group>,
    signatures: Lists<u64>,
    work: u64,
    /// Resting blocks by the amount of work at which they wake, and their dirty states.
    alarms: BinaryHeap<Reverse<(u64, u32)>>,
    waiting: FxHashMap<u32, Vec<u32>>,
}

impl<'a> Refiner<'a> {
    fn new(lts: &'a Lts, task: Task) -> Self {
        let states = lts.states() as u32;
        let is_branching = matches!(task, Task::Branching);
        let sources = |count, silent: bool| {
            let edges =
                || lts.all_edges().filter(move |(_, edge)| (is_branching && edge.label == TAU) == silent);
            Lists::grouped(count, || edges().map(|(source, edge)| (edge.target, source)))
        };
        Refiner {
            lts,
            task,
            partition: Partition {
                members: vec![Member { block: 0, group: DIRTY }; lts.states()],
                blocks: vec![Block { size: states, length: states, ..Block::default() }],
            },
            silent_sources: if is_branching { sources(lts.states(), true) } else { Lists::default() },
            other_sources: sources(lts.states(), false),
            listed: (0..states).collect(),
            dirty: (0..states).collect(),
            round: 0,
            groups: Vec::new(),
            signatures: Lists::default(),
            work: 0,
            alarms: BinaryHeap::new(),
            waiting: FxHashMap::default(),
        }
    }

    /// A state is also dirty if a silent step within its block leads to a dirty one. Afterwards the dirty
    /// states are in order, so that each comes after the targets of its silent steps.
    fn close_under_inert_steps(&mut self) {
        let members = &mut self.partition.members;
        let mut next = 0;
        while let Some(&state) = self.dirty.get(next).filter(|_| !self.silent_sources.is_empty()) {
            next += 1;
            for &source in self.silent_sources.get(state) {
                if members[source as usize].group == CLEAN
                    && members[source as usize].block == members[state as usize].block
                {
                    members[source as usize].group = DIRTY;
                    self.dirty.push(source);
                }
            }
        }
        self.dirty.sort_unstable();
    }

    fn group_by_signature(&mut self, budget: &mut Budget) -> Result<(), Stop> {
        let Refiner { lts, groups, signatures, partition: Partition { members, blocks }, .. } = self;
        let is_branching = matches!(self.task, Task::Branching);
        groups.clear();
        groups.push(Group::default());
        signatures.clear();
        signatures.push(&[]);
        let (mut table, mut signature) = (HashTable::<u32>::new(), Vec::new());
        for &state in &self.dirty {
            budget.tick(blocks.len(), || {
                3 * lts.memory() + signatures.memory() + size_of_val(&self.listed[..])
            })?;
            let block = members[state as usize].block;
            signature.clear();
            signature.extend(lts.edges(state).iter().map(|edge| match members[edge.target as usize] {
                target if is_branching && edge.label == TAU && target.block == block => {
                    INERT | u64::from(target.group)
                }
                target => u64::from(edge.label) << 32 | u64::from(target.block),
            }));
            signature.sort_unstable();
            signature.dedup();
            let group = absorbing(&signature, signatures).unwrap_or_else(|| {
                let hash = FxBuildHasher.hash_one((block, &signature));
                let is_same = |&g: &u32| groups[g as usize].block == block && signatures.get(g) == signature;
                table.find(hash, is_same).copied().unwrap_or_else(|| {
                    groups.push(Group { block, hash, ..Group::default() });
                    *table
                        .insert_unique(hash, signatures.push(&signature), |&g| groups[g as usize].hash)
                        .get()
                })
            });
            members[state as usize].group = group;
            groups[group as usize].size += 1;
            blocks[block as usize].edges += lts.edges(state).len() as u32;
        }
        Ok(())
    }

    /// Moves all but the largest part of each block to new blocks. Gives the part of `listed` that has moved.
    fn split(&mut self) -> std::ops::Range<usize> {
        let first_moved = self.listed.len();
        for (group, number) in self.groups.iter().zip(0..).skip(1) {
            let block = &mut self.partition.blocks[group.block as usize];
            block.dirty += group.size;
            if group.size > self.groups[block.keeper as usize].size {
                block.keeper = number;
            }
        }
        for number in 1..self.groups.len() as u32 {
            let Group { block, size, .. } = self.groups[number as usize];
            // The first group of a block settles what becomes of its clean states.
            if self.partition.blocks[block as usize].dirty > 0 {
                self.settle_clean_states(block);
            }
            let stays = self.partition.blocks[block as usize].keeper == number;
            self.groups[number as usize].destination =
                if stays { block } else { self.new_block(block, size) };
        }
        for &state in &self.dirty {
            let member = &mut self.partition.members[state as usize];
            let (origin, destination) = (member.block, self.groups[member.group as usize].destination);
            self.partition.blocks[origin as usize].keeper = CLEAN;
            let block = &mut self.partition.blocks[destination as usize];
            *member = Member { block: destination, group: if block.size == 1 { ALONE } else { CLEAN } };
            if destination != origin {
                self.listed[block.start + block.length as usize] = state;
                block.length += 1;
            }
        }
        self.dirty.clear();
        first_moved..self.listed.len()
    }

    fn settle_clean_states(&mut self, number: u32) {
        let block = &mut self.partition.blocks[number as usize];
        let (clean, cost) = (block.size - block.dirty, u64::from(block.dirty) + u64::from(block.edges));
        (block.dirty, block.edges) = (0, 0);
        self.work += cost;
        if cost >= COSTLY && !matches!(self.task, Task::Separate(_)) {
            block.is_resting = true;
            self.alarms.push(Reverse((self.work + cost, number)));
        }
        if clean >= self.groups[block.keeper as usize].size {
            block.keeper = CLEAN;
        } else if clean > 0 {
            let (start, length) = (block.start, block.length as usize);
            let new = self.new_block(number, clean);
            let Partition { members, blocks } = &mut self.partition;
            blocks[number as usize].length = 0;
            for index in start..start + length {
                let state = self.listed[index];
                let member = &mut members[state as usize];
                if member.block == number {
                    member.block = if member.group == CLEAN { new } else { number };
                    let home = &mut blocks[member.block as usize];
                    self.listed[home.start + home.length as usize] = state;
                    home.length += 1;
                }
            }
        }
    }

    /// A block with room in `listed` for `size` states of `parent`.
    fn new_block(&mut self, parent: u32, size: u32) -> u32 {
        let blocks = &mut self.partition.blocks;
        blocks[parent as usize].size -= size;
        blocks.push(Block { size, start: self.listed.len(), parent, born: self.round, ..Block::default() });
        self.listed.resize(self.listed.len() + size as usize, 0);
        blocks.len() as u32 - 1
    }

    fn mark_predecessors(&mut self, moved: std::ops::Range<usize>) {
        let Partition { members, blocks } = &mut self.partition;
        for &state in &self.listed[moved] {
            let home = members[state as usize].block;
            let silent = if self.silent_sources.is_empty() { &[] } else { self.silent_sources.get(state) };
            for (sources, may_be_inert) in [(self.other_sources.get(state), false), (silent, true)] {
                for &source in sources {
                    let member = &mut members[source as usize];
                    if member.group != CLEAN || (may_be_inert && member.block == home) {
                        continue;
                    }
                    member.group = DIRTY;
                    if blocks[member.block as usize].is_resting {
                        self.waiting.entry(member.block).or_default().push(source);
                    } else {
                        self.dirty.push(source);
                    }
                }
            }
        }
    }

    /// Wakes the blocks that have rested long enough, and others while there is nothing else to do.
    fn wake(&mut self) {
        while let Some(&Reverse((due, block))) = self.alarms.peek() {
            if due > self.work && !self.dirty.is_empty() {
                break;
            }
            self.alarms.pop();
            self.partition.blocks[block as usize].is_resting = false;
            self.dirty.extend(self.waiting.remove(&block).unwrap_or_default());
        }
    }
}

/// The group that an inert step leads to, if that has all the rest of the signature. Only the latest such
/// group can, since a signature names only earlier ones.
#[inline]
fn absorbing(signature: &[u64], signatures: &Lists<u64>) -> Option<u32> {
    let (&last, rest) = signature.split_last().filter(|&(&last, _)| last > INERT)?;
    let known = signatures.get(last as u32);
    rest.iter().all(|entry| known.binary_search(entry).is_ok()).then_some(last as u32)
}
