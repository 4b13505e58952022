//! 3APL as text: faulty files, generated systems printed, read back and shrunk, and the claims about encodings.

use triapl::claims::{self, Models, Search};
use triapl::{Agent, Error, Limits, Loader, Options, Verdict};
use triapl_3apl::encodings::{self, Version};
use triapl_3apl::{Feature, System};
use triapl_claims::specimen::{Sample, Specimen};
use triapl_syntax::Source;

fn errors(loader: Loader) -> Vec<triapl::Message> {
    match loader.load() {
        Err(Error::Invalid(messages)) => messages,
        Err(other) => panic!("{other}"),
        Ok(_) => panic!("the agent was accepted"),
    }
}

fn mixed() -> Sample<System> {
    Sample::of(&triapl_3apl::mixed_generator())
}

fn ledger(name: &str) -> String {
    std::fs::read_to_string(format!("proofs-check/3apl/{name}.ron")).unwrap()
}

/// The verdict of a claim on one model.
fn verdict(claim: String, declarations: &str) -> Verdict {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("model.agent");
    std::fs::write(&path, format!("language 3apl. {declarations}")).unwrap();
    let mut search = Search::default();
    search.models = vec![Models::File(path.to_string_lossy().into())];
    claims::check(&claims::parse("claim", claim, &search).unwrap(), &Limits::default()).verdict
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
    let samples = [Sample::of(&triapl_3apl::generator()), mixed()];
    let examples =
        std::fs::read_dir("specs/3apl").unwrap().map(|entry| std::fs::read(entry.unwrap().path()).unwrap());
    let examples = examples.map(|bytes| System::parse(Source::new("example", bytes)).unwrap());
    for system in
        examples.chain((0..1000).flat_map(|index| samples.each_ref().map(|sample| sample.get(1, index))))
    {
        assert_eq!(read_back(&system), system);
    }
}

#[test]
fn deletions_are_legal_and_smaller() {
    let sample = Sample::of(&triapl_3apl::generator());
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
    let systems: Vec<System> = (0..300)
        .scan(Sample::of(&triapl_3apl::generator()), |sample, index| Some(sample.get(3, index)))
        .collect();
    for (feature, encode) in all {
        let users: Vec<_> = systems.iter().filter(|system| system.uses(feature)).collect();
        assert!(users.len() >= 20, "{feature:?}");
        assert!(users.into_iter().all(|system| !encode(system).uses(feature)), "{feature:?}");
    }
}

const DERIVED: &str = "derived-constructs-repaired";
const MIXED: &str = "derived-constructs-repaired-mixed";

/// Each hypothesis and each repair is needed. A sample would take long to show that of some.
#[test]
fn the_repaired_claims_fail_with_any_condition_left_out() {
    const SEMAPHORE: &str = "semaphore-exclusion";
    const PARALLELISM: &str = "parallelism-repaired";
    let declarations = "action a, b, c, d(X). action set => +p. action unset => -p.
        rule go | p ~> b. rule go | not p ~> c.";
    let cases = [
        (DERIVED, "not uses(revision) and ", "", "rule X; Y ~> Y. plan [a]_l."),
        (DERIVED, " and not merges", "", "plan post(a); b, b."),
        (DERIVED, "priorities, monitors)", "monitors)", "priorities. plan post(set); go."),
        (DERIVED, "priorities, monitors)", "priorities)", "plan disrupt(p, post(a), b), set."),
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
        (DERIVED, "not on(s, merges) -> ", "", "plan [b; false?]_l, b; false?; [E]_l."),
        (DERIVED, "general_updates, ", "", "action del(Fact) => +p. plan post(b)."),
        (DERIVED, "general_updates, ", "", "rule ins(Fact) ~> c. plan post(b)."),
        (DERIVED, "post_in_operands, ", "", "plan post(c); set >> unset."),
        (DERIVED, "post_in_operands, ", "", "rule u ~> v. rule v ~> a; post(c); set. plan u >> unset."),
        (DERIVED, "unranked_monitors, ", "", "agent u. plan interrupt(not p, b, set). agent v. priorities."),
        (
            DERIVED,
            "monitors_in_operands, ",
            "",
            "sort s = 1..2. priorities. plan disrupt(p, random(X in s), E); (X = 2)? >> c.",
        ),
        (SEMAPHORE, ", general_updates", "", "action del(Fact). plan a, b."),
        (SEMAPHORE, ", auxiliary_names", "", "beliefs aux_inside(3), aux_inside(4). plan a, b."),
        (PARALLELISM, " and not merges", "", "plan a; b, b."),
        (PARALLELISM, ", priorities", "", "priorities. plan set, go."),
        (PARALLELISM, ", revision", "", "rule X; Y ~> Y. plan a, b."),
    ];
    for (name, condition, without, agent) in cases {
        let (text, model) = (ledger(name), format!("{declarations} {agent}"));
        assert_eq!(verdict(text.replace(condition, without), &model), Verdict::Refuted, "{agent}");
        assert_ne!(verdict(text, &model), Verdict::Refuted, "{agent}");
    }
}

