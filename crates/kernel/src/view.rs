//! A state in the user's notation: named parts, which tools show and compare without knowing the language.

use std::fmt;
use std::sync::Arc;

use serde::ser::{Serialize, Serializer};

/// The parts of a state, such as its plan and its beliefs.
///
/// It displays as `⟨a; b, {p}⟩`; a precision (`{:.10}`) bounds the items shown of each part.
/// It serialises as `{"plan": ["a", "b"], "beliefs": ["p"]}`.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct View {
    parts: Vec<Part>,
}

/// A sequence or a set of items in source syntax. It displays like a [`View`].
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Part {
    /// The heading of its column, and its key in JSON.
    pub name: &'static str,
    /// A set displays as `{p, q}`, a sequence as `a; b` or `E`.
    pub is_set: bool,
    /// Whether an outside observer sees it, as with beliefs but not with plans.
    pub is_observable: bool,
    /// The members, in order.
    pub items: Vec<Arc<str>>,
}

impl View {
    /// Adds a part whose order matters, such as a plan.
    pub fn sequence(self, name: &'static str, items: impl IntoIterator<Item: Into<Arc<str>>>) -> View {
        self.with(name, false, items)
    }

    /// Adds a part whose order does not matter. Equal sets have to list their items in the same order.
    pub fn set(self, name: &'static str, items: impl IntoIterator<Item: Into<Arc<str>>>) -> View {
        self.with(name, true, items)
    }

    /// Marks the part that was added last as observable.
    pub fn observable(mut self) -> View {
        if let Some(part) = self.parts.last_mut() {
            part.is_observable = true;
        }
        self
    }

    fn with(
        mut self,
        name: &'static str,
        is_set: bool,
        items: impl IntoIterator<Item: Into<Arc<str>>>,
    ) -> View {
        let items = items.into_iter().map(Into::into).collect();
        self.parts.push(Part { name, is_set, is_observable: false, items });
        self
    }

    /// The parts, in the order in which they were added.
    pub fn parts(&self) -> &[Part] {
        &self.parts
    }

    /// About how many bytes it takes.
    #[doc(hidden)]
    pub fn memory(&self) -> usize {
        size_of::<View>()
            + self.parts.iter().map(|part| size_of::<Part>() + size_of_val(&part.items[..])).sum::<usize>()
    }

    /// The items of the observable parts: `snd` of Plan Revision, definition 28.
    pub fn observation(&self) -> Vec<Arc<str>> {
        self.parts
            .iter()
            .filter(|part| part.is_observable)
            .flat_map(|part| part.items.iter().cloned())
            .collect()
    }
}

impl fmt::Display for Part {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let shown = f.precision().unwrap_or(usize::MAX).min(self.items.len());
        let mut items = self.items[..shown].to_vec();
        if shown < self.items.len() {
            items.push(format!("… {} more", self.items.len() - shown).into());
        }
        match (self.is_set, items.is_empty()) {
            (true, _) => write!(f, "{{{}}}", items.join(", ")),
            (false, true) => f.write_str("E"),
            (false, false) => f.write_str(&items.join("; ")),
        }
    }
}

impl fmt::Display for View {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("⟨")?;
        for (index, part) in self.parts.iter().enumerate() {
            if index > 0 {
                f.write_str(", ")?;
            }
            part.fmt(f)?;
        }
        f.write_str("⟩")
    }
}

impl Serialize for View {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.parts.iter().map(|part| (part.name, &part.items)))
    }
}
