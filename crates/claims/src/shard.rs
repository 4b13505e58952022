//! One claim swept by several processes, and their results joined to that of a single one.
//!
//! The models are cut into stretches, which are dealt out in turn. A shard counts each of its stretches by itself,
//! so that whatever lies behind the first counterexample of all can be left out again. A sweep that is not
//! sharded is the only shard of one.

use std::fmt;
use std::hash::BuildHasher;
use std::str::FromStr;

use rustc_hash::FxBuildHasher;
use serde::{Deserialize, Serialize};
use triapl_kernel::{Limits, Stop, Verdict};

use crate::{Claim, Counterexample, Finding, Models, Tally};

/// Stretches grow, so that they stay few, but so slowly that a round of them adds a sixteenth to the work so far.
const EVENNESS: u64 = 16;

/// The `index`th of `count`, from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Shard {
    index: u32,
    count: u32,
}

impl Shard {
    pub const ONLY: Shard = Shard { index: 1, count: 1 };

    /// Why `shards` are not each of one set, once.
    pub fn check_complete(shards: &[Shard]) -> Result<(), String> {
        let mut shards = shards.to_vec();
        shards.sort_by_key(|shard| (shard.count, shard.index));
        let Some((first, last)) = shards.first().zip(shards.last()) else {
            return Err("there is no shard".into());
        };
        if first.count != last.count {
            return Err(format!("the shards {first} and {last} are from different runs"));
        }
        if let Some(pair) = shards.windows(2).find(|pair| pair[0] == pair[1]) {
            return Err(format!("the shard {} is there twice", pair[0]));
        }
        let is_missing = |index: &u32| shards.binary_search_by_key(index, |shard| shard.index).is_err();
        let missing: Vec<_> =
            (1..=first.count).filter(is_missing).take(20).map(|index| index.to_string()).collect();
        match first.count as usize - shards.len() {
            0 => Ok(()),
            1 => Err(format!("the shard {}/{} is missing", missing[0], first.count)),
            lacking => Err(format!(
                "{lacking} of {} shards are missing: {}{}",
                first.count,
                missing.join(", "),
                if lacking > missing.len() { ", …" } else { "" }
            )),
        }
    }

    /// For each model in turn, the number of its stretch if that is dealt to this shard.
    pub(crate) fn deal(self) -> impl Iterator<Item = Option<u64>> {
        let (count, mut dealt) = (u64::from(self.count), 0);
        (0..).flat_map(move |stretch| {
            let length = 1 + dealt / (EVENNESS * count);
            dealt += length;
            (0..length).map(move |_| (stretch % count + 1 == u64::from(self.index)).then_some(stretch))
        })
    }
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Shard, Self::Err> {
        let read = |(index, count): (&str, &str)| {
            Some(Shard { index: index.parse().ok()?, count: count.parse().ok()? })
        };
        let shard =
            text.split_once('/').and_then(read).filter(|shard| (1..=shard.count).contains(&shard.index));
        shard.ok_or("expected I/N with I from 1 to N, such as 1/8")
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.index, self.count)
    }
}

impl TryFrom<String> for Shard {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Shard, Self::Error> {
        text.parse()
    }
}

impl From<Shard> for String {
    fn from(shard: Shard) -> String {
        shard.to_string()
    }
}

/// What one shard found out about one claim.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Share {
    subject: Subject,
    pub(crate) stretches: Vec<Stretch>,
    /// It is the last model of the last stretch.
    pub(crate) witness: Option<Counterexample>,
    /// Why the shard ended before its last model.
    pub(crate) stop: Option<Stop>,
}

/// What the shards of one run agree on.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
struct Subject {
    name: String,
    source: String,
    statement: String,
    expected: Verdict,
    over: Vec<String>,
    /// Of all else that a judgement depends on.
    digest: String,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Stretch {
    pub number: u64,
    pub tally: Tally,
    /// The last limit on a named file. Whoever names a model wants to know about that one.
    pub open: Option<Stop>,
    /// The last limit on a generated model.
    pub last: Option<Stop>,
}

impl Share {
    /// `drawn` has some agents of the claim's samples, so that builds whose generators differ do not merge.
    pub(crate) fn new(claim: &Claim, drawn: &[String], limits: &Limits) -> Share {
        let texts = claim
            .files
            .iter()
            .chain(claim.additions.sources())
            .map(|source| source.text().unwrap_or_default());
        let basis = (
            env!("CARGO_PKG_VERSION"),
            &claim.language,
            texts.chain(drawn.iter().map(String::as_str)).collect::<Vec<_>>(),
            limits.states,
            limits.depth,
        );
        let subject = Subject {
            name: claim.name.clone(),
            source: claim.source.clone(),
            statement: claim.text.clone(),
            expected: claim.expected,
            over: claim.models.iter().map(Models::to_string).collect(),
            digest: format!("{:016x}", FxBuildHasher.hash_one(basis)),
        };
        Share { subject, stretches: Vec::new(), witness: None, stop: None }
    }

    /// Whether both are about the same claim, models and limits.
    pub fn fits(&self, other: &Share) -> bool {
        self.subject == other.subject
    }

    /// What came of the claim, given the shares of all other shards.
    pub fn merge(&self, others: &[&Share]) -> Finding {
        let shares = || [self].into_iter().chain(others.iter().copied());
        let reach = |share: &Share| share.stretches.last().map(|stretch| stretch.number);
        let refuting = shares().filter(|share| share.witness.is_some()).min_by_key(|share| reach(share));
        let end = refuting.and_then(reach).unwrap_or(u64::MAX);
        let mut stretches: Vec<_> =
            shares().flat_map(|share| &share.stretches).filter(|stretch| stretch.number <= end).collect();
        stretches.sort_by_key(|stretch| stretch.number);
        let mut tally = Tally::default();
        stretches.iter().for_each(|stretch| tally.add(&stretch.tally));

        let cut = shares().filter(|share| reach(share) < Some(end)).find_map(|share| share.stop.clone());
        let mut witness = refuting.and_then(|share| share.witness.clone());
        if let Some(witness) = witness.as_mut().filter(|_| cut.is_some()) {
            witness.origin += ", unless a shard that was cut short has an earlier one";
        }
        let open = stretches.iter().rev().find_map(|stretch| stretch.open.clone());
        let last = stretches.iter().rev().find_map(|stretch| stretch.last.clone());
        let verdict = match (&witness, cut.is_some() || open.is_some(), tally.decided) {
            (Some(_), ..) => Verdict::Refuted,
            (None, false, 1..) => Verdict::Holds,
            _ => Verdict::Inconclusive,
        };
        let limit = cut.or(open).or(last).filter(|_| witness.is_none());
        let undecided = tally.met.saturating_sub(tally.decided);
        let Subject { name, source, statement, expected, over, .. } = self.subject.clone();
        Finding { name, source, statement, verdict, expected, over, tally, undecided, limit, witness }
    }
}
