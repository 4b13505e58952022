//! A system as a nondeterministic automaton over what can be seen of its runs. It is explored on demand.

use std::collections::{BTreeMap, VecDeque};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use triapl_base::Interner;
use triapl_base::graph::Lists;
use triapl_kernel::{Budget, Label, Language, Stop};
use triapl_operational::{Configuration, Scratch};

use super::{Letter, Side};

/// Where a run can be after some letters.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Places {
    /// Configurations, sorted.
    numbers: Vec<u32>,
    /// The beliefs in the last letter that had some.
    shown: Option<u32>,
    /// `false` if a limit has cut some runs off.
    is_whole: bool,
}

/// What can come next.
pub(super) struct Prospects {
    pub letters: BTreeMap<Letter, Places>,
    /// Whether a run can end, or go on for ever, without another letter.
    pub can_stop: bool,
    /// Whether there is nothing else.
    pub is_whole: bool,
}

/// An [`Observer`] of any language.
pub(super) trait Automaton {
    /// Follows the silent steps. New beliefs are a letter, which comes before any step from where they are held.
    fn prospects(&mut self, from: &Places, budget: &mut Budget) -> Result<Prospects, Stop>;

    /// The labels of a shortest run that shows `word`, as far as its last letter. It has been explored.
    fn run(&mut self, start: &Places, word: &[Letter]) -> Vec<String>;

    /// The first limit that has cut a run off.
    fn limit(&self) -> Option<Stop>;
}

struct Edge {
    label: Label,
    action: Option<Arc<str>>,
    target: u32,
}

pub(super) struct Observer<'a, L: Language> {
    side: Side<'a, L>,
    configurations: Interner<Configuration<L::State>>,
    /// Of the configurations that have been expanded.
    edges: FxHashMap<u32, Vec<Edge>>,
    beliefs: Interner<Vec<Arc<str>>>,
    believed: FxHashMap<L::State, u32>,
    limit: Option<Stop>,
}

impl<L: Language> Automaton for Observer<'_, L> {
    fn prospects(&mut self, from: &Places, budget: &mut Budget) -> Result<Prospects, Stop> {
        let mut closure: Interner<u32> = from.numbers.iter().copied().collect();
        let (mut letters, mut can_stop, mut is_whole) = (BTreeMap::new(), false, from.is_whole);
        let mut reach = |letter, shown, number| {
            let empty = || Places { numbers: Vec::new(), shown: Some(shown), is_whole: true };
            letters.entry(letter).or_insert_with(empty).numbers.push(number);
        };
        let mut silent = Lists::default();
        while let Some(&number) = closure.values().get(silent.len()) {
            budget.tick(self.configurations.len(), || self.side.system.memory())?;
            let (beliefs, mut targets) = (self.beliefs_at(number), Vec::new());
            if Some(beliefs) != from.shown {
                reach(Letter::Beliefs(self.beliefs[beliefs].clone()), beliefs, number);
            } else if let Err(limit) = self.expand(number, budget) {
                self.limit.get_or_insert(limit);
                is_whole = false;
            } else {
                let edges = &self.edges[&number];
                can_stop |= edges.is_empty() || self.side.system.is_final(self.configurations[number]);
                for edge in edges {
                    match &edge.action {
                        Some(action) => reach(Letter::Action(action.clone()), beliefs, edge.target),
                        None => targets.push(closure.intern(edge.target)),
                    }
                }
            }
            silent.push(&targets);
        }
        for places in letters.values_mut() {
            places.numbers.sort_unstable();
            places.numbers.dedup();
            places.is_whole = is_whole;
        }
        silent.for_each_cycle(|_| can_stop = true);
        Ok(Prospects { letters, can_stop, is_whole })
    }

    fn run(&mut self, start: &Places, word: &[Letter]) -> Vec<String> {
        // A place is a configuration, the number of letters so far, and the beliefs that they have shown.
        let start = (start.numbers[0], 0, None);
        let (mut pending, mut seen) = (VecDeque::from([(start, None)]), FxHashSet::from_iter([start]));
        let mut trail: Vec<(Option<usize>, Label)> = Vec::new();
        while let Some(((number, read, shown), mut last)) = pending.pop_front() {
            let Some(letter) = word.get(read) else {
                let mut labels = Vec::new();
                while let Some((earlier, label)) = last.map(|index: usize| trail[index]) {
                    labels.extend((label != Label::IDLE).then(|| self.side.system.label(label).to_string()));
                    last = earlier;
                }
                labels.reverse();
                return labels;
            };
            let beliefs = self.beliefs_at(number);
            if Some(beliefs) != shown {
                let is_next = matches!(letter, Letter::Beliefs(next) if *next == self.beliefs[beliefs]);
                pending.extend(is_next.then_some(((number, read + 1, Some(beliefs)), last)));
                continue;
            }
            for Edge { label, action, target } in self.edges.get(&number).into_iter().flatten() {
                let place = (*target, read + usize::from(action.is_some()), shown);
                if action.clone().is_none_or(|action| Letter::Action(action) == *letter) && seen.insert(place)
                {
                    pending.push_back((place, Some(trail.len())));
                    trail.push((last, *label));
                }
            }
        }
        unreachable!("the search has followed this word")
    }

    fn limit(&self) -> Option<Stop> {
        self.limit.clone()
    }
}

impl<'a, L: Language> Observer<'a, L> {
    pub fn new(side: Side<'a, L>) -> Self {
        let (configurations, edges, beliefs, believed) = Default::default();
        Observer { side, configurations, edges, beliefs, believed, limit: None }
    }

    /// Where the runs from a configuration are before their first letter.
    pub fn start(&mut self, configuration: Configuration<L::State>) -> Places {
        Places { numbers: vec![self.configurations.intern(configuration)], shown: None, is_whole: true }
    }

    fn beliefs_at(&mut self, number: u32) -> u32 {
        let language = &self.side.system.model().language;
        let part = language.observable(self.configurations[number].state);
        *self.believed.entry(part).or_insert_with(|| {
            let mut beliefs = language.view(part).observation();
            beliefs.sort();
            self.beliefs.intern(beliefs)
        })
    }

    fn expand(&mut self, number: u32, budget: &mut Budget) -> Result<(), Stop> {
        if self.edges.contains_key(&number) {
            return Ok(());
        }
        if self.configurations.len() >= budget.states() {
            return Err(Stop::States(budget.states()));
        }
        let mut scratch = Scratch::<L, ()>::default();
        self.side.system.successors(self.configurations[number], &mut scratch)?;
        let language = &self.side.system.model().language;
        let edges = scratch.steps.iter().map(|step| Edge {
            label: step.label,
            action: (self.side.action)(language, step.label),
            target: self.configurations.intern(step.target),
        });
        self.edges.insert(number, edges.collect());
        Ok(())
    }
}
