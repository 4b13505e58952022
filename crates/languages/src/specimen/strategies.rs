//! Random formulas and clauses over a few atoms.

use std::collections::BTreeSet;
use std::sync::Arc;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use triapl_logic::{Formula, Logic, Sentence};

use crate::schema::Clause;

const ATOMS: &[&str] = &["p", "q", "r"];

pub(crate) fn clause(action: &'static str, logic: Logic) -> impl Strategy<Value = Clause> {
    (condition(), vec(belief(logic), 0..=2), vec(belief(logic), 0..=2)).prop_map(
        move |(condition, removed, added)| Clause { action: action.into(), condition, removed, added },
    )
}

pub(crate) fn belief(logic: Logic) -> BoxedStrategy<Sentence> {
    match logic {
        Logic::Closed => atom().boxed(),
        Logic::Classical => {
            prop_oneof![3 => atom(), 2 => atom().prop_map(Formula::negated), 1 => formula()].boxed()
        }
    }
}

pub(crate) fn condition() -> impl Strategy<Value = Sentence> {
    prop_oneof![3 => Just(Formula::Constant(true)), 2 => formula()]
}

pub(crate) fn formula() -> impl Strategy<Value = Sentence> {
    connectives(atom(), 2)
}

pub(crate) fn atom() -> impl Strategy<Value = Sentence> {
    select(ATOMS).prop_map(|atom| Formula::Atom(atom.into()))
}

pub(crate) fn connectives<A: Clone + std::fmt::Debug + 'static>(
    atom: impl Strategy<Value = Formula<A>> + 'static,
    depth: u32,
) -> impl Strategy<Value = Formula<A>> {
    atom.prop_recursive(depth, 4, 2, |inner| {
        let pair = [inner.clone(), inner.clone()];
        prop_oneof![
            3 => inner.prop_map(Formula::negated),
            2 => pair.clone().prop_map(|parts| Formula::all(parts.into())),
            2 => pair.clone().prop_map(|parts| Formula::any(parts.into())),
            1 => pair.clone().prop_map(|sides| Formula::Implies(Box::new(sides))),
            1 => pair.prop_map(|sides| Formula::Iff(Box::new(sides))),
        ]
    })
}

/// By its truth table, so only for a few atoms.
pub fn is_tautology(sentence: &Sentence) -> bool {
    let atoms: BTreeSet<_> = sentence.atoms().collect();
    let value = |row: u64, atom: &Arc<str>| {
        atoms.iter().position(|other| *other == atom).is_some_and(|bit| row >> bit & 1 == 1)
    };
    (0..1 << atoms.len()).all(|row| sentence.evaluate(|atom| value(row, atom)))
}
