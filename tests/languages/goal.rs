//! GOAL: values worked out from chapters 11 and 12 of the thesis, its outlines, and the other tools on it.

use triapl::claims::{self, Models, Search};
use triapl::equivalence::{Relation, System};
use triapl::report::{Obligation, Outline};
use triapl::{Agent, Error, Fairness, Limits, Loader, Options, Semantics, Verdict};
use triapl_claims::specimen::{Sample, Specimen};
use triapl_goal as goal;
use triapl_syntax::Source;

use crate::support::members;

fn agent(text: &str) -> Agent {
    Agent::parse(&format!("language goal. {text}")).unwrap()
}

/// Each step of the initial state, with its target.
fn moves(text: &str) -> Vec<String> {
    let mut agent = agent(text);
    let moves = agent.stepper(&Options::default()).unwrap().moves().unwrap();
    moves.iter().map(|each| format!("{} {}", each.label, each.target)).collect()
}

fn holds(text: &str, formula: &str) -> bool {
    let verdict = agent(text).verify(&[formula], &Options::default()).unwrap().verdict;
    assert_ne!(verdict, Verdict::Inconclusive);
    verdict == Verdict::Holds
}

#[test]
fn a_goal_goes_when_it_is_believed_and_not_before() {
    let text = "goals p, p and q, p or r, not p. action a => +p. rule do(a).";
    assert_eq!(moves(text), ["execute(b1) ⟨{p}, {not p, p and q}⟩"]);
}

#[test]
fn drop_removes_the_goals_that_entail_its_formula() {
    let after = |formula| moves(&format!("goals p and q, p, p or q. rule do(drop({formula})).")).remove(0);
    assert_eq!(after("p"), "execute(b1) ⟨{}, {p or q}⟩");
    assert_eq!(after("q"), "execute(b1) ⟨{}, {p, p or q}⟩");
    assert_eq!(after("true"), "execute(b1) ⟨{}, {}⟩");
    assert_eq!(after("false"), "execute(b1) ⟨{}, {p, p and q, p or q}⟩");
}

#[test]
fn adopt_needs_a_consistent_goal_that_is_not_believed() {
    let text = "beliefs r. goals p. rule do(adopt(not p)). rule do(adopt(r or q)). rule do(adopt(q and not q)). rule do(adopt(not r)).";
    let expected = [
        "execute(b1) ⟨{r}, {not p, p}⟩",
        "idle(b2) ⟨{r}, {p}⟩",
        "idle(b3) ⟨{r}, {p}⟩",
        "execute(b4) ⟨{r}, {not r, p}⟩",
    ];
    assert_eq!(moves(text), expected);
}

#[test]
fn g_looks_at_each_goal_by_itself_and_at_logic_alone() {
    let text = "knowledge q -> s. beliefs p. goals p and q, r, not r. rule do(drop(false)).";
    assert!(holds(text, "G(q) and G(q or t) and G(p and q) and G(r) and G(not r) and B(q -> s)"));
    assert!(holds(text, "not (G(p) or G(q and r) or G(s) or G(true) or G(false) or B(r) or B(not r))"));
}

#[test]
fn an_update_to_inconsistent_beliefs_is_not_enabled() {
    let text = "knowledge not (p and q). beliefs p. action a => +q. action b => -p, +q, -not (p and q). rule do(a). rule do(b).";
    assert_eq!(moves(text), ["idle(b1) ⟨{p}, {}⟩", "execute(b2) ⟨{q}, {}⟩"]);
    assert!(holds(text, "always B(not (p and q))"));
}

#[test]
fn fairness_is_for_each_instance_and_is_weak() {
    let text = "sort s = 1..3. goals forall X: s done(X). action do_it(X: s) => +done(X). rule do(do_it(X)).";
    let all_done = "eventually B(forall X: s done(X))";
    assert!(holds(text, all_done));
    let mut unfair = Options::default();
    unfair.fairness = Some(Fairness::None);
    assert_eq!(agent(text).verify(&[all_done], &unfair).unwrap().verdict, Verdict::Refuted);

    // The last rule is enabled again and again, but can be scheduled just when it is not.
    let blinking = "goals won. action on => +p. action off => -p. action win => +won. rule do(on). rule do(off). rule B(p) -> do(win).";
    assert!(holds(blinking, "always eventually enabled(b3)") && !holds(blinking, "eventually B(won)"));
}

#[test]
fn a_run_goes_on_without_goals_while_an_action_is_enabled() {
    assert!(holds(
        "action a => +p. rule not B(p) -> do(adopt(p)). rule G(p) -> do(a).",
        "not finished until (B(p) and finished)"
    ));
}

#[test]
fn init_is_a_position_and_not_a_state() {
    assert!(holds("rule do(drop(false)).", "init and next always not init"));
}

