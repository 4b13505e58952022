//! Every algorithm against its definition, computed naively on small systems.

use std::collections::BTreeSet;

use fixedbitset::FixedBitSet;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use triapl_base::graph::Lists;
use triapl_equivalence::{Builder, Decision, Edge, Lts, Pair, Relation, check, reduce};
use triapl_kernel::{Budget, Limits};

const LABELS: [&str; 3] = ["tau", "a", "b"];

/// For each state its steps, with label 0 silent.
type System = Vec<Vec<(usize, usize)>>;
type States = BTreeSet<usize>;

fn relations() -> impl Iterator<Item = Relation> {
    Relation::EQUIVALENCES.iter().chain(Relation::PREORDERS).copied()
}

fn budget() -> Budget {
    Budget::new(&Limits::default())
}

/// The steps of the `cut` states after their first are left out.
fn lts(system: &System, cut: &[usize]) -> Lts {
    let (mut builder, mut edges) = (Builder::default(), Lists::default());
    for (state, steps) in system.iter().enumerate() {
        let kept = steps.iter().take(if cut.contains(&state) { 1 } else { usize::MAX });
        edges.push(
            &kept
                .map(|&(l, t)| Edge { label: builder.label(LABELS[l]), target: t as u32 })
                .collect::<Vec<_>>(),
        );
    }
    builder.finish(edges, cut.iter().copied().filter(|&state| state < system.len()).collect::<FixedBitSet>())
}

fn system_of(lts: &Lts) -> System {
    let step = |edge: &Edge| {
        (LABELS.iter().position(|l| *l == &**lts.label(edge.label)).unwrap(), edge.target as usize)
    };
    (0..lts.states() as u32).map(|state| lts.edges(state).iter().map(step).collect()).collect()
}

fn after(system: &System, from: &States, label: usize) -> States {
    from.iter().flat_map(|&s| &system[s]).filter(|step| step.0 == label).map(|step| step.1).collect()
}

fn closure(system: &System, mut states: States) -> States {
    for _ in system {
        states.extend(after(system, &states, 0));
    }
    states
}

/// The states of `within` that have an infinite silent run through `within`.
fn divergent(system: &System, mut within: States) -> States {
    for _ in system {
        within =
            within.iter().copied().filter(|&s| !after(system, &[s].into(), 0).is_disjoint(&within)).collect();
    }
    within
}

/// Whether t answers every step of s, where `r` relates states of s's side to states of t's.
fn transfers(
    system: &System,
    relation: Relation,
    s: usize,
    t: usize,
    r: &dyn Fn(usize, usize) -> bool,
) -> bool {
    let silent = closure(system, [t].into());
    system[s].iter().all(|&(label, s1)| match relation {
        Relation::Strong | Relation::Simulation => {
            after(system, &[t].into(), label).iter().any(|&t1| r(s1, t1))
        }
        Relation::Branching | Relation::DivergenceBranching => {
            let steps =
                |&t0: &usize| r(s, t0) && after(system, &[t0].into(), label).iter().any(|&t1| r(s1, t1));
            (label == 0 && r(s1, t)) || silent.iter().any(steps)
        }
        _ if label == 0 => silent.iter().any(|&t1| r(s1, t1)),
        _ => closure(system, after(system, &silent, label)).iter().any(|&t1| r(s1, t1)),
    })
}

/// The greatest fixed point, by taking pairs out of the full relation.
fn greatest(system: &System, relation: Relation) -> BTreeSet<(usize, usize)> {
    let mut pairs: BTreeSet<_> =
        (0..system.len()).flat_map(|s| (0..system.len()).map(move |t| (s, t))).collect();
    loop {
        let stays = |&&(s, t): &&(usize, usize)| {
            transfers(system, relation, s, t, &|x, y| pairs.contains(&(x, y)))
                && (relation.is_preorder()
                    || transfers(system, relation, t, s, &|x, y| pairs.contains(&(y, x))))
        };
        let next: BTreeSet<_> = pairs.iter().filter(stays).copied().collect();
        if next == pairs {
            return pairs;
        }
        pairs = next;
    }
}

/// With explicit divergence: some equivalence is a bisimulation, and in each class either all states or none
/// have an infinite silent run within the class. This tries every partition that refines the plain one.
fn with_divergence(system: &System, relation: Relation, roots: (usize, usize)) -> bool {
    fn extend(
        class: &mut Vec<usize>,
        plain: &BTreeSet<(usize, usize)>,
        size: usize,
        accepts: &dyn Fn(&[usize]) -> bool,
    ) -> bool {
        let state = class.len();
        if state == size {
            return accepts(class);
        }
        let choices: Vec<_> =
            (0..=state).filter(|&c| c == state || (class[c] == c && plain.contains(&(c, state)))).collect();
        choices.into_iter().any(|choice| {
            class.push(choice);
            let found = extend(class, plain, size, accepts);
            class.pop();
            found
        })
    }
    let plain = greatest(system, relation);
    plain.contains(&roots)
        && extend(&mut Vec::new(), &plain, system.len(), &|class| {
            let members = |s: usize| (0..system.len()).filter(|&t| class[t] == class[s]).collect::<States>();
            class[roots.0] == class[roots.1]
                && (0..system.len()).all(|s| {
                    let diverging = divergent(system, members(s));
                    (diverging.is_empty() || diverging == members(s))
                        && members(s)
                            .into_iter()
                            .all(|t| transfers(system, relation, s, t, &|x, y| class[x] == class[y]))
                })
        })
}

