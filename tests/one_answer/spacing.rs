//! An argument, against the same with other spacing.

use serde_json::Value;

use crate::subject::{FILE, Subject, any_language, for_agents, report, texts, verdict};

/// The fields that repeat an argument as it was typed.
const ECHOES: &[&str] =
    &["name", "statement", "formula", "interpreter", "observation", "notes", "moves", "vacuous"];

fn without_echoes(value: &mut Value) {
    match value {
        Value::Object(fields) => {
            fields.retain(|name, _| !ECHOES.contains(&&**name));
            fields.values_mut().for_each(without_echoes);
        }
        Value::Array(items) => items.iter_mut().for_each(without_echoes),
        _ => {}
    }
}

impl Subject {
    /// Spaces come and go around brackets and separators, and at both ends.
    fn respaced(&mut self, text: &str) -> String {
        let (mut spaced, is_tight) = (String::new(), self.below(2) == 0);
        let mut space = || if is_tight { "" } else { self.pick(&["", " ", "  ", "\t"]) };
        for piece in text.split_inclusive(['(', ')', ',', ';', ':', '{', '}']) {
            let body = piece.trim_end_matches(['(', ')', ',', ';', ':', '{', '}']);
            spaced += &[space(), body.trim(), space(), &piece[body.len()..]].concat();
        }
        spaced + space()
    }

    /// The last argument is respaced.
    fn ignores_spacing(&mut self, arguments: &[&str]) {
        let (last, others) = arguments.split_last().unwrap();
        let answers = [last.to_string(), self.respaced(last), self.respaced(last)].map(|argument| {
            let ran = self.json(&[others, &[&argument]].concat());
            let mut report = report(&ran);
            without_echoes(&mut report);
            (argument, (verdict(ran.status), ran.stderr.contains("matches"), report))
        });
        self.count(format!("{}: {}", others[others.len() - 1], answers[0].1.0));
        answers
            .iter()
            .for_each(|(argument, answer)| self.agree((others, last, argument), &answers[0].1, answer));
    }
}

#[test]
fn programs_and_formulas_ignore_spacing() {
    let expected =
        ["--ltl: holds", "--interpreter: holds", "--statement: holds", "--plan: holds", "--beliefs: holds"];
    for_agents(2, any_language, &expected, |subject| {
        let (formula, program, name) = (subject.temporal(3), subject.program(), subject.interpreter());
        subject.ignores_spacing(&["verify", FILE, "--ltl", &formula]);
        let command = subject.pick(&["compare", "interpreters"]);
        subject.ignores_spacing(&[command, FILE, "--interpreter", &program]);
        let statement = format!("true or {}", subject.fact(&name));
        subject.ignores_spacing(&["falsify", "--model", FILE, "--statement", &statement]);
        for keyword in ["plan", "beliefs"] {
            let own = subject.text.lines().find_map(|line| line.strip_prefix(keyword)?.strip_suffix('.'));
            // In `p :- q` the colon is part of a longer symbol.
            if let Some(text) = own.filter(|text| !text.contains(":-")).map(|text| subject.owner() + text) {
                subject.ignores_spacing(&["outcomes", FILE, &format!("--{keyword}"), &text]);
            }
        }
    });
}

#[test]
fn patterns_ignore_spacing() {
    let expected = ["--hide: holds", "--observe: holds", "--rename: holds", "--choices: holds"];
    for_agents(3, any_language, &expected, |subject| {
        let tree = report(&subject.json(&["tree", FILE, "--depth", "4"]));
        let each = |field: &str| tree[field].as_array().into_iter().flatten();
        let labels: Vec<String> =
            each("nodes").filter_map(|node| node["label"].as_str().map(Into::into)).collect();
        let beliefs: Vec<String> = each("states").flat_map(|state| texts(&state["beliefs"])).collect();
        let reduce = ["reduce", FILE, "--relation", "weak"];
        if !beliefs.is_empty() {
            let observed = format!("{}, {}", subject.pick(&beliefs), subject.pick(&beliefs));
            subject.ignores_spacing(
                &[&reduce[..], &["--hide", "execute, apply", "--observe", &observed]].concat(),
            );
        }
        if !labels.is_empty() {
            let (one, other) = (subject.pick(&labels), subject.pick(&labels));
            subject.ignores_spacing(&[&reduce[..], &["--hide", &format!("{one}, {other}")]].concat());
            subject.ignores_spacing(&[&reduce[..], &["--rename", &format!("{one}={other}")]].concat());
            subject.ignores_spacing(&["step", FILE, "--choices", &labels[0]]);
        }
    });
}
