//! Random formulas and clauses over a few atoms.

use std::collections::BTreeSet;
use std::sync::Arc;

use triapl_claims::specimen::{Recipe, Value, each, just, one_of, select};
use triapl_logic::{Formula, Logic, Sentence};

use crate::schema::Clause;

const ATOMS: &[&str] = &["p", "q", "r"];

pub fn clause(action: &'static str, logic: Logic) -> Recipe<Clause> {
    let effects = belief(logic).list(0..=2);
    condition().and(effects.clone()).and(effects).map(move |((condition, removed), added)| Clause {
        action: action.into(),
        condition,
        removed,
        added,
    })
}

pub fn belief(logic: Logic) -> Recipe<Sentence> {
    match logic {
        Logic::Closed => atom(),
        Logic::Classical => one_of([(3, atom()), (2, atom().map(Formula::negated)), (1, formula())]),
    }
}

pub fn condition() -> Recipe<Sentence> {
    one_of([(3, just(Formula::Constant(true))), (2, formula())])
}

pub fn formula() -> Recipe<Sentence> {
    connectives(atom(), 2)
}

fn atom() -> Recipe<Sentence> {
    select(ATOMS).map(|atom| Formula::Atom(atom.into()))
}

/// `depth` is 1 or 2.
pub fn connectives<A: Value>(atom: Recipe<Formula<A>>, depth: usize) -> Recipe<Formula<A>> {
    atom.nested(&[0.9, 0.25][..depth], |inner| {
        let parts = each([inner.clone(), inner.clone()]);
        let sides = inner.clone().and(inner.clone()).map(|(left, right)| Box::new([left, right]));
        one_of([
            (3, inner.map(Formula::negated)),
            (2, parts.clone().map(Formula::all)),
            (2, parts.map(Formula::any)),
            (1, sides.clone().map(Formula::Implies)),
            (1, sides.map(Formula::Iff)),
        ])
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
