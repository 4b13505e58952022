//! The outcomes of a saturation. An interpreter that stops inside a frame leaves a regular set of plans.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use triapl_base::Interner;
use triapl_kernel::{Budget, Language, Stop};
use triapl_operational::System;

use crate::saturation::{BOTTOM, Saturation, stack};

/// A finite set with more plans than this stays an automaton.
const LISTED: usize = 10_000;

/// All outcomes.
pub struct Ends<S> {
    pub states: Vec<S>,
    /// A state with the empty plan, and all the plans that go with the rest of it. None of those is in `states`.
    pub sets: Vec<(S, Automaton)>,
}

/// A deterministic automaton that starts in state 0, and in which every state leads to acceptance.
#[derive(Clone, Debug)]
pub struct Automaton {
    /// For each state whether it accepts, and its steps by symbol.
    pub states: Vec<(bool, BTreeMap<u32, u32>)>,
}

/// Some symbols, from a position on, and then whatever lies below a frame. The symbols are numbered.
type Place = (u32, usize, u32);

impl<S: Copy + Ord + std::hash::Hash> Saturation<S> {
    pub fn ends<L: Language<State = S>>(
        &self,
        system: &mut System<'_, L>,
        budget: &mut Budget,
    ) -> Result<Ends<S>, Stop> {
        let finished = || {
            self.finished.iter().map(|&item| self.items[item]).map(|(control, frame)| (control.state, frame))
        };
        let stack = stack(system);
        let mut groups: BTreeMap<S, Vec<(S, u32)>> = finished()
            .filter(|end| end.1 != BOTTOM)
            .map(|end| (stack.with_symbols(end.0, &[]), Vec::new()))
            .collect();
        let mut ends = Ends { states: Vec::new(), sets: Vec::new() };
        for (state, frame) in finished() {
            match groups.get_mut(&stack.with_symbols(state, &[])) {
                Some(group) => group.push((state, frame)),
                None => ends.states.push(state),
            }
        }
        for (key, group) in groups {
            let automaton = self.determinise(&group, stack, budget)?;
            match automaton.count() {
                Some(..=LISTED) => {
                    ends.states.extend(automaton.members().map(|plan| stack.with_symbols(key, &plan)))
                }
                _ => ends.sets.push((key, automaton)),
            }
        }
        Ok(ends)
    }

    fn determinise(
        &self,
        starts: &[(S, u32)],
        stack: &mut dyn triapl_kernel::Stack<S>,
        budget: &mut Budget,
    ) -> Result<Automaton, Stop> {
        let (mut words, mut subsets) =
            (Interner::<Vec<u32>>::default(), Interner::<BTreeSet<Place>>::default());
        subsets.intern(
            starts.iter().map(|&(state, frame)| (words.intern(stack.symbols(state)), 0, frame)).collect(),
        );
        let (mut states, mut held, nothing) = (Vec::new(), 0, words.intern(Vec::new()));
        while let Some(mut subset) = subsets.values().get(states.len()).cloned() {
            let (mut accepts, mut next) = (false, BTreeMap::<u32, BTreeSet<Place>>::new());
            let mut pending = Vec::from_iter(subset.iter().copied());
            while let Some((word, position, frame)) = pending.pop() {
                held += 1;
                if held > budget.states() {
                    return Err(Stop::States(budget.states()));
                }
                budget.tick(held, || 50 * held)?;
                if let Some(&symbol) = words[word].get(position) {
                    let is_last = position + 1 == words[word].len();
                    next.entry(symbol).or_default().insert(if is_last {
                        (nothing, 0, frame)
                    } else {
                        (word, position + 1, frame)
                    });
                    continue;
                }
                accepts |= frame == BOTTOM;
                for caller in self.callers(frame) {
                    let aside = self.aside(caller, stack);
                    let below = (words.intern(stack.symbols(aside)), 0, self.frame(caller));
                    pending.extend(subset.insert(below).then_some(below));
                }
            }
            states.push((
                accepts,
                next.into_iter().map(|(symbol, subset)| (symbol, subsets.intern(subset))).collect(),
            ));
        }
        Ok(Automaton { states })
    }
}

impl Automaton {
    pub fn accepts(&self, word: &[u32]) -> bool {
        let end = word.iter().try_fold(0, |state, symbol| self.states[state as usize].1.get(symbol).copied());
        end.is_some_and(|end| self.states[end as usize].0)
    }

