//! The binary as scripts see it: exit statuses, streams, JSON fields and files.

use std::process::Command;

use serde_json::{Value, json};

use crate::binary::{json, triapl};

#[test]
fn exit_statuses() {
    let status = |arguments: &[&str]| triapl(arguments, "").status;
    assert_eq!(status(&["compare", "specs/commute.agent", "--interpreter", "bold"]), 0);
    for command in ["compare", "outcomes", "explore", "tree", "chain", "interpreters"] {
        let ran = triapl(&[command, "specs/cleaning-robot.agent", "--max-states", "20"], "");
        assert_eq!(ran.status, 3, "{command}");
        assert!(ran.stdout.contains("--max-states"), "{command}");
    }
    assert_eq!(status(&["compare", "specs/missing.agent"]), 2);
    assert_eq!(status(&["compare", "tests/faulty/names.agent"]), 2);
    assert_eq!(status(&["compare", "specs/commute.agent", "--interpreter", "bolt"]), 2);
    assert_eq!(status(&["compare", "specs/commute.agent", "--timeout", "-1"]), 2);
    assert_eq!(status(&["step", "specs/commute.agent", "--choices", "7"]), 2);
}

#[test]
fn a_warning_goes_to_standard_error_and_leaves_the_status() {
    let ran = triapl(&["outcomes", "-", "--format", "json"], "action a when p. plan a.");
    assert_eq!(ran.status, 0);
    assert!(ran.stdout.starts_with('{') && ran.stderr.starts_with("warning: `p` is tested"));
}

#[test]
fn the_json_of_outcomes() {
    let agent = "logic classical. beliefs ¬q. action a => +p. plan a; a.";
    let report = json(&["outcomes", "-", "--interpreter", "execute"], agent);
    let expected = json!({
        "format": 1, "complete": true, "finite": true, "diverges": false, "stuck": false,
        "outcomes": [{"plan": ["a"], "beliefs": ["not q", "p"]}], "final_beliefs": [["not q", "p"]],
    });
    expected
        .as_object()
        .unwrap()
        .iter()
        .for_each(|(field, value)| assert_eq!(&report[field], value, "{field}"));
}

#[test]
fn text_is_cut_with_a_count_and_json_is_not() {
    let agent = "sort n = 1..500. abstract go. action set(N: n) => +p(N). rule go ~> set(N). plan go.";
    assert!(triapl(&["outcomes", "-"], agent).stdout.contains("… and 470 more outcomes"));
    assert_eq!(json(&["outcomes", "-", "--rows", "3"], agent)["outcomes"].as_array().unwrap().len(), 500);
}

#[test]
fn every_report_is_the_same_each_time_and_is_valid_ron() {
    for command in ["compare", "outcomes", "explore", "tree", "chain", "interpreters", "step"] {
        let print = |format| triapl(&[command, "specs/detective.agent", "--format", format], "").stdout;
        assert_eq!(print("text"), print("text"));
        assert!(print("json").starts_with(r#"{"format":1,"#));
        ron::from_str::<ron::Value>(&print("ron")).unwrap();
    }
}

#[test]
fn a_file_of_choices_is_read_as_people_save_it() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("choices.txt");
    std::fs::write(&file, Vec::from_iter("\u{feff}1,1\r\n".encode_utf16().flat_map(u16::to_le_bytes)))
        .unwrap();
    let step = |choices: &str| json(&["step", "specs/commute.agent", "--choices", choices], "");
    assert_eq!(step(&format!("@{}", file.display())), step("1,1"));
}

#[test]
fn a_printed_witness_replays() {
    let shared = ["specs/commute.agent", "--plan", "walk", "--interpreter", "standard"];
    let lasso = &json(&[&["outcomes", "--witnesses"][..], &shared].concat(), "")["lasso"];
    let replayed =
        json(&[&["step", "--choices", lasso["choices"].as_str().unwrap()][..], &shared].concat(), "");
    assert_eq!((&replayed["run"], &replayed["mark"]), (lasso, &json!("repeating")));
    let text = triapl(&[&["outcomes", "--witnesses"][..], &shared].concat(), "").stdout;
    assert!(text.contains("triapl step specs/commute.agent --plan walk --interpreter standard --choices 1"));
}

#[test]
fn a_conversation_with_the_stepper() {
    let commands = "1\nundo\nderive hurry\nhurry\n\nwhy use_key\nwhy careful\nrun\nrestart\nwhy pack\nrandom 2\nstate\nquit\n";
    insta::assert_snapshot!(triapl(&["step", "specs/locked-door.agent"], commands).stdout);
}

#[test]
fn interpreters_can_be_included_and_beliefs_replaced() {
    let arguments =
        ["outcomes", "specs/commute.agent", "--include", "-", "--interpreter", "once", "--beliefs", ""];
    assert_eq!(
        json(&arguments, "interpreter once = execute.")["outcomes"],
        json!([{"plan": ["walk"], "beliefs": ["outside"]}])
    );
}

#[test]
fn pictures_have_every_state_and_keep_text_as_text() {
    let folder = tempfile::tempdir().unwrap();
    let draw = |name: &str| {
        let path = folder.path().join(name);
        let agent = "logic classical. action a => +(p <-> q). rule a ~> a. plan a.";
        assert_eq!(triapl(&["explore", "-", "--output", path.to_str().unwrap()], agent).status, 0);
        std::fs::read_to_string(path).unwrap()
    };
    insta::assert_snapshot!(draw("graph.dot"));
    let svg = draw("graph.svg");
    assert!(svg.contains(">{p &lt;-&gt; q}<") && svg.contains(">[finished]<"));
    assert_eq!(svg.matches("class=\"arrow\"").count(), 2);
}

#[test]
fn exported_files_give_the_verdict_of_their_agents() {
    let folder = tempfile::tempdir().unwrap();
    let seen = ["--observe", "at_work,wet", "--hide", "apply,execute"];
    let export = |name: &str, level: &[&str]| {
        let path = folder.path().join(name).to_str().unwrap().to_string();
        assert_eq!(
            triapl(&[&["explore", "specs/commute.agent", "--output", &path], level, &seen].concat(), "")
                .status,
            0
        );
        path
    };
    let object = export("object.aut", &[]);
    for (interpreter, verdict) in [("ordered", "holds"), ("bold", "refuted")] {
        let (file, agent) = (
            export("meta.aut", &["--interpreter", interpreter]),
            format!("specs/commute.agent@{interpreter}"),
        );
        let exported = json(&["equiv", &object, &file], "");
        let direct = json(&[&["equiv", "specs/commute.agent", &agent][..], &seen].concat(), "");
        let verdicts = |report: &Value| {
            report["relations"]
                .as_array()
                .unwrap()
                .iter()
                .map(|row| row["verdict"].clone())
                .collect::<Vec<_>>()
        };
        assert_eq!((verdicts(&exported), &direct["verdict"]), (verdicts(&direct), &json!(verdict)));
    }
}

#[test]
fn nothing_is_written_that_claims_more_than_is_known() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out.aut");
    let (out, agent) = (path.to_str().unwrap(), "specs/procrastinator.agent");
    assert_eq!(triapl(&["explore", agent, "--max-states", "9", "--output", out], "").status, 3);
    assert_eq!(
        triapl(&["reduce", agent, "--max-states", "9", "--relation", "weak", "--output", out], "").status,
        3
    );
    assert_eq!(
        triapl(&["equiv", "specs/coin.agent", "specs/commute.agent", "--certificate", out], "").status,
        1
    );
    assert!(!path.exists());
}

