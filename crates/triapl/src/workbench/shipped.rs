//! The files that are in the binary, by their paths in the repository.

use serde_json::{Value, json};
use triapl_syntax::Source;

const FILES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/shipped.rs"));

pub fn shipped(path: &str) -> Option<&'static str> {
    FILES.iter().find(|(name, _)| *name == path).map(|(_, contents)| *contents)
}

/// The paths and the contents of all but the page.
pub fn examples() -> impl Iterator<Item = (&'static str, &'static str)> {
    FILES.iter().copied().filter(|(path, _)| !path.starts_with("crates/"))
}

/// The paths of the examples, the claims and the lessons, the last with their titles.
pub fn catalogue() -> Value {
    let under = |folder: &'static str, ending: &'static str| {
        FILES.iter().filter(move |(path, _)| path.starts_with(folder) && path.ends_with(ending))
    };
    let paths = |folder, ending| under(folder, ending).map(|(path, _)| *path).collect::<Vec<_>>();
    let lessons = under("docs/course/", ".md").filter(|(path, _)| !path.ends_with("README.md"));
    let lesson = |(path, text): &(&str, &str)| json!({ "path": path, "title": text.lines().next().unwrap_or_default().trim_start_matches("# ") });
    json!({
        "agents": ([paths("specs/", ".agent"), paths("specs/", ".asl"), paths("docs/course/", ".agent")].concat()),
        "systems": paths("specs/", ".aut"),
        "claims": paths("proofs-check/", ".ron"),
        "lessons": lessons.map(lesson).collect::<Vec<_>>(),
    })
}

/// The path that `link` stands for in the file `from`.
pub fn resolve(from: &str, link: &str) -> String {
    let mut parts: Vec<&str> = from.split('/').collect();
    parts.pop();
    for part in link.split('/') {
        match part {
            ".." => drop(parts.pop()),
            "." => {}
            _ => parts.push(part),
        }
    }
    parts.join("/")
}

/// A model that a claim names. Whatever folder the claim is thought to be in, `specs/` is the shipped one.
pub(super) fn model(path: &str) -> Result<Source, String> {
    let path = path.trim_start_matches("../");
    let contents = shipped(path).filter(|_| path.ends_with(".agent") || path.ends_with(".asl"));
    let missing = || {
        format!(
            "there is no example `{path}`; the workbench reads no files, and `File(\"editor\")` is the agent in the editor"
        )
    };
    contents.map(|contents| Source::new(path, contents)).ok_or_else(missing)
}
