//! ⟦π⟧ of an agent's plan and of each of its symbols.

use std::collections::BTreeSet;

use serde::Serialize;
use triapl_check::Options;
use triapl_kernel::{Budget, Language, Model, Stop};

use crate::relation::Reading;
use crate::{Core, Symbol};

/// The compositional meaning of a plan under unrestricted rules, where it is needed from the initial beliefs.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Relations {
    /// Whether no limit was reached.
    pub complete: bool,
    /// The limit that was reached.
    pub limit: Option<Stop>,
    /// The symbols of the plan in order, each from what those before it lead to; then the whole plan.
    pub pairs: Vec<Related>,
}

/// What a plan relates one pair of beliefs and a begun head to.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Related {
    /// The plan.
    pub plan: String,
    /// The beliefs, and what has been read of a head.
    pub from: String,
    /// The same after the plan is consumed.
    pub to: Vec<String>,
    /// Whether it can go on for ever before that.
    pub diverges: bool,
}

pub fn relations(model: &mut Model<Core>, options: &Options) -> Relations {
    let (core, mut budget) = (&mut model.language, Budget::new(&options.limits).share("relations", 1));
    let (plan, start, mut pairs) =
        (core.plan(core.initial()), Reading::new(core.initial().beliefs()), Vec::new());
    let has_empty_heads = core.revisions().any(|(_, head, _)| head.is_empty());
    let mut relate = |plan: &[Symbol], readings: BTreeSet<Reading>, ends: bool| {
        let mut reached = BTreeSet::new();
        for from in readings {
            let related = core.relation(plan, from, ends, &mut budget)?;
            let to = related.readings.iter().map(|&reading| core.spell_reading(reading)).collect();
            pairs.push(Related {
                plan: core.spell_plan(plan.iter().copied()) + if ends { ", then the end" } else { "" },
                from: core.spell_reading(from),
                to,
                diverges: related.diverges,
            });
            reached.extend(related.readings);
        }
        Ok(reached)
    };
    let parts = plan
        .chunks(1)
        .filter(|_| plan.len() > 1)
        .try_fold([start].into(), |readings, symbol| relate(symbol, readings, false));
    let whole = parts.and_then(|_| relate(&plan, [start].into(), false));
    // A rule without a head can still apply when the plan is consumed.
    let limit: Option<Stop> = whole
        .and_then(|ends| if has_empty_heads { relate(&plan, [start].into(), true) } else { Ok(ends) })
        .err();
    Relations { complete: limit.is_none(), limit, pairs }
}
