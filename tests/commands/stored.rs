//! What users have stored still opens, and still means the same.
//!
//! The files of `tests/stored/` are never edited. A new format or language adds its own.

use serde_json::Value;

use crate::binary::{json, triapl};

const FOLDER: &str = "tests/stored";

/// A later version may add fields.
fn assert_extends(new: &Value, old: &Value, place: &str) {
    match (new, old) {
        (Value::Object(_), Value::Object(fields)) => fields.iter().for_each(|(name, old)| {
            assert_extends(
                new.get(name).unwrap_or_else(|| panic!("{place} lacks {name}")),
                old,
                &format!("{place}/{name}"),
            )
        }),
        (Value::Array(new), Value::Array(old)) if new.len() == old.len() => {
            new.iter().zip(old).for_each(|(new, old)| assert_extends(new, old, place))
        }
        _ => assert_eq!(new, old, "{place}"),
    }
}

fn assert_reports(arguments: &[&str], report: &str) {
    let stored = serde_json::from_str(&std::fs::read_to_string(report).unwrap()).unwrap();
    assert_extends(&json(arguments, ""), &stored, report);
}

#[test]
fn agents_give_their_stored_reports() {
    let paths = std::fs::read_dir(format!("{FOLDER}/agents")).unwrap().map(|entry| entry.unwrap().path());
    let agents: Vec<_> =
        paths.map(|path| path.display().to_string()).filter(|path| !path.ends_with(".json")).collect();
    assert!(agents.len() >= 9);
    agents.iter().for_each(|agent| assert_reports(&["compare", agent], &format!("{agent}.json")));
}

#[test]
fn a_claim_and_its_shards_give_their_stored_report() {
    let report = format!("{FOLDER}/claim.json");
    assert_reports(&["check", &format!("{FOLDER}/claim.ron")], &report);
    assert_reports(&["merge", &format!("{FOLDER}/shards.json")], &report);
}

#[test]
fn a_certificate_is_accepted() {
    let (agent, certificate) = (format!("{FOLDER}/agents/core.agent"), format!("{FOLDER}/certificate.ron"));
    let status = |right: &str| {
        triapl(&["equiv", &agent, &format!("{agent}@{right}"), "--check", &certificate], "").status
    };
    assert_eq!(status("standard"), 0);
    assert_ne!(status("bold"), 0);
}