#[test]
fn faulty_file() {
    let Err(error @ Error::Invalid(_)) = Agent::open("tests/faulty/goal.agent") else {
        panic!("it was accepted")
    };
    insta::assert_snapshot!(error.to_string());
    let title = |text: &str| match Agent::parse(&format!("language goal. {text}")) {
        Err(Error::Invalid(messages)) => messages[0].title.clone(),
        _ => panic!("{text} was accepted"),
    };
    // The built-in interpreters test it.
    assert_eq!(
        title("rule do(drop(p)). define finished = true."),
        "`finished` has a meaning of its own in GOAL"
    );
    assert_eq!(title("goals p."), "a GOAL agent needs a conditional action");
    assert_eq!(
        title("knowledge p -> q. beliefs p, not q. rule do(drop(p))."),
        "the beliefs are inconsistent"
    );
}

fn prove(text: &str) -> Outline {
    Loader::text("outline", text).prove(&Options::default()).unwrap()
}

fn reason(line: &Obligation) -> &str {
    line.failure.as_ref().map_or("", |failure| &failure.reason)
}

#[test]
fn steps_4_and_7_of_the_printed_outline_fail() {
    let outline = Loader::file("specs/goal/shopping.agent").unwrap().prove(&Options::default()).unwrap();
    let failing: Vec<_> = outline.lines.iter().filter(|line| line.verdict != Verdict::Holds).collect();
    let names: Vec<_> = failing.iter().map(|line| line.name.split('(').next().unwrap()).collect();
    assert_eq!(names, ["step4", "step4", "step7", "step7", "conclusion"]);
    let place = &failing[2].failure.as_ref().unwrap().places[0];
    assert_eq!(place.action.as_deref(), Some("visit(stance)"));
    assert_eq!(place.state.parts()[0].to_string(), "{at(cart), in_cart(intentions), in_cart(stance)}");
}

const COUNTING: &str = "language goal. goals r. action a => +p. action b => +q. action c => +r.
    rule do(a). rule B(p) -> do(b). rule B(q) -> do(c).";

#[test]
fn a_triple_of_a_capability_ranges_over_more_states_than_one_of_a_rule() {
    let outline =
        prove(&format!("{COUNTING} prove {{true}} b2 {{B(q) -> B(p)}}. prove {{true}} b {{B(q) -> B(p)}}."));
    assert_eq!([outline.lines[0].verdict, outline.lines[1].verdict], [Verdict::Holds, Verdict::Refuted]);
    // Eight belief bases, of which four can have the goal.
    assert_eq!((outline.reachable, outline.universe.unwrap().states), (4, 12));
}

#[test]
fn a_broken_chain_is_not_proved_and_says_where_it_breaks() {
    let conclusion =
        |lines: &str| prove(&format!("{COUNTING} prove true leads_to B(r). {lines}")).lines.remove(0);
    let (first, second, third) =
        ("prove one: true ensures B(p).", "prove two: B(p) ensures B(q).", "prove B(q) ensures B(r).");
    assert_eq!(conclusion(&format!("{third} {second} {first}")).verdict, Verdict::Holds);

    let gap = conclusion(&format!("{first} {third}"));
    assert_eq!((gap.verdict, gap.traces), (Verdict::Inconclusive, Some(Verdict::Holds)));
    assert_eq!(reason(&gap), "no `ensures` line goes on from a state of the right side of `one`");
    assert_eq!(reason(&conclusion(&format!("prove leap: true ensures B(q). {third}"))), "it rests on `leap`");
    let circle = "prove B(p) ensures not B(p). prove not B(p) ensures B(p).";
    assert_eq!(reason(&conclusion(circle)), "the `ensures` lines lead round in a circle");
}

#[test]
fn an_instance_that_is_ruled_out_can_be_named_and_is_never_enabled() {
    let text = "sort s = {x, y}. action a(X: s, Y: s) => +p(X). rule r(X: s, Y: s): X != Y -> do(a(X, Y)).";
    assert!(holds(text, "enabled(r) and forall X: s, Y: s (X != Y <-> enabled(r(X, Y)))"));
    let outline =
        prove(&format!("language goal. {text} prove line(X: s, Y: s): {{X != Y}} r(X, Y) {{B(p(X))}}."));
    assert_eq!((outline.verdict, outline.lines.len()), (Verdict::Holds, 2));
}

#[test]
fn init_and_vacuous_lines() {
    let lines = prove(&format!(
        "{COUNTING} prove init -> G(r). prove init -> B(p). prove B(r) and G(r) ensures false."
    ))
    .lines;
    let results: Vec<_> = lines.iter().map(|line| (line.verdict, line.is_vacuous)).collect();
    assert_eq!(results, [(Verdict::Holds, false), (Verdict::Refuted, false), (Verdict::Holds, true)]);
}

#[test]
fn a_fair_loop_takes_each_of_many_instances_once() {
    let mut agent = agent("sort s = 1..1000. goals p. action a(X: s) => +q. rule G(p) -> do(a(X)).");
    let run = agent.verify(&["eventually B(p)"], &Options::default()).unwrap().witness.unwrap().run;
    assert_eq!(run.steps.len() - run.loop_from.unwrap(), 1000);
}

