//! Warnings about queries that can never hold.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use triapl_logic::first_order::{Atom, Leaf, Query, Term, literals};
use triapl_syntax::{Diagnostic, Diagnostics};

use super::{Declarations, INSERT, signature};
use crate::naming::correction;

/// The predicates that an agent can come to believe.
pub struct Believable(Option<FxHashSet<(Arc<str>, usize)>>);

impl<'a> FromIterator<&'a Atom> for Believable {
    fn from_iter<I: IntoIterator<Item = &'a Atom>>(atoms: I) -> Believable {
        Believable(Some(atoms.into_iter().map(|atom| (atom.name.clone(), atom.arguments.len())).collect()))
    }
}

impl Believable {
    /// For an agent with `ins(X)`.
    pub const ANYTHING: Believable = Believable(None);

    /// The predicates of `atoms`, and those that an `ins` among the `actions` adds.
    pub fn new<'a>(mut atoms: Vec<&'a Atom>, actions: impl Iterator<Item = &'a Atom>) -> Believable {
        for insertion in actions.filter(|action| signature(action) == (INSERT, 1)) {
            let Term::Compound(atom) = &insertion.arguments[0] else { return Believable::ANYTHING };
            atoms.push(atom);
        }
        atoms.into_iter().collect()
    }

    /// Warns about each atom of the query that can never hold.
    pub fn warn(&self, query: &Query, diagnostics: &mut Diagnostics) {
        let Some(known) = &self.0 else { return };
        for atom in
            predications(query).filter(|atom| !known.contains(&(atom.name.clone(), atom.arguments.len())))
        {
            let Some(span) = atom.place.0 else { continue };
            let help = correction(atom, known.iter().map(|(name, arity)| (&**name, *arity)), diagnostics)
                .unwrap_or_else(|| "no belief, Horn rule, action or message has this predicate".to_string());
            diagnostics.push(
                Diagnostic::warning(span, format!("`{atom}` is tested but can never be set")).help(help),
            );
        }
    }
}

impl Declarations {
    /// For an agent whose plans have these `actions`.
    pub fn believable<'a>(&'a self, actions: impl Iterator<Item = &'a Atom>) -> Believable {
        let added = self.clauses.iter().flat_map(|clause| &clause.added);
        let facts = self.beliefs.iter().chain(added).map(|each| &each.atom);
        Believable::new(facts.chain(self.definitions.iter().map(|rule| &rule.head)).collect(), actions)
    }
}

pub fn predications(query: &Query) -> impl Iterator<Item = &Atom> {
    literals(query)
        .into_iter()
        .filter_map(|literal| if let Leaf::Atom(atom) = literal { Some(atom) } else { None })
}
