//! Relations between two systems, each with its verdict.

use serde::Serialize;
use triapl_equivalence::{Decision, Distinction, Observation, Observed, Pair, Relation};
use triapl_kernel::{Budget, Stop, Verdict};

use super::{Certificate, Operand, Summary};

/// Whether two systems are related.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Equivalence {
    /// The relation that the verdict is about.
    pub relation: Relation,
    /// Whether it holds between the initial states.
    pub verdict: Verdict,
    /// If it is refuted, why.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub witness: Option<Distinction>,
    /// If it is inconclusive, why.
    pub limit: Option<Stop>,
    /// The first system.
    pub left: Summary,
    /// The second system.
    pub right: Summary,
    /// What was seen of them.
    pub observation: Observation,
    /// What may not have been meant, such as a hidden label that does not occur.
    pub notes: Vec<String>,
    /// If a table was asked for, all of its rows.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub relations: Vec<Answer>,
    /// If it holds and a certificate was asked for, one that the checker has accepted.
    #[serde(skip)]
    pub certificate: Option<Certificate>,
}

/// The verdict on one relation.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Answer {
    /// The relation.
    pub relation: Relation,
    /// Whether it holds between the initial states.
    pub verdict: Verdict,
    /// If it is refuted, why.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub witness: Option<Distinction>,
    /// If it is inconclusive, why.
    pub limit: Option<Stop>,
}

/// Decides `relation`, and those of `table` beside it.
pub fn decide(
    [left, right]: [Operand<'_>; 2],
    relation: Relation,
    table: &[Relation],
    certify: bool,
    observed: &Observed<'_>,
    budget: &Budget,
) -> Equivalence {
    let cut = left.summary.limit.clone().or(right.summary.limit.clone());
    let mut pair = Pair::new(left.lts, right.lts);
    let (mut certificate, blind_spot) = (None, observed.blind_spot().map(Stop::Undecided));
    let mut answer = |relation: Relation, certify: bool, tasks_left: usize| {
        let (verdict, witness, limit) =
            match pair.decide(relation, certify, &mut budget.share(relation.name(), tasks_left)) {
                Ok(Decision::Holds(_)) if blind_spot.is_some() => {
                    (Verdict::Inconclusive, None, blind_spot.clone())
                }
                Ok(Decision::Holds(proof)) => {
                    if let Some((kind, blocks)) = proof {
                        certificate = Some(Certificate::new(
                            kind,
                            observed.observation,
                            &blocks,
                            &pair,
                            [&left.names, &right.names],
                        ));
                    }
                    (Verdict::Holds, None, None)
                }
                Ok(Decision::Refuted(distinction)) => (Verdict::Refuted, Some(distinction), None),
                Ok(Decision::Open) => (Verdict::Inconclusive, None, cut.clone()),
                Err(stop) => (Verdict::Inconclusive, None, Some(stop)),
            };
        Answer { relation, verdict, witness, limit }
    };

    let main = answer(relation, certify, table.len());
    let mut rows: Vec<Answer> = Vec::new();
    for &other in table {
        let follows = rows
            .iter()
            .chain([&main])
            .any(|row| row.verdict == Verdict::Holds && row.relation.implies(other));
        rows.push(match other {
            _ if other == relation => main.clone(),
            _ if follows => Answer { relation: other, verdict: Verdict::Holds, witness: None, limit: None },
            _ => answer(other, false, table.len() - rows.len()),
        });
    }
    Equivalence {
        relation,
        verdict: main.verdict,
        witness: main.witness,
        limit: main.limit,
        left: left.summary,
        right: right.summary,
        observation: observed.observation.clone(),
        notes: observed.notes(),
        relations: rows,
        certificate,
    }
}
