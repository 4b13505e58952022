//! A statement about one model, against the command that decides the same thing.

use triapl::Verdict;

use crate::questions::RELATIONS;
use crate::subject::{FILE, Subject, any_language, for_agents, report, texts, verdict};

impl Subject {
    /// A statement may store a few times as many states as the command. So where only the statement is decided, the
    /// command gets a higher limit.
    fn decides_as(&mut self, statement: &str, command: &[&str]) {
        let limit = ["--max-states", self.pick(&["4", "200", "200"])];
        let stated = self.verdicts(&[statement.to_string()], &limit).remove(0);
        let mut status = self.run(&[command, &limit].concat()).status;
        if verdict(status) == "inconclusive" && stated != "inconclusive" {
            status = self.run(&[command, &["--max-states", "5000"]].concat()).status;
        }
        self.count(format!("{}: {}", command[0], verdict(status)));
        self.agree((statement, command, limit), &*stated, verdict(status));
    }
}

#[test]
fn ltl_is_verify() {
    for_agents(4, any_language, &["verify: holds", "verify: refuted", "verify: inconclusive"], |subject| {
        let formula = subject.temporal(3);
        subject.decides_as(&format!("ltl({formula})"), &["verify", FILE, "--ltl", &formula]);
        let (formula, program, fairness) =
            (subject.temporal(3), subject.program(), subject.pick(&["weak", "none"]));
        subject.decides_as(
            &format!("ltl({formula}, {program}, {fairness})"),
            &["verify", FILE, "--ltl", &formula, "--interpreter", &program, "--fairness", fairness],
        );
    });
}

#[test]
fn equiv_is_equiv() {
    for_agents(4, any_language, &["equiv: holds", "equiv: refuted", "equiv: inconclusive"], |subject| {
        for (argument, flag) in [("", &[][..]), (", beliefs", &["--observe", "beliefs"])] {
            let (relation, program) = (subject.pick(RELATIONS), subject.program());
            let side = format!("{FILE}@{program}");
            subject.decides_as(
                &format!("equiv({relation}, {program}, object{argument})"),
                &[&["equiv", &side, FILE, "--relation", relation], flag].concat(),
            );
        }
    });
}

#[test]
fn equations_are_compare() {
    for_agents(4, any_language, &["compare: holds", "compare: inconclusive", "loses", "keeps"], |subject| {
        let theorems = "O_o = O_m(standard) and O_m(standard) = M(standard) and O_o = M(standard)";
        subject.decides_as(theorems, &["compare", FILE]);

        let program = format!("skip; ({})", subject.program());
        let command = ["compare", FILE, "--interpreter", &program];
        subject.decides_as(&format!("O_m({program}) = M({program})"), &command);
        let comparison = report(&subject.json(&command));
        let is_whole = (0..2).all(|column| comparison["meanings"][column]["complete"] == true);
        for (list, statement) in
            [("lost", format!("O_o <= O_m({program})")), ("gained", format!("O_m({program}) <= O_o"))]
        {
            let differs = comparison[list].as_array().is_some_and(|list| !list.is_empty());
            if differs || is_whole {
                subject.count(if differs { "loses" } else { "keeps" }.into());
                let stated = subject.verdict_on(&statement);
                subject.agree(statement, &*stated, if differs { "refuted" } else { "holds" });
            }
        }
    });
}

#[test]
fn falsify_is_check() {
    for_agents(2, any_language, &["falsify: holds", "falsify: refuted", "replayed"], |subject| {
        let program = subject.interpreter();
        let statement = subject.fact(&program);
        let command = ["falsify", "--model", FILE, "--statement", &statement, "--output", "small.agent"];
        subject.decides_as(&statement, &command);
        if subject.folder.path().join("small.agent").exists() {
            subject.count("replayed".into());
            let replay = subject.run(&["falsify", "--model", "small.agent", "--statement", &statement]);
            subject.agree(("the replay of", &statement), verdict(replay.status), "refuted");
        }
    });
}

