//! 3APL: values worked out from chapters 2 to 6 of the thesis, and the tools on it.

use triapl::{Agent, Fairness, Loader, Options, Semantics, Stop, Verdict};

use crate::support::members;

fn agent(text: &str) -> Agent {
    Agent::parse(&format!("language 3apl. {text}")).unwrap_or_else(|error| panic!("{error}"))
}

fn spec(name: &str) -> Loader {
    Loader::file(format!("specs/3apl/{name}.agent")).unwrap()
}

fn edited(name: &str, old: &str, new: &str) -> Agent {
    let text = std::fs::read_to_string(format!("specs/3apl/{name}.agent")).unwrap();
    assert!(text.contains(old), "{name} has no `{old}`");
    Agent::parse(&text.replace(old, new)).unwrap_or_else(|error| panic!("{error}"))
}

/// Each step of the initial state, with the goals of its target.
fn moves(text: &str) -> Vec<String> {
    let mut agent = agent(text);
    let moves = agent.stepper(&Options::default()).unwrap().moves().unwrap();
    moves.iter().map(|each| format!("{} {}", each.label, each.target.parts()[0])).collect()
}

/// The final beliefs that start with one of `prefixes`, for each outcome.
fn ends(mut agent: Agent, prefixes: &[&str]) -> Vec<String> {
    let meaning = agent.outcomes(Semantics::Operational, &Options::default()).unwrap();
    assert!(meaning.complete, "{:?}", meaning.limit);
    let shown = |beliefs: &Vec<std::sync::Arc<str>>| {
        let kept = beliefs.iter().filter(|belief| prefixes.iter().any(|prefix| belief.starts_with(prefix)));
        kept.cloned().collect::<Vec<_>>().join(", ")
    };
    meaning.final_beliefs.iter().map(shown).collect::<std::collections::BTreeSet<_>>().into_iter().collect()
}

fn finals(text: &str) -> Vec<String> {
    ends(agent(text), &[""])
}

fn why_stuck(mut agent: Agent) -> Vec<String> {
    let mut options = Options::default();
    options.witnesses = true;
    let meaning = agent.outcomes(Semantics::Operational, &options).unwrap();
    meaning.stuck_states[0].reasons.iter().map(|why| format!("{}: {}", why.subject, why.reason)).collect()
}

fn why_undecided(text: &str) -> String {
    match agent(text).outcomes(Semantics::Operational, &Options::default()).unwrap().limit {
        Some(Stop::Undecided(reason)) => reason,
        other => panic!("{other:?}"),
    }
}

fn verdict(agent: &mut Agent, formula: &str) -> Verdict {
    agent.verify(&[formula], &Options::default()).unwrap().verdict
}

#[test]
fn a_test_has_a_step_for_each_answer_and_passes_it_on() {
    let facts = "beliefs p(1), p(2). action a(X).";
    assert_eq!(moves(&format!("{facts} plan p(X)?; a(X).")), ["test(p(1)) {a(1)}", "test(p(2)) {a(2)}"]);
    assert_eq!(
        moves(&format!("{facts} plan a(X + 1) || p(X)?.")),
        ["test(p(1)) {a(2)}", "test(p(2)) {a(3)}"]
    );
    // Goals of a goal base share no variables (section 3.4).
    assert_eq!(moves(&format!("{facts} plan a(X), (p(X) and X > 1)?.")), ["test(p(2) and 2 > 1) {a(X1)}"]);
}

#[test]
fn a_comparison_can_start_with_a_bracket() {
    assert_eq!(finals("plan (X in 1..4 and (X + 1) * 3 > 9 and (X - 1) < 3)?; ins(p(X))."), ["p(3)"]);
}

#[test]
fn an_action_that_is_not_ground_waits() {
    let reasons = why_stuck(agent("action a(X). plan a(Y)."));
    assert_eq!(reasons, ["execute(a(X1)): it is not ground, and waits for a value of `X1`"]);
}

