//! Single questions at the places where two ways of asking can part, each with its right answer.

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::binary::{Ran, shell, triapl_in};
use crate::subject::{report, texts, verdict};

struct Folder(TempDir);

impl Folder {
    fn with(files: &[(&str, &str)]) -> Folder {
        let folder = Folder(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| std::fs::write(folder.0.path().join(name), text).unwrap());
        folder
    }

    fn run(&self, arguments: &[&str]) -> Ran {
        triapl_in(self.0.path(), arguments)
    }

    fn verdict(&self, arguments: &[&str]) -> &'static str {
        verdict(self.run(arguments).status)
    }

    fn json(&self, arguments: &[&str]) -> Value {
        report(&self.run(&[arguments, &["--format", "json"]].concat()))
    }
}

fn finding(agent: &str, statement: &str) -> Value {
    Folder::with(&[("x.agent", agent)]).json(&["falsify", "--model", "x.agent", "--statement", statement])
}

/// How the file itself fails.
fn failure(agent: &str, statement: &str) -> String {
    let witness = &finding(agent, statement)["witness"];
    texts(witness.get("on_file").unwrap_or(&witness["explanation"]))
        .pop()
        .unwrap_or_else(|| panic!("{statement}"))
}

fn claim(statement: &str, fields: &str) -> String {
    format!("(name: \"x\", statement: {statement:?}, {fields}, expected: Holds)")
}

#[test]
fn a_classical_triple_ranges_over_every_set_of_formulas() {
    let umbrella = "logic classical. action pack when rain => +dry. action pack when snow => +dry. action pack. plan pack.";
    assert_eq!(failure(umbrella, "{not rain} E {false}"), "from {not rain} it can end in ⟨E, {not rain}⟩");
    assert_eq!(
        failure(umbrella, "{rain or snow} plan {dry}"),
        "from {rain or snow} it can end in ⟨E, {rain or snow}⟩"
    );
    let holding = finding(umbrella, "{rain} plan {dry}");
    assert_eq!(holding["verdict"], "holds");
    assert!(texts(&holding["ranges"])[0].contains("every set of formulas"));

    // Removing a formula leaves those that mean the same.
    let forgetful =
        "logic classical. action forget => -key. action go when key. action go => +outside. plan forget; go.";
    assert_eq!(
        failure(forgetful, "{true} plan {outside}"),
        "from {not not key} it can end in ⟨E, {not not key}⟩"
    );
    // No set of the formulas that it has or tests is against this one.
    let late = "logic classical. action wait when b => +done. action wait. action set => +a.
        action look when b => -done. action look => +done. plan wait; set; look.";
    assert_eq!(finding(late, "{true} plan {done}")["verdict"], "refuted");
}

#[test]
fn a_triple_tries_the_atoms_that_only_an_interpreter_tests() {
    let agent = "action work => +paid. plan work. interpreter moody = if B(sunny) then skip else execute fi.";
    assert_eq!(failure(agent, "{true} O_m(moody) {paid}"), "from {sunny} it can end in ⟨work, {sunny}⟩");
}

#[test]
fn belief_bases_keep_their_meaning_when_there_come_to_be_more_than_fit_in_a_word() {
    for atoms in [30, 31, 32, 64] {
        let agent =
            format!("sort n = 1..{atoms}. beliefs forall X: n has(X). action a when x and y => +z. plan a.");
        let statement =
            "O_o({x, y, v, w}) = O_o(E, {v, w, x, y, z}) and O_o = nothing and O_o(E) != O_o(E, {})";
        assert_eq!(finding(&agent, statement)["verdict"], "holds", "{atoms}");
    }
}

