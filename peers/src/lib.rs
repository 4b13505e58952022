//! merc_reduction's names for triapl's relations, and systems for both to work on.

use merc_reduction::Equivalence;
use triapl::equivalence::Relation;

pub const RELATIONS: [(Relation, Equivalence); 5] = [
    (Relation::Strong, Equivalence::StrongBisim),
    (Relation::Branching, Equivalence::BranchingBisim),
    (Relation::DivergenceBranching, Equivalence::BranchingBisimDivergencePreserving),
    (Relation::Weak, Equivalence::WeakBisimSigrefNaive),
    (Relation::DivergenceWeak, Equivalence::WeakBisimSigrefNaiveDivergencePreserving),
];

/// Source, label and target. Label 0 is silent.
pub type Transition = (u32, u32, u32);

/// Every state is reachable, since merc_reduction keeps those that are not.
pub fn random(random: &mut fastrand::Rng, states: u32, further: u32, labels: u32) -> Vec<Transition> {
    let tree: Vec<_> = (1..states).map(|state| (random.u32(..state), random.u32(..labels), state)).collect();
    let others = (0..further).map(|_| (random.u32(..states), random.u32(..labels), random.u32(..states)));
    tree.into_iter().chain(others).collect()
}

pub fn aut(states: u32, transitions: &[Transition]) -> String {
    let line = |&(source, label, target): &Transition| match label {
        0 => format!("({source},\"tau\",{target})\n"),
        _ => format!("({source},\"a{label}\",{target})\n"),
    };
    format!("des (0,{},{states})\n", transitions.len()) + &transitions.iter().map(line).collect::<String>()
}
