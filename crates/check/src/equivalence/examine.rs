//! Puts a certificate, or a relation written by hand, before the checker.

use serde::Serialize;
use triapl_equivalence::{Block, Flaw, Observation, Observed, Pair, Relation, Side, check};
use triapl_kernel::{Budget, Stop, Verdict};
use triapl_syntax::{Diagnostics, Message};

use super::operand::Names;
use super::{Certificate, Operand, Summary, names};

/// Names that a misspelt one is compared with.
const SUGGESTIONS: usize = 10_000;

/// Whether a given relation proves that two systems are related.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Examination {
    /// What it was checked to be.
    pub relation: Relation,
    /// `Refuted` is about the given relation. Another one may still prove the claim.
    pub verdict: Verdict,
    /// If it is refuted, the first flaw.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub witness: Option<Rejection>,
    /// If it is inconclusive, why.
    pub limit: Option<Stop>,
    /// The number of its pairs and sets.
    pub entries: usize,
    /// The first system.
    pub left: Summary,
    /// The second system.
    pub right: Summary,
    /// What was seen of them.
    pub observation: Observation,
    /// What may not have been meant, such as a hidden label that does not occur.
    pub notes: Vec<String>,
}

/// A pair that is missing, or that has a step without an answer.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Rejection {
    /// The entry, from 1, counting the pairs first. `None` if the initial states are not related.
    pub entry: Option<usize>,
    /// The left state. For the trace relations it is the entry's whole set, unless it takes the step.
    pub left: String,
    /// The right state, likewise.
    pub right: String,
    /// The side whose step has no answer.
    pub side: Option<Side>,
    /// The step's label; `None` if the side goes on silently for ever.
    pub label: Option<String>,
    /// Where the step leads.
    pub target: Option<String>,
}

/// Checks the certificate as a proof of `relation`. One that claims a finer relation is first checked as that.
pub fn examine(
    [left, right]: [Operand<'_>; 2],
    certificate: &Certificate,
    relation: Relation,
    observed: &Observed<'_>,
    budget: &Budget,
) -> Result<Examination, Message> {
    let finer =
        Some(certificate.relation()).filter(|&claimed| claimed != relation && claimed.implies(relation));
    let (names, summaries) = ([left.names, right.names], [left.summary, right.summary]);
    let pair = Pair::new(left.lts, right.lts);
    let outcome = match summaries
        .iter()
        .find_map(|summary| summary.limit.clone())
        .or(observed.blind_spot().map(Stop::Undecided))
    {
        Some(cut) => Err(cut),
        None => {
            let blocks = blocks(certificate, &pair, &names, &summaries)?;
            let check =
                |relation| check(&pair.lts, pair.roots, relation, &blocks, &mut budget.share("checking", 1));
            let flaw =
                finer.map(check).filter(|flaw| matches!(flaw, Ok(None))).unwrap_or_else(|| check(relation));
            flaw.map(|flaw| flaw.map(|flaw| Rejection::new(flaw, &blocks, &pair, &names)))
        }
    };
    let (verdict, witness, limit) = match outcome {
        Ok(None) => (Verdict::Holds, None, None),
        Ok(witness) => (Verdict::Refuted, witness, None),
        Err(stop) => (Verdict::Inconclusive, None, Some(stop)),
    };
    let ([left, right], entries) = (summaries, certificate.entries().count());
    Ok(Examination {
        relation,
        verdict,
        witness,
        limit,
        entries,
        left,
        right,
        observation: observed.observation.clone(),
        notes: observed.notes(),
    })
}

fn blocks(
    certificate: &Certificate,
    pair: &Pair,
    names: &[Names<'_>; 2],
    summaries: &[Summary; 2],
) -> Result<Vec<Block>, Message> {
    let mut blocks: Vec<Block> = certificate.entries().map(|_| Block::default()).collect();
    for (index, side) in [Side::Left, Side::Right].into_iter().enumerate() {
        let (names, count) = (&names[index], summaries[index].states);
        let written = certificate.entries().flat_map(|entry| entry[index]).map(|name| name.0.as_str());
        let states = names::resolve(written, names, count);
        for (block, entry) in blocks.iter_mut().zip(certificate.entries()) {
            for name in entry[index] {
                let found = &states[&names::key(&name.0)];
                if found.is_empty() {
                    let known: Vec<String> = (0..count.min(SUGGESTIONS) as u32).map(names).collect();
                    let help = Diagnostics::default().suggest(&name.0, known.iter().map(String::as_str));
                    let help = help.unwrap_or_else(|| format!("its initial state is {}", known[0]));
                    return Err(certificate.error_at(
                        &name.0,
                        &format!("the {side} system has no reachable state {}", name.0),
                        &help,
                    ));
                }
                block[index].extend(found.iter().map(|state| state + pair.roots[index]));
            }
        }
    }
    Ok(blocks)
}

impl Rejection {
    fn new(flaw: Flaw, blocks: &[Block], pair: &Pair, names: &[Names<'_>; 2]) -> Rejection {
        let name = |state: u32| {
            let (side, number) = pair.locate(state);
            names[usize::from(side == Side::Right)](number)
        };
        let Flaw::Unanswered { block, state, other, step } = flaw else {
            let [left, right] = pair.roots.map(name);
            return Rejection { entry: None, left, right, side: None, label: None, target: None };
        };
        let side = pair.locate(state).0;
        let set = || {
            format!(
                "{{{}}}",
                blocks[block][usize::from(side == Side::Left)]
                    .iter()
                    .map(|&s| name(s))
                    .collect::<Vec<_>>()
                    .join(", ")
            )
        };
        let (own, other) = (name(state), other.map_or_else(set, name));
        let (left, right) = if side == Side::Left { (own, other) } else { (other, own) };
        let (label, target) =
            step.map(|step| (pair.lts.label(step.label).to_string(), name(step.target))).unzip();
        Rejection { entry: Some(block + 1), left, right, side: Some(side), label, target }
    }
}
