//! The language of statements, the counts of a sweep, shrinking, and errors in claims.

use triapl::claims::{self, Finding, Ledger, Models, Search};
use triapl::{Error, Limits, Loader, Options, Verdict};
use triapl_claims::specimen::Specimen;
use triapl_core::Agent;
use triapl_syntax::Source;

fn over(models: Models, statement: &str) -> Finding {
    let mut search = Search::default();
    search.models = vec![models];
    claims::falsify(
        &claims::from_statement(statement, &search).unwrap_or_else(|error| panic!("{error}")),
        &Limits::default(),
    )
}

fn on(spec: &str, statement: &str) -> Verdict {
    over(Models::File(format!("specs/{spec}.agent")), statement).verdict
}

/// Each word is used in a true statement and in a false one.
#[test]
fn the_vocabulary() {
    for (spec, holds, fails) in [
        ("commute", "O_m(bold) <= O_o", "O_o ⊆ O_m(bold)"),
        ("commute", "smyth(O_o) below O_m(bold)", "O_m(bold) ⊑ O_o"),
        ("commute", "hoare(O_o) != O_o", "hoare(O_m(bold)) != O_m(bold)"),
        ("commute", "O_m(sensible) = M(cautious)", "O_o(plan, {}) = O_o"),
        ("commute", "snd(O_m(execute)) = O_o(leave)", "O_m(execute) = O_o(leave)"),
        ("commute", "O_m(execute); O_o = O_o(leave); O_o(walk)", "O_m(execute); O_o = O_o"),
        ("commute", "(O_m(execute) + O_m(apply(any))); N = O_o", "O_m(execute) + O_m(apply(any)); N = O_o"),
        (
            "commute",
            "{raining and not umbrella} O_m(bold) {wet}",
            "{raining and not umbrella} leave; walk {wet}",
        ),
        (
            "commute",
            "exists s in beliefs: O_o(s) = O_m(bold, plan, s)",
            "forall s in beliefs: O_o(s) = O_m(bold, plan, s)",
        ),
        ("commute", "exists P in interpreters: O_m(P) != O_o", "forall P in interpreters: O_m(P) = O_o"),
        ("commute", "equiv(weak-simulation, bold, object)", "equiv(weak-trace-inclusion, object, bold)"),
        (
            "commute",
            "exists (h, b, r) in applicable(walk; wait): r = wait and h = walk",
            "exists (h, b, r) in applicable(walk, {}): true",
        ),
        (
            "commute",
            "exists t in runs(2): forall (x, s) in t: endsWith(plan, x)",
            "exists t in runs(1): true",
        ),
        (
            "commute",
            "exists t in runs(4): until((x, s) in t: x != E, x = board_bus)",
            "exists t in runs(4): until((x, s) in t: x = plan, x = board_bus)",
        ),
        ("coin", "exists x in plans(2): x = win; toss", "exists x in plans(1): x = win; toss"),
        ("coin", "exists P in programs(3): M(P) = O_o(win)", "exists P in programs(2): M(P) = O_o(win)"),
        (
            "coin",
            "forall (x, s) in states: Phi(standard, M(standard), x, s) = M(standard, x, s)",
            "forall f in functions(9): Phi(standard, f) = f",
        ),
        (
            "coin",
            "forall f in functions(9), g in above(9, f): f below g",
            "forall f in functions(9), g in above(9, f): g below f",
        ),
        (
            "coin",
            "forall c in chains(9), f in c: f below lub(g in c: g)",
            "forall c in chains(9), f in c: f = lub(g in c: g)",
        ),
        (
            "coin",
            "exists A in assertions: {true} win {A} and not {true} E {A}",
            "forall A in assertions: {A} win {A}",
        ),
        ("coin", "atomic_heads and restricted", "not restricted"),
        ("section-6-2", "C <= O_o and restricted(whole_body) <-> false", "C = O_o"),
    ] {
        assert_eq!([on(spec, holds), on(spec, fails)], [Verdict::Holds, Verdict::Refuted], "{holds}");
    }
}

