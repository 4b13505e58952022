//! What came of claims.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};
use triapl_kernel::{Stop, Verdict};

/// What came of several claims.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Ledger {
    /// `Refuted` if a claim has a wrong verdict, else `Inconclusive` if one is so unexpectedly.
    pub verdict: Verdict,
    /// The claims, in order.
    pub claims: Vec<Finding>,
}

impl FromIterator<Finding> for Ledger {
    fn from_iter<I: IntoIterator<Item = Finding>>(findings: I) -> Ledger {
        let claims: Vec<Finding> = findings.into_iter().collect();
        let surprise = |finding: &Finding| match finding.verdict {
            verdict if verdict == finding.expected => Verdict::Holds,
            Verdict::Inconclusive => Verdict::Inconclusive,
            _ => Verdict::Refuted,
        };
        Ledger { verdict: claims.iter().map(surprise).fold(Verdict::Holds, Verdict::and), claims }
    }
}

/// What came of one claim.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Finding {
    /// The claim's name.
    pub name: String,
    /// The work and the theorem that it is from.
    pub source: String,
    /// Its statement.
    pub statement: String,
    /// `Holds` is about the models that were decided, and is no proof.
    pub verdict: Verdict,
    /// What the claim expects.
    pub expected: Verdict,
    /// The models that it ranges over, in words.
    pub over: Vec<String>,
    /// What became of them, up to the first counterexample.
    #[serde(flatten)]
    pub tally: Tally,
    /// The models that met the hypotheses, and that a limit left undecided. The verdict says nothing about them.
    pub undecided: usize,
    /// Unless it is refuted, the limit that made it inconclusive, or else the last one that left a model undecided.
    pub limit: Option<Stop>,
    /// If it is refuted, by what.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub witness: Option<Counterexample>,
}

/// Counts of models.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Tally {
    /// All that were looked at.
    pub tried: usize,
    /// Those on which evaluation came to a fact outside the hypotheses, or to a limit.
    pub met: usize,
    /// Those of them on which no limit was reached.
    #[serde(rename = "models")]
    pub decided: usize,
    /// Decided ones whose O_o has ⊥. These three counts leave out the models whose O_o is cut.
    pub diverging: usize,
    /// Decided ones that can get stuck.
    pub stuck: usize,
    /// Decided ones with more than one outcome.
    pub several_outcomes: usize,
    /// Decided ones on which the statement took the exact engine.
    pub exact: usize,
    /// Decided ones that were checked only to a depth that the statement names.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub to_depth: usize,
    /// That depth, or the least of them.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub depth: Option<usize>,
    /// What "every belief base" and the like stood for on the decided ones, where that does not go without saying.
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    pub ranges: BTreeSet<String>,
    /// Those that lack something that the claim's interpreters or properties name.
    #[serde(skip)]
    pub(crate) unreadable: usize,
}

impl Tally {
    pub(crate) fn add(&mut self, other: &Tally) {
        let Tally {
            tried,
            met,
            decided,
            diverging,
            stuck,
            several_outcomes,
            exact,
            to_depth,
            depth,
            ranges,
            unreadable,
        } = other;
        self.tried += tried;
        self.met += met;
        self.decided += decided;
        self.diverging += diverging;
        self.stuck += stuck;
        self.several_outcomes += several_outcomes;
        self.exact += exact;
        self.to_depth += to_depth;
        self.depth = self.depth.into_iter().chain(*depth).min();
        self.ranges.extend(ranges.iter().cloned());
        self.unreadable += unreadable;
    }
}

fn is_zero(count: &usize) -> bool {
    *count == 0
}

impl Finding {
    /// The verdict, with the depth to which it holds.
    #[doc(hidden)]
    pub fn verdict_in_words(&self) -> String {
        match (self.verdict, self.tally.depth) {
            (Verdict::Holds, Some(depth)) => format!("holds to depth {depth}"),
            (verdict, _) => verdict.to_string(),
        }
    }
}

/// A model on which a claim is false.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Counterexample {
    /// The agent's text.
    pub agent: String,
    /// Where the search found it.
    pub origin: String,
    /// Whether no single deletion keeps it failing. A named file is left as it is, unless asked otherwise.
    pub is_shrunk: bool,
    /// The symbols in its plan, heads and bodies; for a GOAL agent, its conditional actions.
    pub symbols: usize,
    /// The fact that decides, and the values in it.
    pub explanation: Vec<String>,
    /// If a named file was shrunk, the same for the file as it is. The smaller agent may fail for another reason.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub on_file: Vec<String>,
}
