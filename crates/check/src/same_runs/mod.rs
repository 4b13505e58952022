//! Whether two programs simulate each other run by run (Doan, Alechina and Logan, section 4).
//!
//! Two runs are equivalent if they have the same basic actions, with the same beliefs between them. So a run is read
//! as a word: its first beliefs, and then each basic action and each change of beliefs. It does not matter how many
//! silent steps after an action the change comes. Both systems are made deterministic over such words, on the fly.

mod observer;

use std::collections::VecDeque;
use std::fmt;
use std::sync::Arc;

use triapl_kernel::{Budget, Label, Language, Stop};
use triapl_logic::Interner;
use triapl_logic::first_order::joined;
use triapl_operational::System;

use observer::{Observer, Prospects};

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

/// `depth` counts basic actions. A run that one side has refutes only if the other is known not to have it, so a
/// limit on states leads to a true refutation or to none.
pub fn same_runs<A: Language, B: Language>(
    (left, right): (Side<'_, A>, Side<'_, B>),
    runs: Runs,
    depth: Option<usize>,
    budget: &mut Budget,
) -> Result<Answer, Stop> {
    let ((mut left, first), (mut right, second)) = (Observer::new(left), Observer::new(right));
    let mut pairs = Interner::from_iter([(first, second)]);
    // For each pair that has been visited, the one before it and the letter in between.
    let mut parents: Vec<Option<(u32, Letter)>> = vec![None];
    // Words with fewer actions come first. A pair counts as known only once it is its turn, for the same reason.
    let (mut now, mut later, mut actions) = (VecDeque::from([0]), Vec::new(), 0);
    loop {
        while let Some(number) = now.pop_front() {
            let sides =
                [left.prospects(&pairs[number].0, budget)?, right.prospects(&pairs[number].1, budget)?];
            if let Some((is_left, last)) = difference(&sides, runs) {
                let (stops, mut word) = (last.is_none(), Vec::from_iter(last));
                let trail = std::iter::successors(parents[number as usize].as_ref(), |(parent, _)| {
                    parents[*parent as usize].as_ref()
                });
                word.extend(trail.map(|(_, letter)| letter.clone()));
                word.reverse();
                let steps = if is_left { left.run(&word) } else { right.run(&word) };
                return Ok(Answer::Refuted(Unmatched { is_left, word, stops, steps }));
            }
            let [ours, mut theirs] = sides.map(|side| side.letters);
            for (letter, places) in ours {
                let Some(pair) = theirs.remove(&letter).map(|others| (places, others)) else { continue };
                if matches!(letter, Letter::Action(_)) {
                    later.push((pair, number, letter));
                } else if pairs.intern(pair) as usize == parents.len() {
                    now.push_back(parents.len() as u32);
                    parents.push(Some((number, letter)));
                }
            }
            if pairs.len() > budget.states() {
                return Err(Stop::States(budget.states()));
            }
        }
        for (pair, parent, letter) in later.drain(..) {
            if pairs.intern(pair) as usize == parents.len() {
                now.push_back(parents.len() as u32);
                parents.push(Some((parent, letter)));
            }
        }
        if now.is_empty() || Some(actions) == depth {
            let answer = if now.is_empty() { Answer::Holds } else { Answer::HoldsToDepth };
            return left.limit.or(right.limit).map_or(Ok(answer), Err);
        }
        if Some(actions) == budget.depth() {
            return Err(Stop::Depth(actions));
        }
        actions += 1;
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