/// The other file may lack the atoms and the rules that the statement names.
#[test]
fn a_claim_on_two_files_is_the_claims_on_each() {
    for_agents(4, any_language, &["holds", "refuted"], |subject| {
        subject.write("other.agent", &subject.donor);
        let statement = [format!("ltl({})", subject.temporal(2))];
        let mut on = |files: &[&str]| {
            let models: Vec<_> = files.iter().map(|file| format!("File({file:?})")).collect();
            let finding = subject.findings(&statement, &format!("models: [{}]", models.join(", ")), &[]);
            serde_json::from_value::<Verdict>(finding[0]["verdict"].clone()).ok()
        };
        let (each, together) =
            ([on(&[FILE]), on(&["other.agent"])], [on(&[FILE, "other.agent"]), on(&["other.agent", FILE])]);
        // A statement that one of them refuses says nothing about that one.
        let expected = each.iter().any(Option::is_some).then(|| {
            each.into_iter()
                .map(|verdict| verdict.unwrap_or(Verdict::Inconclusive))
                .fold(Verdict::Holds, Verdict::and)
        });
        subject.count(expected.map_or("refused".into(), |verdict| verdict.to_string()));
        subject.agree((statement, subject.donor.clone()), together, [expected; 2]);
    });
}

/// If two agents cannot be told apart while their beliefs are observed, they believe the same at the start.
#[test]
fn what_is_observed_is_what_is_believed() {
    let has_static_beliefs =
        |language: &str| !matches!(language, "core" | "classical" | "agentspeak" | "congolog");
    for_agents(2, has_static_beliefs, &["told apart"], |subject| {
        let declaration = match subject.language {
            "goal" => "knowledge known.",
            "asl" => "known :- true.",
            "meta-apl" => "beliefs known <- base.",
            _ => "define known <- true.",
        };
        let text = format!(
            "{}\n{}\n",
            subject.text,
            if subject.language == "meta-apl" { "beliefs base." } else { "" }
        );
        let (header, rest) = text.split_once('\n').unwrap();
        subject.write(FILE, &text);
        subject.write("knowing.agent", &format!("{header}\n{declaration}\n{rest}"));
        let formula = format!("B({}known)", subject.owner());
        let believed = [FILE, "knowing.agent"]
            .map(|file| verdict(subject.run(&["verify", file, "--ltl", &formula]).status));
        subject.agree(&formula, believed, ["refuted", "holds"]);
        for observed in ["beliefs", "known"] {
            let command = ["equiv", FILE, "knowing.agent", "--observe", observed, "--relation", "strong"];
            let status = subject.run(&command).status;
            subject.count("told apart".into());
            subject.agree(command, verdict(status), "refuted");
        }
    });
}

#[test]
fn a_meaning_at_other_beliefs_is_outcomes() {
    for_agents(
        12,
        |language| matches!(language, "core" | "classical"),
        &["compared"],
        |subject| {
            let depth = if subject.language == "classical" { 2 } else { 0 };
            let beliefs = format!("{}, {}", subject.sentence(depth), subject.atom());
            let meaning =
                report(&subject.json(&["outcomes", FILE, "--beliefs", &beliefs, "--max-states", "5000"]));
            let outcomes = meaning["final_beliefs"].as_array().unwrap().iter();
            let members = outcomes.map(|each| format!("O_o(E, {{{}}})", texts(each).join(", ")));
            let end = if meaning["diverges"] == true { "bottom" } else { "nothing" };
            let statement = format!(
                "O_o({{{beliefs}}}) = {}",
                members.chain([end.into()]).collect::<Vec<_>>().join(" + ")
            );
            subject.count("compared".into());
            let stated = subject.verdict_on(&statement);
            subject.agree(statement, &*stated, "holds");
        },
    );
}
