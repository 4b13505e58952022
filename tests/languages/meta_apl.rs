//! Meta-APL: each transition rule on programs worked out from section 3, and the examples.

use triapl::report::Move;
use triapl::{Agent, Error, Options, Semantics, Stop, Verdict};

/// Steps each plan whose context is `true`.
const STEP: &str = "rule run: | plan(G, true, P, a, X) ~> step(G, true, P, a, X).";
/// Executes each such plan from its start.
const EXEC: &str = "rule run: | plan(G, true, P, a, P) ~> exec(G, true, P, a, P).";

fn agent(text: &str) -> Agent {
    Agent::parse(&format!("language meta-apl. {text}")).unwrap_or_else(|error| panic!("{error}"))
}

fn spec(name: &str) -> Agent {
    Agent::open(format!("specs/meta-apl/{name}.agent")).unwrap()
}

/// The run that always takes the first move, for at most so many steps.
fn run(text: &str, steps: usize) -> Vec<Move> {
    let mut agent = agent(text);
    let mut stepper = agent.stepper(&Options::default()).unwrap();
    let next = |_| {
        let first = stepper.moves().unwrap().into_iter().next()?;
        assert!(stepper.take(0).unwrap());
        Some(first)
    };
    (0..steps).map_while(next).collect()
}

/// What each cycle of that run does in its phase Exec.
fn cycles(text: &str) -> Vec<String> {
    let labels: Vec<_> = run(text, 60).into_iter().map(|step| step.label).collect();
    let executed = |cycle: &[std::sync::Arc<str>]| {
        let start = cycle.iter().position(|label| &**label == "end_rules")?;
        Some(cycle[start + 1..].join(" "))
    };
    labels.split(|label| &**label == "end_cycle").filter_map(executed).collect()
}

fn final_beliefs(agent: &mut Agent) -> Vec<String> {
    let meaning = agent.outcomes(Semantics::Operational, &Options::default()).unwrap();
    assert!(meaning.complete, "{:?}", meaning.limit);
    let endless = (meaning.diverges == Some(true)).then(|| "⊥".to_string());
    meaning.final_beliefs.iter().map(|beliefs| beliefs.join(" ")).chain(endless).collect()
}

#[test]
fn a_cycle_perceives_applies_rules_and_executes() {
    let steps = run(&format!("goals p. action a => +p. rule get: p ~> a. {STEP}"), 20);
    let labels: Vec<_> = steps.iter().map(|step| &*step.label).collect();
    let first = ["perceive", "apply(get)", "apply(run)", "end_rules", "execute(a)", "end_cycle"];
    assert_eq!(labels, [&first[..], &["perceive", "end_rules", "end_cycle"]].concat());
    let state = |step: usize| steps[step].target.to_string();
    let plans = |flag| {
        format!("{{i1 = (p, true, a, {flag}, E), i2 = (true, plan(i1, a, a), step(i1, a, a), {flag}, E)}}")
    };
    // The action changes the world, and only the next percept the beliefs and goals.
    assert_eq!(state(4), format!("⟨{}, {{p}}, {{}}, {{p}}, Exec⟩", plans("ex")));
    assert_eq!(state(6), format!("⟨{}, {{}}, {{p}}, {{p}}, ApplyRule⟩", plans("na")));
}

#[test]
fn only_a_root_that_is_no_leaf_is_executable() {
    let object = "goals p. action a => +p. action b. rule p ~> a.";
    assert_eq!(cycles(object), [""]);
    // Once the plan above has had its step, it is no longer active, and the one in the middle is a root.
    let above = "rule | plan(G, C, P, a, step(_, _, _, _, _)) ~> b.";
    assert_eq!(cycles(&format!("{object} {STEP} {above}")), ["execute(b) execute(a)", ""]);
    // A plan under `not` puts nothing below.
    assert_eq!(cycles(&format!("{object} rule | not plan(p, true, a, na, a) ~> b.")), [""]);
}

#[test]
fn step_takes_one_step_and_exec_goes_on() {
    let object = "goals p. action a, b. action c => +p. rule p ~> a; b; c.";
    assert_eq!(cycles(&format!("{object} {EXEC}")), ["execute(a)", "execute(b)", "execute(c)", ""]);
    assert_eq!(cycles(&format!("{object} {}", EXEC.replace("exec", "step"))), ["execute(a)"]);
}

#[test]
fn what_fails_is_inactive_for_good() {
    let world = "goals p. world. action a when q => +p. event e when not q => +q.";
    for (body, failure) in [("a", "fail(a)"), ("B(q)?; a", "fail(B(q)?)")] {
        let mut agent = agent(&format!("{world} rule p ~> {body}. {STEP}"));
        assert_eq!(cycles(&format!("{world} rule p ~> {body}. {STEP}"))[0], failure);
        assert_eq!(final_beliefs(&mut agent), ["p q", "q", "⊥"]);
    }
}

