//! Whether two programs simulate each other run by run (Doan, Alechina and Logan, section 4).
//!
//! Two runs are equivalent if they have the same basic actions, with the same beliefs between them. So a run is read
//! as a word: its first beliefs, and then each basic action and each change of beliefs. It does not matter how many
//! silent steps after an action the change comes. Both systems are made deterministic over such words, on the fly.

mod observer;

use std::fmt;
use std::sync::Arc;

use triapl_base::Interner;
use triapl_kernel::{Budget, Interpreter, Label, Language, Stop};
use triapl_operational::{Configuration, System};
use triapl_syntax::joined;

use observer::{Automaton, Observer, Places, Prospects};

/// A program at the object level or under an interpreter.
pub struct Side<'a, L: Language> {
    pub system: System<'a, L>,
    /// The basic action that a step performs. Every other step is silent, and so is [`Label::IDLE`].
    pub action: fn(&L, Label) -> Option<Arc<str>>,
}

/// Which sequences of steps count as runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Runs {
    /// Those that are infinite, finished or stuck. So a program must not stop acting where the other cannot.
    Maximal,
    /// Their prefixes too, which makes the equivalence weaker.
    Prefixes,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Letter {
    Action(Arc<str>),
    Beliefs(Vec<Arc<str>>),
}

#[derive(Debug)]
pub enum Answer {
    Holds,
    /// The runs agree on as many basic actions as were asked for, and some have more.
    HoldsToDepth,
    Refuted(Unmatched),
}

/// A run to which none of the other side is equivalent.
#[derive(Debug)]
pub struct Unmatched {
    /// Whether it is a run of the left side.
    pub is_left: bool,
    pub word: Vec<Letter>,
    /// Whether that is all of it, while every run of the other side that starts so goes on.
    pub stops: bool,
    /// Its steps, silent ones too, as far as the last letter.
    pub steps: Vec<String>,
}

/// Follows all runs for `depth` basic actions, and compares what can come next. A run that one side has refutes only
/// if the other is known not to have it, so a limit on states leads to a true refutation or to none.
pub fn same_runs<A: Language, B: Language>(
    (left, right): (Side<'_, A>, Side<'_, B>),
    runs: Runs,
    depth: Option<usize>,
    budget: &mut Budget,
) -> Result<Answer, Stop> {
    let (first, second) = (left.system.initial(), right.system.initial());
    let (mut left, mut right) = (Observer::new(left), Observer::new(right));
    let starts = [left.start(first), right.start(second)];
    compare(&mut [&mut left, &mut right], starts, runs, depth, budget)
}

