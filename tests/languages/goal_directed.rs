//! Goal-directed 3APL: the paper's example, values worked out from its definitions, and the strategies.

use std::collections::BTreeSet;

use triapl::claims::{self, Search};
use triapl::{Agent, Error, Limits, Loader, Options, Semantics, Verdict};

use crate::support::members;

fn agent(text: &str) -> Agent {
    Agent::parse(&format!("language goal-directed. {text}")).unwrap_or_else(|error| panic!("{error}"))
}

fn spec_text(name: &str) -> String {
    std::fs::read_to_string(format!("specs/goal-directed/{name}.agent")).unwrap()
}

fn spec(name: &str) -> Agent {
    Agent::parse(&spec_text(name)).unwrap()
}

/// Each move after those that are `taken`, with the plans and goals of its target. Idle steps are passed over.
fn moves_under(agent: &mut Agent, options: &Options, taken: &[&str]) -> Vec<String> {
    let (mut stepper, mut taken) = (agent.stepper(options).unwrap(), taken.iter());
    loop {
        let moves = stepper.moves().unwrap();
        let spelt: Vec<String> = moves
            .iter()
            .map(|each| format!("{} {} {}", each.label, each.target.parts()[0], each.target.parts()[1]))
            .collect();
        let choice = if moves.len() == 1 && &*moves[0].label == "idle" {
            0
        } else if let Some(next) = taken.next() {
            spelt
                .iter()
                .position(|each| each.starts_with(next))
                .unwrap_or_else(|| panic!("{next}: {spelt:#?}"))
        } else {
            return spelt;
        };
        assert!(stepper.take(choice).unwrap());
    }
}

fn moves(text: &str, taken: &[&str]) -> Vec<String> {
    moves_under(&mut agent(text), &Options::default(), taken)
}

fn meaning(agent: &mut Agent, interpreter: &str) -> Vec<String> {
    let meaning = agent.outcomes(Semantics::Operational, &Options::under(interpreter)).unwrap();
    assert!(meaning.complete);
    members(&meaning).into_iter().collect()
}

fn why_stuck(text: &str, mut options: Options) -> Vec<String> {
    options.witnesses = true;
    let meaning = agent(text).outcomes(Semantics::Operational, &options).unwrap();
    meaning.stuck_states[0].reasons.iter().map(|why| format!("{}: {}", why.subject, why.reason)).collect()
}

const NONE: [&str; 0] = [];

#[test]
fn the_example_of_section_5_step_by_step() {
    const TOWER: &str = "{on(a, b) and on(b, c) and on(c, floor)}";
    let select = |plan: &str, goal: &str| format!("apply(i) {{{plan} for G({goal})}} {TOWER}");
    let only =
        |label: &str, plan: &str, goal: &str| vec![format!("{label} {{{plan} for G({goal})}} {TOWER}")];
    let last = |label: &str, goals: &str| vec![format!("{label} {{}} {goals}")];
    // All that is on offer at each point. The first is taken.
    let run = [
        vec![
            select("move(a, floor, b)", "on(a, b)"),
            select("move(b, floor, c)", "on(b, c)"),
            select("move(c, a, floor)", "on(c, floor)"),
        ],
        only("apply(p1)", "B(on(X1, a))?; move(X1, a, floor); move(a, floor, b)", "on(a, b)"),
        only("test(B(on(c, a)))", "move(c, a, floor); move(a, floor, b)", "on(a, b)"),
        only("execute(move(c, a, floor))", "move(a, floor, b)", "on(a, b)"),
        last("execute(move(a, floor, b))", TOWER),
        // The paper leaves these out, but for the binding {v/A} of the second test.
        vec![select("move(b, floor, c)", "on(b, c)")],
        only("apply(p1)", "B(on(X1, b))?; move(X1, b, floor); move(b, floor, c)", "on(b, c)"),
        only("test(B(on(a, b)))", "move(a, b, floor); move(b, floor, c)", "on(b, c)"),
        only("execute(move(a, b, floor))", "move(b, floor, c)", "on(b, c)"),
        last("execute(move(b, floor, c))", TOWER),
        vec![select("move(a, floor, b)", "on(a, b)")],
        last("execute(move(a, floor, b))", "{}"),
        vec![],
    ];
    let (mut blocks, options, mut taken) = (spec("blocks-world"), Options::under("one_plan"), Vec::new());
    for offered in &run {
        assert_eq!(&moves_under(&mut blocks, &options, &taken), offered, "after {taken:#?}");
        taken.extend(offered.first().map(String::as_str));
    }
    // The beliefs that the paper gives after its fourth step, and at the end.
    let mut stepper = blocks.stepper(&options).unwrap();
    let mut beliefs = Vec::new();
    while let Some(first) = stepper.moves().unwrap().first() {
        beliefs.extend((&*first.label != "idle").then(|| first.target.observation().join(", ")));
        assert!(stepper.take(0).unwrap());
    }
    assert_eq!(
        beliefs[3],
        "clear(a), clear(b), clear(c), clear(floor), on(a, floor), on(b, floor), on(c, floor)"
    );
    assert_eq!(beliefs[11], "clear(a), clear(floor), on(a, b), on(b, c), on(c, floor)");
}