/// These meet the hypotheses, which so exclude no more than they say.
#[test]
fn the_encodings_hold_beside_prioritised_composition_own_updates_and_their_own_names() {
    for agent in [
        "sort s = 1..3. plan [random(X in s)]_l; (X > 2)? >> a.",
        "priorities. rule [failure]: a ~> b. plan [E]_l; a >> [c]_m.",
        "plan post(a >> b); (c >> d(1)).",
        "priorities. plan disrupt(p, a; ins(p) >> b, c).",
        "action ins(p(X)) => +q. rule del(q) ~> a. plan post(ins(p(1))); del(q).",
        "agent u. priorities. plan disrupt(true, a, b). agent v. plan c.",
        "abstract aux_l. plan [a]_l; aux_l.",
        "beliefs aux_create1, aux1_create1. plan false?; post(a).",
        "agent u. plan post(a). agent aux_sem_u. plan b.",
        "priorities. plan [a]_aux_1; disrupt(true, b, c).",
        "priorities. beliefs p(1). plan disrupt(p(Monitored), a, d(Monitored)).",
    ] {
        assert_eq!(
            verdict(ledger(DERIVED), &format!("action a, b, c, d(X). {agent}")),
            Verdict::Holds,
            "{agent}"
        );
    }
}

fn stating(statement: &str) -> String {
    format!(r#"(name: "stated", statement: "{statement}", expected: Holds)"#)
}

#[test]
fn an_action_of_the_agents_own_is_seen_whatever_its_name() {
    for name in ["slip", "faux_pas", "aux_slip"] {
        let model = format!("action a, {name}. rule a; (a; a) ~> {name}. plan a; a; a.");
        let claim = stating("forall s in regroupings: like(weak-trace, s, actions)");
        assert_eq!(verdict(claim, &model), Verdict::Refuted, "{name}");
    }
}

#[test]
fn a_variant_starts_with_the_beliefs_that_the_model_is_given() {
    for inner in
        ["forall s in commutations: like(strong, s)", "forall s in encoded(labels): like(weak, s, actions)"]
    {
        let claim = stating(&format!("forall start in beliefs(p, q): on(start, {inner})"));
        assert_eq!(verdict(claim, "beliefs p. action a. plan [p? + q?]_l; a."), Verdict::Holds, "{inner}");
    }
    let claim = stating("forall start in beliefs(p): on(start, like(strong, core))");
    assert_eq!(verdict(claim, "action a when p => -p. plan a."), Verdict::Holds);
}

/// Otherwise that sample would say nothing about them.
#[test]
fn the_mixed_sample_refutes_the_encodings_without_their_conditions_on_updates_operands_and_agents() {
    let statement = |name| ledger(name).split("statement:").nth(1).unwrap().to_string();
    assert_eq!(statement(MIXED), statement(DERIVED));
    for (condition, without) in [
        ("general_updates, ", ""),
        ("post_in_operands, ", ""),
        ("not uses(unranked_monitors, ", "uses(priorities) and not uses("),
    ] {
        let claim =
            claims::parse(MIXED, ledger(MIXED).replace(condition, without), &Search::default()).unwrap();
        assert_eq!(claims::check(&claim, &Limits::default()).verdict, Verdict::Refuted, "{condition}");
    }
}

#[test]
fn the_other_claims_hold_on_the_mixed_sample_too() {
    for (name, count) in [
        ("associativity-repaired", 600),
        ("parallelism-repaired", 600),
        ("semaphore-exclusion", 400),
        ("theorem-1", 300),
        ("theorem-1-headless-repaired", 300),
        ("theorem-3", 120),
        ("theorem-4.3.4-repaired", 400),
    ] {
        let mut search = Search::default();
        search.models = vec![Models::sample(count, 1)];
        let text = ledger(name).replace(r#"language: "3apl""#, r#"language: "3apl/mixed""#);
        let finding = claims::check(&claims::parse(name, text, &search).unwrap(), &Limits::default());
        assert_eq!(finding.verdict, Verdict::Holds, "{name}");
        assert!(finding.tally.decided >= 60, "{name}: {}", finding.tally.decided);
    }
}

#[test]
fn a_goal_of_the_agents_own_that_is_called_random_is_corrected_like_any_other() {
    let help =
        |text: &str| triapl::Agent::parse(&format!("language 3apl. {text}")).err().unwrap().to_string();
    assert!(help("plan random(1).").contains("`random(X in SORT)`"));
    assert!(help("action random(X). plan random(1, 2).").contains("its number of arguments is 1"));
}
