//! A Hoare triple, against the outcomes from single belief bases and against `prove`.

use triapl_logic::Sentence;
use triapl_syntax::{Cursor, Diagnostics, Source};

use crate::subject::{FILE, Subject, for_agents, report, texts, verdict};

const ATOMS: [&str; 4] = ["p", "q", "r", "z"];

fn parse(text: &str) -> Sentence {
    let mut diagnostics = Diagnostics::default();
    let tokens = diagnostics.read(Source::new("a formula", text));
    let cursor = &mut Cursor::new(&tokens, &mut diagnostics);
    triapl_logic::formula(cursor, &mut |c| c.name("an atom").map(|name| name.text)).unwrap()
}

fn subsets() -> impl Iterator<Item = Vec<String>> {
    (0..1 << ATOMS.len()).map(|bits| {
        (0..ATOMS.len()).filter(|atom| bits >> atom & 1 == 1).map(|atom| ATOMS[atom].into()).collect()
    })
}

impl Subject {
    /// By truth tables.
    fn entails(&self, beliefs: &[String], formula: &str) -> bool {
        let is_true =
            |text: &str, atoms: &[String]| parse(text).evaluate(|atom| atoms.contains(&atom.to_string()));
        match self.language {
            "core" => is_true(formula, beliefs),
            _ => subsets()
                .all(|atoms| is_true(formula, &atoms) || beliefs.iter().any(|each| !is_true(each, &atoms))),
        }
    }

    fn breaks(&mut self, beliefs: &[String], [before, program, after]: [&str; 3]) -> bool {
        if !self.entails(beliefs, before) {
            return false;
        }
        let command =
            ["outcomes", FILE, "--beliefs", &beliefs.join(", "), "-i", program, "--max-states", "5000"];
        let meaning = report(&self.json(&command));
        self.agree(command, &meaning["complete"], &true.into());
        meaning["final_beliefs"].as_array().into_iter().flatten().any(|end| !self.entails(&texts(end), after))
    }
}

/// A belief base that refutes has to replay. Where none does, all closed ones and some classical ones are tried.
#[test]
fn a_triple_is_the_outcomes_from_each_belief_base() {
    let expected = ["core: holds", "core: refuted", "classical: holds", "classical: refuted"];
    for_agents(
        12,
        |language| matches!(language, "core" | "classical"),
        &expected,
        |subject| {
            for _ in 0..3 {
                let (before, program) = (subject.sentence(2), subject.program());
                let other = subject.sentence(1);
                let after = subject.pick(&[before.clone(), format!("{before} or {other}"), other]);
                let (triple, statement) =
                    ([&*before, &program, &after], format!("{{{before}}} O_m({program}) {{{after}}}"));
                let flags = ["--max-states", "2000"];
                let finding = subject
                    .findings(std::slice::from_ref(&statement), &format!("models: [File({FILE:?})]"), &flags)
                    .remove(0);
                subject.count(format!(
                    "{}: {}",
                    subject.language,
                    finding["verdict"].as_str().unwrap_or("refused")
                ));
                if let Some(line) = texts(&finding["witness"]["explanation"]).last() {
                    let listed = line.strip_prefix("from {").unwrap().split_once('}').unwrap().0;
                    let beliefs: Vec<String> =
                        listed.split(", ").filter(|each| !each.is_empty()).map(Into::into).collect();
                    let breaks = subject.breaks(&beliefs, triple);
                    subject.require(breaks, || format!("{statement} is refuted, but not {line}"));
                    continue;
                }
                subject.agree(&statement, &finding["verdict"], &"holds".into());
                let bases: Vec<Vec<String>> = match subject.language {
                    "core" => subsets().collect(),
                    _ => (0..8)
                        .map(|more| {
                            (0..more / 2).map(|_| subject.sentence(2)).chain([before.clone()]).collect()
                        })
                        .collect(),
                };
                let breaking = bases.into_iter().find(|beliefs| subject.breaks(beliefs, triple));
                subject
                    .require(breaking.is_none(), || format!("{statement} holds, but not from {breaking:?}"));
            }
        },
    );
}

/// Whatever the agent can come to believe, some mental state believes a satisfiable formula.
#[test]
fn a_triple_of_goal_is_prove() {
    for_agents(
        12,
        |language| language == "goal",
        &["holds", "refuted"],
        |subject| {
            let (before, after) = (subject.sentence(1), subject.sentence(1));
            let action = subject.pick(&["a", "b", "b1", "adopt(p)", "drop(q)"]);
            let triple =
                format!("{{B({before})}} {action} {{{}({after})}}", subject.pick(&["B", "not B", "not G"]));
            subject.write("proved.agent", &format!("{}prove {triple}.\n", subject.text));
            let (stated, proved) = (
                subject.verdict_on(&triple),
                subject.run(&["prove", "proved.agent", "--max-states", "20000"]),
            );
            subject.count(stated.clone());
            subject.agree(triple, &*stated, verdict(proved.status));

            let is_satisfiable = !subject.entails(std::slice::from_ref(&before), "false");
            let impossible = format!("{{B({before})}} drop(p) {{false}}");
            let stated = subject.verdict_on(&impossible);
            subject.agree(impossible, &*stated, if is_satisfiable { "refuted" } else { "holds" });
        },
    );
}