#[test]
fn a_sweep_that_decides_nothing_is_inconclusive() {
    for statement in [
        "false -> O_o = O_o",
        "forall (h, b) in rules: h = E -> O_o = O_o",
        "O_m(apply(r5)) = O_o",
        "O_o != O_o -> false",
    ] {
        let finding = over(Models::all(2), statement);
        assert_eq!(
            (finding.verdict, finding.tally.tried, finding.tally.met),
            (Verdict::Inconclusive, 53, 0),
            "{statement}"
        );
    }
    let (mut search, mut limits) = (Search::default(), Limits::default());
    (search.models, limits.states) =
        (vec![Models::all(2), Models::File("specs/procrastinator.agent".into())], Some(50));
    let named = claims::check(&claims::from_statement("O_o = M(standard)", &search).unwrap(), &limits);
    assert_eq!((named.verdict, named.tally.met, named.tally.decided), (Verdict::Inconclusive, 54, 53));
    limits.time = Some(std::time::Duration::ZERO);
    search.models = vec![Models::all(6)];
    assert_eq!(
        claims::check(&claims::from_statement("O_o = O_o", &search).unwrap(), &limits).verdict,
        Verdict::Inconclusive
    );
}

/// Up to size 2 no plan can be rewritten to itself. The stuck agents have an abstract plan alone (1), with a
/// belief (1), in a plan of two (4) or with a rule for another symbol (2); or an action that needs an atom (1).
#[test]
fn the_counts_are_those_of_the_models() {
    let tally = over(Models::all(2), "O_o = O_o").tally;
    assert_eq!((tally.decided, tally.diverging, tally.stuck, tally.several_outcomes), (53, 0, 9, 0));
}

#[test]
fn the_result_is_the_same_on_any_number_of_cores() {
    let on_cores = |cores| {
        let sweep = || {
            ["O_o = M(standard)", "restricted(whole_body) -> C = hoare(O_o)"]
                .map(|statement| over(Models::sample(5000, 7), statement))
        };
        serde_json::to_string(
            &rayon::ThreadPoolBuilder::new().num_threads(cores).build().unwrap().install(sweep),
        )
        .unwrap()
    };
    let single = on_cores(1);
    assert!(single.contains("refuted") && single == on_cores(5));
}

#[test]
fn no_single_deletion_keeps_a_counterexample_failing() {
    let (folder, statement) = (tempfile::tempdir().unwrap(), "hoare(O_m(ordered)) = hoare(O_o)");
    let path = folder.path().join("model.agent");
    let verdict = |text: &str| {
        std::fs::write(&path, text).unwrap();
        over(Models::File(path.to_str().unwrap().into()), statement).verdict
    };
    for models in
        (0..5).map(|seed| Models::sample(1000, seed)).chain([Models::File("specs/detective.agent".into())])
    {
        let witness = over(models, statement).witness.unwrap();
        assert_eq!((witness.is_shrunk, verdict(&witness.agent)), (true, Verdict::Refuted));
        let deletions = Agent::parse(Source::new("witness", &witness.agent)).unwrap().deletions();
        assert!(
            deletions.len() > 3
                && deletions.iter().all(|smaller| verdict(&smaller.to_string()) == Verdict::Holds)
        );
    }
}

#[test]
fn a_wrong_verdict_outweighs_an_inconclusive_one() {
    let finding = |statement: &str, expected: &str| {
        let text = format!(
            r#"(name: "x", statement: "{statement}", interpreters: "interpreter mine = bold.", models: [All(size: 3)], expected: {expected})"#
        );
        claims::check(&claims::parse("claim", text, &Search::default()).unwrap(), &Limits::default())
    };
    let (fine, open, wrong) = (
        finding("O_m(mine) = O_o", "Refuted"),
        finding("false -> true", "Holds"),
        finding("O_m(mine) <= O_o", "Refuted"),
    );
    let verdict = |findings: &[&Finding]| findings.iter().copied().cloned().collect::<Ledger>().verdict;
    assert_eq!(
        [verdict(&[&fine]), verdict(&[&fine, &open]), verdict(&[&open, &wrong])],
        [Verdict::Holds, Verdict::Inconclusive, Verdict::Refuted]
    );
}

