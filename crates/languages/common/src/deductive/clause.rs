//! Sorts, facts and the clauses of basic actions, as plain data. They display as source text.

use std::fmt;
use std::sync::Arc;

use triapl_logic::Formula;
use triapl_logic::first_order::{Atom, Query, Range, Term, Variable};
use triapl_syntax::{Diagnostics, joined};

use crate::schema::{SortDeclaration, Sorts, Value};

/// The actions that need no declaration.
pub const INSERT: &str = "ins";
pub const DELETE: &str = "del";
pub const BUILT_IN: [(&str, usize); 2] = [(INSERT, 1), (DELETE, 1)];

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sort {
    pub name: Arc<str>,
    pub members: Vec<Term>,
}

/// `forall X: sort atom`
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Instances {
    pub ranges: Vec<Range>,
    pub atom: Atom,
}

/// One case of T(action, σ).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Clause {
    pub action: Atom,
    pub condition: Query,
    pub removed: Vec<Instances>,
    pub added: Vec<Instances>,
}

/// A successor state axiom (Hindriks, definition 10.1.7): the fluent is true after the action iff the condition
/// was true before it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Axiom {
    pub fluent: Atom,
    pub action: Variable,
    pub condition: Query,
}

pub fn signature(atom: &Atom) -> (&str, usize) {
    (&atom.name, atom.arguments.len())
}

pub fn is_built_in(atom: &Atom) -> bool {
    BUILT_IN.contains(&signature(atom))
}

impl Instances {
    pub fn spell(&self, sign: &str) -> String {
        let Instances { ranges, atom } = self;
        if ranges.is_empty() {
            format!("{sign}{atom}")
        } else {
            format!("forall {} {sign}{atom}", joined(ranges))
        }
    }
}

impl Sort {
    /// The members of each declared sort.
    pub fn resolve(declared: &[SortDeclaration], diagnostics: &mut Diagnostics) -> Vec<Sort> {
        let resolved = Sorts::new(declared, diagnostics);
        let term = |value: &Value| match value {
            Value::Integer(integer) => Term::Integer((*integer).into()),
            Value::Constant(name) => Term::constant(name),
        };
        let sort = |SortDeclaration { name, .. }: &SortDeclaration| Sort {
            name: name.text.clone(),
            members: resolved.members(name, diagnostics).unwrap_or_default().iter().map(term).collect(),
        };
        declared.iter().map(sort).collect()
    }
}

impl fmt::Display for Clause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.action)?;
        if self.condition != Formula::Constant(true) {
            write!(f, " when {}", self.condition)?;
        }
        let removed = self.removed.iter().map(|effect| effect.spell("-"));
        let effects = joined(removed.chain(self.added.iter().map(|effect| effect.spell("+"))));
        if effects.is_empty() { Ok(()) } else { write!(f, " => {effects}") }
    }
}

impl fmt::Display for Axiom {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} after {} <-> {}", self.fluent, self.action, self.condition)
    }
}