/// The same for two meta-programs over one agent: that of `left`, and `right`.
pub fn same_runs_within<L: Language>(
    (left, right): (Side<'_, L>, &Interpreter),
    runs: Runs,
    depth: Option<usize>,
    budget: &mut Budget,
) -> Result<Answer, Stop> {
    assert!(left.system.is_meta_level(), "only then does a system run the program in a configuration");
    let first = left.system.initial();
    let mut both = Observer::new(left);
    let starts = [first, Configuration { program: right.program, ..first }].map(|start| both.start(start));
    compare(&mut [&mut both], starts, runs, depth, budget)
}

/// The first of the `automata` reads the left side, and the last the right.
fn compare(
    automata: &mut [&mut dyn Automaton],
    starts: [Places; 2],
    runs: Runs,
    depth: Option<usize>,
    budget: &mut Budget,
) -> Result<Answer, Stop> {
    let (mut words, last) = (Words::new(starts), automata.len() - 1);
    let mut actions = 0;
    loop {
        // Words with fewer actions come first, so that a pair is known by the fewest that lead to it.
        let mut later = Vec::new();
        while let Some(number) = words.next() {
            let [left, right] = &words.pairs[number];
            let sides = [automata[0].prospects(left, budget)?, automata[last].prospects(right, budget)?];
            if let Some((is_left, letter)) = difference(&sides, runs) {
                let (stops, mut word) = (letter.is_none(), words.word(number));
                word.extend(letter);
                let [left, right] = &words.pairs[0];
                let steps =
                    if is_left { automata[0].run(left, &word) } else { automata[last].run(right, &word) };
                return Ok(Answer::Refuted(Unmatched { is_left, word, stops, steps }));
            }
            let [ours, mut theirs] = sides.map(|side| side.letters);
            for (letter, places) in ours {
                let Some(pair) = theirs.remove(&letter).map(|others| [places, others]) else { continue };
                match letter {
                    Letter::Action(_) => later.push((number, letter, pair)),
                    Letter::Beliefs(_) => words.extend(number, letter, pair),
                }
            }
            if words.pairs.len() > budget.states() {
                return Err(Stop::States(budget.states()));
            }
        }
        later.into_iter().for_each(|(number, letter, pair)| words.extend(number, letter, pair));
        let is_whole = words.visited == words.pairs.len();
        if is_whole || Some(actions) == depth {
            let answer = if is_whole { Answer::Holds } else { Answer::HoldsToDepth };
            return automata.iter().find_map(|automaton| automaton.limit()).map_or(Ok(answer), Err);
        }
        if Some(actions) == budget.depth() {
            return Err(Stop::Depth(actions));
        }
        actions += 1;
    }
}

/// Where the two sides can be after the words that both have, in the order in which that was found.
struct Words {
    pairs: Interner<[Places; 2]>,
    /// For each pair but the first, the one before it and the letter in between.
    parents: Vec<Option<(u32, Letter)>>,
    visited: usize,
}

impl Words {
    fn new(starts: [Places; 2]) -> Words {
        Words { pairs: Interner::from_iter([starts]), parents: vec![None], visited: 0 }
    }

    fn next(&mut self) -> Option<u32> {
        let number = (self.visited < self.pairs.len()).then_some(self.visited as u32)?;
        self.visited += 1;
        Some(number)
    }

    fn extend(&mut self, parent: u32, letter: Letter, pair: [Places; 2]) {
        if self.pairs.intern(pair) as usize == self.parents.len() {
            self.parents.push(Some((parent, letter)));
        }
    }

    fn word(&self, number: u32) -> Vec<Letter> {
        let parent = |number: u32| self.parents[number as usize].as_ref();
        let trail = std::iter::successors(parent(number), |(number, _)| parent(*number));
        let mut word: Vec<Letter> = trail.map(|(_, letter)| letter.clone()).collect();
        word.reverse();
        word
    }
}

/// Whether it is the left side that can do more, and the letter that only it has; none if only it can stop.
fn difference(sides: &[Prospects; 2], runs: Runs) -> Option<(bool, Option<Letter>)> {
    let orders = [(true, &sides[0], &sides[1]), (false, &sides[1], &sides[0])];
    let known = || orders.into_iter().filter(|(.., other)| other.is_whole);
    let letter = known().find_map(|(is_left, one, other)| {
        let only = one.letters.keys().find(|letter| !other.letters.contains_key(letter))?;
        Some((is_left, Some(only.clone())))
    });
    let stops = known().find(|(_, one, other)| runs == Runs::Maximal && one.can_stop && !other.can_stop);
    letter.or(stops.map(|(is_left, ..)| (is_left, None)))
}

impl Unmatched {
    /// In words, given what the left and the right side are called.
    pub fn lines(&self, [left, right]: [&str; 2]) -> Vec<String> {
        let (one, other) = if self.is_left { (left, right) } else { (right, left) };
        let word = self.word.iter().map(Letter::to_string).collect::<Vec<_>>().join(" ");
        let mut lines = vec![match self.stops {
            true => {
                format!("{one} has a run that shows {word} and no more; each such run of {other} goes on")
            }
            false => format!("{one} has a run that starts {word}, and {other} has none"),
        }];
        lines.extend((!self.steps.is_empty()).then(|| format!("its steps are {}", joined(&self.steps))));
        lines
    }
}

impl fmt::Display for Letter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Letter::Action(action) => f.write_str(action),
            Letter::Beliefs(beliefs) => write!(f, "{{{}}}", joined(beliefs)),
        }
    }
}
