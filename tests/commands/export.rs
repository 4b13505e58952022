//! SPIN and Maude count as many states in an exported agent as triapl does in the agent.

use crate::binary::{json, shell, triapl};

/// Each has something that an encoding can get wrong.
const AGENTS: &[&str] = &[
    "plan E.",
    // The first clause decides, an addition follows a removal, and `never` is only written.
    "beliefs p. abstract go. action a when p => -p, +never. action a when not q => +q, -q. action a => +p, -q.
     rule go ~> a; go. rule go | p <-> q ~> E. rule a; go | p -> q ~> go. plan go; a.",
    "allow empty_heads. action a when not p => +p. action b. rule E | false ~> a. rule E ~> E. rule a; b ~> b; a. plan a; b.",
    "logic classical. beliefs p -> q. abstract go. action a => +p. action b when q => -(p -> q), +(not p or r).
     action c when r or not r => -p, +not q. action d when s => +s.
     rule go ~> a; go. rule go ~> b; go. rule go ~> c; go. rule go ~> d; go. rule go | not p ~> E. plan go.",
    // Names that are the tools' own words, and that differ only in what the tools cannot spell.
    "abstract init. action od => +é. action length => +è. action _ => +none. rule init ~> od; init.
     rule init ~> length; init. rule init | é and not è ~> _. plan init.",
    "sort n = 1..300. abstract go. action set(N: n) when N < 4 => +p(N). rule go ~> set(N); go. plan go.",
];

fn agents() -> impl Iterator<Item = String> {
    let shipped = ["commute", "cleaning-robot", "detective", "section-6-2"];
    let read = |name| std::fs::read_to_string(format!("specs/{name}.agent")).unwrap();
    AGENTS.iter().map(|text| text.to_string()).chain(shipped.map(read))
}

fn output_of(language: &str, agent: &str, script: &str) -> String {
    let (folder, exported) =
        (tempfile::tempdir().unwrap(), triapl(&["translate", "-", "--to", language], agent));
    assert_eq!(exported.status, 0, "{}", exported.stderr);
    std::fs::write(folder.path().join("FILE"), exported.stdout).unwrap();
    let ran = shell(folder.path(), script);
    assert!(ran.status == 0 && !ran.stderr.contains("Warning:"), "{agent}: {ran:?}");
    ran.stdout
}

fn spin(agent: &str) -> String {
    output_of("promela", agent, "spin -a -o2 FILE && cc -w -DSAFETY -DNOREDUCE -o pan pan.c && ./pan -w16")
}

#[test]
#[ignore = "needs spin and a C compiler"]
fn spin_counts_the_same_states() {
    for agent in agents() {
        let (output, states) = (spin(&agent), &json(&["explore", "-"], &agent)["states"]);
        assert!(
            output.contains("errors: 0") && output.contains(&format!(" {states} states, stored")),
            "{agent}{output}"
        );
    }
    assert!(spin("action a. rule a ~> a; a. plan a.").contains("assertion violated"));
}

#[test]
#[ignore = "needs maude"]
fn maude_counts_the_same_states() {
    for agent in agents() {
        let output = output_of("maude", &agent, "maude -no-banner FILE");
        let counted = output.rsplit("states: ").next().unwrap().split_whitespace().next().unwrap();
        assert_eq!(counted, json(&["explore", "-"], &agent)["states"].to_string(), "{agent}{output}");
    }
}

#[test]
fn what_cannot_be_exported_is_refused() {
    let many = "logic classical. sort n = 1..13. action a(N: n) => +p(N). plan E.";
    for (flags, agent, cause) in [
        (&["--interpreter", "bold"][..], "plan E.", "only the object level"),
        (&[], many, "13 sentences"),
        (&[], "language 3apl. plan E.", "no translation from `3apl`"),
    ] {
        let ran = triapl(&[&["translate", "-", "--to", "promela"], flags].concat(), agent);
        assert!(ran.status == 2 && ran.stderr.contains(cause), "{ran:?}");
    }
}

#[test]
fn the_plan_and_the_beliefs_can_be_replaced() {
    let export =
        |flags: &[&str], agent| triapl(&[&["translate", "-", "--to", "maude"], flags].concat(), agent).stdout;
    let replaced = export(&["--plan", "a; a", "--beliefs", "q"], "beliefs p. action a. plan a.");
    assert!(replaced.contains("eq init = < c0-a ; c0-a ; E | b0-q & none > ."), "{replaced}");
}
