//! Meanings worked out from the definitions, each checked in every semantics that has it.

use triapl::{Agent, Loader, Options, Powerdomain, Semantics, Verdict};

use crate::support::members;

/// O_m and M under the interpreter, and O_o too under `standard`.
#[track_caller]
fn means(text: &str, interpreter: &str, expected: &[&str]) {
    let mut agent = Agent::parse(text).unwrap_or_else(|error| panic!("{error}"));
    let mut ways = vec![
        (Semantics::Operational, Options::under(interpreter)),
        (Semantics::Denotational, Options::under(interpreter)),
        (Semantics::Exact, Options::under(interpreter)),
    ];
    ways.extend((interpreter == "standard").then(|| (Semantics::Operational, Options::default())));
    for (semantics, options) in ways {
        let meaning = agent.outcomes(semantics, &options).unwrap();
        assert!(meaning.complete);
        assert_eq!(
            members(&meaning),
            expected.iter().map(|member| member.to_string()).collect(),
            "{semantics:?}"
        );
    }
}

#[test]
fn the_empty_plan_has_the_computation_of_no_steps() {
    means("beliefs p. plan E.", "standard", &["⟨E, {p}⟩"]);
    means("action a => +p. plan E; a; ε.", "standard", &["⟨E, {p}⟩"]);
}

#[test]
fn a_stuck_run_contributes_nothing() {
    means("abstract go. plan go.", "standard", &[]);
    means("action a when p. action b => +p. rule a ~> b. plan a.", "standard", &["⟨E, {p}⟩"]);
}

#[test]
fn the_first_clause_that_holds_is_used_and_removals_come_first() {
    means(
        "beliefs p. action a when q => +x. action a when p => +p, -p, +q. action a => +y. plan a.",
        "standard",
        &["⟨E, {p, q}⟩"],
    );
}

#[test]
fn a_rule_matches_only_a_prefix() {
    means(
        "action a. action b => +p. action c => +q. rule a; b ~> c. plan b; a; b.",
        "standard",
        &["⟨E, {p}⟩", "⟨E, {p, q}⟩"],
    );
    means("action a. action b => +p. rule b ~> E. plan a; b.", "apply(any)", &[]);
}

#[test]
fn classical_beliefs_are_formulas() {
    let tests = "action t when p => +yes. action t when not p => +no. action t => +neither. plan t.";
    means(&format!("logic classical. {tests}"), "standard", &["⟨E, {neither}⟩"]);
    means(tests, "standard", &["⟨E, {no}⟩"]);
    means(&format!("logic classical. beliefs q, q -> p. {tests}"), "standard", &["⟨E, {q, q -> p, yes}⟩"]);
    means(
        "logic classical. beliefs p, not p. action a when false => +q. plan a.",
        "standard",
        &["⟨E, {not p, p, q}⟩"],
    );
    // Only that very formula is removed, and not one that is equivalent to it.
    means(
        "logic classical. beliefs p and q, q and p. action a => -(p and q), -p. plan a.",
        "standard",
        &["⟨E, {q and p}⟩"],
    );
}

#[test]
fn the_meta_constructs() {
    let agent = "action a => +p. action b => +q. rule a ~> b. plan a; a.";
    means(agent, "execute", &["⟨a, {p}⟩"]);
    means(agent, "skip + execute; execute", &["⟨a; a, {}⟩", "⟨E, {p}⟩"]);
    means(agent, "(skip + execute); apply(r1)", &["⟨b; a, {}⟩", "⟨b, {p}⟩"]);
    means(agent, "execute; if B(p) and startsWith(a) then apply(any) else skip fi", &["⟨b, {p}⟩"]);
    means(agent, "while true do skip od; execute", &["⊥"]);
    means(agent, "while not B(p) do execute + skip od; apply(r1); apply(r1)", &["⊥"]);
    means(agent, "while notEmptyPlan do while enabled(apply(r1)) do apply(r1) od; execute od", &["⟨E, {q}⟩"]);
    means("action a. plan a.", "apply(any)", &[]);
}

#[test]
fn a_word_is_a_keyword_only_where_one_can_stand() {
    let agent = "beliefs and, when. abstract rule, while. action when when when and and => +plan.
                 rule any: rule ~> while.
                 rule rule: rule ~> E.
                 rule
                 while ~> when.
                 interpreter od = while notEmptyPlan do execute + apply(rule any) + apply(r3) od.
                 interpreter do = while notEmptyPlan do od od.
                 plan rule.";
    means(agent, "do", &["⟨E, {and, plan, when}⟩"]);
    means(agent, "ordered", &["⟨E, {and, plan, when}⟩"]);
    means(agent, "standard", &["⟨E, {and, plan, when}⟩", "⟨E, {and, when}⟩"]);
}

#[test]
fn a_files_own_interpreter_hides_a_built_in_one() {
    means(
        "action a. plan a. interpreter twice = bold; bold. interpreter bold = skip.",
        "twice",
        &["⟨a, {}⟩"],
    );
}

#[test]
fn ordered_takes_the_first_applicable_of_many_rules() {
    let rules: String =
        (1..=300).map(|n| format!("action a{n} => +p{n}. rule go | {} ~> a{n}.\n", n >= 137)).collect();
    means(&format!("abstract go. plan go. {rules}"), "ordered", &["⟨E, {p137}⟩"]);
}

