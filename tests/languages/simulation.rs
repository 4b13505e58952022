//! Run-by-run equivalence, and the simulation of Goal-directed 3APL in Meta-APL.

use std::any::Any;

use triapl::claims::{self, Models, Search};
use triapl::languages::LANGUAGES;
use triapl::{Agent, Limits, Loader, Options, Semantics, Verdict};
use triapl_check::same_runs::{Answer, Runs, Side, same_runs};
use triapl_goal_directed::GoalDirected;
use triapl_kernel::{Budget, Erased, Label, Model, Stop};
use triapl_meta_apl::MetaApl;
use triapl_meta_apl::translation::{Change, Cycle, Scheme};
use triapl_operational::System;
use triapl_syntax::Source;

fn open(text: &str) -> Model<Erased> {
    let model: Box<dyn Any> = LANGUAGES.load(Source::new("test", text).into()).0.unwrap();
    *model.downcast().unwrap()
}

/// It has to wait for a test, revises a plan, and can reach a goal while a plan for that is left.
const SOURCE: &str = "language goal-directed. goals p, q. action a => +f. action b => +q. action c => +p, +q.
    rule one: G(p) ~> a; go. rule two: G(q) ~> B(f)?; b. rule three: go ~> c.";

fn translated(source: &str, scheme: &str) -> String {
    Loader::text("source", source)
        .translate("meta-apl", Some(scheme))
        .unwrap_or_else(|error| panic!("{error}"))
}

fn action(language: &Erased, label: Label) -> Option<std::sync::Arc<str>> {
    match language.get::<GoalDirected>() {
        Some(agent) => Some(agent.action(label)?.to_string().into()),
        None => language.get::<MetaApl>()?.action(label),
    }
}

fn answer(source: &str, cycle: &str, target: &str, runs: Runs, mut budget: Budget) -> Result<Answer, Stop> {
    let [mut source, mut target] = [source, target].map(open);
    let cycle = source.interpreter(cycle).unwrap();
    let left = Side { system: System::new(&mut source, Some(&cycle)), action };
    let right = Side { system: System::new(&mut target, None), action };
    same_runs((left, right), runs, Some(6), &mut budget)
}

/// The run that only one side has, if there is one.
fn difference(source: &str, cycle: &str, target: &str, runs: Runs) -> Option<String> {
    match answer(source, cycle, target, runs, Budget::new(&Limits::default())).unwrap() {
        Answer::Refuted(run) => Some(run.lines(["3APL", "Meta-APL"]).remove(0)),
        Answer::Holds | Answer::HoldsToDepth => None,
    }
}

#[test]
fn broken_translations_are_refuted() {
    for cycle in ["interleaved", "non_interleaved"] {
        let sound = translated(SOURCE, cycle);
        assert_eq!(difference(SOURCE, cycle, &sound, Runs::Maximal), None);
        let broken = |old: &str, new: &str| {
            assert!(sound.contains(old), "{sound}");
            difference(SOURCE, cycle, &sound.replace(old, new), Runs::Maximal)
        };
        // An effect that is not perceived, a revision with another body, and a plan that outlives its goal.
        assert!(broken("action a => +f.", "action a => +f. hidden f.").unwrap().contains("{} a"));
        assert!(broken("; c; Z.", "; b; Z.").is_some());
        let outliving = translated(SOURCE, &format!("{cycle} without act_for_goal"));
        let found = difference(SOURCE, cycle, &outliving, Runs::Maximal).unwrap();
        assert!(found.starts_with("Meta-APL has a run that starts {} a {f} c {f, p, q} b"), "{found}");
    }
}

/// Agents that tell a translation which lacks the change from the cycle that it is for.
const WITNESSES: &[(Change, &str)] = &[
    (Change::NoGoalRules, "action a. goals p. rule G(q) ~> a. rule G(p) ~> G(q)."),
    (Change::NoEmptyPlans, "goals p. rule G(p) ~> ins(p). rule G(p) ~> E."),
    (
        Change::SelectUnreached,
        "define r <- f. goals p and q. rule G(p) ~> ins(p). rule G(q) ~> ins(f); ins(q). rule G(q) ~> B(r)?.",
    ),
    (Change::OnePlan, "action a. action b => +p. goals p. rule G(p) ~> go; a. rule go ~> b."),
    (Change::KeepGoal, "action a. action b => +p. goals p. rule G(p) ~> go; a. rule go ~> b."),
    (
        Change::ReviseUnreached,
        "action a, b. goals p and q. rule G(p) ~> ins(p); go. rule G(q) ~> B(p)?; ins(f); del(p).
        rule go | not B(f) ~> a. rule go | B(f) ~> b.",
    ),
    (
        Change::ReviseUnreached,
        "action b => +q. goals p and q. rule G(p) ~> ins(p). rule G(q) ~> b; go. rule go ~> E.",
    ),
    (Change::Placeholder, "goals p, q. rule G(p) ~> go. rule G(q) ~> ins(q). rule go ~> E."),
    (Change::ActForGoal, "action a. action b => +p. goals p. rule G(p) ~> b; a."),
    (
        Change::Possible,
        "action a => +f, +p. action b => +q. goals p, q. rule G(p) ~> a. rule G(q) ~> B(f)?; b.",
    ),
    (Change::Withdraw, "action a, b. goals p, q. rule G(p) ~> go. rule G(q) ~> a. rule go ~> b."),
    (
        Change::Current,
        "action a. action b => +p. action c => +q. goals p, q. rule G(p) ~> a; go. rule G(q) ~> c. rule go ~> b.",
    ),
];