#[test]
fn a_guard_binds_variables_of_the_goal_but_a_head_does_not() {
    let text = "beliefs p(1). action a(X). plan get(Y); a(Y).";
    assert_eq!(moves(&format!("{text} rule get(X) | p(X) ~> E.")), ["apply(r1) {a(1)}"]);
    assert_eq!(moves(&format!("{text} rule get(1) ~> E.")), [""; 0]);
    assert_eq!(moves("action a(X, Y). rule a(X, X) ~> E. plan a(U, V), a(W, W)."), ["apply(r1) {a(X1, X2)}"]);
}

#[test]
fn a_rule_is_applied_as_a_fresh_variant() {
    assert_eq!(moves("beliefs p(1). rule go ~> p(X)?. plan go; p(X)?."), ["apply(r1) {p(X1)?; p(X2)?}"]);
    assert_eq!(ends(spec("fresh-variables").load().unwrap(), &["back"]), ["back(train, 45)"]);
    // Nor does a quantifier capture what a head passes in.
    let text = "beliefs p(1, 2). rule go(X) ~> (exists Y p(X, Y))?. plan go(Y).";
    assert_eq!(moves(text), ["apply(r1) {(exists Y1 p(X1, Y1))?}"]);
}

#[test]
fn states_that_differ_in_the_names_of_variables_are_one() {
    let mut looping = agent("beliefs p(1). rule go(X) ~> go(Y). rule go(X) ~> go(Z). plan go(U), go(V).");
    let graph = looping.explore(&Options::default()).unwrap();
    assert_eq!((graph.complete, graph.states, graph.transitions), (true, 1, 2));
}

