//! What an observer sees of a system.

use serde::{Deserialize, Serialize};
use triapl_syntax::canonical;

/// What is hidden, renamed and observed before systems are compared.
///
/// A pattern is a whole label, or a label without its arguments: `send` matches `send(1, 2)`, and `apply(r)`
/// matches `apply(r(a))`.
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

pub fn matches(pattern: &str, text: &str) -> bool {
    let pattern = &*canonical(pattern);
    let stem = pattern.trim_end_matches(')');
    // The arguments have to reach to the end: `a` does not stand for the multi-action `a(1)|b(2)`.
    let are_arguments = |rest: &str| {
        let mut depth = 0;
        let closing = rest.find(|c| {
            depth += i32::from(c == '(') - i32::from(c == ')');
            depth == 0
        });
        rest.starts_with('(') && closing.is_some_and(|closing| rest[closing + 1..] == pattern[stem.len()..])
    };
    text == pattern || text.strip_prefix(stem).is_some_and(are_arguments)
}

/// An [`Observation`] at work, which remembers what it has come across.
pub struct Observed<'a> {
    pub observation: &'a Observation,
    used: Vec<&'a str>,
    /// Whether an `i` was taken for the silent label.
    pub read_i_as_silent: bool,
    /// Whether a file's `finished` loops became silent loops, which an agent's never do.
    pub hid_finished_loops: bool,
}

impl<'a> Observed<'a> {
    pub fn new(observation: &'a Observation) -> Self {
        Observed { observation, used: Vec::new(), read_i_as_silent: false, hid_finished_loops: false }
    }

    /// What is seen of a label. The silent one is `tau`.
    pub fn label<'t>(&mut self, text: &'t str) -> &'t str
    where
        'a: 't,
    {
        let Observation { hide, rename, .. } = self.observation;
        let rules =
            hide.iter().map(|pattern| (pattern, "tau")).chain(rename.iter().map(|(old, new)| (old, &**new)));
        let matching: Vec<_> = rules.filter(|(pattern, _)| matches(pattern, text)).collect();
        matching.iter().for_each(|(pattern, _)| self.mark_used(pattern));
        matching.first().map_or(text, |&(_, new)| new)
    }

    /// Whether an item of a state's observable part is seen.
    pub fn sees(&mut self, item: &str) -> bool {
        let matching: Vec<_> =
            self.observation.observe.iter().filter(|&p| p == "beliefs" || matches(p, item)).collect();
        matching.iter().for_each(|pattern| self.mark_used(pattern));
        !matching.is_empty()
    }

    /// An agent's beliefs are observed even if they are always empty.
    pub fn meet_agent(&mut self) {
        self.mark_used("beliefs");
    }

    fn mark_used(&mut self, pattern: &'a str) {
        if !self.used.contains(&pattern) {
            self.used.push(pattern);
        }
    }

    /// What the user should know: an `i` that was silent, and patterns that matched nothing.
    pub fn notes(&self) -> Vec<String> {
        let Observation { hide, rename, observe, .. } = self.observation;
        let labels = hide.iter().chain(rename.iter().map(|(old, _)| old)).map(|pattern| (pattern, "label"));
        let unused = labels
            .chain(observe.iter().map(|pattern| (pattern, "belief")))
            .filter(|(p, _)| !self.used.contains(&&***p));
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