#[test]
fn errors_point_into_the_file() {
    let error = |statement: &str, models: &str| {
        let text = format!(
            "Claim(\n    name: \"x\",\n    statement: \"{statement}\",\n    models: [{models}],\n    expected: Holds,\n)"
        );
        claims::parse("claim.ron", text, &Search::default())
            .map(drop)
            .map_err(|error: Error| error.to_string())
            .unwrap_err()
    };
    let errors = [
        error("O_o = O_n(standard)", "All(size: 2)"),
        error("forall x in plans(2):\n        O_o(y) = O_o(x)", "All(size: 2)"),
        error("O_m(while emptyPlan do standart od) = O_o", "All(size: 2)"),
        error("forall (h, b) in applicable: true", "All(size: 2)"),
        error("equiv(week, object, bold)", "All(size: 2)"),
        error("{rain} plan {true}", "All(size: 2)"),
        error("true", "Every(size: 2)"),
        error("true", "All(size: 99)"),
    ];
    insta::assert_snapshot!(errors.join("\n\n"));
    assert!(error("true", "File(\"missing.agent\")").contains("claim.ron:4:20"));
}

#[test]
fn the_test_for_restricted_rules_names_the_overlap() {
    let test = |rules: &str| {
        Loader::text("agent", format!("action a, b, c. plan a; b; b. {rules}"))
            .compositionality(&Options::default())
            .unwrap()
    };
    let overlap = test("rule a; b ~> a.").witness.unwrap();
    assert_eq!(
        [&*overlap.body_of, &overlap.head_of, &overlap.shared],
        ["r1: a; b ~> a", "r1: a; b ~> a", "a"]
    );
    assert_eq!(test("rule c ~> c; a; b. rule a; b; c ~> E.").witness.unwrap().shared, "a; b");
    // A body may end in a whole head, and an empty body overlaps with nothing.
    assert_eq!(test("rule a ~> a; b. rule b ~> c. rule a; a ~> E.").verdict, Verdict::Holds);
}

/// The state graph of this agent is infinite, but the equation has few unknowns.
#[test]
fn the_compositional_semantics_needs_no_state_graph() {
    let agent = "abstract go. action flip when p => -p. action flip => +p. rule go ~> go; flip. rule go | not p ~> E. plan go.";
    let mut options = Options::default();
    options.limits.states = Some(100);
    let report = Loader::text("agent", agent).compositionality(&options).unwrap();
    assert_eq!(report.outcomes.iter().map(ToString::to_string).collect::<Vec<_>>(), ["⟨E, {}⟩", "⟨E, {p}⟩"]);
    assert!(report.limit.is_none() && report.object_limit.is_none() && report.missed.is_empty());
}

#[test]
fn a_named_symbol_or_atom_is_tried_in_every_place() {
    let witness = |size, statement| over(Models::all(size), statement).witness.unwrap().agent;
    assert_eq!(witness(1, "not startsWith(plan, d)"), "abstract d.\nplan d.\n");
    assert_eq!(witness(2, "{r} plan {r}"), "action a => -r.\nplan a.\n");
    // Shrinking keeps what the statement names, or the counterexample would not replay.
    assert!(witness(3, "O_o = nothing and O_m(apply(r1)) = nothing").contains("rule r1"));
    assert_eq!(witness(0, "{r} E {false}"), "plan E.\n");
}

#[test]
fn a_variable_is_never_taken_for_an_atom() {
    for statement in [
        "forall p in programs(1): O_m(while B(p) do skip od) = O_o",
        "forall p in assertions: {p} E {not p}",
        "O_m(while B(zzz) do skip od) = O_o",
    ] {
        assert!(claims::from_statement(statement, &Search::default()).is_err(), "{statement}");
    }
}

#[test]
fn infinite_sets_of_outcomes_are_compared_exactly() {
    let twice = "O_m(while startsWith(think) do apply(more); apply(more) + apply(enough) od)";
    for (holds, fails) in [
        ("O_m(planner) = O_m(planner; skip)".to_string(), format!("O_m(planner) = {twice}")),
        (format!("{twice} <= O_m(planner)"), format!("O_m(planner) <= {twice}")),
        ("O_m(apply(more); apply(enough)) <= O_m(planner)".to_string(), "O_m(planner) <= O_o".to_string()),
        (
            "infinite and composed(think, wash) = exact(object, think; wash)".to_string(),
            "not infinite".to_string(),
        ),
    ] {
        assert_eq!([on("pile", &holds), on("pile", &fails)], [Verdict::Holds, Verdict::Refuted], "{holds}");
    }
}
