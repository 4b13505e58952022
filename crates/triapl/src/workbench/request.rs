//! The page's state as it arrives, and what goes back.

use std::time::Duration;

use serde::{Deserialize, Serialize};
use triapl_check::equivalence::game::Role;

use crate::equivalence::Relation;
use crate::{Fairness, Limits, Message, Options, Powerdomain};

/// Rows of a table, and those that are drawn after each key.
const ROWS: usize = 50;
const FIRST_ROWS: usize = 20;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Pane {
    #[default]
    Compare,
    Step,
    Tree,
    Graph,
    FixedPoint,
    Interpreters,
    Verify,
    Game,
    Claims,
    /// The mark of an answer in the course.
    Mark,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Export {
    Latex,
    /// Of the derivations. The page saves the other pictures by itself.
    Svg,
    Report,
}

/// Each view reads the fields that concern it. An empty name of an interpreter stands for the object level.
#[derive(Debug, Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Request {
    pub(super) view: Pane,
    pub(super) export: Option<Export>,
    pub(super) is_thorough: bool,
    pub(super) agent: String,
    /// For the views that need one.
    pub(super) interpreter: String,
    /// For those that do not.
    pub(super) level: String,
    /// Moves from 0, of which `at` are taken.
    pub(super) run: Vec<usize>,
    pub(super) at: Option<usize>,
    pub(super) unfolded: Vec<Vec<usize>>,
    pub(super) round: Option<usize>,
    pub(super) powerdomain: String,
    pub(super) program: String,
    pub(super) formula: String,
    pub(super) fairness: String,
    /// The right system of a game, if it is not the agent itself.
    pub(super) other: String,
    pub(super) other_level: String,
    pub(super) relation: Option<Relation>,
    pub(super) role: Role,
    pub(super) hide: String,
    pub(super) observes_beliefs: bool,
    pub(super) moves: Vec<usize>,
    pub(super) claim: String,
    /// A claim takes long, so it is only read until it is run.
    pub(super) runs_claim: bool,
    pub(super) exercise: String,
    pub(super) answer: String,
}

impl Request {
    /// Whether it gets the higher limits.
    pub fn is_long(&self) -> bool {
        self.is_thorough || self.view == Pane::Mark || (self.view == Pane::Claims && self.runs_claim)
    }

    /// The time after which it answers with what it has.
    pub fn time(&self) -> Duration {
        Duration::from_secs(if self.is_long() { 20 } else { 2 })
    }

    /// Claims have their own limit on states.
    pub(super) fn limits(&self) -> Limits {
        let mut limits = Limits::default();
        (limits.time, limits.megabytes) = (Some(self.time()), Some(200));
        limits
    }

    pub(super) fn options(&self, interpreter: &str) -> Options {
        let mut options = Options::default();
        options.interpreter = Some(interpreter.to_string()).filter(|name| !name.trim().is_empty());
        let rows = if self.is_thorough || self.export.is_some() { ROWS } else { FIRST_ROWS };
        (options.limits, options.witnesses, options.rows) = (self.limits(), true, Some(rows));
        options.limits.states = Some(if self.is_thorough { 1_000_000 } else { 5_000 });
        options.fairness = [("weak", Fairness::Weak), ("none", Fairness::None)]
            .iter()
            .find(|(name, _)| *name == self.fairness)
            .map(|named| named.1);
        if self.view == Pane::FixedPoint {
            options.powerdomain = match &*self.powerdomain {
                "hoare" => Powerdomain::Hoare,
                "smyth" => Powerdomain::Smyth,
                _ => Powerdomain::EgliMilner,
            };
        }
        options
    }

    /// The moves that are taken.
    pub(super) fn taken(&self) -> &[usize] {
        &self.run[..self.run.len().min(self.at.unwrap_or(usize::MAX)).min(triapl_render::html::MAX_RUN)]
    }
}

#[derive(Debug, Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Reply {
    /// The view; `None` if the agent has errors, or a file was asked for.
    pub html: Option<String>,
    pub(super) file: Option<String>,
    /// About the agent's text.
    pub(super) messages: Vec<Remark>,
    /// Each name with its text.
    pub(super) interpreters: Vec<(String, String)>,
    pub(super) other_interpreters: Vec<String>,
    /// The round that the fixed point is shown at, and the last one that it can be.
    pub(super) rounds: Option<[usize; 2]>,
}

#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Remark {
    is_error: bool,
    line: usize,
    column: usize,
    length: usize,
    title: String,
    help: Option<String>,
}

impl From<&Message> for Remark {
    fn from(message: &Message) -> Remark {
        let Message { is_error, line, column, length, title, help, .. } = message.clone();
        Remark { is_error, line, column, length, title, help }
    }
}
