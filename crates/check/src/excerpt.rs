//! A part of a state graph or a computation tree that is small enough to draw: what is near the start, what lies
//! along a run, and what the user has unfolded.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use triapl_base::graph::Lists;
use triapl_kernel::{Label, Language, Undecided, View};
use triapl_operational::{Configuration, Mark, Scratch, System};

/// No excerpt has more spots, whatever is unfolded.
pub const MAX_SPOTS: usize = 200;

/// Of a longer run only the end is drawn.
const RUN_STEPS: usize = 60;

/// The first spot is the root.
#[derive(Clone, Debug, Default)]
pub struct Excerpt {
    pub spots: Vec<Spot>,
    pub links: Vec<Link>,
}

#[derive(Clone, Debug)]
pub struct Spot {
    pub state: View,
    /// In a graph, `Repeating` is for the states on a cycle that is drawn.
    pub marks: Vec<Mark>,
    /// The moves of a run to it.
    pub path: Vec<usize>,
    pub is_lit: bool,
    pub is_current: bool,
}

#[derive(Clone, Debug)]
pub struct Link {
    pub source: usize,
    pub target: usize,
    pub label: Arc<str>,
    pub is_lit: bool,
}

/// What is to be drawn. Paths are moves from the initial state, numbered from 0.
pub struct Focus<'a> {
    /// Whether a state that is reached in two ways is drawn twice.
    pub is_tree: bool,
    /// How many spots near the start are drawn by themselves.
    pub size: usize,
    pub run: &'a [usize],
    pub unfolded: &'a [Vec<usize>],
}

pub fn excerpt<L: Language>(system: System<'_, L>, focus: &Focus<'_>) -> Result<Excerpt, Undecided> {
    let mut drawing =
        Drawing { system, is_tree: focus.is_tree, places: Vec::new(), numbers: FxHashMap::default() };
    let run = drawing.walk(focus.run)?;
    let first = run.len().saturating_sub(RUN_STEPS + 1);
    let path = |steps: usize| focus.run[..steps].to_vec();
    drawing.add(run[first], path(first));

    let mut next = 0;
    while first == 0 && next < drawing.places.len() {
        let has_room = next == 0 || drawing.places.len() + drawing.missing(next)?.len() <= focus.size;
        if has_room && !drawing.repeats(next) {
            drawing.unfold(next, if next == 0 { focus.size } else { MAX_SPOTS })?;
        }
        next += 1;
    }
    let lit: Vec<usize> = (first..run.len()).map(|steps| drawing.add(run[steps], path(steps))).collect();
    for path in focus.unfolded.iter().filter(|path| path.len() <= RUN_STEPS && first == 0) {
        let states = drawing.walk(path)?;
        if states.len() > path.len() && drawing.places.len() + path.len() < MAX_SPOTS {
            let along: Vec<usize> =
                (0..states.len()).map(|steps| drawing.add(states[steps], path[..steps].to_vec())).collect();
            drawing.unfold(along[path.len()], MAX_SPOTS)?;
        }
    }
    drawing.finish(&lit, &focus.run[first..run.len() - 1])
}

type Step<S> = (Label, Configuration<S>);

/// A configuration with a path to it.
type Place<S> = (Configuration<S>, Vec<usize>);

/// The label of a step, the place that it leads to, and the number of that if it is drawn.
type Successor<S> = (Label, Place<S>, Option<usize>);

struct Drawing<'a, L: Language> {
    system: System<'a, L>,
    is_tree: bool,
    places: Vec<Place<L::State>>,
    /// In a graph the path is left out of the key.
    numbers: FxHashMap<Place<L::State>, usize>,
}