#[test]
fn a_part_of_the_reachable_states_proves_nothing() {
    let mut options = Options::default();
    options.limits.states = Some(2);
    let lines = "prove invariant not B(r). prove B(p) ensures B(q). prove B(p) leads_to B(q). prove invariant not B(p).";
    let outline = Loader::text("outline", format!("{COUNTING} {lines}")).prove(&options).unwrap();
    let verdicts: Vec<_> = outline.lines.iter().map(|line| line.verdict).collect();
    assert_eq!(
        verdicts,
        [Verdict::Inconclusive, Verdict::Inconclusive, Verdict::Inconclusive, Verdict::Refuted]
    );
}

fn generated(count: u64) -> impl Iterator<Item = goal::Agent> {
    let sample = Sample::of(&goal::generator());
    (0..count).map(move |index| sample.get(0, index))
}

#[test]
fn what_an_outline_proves_is_true_on_the_fair_traces() {
    let tests = ["true", "B(p)", "B(q)", "G(p)", "not G(r) and B(r)"];
    let pairs = tests.iter().flat_map(|x| tests.iter().map(move |y| (x, y)));
    let lines: String = pairs
        .flat_map(|(x, y)| ["unless", "ensures", "leads_to"].map(|word| format!("prove {x} {word} {y}.\n")))
        .collect();
    let (mut chained, mut only_true) = (0, 0);
    for agent in generated(150) {
        for three in prove(&format!("{agent}{lines}")).lines.chunks(3) {
            assert!(three.iter().all(|line| line.limit.is_none()), "{agent}{three:?}");
            assert!(
                three.iter().all(|line| line.proved == Some(false) || line.traces == Some(Verdict::Holds))
            );
            assert_eq!(three[0].proved, Some(three[0].traces == Some(Verdict::Holds)));
            chained += usize::from(three[2].proved > three[1].proved);
            only_true += usize::from(three[1].verdict == Verdict::Inconclusive);
        }
    }
    assert!(chained > 0 && only_true > 0, "{chained} {only_true}");
}

#[test]
fn generated_agents_and_their_deletions_are_files() {
    for agent in generated(300) {
        for agent in [agent.clone()].into_iter().chain(agent.deletions().into_iter().step_by(5)) {
            let read = goal::Agent::parse(Source::new("generated", agent.to_string())).unwrap();
            assert_eq!(read.to_string(), agent.to_string());
        }
    }
}

fn falsify(statement: &str) -> claims::Finding {
    let mut search = Search::default();
    (search.language, search.models) = (Some("goal".into()), vec![Models::sample(500, 0)]);
    claims::falsify(&claims::from_statement(statement, &search).unwrap(), &Limits::default())
}

#[test]
fn the_theorems_of_plan_revision_carry_over() {
    for statement in
        ["O_o = O_m(standard)", "forall P in interpreters: O_m(P) = M(P)", "equiv(weak, object, standard)"]
    {
        let finding = falsify(statement);
        assert_eq!((finding.verdict, finding.tally.decided), (Verdict::Holds, 500), "{statement}");
    }
}

/// Otherwise the models or the domains would be too small to say anything.
#[test]
fn near_misses_of_the_ledgers_claims_are_refuted() {
    let progress = "exists (b, c, a) in conditionals: {x and not y} b {y}";
    for statement in [
        format!("forall x, y in tests: ltl(x unless y) and ({progress}) -> ltl(x ensures y, object, none)"),
        format!("forall x, y in tests: ({progress}) -> ltl(x ensures y)"),
        "forall (b, c, a) in conditionals, x, y in tests: {x and c} a {y} -> {x} b {y}".into(),
        "forall f in formulas: valid(not B(f) -> enabled(adopt(f)))".into(),
        "forall f, g in formulas: tautology(f -> g) -> valid(G(f) -> G(g))".into(),
        "forall f in formulas, a in updates: {not G(f)} a {not G(f)}".into(),
    ] {
        let witness = falsify(&statement).witness.unwrap_or_else(|| panic!("{statement} holds"));
        assert!(witness.is_shrunk && Agent::parse(&witness.agent).is_ok(), "{statement}");
    }
}

#[test]
fn the_other_tools_work_on_the_shopping_agents() {
    let open = |name: &str| Agent::open(format!("specs/goal/{name}.agent")).unwrap();
    let meaning = open("shopping-repaired").outcomes(Semantics::Automatic, &Options::under("eager")).unwrap();
    assert_eq!(Vec::from_iter(members(&meaning)), ["⟨{at(amazon), bought(intentions), bought(stance)}, {}⟩"]);
    // Away from the cart, with both books in it, or with one in it and the other bought.
    assert_eq!(open("shopping").explore(&Options::default()).unwrap().stuck, 3);

    let [mut printed, mut repaired] =
        ["shopping", "shopping-repaired"].map(|name| System::agent(name, open(name), None).unwrap());
    let mut options = Options::default();
    options.observation.hide.push("idle".into());
    assert_eq!(repaired.compare(&mut printed, Relation::WeakSimulation, &options).verdict, Verdict::Holds);
    assert_eq!(printed.compare(&mut repaired, Relation::WeakSimulation, &options).verdict, Verdict::Refuted);
}
