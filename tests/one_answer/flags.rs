//! A flag, against the same text written into the file.

use crate::subject::{FILE, Subject, any_language, for_agents, report, verdict};

impl Subject {
    /// The agent with the donor's first declaration under this keyword in place of its own, and that text for a flag.
    /// Among several agents it is the first one's.
    fn replaced(&self, keyword: &str) -> Option<(String, String)> {
        let is_bare_fact = |line: &str| {
            let is_agentspeak = matches!(self.language, "agentspeak" | "asl") && keyword == "beliefs";
            let first = line.trim_start_matches('~').split(['(', '.']).next().unwrap_or_default();
            is_agentspeak && ["f", "p", "q", "link"].contains(&first)
        };
        let body = |line: &str| {
            let declared = line.strip_prefix(keyword).or(Some(line).filter(|line| is_bare_fact(line)));
            declared.map(|rest| rest.trim().trim_end_matches('.').to_string())
        };
        let new = self.donor.lines().find_map(body)?;
        let mut sections = self.text.split("\nagent ").map(str::to_string).collect::<Vec<_>>();
        let own = usize::from(sections.len() > 1);
        let kept: Vec<&str> = sections[own].lines().filter(|line| body(line).is_none()).collect();
        sections[own] = format!("{}\n{keyword} {new}.\n", kept.join("\n"));
        Some((sections.join("\nagent "), format!("{}{new}", self.owner())))
    }
}

#[test]
fn plan_and_beliefs_are_their_declarations() {
    for_agents(4, any_language, &["--plan: holds", "--beliefs: holds"], |subject| {
        for keyword in ["plan", "beliefs"] {
            let Some((text, value)) = subject.replaced(keyword) else { continue };
            subject.write("written.agent", &text);
            let (flag, formula) = (format!("--{keyword}"), subject.temporal(2));
            let command =
                subject.pick(&[vec!["compare"], vec!["outcomes", "-w"], vec!["verify", "--ltl", &formula]]);
            subject.same_output(
                &flag,
                &[&command[..], &[FILE, &flag, &value]].concat(),
                &[&command[..], &["written.agent"]].concat(),
            );
        }
    });
}

/// The declarations hide a built-in interpreter and use each other, and each can be in any of the places.
#[test]
fn included_declarations_are_the_files_own() {
    for_agents(3, any_language, &["command: holds", "statement: holds", "statement: refuted"], |subject| {
        let hidden = subject.interpreters().into_iter().find(|name| name != "standard").unwrap();
        let declarations = [
            format!("interpreter mine = {hidden}; later.\n"),
            format!("interpreter {hidden} = {}.\n", subject.pick(&["skip", "standard"])),
            format!("interpreter later = if {} then skip else standard fi.\n", subject.test()),
            format!("property asked = {} or part.\n", subject.temporal(1)),
            format!("property part = {}.\n", subject.temporal(2)),
        ];
        let mut places = [subject.text.clone(), String::new(), String::new()];
        declarations.iter().for_each(|declaration| places[subject.below(3)] += declaration);
        subject.write("written.agent", &format!("{}{}", subject.text, declarations.concat()));
        ["own.agent", "one.agent", "two.agent"]
            .iter()
            .zip(&places)
            .for_each(|(name, text)| subject.write(name, text));
        let includes = ["--include", "one.agent", "--include", "two.agent"];

        for command in [&["compare", "-i", "mine"][..], &["verify", "--ltl", "asked", "-i", "mine"]] {
            let included = [command, &["own.agent"], &includes].concat();
            subject.same_output("command", &included, &[command, &["written.agent"]].concat());
        }
        let statements =
            ["ltl(asked, mine)".to_string(), format!("O_m(mine) = O_m({hidden})"), "O_m(mine) = O_o".into()];
        let mut verdicts = |fields: &str, flags: &[&str]| -> Vec<_> {
            subject
                .findings(&statements, fields, flags)
                .iter()
                .map(|finding| finding["verdict"].clone())
                .collect()
        };
        let written = verdicts(r#"models: [File("written.agent")]"#, &[]);
        let included = verdicts(r#"models: [File("own.agent")]"#, &includes);
        let stated = verdicts(
            &format!(r#"models: [File("own.agent")], interpreters: {:?}"#, places[2]),
            &includes[..2],
        );
        written.iter().for_each(|verdict| {
            subject.count(format!("statement: {}", verdict.as_str().unwrap_or("refused")))
        });
        subject.agree((&statements, &places[1..]), [&written, &written], [&included, &stated]);
    });
}

/// The claim's language may be known only from a file that the flag replaces.
#[test]
fn the_flags_for_models_are_the_claims_fields() {
    for_agents(
        1,
        |language| !language.contains('/'),
        &["--sample", "--seed", "--size"],
        |subject| {
            let (statement, seed) =
                (["O_m(standard) = O_o and not infinite".to_string()], 1 + subject.below(100));
            let language =
                format!("language: {:?}", if subject.is_core() { "core" } else { subject.language });
            let sample = format!("{language}, models: [Sample(count: 8, seed: {seed})]");
            let mut cases = vec![
                (
                    format!("models: [File({FILE:?}), Sample(count: 99, seed: {seed})]"),
                    ["--sample", "8"].map(String::from),
                    sample.clone(),
                ),
                (
                    format!("{language}, models: [Sample(count: 8, seed: 0)]"),
                    ["--seed".into(), seed.to_string()],
                    sample,
                ),
            ];
            let all = |size| format!("models: [All(size: {size}, atoms: 1, empty_heads: true)]");
            cases.extend(subject.is_core().then(|| (all(5), ["--size", "2"].map(String::from), all(2))));
            for (fields, [flag, value], written) in cases {
                let findings = [
                    subject.findings(&statement, &fields, &[&flag, &value]),
                    subject.findings(&statement, &written, &[]),
                ];
                subject.require(!findings[1][0].is_null(), || format!("{written} is refused"));
                subject.agree((fields, &flag, value), &findings[0], &findings[1]);
                subject.count(flag);
            }
        },
    );
}

#[test]
fn an_interpreter_is_the_same_by_name_and_spelt_out() {
    for_agents(2, any_language, &["holds"], |subject| {
        let program = subject.program();
        subject.write("written.agent", &format!("{}interpreter mine = {program}.\n", subject.text));
        let [spelt, named] = [[FILE, &program], ["written.agent", "mine"]].map(|[file, interpreter]| {
            let ran = subject.json(&["outcomes", file, "--interpreter", interpreter]);
            (verdict(ran.status), ["outcomes", "diverges", "stuck"].map(|field| report(&ran)[field].clone()))
        });
        subject.count(spelt.0.into());
        subject.agree(program, spelt, named);
    });
}
