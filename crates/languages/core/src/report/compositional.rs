//! Whether an agent's rules are restricted, and its compositional semantics beside O_o.

use std::collections::BTreeSet;

use serde::Serialize;
use triapl_check::Options;
use triapl_check::listing::Listing;
use triapl_check::meaning::Meaning;
use triapl_kernel::{Budget, Language, Model, Stop, Verdict, View};

use crate::Core;
use crate::compositional::Restriction;

/// The test for restricted rules, and what the equation for them gives on this agent.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Compositionality {
    /// `Refuted` if the rules are not restricted, and else `Inconclusive` if a limit was reached.
    pub verdict: Verdict,
    /// If they are not, why.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub witness: Option<Overlap>,
    /// The outcomes by the least solution of the equation. They are O_o without ⊥ if the rules are restricted.
    pub outcomes: Vec<View>,
    /// Outcomes of O_o that the equation does not give.
    pub missed: Vec<View>,
    /// Members of those two lists that are left out.
    pub omitted: usize,
    /// The limit at which the equation was given up, so that both lists are empty.
    pub limit: Option<Stop>,
    /// The limit at which O_o was cut, so that more may be missed.
    pub object_limit: Option<Stop>,
}

/// The body of one rule ends as the head of another starts. They may be the same rule.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Overlap {
    /// The first rule.
    pub body_of: String,
    /// The second rule.
    pub head_of: String,
    /// The plan that they share.
    pub shared: String,
}

impl Overlap {
    pub(crate) fn find(core: &Core, restriction: Restriction) -> Option<Overlap> {
        let (first, second, shared) = core.overlap(restriction)?;
        let spell = |plan: &[_]| core.spell_plan(plan.iter().copied());
        let rule = |number| {
            core.revisions()
                .nth(number)
                .map(|(name, head, body)| format!("{name}: {} ~> {}", spell(head), spell(body)))
        };
        Some(Overlap { body_of: rule(first)?, head_of: rule(second)?, shared: spell(shared) })
    }
}

impl std::fmt::Display for Overlap {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(
            f,
            "`{}` ends the body of `{}` and starts the head of `{}`",
            self.shared, self.body_of, self.head_of
        )
    }
}

pub fn compositionality(model: &mut Model<Core>, options: &Options) -> Compositionality {
    let (budget, initial) = (Budget::new(&options.limits), model.language.initial());
    let solution = model.language.compositional(initial, &mut budget.share("the equation", 2));
    let object = Meaning::automatic(model, None, budget.share("O_o", 1));
    let found: BTreeSet<_> =
        solution.iter().flatten().map(|&beliefs| initial.without_plan().with_beliefs(beliefs)).collect();
    let missed: Vec<_> =
        object.outcomes.iter().copied().filter(|state| solution.is_ok() && !found.contains(state)).collect();
    let (mut listing, total) = (Listing::new(options, true), found.len() + missed.len());
    let (outcomes, missed) = (
        listing.views(&model.language, found.into_iter()),
        listing.views(&model.language, missed.into_iter()),
    );
    let witness = Overlap::find(&model.language, Restriction::Suffix);
    Compositionality {
        verdict: match (&witness, &solution, &object.stop) {
            (Some(_), ..) => Verdict::Refuted,
            (None, Ok(_), None) => Verdict::Holds,
            _ => Verdict::Inconclusive,
        },
        witness,
        omitted: total - outcomes.len() - missed.len(),
        outcomes,
        missed,
        limit: solution.err(),
        object_limit: object.stop,
    }
}
