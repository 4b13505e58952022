//! ConGolog: its axioms on programs worked out by hand, what chapter 10 adds to 3APL, and the translation.

use triapl::claims::{self, Search};
use triapl::{Agent, Error, Limits, Loader, Options, Semantics, Stop, Verdict};
use triapl_3apl::{Abstraction, Composition, Goal, ThreeApl};
use triapl_check::translation::{Answer, Fault, is_bisimulation};
use triapl_claims::specimen::Sample;
use triapl_congolog::{ConGolog, Operator, Program, tau};
use triapl_kernel::translation::Translation;
use triapl_kernel::{Budget, Ids, Language};
use triapl_syntax::Source;

use crate::ends::ends_of;

/// Actions that are always possible, and the fluents that say which have been done.
const THEORY: &str = "sort s = 1..2. action a, b, c, put(X: s).
    fluent p(X: s) after A <-> A = put(X) or p(X). fluent q after A <-> A = a or q and A != b.";

fn golog(text: &str) -> String {
    format!("language congolog. {THEORY} {text}")
}

fn apl(text: &str) -> String {
    format!("language 3apl. {THEORY} {text}")
}

fn spec(name: &str) -> String {
    std::fs::read_to_string(format!("specs/congolog/{name}.agent")).unwrap()
}

fn agent(text: &str) -> Agent {
    Agent::parse(text).unwrap_or_else(|error| panic!("{error}"))
}

/// Each step of the initial state, with what is left of the plan.
fn moves_under(options: &Options, text: &str) -> Vec<String> {
    let moves = agent(text).stepper(options).unwrap().moves().unwrap();
    let mut all: Vec<_> =
        moves.iter().map(|each| format!("{} {}", each.label, each.target.parts()[0])).collect();
    all.sort();
    all.dedup();
    all
}

fn moves(text: &str) -> Vec<String> {
    moves_under(&Options::default(), text)
}

fn ends_under(options: &Options, text: &str) -> Vec<String> {
    ends_of(&agent(text).outcomes(Semantics::Operational, options).unwrap(), text)
}

fn ends(text: &str) -> Vec<String> {
    ends_under(&Options::default(), text)
}

fn translated(text: &str) -> String {
    Loader::text("source", text).translate("3apl", None).unwrap_or_else(|error| panic!("{text}\n{error}"))
}

#[test]
fn each_axiom_of_trans() {
    for (text, expected) in [
        ("plan a; b.", &["execute(a) nil; b"][..]),
        ("plan put(3) | q?.", &[]),
        ("plan (not q)?; a | b.", &["execute(b) nil", "test(not q) nil; a"]),
        ("plan pi X (put(X); put(3 - X)).", &["execute(put(1)) nil; put(2)", "execute(put(2)) nil; put(1)"]),
        ("beliefs p(2). plan pi X (p(X)?; put(X)).", &["test(p(2)) nil; put(2)"]),
        ("plan a || b.", &["execute(a) nil || b", "execute(b) a || nil"]),
        ("plan a >> b.", &["execute(a) nil >> b"]),
        ("plan q? >> b.", &["execute(b) q? >> nil"]),
        ("proc two(N) = put(N + 1); b. plan two(1).", &["execute(put(2)) nil; b"]),
        // The inner `pi` hides the parameter, and only within its body.
        ("beliefs p(2). proc f(X) = pi X p(X)?; put(X). plan f(1).", &["test(p(2)) nil; put(1)"]),
    ] {
        assert_eq!(moves(&golog(text)), expected, "{text}");
    }
}

#[test]
fn a_sequence_goes_on_when_its_first_part_is_final_and_an_outcome_is_a_situation() {
    assert_eq!(ends(&golog("plan (a || c); b.")), [""]);
    assert_eq!(ends(&golog("plan (a || q?); put(1).")), ["p(1) q"]);
    assert_eq!(ends(&golog("plan (c || q?); put(1).")), ["stuck"]);
    assert_eq!(ends(&golog("plan (a || c) | a; c | (c >> a).")), ["q"]);
    // The left operand takes over as soon as it can.
    assert_eq!(ends(&golog("plan q?; put(1) >> a; b.")), ["p(1)"]);
    assert_eq!(ends(&golog("plan q?; put(1) || a; b.")), ["p(1)", "stuck"]);
}

#[test]
fn progression_reads_the_old_situation_and_equal_fluents_are_one_state() {
    let swap =
        "action swap. beliefs left, wall. fluent left after A <-> right. fluent right after A <-> left.";
    for language in ["congolog", "3apl"] {
        assert_eq!(ends(&format!("language {language}. {swap} plan swap.")), ["right wall"]);
    }
    let mut endless = agent(&format!("language congolog. {swap} proc go = swap; go. plan go."));
    assert_eq!(endless.explore(&Options::default()).unwrap().states, 3);
}