#[test]
fn the_tower_is_built() {
    let mut blocks = spec("blocks-world");
    let tower = "clear(a), clear(floor), on(a, b), on(b, c), on(c, floor)";
    assert_eq!(meaning(&mut blocks, "one_plan"), [format!("⟨{{}}, {{}}, {{{tower}}}⟩")]);
    assert_eq!(blocks.verify(&["builds"], &Options::under("one_plan")).unwrap().verdict, Verdict::Holds);
    // Without a strategy a plan can be selected again and again, and others are left over.
    let general = blocks.outcomes(Semantics::Operational, &Options::default()).unwrap();
    assert!(general.complete && general.diverges == Some(true) && general.outcomes.len() > 1);
    assert_eq!(Vec::from_iter(general.final_beliefs.iter().map(|beliefs| beliefs.join(", "))), [tower]);
}

#[test]
fn and_and_or_are_ordered() {
    let asked = |query: &str| moves(&format!("beliefs p(a), q(b), r(b, c). plan ({query})?."), &[]);
    assert_eq!(asked("B(p(X)) or B(q(Y))"), ["test(B(p(a)) or B(q(X1))) {} {}"]);
    assert_eq!(asked("B(q(Y)) or B(p(X))"), ["test(B(q(b)) or B(p(X1))) {} {}"]);
    assert_eq!(asked("B(q(a)) or B(p(X))"), ["test(B(q(a)) or B(p(a))) {} {}"]);
    assert_eq!(asked("not B(p(X)) and B(r(X, Y))"), NONE);
    assert_eq!(asked("B(r(X, Y)) and not B(p(X))"), ["test(B(r(b, c)) and not B(p(b))) {} {}"]);
    // The head comes before the guard, as after definition 20.
    assert_eq!(
        moves("beliefs p(a). goals g(c). rule G(g(X)) | not B(p(X)) ~> true.", &[]),
        ["apply(r1) {} {}"]
    );
}

#[test]
fn a_goal_query_asks_each_goal_by_itself_for_what_is_not_believed() {
    let selects = |text: &str| !moves(&format!("action a. {text}"), &[]).is_empty();
    assert!(selects("goals p and q and r. rule G(r and p) ~> a."));
    assert!(!selects("goals p, q. rule G(p and q) ~> a."));
    assert!(selects("goals p, q. rule G(p) and G(q) ~> a."));
    assert!(selects("option whole_goal_base. goals p, q. rule G(p and q) ~> a."));
    assert!(!selects("beliefs p. goals p and q. rule G(p) ~> a."));
    assert!(!selects("define q <- p. goals p. rule G(q) ~> a."));
}

#[test]
fn a_goal_is_dropped_once_it_is_believed() {
    let text = "define r <- p. action a => +p. goals p, r, p and q. plan a.";
    assert_eq!(moves(text, &[]), ["execute(a) {} {p and q}"]);
    assert_eq!(moves("beliefs p. action a. goals p, q. plan a.", &[]), ["execute(a) {} {q}"]);
    assert_eq!(moves("beliefs p. goals q. rule G(q) ~> G(r) and G(p).", &[]), NONE);
}

#[test]
fn a_goal_rule_removes_only_equal_goals_unless_asked() {
    let text = "goals p and q, q and p, r and p and q. rule G(p and q) ~> G(s).";
    assert_eq!(moves(text, &[]), ["apply(r1) {} {q and p, r and p and q, s}"]);
    assert_eq!(moves(&format!("option drop_entailing. {text}"), &[]), ["apply(r1) {} {s}"]);
    assert_eq!(
        meaning(&mut spec("heavy-drop"), "eager"),
        ["⟨{}, {}, {weight(a, 5), weight(b, 1), weight(c, 2)}⟩"]
    );
    let printed = spec_text("heavy-drop").replace("option drop_entailing.", "");
    assert_eq!(meaning(&mut Agent::parse(&printed).unwrap(), "eager"), ["⊥"]);
    assert_eq!(
        moves_under(&mut spec("heavy-replace"), &Options::under("eager"), &[]),
        ["apply(replace) {} {on(b, c)}", "apply(replace) {} {on(c, c)}"]
    );
}

