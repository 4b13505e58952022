//! Properties that hold for a poor reason: they would hold with `false` after one of their arrows.

use std::hash::Hash;

use rustc_hash::FxHashMap;
use triapl_kernel::temporal::{Formulas, Operator, Temporal};

/// For each implication that the formula asserts and nowhere denies: the text of its premise, and the formula in
/// which that premise implies `false`.
pub(super) fn strengthenings<T: Copy + Eq + Hash>(
    formulas: &mut Formulas<T>,
    formula: Temporal,
) -> Vec<(String, Temporal)> {
    let parts = formulas.subformulas(formula);
    // Whether each part stands under an even number of negations somewhere, and whether under an odd one.
    let mut signs = FxHashMap::from_iter([(formula, [true, false])]);
    for part in parts.iter().rev() {
        let ([even, odd], operator) = (signs[part], formulas.operator(*part));
        for (position, operand) in operator.operands().into_iter().enumerate() {
            let passed = match (operator, position) {
                (Operator::Not(_), _) | (Operator::Implies(..), 0) => [odd, even],
                (Operator::Iff(..), _) => [true, true],
                _ => [even, odd],
            };
            let known = signs.entry(operand).or_default();
            *known = [known[0] || passed[0], known[1] || passed[1]];
        }
    }
    let mut found = Vec::new();
    for &part in parts.iter().filter(|&part| signs[part] == [true, false]) {
        let Operator::Implies(premise, conclusion) = *formulas.operator(part) else { continue };
        let Some(text) = formulas.premise(premise).map(str::to_string) else { continue };
        // Whoever writes `p -> false` means that p never occurs.
        if *formulas.operator(conclusion) != Operator::Constant(false) {
            let mut images = FxHashMap::from_iter([(part, formulas.add(Operator::Not(premise)))]);
            for &outer in parts.iter().filter(|&&outer| outer > part) {
                let image = formulas
                    .operator(outer)
                    .clone()
                    .map(|inner| images.get(&inner).copied().unwrap_or(inner));
                images.insert(outer, formulas.add(image));
            }
            found.push((text, images[&formula]));
        }
    }
    found
}
