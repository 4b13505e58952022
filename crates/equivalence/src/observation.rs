//! What an observer sees of a system.

use serde::{Deserialize, Serialize};

use crate::pattern::Term;

/// What is hidden, renamed and observed before systems are compared.
///
/// A pattern is a whole label, or a label without its arguments: `send` matches `send(1, 2)`, and `apply(r)`
/// matches `apply(r(a))`. It is read as a term, so its spacing does not matter. For an agent it can have variables, and
/// may leave out whose label or belief it is: `p(_)` matches `ann: p(1)`.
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

/// A pattern as it was written, and as a term.
struct Pattern<'a> {
    written: &'a str,
    term: Term,
    is_used: bool,
}

impl<'a> Pattern<'a> {
    fn new(written: &'a str) -> Self {
        Pattern { written, term: Term::new(written), is_used: false }
    }

    fn is_all_beliefs(&self) -> bool {
        self.term.is_word("beliefs")
    }

    fn meets(&mut self, term: &Term, covers: Covers) -> bool {
        let meets = covers(&self.term, term);
        self.is_used |= meets;
        meets
    }
}

type Covers = fn(&Term, &Term) -> bool;

/// An [`Observation`] at work, which remembers what it has come across.
pub struct Observed<'a> {
    pub observation: &'a Observation,
    /// Those that hide and then those that rename, each with the label that it gives.
    labels: Vec<(Pattern<'a>, Pattern<'a>)>,
    beliefs: Vec<Pattern<'a>>,
    /// Predicates whose instances cannot be listed. Under the same rules, equal facts give equal instances.
    underived: Vec<String>,
    /// Those of them for which two agents have different rules. They are not seen at all.
    unseen: Vec<String>,
    /// Whether some agent's states have their labels, so that what is derived can no longer change.
    pub has_labelled_states: bool,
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
            underived: Vec::new(),
            unseen: Vec::new(),
            has_labelled_states: false,
            read_i_as_silent: false,
            hid_finished_loops: false,
        }
    }

    /// What is seen of a label of an Aldebaran file. The silent one is `tau`.
    pub fn label<'t>(&mut self, text: &'t str) -> &'t str
    where
        'a: 't,
    {
        self.seen(text, Term::covers)
    }

    /// The same for an agent's.
    pub fn agents_label<'t>(&mut self, text: &'t str) -> &'t str
    where
        'a: 't,
    {
        self.seen(text, Term::covers_an_agents)
    }

    fn seen<'t>(&mut self, text: &'t str, covers: Covers) -> &'t str
    where
        'a: 't,
    {
        if self.labels.is_empty() {
            return text;
        }
        let (own, mut first) = (Term::new(text), None);
        for (number, (old, _)) in self.labels.iter_mut().enumerate() {
            if old.meets(&own, covers) {
                first.get_or_insert(number);
            }
        }
        // A new label may be one that a system has already, in another spelling. They get one.
        let seen = first.map_or(&own, |number| &self.labels[number].1.term);
        self.labels.iter().find(|(_, new)| new.term == *seen).map_or(text, |(_, new)| new.written)
    }

    fn sees_all_beliefs(&self) -> bool {
        self.beliefs.iter().any(Pattern::is_all_beliefs)
    }

    /// Whether an item of a state's observable part is seen.
    pub fn sees(&mut self, item: &str) -> bool {
        if self.beliefs.len() == 1 && self.sees_all_beliefs() && self.unseen.is_empty() {
            return true;
        }
        let item = Term::new(item);
        let meets = self
            .beliefs
            .iter_mut()
            .filter_map(|pattern| pattern.meets(&item, Term::covers_an_agents).then_some(()));
        (meets.count() > 0 || self.sees_all_beliefs()) && !self.unseen.iter().any(|name| item.names(name))
    }

    /// Whether the instances of a predicate with rules are asked for.
    pub fn derives(&self, name: &str) -> bool {
        let is_named = |pattern: &Pattern<'_>| pattern.is_all_beliefs() || pattern.term.names(name);
        self.beliefs.iter().any(is_named) && !self.underived.iter().any(|other| other == name)
    }

    /// Does without the instances of a predicate, since they cannot be listed, or says why it cannot.
    pub fn pass_over(&mut self, name: String) -> Result<(), String> {
        if !self.sees_all_beliefs() || self.has_labelled_states {
            return Err(format!("the instances of `{name}` cannot be listed, so it cannot be observed"));
        }
        self.underived.push(name);
        Ok(())
    }

    /// Before two agents are compared, takes such predicates of each, with their rules.
    pub fn set_side_by_side(&mut self, [left, right]: [Vec<(String, String)>; 2]) {
        for entry @ (name, _) in left.iter().chain(&right) {
            if self.pass_over(name.clone()).is_ok() && left.contains(entry) != right.contains(entry) {
                self.unseen.push(name.clone());
            }
        }
    }

    /// If something that is to be observed was not, why finding no difference says nothing.
    pub fn blind_spot(&self) -> Option<String> {
        let name = self.unseen.first()?;
        Some(format!("the agents have different rules for `{name}`, and its instances cannot be listed"))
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
            .chain(self.blind_spot())
            .chain(unused.map(|(pattern, what)| format!("no {what} matches `{pattern}`")))
            .collect()
    }
}