#[test]
fn how_far_a_binding_reaches() {
    let after =
        |plan: &str, taken: &[&str]| moves(&format!("beliefs p(1), q(2). action a(X). plan {plan}."), taken);
    assert_eq!(after("B(p(X))?; a(X); B(q(X))?", &[]), ["test(B(p(1))) {a(1); B(q(1))?} {}"]);
    assert_eq!(after("if B(p(X)) then a(X) fi; B(q(X))?", &[]), ["then(B(p(1))) {a(1); B(q(X1))?} {}"]);
    assert_eq!(after("if B(p(2)) then a(1) else a(2) fi", &[]), ["else(B(p(2))) {a(2)} {}"]);
    assert_eq!(after("while B(p(2)) do a(1) od; a(2)", &[]), ["od(B(p(2))) {a(2)} {}"]);
    // The condition of a loop binds for one round, and a test in its body for all.
    let looping = "while B(p(X)) do B(q(Y))?; B(q(X))? od";
    assert_eq!(
        after(looping, &["do(B(p(1)))"]),
        ["test(B(q(2))) {B(q(1))?; while B(p(X1)) do B(q(2))?; B(q(X1))? od} {}"]
    );
    assert_eq!(after("B(p(X))?, B(q(X))?", &["test(B(p(1)))"]), ["test(B(q(2))) {} {}"]);
}

#[test]
fn a_head_unifies_with_a_prefix() {
    let revised =
        |rule: &str, plan: &str| moves(&format!("abstract a(X), b. rule {rule}. plan {plan}."), &[]);
    assert_eq!(revised("a(X); b ~> a(X + 1)", "a(1); b; b"), ["apply(r1) {a(2); b} {}"]);
    assert_eq!(revised("a(X); b ~> E", "b; a(1); b"), NONE);
    assert_eq!(revised("a(X); b ~> E", "a(1)"), NONE);
    assert_eq!(revised("B(p(Y))? ~> B(q(Y))?", "B(p(X))?; a(X)"), ["apply(r1) {B(q(X1))?; a(X1)} {}"]);
    // η does not reach the rest, so this safe rule makes the plan unsafe.
    assert_eq!(revised("B(p(1))? ~> b", "B(p(X))?; a(X)"), ["apply(r1) {b; a(X1)} {}"]);
    assert_eq!(revised("B(p(Y, _))? ~> b", "B(p(_, X))?"), NONE);
}

#[test]
fn a_left_over_plan_can_only_test_until_its_goal_is_back() {
    let text = "action a. rule a ~> E. plan true?; a for G(p).";
    assert_eq!(moves(text, &[]), ["test(true) {a for G(p)} {}"]);
    assert_eq!(moves(text, &["test"]), NONE);
    assert_eq!(meaning(&mut agent(text), "standard"), ["⟨{a for G(p)}, {}, {}⟩"]);
    assert_eq!(meaning(&mut agent(text), "collecting"), ["⟨{}, {}, {}⟩"]);
    let revived = moves(&format!("{text} rule true ~> G(p)."), &["test", "apply(r2)"]);
    assert_eq!(revived[..2], ["execute(a) {} {p}", "apply(r1) {} {p}"]);
}

#[test]
fn an_agent_without_goals_is_not_finished_while_a_rule_applies() {
    let mut reactive = agent("beliefs dirty. rule true | B(dirty) ~> del(dirty).");
    assert_eq!(meaning(&mut reactive, "one_plan"), ["⟨{}, {}, {}⟩"]);
    assert_eq!(reactive.compare(&Options::default()).unwrap().verdict, Verdict::Holds);
}

#[test]
fn how_soon_a_goal_is_given_up() {
    let ends = |interpreter| {
        let meaning =
            spec("commuter").outcomes(Semantics::Operational, &Options::under(interpreter)).unwrap();
        let at_office =
            |beliefs: &Vec<std::sync::Arc<str>>| beliefs.iter().any(|belief| &**belief == "at_office");
        Vec::from_iter(meaning.final_beliefs.iter().map(at_office).collect::<BTreeSet<_>>())
    };
    assert_eq!(["eager", "patient", "blind"].map(ends), [vec![false], vec![false, true], vec![true]]);
}

#[test]
fn interleaved_plans_can_oscillate() {
    let verdict = |name| spec("two-rooms").verify(&["visits_both"], &Options::under(name)).unwrap().verdict;
    assert_eq!(["one_plan", "interleaved"].map(verdict), [Verdict::Refuted; 2]);
    assert_eq!(["consecutive", "non_interleaved"].map(verdict), [Verdict::Holds; 2]);
}

