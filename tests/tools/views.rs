//! What the workbench's views say, without a browser.

use serde_json::{Value, json};
use triapl::equivalence::{Relation, System};
use triapl::workbench::{answer, catalogue, shipped};
use triapl::{Agent, Options, Verdict};
use triapl_claims::specimen::Sample;
use triapl_core as core;

const VIEWS: [&str; 8] =
    ["compare", "step", "tree", "graph", "fixed-point", "interpreters", "verify", "game"];

fn view(request: Value) -> String {
    answer(&serde_json::from_value(request).unwrap()).html.unwrap()
}

fn generated(count: u64) -> impl Iterator<Item = String> {
    let sample = Sample::of(&core::generator());
    (0..count).map(move |index| sample.get(0, index).to_string())
}

#[test]
fn every_view_shows_every_example() {
    for path in catalogue()["agents"].as_array().unwrap() {
        for name in VIEWS {
            let html = view(
                json!({ "view": name, "agent": shipped(path.as_str().unwrap()), "run": [0, 0], "formula": "next true" }),
            );
            assert!(
                html.len() > 80 && !html.contains("class=\"error\"") && !html.contains("a fault in triapl"),
                "{name} of {path}: {html}"
            );
        }
    }
}

#[test]
fn the_leaves_of_the_tree_are_the_approximant_in_every_round() {
    let interpreters = [
        "standard",
        "alternating",
        "while notEmptyPlan do while enabled(apply(any)) do apply(any) od; execute + skip od",
    ];
    let mut compared = 0;
    for (agent, number) in generated(120).zip(0..) {
        for round in 0..5 {
            let (interpreter, powerdomain) =
                (interpreters[number % 3], ["egli-milner", "hoare", "egli-milner", "smyth"][number % 4]);
            let html = view(
                json!({ "view": "fixed-point", "agent": agent, "interpreter": interpreter, "round": round, "powerdomain": powerdomain }),
            );
            assert!(!html.contains("another set"), "round {round} of {interpreter} on\n{agent}");
            compared += usize::from(html.contains("same leaves"));
        }
    }
    assert!(compared > 500, "{compared}");
}

#[test]
fn the_perfect_player_wins_exactly_when_the_relation_says() {
    let mut wins = [0, 0];
    for (agent, number) in generated(400).zip(0..) {
        let relation =
            [Relation::Strong, Relation::Weak, Relation::Simulation, Relation::WeakSimulation][number % 4];
        let under = ["standard", "bold", "cautious"][number % 3];
        let [mut left, mut right] =
            [None, Some(under)].map(|level| System::agent("", Agent::parse(&agent).unwrap(), level).unwrap());
        let mut options = Options::default();
        options.limits.states = Some(60);
        let equivalence = left.compare(&mut right, relation, &options);
        if equivalence.left.limit.is_some() || equivalence.right.limit.is_some() {
            continue;
        }
        // The user takes the side that has to lose, and its first move each time.
        let holds = equivalence.verdict == Verdict::Holds;
        let role = if holds { "attacker" } else { "defender" };
        let html = view(
            json!({ "view": "game", "agent": agent, "otherLevel": under, "relation": relation, "role": role, "moves": vec![0; 4000] }),
        );
        assert!(
            html.contains("You lose.") && html.contains("defender always wins") == holds,
            "{relation} under {under} on\n{agent}"
        );
        wins[usize::from(holds)] += 1;
    }
    assert!(wins.iter().all(|&wins| wins > 100), "{wins:?}");
}

#[test]
fn a_mistake_of_the_defender_is_punished() {
    let (left, right) =
        ("des (0,2,2)\n(0,a,1)\n(1,b,1)", "des (0,5,4)\n(0,a,1)\n(0,a,2)\n(1,c,3)\n(2,b,3)\n(3,b,3)");
    let play = |moves: &[usize]| {
        view(
            json!({ "view": "game", "agent": left, "other": right, "relation": "simulation", "role": "defender", "moves": moves }),
        )
    };
    assert!(play(&[0]).contains("You lose.") && play(&[0]).contains("an answer was a mistake"));
    assert!(play(&[1, 0, 0]).contains("You win."));
}

#[test]
fn a_large_graph_is_a_neighbourhood_that_grows_along_the_run() {
    let graph = |more: Value| {
        let mut request = json!({ "view": "graph", "agent": shipped("specs/procrastinator.agent") });
        request.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
        let html = view(request);
        (
            html.matches("class=\"node").count(),
            html.matches("class=\"arrow lit").count(),
            html.contains("A neighbourhood"),
        )
    };
    assert_eq!(graph(json!({})), (20, 0, true));
    assert_eq!(graph(json!({ "run": vec![1; 30], "at": 3 })), (20, 3, true));
    assert_eq!(graph(json!({ "run": vec![1; 1000] })), (61, 60, true));
    assert!(graph(json!({ "unfolded": [vec![1; 30]] })).0 > 40);
    // A run that no longer fits is followed as far as it does.
    assert_eq!(graph(json!({ "run": [1, 7, 1] })).1, 1);
}

#[test]
fn a_tree_without_its_root_is_not_called_whole() {
    let agent = format!("action a. plan a{}.", "; a".repeat(70));
    let tree = view(json!({ "view": "tree", "agent": agent, "run": vec![0; 71] }));
    assert!(tree.contains("A part of the tree, from where the run is after 11 steps"), "{tree}");
}

#[test]
fn a_limit_is_never_shown_as_an_answer() {
    let agent = "sort s = 1..14. abstract go. action set(X: s) => +on(X). rule go ~> set(X); go. rule go ~> E. plan go.";
    for name in ["compare", "fixed-point", "interpreters", "verify", "game"] {
        let html = view(json!({ "view": name, "agent": agent, "formula": "always true" }));
        assert!(
            html.contains("caveat limit") && !html.contains("✓ holds") && !html.contains("--max"),
            "{name}: {html}"
        );
    }
}

#[test]
fn what_a_user_typed_stays_text() {
    let markup = "<img src=x onerror=alert(1)>";
    let system = format!("des (0,1,2)\n(0,\"{markup}\",1)");
    let claim =
        format!(r#"(name: "{markup}", statement: "false", models: [File("editor")], expected: Holds)"#);
    for request in [
        json!({ "view": "game", "agent": system }),
        json!({ "view": "game", "agent": "plan E.", "hide": markup }),
        json!({ "view": "claims", "runsClaim": true, "claim": claim, "agent": format!("plan E. // {markup}") }),
        json!({ "view": "verify", "agent": "plan E.", "formula": format!("false /* {markup} */") }),
        json!({ "view": "step", "agent": "plan E.", "level": markup }),
        json!({ "view": "mark", "exercise": "docs/course/exercises/make-tea.ron", "answer": markup }),
    ] {
        let html = view(request.clone());
        assert!(!html.contains("<img") && html.contains("&lt;img"), "{request}: {html}");
    }
}
