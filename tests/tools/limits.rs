//! Large inputs overflow no stack, and every limit gives an inconclusive answer.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use triapl::{Agent, Options, Report, Semantics, Stop, Verdict};

const GROWING: &str = "action a. rule a ~> a; a. plan a.";

/// One run of 3 · 2¹⁹ − 2 steps, through plans that stay short.
fn long_run() -> Agent {
    let rules = "sort n = 0..19. abstract h(n). action move.
                 rule h(N) | N > 0 ~> h(N - 1); move; h(N - 1). rule h(0) ~> E.";
    Agent::parse(&format!("{rules} plan h(19).")).unwrap()
}

#[test]
fn a_run_of_over_a_million_steps() {
    let (mut agent, mut options) = (long_run(), Options::default());
    options.witnesses = true;
    let comparison = agent.compare(&options).unwrap();
    assert_eq!(comparison.verdict, Verdict::Holds);
    assert_eq!(comparison.table.rows[0].run.as_ref().unwrap().steps.len(), 3 * (1 << 19) - 2);
    assert!(comparison.to_text().len() < 3000);

    (options.limits.depth, options.rows) = (Some(2_000_000), Some(5));
    let tree = agent.tree(&options).unwrap();
    assert_eq!(
        (tree.omitted, tree.computations.unwrap().finished.to_string()),
        (3 * (1 << 19) - 6, "1".to_string())
    );
}

#[test]
fn a_plan_of_a_hundred_thousand_actions() {
    let plan = vec!["a"; 100_000].join("; ");
    let mut agent = Agent::parse(&format!("action a => +p. plan {plan}.")).unwrap();
    assert_eq!(agent.compare(&Options::default()).unwrap().verdict, Verdict::Holds);
    assert_eq!(agent.explore(&Options::default()).unwrap().states, 100_001);
    assert!(agent.tree(&Options::default()).unwrap().to_text().contains("… 99988 more"));
    let left_over = agent.outcomes(Semantics::Denotational, &Options::under("execute")).unwrap();
    assert_eq!(left_over.outcomes[0].state.parts()[0].items.len(), 99_999);
}

#[test]
fn long_lists_in_formulas_and_meta_programs() {
    let list = |item: &str, separator: &str| vec![item; 20_000].join(separator);
    let text = format!(
        "beliefs p. action a when {}. plan {}. interpreter long = {}; ({}).",
        list("p", " and "),
        list("a", "; "),
        list("execute", "; "),
        list("skip", " + "),
    );
    let comparison = Agent::parse(&text).unwrap().compare(&Options::under("long")).unwrap();
    assert_eq!((comparison.verdict, comparison.table.rows.len()), (Verdict::Holds, 1));
}

#[test]
fn nesting_works_up_to_its_limit_and_is_refused_beyond() {
    let nested = |depth: usize| {
        let program =
            "while notEmptyPlan do execute + skip; ".repeat(depth) + "execute" + &" od".repeat(depth);
        Agent::parse(&format!(
            "action a when {}p. plan a. interpreter deep = {program}.",
            "not ".repeat(depth)
        ))
    };
    let mut agent = nested(199).unwrap();
    assert_eq!(agent.compare(&Options::under("deep")).unwrap().verdict, Verdict::Holds);
    assert!(agent.chain(&Options::under("deep")).unwrap().complete);
    assert!(nested(50_000).err().unwrap().to_string().contains("nested more than 200 levels"));

    let doubling: String = (1..60).map(|n| format!("interpreter i{n} = i{0} + i{0}.\n", n - 1)).collect();
    let calling: String = (0..20_000).map(|n| format!("interpreter i{n} = i{}.\n", n + 1)).collect();
    for interpreters in [doubling + "interpreter i0 = skip.", calling + "interpreter i20000 = skip."] {
        assert!(
            Agent::parse(&format!("plan E. {interpreters}")).err().unwrap().to_string().contains("too large")
        );
    }
}