#[test]
fn the_universe_of_goal_has_what_is_asked_about() {
    let agent = "language goal. goals fed. action eat when hungry => +fed. rule G(fed) -> do(eat). rule B(late) -> do(eat).";
    for statement in [
        "{B(not fed)} drop(fed) {false}",
        "valid(not G(rich))",
        "{not B(fed)} eat {not B(fed)}",
        "valid(not enabled(b2))",
        "{enabled(b2)} eat {false}",
        "{true} adopt(rich) {enabled(adopt(rich))}",
        "forall f in formulas: tautology(f <-> not fed) -> {B(f)} drop(fed) {false}",
    ] {
        assert_eq!(finding(agent, statement)["verdict"], "refuted", "{statement}");
    }
    assert!(
        texts(&finding(agent, "{B(hungry)} eat {B(fed) or B(not fed)}")["ranges"])[0]
            .starts_with("Mental states")
    );
    let outline = Folder::with(&[("x.agent", &format!("{agent} prove {{B(not fed)}} drop(fed) {{false}}."))]);
    assert_eq!(outline.verdict(&["prove", "x.agent"]), "refuted");
}

#[test]
fn an_unknown_part_does_not_hide_one_that_decides() {
    let folder = Folder::with(&[("x.agent", "abstract go. action a. rule go ~> go; a. plan go.")]);
    let unknown = "M(standard) = bottom";
    for (statement, expected) in [
        (unknown.to_string(), "inconclusive"),
        (format!("{unknown} and not infinite"), "refuted"),
        (format!("{unknown} or infinite"), "holds"),
        (format!("{unknown} -> infinite"), "holds"),
        (format!("{unknown} -> not infinite"), "inconclusive"),
        (format!("{unknown} <-> infinite"), "inconclusive"),
        // The first interpreter, `standard`, has infinitely many states.
        ("exists P in interpreters: M(P) = bottom".to_string(), "inconclusive"),
        ("forall (x, y) in splits(plan): M(standard, y) = bottom".to_string(), "refuted"),
        ("exists (x, y) in splits(plan): M(standard, y) = O_o(E)".to_string(), "holds"),
        ("until((x, y) in splits(plan): true, M(standard, y) = O_o(E))".to_string(), "holds"),
        ("until((x, y) in splits(plan): M(standard, y) = bottom, y = E)".to_string(), "inconclusive"),
    ] {
        let command = ["falsify", "--model", "x.agent", "--statement", &statement, "--max-states", "50"];
        assert_eq!(folder.verdict(&command), expected, "{statement}");
    }
}

#[test]
fn nor_does_a_test_without_an_answer() {
    let folder = Folder::with(&[(
        "x.agent",
        "language 3apl. define n(0). define n(Y) <- n(X) and Y = X + 1. plan E.",
    )]);
    let endless = "B(n(X) and X < 0)";
    let verify = |formula: &str| folder.verdict(&["verify", "x.agent", "--ltl", formula]);
    assert_eq!(verify(endless), "inconclusive");
    assert_eq!(verify(&format!("{endless} and notEmptyPlan")), "refuted");
    assert_eq!(verify(&format!("{endless} -> emptyPlan")), "holds");
    let program = format!("while {endless} and notEmptyPlan do execute od");
    assert_eq!(folder.verdict(&["outcomes", "x.agent", "--interpreter", &program]), "holds");
}

