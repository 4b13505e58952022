//! A generated agent in a folder of its own, and the ways to ask about it.

use std::collections::BTreeMap;
use std::fmt::Debug;

use serde_json::Value;
use tempfile::TempDir;
use triapl::languages::LANGUAGES;
use triapl_base::random::WyRand;

use crate::binary::{Ran, triapl_in};

pub const FILE: &str = "x.agent";

/// Many generated agents have infinitely many states.
pub const LIMIT: [&str; 2] = ["--max-states", "200"];

pub struct Subject {
    /// Its generator, or `classical` for a core agent in that logic.
    pub language: &'static str,
    pub text: String,
    /// Another agent of its kind, to take parts from.
    pub donor: String,
    pub folder: TempDir,
    random: WyRand,
    faults: Vec<String>,
    /// How often each kind of comparison came to which answer.
    seen: BTreeMap<String, usize>,
}

fn agents(count: usize) -> Vec<(&'static str, Vec<String>)> {
    let mut all = Vec::new();
    for generator in &LANGUAGES.catalogue.generators {
        let sample = generator.sample();
        let texts = || (0..).map(|index| sample(17, index));
        let is_classical = |text: &String| text.starts_with("logic classical");
        all.push((generator.language, texts().filter(|text| !is_classical(text)).take(count + 1).collect()));
        if generator.language == "core" {
            all.push(("classical", texts().filter(is_classical).take(count + 1).collect()));
        }
    }
    all
}

/// Runs a property on so many agents of each kind that is `wanted`. It has to have come to all of `expected`, so that
/// a test whose questions are all refused or undecided fails.
pub fn for_agents(count: usize, wanted: fn(&str) -> bool, expected: &[&str], property: fn(&mut Subject)) {
    let count = count * std::env::var("ONE_ANSWER").map_or(1, |factor| factor.parse().unwrap());
    let (kinds, mut faults, mut seen) = (agents(count), Vec::new(), BTreeMap::<String, usize>::new());
    for (kind, (language, texts)) in (0..).zip(kinds).filter(|(_, (language, _))| wanted(language)) {
        let before: usize = seen.values().sum();
        for (index, pair) in (0..).zip(texts.windows(2)) {
            let mut subject = Subject {
                language,
                text: pair[0].clone(),
                donor: pair[1].clone(),
                folder: tempfile::tempdir().unwrap(),
                random: WyRand::new(kind << 32 | index),
                faults: Vec::new(),
                seen: BTreeMap::new(),
            };
            subject.write(FILE, &pair[0]);
            property(&mut subject);
            subject.seen.into_iter().for_each(|(what, times)| *seen.entry(what).or_default() += times);
            if !subject.faults.is_empty() {
                faults.push(format!(
                    "{}\non {language} {index}:\n{}",
                    subject.faults.join("\n"),
                    subject.text
                ));
            }
        }
        assert!(seen.values().sum::<usize>() > before, "nothing was compared in {language}");
    }
    println!("{seen:#?}");
    assert!(faults.is_empty(), "{} agents got two answers:\n\n{}", faults.len(), faults.join("\n"));
    expected.iter().for_each(|what| assert!(seen.contains_key(*what), "never came to `{what}`: {seen:#?}"));
}

pub fn any_language(_: &str) -> bool {
    true
}

/// What an exit status says.
pub fn verdict(status: i32) -> &'static str {
    ["holds", "refuted", "refused", "inconclusive"].get(status as usize).unwrap_or(&"crashed")
}

/// `null` if there is no report.
pub fn report(ran: &Ran) -> Value {
    serde_json::from_str(&ran.stdout).unwrap_or_default()
}

pub fn texts(list: &Value) -> Vec<String> {
    list.as_array().into_iter().flatten().map(|item| item.as_str().unwrap().to_string()).collect()
}

impl Subject {
    pub fn below(&mut self, count: usize) -> usize {
        self.random.below(count as u32) as usize
    }

    pub fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())].clone()
    }

    pub fn shuffled<T>(&mut self, mut items: Vec<T>) -> Vec<T> {
        (1..items.len()).rev().for_each(|last| items.swap(last, self.below(last + 1)));
        items
    }

    pub fn write(&self, name: &str, text: &str) {
        std::fs::write(self.folder.path().join(name), text).unwrap();
    }

    /// Within the usual limit, unless the arguments have another.
    pub fn run(&mut self, arguments: &[&str]) -> Ran {
        let limit = if arguments.contains(&LIMIT[0]) { &[][..] } else { &LIMIT };
        let ran = triapl_in(self.folder.path(), &[arguments, limit].concat());
        self.require(verdict(ran.status) != "crashed", || format!("{arguments:?} crashed: {}", ran.stderr));
        ran
    }

    pub fn json(&mut self, arguments: &[&str]) -> Ran {
        self.run(&[arguments, &["--format", "json"]].concat())
    }

    /// The finding on each statement, or `null` if they are refused. `fields` are the other fields of their claims.
    pub fn findings(&mut self, statements: &[String], fields: &str, flags: &[&str]) -> Vec<Value> {
        let names: Vec<String> = (0..statements.len()).map(|number| format!("{number}.ron")).collect();
        for (name, statement) in names.iter().zip(statements) {
            self.write(name, &format!("(name: \"x\", statement: {statement:?}, {fields}, expected: Holds)"));
        }
        let names: Vec<&str> = names.iter().map(String::as_str).collect();
        let ledger = report(&self.json(&[&["check"], &names[..], flags].concat()));
        (0..statements.len()).map(|number| ledger["claims"][number].clone()).collect()
    }

    pub fn verdicts(&mut self, statements: &[String], flags: &[&str]) -> Vec<String> {
        let findings = self.findings(statements, &format!("models: [File({FILE:?})]"), flags);
        findings.iter().map(|finding| finding["verdict"].as_str().unwrap_or("refused").to_string()).collect()
    }

    pub fn verdict_on(&mut self, statement: &str) -> String {
        self.verdicts(&[statement.to_string()], &[]).remove(0)
    }

    pub fn require(&mut self, is_fine: bool, fault: impl FnOnce() -> String) {
        self.faults.extend((!is_fine).then(fault));
    }

    /// Notes that a kind of comparison was made.
    pub fn count(&mut self, what: String) {
        *self.seen.entry(what).or_default() += 1;
    }

    pub fn agree<T: PartialEq + Debug>(&mut self, question: impl Debug, first: T, second: T) {
        self.require(first == second, || {
            format!("{question:?}\n  one way:   {first:?}\n  the other: {second:?}")
        });
    }

    /// The two runs have to end alike and print the same.
    pub fn same_output(&mut self, what: &str, first: &[&str], second: &[&str]) {
        let [one, other] = [first, second].map(|arguments| {
            let ran = self.json(arguments);
            let mut report = report(&ran);
            // These come in the order in which their formulas were first read.
            if let Some(Value::Array(premises)) = report.pointer_mut("/properties/0/vacuous") {
                premises.sort_by_key(Value::to_string);
            }
            (verdict(ran.status), report)
        });
        self.count(format!("{what}: {}", one.0));
        self.agree((first, second), one, other);
    }
}
