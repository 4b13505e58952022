//! 3APL as text: faulty files, generated systems printed, read back and shrunk, and the claims about encodings.

use triapl::claims::{self, Models, Search};
use triapl::{Agent, Error, Limits, Loader, Options, Verdict};
use triapl_languages::specimen::{Sample, Specimen};
use triapl_languages::three_apl::encodings::{self, Version};
use triapl_languages::three_apl::{Feature, System};
use triapl_syntax::Source;

fn errors(loader: Loader) -> Vec<triapl::Message> {
    match loader.load() {
        Err(Error::Invalid(messages)) => messages,
        Err(other) => panic!("{other}"),
        Ok(_) => panic!("the agent was accepted"),
    }
}

fn read_back(system: &System) -> System {
    System::parse(Source::new("printed", system.to_string()))
        .unwrap_or_else(|errors| panic!("{system}\n{}", errors[0]))
}

#[test]
fn faulty_files() {
    for name in ["safety", "names", "grammar"] {
        let messages = errors(Loader::file(format!("tests/faulty/3apl-{name}.agent")).unwrap());
        assert!(messages.iter().all(|message| message.help.is_some()));
        insta::assert_snapshot!(name, Error::Invalid(messages).to_string());
    }
}

#[test]
fn single_mistakes() {
    let first = |text: &str| errors(Loader::text("file", format!("language 3apl. {text}"))).remove(0).title;
    assert_eq!(first(""), "no agent has a plan");
    assert_eq!(
        first("beliefs p, q. constraint not (p and q). plan E."),
        "the initial beliefs violate this constraint"
    );
    assert!(first(&format!("action a. plan {}.", ["a"; 501].join("; "))).contains("more than 500 levels"));
    assert!(
        first(&format!("beliefs p(0{}). plan p(X{})?.", " + 1".repeat(5000), " + 1".repeat(5000)))
            .contains("500 levels")
    );
    assert!(first(&format!("plan {}true?.", "(".repeat(5000))).contains("nested more than"));
    let several = Loader::text("file", "language 3apl. agent a, b. plan E.").plan("ins(p)");
    assert_eq!(errors(several)[0].title, "this has to name one of the agents");
}

#[test]
fn the_papers_symbols_and_words_that_are_keywords_elsewhere() {
    let text = "language 3apl. sort s = 1..2. beliefs p(1). action post, if, tell.
        plan post; if; tell ‖ (∃X (p(X) ∧ X ∈ s ∧ ¬X ≥ 2))?; ε.";
    assert_eq!(Agent::parse(text).unwrap().explore(&Options::default()).unwrap().states, 8);
}

#[test]
fn systems_read_back_as_they_print() {
    let sample = Sample::<System>::default();
    let examples =
        std::fs::read_dir("specs/3apl").unwrap().map(|entry| std::fs::read(entry.unwrap().path()).unwrap());
    let examples = examples.map(|bytes| System::parse(Source::new("example", bytes)).unwrap());
    for system in examples.chain((0..1000).map(|index| sample.get(1, index))) {
        assert_eq!(read_back(&system), system);
    }
}

#[test]
fn deletions_are_legal_and_smaller() {
    let sample = Sample::<System>::default();
    for system in (0..25).map(|index| sample.get(2, index)) {
        for smaller in system.deletions() {
            assert_ne!(smaller, system);
            assert!(read_back(&smaller).size() <= system.size());
        }
    }
}

#[test]
fn an_encoding_leaves_nothing_of_its_construct() {
    type Encoding = fn(&System) -> System;
    let all: [(Feature, Encoding); 4] = [
        (Feature::Labels, encodings::labels),
        (Feature::Post, |system| encodings::post(system, Version::Printed)),
        (Feature::Monitors, |system| encodings::monitors(system, Version::Printed)),
        (Feature::SeveralGoals, encodings::parallelism),
    ];
    let systems: Vec<System> =
        (0..300).scan(Sample::default(), |sample, index| Some(sample.get(3, index))).collect();
    for (feature, encode) in all {
        let users: Vec<_> = systems.iter().filter(|system| system.uses(feature)).collect();
        assert!(users.len() >= 20, "{feature:?}");
        assert!(users.into_iter().all(|system| !encode(system).uses(feature)), "{feature:?}");
    }
}

/// Each hypothesis and each repair is needed. A sample would take long to show that of some.
#[test]
fn the_repaired_claims_fail_with_any_condition_left_out() {
    const DERIVED: &str = "derived-constructs-repaired";
    const PARALLELISM: &str = "parallelism-repaired";
    let declarations = "language 3apl. action a, b, c, d(X). action set => +p. action unset => -p.
        rule go | p ~> b. rule go | not p ~> c.";
    let cases = [
        (DERIVED, "not uses(revision) and ", "", "rule X; Y ~> Y. plan [a]_l."),
        (DERIVED, " and not merges", "", "plan post(a); b, b."),
        (DERIVED, "(priorities, monitors)", "(monitors)", "priorities. plan post(set); go."),
        (DERIVED, "(priorities, monitors)", "(priorities)", "plan disrupt(p, post(a), b), set."),
        (DERIVED, "post_repaired", "post", "plan post(d(X)) + b."),
        (DERIVED, "monitors_repaired", "monitors", "priorities. plan disrupt(false, a, E); go || set."),
        (DERIVED, "open_monitors, ", "", "priorities. plan (X = 1)?; disrupt(true, a, d(X))."),
        (DERIVED, "nested_monitors, ", "", "priorities. plan disrupt(p, disrupt(false, set, E), b)."),
        (
            DERIVED,
            ", failure_rules",
            "",
            "priorities. rule [failure]: a | p ~> b. plan set; interrupt(p, a, unset).",
        ),
        (PARALLELISM, " and not merges", "", "plan a; b, b."),
        (PARALLELISM, ", priorities", "", "priorities. plan set, go."),
        (PARALLELISM, ", revision", "", "rule X; Y ~> Y. plan a, b."),
    ];
    let folder = tempfile::tempdir().unwrap();
    for (name, condition, without, agent) in cases {
        let path = folder.path().join("model.agent");
        std::fs::write(&path, format!("{declarations} {agent}")).unwrap();
        let mut search = Search::default();
        search.models = vec![Models::File(path.to_string_lossy().into())];
        let verdict = |text: String| {
            claims::check(&claims::parse(name, text, &search).unwrap(), &Limits::default()).verdict
        };
        let text = std::fs::read_to_string(format!("proofs-check/3apl/{name}.ron")).unwrap();
        assert_eq!(verdict(text.replace(condition, without)), Verdict::Refuted, "{agent}");
        assert_ne!(verdict(text), Verdict::Refuted, "{agent}");
    }
}

#[test]
fn a_goal_of_the_agents_own_that_is_called_random_is_corrected_like_any_other() {
    let help =
        |text: &str| triapl::Agent::parse(&format!("language 3apl. {text}")).err().unwrap().to_string();
    assert!(help("plan random(1).").contains("`random(X in SORT)`"));
    assert!(help("action random(X). plan random(1, 2).").contains("its number of arguments is 1"));
}
