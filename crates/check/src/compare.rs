//! The main job: O_o, O_m and M of one agent, and the theorems that relate them.

use serde::Serialize;
use triapl_denotational::Powerdomain;
use triapl_kernel::{Budget, Interpreter, Language, Model, STANDARD, Verdict, View};
use triapl_operational::Run;

use crate::exact::reconcile;
use crate::listing::{Listing, size};
use crate::meaning::{Meaning, Member};
use crate::three_meanings::three_meanings;
use crate::{Options, Table};

/// The three meanings of the initial state, side by side.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Comparison {
    /// On all the theorems that speak of this interpreter, for this one model.
    pub verdict: Verdict,
    /// The witness against the first theorem that is refuted.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub witness: Option<Difference>,
    /// The interpreter of O_m and M.
    pub interpreter: String,
    /// Theorem 1, Theorem 3 and Corollary 1 of Plan Revision.
    pub theorems: Vec<Theorem>,
    /// The columns are O_o, O_m and M, and then M in another powerdomain if one was asked for.
    #[serde(flatten)]
    pub table: Table,
    /// What O_o has and O_m certainly has not.
    pub lost: Vec<Difference>,
    /// What O_m has and O_o certainly has not.
    pub gained: Vec<Difference>,
    /// Losses and gains that are not listed.
    pub omitted_differences: usize,
}

/// An equation between two meanings.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Theorem {
    /// As in the paper.
    pub name: &'static str,
    /// The two meanings that it equates.
    pub sides: [&'static str; 2],
    /// `None` if it says nothing about this interpreter.
    pub verdict: Option<Verdict>,
    /// What refutes it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub witness: Option<Difference>,
}

/// Something that one meaning has and another has not.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Difference {
    /// A final state, or `None` for ⊥.
    pub outcome: Option<View>,
    /// The meaning that has it.
    pub found_in: &'static str,
    /// The meaning that has not.
    pub missing_from: &'static str,
    /// A shortest run to it, or a lasso. M has no runs.
    pub run: Option<Run>,
}

pub fn compare<L: Language>(
    model: &mut Model<L>,
    interpreter: &Interpreter,
    options: &Options,
) -> Comparison {
    let budget = Budget::new(&options.limits);
    let [mut object, mut meta, mut denoted] = three_meanings(model, interpreter, &budget);
    reconcile(model, &mut [&mut object, &mut meta, &mut denoted], &mut budget.share("comparing", 1));

    let is_standard = interpreter.name == STANDARD;
    let theorems = vec![
        Theorem::check(model, "Theorem 1", [&object, &meta], is_standard),
        Theorem::check(model, "Theorem 3", [&meta, &denoted], true),
        Theorem::check(model, "Corollary 1", [&object, &denoted], is_standard),
    ];

    let mut listing = Listing::new(options, object.stop.is_none() && meta.stop.is_none());
    let [lost, gained] = [(&object, &meta), (&meta, &object)].map(|(has, lacks)| {
        listing.take(has.beyond(lacks), |member| {
            let difference = Difference::new(model, member, has, lacks);
            let size = size(difference.outcome.as_ref().unwrap_or(&View::default()), difference.run.as_ref());
            (difference, size)
        })
    });
    let differences = object.beyond(&meta).chain(meta.beyond(&object)).count();

    let coarser =
        (options.powerdomain != Powerdomain::EgliMilner).then(|| denoted.project(options.powerdomain));
    let meanings: Vec<_> = [&object, &meta, &denoted].into_iter().chain(&coarser).collect();
    Comparison {
        verdict: theorems.iter().filter_map(|theorem| theorem.verdict).fold(Verdict::Holds, Verdict::and),
        witness: theorems.iter().find_map(|theorem| theorem.witness.clone()),
        interpreter: interpreter.name.clone(),
        theorems,
        table: Table::new(model, &meanings, options),
        omitted_differences: differences - lost.len() - gained.len(),
        lost,
        gained,
    }
}

impl Theorem {
    /// A difference refutes it only if the side that lacks the member is known in full.
    fn check<L: Language>(
        model: &mut Model<L>,
        name: &'static str,
        [left, right]: [&Meaning<L::State>; 2],
        applies: bool,
    ) -> Theorem {
        let sides = [left.symbol(), right.symbol()];
        if !applies {
            return Theorem { name, sides, verdict: None, witness: None };
        }
        let mut first = |has: &Meaning<_>, lacks| {
            has.beyond(lacks).next().map(|member| Difference::new(model, member, has, lacks))
        };
        let witness = first(left, right).or_else(|| first(right, left));
        let verdict = match witness {
            Some(_) => Verdict::Refuted,
            None if left.is_equal(right) => Verdict::Holds,
            None => Verdict::Inconclusive,
        };
        Theorem { name, sides, verdict: Some(verdict), witness }
    }
}

impl Difference {
    fn new<L: Language>(
        model: &mut Model<L>,
        member: Member<L::State>,
        has: &Meaning<L::State>,
        lacks: &Meaning<L::State>,
    ) -> Difference {
        let outcome = member.map(|state| model.language.view(state));
        Difference {
            outcome,
            found_in: has.symbol(),
            missing_from: lacks.symbol(),
            run: has.run(model, member),
        }
    }
}