#[test]
fn schemas_are_grounded() {
    let agent = "sort n = -1..1. sort thing = {a} + n.
                 beliefs forall X: n low(X).
                 abstract count(n).
                 action mark(X: thing) when X != a and exists Y: n (low(Y) and Y = X) => -low(X), +seen(X).
                 rule up: count(X) | X < 1 ~> mark(X); count(X + 1).
                 rule top: count(1) ~> E.
                 plan count(-1).";
    means(agent, "standard", &["⟨E, {low(1), seen(-1), seen(0)}⟩"]);
    means(agent, "apply(up(-1))", &["⟨mark(-1); count(0), {low(-1), low(0), low(1)}⟩"]);
    means(agent, "apply(up(0))", &[]);
    means(
        agent,
        "while B(forall X: n low(X)) do execute + apply(up) od",
        &["⟨count(0), {low(0), low(1), seen(-1)}⟩"],
    );
}

#[test]
fn section_6_2_is_not_compositional() {
    let did_d = |plan| {
        let mut agent =
            Loader::text("6.2", include_str!("../../specs/section-6-2.agent")).plan(plan).load().unwrap();
        let meaning = agent.outcomes(Semantics::Denotational, &Options::default()).unwrap();
        meaning.final_beliefs.iter().flatten().any(|belief| &**belief == "did_d")
    };
    assert_eq!([did_d("a"), did_d("c"), did_d("a; c")], [false, false, true]);
}

#[test]
fn bold_and_cautious_share_no_outcome() {
    let agent = include_str!("../../specs/bold-and-cautious.agent");
    means(agent, "bold", &["⟨E, {delivered, soaked, thin_ice}⟩"]);
    means(agent, "cautious", &["⟨E, {delivered, forgiven, late, thin_ice}⟩"]);
}

#[test]
fn the_blocks_world_builds_its_tower_and_the_robot_cleans() {
    means(
        include_str!("../../specs/blocks-world.agent"),
        "standard",
        &["⟨E, {on(a, b), on(b, c), on(c, table)}⟩"],
    );
    means(include_str!("../../specs/cleaning-robot.agent"), "standard", &["⟨E, {at(1, 1)}⟩", "⊥"]);
    means(include_str!("../../specs/cleaning-robot.agent"), "focused", &["⟨E, {at(1, 1)}⟩"]);
}

#[test]
fn hoare_forgets_divergence_and_smyth_all_beside_it() {
    let mut coin = Agent::parse(include_str!("../../specs/coin.agent")).unwrap();
    let mut within = |powerdomain| {
        let mut options = Options::default();
        options.powerdomain = powerdomain;
        Vec::from_iter(members(&coin.outcomes(Semantics::Denotational, &options).unwrap()))
    };
    assert_eq!(within(Powerdomain::EgliMilner), ["⊥", "⟨E, {heads}⟩"]);
    assert_eq!(within(Powerdomain::Hoare), ["⟨E, {heads}⟩"]);
    assert_eq!(within(Powerdomain::Smyth), ["⊥"]);
}

/// A chain can stand still for many rounds and then climb again.
#[test]
fn a_chain_does_not_settle_on_a_plateau() {
    let mut agent = Agent::parse(
        "action a. action b => +p. rule b ~> b. rule a; a ~> a; a. plan a; a; a; a; a; a; a; a; a; a; a; b.",
    )
    .unwrap();
    let chain = agent.chain(&Options::default()).unwrap();
    assert_eq!((chain.settles, chain.approximants[1].bottom), (Some(13), true));
}

#[test]
fn every_shipped_agent_loads_cleanly_and_refutes_no_theorem() {
    let paths: Vec<_> = std::fs::read_dir("specs")
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.is_file())
        .collect();
    assert!(paths.len() >= 8);
    for path in paths {
        let mut agent = Agent::open(&path).unwrap();
        assert_eq!(agent.warnings(), [], "{path:?}");
        for name in agent.interpreter_names() {
            let mut options = Options::under(&name);
            options.limits.states = Some(20_000);
            let verdict = agent.compare(&options).unwrap().verdict;
            let is_infinite = path.ends_with("pile.agent")
                || (path.ends_with("procrastinator.agent") && !["bold", "alternating"].contains(&&*name));
            assert_eq!(
                verdict,
                if is_infinite { Verdict::Inconclusive } else { Verdict::Holds },
                "{path:?} {name}"
            );
        }
    }
}

#[test]
fn an_instance_that_comparisons_rule_out_is_impossible_even_under_inconsistent_beliefs() {
    let start = "logic classical. sort s = {a}. beliefs p, not p. abstract go(s).";
    means(&format!("{start} action m(X: s) when X != a => +q. plan m(a)."), "standard", &[]);
    means(&format!("{start} rule r: go(X) | X != a ~> E. plan go(a)."), "apply(r)", &[]);
    means(&format!("{start} rule r: go(X) | false ~> E. plan go(a)."), "standard", &["⟨E, {not p, p}⟩"]);
}

#[test]
fn an_instance_is_named_by_its_arguments_as_written_and_then_its_other_variables() {
    let agent = "sort s = {a, b}. abstract go. action m(s, s). rule r(X: s, a): go ~> m(X, Y). plan go.";
    means(agent, "apply(r(b, a, b))", &["⟨m(b, b), {}⟩"]);
}

#[test]
fn ordered_follows_the_file_also_between_instances_of_one_name() {
    let agent = "abstract go. action x => +x. action y => +y. plan go.
                 rule r(a): go | x ~> x. rule s: go ~> y. rule r(b): go ~> x.";
    means(agent, "ordered", &["⟨E, {y}⟩"]);
}