/// `None` if the search reaches its bound.
fn simulates(scheme: Scheme, witness: &str, states: usize) -> Option<bool> {
    let source = format!("language goal-directed. {witness}");
    let model = open(&source);
    let target = scheme.translate(&model.language.get::<GoalDirected>().unwrap().program).ok().unwrap();
    let cycle = if scheme.cycle == Cycle::Interleaved { "interleaved" } else { "non_interleaved" };
    let budget = Budget::new(&Limits::default()).with_states(states);
    Some(!matches!(answer(&source, cycle, &target, Runs::Maximal, budget).ok()?, Answer::Refuted(_)))
}

fn no_part_of_the_repair_is_enough(cycle: Cycle) {
    let whole = Scheme::repaired(cycle);
    for (_, witness) in WITNESSES {
        assert_eq!(simulates(whole, witness, 20_000), Some(true), "{witness}");
    }
    let mut parts = vec![whole];
    for (_, change) in Change::ALL.into_iter().filter(|&(_, change)| whole.has(change)) {
        parts.extend(parts.clone().into_iter().map(|part| part.without(change)));
    }
    assert_eq!(parts.last(), Some(&Scheme::printed(cycle)));
    for &part in &parts[1..] {
        let mut likely_first = WITNESSES.to_vec();
        likely_first.sort_by_key(|&(change, _)| part.has(change));
        // A faulty translation often has infinitely many states, so small bounds come first.
        let is_refuted = [200, 2_000, 20_000].into_iter().any(|states| {
            likely_first.iter().any(|(_, witness)| simulates(part, witness, states) == Some(false))
        });
        let kept: Vec<_> = Change::ALL.iter().filter(|(_, change)| part.has(*change)).collect();
        assert!(is_refuted, "{kept:?}");
    }
}

#[test]
fn no_part_of_the_interleaved_repair_is_enough() {
    no_part_of_the_repair_is_enough(Cycle::Interleaved);
}

#[test]
fn no_part_of_the_non_interleaved_repair_is_enough() {
    no_part_of_the_repair_is_enough(Cycle::NonInterleaved);
}

#[test]
fn a_test_that_fails_for_good_shows_only_in_whole_runs() {
    let source = "language goal-directed. goals p, q. action a => +f, +p. action b => +q.
        rule G(p) ~> a. rule G(q) ~> B(f)?; b.";
    let printed = translated(source, "interleaved_as_printed");
    assert_eq!(difference(source, "interleaved", &printed, Runs::Prefixes), None);
    let found = difference(source, "interleaved", &printed, Runs::Maximal).unwrap();
    assert!(found.starts_with("Meta-APL has a run that shows {} a {f, p} and no more"), "{found}");
}

#[test]
fn a_depth_counts_actions_and_is_named() {
    let late = "language goal-directed. goals p. action a, b, c. rule G(p) ~> a; a; a; b.";
    let other = translated(&late.replace("a; b.", "a; c."), "interleaved");
    assert!(difference(late, "interleaved", &other, Runs::Prefixes).unwrap().contains("{} a a a b"));

    let mut search = Search::default();
    search.models = vec![Models::File("specs/goal-directed/ground-tower.agent".into())];
    let claim = claims::from_statement("same_runs(interleaved, meta_apl(interleaved), depth 1)", &search);
    let finding = claims::check(&claim.unwrap(), &Limits::default());
    assert_eq!((finding.verdict, finding.tally.depth), (Verdict::Holds, Some(1)));
}

#[test]
fn the_translated_example_builds_the_tower() {
    let source = std::fs::read_to_string("specs/goal-directed/ground-tower.agent").unwrap();
    let mut options = Options::default();
    options.limits.states = Some(20_000);
    let mut agent = Agent::parse(&translated(&source, "interleaved")).unwrap();
    let meaning = agent.outcomes(Semantics::Operational, &options).unwrap();
    assert!(meaning.final_beliefs.iter().any(|end| end.join(" ") == "on(a, b) on(b, c) on(c, floor)"));
}

#[test]
fn what_the_translation_does_not_cover_is_named() {
    for (declarations, what) in [
        ("rule G(p) ~> while B(p) do a od.", "`if` or `while`"),
        ("plan a.", "an initial plan"),
        ("beliefs r(1). action b(X). rule G(p) | B(r(X)) ~> b(X).", "the term `X`"),
        ("rule G(p) and G(p) ~> a.", "the head `G(p) and G(p)`"),
    ] {
        let loader =
            Loader::text("source", format!("language goal-directed. goals p. action a. {declarations}"));
        let error = loader.translate("meta-apl", None).unwrap_err().to_string();
        assert!(error.contains(&format!("does not cover {what}")), "{error}");
    }
}