#[test]
fn quantifiers_range_over_a_sort_or_over_all_objects() {
    for (formula, is_true) in [
        ("forall X: s p(X)", true),
        ("forall X p(X)", false),
        ("exists X not p(X)", true),
        ("exists X: s not p(X)", false),
        ("forall X: s exists Y: s (X != Y and p(Y))", true),
        ("exists Y: s forall X: s X != Y", false),
        ("forall X (p(X) <-> X <= 2)", true),
        ("not p(_)", false),
    ] {
        let text = golog(&format!("sort t = {{z}}. beliefs p(1), p(2). plan ({formula})?."));
        for text in [translated(&text), text] {
            assert_eq!(ends(&text), [if is_true { "p(1) p(2)" } else { "stuck" }], "{text}");
        }
    }
}

#[test]
fn the_examples_and_their_printed_translations() {
    let abstracted = Options::under("while notEmptyPlan do step(focused_repaired) od");
    for (name, expected) in [
        ("call-of-parallel", &["", "last_was_a"][..]),
        ("complete-database", &["did_b"]),
        ("descent", &["at(1)"]),
        ("elevator", &["at(1)", "at(1) on(2)"]),
        ("fire-alarm", &[""]),
        ("pick-and-test", &["p(b)"]),
        ("pick-of-parallel", &["full(left)", "full(right)"]),
        ("two-calls", &["", "last_was_a"]),
    ] {
        assert_eq!(ends(&spec(name)), expected, "{name}");
        assert_eq!(ends_under(&abstracted, &translated(&spec(name))), expected, "{name}");
    }
    assert_eq!(ends(&translated(&spec("pick-and-test"))), ["p(b)", "stuck"]);
    assert_eq!(ends_under(&Options::under("leftmost"), &spec("two-calls")), [""]);
}

#[test]
fn every_translation_is_a_file() {
    let clashing = golog(
        "action ins(X), random(X). fluent then after A <-> A = ins(2) or then. proc post(X) = ins(X); random(X).
        plan pi E post(E); then?.",
    );
    assert_eq!(ends(&translated(&clashing)), ["then", "stuck"]);
    let sample = Sample::of(&triapl_congolog::generator());
    (0..100).for_each(|index| drop(agent(&translated(&sample.get(7, index).to_string()))));
}

#[test]
fn random_and_priority_in_3apl() {
    assert_eq!(moves(&apl("plan random(X in s); put(X).")), ["random(1) {put(1)}", "random(2) {put(2)}"]);
    assert_eq!(moves(&apl("plan random(7 in s); a.")), ["random(7) {a}"]);
    assert_eq!(moves(&apl("plan a ≫ b.")), ["execute(a) {b}"]);
    assert_eq!(moves(&apl("rule w ~> q?. plan w >> b.")), ["execute(b) {w}"]);
    // The left operand cannot give up its priority by choosing a value with which it is blocked.
    assert_eq!(moves(&apl("beliefs p(2). plan random(X in s); p(X)? >> put(X).")), ["test(p(2)) {put(2)}"]);
    // Without a sort it is an atom like any other.
    let own = "language 3apl. action random(X) => +got(X). plan random(1); random([in, out]).";
    assert_eq!(ends(own), ["got(1) got([in, out])"]);
}

#[test]
fn the_step_relations_differ() {
    let of = |name: &str| {
        let text = translated(&spec(name));
        Abstraction::ALL.map(|each| moves_under(&Options::under(format!("step({})", each.word())), &text))
    };
    let focused = ["execute(a) {q}", "execute(b) {p}"];
    let opened = ["execute(a) {b}", "execute(a) {q}", "execute(b) {a}", "execute(b) {p}"];
    assert_eq!(of("two-calls"), [&opened[..], &focused, &focused]);
    assert_eq!(of("call-of-parallel"), [&opened[..], &opened, &focused]);
    assert_eq!(of("pick-of-parallel").map(|moves| moves.len()), [4, 0, 4]);
    assert_eq!(of("fire-alarm").map(|moves| moves.len()), [0, 1, 1]);
}

#[test]
fn a_search_for_a_step_that_does_not_end_is_inconclusive() {
    let calls: String = (0..1100).map(|number| format!("proc f{number} = f{}. ", number + 1)).collect();
    for text in [golog(&format!("{calls} proc f1100 = a. plan f0.")), apl("rule f ~> f; a. plan f >> b.")] {
        let limit = agent(&text).outcomes(Semantics::Operational, &Options::default()).unwrap().limit;
        assert!(matches!(&limit, Some(Stop::Undecided(why)) if why.contains("levels")), "{limit:?}");
    }
}

