//! What an observer sees of a system.

use serde::{Deserialize, Serialize};
use triapl_syntax::{compact, outermost};

/// What is hidden, renamed and observed before systems are compared.
///
/// A pattern is a whole label, or a label without its arguments: `send` matches `send(1, 2)`, and `apply(r)`
/// matches `apply(r(a))`. Its spacing does not matter, and it may leave out whose label or belief it is: `p` matches
/// `ann: p(1)`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Observation {
    /// Patterns of labels that become silent.
    pub hide: Vec<String>,
    /// Patterns of labels, each with the label that they become. The first that matches counts.
    pub rename: Vec<(String, String)>,
    /// What is seen of an agent's states: `beliefs` for all of them, or patterns of atoms.
    pub observe: Vec<String>,
    /// Whether the label `i` of Aldebaran files is an ordinary action, as it is for mCRL2.
    pub keep_i: bool,
}

/// Both are [compact].
fn matches(pattern: &str, text: &str) -> bool {
    is_instance(pattern, text) || without_owner(text).is_some_and(|text| is_instance(pattern, &text))
}

fn is_instance(pattern: &str, text: &str) -> bool {
    let stem = pattern.trim_end_matches(')');
    // The arguments have to reach to the end: `a` does not stand for the multi-action `a(1)|b(2)`.
    let are_arguments = |rest: &str| {
        let closing = outermost(rest).nth(1).map(|(offset, _)| offset + 1);
        rest.starts_with('(')
            && closing.and_then(|closing| rest.get(closing..)) == Some(&pattern[stem.len()..])
    };
    text == pattern || text.strip_prefix(stem).is_some_and(are_arguments)
}

/// `p` for `ann:p`, and `execute(a)` for `execute(ann:a)`.
fn without_owner(text: &str) -> Option<String> {
    let (before, rest) = text.split_once(':')?;
    let kept = before.trim_end_matches(|c: char| c.is_alphanumeric() || c == '_');
    let is_owner = kept.len() < before.len() && kept.find('(').map_or(0, |opening| opening + 1) == kept.len();
    is_owner.then(|| format!("{kept}{rest}"))
}

/// A pattern as it was written, and in its compact form.
struct Pattern<'a> {
    written: &'a str,
    compact: String,
    is_used: bool,
}

impl<'a> Pattern<'a> {
    fn new(written: &'a str) -> Self {
        Pattern { written, compact: compact(written), is_used: false }
    }

    fn is_all_beliefs(&self) -> bool {
        self.compact == "beliefs"
    }

    fn meets(&mut self, text: &str) -> bool {
        let meets = matches(&self.compact, text);
        self.is_used |= meets;
        meets
    }
}

/// An [`Observation`] at work, which remembers what it has come across.
pub struct Observed<'a> {
    pub observation: &'a Observation,
    /// Those that hide and then those that rename, each with the label that it gives.
    labels: Vec<(Pattern<'a>, Pattern<'a>)>,
    beliefs: Vec<Pattern<'a>>,
    /// Whether an `i` was taken for the silent label.
    pub read_i_as_silent: bool,
    /// Whether a file's `finished` loops became silent loops, which an agent's never do.
    pub hid_finished_loops: bool,
}

impl<'a> Observed<'a> {
    pub fn new(observation: &'a Observation) -> Self {
        let hidden = observation.hide.iter().map(|pattern| (&**pattern, "tau"));
        let renamed = observation.rename.iter().map(|(old, new)| (&**old, new.trim()));
        Observed {
            observation,
            labels: hidden.chain(renamed).map(|(old, new)| (Pattern::new(old), Pattern::new(new))).collect(),
            beliefs: observation.observe.iter().map(|pattern| Pattern::new(pattern)).collect(),
            read_i_as_silent: false,
            hid_finished_loops: false,
        }
    }

    /// What is seen of a label. The silent one is `tau`.
    pub fn label<'t>(&mut self, text: &'t str) -> &'t str
    where
        'a: 't,
    {
        if self.labels.is_empty() {
            return text;
        }
        let (own, mut first) = (compact(text), None);
        for (number, (old, _)) in self.labels.iter_mut().enumerate() {
            if old.meets(&own) {
                first.get_or_insert(number);
            }
        }
        // A new label may be one that a system has already, with other spacing. They get one spelling.
        let seen = first.map_or(&own, |number| &self.labels[number].1.compact);
        self.labels.iter().find(|(_, new)| new.compact == *seen).map_or(text, |(_, new)| new.written)
    }

    /// Whether an item of a state's observable part is seen.
    pub fn sees(&mut self, item: &str) -> bool {
        if let [only] = &self.beliefs[..]
            && only.is_all_beliefs()
        {
            return true;
        }
        let item = compact(item);
        self.beliefs
            .iter_mut()
            .fold(false, |sees, pattern| pattern.meets(&item) || pattern.is_all_beliefs() || sees)
    }

    /// False only if no belief with this name is seen.
    pub fn may_see(&self, name: &str) -> bool {
        self.beliefs.iter().any(|pattern| pattern.is_all_beliefs() || pattern.compact.contains(name))
    }

    /// An agent's beliefs are observed even if they are always empty.
    pub fn meet_agent(&mut self) {
        self.beliefs.iter_mut().for_each(|pattern| pattern.is_used |= pattern.is_all_beliefs());
    }

    /// What the user should know: an `i` that was silent, and patterns that matched nothing.
    pub fn notes(&self) -> Vec<String> {
        let labels = self.labels.iter().map(|(pattern, _)| (pattern, "label"));
        let patterns = labels.chain(self.beliefs.iter().map(|pattern| (pattern, "belief")));
        let unused =
            patterns.filter(|(pattern, _)| !pattern.is_used).map(|(pattern, what)| (pattern.written, what));
        let silent_i = self
            .read_i_as_silent
            .then(|| "the label `i` was read as silent; --keep-i keeps it visible".to_string());
        let loops =
            "in an .aut file a hidden `finished` loop is a divergence; export with --hide finished instead";
        silent_i
            .into_iter()
            .chain(self.hid_finished_loops.then(|| loops.to_string()))
            .chain(unused.map(|(pattern, what)| format!("no {what} matches `{pattern}`")))
            .collect()
    }
}
