//! All small agents, each once up to the renaming of its symbols and atoms.
//!
//! They have closed-world beliefs, one clause for each action, and conjunctions of literals as conditions.
//! The size of one is the number of symbols in its plan, heads and bodies, plus the number of its literals,
//! effects and beliefs. Symbols are numbered as they first occur. An atom is known by the set of places where
//! it occurs, and those sets are listed in order. So no two agents are renamings of each other.

use std::collections::BTreeSet;
use std::ops::ControlFlow;
use std::sync::Arc;

use triapl_logic::{Formula, Sentence};

use super::{Agent, Clause, Rule};

/// Each symbol and each atom has a letter.
pub const MAX_SIZE: usize = triapl_claims::MAX_SIZE;

/// An agent in a form that is cheap to make and to pass to another thread.
#[derive(Clone, Debug, Default)]
pub struct Sketch {
    /// The lengths of the plan, and then of each head and its body.
    lengths: Vec<usize>,
    symbols: Vec<u8>,
    is_action: Vec<bool>,
    /// For each atom the places where it occurs, in order, each with its sign.
    atoms: Vec<Vec<(Place, bool)>>,
    /// The names that some symbols, and some atoms, have to get.
    named: [Naming; 2],
}

/// Each name with the symbol or the atom that has it. Where there is none, no other may have it.
type Naming = Vec<(Option<usize>, Arc<str>)>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Place {
    Effect(u8),
    Condition(u8),
    Guard(u8),
    Belief,
}

/// Visits the agents of exactly this size that have at most `max_atoms` atoms, until `visit` breaks.
pub fn of_size<B>(
    size: usize,
    max_atoms: usize,
    allows_empty_heads: bool,
    visit: &mut dyn FnMut(&Sketch) -> ControlFlow<B>,
) -> ControlFlow<B> {
    let mut walk = Walk { sketch: Sketch::default(), max_atoms, allows_empty_heads, visit };
    (0..=size).rev().try_for_each(|plan| {
        walk.sketch.lengths = vec![plan];
        walk.rules(size - plan)
    })
}

/// Each method makes one kind of choice in every way, with `left` of the size still to spend.
struct Walk<'v, B> {
    sketch: Sketch,
    max_atoms: usize,
    allows_empty_heads: bool,
    visit: &'v mut dyn FnMut(&Sketch) -> ControlFlow<B>,
}

impl<B> Walk<'_, B> {
    fn rules(&mut self, left: usize) -> ControlFlow<B> {
        self.symbols(left)?;
        // An empty head counts as one symbol, or there would be no end to rules of no size.
        for head in usize::from(!self.allows_empty_heads)..=left {
            for body in (0..=left).take_while(|body| head.max(1) + body <= left) {
                self.sketch.lengths.extend([head, body]);
                self.rules(left - head.max(1) - body)?;
                self.sketch.lengths.truncate(self.sketch.lengths.len() - 2);
            }
        }
        ControlFlow::Continue(())
    }

    fn symbols(&mut self, left: usize) -> ControlFlow<B> {
        if self.sketch.symbols.len() == self.sketch.lengths.iter().sum::<usize>() {
            let actions = (0..self.sketch.is_action.len() as u8)
                .filter(|&symbol| self.sketch.is_action[symbol as usize]);
            let guards = (0..self.sketch.lengths.len() as u8 / 2).map(Place::Guard);
            let places: Vec<Place> = actions
                .clone()
                .map(Place::Effect)
                .chain(actions.map(Place::Condition))
                .chain(guards)
                .chain([Place::Belief])
                .collect();
            return self.atoms(&places, left);
        }
        let known = self.sketch.is_action.len() as u8;
        for (symbol, new) in
            (0..known).map(|symbol| (symbol, None)).chain([(known, Some(true)), (known, Some(false))])
        {
            self.sketch.symbols.push(symbol);
            self.sketch.is_action.extend(new);
            self.symbols(left)?;
            self.sketch.symbols.pop();
            self.sketch.is_action.truncate(known.into());
        }
        ControlFlow::Continue(())
    }

    fn atoms(&mut self, places: &[Place], left: usize) -> ControlFlow<B> {
        if left == 0 {
            return (self.visit)(&self.sketch);
        }
        if self.sketch.atoms.len() == self.max_atoms {
            return ControlFlow::Continue(());
        }
        self.occurrences(places, 0, &mut Vec::new(), left)
    }

    /// Extends the occurrences of the next atom by places from `from` on.
    fn occurrences(
        &mut self,
        places: &[Place],
        from: usize,
        atom: &mut Vec<(Place, bool)>,
        left: usize,
    ) -> ControlFlow<B> {
        if !atom.is_empty() && self.sketch.atoms.last().is_none_or(|last| last <= atom) {
            self.sketch.atoms.push(atom.clone());
            self.atoms(places, left)?;
            self.sketch.atoms.pop();
        }
        for (index, &place) in places.iter().enumerate().skip(from).filter(|_| left > 0) {
            for sign in [true, false].into_iter().filter(|&sign| sign || place != Place::Belief) {
                atom.push((place, sign));
                self.occurrences(places, index + 1, atom, left - 1)?;
                atom.pop();
            }
        }
        ControlFlow::Continue(())
    }
}

