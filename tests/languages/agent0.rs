//! AGENT0: values worked out from chapter 7 of the thesis, its control loop, and its files.

use triapl::claims::{self, Models, Search};
use triapl::report::Outcomes;
use triapl::{Agent, Error, Limits, Loader, Options, Semantics, Stop, Verdict};

use crate::support::members;

const NONE: [&str; 0] = [];

fn loader(text: &str) -> Loader {
    Loader::text("file", format!("language agent0. {text}"))
}

fn agent(text: &str) -> Agent {
    loader(text).load().unwrap_or_else(|error| panic!("{error}"))
}

fn under(interpreter: Option<&str>) -> Options {
    let mut options = Options::default();
    (options.interpreter, options.witnesses) = (interpreter.map(Into::into), true);
    options
}

/// Each step of the initial state, with its target.
fn moves(text: &str) -> Vec<String> {
    let moves = agent(text).stepper(&Options::default()).unwrap().moves().unwrap();
    moves.iter().map(|each| format!("{} {}", each.label, each.target)).collect()
}

fn meaning(text: &str, interpreter: Option<&str>) -> Outcomes {
    agent(text).outcomes(Semantics::Operational, &under(interpreter)).unwrap()
}

fn outcomes(text: &str, interpreter: Option<&str>) -> Vec<String> {
    let meaning = meaning(text, interpreter);
    assert!(meaning.complete, "{:?}", meaning.limit);
    members(&meaning).into_iter().collect()
}

fn why_stuck(text: &str, interpreter: Option<&str>) -> Vec<String> {
    let meaning = meaning(text, interpreter);
    meaning.stuck_states[0].reasons.iter().map(|why| format!("{}: {}", why.subject, why.reason)).collect()
}

fn errors(loader: Loader) -> Vec<triapl::Message> {
    match loader.load() {
        Err(Error::Invalid(messages)) => messages,
        Err(other) => panic!("{other}"),
        Ok(_) => panic!("the agent was accepted"),
    }
}

/// What a rule with this condition and the action `out(X)` commits to, beside the commitments in `plan`.
fn values(condition: &str, plan: &str) -> Vec<String> {
    let text = format!(
        "beliefs p(1), p(2), q(2), neg(q(3)). action out(X), a(X) when false. plan {plan}. rule {condition} ~> out(X)."
    );
    let moves = agent(&text).stepper(&Options::default()).unwrap().moves().unwrap();
    let applications = moves.iter().filter(|each| &*each.label == "apply(r1)");
    let commitments = applications.flat_map(|each| each.target.parts()[0].items.clone());
    commitments.filter_map(|item| Some(item.strip_prefix("out(")?.strip_suffix(')')?.to_string())).collect()
}

#[test]
fn one_substitution_serves_all_positive_parts_of_a_condition() {
    assert_eq!(values("B(p(X))", "E"), ["1", "2"]);
    assert_eq!(values("B(p(X)) and B(q(X))", "E"), ["2"]);
    assert_eq!(values("B(p(X)) and CMT(a(X))", "a(1), a(3)"), ["1"]);
    assert_eq!(values("B(X > 1) and CMT(a(X))", "a(1), a(3)"), ["3"]);
    assert_eq!(values("CMT(a(X)) and CMT(refrain a(X))", "a(1), a(3), refrain a(3)"), ["3"]);
}

#[test]
fn the_negative_parts_of_a_condition_exclude_every_instance() {
    // Definition 7.4.2 does not apply θ to them, or X = 1 would do.
    assert_eq!(values("B(p(X)) and not B(q(X))", "E"), NONE);
    assert_eq!(values("B(p(X)) and not CMT(a(X))", "a(2)"), NONE);
    assert_eq!(values("B(p(X)) and not B(q(1)) and not CMT(a(1))", "a(2)"), ["1", "2"]);
    assert_eq!(values("B(p(X) and not q(X))", "E"), ["1"]);
    let warnings = agent("beliefs p(1). action a. rule B(p(X)) and not B(p(X)) ~> a.").warnings().to_vec();
    assert!(warnings.len() == 1 && warnings[0].title.contains("`X` stands for any value"), "{warnings:?}");
}

#[test]
fn a_negative_belief_is_not_a_missing_one() {
    assert_eq!(values("B(neg(q(X)))", "E"), ["3"]);
    assert_eq!(values("B(p(X)) and B(neg(q(1)))", "E"), NONE);
}

