//! What a new user meets: examples, help, files from other programs, odd places to write to, and little memory.

use crate::binary::{Ran, shell, triapl};

fn script(text: &str) -> Ran {
    shell(tempfile::tempdir().unwrap().path(), text)
}

#[test]
fn examples_are_listed_printed_and_written_with_their_models() {
    assert!(triapl(&["examples"], "").stdout.contains("specs/commute.agent "));
    assert_eq!(triapl(&["examples", "commute"], "").stdout, include_str!("../../specs/commute.agent"));
    assert!(triapl(&["examples", "comute"], "").stderr.contains("did you mean `commute`?"));
    let claim = "proofs-check/goal/shopping-repaired.ron";
    assert_eq!(
        script(&format!("triapl examples {claim} --output a/b && triapl check a/b/{claim}")).status,
        0
    );
}

#[test]
fn examples_overwrite_nothing() {
    let ran = script(
        "triapl examples -o . && triapl examples -o . && echo mine > specs/commute.agent && rm specs/detective.agent
         triapl examples -o .; echo $?; cat specs/commute.agent; test -e specs/detective.agent",
    );
    assert_eq!((ran.status, &*ran.stdout), (1, "2\nmine\n"));
}

#[test]
fn every_command_has_an_example_and_is_completed() {
    let (help, completions) = (triapl(&["--help"], "").stdout, triapl(&["completions", "bash"], "").stdout);
    let listed = help.split("Commands:\n").nth(1).unwrap().lines().take_while(|line| !line.is_empty());
    let commands: Vec<_> =
        listed.filter_map(|line| line.split_whitespace().next()).filter(|&name| name != "help").collect();
    assert!(commands.len() > 20);
    for command in commands {
        let help = triapl(&[command, "--help"], "").stdout;
        assert!(
            help.split("Example").nth(1).is_some_and(|text| text.contains(&format!("triapl {command}"))),
            "{command}"
        );
        assert!(completions.contains(&format!("triapl,{command})")), "{command}");
    }
    let completed = script(
        "source <(triapl completions bash); COMP_WORDS=(triapl fal) COMP_CWORD=1; _triapl triapl fal triapl; echo $COMPREPLY",
    );
    assert_eq!(completed.stdout, "falsify\n");
}

/// The text as a word processor would have it, in several encodings.
fn as_saved(text: &str) -> Vec<Vec<u8>> {
    let mut opens = false;
    let curl = |c| match c {
        '"' => {
            opens = !opens;
            if opens { '“' } else { '”' }
        }
        ' ' => '\u{a0}',
        '-' => '–',
        _ => c,
    };
    let typeset =
        text.chars().map(curl).collect::<String>().replace('é', "e\u{301}").replace("fin", "ﬁ\u{ad}n");
    let wide = |text: &str| {
        format!("\u{feff}{}", text.replace('\n', "\r\n")).encode_utf16().flat_map(u16::to_le_bytes).collect()
    };
    vec![wide(text), wide(&typeset), typeset.trim_end().replace('\n', "\r").into_bytes()]
}

#[test]
fn files_as_people_save_them_give_the_same_result() {
    let agent = "beliefs café.\naction find when café -> q => -café.\naction find => +q.\nplan find; find.\n";
    let system = "des (0, 2, 3)\n(0, \"café find\", 1)\n(1, \"tau\", 2)\n";
    let relation =
        "(relation: \"weak-simulation\",\n pairs: [(\"⟨find; find, {café}⟩\", \"⟨find; find, {café}⟩\")])\n";
    for (name, clean, command) in [
        ("x.agent", agent, "outcomes x.agent"),
        ("x.asl", "café(1).\n!find.\n+!find : café(X) <- -café(X); +said(\"ab\").\n", "outcomes x.asl"),
        ("x.aut", system, "equiv x.aut clean.aut --relation strong"),
        ("x.ron", relation, "equiv clean.agent clean.agent --check x.ron"),
        (
            "x.ron",
            "(name: \"x\", language: \"goal-directed\",\n statement: \"O_o = O_o\", models: [Sample(count: 3, seed: 1)], expected: Holds)\n",
            "check x.ron",
        ),
    ] {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("clean.agent"), agent).unwrap();
        std::fs::write(folder.path().join("clean.aut"), system).unwrap();
        let result = |bytes: &[u8]| {
            std::fs::write(folder.path().join(name), bytes).unwrap();
            shell(folder.path(), &format!("triapl {command} --format json"))
        };
        let expected = result(clean.as_bytes());
        assert!(expected.status < 2, "{expected:?}");
        as_saved(clean).iter().for_each(|bytes| assert_eq!(result(bytes), expected, "{command}"));
    }
}