#[test]
fn what_makes_a_selected_plan_new() {
    let mut agent = agent(
        "action a, b. goals p and q, r. plan a for G(p).
        rule same: G(p) ~> a. rule other: G(p) ~> b. rule part: G(q) ~> a. rule apart: G(r) ~> a.",
    );
    let mut count = |action| moves_under(&mut agent, &Options::under(action), &[]).len();
    let actions = ["selectPlan", "selectPlan(new_plan)", "selectPlan(new_head)", "selectPlan(new_goal)"];
    assert_eq!(actions.map(&mut count), [4, 3, 2, 1]);
}

#[test]
fn the_cycles_select_then_revise_then_execute() {
    let mut agent = agent(
        "action a, b. action c => +p. action d => +q. goals p, q.
        rule G(p) ~> a; go. rule G(q) ~> b; d. rule go ~> c. rule G(p) ~> true.",
    );
    let mut labels = |cycle, taken: &[&str]| {
        let moves = moves_under(&mut agent, &Options::under(cycle), taken);
        Vec::from_iter(moves.iter().map(|each| each.split(' ').next().unwrap().to_string()))
    };
    let run = ["apply(r1)", "apply(r2)", "execute(a)", "apply(r3)"];
    for cycle in ["interleaved", "non_interleaved"] {
        assert_eq!(labels(cycle, &run[..1]), ["apply(r2)"]);
        assert_eq!(labels(cycle, &run[..2]), ["execute(a)", "execute(b)"]);
        assert_eq!(labels(cycle, &run[..3]), ["apply(r3)"]);
    }
    assert_eq!(labels("interleaved", &run), ["execute(b)", "execute(c)"]);
    assert_eq!(labels("non_interleaved", &run), ["execute(c)"]);
}

#[test]
fn why_a_step_is_missing() {
    let text = "beliefs r. abstract go. action a when q. action b => +q. goals p.
        plan a, go, B(q)?, b for G(r and s). rule G(p) ~> G(r). rule go | B(r) and B(q) ~> a.";
    assert_eq!(
        why_stuck(text, Options::default()).into_iter().collect::<BTreeSet<_>>(),
        [
            "execute(a): no clause applies: the beliefs do not entail `q`",
            "execute(b): the plan is left over: `G(r and s)` does not hold",
            "execute(go): it is an abstract plan, which only a rule can replace",
            "test(B(q)): `B(q)` does not hold",
            "apply(r1): the new goal `r` is believed already",
            "apply(r2): its guard fails: `B(q)` does not hold",
        ]
        .map(String::from)
        .into()
    );
    assert_eq!(why_stuck("goals p.", Options::default()), ["apply: no rule's head fits the goal `p`"]);
    let reasons = why_stuck("abstract go. goals p. rule G(p) ~> go.", Options::under("one_plan"));
    assert!(
        reasons.contains(&"apply(r1): there is the plan `go for G(p)` already".to_string()),
        "{reasons:?}"
    );
}

#[test]
fn a_derivation_goes_from_the_prefix_to_the_plan_base() {
    let mut agent = agent("beliefs p(1). action a(X). plan B(p(X))?; a(X).");
    let mut derivation = agent.stepper(&Options::default()).unwrap().next_derivations(1).unwrap().remove(0);
    for rule in ["plan base execution", "sequential composition", "test execution"] {
        assert_eq!(derivation.rule.as_deref(), Some(rule));
        derivation = derivation.premises.remove(0);
    }
    assert_eq!(derivation.conclusion, "σ ⊨ B(p(X1)) {X1 = 1}");
}

#[test]
fn faulty_files() {
    for name in ["safety", "grammar"] {
        let loaded = Loader::file(format!("tests/faulty/goal-directed-{name}.agent")).unwrap().load();
        let Err(Error::Invalid(messages)) = loaded else { panic!("the agent was accepted") };
        assert!(messages.iter().all(|message| message.help.is_some()));
        insta::assert_snapshot!(name, Error::Invalid(messages).to_string());
    }
}

/// Otherwise the sample would be too poor to say anything about the repair.
#[test]
fn the_repaired_safety_claim_fails_without_its_hypothesis() {
    let text = std::fs::read_to_string("proofs-check/goal-directed/safety-repaired.ron").unwrap();
    let claim =
        claims::parse("claim", text.replace("not revises_bindings", "true"), &Search::default()).unwrap();
    assert_eq!(claims::check(&claim, &Limits::default()).verdict, Verdict::Refuted);
}
