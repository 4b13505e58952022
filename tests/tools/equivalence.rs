//! What is observed of agents, and how answers are explained and certified.

use triapl::equivalence::{Examination, Observation, Relation, System, parse_certificate};
use triapl::{Agent, Error, Options, Report, Verdict};

fn agent(text: &str, interpreter: Option<&str>) -> System {
    System::agent("agent", Agent::parse(text).unwrap(), interpreter).unwrap()
}

fn aut(transitions: impl IntoIterator<Item = (usize, &'static str, usize)>) -> System {
    let lines: Vec<_> = transitions
        .into_iter()
        .map(|(source, label, target)| format!("({source},{label},{target})\n"))
        .collect();
    System::parse_aut("aut", format!("des (0,{},{})\n{}", lines.len(), u32::MAX, lines.concat())).unwrap()
}

fn seeing(change: impl FnOnce(&mut Observation)) -> Options {
    let mut options = Options::default();
    change(&mut options.observation);
    options
}

/// The distinguishing formula, or `None` if the agents are related.
fn differ(left: &str, right: &str, relation: Relation, options: &Options) -> Option<String> {
    let equivalence = agent(left, None).certify(&mut agent(right, None), relation, options);
    assert_ne!(equivalence.verdict, Verdict::Inconclusive);
    equivalence.witness.map(|witness| witness.formula)
}

#[test]
fn finishing_differs_from_being_stuck() {
    let (finishes, sticks) = ("action a. plan a.", "action a. abstract go. plan a; go.");
    assert_eq!(
        differ(finishes, sticks, Relation::Strong, &Options::default()).unwrap(),
        "<execute(a)><finished>true"
    );
    let unseen = seeing(|seen| seen.hide = vec!["finished".into()]);
    assert_eq!(differ(finishes, sticks, Relation::DivergenceBranching, &unseen), None);
}

#[test]
fn beliefs_are_seen_when_they_are_observed() {
    let (left, right) = ("action a => +p, +on(x). plan a.", "action a => +q, +on(x). plan a.");
    let observing =
        |atom: &str| differ(left, right, Relation::Weak, &seeing(|seen| seen.observe = vec![atom.into()]));
    assert_eq!(differ(left, right, Relation::Strong, &Options::default()), None);
    assert_eq!(observing("beliefs").unwrap(), "<<execute(a)>><<observe(on(x), p)>>true");
    assert!(observing("q").is_some() && observing("on").is_none());
}

/// If such a step were silent, the two could silently reach each other's observations.
#[test]
fn a_step_that_changes_the_observation_is_not_silent() {
    let toggling = "abstract go. action flip when p => -p. action flip => +p. rule go ~> flip; go. plan go.";
    let options =
        seeing(|seen| (seen.hide, seen.observe) = (vec!["apply".into(), "execute".into()], vec!["p".into()]));
    assert_eq!(
        differ(toggling, &format!("beliefs p. {toggling}"), Relation::Weak, &options).unwrap(),
        "<<observe()>>true"
    );
}

#[test]
fn labels_are_hidden_and_renamed_by_pattern() {
    let left = "sort s = {x, y}. abstract go. action a(s). rule r: go ~> a(X). plan go.";
    let options = seeing(|seen| {
        seen.hide = vec!["apply(r)".into(), "appl".into()];
        seen.rename = vec![("execute(a)".into(), "execute(b)".into())];
    });
    let equivalence =
        agent(left, None).compare(&mut agent("action b. plan b.", None), Relation::Branching, &options);
    assert_eq!(
        (equivalence.verdict, equivalence.notes),
        (Verdict::Holds, vec!["no label matches `appl`".to_string()])
    );
}

#[test]
fn a_cut_graph_is_refuted_only_by_what_was_explored() {
    let mut options = Options::default();
    options.limits.states = Some(200);
    let growing = "action a. action b. abstract go. rule go ~> a; go; b. plan go.";
    let long = |length: usize| {
        format!("action a. abstract go. rule go ~> a. plan {}.", vec!["go"; length].join("; "))
    };
    for &relation in Relation::EQUIVALENCES.iter().chain(Relation::PREORDERS) {
        let verdict =
            |right: &str| agent(growing, None).compare(&mut agent(right, None), relation, &options).verdict;
        assert_eq!(
            [growing, &long(20), &long(500)].map(verdict),
            [Verdict::Inconclusive, Verdict::Refuted, Verdict::Inconclusive]
        );
    }
    // Here `b` may yet come after more silent steps than were explored.
    options.observation.hide = vec!["apply".into(), "execute(a)".into()];
    let mut at_once = agent("action b. plan b.", None);
    assert_eq!(
        at_once.compare(&mut agent(growing, None), Relation::Weak, &options).verdict,
        Verdict::Inconclusive
    );
}

#[test]
fn the_formula_for_branching_speaks_of_the_state_before_the_step() {
    let common = [(0, "tau", 1), (1, "a", 2), (0, "b", 2)];
    let (mut left, mut right) = (aut(common.into_iter().chain([(0, "a", 2)])), aut(common));
    assert_eq!(left.compare(&mut right, Relation::Weak, &Options::default()).verdict, Verdict::Holds);
    let witness = left.compare(&mut right, Relation::Branching, &Options::default()).witness.unwrap();
    assert_eq!(witness.formula, "<tau*>(<tau*><b>true and <a>true)");
    assert_eq!(witness.moves.len(), 2);
}

/// Each level has three states that differ only by the level below, so a formula that is a tree doubles
/// with every level.
#[test]
fn formulas_share_their_parts() {
    let levels = 40;
    let system = |root: usize| {
        let state = |level: usize, index: usize| {
            if (level, index) == (levels, root) { 0 } else { 1 + 3 * level + index }
        };
        let steps = (1..=levels).flat_map(|level| {
            (0..3).flat_map(move |i| {
                [1, 2].map(|shift| (state(level, i), "a", state(level - 1, (i + shift) % 3)))
            })
        });
        aut(steps.chain(
            ["x", "y", "z"].into_iter().enumerate().map(|(i, label)| (state(0, i), label, state(0, i))),
        ))
    };
    let witness = system(0).compare(&mut system(1), Relation::Strong, &Options::default()).witness.unwrap();
    let size =
        witness.formula.len() + witness.definitions.iter().map(|each| each.formula.len()).sum::<usize>();
    assert!(
        !witness.definitions.is_empty() && size < 100 * levels && witness.moves.len() < 10 * levels,
        "{size}"
    );
}

/// Refinement that does a block over for every change takes hours on these.
#[test]
fn long_chains_and_wide_stars() {
    const LENGTH: usize = 100_000;
    let chain = |label, length: usize| (0..length).map(move |state| (state, label, state + 1));
    let options = Options::default();
    let classes = |mut system: System, relation| system.reduce(Some(relation), &options).states.unwrap();
    assert_eq!(classes(aut(chain("a", LENGTH)), Relation::Strong), LENGTH + 1);
    assert_eq!(classes(aut(chain("tau", LENGTH)), Relation::Weak), 1);
    // A silent chain in which each state also leads into a visible one.
    let ladder = (0..LENGTH)
        .flat_map(|s| [(s, "tau", s + 1), (s, "b", LENGTH + 1 + s), (LENGTH + 1 + s, "a", LENGTH + 2 + s)]);
    assert_eq!(classes(aut(ladder), Relation::Branching), 2 * LENGTH + 1);
    let star = || aut(chain("a", LENGTH).chain((1..LENGTH).map(|state| (0, "b", state))));
    assert_eq!(star().compare(&mut star(), Relation::Strong, &options).verdict, Verdict::Holds);
    assert_eq!(
        aut(chain("tau", LENGTH))
            .certify(&mut aut(chain("tau", LENGTH)), Relation::Branching, &options)
            .verdict,
        Verdict::Holds
    );

    for relation in [Relation::Strong, Relation::Branching, Relation::Trace, Relation::WeakSimulation] {
        let witness = aut(chain("a", LENGTH + 1))
            .compare(&mut aut(chain("a", LENGTH)), relation, &options)
            .witness
            .unwrap();
        assert_eq!(witness.trace.map_or(witness.moves.len(), |trace| trace.len()), LENGTH + 1);
    }
}

fn examine(interpreter: &str, relation: &str, pairs: &str) -> Result<Examination, Error> {
    let text = "beliefs q. action a => +p. plan a.";
    let certificate =
        parse_certificate("by hand", format!("(\nrelation: \"{relation}\",\npairs: [{pairs}],\n)"))?;
    agent(text, None).check(
        &mut agent(text, Some(interpreter)),
        &certificate,
        certificate.relation(),
        &Options::default(),
    )
}

#[test]
fn a_relation_by_hand_is_judged_pair_by_pair() {
    let (first, last) = (r#"("<a, {q}>", "<a,{q}>")"#, r#"("(ε, {q, p})", "⟨E, {p,q}⟩")"#);
    assert_eq!(examine("standard", "weak", &format!("{first}, {last}")).unwrap().verdict, Verdict::Holds);
    let rejected = [
        examine("standard", "weak", last),
        examine("standard", "weak", first),
        examine("standard", "strong", &format!("{first}, {last}")),
        examine("execute; skip", "weak-trace", first),
    ];
    insta::assert_snapshot!(rejected.map(|examination| examination.unwrap().to_text()).join("\n"));
}

#[test]
fn a_faulty_certificate_is_an_error_with_a_place() {
    for (relation, pairs, line, cause) in [
        ("weak", r#"("<a, {q}>", "<a, {r}>")"#, 3, "the right system has no reachable state <a, {r}>"),
        ("week", "", 2, "there is no relation `week`"),
        ("weak", "(true, 1)", 3, "a state"),
    ] {
        let Err(Error::Invalid(messages)) = examine("standard", relation, pairs) else {
            panic!("{pairs} was accepted")
        };
        assert!(messages[0].line == line && messages[0].title.contains(cause), "{}", messages[0]);
    }
    assert!(
        parse_certificate("later", r#"(format: 2, relation: "weak")"#)
            .unwrap_err()
            .to_string()
            .contains("format 2")
    );
}

#[test]
fn every_kind_of_certificate_is_read_back_and_a_coarser_one_proves_nothing_finer() {
    let late = || aut([(0, "a", 1), (1, "b", 2), (1, "c", 2)]);
    let early = || aut([(0, "a", 7), (0, "a", 8), (7, "b", 9), (8, "c", 9)]);
    let options = Options::default();
    for &relation in Relation::EQUIVALENCES.iter().chain(Relation::PREORDERS) {
        let Some(certificate) = early().certify(&mut late(), relation, &options).certificate else {
            assert!(!relation.is_about_traces() && !relation.is_preorder());
            continue;
        };
        let certificate = parse_certificate("saved", certificate.to_string()).unwrap();
        let verdict = |claimed| early().check(&mut late(), &certificate, claimed, &options).unwrap().verdict;
        assert_eq!([verdict(relation), verdict(Relation::Weak)], [Verdict::Holds, Verdict::Refuted]);
    }
}

#[test]
fn a_pattern_stands_only_for_a_name_with_its_arguments() {
    let options = seeing(|seen| seen.hide = vec!["a".into()]);
    let verdict = |label| aut([(0, label, 1)]).compare(&mut aut([]), Relation::Weak, &options).verdict;
    assert_eq!([verdict("a(f(1), 2)"), verdict("a(1)|b(2)")], [Verdict::Holds, Verdict::Refuted]);
}

#[test]
fn a_relation_that_claims_too_much_can_still_prove_less() {
    let certificate =
        parse_certificate("by hand", r#"(relation: "strong", pairs: [(0, 0), (1, 0)])"#).unwrap();
    let verdict = |relation| {
        aut([(0, "tau", 1)]).check(&mut aut([]), &certificate, relation, &Options::default()).unwrap().verdict
    };
    assert_eq!([verdict(Relation::Strong), verdict(Relation::Weak)], [Verdict::Refuted, Verdict::Holds]);
}