#[test]
fn commitments_share_no_variables() {
    // aθ ∈ Π is membership: `refrain a(X1)` is not `refrain a(1)`, and no belief is about its variable.
    assert_eq!(values("B(p(X)) and CMT(refrain a(X))", "refrain a(_)"), NONE);
    assert_eq!(values("CMT(refrain a(X))", "refrain a(_)"), ["X1"]);
    assert_eq!(values("CMT(refrain a(X)) and CMT(refrain out(X))", "refrain a(Y), refrain out(Y)"), NONE);
    assert_eq!(outcomes("action a(X). plan refrain a(X), refrain a(Y).", None), ["⟨{refrain a(X1)}, {}⟩"]);
    let capture = "action a(X, Y). plan refrain a(_, 0), if CMT(refrain a(X, 0)) then refrain a(X, Y) fi.";
    assert_eq!(outcomes(capture, None), ["⟨{refrain a(X1, 0), refrain a(X1, X2)}, {}⟩"]);
}

#[test]
fn a_private_action_updates_the_beliefs_and_leaves_the_commitments() {
    assert_eq!(
        moves("beliefs p. action a => -p, +q. action b. action c when q. plan a, b, c."),
        ["execute(a) ⟨{b, c}, {q}⟩", "execute(b) ⟨{a, c}, {p}⟩"]
    );
}

#[test]
fn t_is_undefined_where_the_beliefs_would_be_inconsistent() {
    let stuck = why_stuck("beliefs neg(p(1)). action a(X) => +p(X). plan a(1), a(2).", None);
    assert_eq!(stuck, ["execute(a(1)): the agent would believe both `p(1)` and `neg(p(1))`"]);
    assert_eq!(moves("beliefs p. plan ins(neg(p))."), NONE);
    assert_eq!(moves("beliefs p. action a => -p, +neg(p). plan a."), ["execute(a) ⟨{}, {neg(p)}⟩"]);
}

#[test]
fn a_conditional_action_has_a_step_for_each_condition_and_substitution() {
    assert_eq!(
        moves("beliefs p(1), p(2), q(3). action a(X). plan if B(p(X)) or B(q(X)) then a(X) fi."),
        [
            "test(B(p(1))) ⟨{a(1)}, {p(1), p(2), q(3)}⟩",
            "test(B(p(2))) ⟨{a(2)}, {p(1), p(2), q(3)}⟩",
            "test(B(q(3))) ⟨{a(3)}, {p(1), p(2), q(3)}⟩"
        ]
    );
    // θ applies to all of the action part, and so to the negative parts of a conditional in it.
    let nested = "beliefs p(1), p(2), q(2). plan if B(p(X)) then if not B(q(X)) then del(p(X)) fi fi.";
    assert_eq!(outcomes(nested, None), ["⟨{}, {p(2), q(2)}⟩"]);
}

#[test]
fn a_conditional_action_whose_test_fails_is_retained() {
    assert_eq!(outcomes("plan if B(p) then ins(q) fi, ins(p).", None), ["⟨{}, {p, q}⟩"]);
    for interpreter in [None, Some("standard"), Some("loop")] {
        let waits = "beliefs p. plan if B(p) and not B(p) then ins(q) fi.";
        assert_eq!(outcomes(waits, interpreter), NONE);
        assert_eq!(
            why_stuck(waits, interpreter)[0],
            "execute(if B(p) and not B(p) then ins(q) fi): the mental state does not satisfy `not B(p)`"
        );
    }
}

#[test]
fn a_refrain_action_removes_one_instance_and_stays() {
    assert_eq!(
        moves("action a(X, Y) when false. plan refrain a(X, X), a(1, 1), a(1, 2), a(2, 2)."),
        [
            "refrain(a(1, 1)) ⟨{a(1, 2), a(2, 2), refrain a(X1, X1)}, {}⟩",
            "refrain(a(2, 2)) ⟨{a(1, 1), a(1, 2), refrain a(X1, X1)}, {}⟩"
        ]
    );
    assert_eq!(outcomes("action a. plan refrain a, refrain refrain a.", None), ["⟨{refrain refrain a}, {}⟩"]);
    assert_eq!(moves("action a. plan refrain a, if B(false) then a fi."), NONE);
}