    /// The number of members, at most `usize::MAX`, or `None` if there are infinitely many.
    pub fn count(&self) -> Option<usize> {
        let mut counts: Vec<Option<usize>> = vec![None; self.states.len()];
        let targets: Vec<Vec<u32>> =
            self.states.iter().map(|(_, steps)| steps.values().copied().collect()).collect();
        let target = |state: u32, slot: u32| targets[state as usize].get(slot as usize).copied().map(Some);
        // A state on a cycle finds a count missing, and so does every state before it.
        triapl_base::graph::for_each_component(self.states.len(), target, |component| {
            let state = component[0] as usize;
            let sum = targets[state].iter().try_fold(self.states[state].0.into(), |sum: usize, &t| {
                Some(sum.saturating_add(counts[t as usize]?))
            });
            counts[state] = sum;
        });
        counts[0]
    }

    /// The members, shortest first. Prefixes are tried in the order of the shortest member that they start,
    /// so that no time goes into the many prefixes of long members.
    pub fn members(&self) -> impl Iterator<Item = Vec<u32>> {
        let distances = self.distances();
        // The shortest member that starts with a prefix; among equals the longest prefix comes first.
        let mut prefixes = BTreeSet::from([(distances[0], std::cmp::Reverse(0), 0, 0)]);
        let mut symbols: Vec<(usize, u32)> = vec![(0, 0)];
        std::iter::from_fn(move || {
            loop {
                let (_, std::cmp::Reverse(length), prefix, state) = prefixes.pop_first()?;
                let (accepts, steps) = &self.states[state as usize];
                for (&symbol, &target) in steps {
                    prefixes.insert((
                        length + 1 + distances[target as usize],
                        std::cmp::Reverse(length + 1),
                        symbols.len(),
                        target,
                    ));
                    symbols.push((prefix, symbol));
                }
                if *accepts {
                    return Some(spell(&symbols, prefix));
                }
            }
        })
    }

    /// A shortest member that `other` lacks. There is none iff this set is included in that one.
    pub fn beyond(&self, other: &Automaton, budget: &mut Budget) -> Result<Option<Vec<u32>>, Stop> {
        let (mut pairs, mut symbols) = (Interner::<(u32, Option<u32>)>::default(), vec![(0, 0)]);
        pairs.intern((0, Some(0)));
        for number in 0.. {
            let Some(&(own, theirs)) = pairs.values().get(number) else { break };
            budget.tick(pairs.len(), || 3 * pairs.memory())?;
            let ((accepts, steps), theirs) =
                (&self.states[own as usize], theirs.map(|state| &other.states[state as usize]));
            if *accepts && !theirs.is_some_and(|theirs| theirs.0) {
                return Ok(Some(spell(&symbols, number)));
            }
            for (&symbol, &target) in steps {
                if pairs.intern((target, theirs.and_then(|theirs| theirs.1.get(&symbol).copied()))) as usize
                    == symbols.len()
                {
                    symbols.push((number, symbol));
                }
            }
        }
        Ok(None)
    }

    /// For each state the fewest symbols to acceptance.
    fn distances(&self) -> Vec<usize> {
        let mut sources = vec![Vec::new(); self.states.len()];
        self.states
            .iter()
            .enumerate()
            .for_each(|(state, (_, steps))| steps.values().for_each(|&t| sources[t as usize].push(state)));
        let mut distances: Vec<_> =
            self.states.iter().map(|(accepts, _)| if *accepts { 0 } else { usize::MAX }).collect();
        let mut queue: VecDeque<usize> =
            (0..distances.len()).filter(|&state| distances[state] == 0).collect();
        while let Some(state) = queue.pop_front() {
            for &source in &sources[state] {
                if distances[source] == usize::MAX {
                    distances[source] = distances[state] + 1;
                    queue.push_back(source);
                }
            }
        }
        distances
    }
}

/// The word at a node of a tree in which each node has its parent and its last symbol. The root is 0.
fn spell(tree: &[(usize, u32)], node: usize) -> Vec<u32> {
    let way = std::iter::successors(Some(node), |&node| Some(tree[node].0)).take_while(|&node| node != 0);
    let mut word: Vec<u32> = way.map(|node| tree[node].1).collect();
    word.reverse();
    word
}
