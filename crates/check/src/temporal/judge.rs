//! The value of a formula on one run, by the definitions. It knows no automaton.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;
use triapl_base::Interner;
use triapl_kernel::temporal::{Operator, Temporal};
use triapl_kernel::{Label, Language, Model, Undecided};
use triapl_operational::{Configuration, System};

use super::fairness::{offered, task};

/// With `min` as conjunction and `max` as disjunction. `Open` depends on how a run goes on, or on a test without an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Truth {
    False,
    Open,
    True,
}

impl From<bool> for Truth {
    fn from(value: bool) -> Truth {
        if value { Truth::True } else { Truth::False }
    }
}

impl std::ops::Not for Truth {
    type Output = Truth;

    fn not(self) -> Truth {
        if self == Truth::Open { self } else { Truth::from(self == Truth::False) }
    }
}

/// Whether the formula is false on the run through `states`. After the last of them comes the one at `back_to`,
/// which is not the first; without that, it has to be false whatever comes.
pub(super) fn is_violated<L: Language>(
    model: &mut Model<L>,
    formula: Temporal,
    states: &[L::State],
    back_to: Option<usize>,
) -> Result<bool, Undecided> {
    let (length, mut values) = (states.len(), FxHashMap::<Temporal, Vec<Truth>>::default());
    let next = |row: &[Truth], at: usize| {
        if at + 1 < length { row[at + 1] } else { back_to.map_or(Truth::Open, |at| row[at]) }
    };
    // The least solution of x = ψ ∨ (φ ∧ ○x) from false, or the greatest from true. After one pass the start of the
    // loop is right, and after a second all is.
    let solve = |from: Truth, phi: &dyn Fn(usize) -> Truth, psi: &dyn Fn(usize) -> Truth| {
        let mut row = vec![from; length];
        for at in (0..length).rev().chain((0..length).rev()) {
            row[at] = psi(at).max(phi(at).min(next(&row, at)));
        }
        row
    };
    let mut undecided = None;
    for part in model.formulas.subformulas(formula) {
        let of = |operand: &Temporal| {
            let row = &values[operand];
            move |at: usize| row[at]
        };
        let each = |value: &dyn Fn(usize) -> Truth| (0..length).map(value).collect();
        let row = match model.formulas.operator(part) {
            Operator::Constant(value) => vec![Truth::from(*value); length],
            Operator::Test(test) => {
                let answers = states.iter().map(|&state| model.language.holds(*test, state));
                let mut open = |reason| {
                    undecided.get_or_insert(reason);
                    Truth::Open
                };
                answers.map(|answer| answer.map_or_else(&mut open, Truth::from)).collect()
            }
            Operator::Init => each(&|at| Truth::from(at == 0)),
            Operator::Not(phi) => each(&|at| !of(phi)(at)),
            Operator::And(parts) => {
                each(&|at| parts.iter().map(|part| of(part)(at)).fold(Truth::True, Truth::min))
            }
            Operator::Or(parts) => {
                each(&|at| parts.iter().map(|part| of(part)(at)).fold(Truth::False, Truth::max))
            }
            Operator::Implies(phi, psi) => each(&|at| (!of(phi)(at)).max(of(psi)(at))),
            Operator::Iff(phi, psi) => {
                each(&|at| of(phi)(at).min(of(psi)(at)).max((!of(phi)(at)).min(!of(psi)(at))))
            }
            Operator::Next(phi) => each(&|at| next(&values[phi], at)),
            Operator::Always(phi) => solve(Truth::True, &of(phi), &|_| Truth::False),
            Operator::Eventually(psi) => solve(Truth::False, &|_| Truth::True, &of(psi)),
            Operator::Until(phi, psi) => solve(Truth::False, &of(phi), &of(psi)),
            Operator::WeakUntil(phi, psi) => solve(Truth::True, &of(phi), &of(psi)),
        };
        values.insert(part, row);
    }
    match (values[&formula][0], undecided) {
        (Truth::Open, Some(reason)) => Err(reason),
        (value, _) => Ok(value == Truth::False),
    }
}

/// Whether going round for ever takes every task that is on offer all the way.
pub(super) fn is_fair<L: Language>(
    system: &mut System<'_, L>,
    cycle: &[(Label, Configuration<L::State>)],
) -> Result<bool, Undecided> {
    let taken: BTreeSet<Label> = cycle.iter().filter_map(|&(label, _)| task(system, label)).collect();
    let configurations: Interner<_> = cycle.iter().map(|&(_, at)| at).collect();
    let mut always_offered: Option<BTreeSet<Label>> = None;
    for &at in configurations.values() {
        let offer = offered(system, at)?;
        always_offered = Some(always_offered.map(|so_far| &so_far & &offer).unwrap_or(offer));
    }
    Ok(always_offered.unwrap_or_default().is_subset(&taken))
}