impl Sketch {
    /// A statement that names symbols or atoms tells renamings apart. These are all the ways in which this agent
    /// can have or lack those names.
    pub fn namings(&self, symbols: &BTreeSet<Arc<str>>, atoms: &BTreeSet<Arc<str>>) -> Vec<Sketch> {
        let (of_symbols, of_atoms) =
            (injections(symbols, self.is_action.len()), injections(atoms, self.atoms.len()));
        let both = of_symbols
            .iter()
            .flat_map(|symbols| of_atoms.iter().map(move |atoms| [symbols.clone(), atoms.clone()]));
        both.map(|named| Sketch { named, ..self.clone() }).collect()
    }

    pub fn agent(&self) -> Agent {
        let (names, atoms) = (
            letters('a', self.is_action.len(), &self.named[0]),
            letters('p', self.atoms.len(), &self.named[1]),
        );
        let atoms = &atoms;
        let literals = |place: Place| {
            let signs =
                self.atoms.iter().map(move |atom| atom.iter().find(|occurrence| occurrence.0 == place));
            signs
                .enumerate()
                .filter_map(move |(atom, found)| Some((Formula::Atom(atoms[atom].clone()), found?.1)))
        };
        let signed = |place, wanted| {
            literals(place).filter(|&(_, sign)| sign == wanted).map(|(atom, _)| atom).collect()
        };
        let condition = |place| {
            Sentence::all(
                literals(place).map(|(atom, sign)| if sign { atom } else { atom.negated() }).collect(),
            )
        };

        let mut symbols = self.symbols.iter().map(|&symbol| names[symbol as usize].clone());
        let mut word = |length| symbols.by_ref().take(length).collect();
        let mut agent =
            Agent { plan: word(self.lengths[0]), beliefs: signed(Place::Belief, true), ..Agent::default() };
        for (rule, lengths) in (0..).zip(self.lengths[1..].chunks(2)) {
            let (name, guard) = (format!("r{}", rule + 1).into(), condition(Place::Guard(rule)));
            agent.rules.push(Rule { name, head: word(lengths[0]), guard, body: word(lengths[1]) });
        }
        for (symbol, name) in (0..).zip(&names) {
            if self.is_action[symbol as usize] {
                let (removed, added) =
                    (signed(Place::Effect(symbol), false), signed(Place::Effect(symbol), true));
                agent.clauses.push(Clause {
                    action: name.clone(),
                    condition: condition(Place::Condition(symbol)),
                    removed,
                    added,
                });
            } else {
                agent.abstract_plans.push(name.clone());
            }
        }
        agent
    }
}

/// Every way to give some of the names to different ones of `count` things.
fn injections(names: &BTreeSet<Arc<str>>, count: usize) -> Vec<Naming> {
    names.iter().fold(vec![Naming::new()], |namings, name| {
        let extended = namings.iter().flat_map(|naming| {
            let free = (0..count).map(Some).filter(|number| naming.iter().all(|(taken, _)| taken != number));
            free.chain([None]).map(|number| [&naming[..], &[(number, name.clone())]].concat())
        });
        extended.collect()
    })
}

/// Letters from `first` on, for those of `count` things that have no name yet.
fn letters(first: char, count: usize, naming: &Naming) -> Vec<Arc<str>> {
    let mut free = (first..)
        .map(|letter| Arc::<str>::from(letter.to_string()))
        .filter(|letter| naming.iter().all(|(_, name)| name != letter));
    (0..count)
        .filter_map(|number| {
            naming
                .iter()
                .find(|named| named.0 == Some(number))
                .map(|named| named.1.clone())
                .or_else(|| free.next())
        })
        .collect()
}