/// Every limit reaches each of the three semantics.
#[test]
fn each_limit_is_inconclusive_and_is_named() {
    let stops = |change: &dyn Fn(&mut Options)| {
        let mut options = Options::default();
        change(&mut options);
        let mut agent = Agent::parse(GROWING).unwrap();
        let ways = [
            (Semantics::Operational, None),
            (Semantics::Operational, Some("standard")),
            (Semantics::Denotational, None),
        ];
        let stop = |(semantics, interpreter): (Semantics, Option<&str>)| {
            options.interpreter = interpreter.map(str::to_string);
            let meaning = agent.outcomes(semantics, &options).unwrap();
            assert_eq!(
                (meaning.verdict(), meaning.diverges, meaning.outcomes.len()),
                (Verdict::Inconclusive, Some(true), 1)
            );
            meaning.limit.unwrap()
        };
        Vec::from(ways.map(stop))
    };
    assert_eq!(stops(&|o| o.limits.states = Some(50)), vec![Stop::States(50); 3]);
    assert_eq!(stops(&|o| o.limits.depth = Some(9)), vec![Stop::Depth(9); 3]);
    assert_eq!(stops(&|o| o.limits.time = Some(Duration::ZERO)), vec![Stop::Time(0.0); 3]);
    assert_eq!(stops(&|o| o.limits.megabytes = Some(1)), vec![Stop::Memory(1); 3]);
    let cancel_on_progress = |options: &mut Options| {
        let cancel = Arc::new(AtomicBool::new(false));
        options.limits.cancel = Some(cancel.clone());
        options.limits.progress = Some(Arc::new(move |_, _| cancel.store(true, Ordering::Relaxed)));
    };
    assert_eq!(stops(&cancel_on_progress), vec![Stop::Interrupted; 3]);
}

#[test]
fn a_graph_that_just_fits_is_complete() {
    let mut agent = Agent::parse("action a. rule a ~> a. plan a; a.").unwrap();
    let mut complete = |states, depth| {
        let mut options = Options::default();
        (options.limits.states, options.limits.depth) = (states, depth);
        agent.explore(&options).unwrap().complete
    };
    assert_eq!(
        [complete(Some(3), None), complete(Some(2), None), complete(None, Some(2)), complete(None, Some(1))],
        [true, false, true, false]
    );
}

#[test]
fn a_bound_is_not_reported_as_divergence() {
    let mut options = Options::default();
    options.limits.states = Some(1000);
    let mut agent = Agent::parse("abstract go. action a. rule go ~> go; a. plan go.").unwrap();
    for semantics in [Semantics::Operational, Semantics::Denotational] {
        let meaning = agent.outcomes(semantics, &options).unwrap();
        assert_eq!((meaning.complete, meaning.diverges, meaning.stuck), (false, None, None));
    }
}

#[test]
fn an_infinite_set_of_outcomes_is_listed_only_in_part() {
    let mut options = Options::under("while startsWith(go) do apply(any) od");
    options.limits.states = Some(400_000);
    let mut agent = Agent::parse("abstract go. action a. rule go ~> go; a. rule go ~> E. plan go.").unwrap();
    let meaning = agent.outcomes(Semantics::Operational, &options).unwrap();
    assert!(!meaning.complete && meaning.outcomes.len() > 1000 && meaning.omitted > 90_000);
}

/// The pigeonhole principle is true, and far too hard for a SAT solver.
#[test]
fn a_question_that_the_solver_gives_up_on_is_inconclusive() {
    let text = "logic classical. sort pigeon = 0..13. sort hole = 1..13.
                beliefs forall P: pigeon exists H: hole in(P, H).
                action a when exists P: pigeon, Q: pigeon, H: hole (P < Q and in(P, H) and in(Q, H)).
                plan a.";
    let comparison = Agent::parse(text).unwrap().compare(&Options::default()).unwrap();
    assert_eq!(comparison.verdict, Verdict::Inconclusive);
    assert!(comparison.to_text().contains("too hard"));
}

/// Evaluated naively, these take time exponential in the nesting, or quadratic in the counter.
#[test]
fn the_solver_shares_work_between_nested_programs() {
    let agent =
        "sort n = 0..7. abstract at(n). rule r: at(N) ~> at(M). plan at(0). interpreter p0 = apply(r).";
    let nested: String =
        (1..=12).map(|n| format!("interpreter p{n} = (p{0} + skip); (p{0} + skip).", n - 1)).collect();
    let meaning = Agent::parse(&(agent.to_string() + &nested))
        .unwrap()
        .outcomes(Semantics::Denotational, &Options::under("p12"));
    assert_eq!(meaning.unwrap().outcomes.len(), 8);

    // From each of 20,000 states the inner loop can stop at every later one.
    let agent = "sort n = 0..20000. abstract at(n). action stop => +stop. action go => -stop. plan at(0).
                 rule at(N) | N < 20000 ~> at(N + 1). rule at(N) | N < 20000 ~> stop; go; at(N + 1). rule at(20000) ~> E.";
    let nested = "while notEmptyPlan do while notEmptyPlan and not B(stop) do execute + apply(any) od; (execute + skip) od";
    let comparison = Agent::parse(agent).unwrap().compare(&Options::under(nested)).unwrap();
    assert_eq!(comparison.verdict, Verdict::Holds);
    assert!(comparison.table.columns[2].states < comparison.table.columns[1].states);
}

