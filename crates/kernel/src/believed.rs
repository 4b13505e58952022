//! What an observer can learn from a belief base.

use std::sync::Arc;

/// All that a belief base holds, as far as it can be listed.
#[derive(Clone, Debug, Default)]
pub struct Believed {
    /// In source syntax. Equal sets are in the same order.
    pub items: Vec<Arc<str>>,
    /// The name of each predicate whose instances cannot be listed, with the text of its rules.
    pub unlisted: Vec<(String, String)>,
}

impl From<Vec<Arc<str>>> for Believed {
    fn from(items: Vec<Arc<str>>) -> Believed {
        Believed { items, unlisted: Vec::new() }
    }
}

impl Believed {
    /// Takes the instances of a predicate, or else its rules.
    pub fn derive(&mut self, name: &str, found: Result<Vec<String>, Vec<String>>) {
        match found {
            Ok(atoms) => self.items.extend(atoms.into_iter().map(Into::into)),
            Err(mut rules) => {
                rules.sort();
                self.unlisted.push((name.to_string(), rules.join(". ")));
            }
        }
    }

    pub fn sorted(mut self) -> Believed {
        self.items.sort();
        self.items.dedup();
        self
    }
}
