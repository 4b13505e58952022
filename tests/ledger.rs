//! Every claim in `proofs-check/` has its expected verdict, and `docs/results.md` says just that.
//!
//! `LEDGER=overwrite cargo test --test ledger` rewrites the page below its marker.

use std::path::PathBuf;

use triapl::claims::{self, Finding, Search};
use triapl::{Limits, Verdict};

const PAGE: &str = "docs/results.md";
const MARKER: &str = "<!-- What follows is written by tests/ledger.rs. -->\n";

/// Symbols in the plan, heads and bodies of the papers' own counterexamples.
const EXAMPLES: [(&str, usize); 4] = [
    ("plan-revision/section-6.2", 9),
    ("compositional/unrestricted", 11),
    ("compositional/whole-body-restriction", 11),
    ("compositional/another-rule", 6),
];

/// Decided models, where a statement has so many instances on each that there are fewer than 10,000.
const LEAST: &[(&str, usize)] = &[
    ("meta-language/", 1000),
    ("goal/", 30),
    ("3apl/", 200),
    ("agentspeak/", 300),
    ("congolog/", 300),
    ("agent0/", 300),
    ("goal-directed/", 300),
    ("meta-apl/", 300),
];

fn sorted(folder: PathBuf) -> Vec<PathBuf> {
    let mut paths: Vec<_> = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort_by_key(|path| path.file_stem().map(ToOwned::to_owned));
    paths
}

fn page(findings: &[Finding]) -> String {
    let mut page =
        String::from("\n| Claim | Verdict | Decided | Undecided | Over |\n|---|---|--:|--:|---|\n");
    for finding @ Finding { name, tally, over, .. } in findings {
        let verdict = finding.verdict_in_words();
        let (files, generated): (Vec<_>, Vec<_>) =
            over.iter().cloned().partition(|models| models.ends_with(".agent"));
        let over: Vec<_> = (!files.is_empty())
            .then(|| format!("{} agent{} of `specs/`", files.len(), if files.len() == 1 { "" } else { "s" }))
            .into_iter()
            .chain(generated)
            .collect();
        page += &format!(
            "| [`{name}`](../proofs-check/{name}.ron) | {verdict} | {} | {} | {} |\n",
            tally.decided,
            tally.met - tally.decided,
            over.join("; ")
        );
    }
    for (finding, witness) in findings.iter().filter_map(|finding| Some((finding, finding.witness.as_ref()?)))
    {
        let explanation: String =
            witness.explanation.iter().skip(1).map(|line| format!("// {line}\n")).collect();
        let named = format!("// {}\n", witness.origin.rsplit("../").next().unwrap());
        let agent = if witness.is_shrunk { &witness.agent } else { &named };
        page += &format!(
            "\n## {}\n\n{}: `{}`\n\n```text\n{agent}{explanation}```\n",
            finding.name, finding.source, finding.statement
        );
    }
    page
}

#[test]
fn the_ledger() {
    let mut findings = Vec::new();
    for path in sorted("proofs-check".into()).into_iter().rev().flat_map(sorted) {
        let finding = claims::check(&claims::open(&path, &Search::default()).unwrap(), &Limits::default());
        assert_eq!(
            (PathBuf::from(format!("proofs-check/{}.ron", finding.name)), finding.verdict),
            (path, finding.expected)
        );
        // A claim about one of the papers' own programs has that as its only model. Any other is refuted by search.
        let files = finding.over.iter().filter(|models| models.ends_with(".agent")).count();
        if files < finding.over.len() {
            if let Some(witness) = &finding.witness {
                assert_eq!(files, 0, "{} was given its witness", finding.name);
                let most = EXAMPLES
                    .iter()
                    .find(|(name, _)| *name == finding.name)
                    .map_or(usize::MAX, |example| example.1);
                assert!(witness.is_shrunk && witness.symbols <= most, "{}\n{}", finding.name, witness.agent);
            }
            let least = LEAST
                .iter()
                .find(|(folder, _)| finding.name.starts_with(folder))
                .map_or(10_000, |least| least.1);
            assert!(finding.verdict != Verdict::Holds || finding.tally.decided >= least, "{}", finding.name);
        }
        findings.push(finding);
    }
    let text = std::fs::read_to_string(PAGE).unwrap();
    let expected = format!("{}{MARKER}{}", text.split_once(MARKER).unwrap().0, page(&findings));
    if std::env::var("LEDGER").is_ok_and(|mode| mode == "overwrite") {
        std::fs::write(PAGE, &expected).unwrap();
    }
    assert_eq!(std::fs::read_to_string(PAGE).unwrap(), expected);
}

/// Otherwise the models would be too small to say anything about the hypothesis.
#[test]
fn each_claim_about_restricted_rules_fails_without_its_hypothesis() {
    for name in ["lemma-1", "theorem-1", "least-solution", "rule-5.1", "atomic-heads"] {
        let text = std::fs::read_to_string(format!("proofs-check/compositional/{name}.ron")).unwrap();
        let unconditional = text.replace("\"restricted", "\"true").replace("\"atomic_heads", "\"true");
        let claim = claims::parse(name, unconditional, &Search::default()).unwrap();
        assert_eq!(claims::check(&claim, &Limits::default()).verdict, Verdict::Refuted, "{name}");
    }
}