impl<L: Language> Drawing<'_, L> {
    fn steps(&mut self, source: Configuration<L::State>) -> Result<Vec<Step<L::State>>, Undecided> {
        let mut scratch = Scratch::<L, ()>::default();
        self.system.successors(source, &mut scratch)?;
        Ok(scratch.steps.iter().map(|step| (step.label, step.target)).collect())
    }

    /// The configurations along a path, for as long as it can be followed.
    fn walk(&mut self, path: &[usize]) -> Result<Vec<Configuration<L::State>>, Undecided> {
        let mut states = vec![self.system.initial()];
        for &choice in path {
            let Some(&(_, target)) = self.steps(states[states.len() - 1])?.get(choice) else { break };
            states.push(target);
        }
        Ok(states)
    }

    fn key(&self, configuration: Configuration<L::State>, path: &[usize]) -> Place<L::State> {
        (configuration, if self.is_tree { path.to_vec() } else { Vec::new() })
    }

    fn add(&mut self, configuration: Configuration<L::State>, path: Vec<usize>) -> usize {
        *self.numbers.entry(self.key(configuration, &path)).or_insert_with(|| {
            self.places.push((configuration, path));
            self.places.len() - 1
        })
    }

    fn successors(&mut self, place: usize) -> Result<Vec<Successor<L::State>>, Undecided> {
        let (source, path) = self.places[place].clone();
        let steps = self.steps(source)?.into_iter().enumerate().map(|(choice, (label, target))| {
            let path = [&path[..], &[choice]].concat();
            let drawn = self.numbers.get(&self.key(target, &path)).copied();
            (label, (target, path), drawn)
        });
        Ok(steps.collect())
    }

    fn missing(&mut self, place: usize) -> Result<Vec<Place<L::State>>, Undecided> {
        Ok(self
            .successors(place)?
            .into_iter()
            .filter_map(|(_, target, drawn)| drawn.is_none().then_some(target))
            .collect())
    }

    fn unfold(&mut self, place: usize, most: usize) -> Result<(), Undecided> {
        for (target, path) in self.missing(place)? {
            if self.places.len() < most {
                self.add(target, path);
            }
        }
        Ok(())
    }

    /// In a tree, whether the place has the state of one of its ancestors.
    fn repeats(&self, place: usize) -> bool {
        let (state, path) = &self.places[place];
        self.is_tree
            && (0..path.len()).any(|steps| self.numbers.contains_key(&self.key(*state, &path[..steps])))
    }

    /// `lit` has the places of the run, and `moves` the moves between them.
    fn finish(mut self, lit: &[usize], moves: &[usize]) -> Result<Excerpt, Undecided> {
        let (mut excerpt, mut targets) = (Excerpt::default(), Lists::default());
        for place in 0..self.places.len() {
            let (steps, (configuration, path)) = (self.successors(place)?, self.places[place].clone());
            let drawn: Vec<u32> =
                steps.iter().filter_map(|(.., target)| target.map(|target| target as u32)).collect();
            let (is_final, repeats) = (self.system.is_final(configuration), self.repeats(place));
            let marks = [
                (is_final, Mark::Finished),
                (steps.is_empty() && !is_final, Mark::Stuck),
                (repeats, Mark::Repeating),
                (drawn.len() < steps.len() && !(repeats && drawn.is_empty()), Mark::Cut),
            ];
            for (choice, (label, _, target)) in steps.into_iter().enumerate() {
                let is_lit = lit.iter().zip(moves).any(|step| step == (&place, &choice));
                excerpt.links.extend(target.map(|target| Link {
                    source: place,
                    target,
                    label: self.system.label(label),
                    is_lit,
                }));
            }
            targets.push(&drawn);
            excerpt.spots.push(Spot {
                state: self.system.view(configuration),
                marks: marks.into_iter().filter_map(|(applies, mark)| applies.then_some(mark)).collect(),
                path,
                is_lit: lit.contains(&place),
                is_current: lit.last() == Some(&place),
            });
        }
        targets.for_each_cycle(|members| {
            members.iter().for_each(|&spot| excerpt.spots[spot as usize].marks.push(Mark::Repeating))
        });
        Ok(excerpt)
    }
}
