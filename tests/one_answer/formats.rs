//! The text, JSON, LaTeX and HTML of one report, and its exit status.
//!
//! Each says in its own way what the JSON says. They are compared by their letters and digits.

use serde_json::Value;

use crate::questions::RELATIONS;
use crate::subject::{FILE, Subject, any_language, for_agents, report, texts, verdict};

const ROWS: [&str; 2] = ["--rows", "10000"];

/// Text leaves out the middle of what is longer.
const ITEMS: usize = 12;

fn letters(text: &str) -> String {
    text.chars().filter(|&c| c.is_ascii_alphanumeric() || c == '⊥').collect()
}

/// What a reader of the compiled document sees.
fn typeset(latex: &str) -> String {
    let body = latex.split_once(r"\begin{document}").map_or("", |(_, body)| body);
    let lines: Vec<&str> = body.lines().filter(|line| !line.starts_with('%')).collect();
    let text = lines.join("\n").replace(r"\bot", "⊥").replace(r"\\", " ");
    let mut pieces = text.split('\\');
    let first = pieces.next().unwrap_or_default().to_string();
    pieces.fold(first, |seen, piece| {
        let length =
            piece.strip_prefix("hspace*{").and_then(|rest| rest.split_once('}')).map(|(_, rest)| rest);
        seen + length.unwrap_or(piece.trim_start_matches(|c: char| c.is_ascii_alphabetic()))
    })
}

/// What a reader of the page sees.
fn shown(html: &str) -> String {
    let body = html.split_once("</pre>").map_or("", |(_, behind_the_source)| behind_the_source);
    let text: String =
        body.split('<').map(|piece| piece.split_once('>').map_or(piece, |(_, text)| text)).collect();
    ["&lt;", "&gt;", "&amp;", "&quot;"].iter().fold(text, |text, entity| text.replace(entity, " "))
}

/// What any format has to say of a report, in the words of the text.
fn contents(command: &str, report: &Value) -> Vec<String> {
    let each = |list: &Value| list.as_array().cloned().unwrap_or_default();
    let beliefs = |state: &Value| texts(&state["beliefs"]).join(", ");
    let mut said: Vec<String> = each(&report["outcomes"]).iter().map(beliefs).collect();
    let tables = each(&report["meanings"]).into_iter().chain([report.clone()]);
    for meaning in tables.chain(each(&report["properties"])).chain(each(&report["claims"])) {
        if let (Some("states"), Some(most)) =
            (meaning["limit"]["kind"].as_str(), meaning["limit"]["at"].as_u64())
        {
            said.push(format!("the limit of {most} states was reached"));
        }
        for set in each(&meaning["plan_sets"]) {
            said.extend((0..each(&set["automaton"]).len().min(ITEMS)).map(|state| format!("X{state} =")));
            said.push("namely X0, where X0 =".into());
        }
    }
    match command {
        "outcomes" => said.push(match report["diverges"].as_bool() {
            Some(true) => "⊥: yes".into(),
            Some(false) => "⊥: no".into(),
            None => "⊥:".into(),
        }),
        "explore" => said.extend(["states", "transitions"].map(|count| format!("{count} {}", report[count]))),
        "tree" => {
            said.extend(report["computations"]["stuck"].as_str().map(|_| "runs that get stuck".to_string()))
        }
        "chain" => {
            said.extend(
                each(&report["approximants"])
                    .iter()
                    .flat_map(|round| each(&round["added"]))
                    .map(|s| beliefs(&s)),
            );
            said.push(
                if report["settles"].is_null() { "not known to have settled" } else { "settles at" }.into(),
            );
            said.extend((report["forgotten"]["diverges"] == true).then(|| "forgets the ⊥".to_string()));
        }
        "compare" => {
            for theorem in each(&report["theorems"]) {
                let (name, sides) = (theorem["name"].as_str().unwrap(), texts(&theorem["sides"]).join(" = "));
                said.push(format!("{name} {sides} {}", theorem["verdict"].as_str().unwrap_or("not claimed")));
            }
        }
        "verify" => said.extend(report["verdict"].as_str().map(Into::into)),
        "equiv" => said.push(match report["verdict"].as_str().unwrap() {
            "holds" => format!("{} holds:", report["relation"]),
            other => format!("{} is {other}", report["relation"]),
        }),
        "check" => {
            let finding = &report["claims"][0];
            let undecided = finding["met"].as_u64().unwrap() - finding["models"].as_u64().unwrap();
            said.push(format!("x {}", finding["verdict"]));
            said.extend(
                (finding["verdict"] == "holds" && undecided > 0)
                    .then(|| format!("holds, {undecided} undecided")),
            );
        }
        _ => {}
    }
    said
}