#[test]
fn a_rule_fires_for_all_substitutions_at_once_if_that_adds_something() {
    let text = "beliefs p(1), p(2). action a(X) when false. rule all: B(p(X)) ~> a(X).";
    assert_eq!(moves(text), ["apply(all) ⟨{a(1), a(2)}, {p(1), p(2)}⟩"]);
    assert_eq!(moves(&format!("{text} plan a(1).")), moves(text));
    assert_eq!(moves(&format!("{text} plan a(1), a(2).")), NONE);
}

#[test]
fn an_agent_is_not_finished_while_a_rule_can_add_a_commitment() {
    assert_eq!(outcomes("rule not B(p) ~> ins(p).", None), ["⟨{}, {p}⟩"]);
    assert_eq!(outcomes("action a. rule ~> a.", None), ["⊥"]);
    assert_eq!(outcomes("action a. rule ~> refrain a.", None), ["⟨{refrain a}, {}⟩"]);
}

#[test]
fn only_the_loop_and_the_added_rule_know_of_capabilities() {
    let text = "beliefs q(2). action a(X) => +did(X). capability a(X) when not B(q(X)). plan a(1), a(2).";
    let (both, feasible) = ("⟨{}, {did(1), did(2), q(2)}⟩", "⟨{}, {did(1), q(2)}⟩");
    assert_eq!(outcomes(text, None), [both]);
    assert_eq!(outcomes(text, Some("loop")), [feasible]);
    assert_eq!(outcomes(&format!("{text} feasibility."), None), [both, feasible]);
    assert_eq!(outcomes(&format!("{text} capability a(2) when B(q(1)) or CMT(a(1))."), Some("loop")), [both]);
}

#[test]
fn the_order_of_firing_and_checking_matters() {
    let text = "capability ins(p) when B(p). rule not B(p) ~> ins(p).";
    assert_eq!(outcomes(text, Some("loop")), ["⊥"]);
    assert_eq!(outcomes(text, Some("check_first")), ["⟨{}, {p}⟩"]);
}

#[test]
fn the_loop_fires_every_rule_before_it_executes() {
    let text = "rule not B(p) ~> ins(p). rule not B(p) ~> ins(q).";
    assert_eq!(outcomes(text, None), ["⊥", "⟨{}, {p, q}⟩", "⟨{}, {p}⟩"]);
    assert_eq!(outcomes(text, Some("loop")), ["⟨{}, {p, q}⟩"]);
}

#[test]
fn the_loop_refrains_first() {
    let text = "plan refrain ins(p), ins(p), if true then ins(p) fi.";
    assert_eq!(outcomes(text, None), ["⟨{refrain ins(p)}, {p}⟩", "⟨{refrain ins(p)}, {}⟩"]);
    assert_eq!(outcomes(text, Some("loop")), ["⟨{refrain ins(p)}, {}⟩"]);
}

#[test]
fn the_loop_executes_a_conditional_completely() {
    // Each takes the token if it is there. Only between a test and its action can both find it.
    let text = "beliefs token. action take(X) => -token, +has(X).
        plan if B(token) then if true then take(1) fi fi, if B(token) then take(2) fi.";
    assert_eq!(outcomes(text, None), ["⟨{}, {has(1), has(2)}⟩"]);
    assert_eq!(outcomes(text, Some("loop")), NONE);
    // An action part that has to wait holds nothing up.
    assert_eq!(
        outcomes("action a when p. plan if not B(p) then a fi, if CMT(a) then ins(p) fi.", Some("loop")),
        ["⟨{}, {p}⟩"]
    );
}

#[test]
fn a_limit_is_no_answer() {
    for (rule, limit) in
        [("B(X in 1..20000) ~> a(X)", "substitutions"), ("B(X in 1..2000) ~> a(X)", "commitments")]
    {
        for interpreter in [None, Some("loop"), Some("while not finished do skip od")] {
            let meaning = meaning(&format!("action a(X). rule {rule}."), interpreter);
            assert!(matches!(&meaning.limit, Some(Stop::Undecided(why)) if why.contains(limit)), "{rule}");
            assert_eq!((meaning.outcomes.len(), meaning.stuck, meaning.diverges), (0, None, None));
        }
    }
}

