//! Warnings about queries that can never hold.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use triapl_logic::first_order::{Atom, Leaf, Query, joined, literals};
use triapl_syntax::{Diagnostic, Diagnostics};

/// The predicates that an agent can come to believe.
pub(crate) struct Believable(Option<FxHashSet<(Arc<str>, usize)>>);

impl<'a> FromIterator<&'a Atom> for Believable {
    fn from_iter<I: IntoIterator<Item = &'a Atom>>(atoms: I) -> Believable {
        Believable(Some(atoms.into_iter().map(|atom| (atom.name.clone(), atom.arguments.len())).collect()))
    }
}

impl Believable {
    /// For an agent with `ins(X)`.
    pub const ANYTHING: Believable = Believable(None);

    /// Warns about each atom of the query that can never hold.
    pub fn warn(&self, query: &Query, diagnostics: &mut Diagnostics) {
        let Some(known) = &self.0 else { return };
        for atom in
            predications(query).filter(|atom| !known.contains(&(atom.name.clone(), atom.arguments.len())))
        {
            let Some(span) = atom.place.0 else { continue };
            let mut arities: Vec<usize> =
                known.iter().filter(|(name, _)| *name == atom.name).map(|known| known.1).collect();
            arities.sort_unstable();
            let help = match arities.is_empty() {
                true => diagnostics.suggest(&atom.name, known.iter().map(|(name, _)| &**name)),
                false => Some(format!("elsewhere its number of arguments is {}", joined(arities))),
            };
            let help = help
                .unwrap_or_else(|| "no belief, Horn rule, action or message has this predicate".to_string());
            diagnostics.push(
                Diagnostic::warning(span, format!("`{atom}` is tested but can never be set")).help(help),
            );
        }
    }
}

pub(crate) fn predications(query: &Query) -> impl Iterator<Item = &Atom> {
    literals(query)
        .into_iter()
        .filter_map(|literal| if let Leaf::Atom(atom) = literal { Some(atom) } else { None })
}
