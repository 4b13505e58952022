//! The names that an encoding brings in. Chapter 4 assumes that the system has none of them, so they are chosen so.

use triapl_logic::first_order::{Atom, Term};

use super::System;

const USUAL: &str = "aux_";

/// The prefix of all such names: `aux_`, or else the first of `aux1_`, `aux2_`, … that is nowhere in the system.
pub struct Auxiliary {
    prefix: String,
    /// The system as a file.
    text: String,
}

impl Auxiliary {
    pub fn of(system: &System) -> Auxiliary {
        let text = system.to_string();
        Auxiliary { prefix: unused(&text, "aux", "_"), text }
    }

    /// Whether the spelling of an agent, an action or a message has a name that an encoding has brought in.
    pub fn is_in(&self, spelling: &str) -> bool {
        spelling.contains(&self.prefix)
    }

    pub(super) fn is_usual(&self) -> bool {
        self.prefix == USUAL
    }

    pub(super) fn name(&self, name: impl std::fmt::Display) -> String {
        format!("{}{name}", self.prefix)
    }

    pub(super) fn atom(&self, name: impl std::fmt::Display, arguments: Vec<Term>) -> Atom {
        Atom::new(&self.name(name), arguments)
    }

    /// A variable cannot have the prefix, so it gets a number if it needs one.
    pub(super) fn variable(&self, name: &str) -> String {
        unused(&self.text, name, "")
    }
}

fn unused(text: &str, start: &str, end: &str) -> String {
    let mut name = format!("{start}{end}");
    let mut number = 0;
    while text.contains(&name) {
        number += 1;
        name = format!("{start}{number}{end}");
    }
    name
}