#[test]
fn the_examples_load_in_silence_and_their_loops_have_their_properties() {
    for entry in std::fs::read_dir("specs/agent0").unwrap() {
        let path = entry.unwrap().path();
        let mut agent = Agent::open(&path).unwrap();
        assert_eq!(agent.warnings(), [], "{path:?}");
        assert_eq!(agent.compare(&Options::default()).unwrap().verdict, Verdict::Holds, "{path:?}");
        let properties = agent.property_names();
        assert!(!properties.is_empty(), "{path:?}");
        assert_eq!(
            agent.verify(&properties, &under(Some("loop"))).unwrap().verdict,
            Verdict::Holds,
            "{path:?}"
        );
    }
}

#[test]
fn flags_replace_the_commitments_and_the_beliefs() {
    let mut agent =
        loader("beliefs p. plan ins(a).").plan("ins(b), ins(c)").beliefs("neg(p)").load().unwrap();
    let meaning = agent.outcomes(Semantics::Operational, &Options::default()).unwrap();
    assert_eq!(Vec::from_iter(members(&meaning)), ["⟨{}, {b, c, neg(p)}⟩"]);
}

#[test]
fn faulty_files() {
    let messages = errors(Loader::file("tests/faulty/agent0.agent").unwrap());
    insta::assert_snapshot!(Error::Invalid(messages).to_string());
    for (text, expected) in [
        ("beliefs p, neg(p).", "believes both `p` and `neg(p)`"),
        ("beliefs not p.", "is written `neg(p)`"),
        ("action a => +not p.", "is written `neg(p)`"),
        ("action a. rule B(¬p) ~> a.", "write `B(neg(p))` or `not B(p)`"),
        ("action a. rule p ~> a.", "a condition joins `B(p)`"),
        ("action a. rule CMT(a) or true ~> a.", "has one condition"),
        ("action a. rule ~> a, a.", "has one action"),
        ("action a. plan a; a.", "AGENT0 has no `;`"),
        ("define neg(p(X)) <- not p(X).", "has to bind all of its variables"),
        ("action a. rule go: ~> a. interpreter i = apply(og).", "there is no rule `og`"),
        ("property p = always CMT(a).", "`a` is no action"),
        (&format!("action a. plan {}a.", "refrain ".repeat(5000)), "nested more than"),
    ] {
        let message = errors(loader(text)).remove(0).to_string();
        assert!(message.contains(expected), "{message}");
    }
}

fn verdict_on(text: &str, claim: &str) -> Verdict {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("model.agent");
    std::fs::write(&path, format!("language agent0. {text}")).unwrap();
    let mut search = Search::default();
    search.models = vec![Models::File(path.to_string_lossy().into())];
    claims::check(&claims::parse("claim", claim, &search).unwrap(), &Limits::default()).verdict
}

#[test]
fn each_repair_is_needed() {
    let text = "action a => +p. capability a when B(p). plan a.";
    for (name, repair) in
        [("repaired", "uses(feasibility) -> "), ("feasible", " and ltl(always not enabled(drop), loop)")]
    {
        let claim = std::fs::read_to_string(format!("proofs-check/agent0/loop-refines-{name}.ron")).unwrap();
        assert_ne!(verdict_on(text, &claim), Verdict::Refuted);
        assert_eq!(verdict_on(text, &claim.replace(repair, "")), Verdict::Refuted);
    }
}

#[test]
fn dropping_an_action_without_effects_refutes_nothing() {
    let (text, claim) =
        ("action a. capability a when B(false). plan a.", "proofs-check/agent0/loop-refines.ron");
    let claim = std::fs::read_to_string(claim).unwrap();
    assert_eq!(verdict_on(text, &claim), Verdict::Holds);
    assert_eq!(verdict_on(text, &claim.replace(", unlabelled", "")), Verdict::Refuted);
}

/// Rules are looked up by the facts that they need. One that needs none, or a derived atom, must not be missed.
#[test]
fn every_rule_with_a_true_condition_is_offered_in_order() {
    let moves = moves(
        "beliefs f, p(1). define d <- f. action a, b, c, e, g, h => +absent.
         rule B(p(X)) ~> a. rule B(absent) ~> h. rule ~> b. rule B(d) ~> c. rule not B(absent) ~> e. rule B(f) ~> g.",
    );
    let labels: Vec<_> = moves.iter().map(|each| each.split(' ').next().unwrap()).collect();
    assert_eq!(labels, ["apply(r1)", "apply(r3)", "apply(r4)", "apply(r5)", "apply(r6)"]);
}