/// The length of a shortest trace that only one of the states has, or only the first for inclusion.
fn shortest_difference(system: &System, relation: Relation, (left, right): (usize, usize)) -> Option<usize> {
    let is_weak = matches!(relation, Relation::WeakTrace | Relation::WeakTraceInclusion);
    let close = |states| if is_weak { closure(system, states) } else { states };
    let mut level = BTreeSet::from([(close([left].into()), close([right].into()))]);
    let mut seen = level.clone();
    for length in 1.. {
        let step = |(l, r): &(States, States), label| {
            (close(after(system, l, label)), close(after(system, r, label)))
        };
        let next: Vec<_> = level
            .iter()
            .flat_map(|pair| (usize::from(is_weak)..3).map(move |label| step(pair, label)))
            .collect();
        if next.iter().any(|(l, r)| l.is_empty() != r.is_empty() && (r.is_empty() || !relation.is_preorder()))
        {
            return Some(length);
        }
        level = next.into_iter().filter(|pair| seen.insert(pair.clone())).collect();
        if level.is_empty() {
            break;
        }
    }
    None
}

fn beside(left: &System, right: &System) -> (System, (usize, usize)) {
    let shifted =
        right.iter().map(|steps| steps.iter().map(|&(label, target)| (label, target + left.len())).collect());
    (left.iter().cloned().chain(shifted).collect(), (0, left.len()))
}

fn by_definition(system: &System, relation: Relation, roots: (usize, usize)) -> bool {
    match relation {
        _ if relation.is_about_traces() => shortest_difference(system, relation, roots).is_none(),
        Relation::DivergenceBranching | Relation::DivergenceWeak => with_divergence(system, relation, roots),
        _ => greatest(system, relation).contains(&roots),
    }
}

fn system(states: std::ops::RangeInclusive<usize>) -> impl Strategy<Value = System> {
    let label = prop_oneof![2 => Just(0), 2 => Just(1), 1 => Just(2)];
    states.prop_flat_map(move |size| {
        prop::collection::vec(prop::collection::vec((label.clone(), 0..size), 0..=3), size)
    })
}

/// Two random systems nearly always differ at once. So the second is the first with a state split in two by
/// a silent step, an earlier choice or a copy, and perhaps with one more step.
fn similar(states: std::ops::RangeInclusive<usize>) -> impl Strategy<Value = (System, System)> {
    (system(states), any::<[prop::sample::Index; 4]>(), 0..4, 0..6usize, any::<bool>()).prop_map(
        |(left, picks, how, label, swap)| {
            let (mut right, new) = (left.clone(), left.len());
            let split = picks[0].index(new);
            right.push(right[split].clone());
            match how {
                0 => right[split] = vec![(0, new)],
                1 => right[split].push((0, new)),
                2 => {
                    let half = right[split].len() / 2;
                    right[new] = right[split].split_off(half);
                    for steps in &mut right {
                        let copies: Vec<_> =
                            steps.iter().filter(|step| step.1 == split).map(|step| (step.0, new)).collect();
                        steps.extend(copies);
                    }
                }
                _ => {
                    let source = picks[3].index(new);
                    let copies: Vec<_> = right[source]
                        .iter()
                        .filter(|step| step.1 == split)
                        .map(|step| (step.0, new))
                        .collect();
                    right[source].extend(copies);
                }
            }
            if label < 3 {
                right[picks[1].index(new + 1)].push((label, picks[2].index(new + 1)));
            }
            if swap { (right, left) } else { (left, right) }
        },
    )
}

fn holds(left: &Lts, right: &Lts, relation: Relation) -> bool {
    // A "yes" has passed the checker, and a "no" the evaluator.
    matches!(
        Pair::new(left.clone(), right.clone()).decide(relation, true, &mut budget()).unwrap(),
        Decision::Holds(Some(_))
    )
}