#[test]
fn heads_match_left_subtrees() {
    let applies = |head: &str, goal: &str| {
        let steps = moves(&format!("abstract a, b, c. rule {head} ~> ins(m). plan {goal}."));
        steps.iter().map(|step| step.replace("apply(r1) ", "")).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(applies("a; b", "a; b; c"), "{ins(m); c}");
    assert_eq!(applies("a; b", "a; (b; c)"), "");
    assert_eq!(applies("b; c", "a; b; c"), "");
    assert_eq!(applies("b + a", "(a + b); c"), "{ins(m); c}");
    assert_eq!(applies("b", "a + b; c"), "{ins(m); c}");
    assert_eq!(applies("b", "a || b"), "{a || ins(m)}");
    assert_eq!(applies("b + c", "a + b + c"), "");
    assert_eq!(applies("X; X", "(a + b); (b + a)"), "{ins(m)}");
    assert_eq!(applies("X; Y", "[a]_l"), "");
    assert_eq!(applies("[X]_l", "[a; b]_l; c"), "{ins(m); c}");
    assert_eq!(moves("abstract a, b. rule X + Y ~> X. plan a + b."), ["apply(r1) {a}", "apply(r1) {b}"]);
}

/// Footnote 1 of chapter 4.
#[test]
fn sequential_composition_is_not_associative() {
    let orders = |plan| ends(spec("goal-trees").plan(plan).load().unwrap(), &["in_order"]);
    assert_eq!(orders("first; (second; third)"), ["in_order"]);
    assert_eq!(orders("(first; second); third"), ["", "in_order"]);
    assert_eq!(ends(spec("goal-trees").load().unwrap(), &["matched", "flattened"]), ["", "matched"]);
}

#[test]
fn a_rule_without_a_head_adds_a_goal_once() {
    let text = "beliefs p(1), p(2). abstract go(X). rule | p(X) ~> go(X). plan go(1).";
    assert_eq!(moves(text), ["apply(r1) {go(1)}", "apply(r1) {go(1), go(2)}"]);
}

/// Against theorem 4.3.4: `{a + b}` acts once, and `{b + a}` can act twice.
#[test]
fn commuted_goals_are_different_members_of_a_goal_base() {
    let acts = |plan: &str| {
        let rules = "beliefs p, n(0). action a, b when n(N) => -p, -n(N), +n(N + 1). rule | p ~> a + b.";
        ends(agent(&format!("{rules} plan {plan}.")), &["n"])
    };
    assert_eq!(acts("a + b"), ["n(1)"]);
    assert_eq!(acts("b + a"), ["n(1)", "n(2)"]);
}

#[test]
fn priorities_hold_back_the_lower_classes_of_all_goals() {
    let labels = |declared: &str, plan: &str| {
        let rules = "action a, b. rule f [failure]: b ~> E. rule p: go ~> E. rule o: a ~> E. rule c: ~> a.";
        let steps = moves(&format!("{declared} {rules} plan {plan}."));
        steps.iter().map(|step| step.split(' ').next().unwrap()).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(labels("priorities.", "a, b, go"), "apply(f)");
    assert_eq!(labels("priorities.", "a, go"), "apply(p)");
    assert_eq!(labels("priorities.", "a"), "execute(a) apply(o) apply(c)");
    assert_eq!(labels("", "b, go").split(' ').count(), 4);
}

#[test]
fn priorities_hold_within_the_operands_of_prioritised_composition() {
    let step = |plan: &str| {
        moves(&format!(
            "priorities. sort s = 1..2. action risky, safe, other, put(X).
            rule avoid [failure]: risky ~> safe. rule low [failure]: put(1) ~> safe.
            rule pair [failure]: safe; other ~> put(2). rule plan_it: go ~> safe. plan {plan}."
        ))
    };
    assert_eq!(step("risky >> other"), ["apply(avoid) {safe >> other}"]);
    assert_eq!(step("false? >> risky"), ["apply(avoid) {false? >> safe}"]);
    assert_eq!(step("(other || risky) >> put(2)"), ["apply(avoid) {(other || safe) >> put(2)}"]);
    assert_eq!(step("risky >> other, put(2)"), ["apply(avoid) {put(2), safe >> other}"]);
    assert_eq!(step("go >> other, put(2)"), ["apply(plan_it) {put(2), safe >> other}"]);
    // A right operand that is held up has no step, and so none of a higher class.
    assert_eq!(step("other >> risky"), ["execute(other) {risky}"]);
    // They hold after each silent step, for heads of the whole operand too.
    assert_eq!(step("[E]_l; safe; other >> put(2)"), ["apply(pair) {put(2) >> put(2)}"]);
    // What comes only after a silent step neither rules out another value, nor outranks another goal.
    assert_eq!(
        step("random(X in s); put(X) >> other"),
        ["apply(low) {safe >> other}", "execute(put(2)) {other}"]
    );
    assert_eq!(step("[E]_l; risky >> other, go"), ["apply(plan_it) {[E]_l; risky >> other, safe}"]);
    assert_eq!(step("[E]_l; disrupt(true, other, safe) >> other, put(2)").len(), 2);
}

#[test]
fn a_meta_action_obeys_the_priorities_within_prioritised_composition() {
    let mut agent =
        agent("priorities. action risky, other. rule avoid [failure]: risky ~> E. plan risky >> other.");
    let results = ["execute", "apply(avoid)", "step(focused_repaired)"].map(|program| {
        members(&agent.outcomes(Semantics::Operational, &Options::under(program)).unwrap()).len()
    });
    // ⇝ knows no priorities, so it executes `risky`, or drops that and executes `other`.
    assert_eq!(results, [0, 1, 2]);
}

#[test]
fn an_operand_passes_over_labels_and_is_matched_as_a_whole_on_the_way() {
    let step = |text: &str| moves(&format!("sort s = 1..3. beliefs p(3). action a, b, put(X). {text}"));
    assert_eq!(step("plan [random(X in s)]_l; p(X)? >> put(X)."), ["test(p(3)) {put(3)}"]);
    assert_eq!(step("plan [E]_l; false? >> b."), ["execute(b) {[E]_l; false?}"]);
    assert_eq!(step("plan [E]_l >> b."), ["label(l) {b}"]);
    assert_eq!(step("rule u ~> v. rule v; b ~> a. plan u; b >> put(1)."), ["execute(a) {put(1)}"]);
}

#[test]
fn the_constructs_of_chapter_4() {
    let step = |plan: &str| moves(&format!("beliefs p(1). action a, b(X), c => +q. plan {plan}."));
    assert_eq!(step("post(a); c"), ["post {a, c}"]);
    assert_eq!(step("post(b(X))"), [""; 0]);
    assert_eq!(step("[a]_l; c"), ["execute(a) {[E]_l; c}"]);
    assert_eq!(step("[E]_l; c"), ["label(l) {c}"]);
    assert_eq!(step("disrupt(q, a; c, b(1))"), ["execute(a) {disrupt(q, c, b(1))}"]);
    assert_eq!(step("disrupt(q, a, b(1)); c"), ["execute(a) {c}"]);
    assert_eq!(step("disrupt(p(X), a, b(X)); b(X)"), ["disrupt(p(1)) {b(1); b(1)}"]);
    assert_eq!(step("interrupt(p(X), a, b(X))"), ["interrupt(p(1)) {b(1); interrupt(p(X1), a, b(X1))}"]);
}

/// The inner label takes a step of its own, and until then the outer one is still monitored.
#[test]
fn nested_monitors_by_labels_can_give_up_a_goal_that_is_done() {
    let gives_up_late = |loader: Loader| {
        ends(loader.load().unwrap(), &["home", "walked(2)"]).contains(&"home, walked(2)".to_string())
    };
    assert!(!gives_up_late(spec("monitors")));
    assert!(gives_up_late(spec("monitors").plan("[[walk(1); walk(2)]_wet]_flood, ins(rain); ins(flood)")));
}

#[test]
fn effects_take_place_for_all_answers_and_keep_the_constraints() {
    assert_eq!(
        finals("beliefs p(1), p(2), r. action a when p(X) => -p(X), +q(X). plan a."),
        ["q(1), q(2), r"]
    );
    let limited = "beliefs p(1). constraint p(X) and p(Y) -> X = Y.";
    assert_eq!(finals(&format!("{limited} plan ins(p(2)) + del(p(1)); ins(p(3)).")), ["p(3)"]);
    assert_eq!(
        finals(&format!("{limited} action ins(p(X)) => -p(_), +p(X). plan ins(p(2)); ins(q).")),
        ["p(2), q"]
    );
}

#[test]
fn the_examples_of_chapters_2_and_3() {
    let run = |loader: Loader, prefix| ends(loader.load().unwrap(), &[prefix]);
    assert_eq!(run(spec("agenda"), "meet(train"), ["meet(train, 615, 45, amsterdam, [user])"]);
    let clash = spec("agenda").plan("ins(meet(review, 690, 90, utrecht, [peter, user])); maintain_agenda");
    assert_eq!(run(clash.clone(), "informed"), ["informed(failed_to_schedule, ia_course)"]);
    assert_eq!(run(clash, "meet(train"), [""]);
    let lunch = spec("agenda").plan("location(user, L, 720)?; ins(meet(lunch, 720, 60, L, [user]))");
    assert_eq!(run(lunch, "meet(lunch"), ["meet(lunch, 720, 60, amsterdam, [user])"]);
    assert_eq!(
        run(spec("inform-list"), ""),
        ["informed(scheduled, ia_course, 660), informed(scheduled, meeting, 540)"]
    );
    assert_eq!(run(spec("bindings"), "p("), ["p(a)", "p(b)"]);
    assert_eq!(run(spec("bindings"), "found"), ["found(meeting, 60)"]);
}

#[test]
fn the_examples_of_chapter_5() {
    let roger = |name| ends(spec(name).load().unwrap(), &["roger"]).join(" | ");
    let meet = |place| format!("roger: meet(paper, fri(10), 1, {place}, [roger, john])");
    assert_eq!(roger("tell-and-ask"), "roger: venue(amsterdam)");
    assert_eq!(roger("request"), meet("amsterdam"));
    assert_eq!(roger("preferences"), format!("{} | {}", meet("rotterdam"), meet("utrecht")));
    assert_eq!(roger("explanation"), "roger: reason(course)");
    let refused =
        spec("preferences").plan("john: req(roger, meet(paper, fri(10), 1, amsterdam, [roger, john]))");
    assert!(
        why_stuck(refused.load().unwrap())[0]
            .ends_with("no instance of the offer is consistent and entails the request")
    );
    let as_printed = edited("preferences", "offer(john", "offer(roger");
    assert_eq!(as_printed.warnings()[0].title, "`roger` addresses itself");
    assert_eq!(ends(as_printed, &[""]), [""; 0]);
}

#[test]
fn a_handshake_changes_no_beliefs_and_an_inconsistent_message_entails_anything() {
    let system = |declared: &str| {
        format!(
            "sort s = 1..2. agent a. plan tell(b, p(1)). agent b. {declared} plan ask(a, p(X: s)); ins(got(X))."
        )
    };
    assert_eq!(finals(&system("")), ["b: got(1)"]);
    assert_eq!(finals(&system("constraint not p(1).")), ["b: got(1)", "b: got(2)"]);
    assert_eq!(
        moves("agent a. plan tell(b, p). agent b. plan offer(a, p) + ask(c, p). agent c. plan ask(a, p)."),
        [""; 0]
    );
}

#[test]
fn after_an_inconsistent_message_only_the_sorts_restrict_the_answers() {
    let answers = |question: &str| {
        finals(&format!(
            "sort s = 1..3. sort u = {{2}}. agent a. plan tell(b, bad).
            agent b. constraint not bad. plan ask(a, {question}); ins(r(X))."
        ))
    };
    assert_eq!(answers("p(X) and X in s and X in u"), ["b: r(2)"]);
    assert_eq!(answers("p(X) and X in u and X in s"), ["b: r(2)"]);
    assert_eq!(answers("X = 1 and p(X: s)"), ["b: r(1)", "b: r(2)", "b: r(3)"]);
}

#[test]
fn many_effects_at_once_remove_first_and_then_add() {
    let text = "sort s = 1..40. beliefs forall X: s p(X). action a => -p(_), +p(7), +q, +q. plan a.";
    assert_eq!(finals(text), ["p(7), q"]);
}

#[test]
fn arithmetic_on_large_integers_counts_towards_the_limit_of_a_query() {
    let text = "define big(0, 2). define big(N, Y) <- N > 0 and big(N - 1, X) and Y = X * X.
        plan (big(18, B) and I in 1..100000 and B + I < 0)?.";
    assert!(why_undecided(text).contains("does not finish"));
}

#[test]
fn what_would_silently_mean_something_else_is_an_error() {
    for (text, cause) in [
        ("sort s = {u, v}. action a(X) => forall X: s +p(X). plan a(u).", "`X` is bound twice"),
        ("abstract ins(a). plan ins(a).", "`ins` is a built-in action"),
        ("beliefs p(4). rule (p(N + 1))? ~> E. plan p(4)?.", "N + 1"),
    ] {
        let error = Agent::parse(&format!("language 3apl. {text}")).err().unwrap().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn what_cannot_be_decided_is_inconclusive() {
    let offer = "agent a. plan req(b, exists L at(L)). agent b. plan offer(a, at(Place)).";
    assert_eq!(why_undecided(offer), "the message leaves `X1` open in `at(X1)`, and it has no sort");
    assert_eq!(
        why_undecided("rule go(X) | X > 0 ~> E. plan go(Y)."),
        "nothing has bound `X1` in `X1 > 0`, and it has no sort"
    );
    for growing in [
        "go(X) ~> go(s(X))",
        "go(X) ~> go(X); go(X)",
        "go(X) ~> go(f(X, X))",
        "go(X) ~> go(X * X)",
        "go(X) ~> [go(X)]_l",
    ] {
        assert!(
            why_undecided(&format!("rule {growing}. plan go(2).")).contains("more than 500 levels"),
            "{growing}"
        );
    }
    let mut endless = agent("define nat(0). define nat(N) <- nat(M) and N = M + 1. plan (not nat(-1))?.");
    assert_eq!(endless.compare(&Options::default()).unwrap().verdict, Verdict::Inconclusive);
}

#[test]
fn the_deepest_goal_has_a_derivation() {
    let mut agent = agent(&format!("action a. plan {}.", ["a"; 500].join("; ")));
    let mut stepper = agent.stepper(&Options::default()).unwrap();
    assert!(stepper.take(0).unwrap());
    let derivation = stepper.derivation(0).unwrap();
    assert_eq!(std::iter::successors(Some(&derivation), |step| step.premises.first()).count(), 502);
}

#[test]
fn a_handshake_is_derived_from_both_attempts() {
    let mut agent = spec("request").load().unwrap();
    let mut stepper = agent.stepper(&Options::default()).unwrap();
    assert!(stepper.take(0).unwrap());
    let derivation = stepper.derivation(0).unwrap();
    let rules = |premise| {
        std::iter::successors(Some(premise), |step: &&triapl::language::Derivation| step.premises.first())
    };
    let branches: Vec<Vec<_>> = derivation
        .premises
        .iter()
        .map(|premise| rules(premise).filter_map(|step| step.rule.as_deref()).collect())
        .collect();
    assert_eq!(derivation.rule.as_deref(), Some("exchange of a request"));
    assert_eq!(
        branches,
        [
            vec!["single agent", "req"],
            vec!["single agent", "sequential composition", "offer"],
            vec![],
            vec![]
        ]
    );
}

#[test]
fn a_meta_action_has_a_result_for_each_goal_and_substitution() {
    let mut system = agent(
        "agent a. beliefs p(1), p(2). rule r: go | p(X) ~> ins(q(X)). plan go, p(Y)?. agent b. plan ins(z).",
    );
    let mut results = |program: &str| {
        let [operational, denotational] = [Semantics::Operational, Semantics::Denotational]
            .map(|semantics| members(&system.outcomes(semantics, &Options::under(program)).unwrap()));
        assert_eq!(operational, denotational);
        operational.len()
    };
    assert_eq!(
        ["apply(r)", "apply(b: any)", "execute", "execute(a)", "execute(b)"].map(&mut results),
        [2, 0, 2, 1, 1]
    );
    assert_eq!(
        results(
            "if startsWith(a: p(Z)?) and not startsWith(b: go) and notEmptyPlan(b) then skip else apply(b: any) fi"
        ),
        1
    );
}

#[test]
fn each_goal_and_each_parallel_operand_is_treated_fairly() {
    let mut unfair = Options::default();
    unfair.fairness = Some(Fairness::None);
    for plan in ["spin, a; ins(p)", "spin || a; ins(p)"] {
        let mut agent = agent(&format!("action a. rule spin ~> a; spin. plan {plan}."));
        assert_eq!(verdict(&mut agent, "eventually B(p)"), Verdict::Holds);
        assert_eq!(agent.verify(&["eventually B(p)"], &unfair).unwrap().verdict, Verdict::Refuted);
    }
    let mut alike = agent("action a, b. rule spin ~> (a || b); spin. plan (a || b); ins(p), spin.");
    assert_eq!(verdict(&mut alike, "eventually B(p)"), Verdict::Holds);
    let mut choosing = agent("action a. rule spin ~> a; spin + ins(p). plan spin.");
    assert_eq!(verdict(&mut choosing, "eventually B(p)"), Verdict::Refuted);
}

#[test]
fn the_swap_rules_give_every_interleaving() {
    let interleavings = ["said([b, a, c])", "said([b, c, a])", "said([c, b, a])"];
    assert_eq!(ends(spec("swap").load().unwrap(), &[""]), interleavings);
    assert_eq!(ends(spec("swap").plan("say(a); say(b), say(c)").load().unwrap(), &[""]), interleavings);
}

#[test]
fn exclusion_rests_on_the_semaphore() {
    let mut sound = spec("semaphore").load().unwrap();
    assert_eq!(["exclusion", "no_lost_update"].map(|name| verdict(&mut sound, name)), [Verdict::Holds; 2]);
    let mut broken = edited("semaphore", "plan semaphore.", "plan semaphore || semaphore.");
    assert_eq!(["exclusion", "no_lost_update"].map(|name| verdict(&mut broken, name)), [Verdict::Refuted; 2]);
}

#[test]
fn the_schedulers_for_two() {
    assert_eq!(
        ends(spec("meeting-two").load().unwrap(), &["bob: conf"]),
        ["bob: confirmed(paper, 10)", "bob: confirmed(paper, 11)"]
    );
    assert_eq!(
        ends(spec("meeting-two-repaired").load().unwrap(), &["bob: conf"]),
        ["bob: confirmed(paper, 10)"]
    );
    assert_eq!(verdict(&mut spec("meeting-tell-ask").load().unwrap(), "no_clash"), Verdict::Refuted);
}

#[test]
fn the_scheduler_for_several_needs_both_repairs() {
    // Bob is free at 8 and 10, and Cas at 9 and 10.
    let mut printed = spec("meeting-several").load().unwrap();
    assert_eq!(verdict(&mut printed, "always not B(ann: meet(paper, 9, _, _))"), Verdict::Refuted);
    let mut only_epmeet = edited("meeting-several", "not meet(Id, U, L, Att)", "not free(Id, U, L)");
    assert_eq!(["terminates", "agrees"].map(|name| verdict(&mut only_epmeet, name)), [Verdict::Refuted; 2]);
    let text = std::fs::read_to_string("specs/3apl/meeting-several-repaired.agent").unwrap();
    let only_rounds = Loader::text("rounds", text.replace("not free(Id, U, L)", "not meet(Id, U, L, Att)"));
    let mut only_rounds = only_rounds.beliefs("bob: meet(dentist, 8, 1, [bob])").load().unwrap();
    assert_eq!(
        ["agrees", "earliest"].map(|name| verdict(&mut only_rounds, name)),
        [Verdict::Holds, Verdict::Refuted]
    );
    let told =
        "eventually B(ann: meet(paper, 10, _, _), bob: confirmed(paper, 10), cas: confirmed(paper, 10))";
    assert_eq!(verdict(&mut spec("meeting-several-repaired").load().unwrap(), told), Verdict::Holds);
}

#[test]
fn every_example_loads_in_silence_and_its_semantics_agree() {
    for entry in std::fs::read_dir("specs/3apl").unwrap() {
        let path = entry.unwrap().path();
        let mut agent = Agent::open(&path).unwrap();
        assert_eq!(agent.warnings(), [], "{path:?}");
        assert_eq!(agent.compare(&Options::default()).unwrap().verdict, Verdict::Holds, "{path:?}");
    }
}

#[test]
fn a_core_file_with_sorts_has_the_same_outcomes() {
    for name in ["specs/3apl/blocks-world.agent", "specs/blocks-world.agent"] {
        let core = std::fs::read_to_string(name).unwrap().replace("language 3apl.", "");
        assert_eq!(finals(&core), ["on(a, b), on(b, c), on(c, table)"]);
        assert_eq!(ends(Agent::parse(&core).unwrap(), &[""]), finals(&core));
    }
}

/// Rules are looked up by the root of their head, which a goal variable lacks.
#[test]
fn a_rule_for_any_goal_is_offered_among_those_for_one() {
    let moves = moves(
        "abstract go, stay. action a, b, c. plan go. rule go ~> a. rule X ~> b. rule stay ~> a. rule go ~> c.",
    );
    let labels: Vec<_> = moves.iter().map(|each| each.split(' ').next().unwrap()).collect();
    assert_eq!(labels, ["apply(r1)", "apply(r2)", "apply(r4)"]);
}