#[test]
fn a_named_file_is_never_left_out() {
    let both = r#"models: [File("lamp.agent"), File("dark.agent")]"#;
    let folder = Folder::with(&[
        ("lamp.agent", "action on => +lit. rule again: on ~> on; E. plan on."),
        ("dark.agent", "action wait. plan wait."),
        ("atom.ron", &claim("ltl(eventually B(lit), bold)", both)),
        ("rule.ron", &claim("O_m(apply(again)) != nothing", both)),
        ("symbol.ron", &claim("O_o(on) != nothing", both)),
        (
            "own.ron",
            &claim("O_m(i) != nothing", &format!(r#"interpreters: "interpreter i = apply(again).", {both}"#)),
        ),
    ]);
    assert_eq!(folder.json(&["check", "atom.ron"])["claims"][0]["witness"]["origin"], "dark.agent");
    assert_eq!(folder.run(&["check", "atom.ron"]).stderr, "");
    for (file, lack) in
        [("rule.ron", "no rule `again`"), ("symbol.ron", "plan `on`"), ("own.ron", "no rule `again`")]
    {
        let ran = folder.run(&["check", file]);
        assert_eq!(verdict(ran.status), "inconclusive", "{file}");
        assert!(
            ran.stdout.contains("cannot be put to `dark.agent`") && ran.stdout.contains(lack),
            "{}",
            ran.stdout
        );
    }
    let alone = folder.run(&["falsify", "--model", "dark.agent", "--statement", "ltl(always not B(lit))"]);
    assert_eq!(verdict(alone.status), "holds");
    assert!(
        alone.stderr.starts_with("warning: the models have no atom `lit`")
            && !alone.stderr.contains("generated")
    );
}

#[test]
fn all_small_agents_include_those_without_a_name_and_those_with_it_elsewhere() {
    let folder = Folder::with(&[("q.agent", "interpreter i = if B(q) then execute else skip fi.")]);
    assert_eq!(folder.verdict(&["falsify", "--size", "1", "--statement", "ltl(B(p))"]), "refuted");
    let command = ["falsify", "--size", "1", "--include", "q.agent", "--statement", "O_m(i) = O_m(skip)"];
    assert_eq!(folder.json(&command)["witness"]["agent"], "beliefs q.\nplan E.\n");
}

#[test]
fn models_that_a_limit_cuts_stand_beside_the_verdict() {
    let folder = Folder::with(&[("x.ron", &claim("O_m(cautious) <= O_o", "models: [All(size: 2)]"))]);
    let (ran, ledger) =
        (folder.run(&["check", "x.ron", "--depth", "1"]), folder.json(&["check", "x.ron", "--depth", "1"]));
    let finding = &ledger["claims"][0];
    let undecided = 53 - finding["models"].as_u64().unwrap();
    assert!(undecided > 0 && ran.stdout.contains(&format!("holds, {undecided} undecided")));
    assert!(
        ran.stdout.contains("limit of depth 1")
            && ran.stderr.starts_with(&format!("warning: a limit left {undecided} of"))
    );
    assert_eq!(
        [&finding["undecided"], &finding["limit"]],
        [&json!(undecided), &json!({"kind": "depth", "at": 1})]
    );
    assert_eq!(folder.run(&["check", "x.ron"]).stderr, "");
}

#[test]
fn a_name_that_two_files_declare_is_an_error_in_both() {
    let models = r#"models: [File("plain.agent"), File("x.agent")]"#;
    let folder = Folder::with(&[
        ("plain.agent", "plan E."),
        ("x.agent", "plan E. interpreter own = skip. property fine = true."),
        ("i.agent", "interpreter own = bold."),
        ("p.agent", "property fine = false."),
        ("i.ron", &claim("true", &format!(r#"interpreters: "interpreter own = bold.", {models}"#))),
        ("p.ron", &claim("true", &format!(r#"interpreters: "property fine = false.", {models}"#))),
        ("none.ron", &claim("true", models)),
    ]);
    for (command, other) in [
        (&["check", "i.ron"][..], "i.ron"),
        (&["check", "p.ron"], "p.ron"),
        (&["check", "none.ron", "--include", "i.agent"], "i.agent"),
        (&["check", "none.ron", "--include", "p.agent"], "p.agent"),
        (&["verify", "x.agent", "--include", "i.agent"], "i.agent"),
    ] {
        let ran = folder.run(command);
        assert!(
            ran.status == 2 && ran.stderr.contains("x.agent:1:") && ran.stderr.contains(other),
            "{ran:?}"
        );
    }
}

#[test]
fn an_included_agent_gives_only_its_interpreters() {
    let folder = Folder::with(&[
        ("x.agent", "plan E. property fine = true."),
        ("whole.agent", "action a. plan a. interpreter other = skip. property fine = false."),
        ("library.agent", "property harsh = false.\nproperty foreign = enabled(apply(unknown))."),
    ]);
    assert_eq!(folder.verdict(&["verify", "x.agent", "--include", "whole.agent", "-i", "other"]), "holds");
    let statement = "O_m(other) = O_m(skip)";
    assert_eq!(
        folder.verdict(&["falsify", "--size", "2", "--include", "whole.agent", "--statement", statement]),
        "holds"
    );

    let verify =
        |asked: &[&str]| folder.run(&[&["verify", "x.agent", "--include", "library.agent"], asked].concat());
    assert_eq!([verify(&[]).status, verify(&["--ltl", "harsh"]).status], [0, 1]);
    assert!(verify(&["--ltl", "foreign"]).stderr.contains("library.agent:2:"));
}

#[test]
fn a_pattern_is_a_term() {
    let agent =
        |plan: &str| format!("sort n = 1..2. action put(X: n, Y: n) => +at(X, Y). action b. plan {plan}.");
    let system = |fact: &str| format!("language 3apl. agent ann. beliefs {fact}. plan E. agent bob. plan E.");
    let folder = Folder::with(&[
        ("12.agent", &agent("put(1, 2)")),
        ("21.agent", &agent("put(2, 1)")),
        ("b.agent", &agent("b")),
        ("e.agent", &agent("E")),
        ("p.agent", &system("p([1, 2])")),
        ("either.agent", "logic classical. beliefs not p or q and r. plan E."),
        ("port.aut", "des (0, 1, 2)\n(0, \"port:send(1)\", 1)\n"),
        ("none.aut", "des (0, 0, 1)\n"),
        ("q.agent", &system("q")),
        ("bob.agent", "language 3apl. agent bob. beliefs r. agent ann. beliefs q. plan E."),
        ("ann.agent", "language 3apl. agent ann. beliefs q. agent bob. beliefs r. plan E."),
        ("say.asl", "!g. +!g <- .print(\"a, b)\")."),
    ]);
    for (files, flags, expected) in [
        (["12.agent", "21.agent"], &["--hide", "execute", "--observe", "at (1,2)"][..], "refuted"),
        (["12.agent", "e.agent"], &["--hide", "execute( put(1,2) )"], "holds"),
        (["12.agent", "b.agent"], &["--rename", "execute(b)=execute(put(1,2))"], "holds"),
        (["12.agent", "21.agent"], &["--hide", "execute", "--observe", "(at(01, (2)))"], "refuted"),
        (["12.agent", "21.agent"], &["--hide", "execute", "--observe", "at(_, 1)"], "refuted"),
        (["12.agent", "21.agent"], &["--hide", "execute", "--observe", "at(X, X)"], "holds"),
        (["12.agent", "21.agent"], &["--observe", "at(1, 2"], "refused"),
        (["either.agent", "e.agent"], &["--observe", "((¬(p)) ∨ (q ∧ r))"], "refuted"),
        (["either.agent", "e.agent"], &["--observe", "(not p or q) and r"], "holds"),
        (["p.agent", "q.agent"], &["--observe", "p([1 | [2]])"], "refuted"),
        (["port.aut", "none.aut"], &["--hide", "send"], "refuted"),
        (["port.aut", "none.aut"], &["--hide", "port : send"], "holds"),
        (["p.agent", "q.agent"], &["--observe", "ann:p"], "refuted"),
        (["p.agent", "q.agent"], &["--observe", "p"], "refuted"),
        (["p.agent", "q.agent"], &["--observe", "bob: p"], "holds"),
        (["ann.agent", "bob.agent"], &["--observe", "beliefs"], "holds"),
        (["say.asl", "e.agent"], &["--hide", "achieve,apply,execute(.print( \"a, b)\" ))"], "holds"),
        (["say.asl", "e.agent"], &["--hide", "achieve,apply,execute(.print(\"a,b)\"))"], "refuted"),
    ] {
        assert_eq!(
            folder.verdict(&[&["equiv", "-r", "weak"], &files[..], flags].concat()),
            expected,
            "{flags:?}"
        );
    }
}

#[test]
fn what_is_known_or_derived_is_believed() {
    for (header, stated, given) in [
        ("language goal. rule do(drop(x)).", "beliefs warm.", "knowledge warm."),
        ("language 3apl. plan E. beliefs lit(1).", "beliefs warm(1).", "define warm(X) <- lit(X)."),
        ("language meta-apl. beliefs lit.", "beliefs warm.", "beliefs warm <- lit."),
        ("language asl. lit(1).", "warm(1).", "warm(X) :- lit(X)."),
    ] {
        let [stated, given] = [stated, given].map(|declaration| format!("{header} {declaration}"));
        let folder =
            Folder::with(&[("none.agent", header), ("stated.agent", &stated), ("given.agent", &given)]);
        let verdicts = ["none.agent", "stated.agent"].map(|file| {
            folder.verdict(&["equiv", file, "given.agent", "--observe", "beliefs", "-r", "strong"])
        });
        assert_eq!(verdicts, ["refuted", "holds"], "{header}");
    }
    // Where the instances cannot be listed, only the same rules are known to give the same ones.
    for (header, rule) in
        [("language 3apl. plan E. define", "big(X) <- X > 9"), ("language asl.", "big(X) :- not small(X, 9)")]
    {
        let rules =
            [rule, &rule.replace('X', "N"), &rule.replace('9', "99")].map(|rule| format!("{header} {rule}."));
        let apart = format!("{} beliefs extra.", rules[2]);
        let folder = Folder::with(&[
            ("x.agent", &rules[0]),
            ("renamed.agent", &rules[1]),
            ("other.agent", &rules[2]),
            ("apart.agent", &apart),
        ]);
        let verdict = |file, observed| {
            folder.verdict(&["equiv", "x.agent", file, "--observe", observed, "-r", "strong"])
        };
        let verdicts = ["renamed.agent", "other.agent", "apart.agent"].map(|file| verdict(file, "beliefs"));
        assert_eq!(verdicts, ["holds", "inconclusive", "refuted"], "{rule}");
        assert_eq!(
            [verdict("other.agent", "big"), verdict("other.agent", "bigger")],
            ["inconclusive", "holds"]
        );
    }
    // A rule that is deleted is no longer believed.
    let folder = Folder::with(&[
        ("deletes.asl", "p(X) :- X = 1. !g. +!g <- -p(_)."),
        ("keeps.asl", "p(1). !g. +!g <- -q(_)."),
    ]);
    let command = ["equiv", "deletes.asl", "keeps.asl", "--hide", "delete", "--observe", "p", "-r", "weak"];
    assert_eq!(folder.verdict(&command), "refuted");
}

#[test]
fn a_flag_that_would_ask_another_question_is_used_or_refused() {
    let folder = Folder::with(&[
        ("x.agent", "plan E."),
        ("x.aut", "des (0, 0, 1)\n"),
        ("x.ron", &claim("true", "models: []")),
    ]);
    for flag in ["--plan", "--beliefs", "--include", "--seed", "--max-states", "--depth"] {
        assert!(
            folder
                .run(&["merge", "x.json", flag, "1"])
                .stderr
                .starts_with(&format!("error: {flag} cannot be used"))
        );
    }
    for command in [
        &["equiv", "x.aut", "x.aut", "--plan", "E"][..],
        &["reduce", "x.aut", "-r", "weak", "--beliefs", "p"],
        &["mark", "x.ron", "x.agent", "--plan", "E"],
    ] {
        assert_eq!(folder.verdict(command), "refused", "{command:?}");
    }
    assert_eq!(folder.verdict(&["equiv", "x.aut", "x.agent", "--plan", "E", "--hide", "finished"]), "holds");
    let harmless = folder.run(&["compare", "x.agent", "--seed", "1"]);
    assert!(harmless.status == 0 && harmless.stderr.starts_with("warning: --seed has no effect"));
}

#[test]
fn a_replay_runs_whatever_its_files_are_called() {
    let agent = "action a. plan a. interpreter i = execute.";
    let folder = Folder::with(&[("-x.agent", agent), ("-i.agent", "interpreter j = execute.")]);
    let replay = |text: &str, start: &str| {
        let line = text.lines().find_map(|line| line.find(start).map(|offset| &line[offset..])).unwrap();
        shell(folder.0.path(), line).status
    };
    let witnessed = folder.run(&["outcomes", "-w", "--include=-i.agent", "-i", "j", "--", "-x.agent"]);
    assert_eq!(replay(&witnessed.stdout, "triapl step"), 0);
    folder.run(&["falsify", "--statement", "O_m(j) = O_o", "--include=-i.agent", "--output=-small.agent"]);
    let saved = std::fs::read_to_string(folder.0.path().join("-small.agent")).unwrap();
    assert_eq!(replay(&saved, "triapl falsify"), 1);
}

#[test]
fn a_declaration_that_is_not_used_takes_no_model_away() {
    let unused = "interpreter third = apply(r3). interpreter caller = third; skip. property late = enabled(apply(r3)).";
    let folder = Folder::with(&[
        ("unused.agent", unused),
        ("foreign.agent", "action a. rule own: a ~> E. plan a. interpreter keen = apply(own)."),
        ("x.agent", "plan E. property late = true."),
        ("x.ron", &claim("atomic_heads", &format!("interpreters: {unused:?}, models: [All(size: 3)]"))),
    ]);
    assert_eq!(folder.verdict(&["check", "x.ron"]), "refuted");
    for file in ["unused.agent", "foreign.agent"] {
        assert_eq!(
            folder.verdict(&["falsify", "--statement", "atomic_heads", "--size", "3", "--include", file]),
            "refuted"
        );
        assert_eq!(folder.verdict(&["verify", "x.agent", "--include", file]), "holds");
    }
    let used = folder.run(&["outcomes", "x.agent", "--include", "unused.agent", "-i", "skip; caller"]);
    assert!(
        used.status == 2 && used.stderr.contains("an included interpreter, and there is no rule `r3`"),
        "{used:?}"
    );
}

#[test]
fn a_statement_reads_an_atom_as_the_agent_does() {
    let agent = "sort n = 0..2. action go(X: n) => +at(X). plan go(1).";
    assert_eq!(finding(agent, "{not at(01)} go(001) {not at(01)}")["verdict"], "refuted");
    assert_eq!(finding(agent, "O_o = O_o(E, {at(01)})")["verdict"], "holds");
    assert_eq!(finding(agent, "{at(X)} E {false}"), Value::Null);
}

#[test]
fn a_variant_has_the_declarations_of_its_model() {
    let agent =
        "language 3apl. action a, b. plan a + b. property busy = notEmptyPlan. interpreter reactive = skip.";
    let statement = "forall s in commutations: on(s, ltl(busy) and O_m(reactive) = O_m(skip))";
    assert_eq!(finding(agent, statement)["verdict"], "holds");
}

#[test]
fn the_stepper_typesets_why_a_run_is_stuck() {
    let folder = Folder::with(&[("x.agent", "action a. action b when key. plan a; b.")]);
    let latex = folder.run(&["step", "x.agent", "--choices", "1", "--format", "latex"]).stdout;
    assert!(
        latex.contains("prooftree") && latex.contains("Stuck") && latex.contains("do not entail"),
        "{latex}"
    );
}

#[test]
fn merge_spares_the_model_of_a_claim_from_any_folder() {
    let folder = Folder::with(&[
        ("x.agent", "action a. plan a."),
        ("x.ron", &claim("false", r#"models: [File("x.agent")]"#)),
    ]);
    let script = "triapl falsify x.ron --shard 1/1 > s.json; mkdir d; cd d; triapl merge ../s.json --output ../x.agent";
    assert_eq!(shell(folder.0.path(), script).status, 2);
}
