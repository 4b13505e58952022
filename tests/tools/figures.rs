//! LaTeX, SVG and the HTML report. With pdflatex installed, `cargo test --test tools figures -- --ignored` compiles the LaTeX.

use std::process::Command;

use triapl::equivalence::{Relation, System};
use triapl::report::{derivations_latex, derivations_svg, hasse_svg, sequence_svg, tree_svg};
use triapl::{Agent, Loader, Options, Report};

const HOSTILE: &str = r"\input{x} $^^M% #&_~ ]] <b> é ω 日";

fn coin() -> Agent {
    Agent::open("specs/coin.agent").unwrap()
}

fn documents() -> Vec<(&'static str, String)> {
    let (usual, mut cut) = (Options::default(), Options::default());
    cut.limits.states = Some(2);
    let derivations =
        coin().stepper(&Options::under("skip; execute + apply(heads)")).unwrap().next_derivations(9).unwrap();
    let [mut left, mut right] = [HOSTILE, "a"]
        .map(|label| System::parse_aut(HOSTILE, format!("des (0,1,2)\n(0,\"{label}\",1)")).unwrap());
    vec![
        ("table", coin().compare(&usual).unwrap().to_latex()),
        ("cut_table", coin().compare(&cut).unwrap().to_latex()),
        ("tree", coin().tree(&usual).unwrap().to_latex()),
        ("chain", coin().chain(&usual).unwrap().to_latex()),
        ("derivations", derivations_latex(&derivations)),
        ("hostile", left.compare(&mut right, Relation::Strong, &usual).to_latex()),
    ]
}

#[test]
fn latex_documents() {
    for (name, document) in documents() {
        assert!(!document.contains(r"\input") && !document.contains("^^"), "{name}");
        insta::assert_snapshot!(name, document);
    }
}

#[test]
fn latex_has_a_glyph_for_the_notation_of_every_language() {
    for (path, text) in triapl::workbench::examples().filter(|(path, _)| path.ends_with(".agent")) {
        let mut agent = Agent::parse(text).unwrap();
        let mut stepper = agent.stepper(&Options::default()).unwrap();
        for _ in 0..6 {
            let derivations = stepper.next_derivations(9).unwrap();
            assert!(!derivations_latex(&derivations).contains("U+"), "{path}");
            if !derivations.is_empty() {
                stepper.take(derivations.len() - 1).unwrap();
            }
        }
    }
}

#[test]
#[ignore = "needs pdflatex"]
fn pdflatex_compiles_them() {
    let folder = tempfile::tempdir().unwrap();
    for (name, document) in documents() {
        std::fs::write(folder.path().join("figure.tex"), document).unwrap();
        let mut pdflatex = Command::new("pdflatex");
        let output =
            pdflatex.args(["-interaction=nonstopmode", "figure.tex"]).current_dir(&folder).output().unwrap();
        assert!(output.status.success(), "{name}: {}", String::from_utf8_lossy(&output.stdout));
    }
}

/// Each box as its left, top, right and bottom edge.
fn boxes(svg: &str) -> Vec<[f64; 4]> {
    let rectangle = |line: &str| {
        let value = |name: &str| {
            line.split_once(&format!(" {name}=\""))
                .unwrap()
                .1
                .split('"')
                .next()
                .unwrap()
                .parse::<f64>()
                .unwrap()
        };
        [value("x"), value("y"), value("x") + value("width"), value("y") + value("height")]
    };
    svg.lines()
        .filter(|line| line.starts_with("<g class=\"node") || line.starts_with("<g class=\"label"))
        .map(rectangle)
        .collect()
}

#[test]
fn nothing_overlaps_in_a_tree_or_a_hasse_diagram() {
    for name in ["commute", "cleaning-robot", "section-6-2", "goal/shopping"] {
        let mut agent = Agent::open(format!("specs/{name}.agent")).unwrap();
        let (tree, chain) =
            (agent.tree(&Options::default()).unwrap(), agent.chain(&Options::default()).unwrap());
        assert_eq!(boxes(&tree_svg(&tree)).len(), 2 * tree.nodes.len() - 1);
        for all in [boxes(&tree_svg(&tree)), boxes(&hasse_svg(&chain))] {
            for (index, a) in all.iter().enumerate() {
                assert!(a[0] >= 0.0 && a[1] >= 0.0, "{name}");
                assert!(
                    all[..index].iter().all(|b| a[2] <= b[0] || b[2] <= a[0] || a[3] <= b[1] || b[3] <= a[1]),
                    "{name}: {a:?}"
                );
            }
        }
    }
}

#[test]
fn a_hasse_diagram_has_every_set_and_every_cover() {
    // Over three outcomes: the cube of the sets with ⊥, and each set without ⊥ just above its twin.
    let svg = hasse_svg(&Agent::open("specs/commute.agent").unwrap().chain(&Options::default()).unwrap());
    assert_eq!((boxes(&svg).len(), svg.matches("class=\"line\"").count()), (16, 12 + 8));
    assert_eq!(svg.matches("class=\"arrow lit\"").count(), 3);
}

#[test]
fn runs_and_derivations_are_drawn_with_their_words() {
    let mut agent = coin();
    let mut stepper = agent.stepper(&Options::default()).unwrap();
    assert!(derivations_svg(&stepper.next_derivations(9).unwrap()).contains("heads: toss | true ~&gt; win"));
    assert!(stepper.take(1).unwrap() && stepper.take(0).unwrap());
    assert!(sequence_svg(stepper.as_ref()).contains(">2. apply(heads)<"));
}

#[test]
fn a_report_needs_nothing_else_and_keeps_text_as_text() {
    let text = "// </pre><script>alert(1)</script>\naction a => +p. plan a. property done = eventually B(p).";
    let (page, _) =
        Loader::text("/home/somebody/<i>.agent", text).plan("a; a").html_report(&Options::default()).unwrap();
    for absent in ["<script", "<i>", "somebody", " src=", " href=", "url("] {
        assert!(!page.contains(absent), "{absent}");
    }
    for present in ["&lt;script&gt;", "Corollary 1", "eventually B(p)", "<code>a; a</code>", "same leaves"] {
        assert!(page.contains(present), "{present}");
    }
    assert_eq!(page.matches("<svg").count(), 4);
}
