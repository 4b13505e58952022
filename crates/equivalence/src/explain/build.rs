//! From knowing which pairs are apart, and in which order, to a formula.

use rustc_hash::FxHashMap;
use triapl_kernel::{Budget, Stop};

use crate::formula::{Formula, Node};
use crate::moves::{Attack, Moves};

/// How a pair came apart. Pairs with an equal value are told apart by the same formula.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Apart {
    /// Some attack on the pair leaves only pairs of a lower rank.
    pub rank: u32,
    pub classes: [u32; 2],
}

/// A winning attack, with one pair for each kind of answer.
struct Plan {
    by_left: bool,
    label: u32,
    /// Whether the pair is the one after the step, how it came apart, and its states.
    pairs: Vec<(bool, Apart, [u32; 2])>,
}

/// A formula that holds in the left state of `root` and not in the right one.
pub(crate) fn distinguish(
    moves: &mut Moves<'_>,
    root: [u32; 2],
    is_symmetric: bool,
    apart: impl Fn([u32; 2]) -> Option<Apart>,
    budget: &mut Budget,
) -> Result<Formula, Stop> {
    let no_attack =
        || Stop::Undecided("no formula was found for a difference, which is a fault in triapl".into());
    let mut formula = Formula::new(moves.style);
    let mut built: FxHashMap<Apart, u32> = FxHashMap::default();
    let top = apart(root).ok_or_else(no_attack)?;
    let mut pending: Vec<(Apart, [u32; 2], Option<Plan>)> = vec![(top, root, None)];
    while let Some((own, pair, plan)) = pending.pop() {
        if built.contains_key(&own) {
            continue;
        }
        let Some(plan) = plan else {
            let earlier = |pair| apart(pair).filter(|other| other.rank < own.rank);
            let plan =
                best_plan(moves, pair, is_symmetric, earlier, 200 * (built.len() + pending.len()), budget)?
                    .ok_or_else(no_attack)?;
            let parts: Vec<_> = plan.pairs.iter().map(|&(_, apart, pair)| (apart, pair, None)).collect();
            pending.push((own, pair, Some(plan)));
            pending.extend(parts);
            continue;
        };
        // The attacker's states satisfy the formulas of the pairs if it is left, and else their negations.
        let for_attacker = |formula: &mut Formula, node| if plan.by_left { node } else { formula.not(node) };
        let [before, after] = [false, true].map(|is_after| {
            let parts = plan.pairs.iter().filter(|pair| pair.0 == is_after);
            let parts = parts.map(|(_, apart, _)| for_attacker(&mut formula, built[apart])).collect();
            formula.and(parts)
        });
        let can = formula.nodes.intern(Node::Can { label: plan.label, before, after });
        built.insert(own, for_attacker(&mut formula, can));
    }
    formula.root = built[&top];
    Ok(formula)
}

/// The winning attack that leaves the fewest kinds of pairs, and among those a visible one.
fn best_plan(
    moves: &mut Moves<'_>,
    [left, right]: [u32; 2],
    is_symmetric: bool,
    earlier: impl Fn([u32; 2]) -> Option<Apart>,
    bytes: usize,
    budget: &mut Budget,
) -> Result<Option<Plan>, Stop> {
    let (left, right) = (moves.of(left)?, moves.of(right)?);
    let cost = |plan: &Plan| (plan.pairs.len(), plan.label == crate::TAU);
    let mut best: Option<Plan> = None;
    for attack in Attack::all(&left, &right, is_symmetric) {
        moves.spend(0, bytes, budget)?;
        let refutations = attack.answers.iter().map(|answer| {
            let (before, after) = attack.pairs(answer);
            let claims = before.map(|pair| (false, pair)).into_iter().chain([(true, after)]);
            claims
                .filter_map(|(is_after, pair)| Some((is_after, earlier(pair)?, pair)))
                .min_by_key(|claim| claim.1.rank)
        });
        let Some(mut pairs) = refutations.collect::<Option<Vec<_>>>() else { continue };
        pairs.sort_unstable();
        pairs.dedup_by_key(|&mut (is_after, apart, _)| (is_after, apart));
        let plan = Plan { by_left: attack.by_left, label: attack.step.label, pairs };
        if best.as_ref().is_none_or(|best| cost(&plan) < cost(best)) {
            best = Some(plan);
        }
        if best.as_ref().is_some_and(|best| best.pairs.is_empty()) {
            break;
        }
    }
    Ok(best)
}
