//! 3APL as text: faulty files, and generated systems printed, read back and shrunk.

use triapl::{Agent, Error, Loader, Options};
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
