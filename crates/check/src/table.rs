//! Several meanings in one table, with a row for each outcome.

use rustc_hash::FxHashSet;
use serde::Serialize;
use triapl_denotational::Powerdomain;
use triapl_kernel::{Language, Model, Stop, View};
use triapl_operational::Run;

use crate::listing::{Listing, size};
use crate::meaning::{Meaning, Member, Semantics};
use crate::{Options, PlanSet};

/// Which meaning has which outcome.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Table {
    /// The meanings.
    #[serde(rename = "meanings")]
    pub columns: Vec<Column>,
    /// The outcomes of any of them. Those on which they differ are never left out in favour of others.
    #[serde(rename = "outcomes")]
    pub rows: Vec<Row>,
    /// Outcomes that were found and are not listed.
    pub omitted: usize,
    /// With witnesses, a run that goes on for ever, from the first meaning that has one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lasso: Option<Run>,
}

/// One meaning, without its outcomes.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Column {
    /// `O_o`, `O_m` or `M`.
    pub name: &'static str,
    /// How it was computed.
    pub semantics: Semantics,
    /// `None` at the object level.
    pub interpreter: Option<String>,
    /// The powerdomain in which it is shown.
    pub powerdomain: Powerdomain,
    /// Whether it is known exactly.
    pub complete: bool,
    /// The limit that was reached.
    pub limit: Option<Stop>,
    /// Whether it has ⊥; `None` if that is not known.
    pub diverges: Option<bool>,
    /// Whether a stuck state can be reached; `None` if that is not known.
    pub stuck: Option<bool>,
    /// The number of outcomes found.
    pub outcomes: usize,
    /// The states of its graph, the items of its saturation, or for M the states at which a loop was solved.
    pub states: usize,
    /// Whether there are infinitely many states; `None` if that is not known.
    pub infinite_graph: Option<bool>,
    /// If it is an approximant of M, its round.
    pub round: Option<usize>,
    /// Outcomes that are infinitely many, or too many to list. Only some of them are rows.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub plan_sets: Vec<PlanSet>,
}

/// One outcome.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Row {
    /// The final state.
    #[serde(flatten)]
    pub state: View,
    /// For each column, whether it has the outcome; `None` if that is not known.
    pub present: Vec<Option<bool>>,
    /// With witnesses, a shortest run from the first meaning that has one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub run: Option<Run>,
}

impl Table {
    pub(crate) fn new<L: Language>(
        model: &mut Model<L>,
        meanings: &[&Meaning<L::State>],
        options: &Options,
    ) -> Table {
        let mut seen = FxHashSet::default();
        let mut states: Vec<_> =
            meanings.iter().flat_map(|m| &m.outcomes).copied().filter(|&state| seen.insert(state)).collect();
        let presence = |state| meanings.iter().map(move |meaning| meaning.contains(Some(state)));
        states.sort_by_cached_key(|&state| !presence(state).any(|present| present == Some(false)));

        let witnesses = if options.witnesses { meanings } else { &[] };
        let run = |model: &mut Model<L>, member: Member<L::State>| {
            witnesses.iter().find_map(|m| m.run(model, member))
        };
        let mut listing = Listing::new(options, meanings.iter().all(|meaning| meaning.stop.is_none()));
        let mut rows = listing.take(&states, |&state| {
            let row = Row {
                state: model.language.view(state),
                present: presence(state).collect(),
                run: run(model, Some(state)),
            };
            let size = size(&row.state, row.run.as_ref());
            (row, size)
        });
        rows.sort_by(|a, b| a.state.cmp(&b.state));
        let columns = meanings.iter().map(|meaning| Column::new(model, meaning)).collect();
        Table { columns, omitted: states.len() - rows.len(), rows, lasso: run(model, None) }
    }
}

impl Column {
    fn new<L: Language>(model: &mut Model<L>, meaning: &Meaning<L::State>) -> Column {
        Column {
            name: meaning.symbol(),
            semantics: meaning.semantics,
            interpreter: meaning.interpreter_name(),
            powerdomain: meaning.powerdomain,
            complete: meaning.stop.is_none(),
            limit: meaning.stop.clone(),
            diverges: meaning.diverges,
            stuck: meaning.stuck,
            outcomes: meaning.outcomes.len(),
            states: meaning.size,
            infinite_graph: meaning.is_infinite,
            round: meaning.round,
            plan_sets: meaning.plan_sets(model),
        }
    }
}