#[test]
fn a_keyword_in_the_wrong_case_is_named_as_such() {
    for agent in [
        "Plan E.",
        "Language goal. goals p.",
        "language GOAL. goals p.",
        "action a WHEN p. plan a.",
        "action a when NOT p. plan a.",
        "action a when p And q. plan a.",
        "plan E. interpreter i = While notEmptyPlan do execute od.",
        "plan E. interpreter i = while notemptyplan do execute od.",
    ] {
        let ran = triapl(&["explore", "-"], agent);
        assert!(
            ran.status == 2 && ran.stderr.contains("Upper and lower case differ"),
            "{agent}: {}",
            ran.stderr
        );
    }
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let agent = "sort n = 1..9000. abstract go. action set(N: n) => +p(N). rule go ~> set(N). plan go.";
    let ran = script(&format!(
        "echo '{agent}' | triapl outcomes - --format json | head -c 1; echo ${{PIPESTATUS[1]}}"
    ));
    assert_eq!((&*ran.stdout, &*ran.stderr), ("{0\n", ""));
}

#[test]
fn an_output_keeps_its_link_and_its_permissions_and_may_be_a_pipe() {
    let ran = script(
        "triapl examples commute > a.agent; : > real; chmod 600 real; ln -s real link; mkfifo pipe
         triapl translate a.agent --to maude -o link; test -L link && ls -l real | cut -c1-10
         triapl translate a.agent --to maude -o pipe & cmp pipe real && test -p pipe",
    );
    assert_eq!((ran.status, &*ran.stdout), (0, "-rw-------\n"));
}

#[test]
fn neither_a_redirected_input_nor_the_model_of_a_claim_is_overwritten() {
    for command in [
        "triapl report - --output specs/goal/shopping.agent < specs/goal/shopping.agent",
        "triapl falsify proofs-check/goal/shopping.ron --output specs/goal/shopping.agent",
    ] {
        let ran = script(&format!("triapl examples -o .; {command}"));
        assert!(ran.status == 2 && ran.stderr.contains("is an input"), "{ran:?}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn little_memory_is_a_limit_and_no_crash() {
    let confined =
        |command: &str| script(&format!("triapl examples -o . 2> /dev/null; ulimit -v 150000; {command}"));
    assert_eq!(confined("triapl compare specs/commute.agent").status, 0);
    assert_eq!(confined("triapl falsify bold cautious").status, 1);
    for (command, status, cause) in [
        ("triapl outcomes specs/procrastinator.agent --semantics operational", 3, "--max-memory"),
        (
            "triapl explore specs/procrastinator.agent --max-memory 9000 --max-states 90000000",
            3,
            "`ulimit` allows",
        ),
        ("yes 'plan E.' | triapl explore -", 2, "has the memory for"),
    ] {
        let ran = confined(command);
        assert!(ran.status == status && (ran.stdout.clone() + &ran.stderr).contains(cause), "{ran:?}");
    }
}

/// `set -m` gives the job a process group, as a terminal does. The pipe opens once the work has begun.
#[test]
#[cfg(target_os = "linux")]
fn signals_reach_the_work_under_ulimit() {
    for (signal, status, said) in
        [("-INT $!", 3, "interrupted"), ("-INT -- -$!", 3, "interrupted"), ("-TERM $!", 143, "")]
    {
        let ran = script(&format!(
            "echo '(name: \"x\", statement: \"true\", expected: Holds, models: [Sample(count: 999999999, seed: 1)])' > x.ron
             set -m; mkfifo pipe; ulimit -v 2000000; triapl check pipe --timeout 100 & cat x.ron > pipe
             sleep 2; kill {signal}; wait $!"
        ));
        // The script's output ends only when the child has gone too.
        assert!(
            ran.status == status && ran.stdout.contains(said) && !ran.stdout.contains("--timeout"),
            "{ran:?}"
        );
    }
}

#[test]
fn the_compositional_semantics_is_inconclusive_at_a_limit() {
    let status = |agent: &str, limit| triapl(&["compositional", "-", "--max-states", limit], agent).status;
    let finite = "sort n = 1..6. action set(N: n) => +p(N). abstract go. rule go ~> set(N); go. rule go ~> E. plan go.";
    assert_eq!((status(finite, "9"), status(finite, "9000")), (3, 0));
    // An infinite graph is no limit, since the exact engine gives O_o.
    assert_eq!(status("action a. rule a ~> a; a. plan a.", "9000"), 0);
    assert_eq!(status(&format!("{finite} rule go; go ~> E."), "9"), 1);
}

#[test]
fn a_truth_value_in_the_wrong_case_is_an_atom_with_a_warning() {
    let ran = triapl(&["explore", "-"], "action a when True. plan a.");
    assert!(ran.stderr.contains("did you mean `true`? Upper and lower case differ"), "{}", ran.stderr);
}

#[test]
fn a_pasted_arrow_defines_a_predicate_and_is_explained_in_a_rule() {
    let explore = |text: &str| triapl(&["explore", "-"], text);
    let typed = explore("language 3apl. beliefs q. define p <- q. plan p?.");
    assert_eq!((typed.status, explore("language 3apl. beliefs q. define p ← q. plan p?.")), (0, typed));
    assert!(explore("action a. rule a ← p | E. plan a.").stderr.contains("`head | guard ~> body`"));
}