impl Subject {
    fn says(&mut self, question: &[&str], format: &str, text: &str, contents: &[String]) {
        let seen = letters(text);
        for lacking in contents.iter().filter(|part| !seen.contains(&letters(part))) {
            self.require(false, || format!("{question:?} as {format} lacks `{lacking}`"));
        }
    }

    /// Gives the report.
    fn says_the_same(&mut self, question: &[&str]) -> Value {
        let [json, ron, text, latex] = ["json", "ron", "text", "latex"]
            .map(|format| self.run(&[question, &ROWS, &["--format", format]].concat()));
        let report = report(&json);
        let complete =
            report["complete"].as_bool().map(|is_complete| verdict(if is_complete { 0 } else { 3 }));
        let stated = report["verdict"].as_str().or(complete).unwrap_or("refused");
        self.count(format!("{}: {stated}", question[0]));
        self.agree(question, [&json, &ron, &text, &latex].map(|ran| verdict(ran.status)), [stated; 4]);
        if stated != "refused" {
            let contents = contents(question[0], &report);
            self.says(question, "text", &text.stdout, &contents);
            self.says(question, "LaTeX", &typeset(&latex.stdout), &contents);
        }
        report
    }
}

#[test]
fn meanings_are_whole_in_every_format() {
    let expected =
        ["outcomes: holds", "outcomes: inconclusive", "chain: holds", "tree: holds", "infinite set"];
    for_agents(2, any_language, &expected, |subject| {
        // Where a rule lengthens the plan, stopping at any time gives infinitely many outcomes.
        let stopping = "while enabled(apply(any)) and not B(z) do apply(any) od";
        if subject.is_core() {
            subject.write(
                "open.agent",
                &format!("{}abstract more. rule more ~> more; a. rule more ~> E.", subject.text),
            );
            let question =
                ["outcomes", "open.agent", "--plan", "more", "-i", stopping, "--max-states", "900"];
            if !subject.says_the_same(&question)["plan_sets"].is_null() {
                subject.count("infinite set".into());
            }
        }
        let (program, domain) = (subject.program(), subject.pick(&["egli-milner", "hoare", "smyth"]));
        subject.says_the_same(&["outcomes", FILE, "--max-states", "20"]);
        subject.says_the_same(&["chain", FILE, "-i", &program, "--powerdomain", domain, "--depth", "8"]);
        let question =
            subject.pick(&[&["explore", FILE][..], &["tree", FILE, "--depth", "3"], &["interpreters", FILE]]);
        subject.says_the_same(question);
    });
}

#[test]
fn verdicts_are_the_same_in_every_format() {
    let expected =
        ["compare: holds", "verify: refuted", "equiv: holds", "equiv: refuted", "check: holds", "undecided"];
    for_agents(2, any_language, &expected, |subject| {
        let (program, formula) = (subject.program(), subject.temporal(2));
        subject.write(FILE, &format!("{}property asked = {formula}.\n", subject.text));
        let comparison = subject.says_the_same(&["compare", FILE, "-i", &program]);
        let verification = subject.says_the_same(&["verify", FILE, "-i", &program]);
        let question = [&["report", FILE, "-i", &program][..], &ROWS].concat();
        let page = subject.run(&question);
        subject.agree(&question, verdict(page.status), comparison["verdict"].as_str().unwrap_or("refused"));
        let property = verification["verdict"].as_str().map(|verdict| format!("{verdict} asked ="));
        let said: Vec<_> = contents("compare", &comparison).into_iter().chain(property).collect();
        subject.says(&question, "HTML", &shown(&page.stdout), &said);

        let (side, relation) = (format!("{FILE}@{program}"), subject.pick(RELATIONS));
        let asked = subject.pick(&[vec!["--relation", relation], Vec::new()]);
        subject.says_the_same(&[vec!["equiv", FILE, &side], asked].concat());

        let language = if subject.is_core() { "core" } else { subject.language };
        let models =
            format!("language: {language:?}, models: [Sample(count: 6, seed: {})]", subject.below(100));
        subject.write(
            "x.ron",
            &format!("(name: \"x\", statement: \"M(standard) = M(standard)\", {models}, expected: Holds)"),
        );
        let finding = &subject.says_the_same(&["check", "x.ron", "--max-states", "9"])["claims"][0];
        let is_cut = finding["met"] != finding["models"];
        subject.agree(("the limit in", finding), !finding["limit"].is_null(), is_cut);
        subject.count(if is_cut { "undecided" } else { "all decided" }.into());
    });
}
