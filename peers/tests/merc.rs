//! The same quotients and the same verdicts as merc_reduction, on seeded random systems and on exported agents.

use merc_lts::{LTS, read_mcrl2_aut};
use merc_reduction::{Equivalence, compare_lts, reduce_lts};
use merc_utilities::Timing;
use triapl::equivalence::System;
use triapl::{Agent, Options, Verdict};
use triapl_peers::{RELATIONS, aut, random};

fn merc_relates(equivalence: Equivalence, left: &str, right: &str) -> bool {
    let read = |text: &str| read_mcrl2_aut(text.as_bytes()).unwrap();
    compare_lts(equivalence, read(left), read(right), false, &mut Timing::new())
}

#[test]
fn quotients_have_the_same_number_of_states() {
    let mut rng = fastrand::Rng::with_seed(1);
    for case in 0..300 {
        let states = rng.u32(1..if case % 10 == 0 { 600 } else { 30 });
        let (further, labels) = (rng.u32(..=states), rng.u32(2..4));
        let text = aut(states, &random(&mut rng, states, further, labels));
        for (relation, equivalence) in RELATIONS {
            let ours =
                System::parse_aut("random", &text).unwrap().reduce(Some(relation), &Options::default());
            let theirs =
                reduce_lts(read_mcrl2_aut(text.as_bytes()).unwrap(), equivalence, false, &Timing::new());
            assert_eq!(ours.states, Some(theirs.num_of_states()), "{relation}\n{text}");
            assert!(merc_relates(equivalence, &text, &ours.to_aut().unwrap()), "{relation}\n{text}");
        }
    }
}

#[test]
fn verdicts_are_the_same() {
    let (mut rng, mut held) = (fastrand::Rng::with_seed(2), [0; RELATIONS.len()]);
    for _ in 0..1000 {
        let states = rng.u32(1..12);
        let mut transitions = random(&mut rng, states, states / 2, 2);
        let left = aut(states, &transitions);
        transitions.push((rng.u32(..states), rng.u32(..2), rng.u32(..states)));
        let right = aut(states, &transitions);
        for ((relation, equivalence), held) in RELATIONS.into_iter().zip(&mut held) {
            let [mut one, mut other] = [&left, &right].map(|text| System::parse_aut("random", text).unwrap());
            let expected =
                if merc_relates(equivalence, &left, &right) { Verdict::Holds } else { Verdict::Refuted };
            assert_eq!(
                one.certify(&mut other, relation, &Options::default()).verdict,
                expected,
                "{relation}\n{left}\n{right}"
            );
            *held += usize::from(expected == Verdict::Holds);
        }
    }
    assert!(held.iter().all(|count| (100..900).contains(count)), "{held:?}");
}

#[test]
fn exported_agents_get_the_same_verdict() {
    let mut options = Options::default();
    options.observation.observe = vec!["beliefs".into()];
    options.observation.hide = vec!["apply".into(), "execute(wait)".into(), "execute(leave)".into()];
    let system = |interpreter| {
        System::agent("", Agent::parse(include_str!("../../specs/commute.agent")).unwrap(), interpreter)
            .unwrap()
    };
    for interpreter in ["standard", "bold", "ordered", "while notEmptyPlan do execute + apply(any) + skip od"]
    {
        let [left, right] =
            [None, Some(interpreter)].map(|level| system(level).reduce(None, &options).to_aut().unwrap());
        for (relation, equivalence) in RELATIONS {
            let verdict = system(None).compare(&mut system(Some(interpreter)), relation, &options).verdict;
            assert_eq!(
                verdict == Verdict::Holds,
                merc_relates(equivalence, &left, &right),
                "{relation} {interpreter}"
            );
        }
    }
}