/// With a copy of every level in the frame of every higher one, this would need a million items.
#[test]
fn saturation_shares_what_many_frames_end_in() {
    let agent =
        "sort n = 0..1000. abstract h(n). action move when odd => -odd. action move => +odd. plan h(1000).
                 rule h(N) | N > 0 ~> h(N - 1); move; h(N - 1). rule h(0) ~> E.";
    let mut options = Options::default();
    options.limits.states = Some(100_000);
    let meaning = Agent::parse(agent).unwrap().outcomes(Semantics::Automatic, &options).unwrap();
    assert_eq!(
        (meaning.semantics, meaning.infinite_graph, meaning.diverges),
        (Semantics::Exact, Some(false), Some(false))
    );
    assert_eq!(meaning.outcomes[0].state.to_string(), "⟨E, {odd}⟩");
}

#[test]
fn a_set_that_is_too_large_to_list_is_counted() {
    let agent = "sort n = 0..20. abstract s(n). action x, y. plan s(0).
                 rule s(N) | N < 20 ~> s(N + 1); x. rule s(N) | N < 20 ~> s(N + 1); y.";
    let options = Options::under("while enabled(apply(any)) do apply(any) od");
    let meaning = Agent::parse(agent).unwrap().outcomes(Semantics::Exact, &options).unwrap();
    assert_eq!((meaning.finite, meaning.outcomes.len() + meaning.omitted), (Some(true), 1 << 20));
}

#[test]
fn smyth_claims_no_outcome_while_there_may_be_a_bottom() {
    let mut options = Options::default();
    options.powerdomain = triapl::Powerdomain::Smyth;
    let comparison = Agent::parse(GROWING).unwrap().compare(&options).unwrap();
    assert_eq!(comparison.table.rows[0].present, [Some(true), Some(true), Some(true), None]);
}

/// Past the first look, O_o and M are computed on twins, whose ids differ from the model's own.
#[test]
fn meanings_that_are_computed_side_by_side_fit_together() {
    // Over 32 sentences, so that belief bases are interned; `pending` leaves outcomes with plans.
    let text = "sort n = 1..12. sort wide = 1..40. abstract go(N: n), end.
        action set(N: n) => +p(N). action unused(W: wide) => +q(W). action stop.
        rule go(N) | N < 12 and M = N + 1 ~> set(N); go(M). rule go(N) | N < 12 and M = N + 1 ~> stop; stop; stop; go(M).
        rule go(12) ~> set(12); end. rule go(12) ~> end. rule end ~> stop; stop; stop. rule end ~> end. plan go(1).
        interpreter pending = while not startsWith(end) do execute + apply(any) od.";
    for (interpreter, differences) in [("standard", 0), ("pending", 2 * 4096 + 1)] {
        let mut options = Options::under(interpreter);
        (options.witnesses, options.rows) = (true, Some(20));
        let mut agent = Agent::parse(text).unwrap();
        let comparison = agent.compare(&options).unwrap();
        assert_eq!(comparison.verdict, Verdict::Holds);
        assert!(comparison.table.columns.iter().all(|column| column.outcomes == 4096));
        assert!(comparison.table.columns[..2].iter().all(|column| column.states > 20_000));
        assert_eq!(
            comparison.lost.len() + comparison.gained.len() + comparison.omitted_differences,
            differences
        );
        for row in &comparison.table.rows {
            let run = row.run.as_ref().unwrap();
            let sets = run.steps.iter().filter(|step| step.starts_with("execute(set")).count();
            assert_eq!(sets, row.state.to_string().matches("p(").count());
        }
        assert!(comparison.table.lasso.is_some());
    }
}

#[test]
fn one_state_cannot_fill_the_memory() {
    let goals = (0..10_000).map(|number| format!("a({number})")).collect::<Vec<_>>().join(", ");
    let plans = ["plan(_, _, _, _, _)"; 2_000].join(" and ");
    for (text, cause) in [
        (format!("language 3apl. action a(X). plan {goals}."), "250 MB"),
        (format!("language goal-directed. goals p. action a(X). plan {goals}."), "250 MB"),
        (format!("language asl. {}. !g. +!g <- -a(X).", goals.replace(',', ".")), "250 MB"),
        (
            format!("language meta-apl. goals q. action a => +q. rule q ~> a. rule | {plans} ~> a."),
            "2000 ways",
        ),
    ] {
        let mut options = Options::default();
        options.limits.states = Some(50);
        let stop = Agent::parse(&text).unwrap().explore(&options).unwrap().limit.unwrap();
        assert!(format!("{stop:?}").contains(cause), "{stop:?}");
    }
}