#[test]
fn ways_to_name_a_preorder() {
    let relation = |flags: &[&str]| {
        json(&[&["equiv", "specs/coin.agent@bold", "specs/coin.agent"], flags].concat(), "")["relation"]
            .clone()
    };
    for flags in [
        &["--preorder"][..],
        &["--preorder", "weak-simulation"],
        &["--preorder", "--relation", "weak"],
        &["--relation", "weak-simulation"],
    ] {
        assert_eq!(relation(flags), "weak-simulation");
    }
}

#[test]
fn a_saved_counterexample_replays_by_its_own_command() {
    let folder = tempfile::tempdir().unwrap();
    let run = |arguments: &[&str]| {
        Command::new(env!("CARGO_BIN_EXE_triapl"))
            .current_dir(&folder)
            .args(arguments)
            .output()
            .unwrap()
            .status
            .code()
    };
    let files = || std::fs::read_dir(&folder).unwrap().count();
    assert_eq!(run(&["falsify", "bold", "cautious"]), Some(1));
    let saved = std::fs::read_to_string(folder.path().join("counterexample.agent")).unwrap();
    insta::assert_snapshot!(saved);
    let replay: Vec<_> =
        saved.lines().find_map(|line| line.strip_prefix("//   triapl ")).unwrap().split(' ').collect();
    assert_eq!((run(&replay), files()), (Some(1), 1));
    // Another search leaves the first file alone, and a statement that holds writes none.
    assert_eq!(
        (run(&["falsify", "bold", "ordered"]), run(&["falsify", "bold", "bold", "--size", "2"]), files()),
        (Some(1), Some(0), 2)
    );
}

#[test]
fn the_json_and_the_status_of_check() {
    let claim = "proofs-check/plan-revision/theorem-1-any-interpreter.ron";
    let report = json(&["check", claim], "");
    let expected = json!({"name": "plan-revision/theorem-1-any-interpreter", "verdict": "refuted", "expected": "refuted", "models": 2});
    expected
        .as_object()
        .unwrap()
        .iter()
        .for_each(|(field, value)| assert_eq!(&report["claims"][0][field], value, "{field}"));
    let status = |flags: &[&str]| triapl(&[&["check", claim], flags].concat(), "").status;
    assert_eq!(
        [
            status(&[]),
            status(&["--size", "0"]),
            status(&["--model", "specs/cleaning-robot.agent", "--depth", "0"])
        ],
        [0, 1, 3]
    );
}

#[test]
fn an_astronomical_run_is_compressed_and_unfolds_lazily() {
    let agent = "sort n = 0..200. abstract h(n). action move. plan h(200).
                 rule h(N) | N > 0 ~> h(N - 1); move; h(N - 1). rule h(0) ~> E.";
    let run = &json(&["outcomes", "-", "--semantics", "exact", "--witnesses"], agent)["outcomes"][0]["run"];
    // 3 · 2²⁰⁰ − 2
    assert_eq!(run["length"], "4820814132776970826625886277023487807566608981348378505904126");
    let replayed =
        json(&["step", "-", "--choices", run["choices"].as_str().unwrap(), "--depth", "5000"], agent);
    let steps = replayed["run"]["steps"].as_array().unwrap();
    assert_eq!((steps.len(), &steps[..12]), (5000, &run["steps"].as_array().unwrap()[..]));
}

#[test]
fn an_input_is_never_overwritten() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("agent.dot");
    std::fs::write(&path, "plan E.").unwrap();
    assert_eq!(
        triapl(&["explore", path.to_str().unwrap(), "--output", path.to_str().unwrap()], "").status,
        2
    );
    assert_eq!(std::fs::read_to_string(path).unwrap(), "plan E.");
}