fn config(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(3),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// Also shows that the cases are telling: for any two relations, one holds without the other unless it
/// implies it.
#[test]
fn every_relation_is_its_definition_and_finer_ones_imply_coarser_ones() {
    let separated = std::cell::RefCell::new(BTreeSet::new());
    proptest!(config(4000), |((left, right) in similar(1..=3))| {
        let (both, roots) = beside(&left, &right);
        let verdicts: Vec<_> = relations().map(|relation| (relation, holds(&lts(&left, &[]), &lts(&right, &[]), relation))).collect();
        for &(relation, verdict) in &verdicts {
            prop_assert_eq!(verdict, by_definition(&both, relation, roots), "{}", relation);
            let failing = verdicts.iter().filter(|other| verdict && !other.1);
            separated.borrow_mut().extend(failing.map(|other| (relation.name(), other.0.name())));
        }
    });
    for (one, other) in relations().flat_map(|one| relations().map(move |other| (one, other))) {
        assert_eq!(
            separated.borrow().contains(&(one.name(), other.name())),
            !one.implies(other),
            "{one} and {other}"
        );
    }
}

proptest! {
    #![proptest_config(config(600))]

    #[test]
    fn larger_systems_too((left, right) in similar(4..=8)) {
        let (both, roots) = beside(&left, &right);
        for relation in relations().filter(|relation| !relation.name().starts_with("divergence")) {
            prop_assert_eq!(holds(&lts(&left, &[]), &lts(&right, &[]), relation), by_definition(&both, relation, roots), "{}", relation);
        }
    }

    #[test]
    fn traces_are_shortest((left, right) in similar(2..=6)) {
        let (both, roots) = beside(&left, &right);
        for relation in relations().filter(|relation| relation.is_about_traces()) {
            let length = match Pair::new(lts(&left, &[]), lts(&right, &[])).decide(relation, false, &mut budget()).unwrap() {
                Decision::Refuted(distinction) => Some(distinction.trace.unwrap().len()),
                _ => None,
            };
            prop_assert_eq!(length, shortest_difference(&both, relation, roots));
        }
    }

    #[test]
    fn a_quotient_is_equivalent_and_has_no_two_equivalent_states(mut system in system(1..=7)) {
        for state in 1..system.len() {
            system[state / 2].push((state % 3, state));
        }
        for &relation in Relation::EQUIVALENCES {
            let quotient = reduce(&lts(&system, &[]), relation, &mut budget()).unwrap();
            prop_assert!(holds(&lts(&system, &[]), &quotient, relation), "{}", relation);
            let reduced = system_of(&quotient);
            for pair in (0..reduced.len().min(8)).flat_map(|s| (0..s).map(move |t| (s, t))) {
                prop_assert!(!by_definition(&reduced, relation, pair), "{}", relation);
            }
        }
    }

    #[test]
    fn a_cut_graph_is_refuted_only_if_the_whole_one_is((left, right) in similar(2..=6), cut in [0..9usize, 0..7]) {
        for relation in relations() {
            let mut pair = Pair::new(lts(&left, &cut[..1]), lts(&right, &cut[1..]));
            match pair.decide(relation, false, &mut budget()).unwrap() {
                Decision::Refuted(_) => prop_assert!(!holds(&lts(&left, &[]), &lts(&right, &[]), relation), "{}", relation),
                Decision::Holds(_) => prop_assert!(pair.lts.is_whole()),
                Decision::Open => prop_assert!(!pair.lts.is_whole()),
            }
        }
    }

    /// The cut state cannot be reached, so the explored part is all that matters.
    #[test]
    fn a_difference_in_the_explored_part_is_found((left, right) in similar(2..=6)) {
        let with_cut: System = left.iter().cloned().chain([Vec::new()]).collect();
        for relation in relations() {
            let decision = Pair::new(lts(&with_cut, &[left.len()]), lts(&right, &[])).decide(relation, false, &mut budget()).unwrap();
            prop_assert_eq!(matches!(decision, Decision::Open), holds(&lts(&left, &[]), &lts(&right, &[]), relation), "{}", relation);
        }
    }

    /// The relation is the certificate for a coarser relation, with a few pairs more or less.
    #[test]
    fn the_checker_accepts_only_what_proves_its_claim((left, right) in similar(1..=4), changes in prop::collection::vec((0..5u32, 0..5u32), 0..3)) {
        let mut pair = Pair::new(lts(&left, &[]), lts(&right, &[]));
        for relation in relations() {
            let truth = holds(&lts(&left, &[]), &lts(&right, &[]), relation);
            for coarser in relations() {
                let Decision::Holds(Some((_, mut blocks))) = pair.decide(coarser, true, &mut budget()).unwrap() else { continue };
                for &(l, r) in &changes {
                    blocks.push([vec![l % left.len() as u32], vec![pair.roots[1] + r % right.len() as u32]]);
                }
                let flaw = check(&pair.lts, pair.roots, relation, &blocks, &mut budget()).unwrap();
                prop_assert!(flaw.is_some() || truth, "{}", relation);
            }
        }
    }
}

/// Large enough for blocks to rest. No naive algorithm keeps up, but the judges confirm each answer.
#[test]
fn the_judges_accept_the_answers_on_hundreds_of_states() {
    let answers = std::cell::RefCell::new(BTreeSet::new());
    proptest!(config(60), |((mut left, mut right) in similar(200..=300))| {
        for state in 1..left.len().min(right.len()) {
            left[state / 2].push((1, state));
            right[state / 2].push((1, state));
        }
        for relation in relations().filter(|relation| !relation.is_about_traces() && !relation.is_preorder()) {
            answers.borrow_mut().insert((relation.name(), holds(&lts(&left, &[]), &lts(&right, &[]), relation)));
        }
    });
    assert_eq!(answers.borrow().len(), 10);
}