#[test]
fn faulty_files() {
    let Err(error @ Error::Invalid(_)) = Agent::open("tests/faulty/congolog.agent") else { panic!() };
    insta::assert_snapshot!("congolog.agent", error.to_string());
    for (text, message) in [
        (golog("plan a + b."), "no operator of ConGolog"),
        (golog("plan nil."), "what is left of a program"),
        (golog("beliefs q or p(1). plan a."), "the initial database is complete"),
        (golog("action d => +r. plan a."), "no effects of its own"),
        (golog("sort object = {ball}. plan a."), "the sort of all objects"),
        (golog("proc f = a || g. proc g = pi X f. plan f."), "can call itself before any action or test"),
        (apl("action d => +q. plan a."), "only its axiom changes"),
        (apl("fluent r(X) after A <-> A = a. plan a."), "which values `X` can have"),
    ] {
        let Err(error) = Agent::parse(&text) else { panic!("{text}") };
        assert!(error.to_string().contains(message), "{error}");
    }
}

type Embedding = Translation<ConGolog, ThreeApl>;

fn embedding(text: &str) -> Embedding {
    let model = (triapl_congolog::generator().open)(Source::new("test", golog(text)).into()).unwrap();
    model.language.get::<ConGolog>().unwrap().agent.translation(Some(Abstraction::FocusedRepaired)).unwrap()
}

fn fault(mut translation: Embedding) -> &'static str {
    match is_bisimulation(&mut translation, None, &mut Budget::new(&Limits::default())).unwrap() {
        Answer::Refuted(mismatch) => match mismatch.fault {
            Fault::Source { .. } => "source",
            Fault::Target { .. } => "target",
            Fault::Observables { .. } => "observables",
        },
        _ => "none",
    }
}

/// With `wrong` in the place of τ on programs.
fn mistranslated(text: &str, wrong: fn(&Program) -> Goal) -> Embedding {
    let tau = Box::new(move |golog: &mut ConGolog, apl: &mut ThreeApl, state: Ids| {
        apl.state(&[wrong(&golog.program(state))], &golog.database(state))
    });
    Translation { tau, ..embedding(text) }
}

#[test]
fn broken_translations_are_refuted() {
    let (priority, picks, call) =
        ("plan a >> b.", "plan pi X put(X); pi X put(X).", "proc f = a. plan f; b.");
    assert_eq!([priority, picks, call].map(|text| fault(embedding(text))), ["none"; 3]);

    let without_priority = |program: &Program| match tau(program, &[]) {
        Goal::Composed(Composition::Priority, parts) => Goal::composed(Composition::Parallel, parts),
        goal => goal,
    };
    assert_eq!(fault(mistranslated(priority, without_priority)), "target");

    // Section 10.4.5 warns of this one: two `pi`s get the same variable.
    let not_apart = |program: &Program| match program {
        Program::Composed(Operator::Sequence, parts) => {
            Goal::sequence(parts.iter().map(|part| tau(part, &[])))
        }
        _ => tau(program, &[]),
    };
    assert_eq!(fault(mistranslated(picks, not_apart)), "source");

    let with_target = |text: &str| fault(Translation { target: embedding(text).target, ..embedding(call) });
    assert_eq!(with_target("proc f = true?; a. plan f; b."), "source");
    assert_eq!(with_target("proc f = a | c. plan f; b."), "target");

    let mut sound = embedding(call).tau;
    let unprogressed = move |golog: &mut ConGolog, apl: &mut ThreeApl, state| {
        sound(golog, apl, Ids { beliefs: golog.initial().beliefs, ..state })
    };
    assert_eq!(fault(Translation { tau: Box::new(unprogressed), ..embedding(call) }), "source");
    let delta = Box::new(|belief: std::sync::Arc<str>| belief.replace('q', "r").into());
    assert_eq!(fault(Translation { delta, ..embedding(call) }), "observables");
}

#[test]
fn each_repair_and_each_hypothesis_is_needed() {
    for (name, statement, verdict) in [
        ("two-calls", "bisimulation(tau, abstracted)", Verdict::Refuted),
        ("two-calls", "bisimulation(tau, focused)", Verdict::Holds),
        ("call-of-parallel", "bisimulation(tau, focused)", Verdict::Refuted),
        ("pick-of-parallel", "bisimulation(tau, focused)", Verdict::Refuted),
        ("pick-and-test", "bisimulation(tau, single)", Verdict::Refuted),
        ("pick-of-parallel", "same_runs(final, focused)", Verdict::Refuted),
        ("two-calls", "same_runs(nil, focused_repaired)", Verdict::Refuted),
        ("descent", "same_runs(nil, abstracted)", Verdict::Holds),
        ("fire-alarm", "same_results(abstracted, focused_repaired)", Verdict::Refuted),
        ("elevator", "bisimulation(tau, focused_repaired)", Verdict::Holds),
    ] {
        let text = format!(
            r#"Claim(name: "test", source: (work: "", theorem: ""), language: "congolog", statement: "{statement}",
            models: [File("specs/congolog/{name}.agent")], expected: Holds)"#
        );
        let claim = claims::parse("test", text, &Search::default()).unwrap_or_else(|error| panic!("{error}"));
        assert_eq!(claims::check(&claim, &Limits::default()).verdict, verdict, "{statement} on {name}");
    }
}