#[test]
fn a_subgoal_stays_where_it_is() {
    let all = cycles(&format!("goals p. action a => +p. rule p ~> achieve(q); a. {STEP}"));
    assert_eq!(all, ["achieve(q)"]);
}

#[test]
fn meta_actions_on_beliefs_and_goals() {
    let after = |body: &str| {
        let steps = run(&format!("beliefs r, s <- q. goals p, s. rule p ~> {body}. {STEP}"), 5);
        let parts = steps[4].target.parts();
        format!("{} {} {}", parts[1], parts[2], parts[3])
    };
    assert_eq!(after("del_bel(r)"), "{p, s} {} {s <- q}");
    assert_eq!(after("del_bel(s <- q)"), "{p, s} {r} {}");
    // A goal that follows from the new belief goes, and one that is believed is not added.
    assert_eq!(after("add_bel(q)"), "{p} {q, r} {s <- q}");
    assert_eq!(after("add_goal(r)"), "{p, s} {r} {s <- q}");
    assert_eq!(after("add_goal(r and q)"), "{p, r and q, s} {r} {s <- q}");
    assert_eq!(after("del_goal(s)"), "{p} {r} {s <- q}");
}

#[test]
fn a_plan_that_is_gone_cannot_be_stepped() {
    let text = "goals p. action a. rule p | not plan(_, _, _, a, _) ~> a.
        rule | plan(G, C, P, a, a) ~> del_plan(G, C, P, a, a); step(G, C, P, a, a).
        rule | plan(G, C, P, a, step(H, D, Q, a, a)) ~> step(G, C, P, a, step(H, D, Q, a, a)).";
    assert_eq!(cycles(text)[..2], ["del_plan", "fail(step)"]);
}

#[test]
fn contexts_match_by_unification() {
    let fires = |context: &str| {
        let text = format!(
            "beliefs r. goals p and q. action a, b. rule p | B(r) ~> a; b. rule it: | {context} ~> b; b; b."
        );
        run(&text, 3).iter().any(|step| &*step.label == "apply(it)")
    };
    for (context, expected) in [
        ("plan(p, B(r), a; X, a, a; X)", true),
        ("plan(p, B(r), X, a, a; X)", false),
        ("plan(q, _, _, _, _)", false),
        ("plan(p, true, _, _, _)", false),
        ("plan(p, _, _, ex, _)", false),
        ("plan(p, _, _, F, X) and X = a; Y and Y = b", true),
        ("plan(p, _, _, _, X) and X != a; _", false),
        ("plan(p, _, _, _, X) and X != b; _", true),
        ("plan(p, _, _, _, _) and not plan(p, _, X, _, X)", false),
        ("plan(p, _, _, _, _) and not B(r)", false),
    ] {
        assert_eq!(fires(context), expected, "{context}");
    }
}

#[test]
fn the_environment_chooses_and_may_hide() {
    let toss = "goals done. action toss => +done, +heads | +done, +tails. rule done ~> toss.";
    assert_eq!(final_beliefs(&mut agent(&format!("{toss} {STEP}"))), ["done heads", "done tails"]);
    assert_eq!(final_beliefs(&mut agent(&format!("{toss} hidden heads, tails. {STEP}"))), ["done"]);
    assert_eq!(final_beliefs(&mut spec("doorbell")), ["open outside rung", "⊥"]);
}

#[test]
fn the_tower_is_built() {
    assert_eq!(final_beliefs(&mut spec("blocks-world")), ["on(a, b) on(b, c) on(c, floor)"]);
}

#[test]
fn the_result_depends_on_the_strategy() {
    let tidy = |beliefs: &str| {
        let loader = triapl::Loader::file("specs/meta-apl/strategies.agent").unwrap().beliefs(beliefs);
        loader.load().unwrap().verify(&["tidy"], &Options::default()).unwrap().verdict
    };
    assert_eq!([tidy("taking_turns"), tidy("")], [Verdict::Refuted, Verdict::Holds]);
}

#[test]
fn a_phase_that_never_ends_is_inconclusive() {
    // The paper's own warning, under rule 3.
    let mut endless = agent("action a. rule ~> a. rule | plan(G, C, P, a, X) ~> exec(G, C, P, a, X).");
    let meaning = endless.outcomes(Semantics::Operational, &Options::default()).unwrap();
    assert!(matches!(meaning.limit, Some(Stop::Undecided(_))), "{:?}", meaning.limit);
    assert_eq!((meaning.outcomes.len(), meaning.diverges), (0, None));
}

#[test]
fn faulty_files() {
    let Err(error @ Error::Invalid(_)) = Agent::open("tests/faulty/meta-apl.agent") else { panic!() };
    insta::assert_snapshot!("meta-apl.agent", error.to_string());
}
