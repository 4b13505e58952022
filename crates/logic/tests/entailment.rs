//! Both kinds of entailment against truth tables, and formulas against their printed form.

use std::collections::BTreeSet;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use triapl_logic::{BeliefBase, Beliefs, Formula, Logic, Sentence, formula};
use triapl_syntax::{Cursor, Diagnostics, Source};

fn atom(number: usize) -> Sentence {
    Formula::Atom(format!("p{number}").into())
}

fn sentence(atoms: usize) -> impl Strategy<Value = Sentence> {
    let leaf = prop_oneof![8 => (0..atoms).prop_map(atom), 1 => any::<bool>().prop_map(Formula::Constant)];
    leaf.prop_recursive(4, 16, 3, |inner| {
        prop_oneof![
            inner.clone().prop_map(Formula::negated),
            prop::collection::vec(inner.clone(), 2..4).prop_map(Formula::all),
            prop::collection::vec(inner.clone(), 2..4).prop_map(Formula::any),
            [inner.clone(), inner.clone()].prop_map(|sides| Formula::Implies(Box::new(sides))),
            [inner.clone(), inner].prop_map(|sides| Formula::Iff(Box::new(sides))),
        ]
    })
}

fn true_in(sentence: &Sentence, world: u32) -> bool {
    sentence.evaluate(|atom| world >> atom[1..].parse::<u32>().unwrap() & 1 == 1)
}

fn parse(text: &str) -> Sentence {
    let mut diagnostics = Diagnostics::default();
    let tokens = diagnostics.read(Source::new("test", text));
    let mut cursor = Cursor::new(&tokens, &mut diagnostics);
    let parsed = formula(&mut cursor, &mut |c| Ok(c.name("an atom")?.text)).unwrap();
    assert!(cursor.at_end());
    parsed
}

#[test]
fn connectives_bind_as_documented() {
    assert_eq!(
        parse("not a and b or c -> d -> e <-> f"),
        parse("((((not a) and b) or c) -> (d -> e)) <-> f")
    );
    assert_eq!(parse("a and b and c"), parse("(a and b) and c"));
    assert_ne!(parse("a and b and c"), parse("a and (b and c)"));
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, cases: 1000, ..Default::default() })]

    #[test]
    fn printing_then_parsing_gives_the_same_formula(sentence in sentence(3)) {
        prop_assert_eq!(parse(&sentence.to_string()), sentence);
    }

    #[test]
    fn simplifying_keeps_the_truth_table(sentence in sentence(3)) {
        let simple = sentence.clone().simplified();
        prop_assert!((0..8).all(|world| true_in(&simple, world) == true_in(&sentence, world)));
    }

    #[test]
    fn classical_entailment_is_truth_in_all_models(
        believable in prop::collection::vec(sentence(4), 4),
        questions in prop::collection::vec((0..=4usize, sentence(4)), 6),
    ) {
        let mut beliefs = Beliefs::new(Logic::Classical, &believable);
        for (size, question) in questions {
            let base = beliefs.update(BeliefBase::EMPTY, &beliefs.prepare(&[], &believable[..size]));
            let mut models = (0..16).filter(|&world| believable[..size].iter().all(|s| true_in(s, world)));
            let condition = beliefs.condition(&question);
            prop_assert_eq!(beliefs.entails(base, condition), Ok(models.all(|world| true_in(&question, world))));
        }
    }

    /// The sizes straddle the changes of representation, at 32 members and at each word.
    #[test]
    fn closed_belief_bases_are_sets_of_atoms(
        size in prop::sample::select(vec![3usize, 32, 33, 64, 65, 140]),
        changes in prop::collection::vec([prop::collection::vec(0..140usize, 0..60), prop::collection::vec(0..140usize, 0..60)], 1..5),
        question in sentence(150),
    ) {
        let believable: Vec<_> = (0..size).map(atom).collect();
        let mut beliefs = Beliefs::new(Logic::Closed, &believable);
        let condition = beliefs.condition(&question);
        let (mut base, mut set) = (BeliefBase::EMPTY, BTreeSet::new());
        for change in changes {
            let [removed, added] = change.map(|atoms| atoms.iter().map(|n| atom(n % size)).collect::<Vec<_>>());
            base = beliefs.update(base, &beliefs.prepare(&removed, &added));
            set.retain(|member: &String| !removed.iter().any(|r| r.to_string() == *member));
            set.extend(added.iter().map(Sentence::to_string));
            prop_assert!(beliefs.spell(base).iter().map(|s| &**s).eq(set.iter().map(String::as_str)));
            prop_assert_eq!(beliefs.entails(base, condition), Ok(question.evaluate(|atom| set.contains(&**atom))));
        }
        let members: Vec<_> = set.iter().map(|name| parse(name)).collect();
        prop_assert_eq!(beliefs.update(BeliefBase::EMPTY, &beliefs.prepare(&[], &members)), base);
    }
}
