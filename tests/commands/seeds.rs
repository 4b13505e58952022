//! A seed means the same agents in every build and in every version.
//!
//! The files of `tests/stored/seeds/` are never edited. If a generator has to change, add another beside it.

use std::ops::ControlFlow;

use triapl::languages::LANGUAGES;
use triapl_core::enumerate;

use crate::binary;

const SEEDS: [u64; 5] = [0, 1, 7, 1 << 32, u64::MAX];
const AGENTS: u64 = 300;

fn assert_stored(name: &str, text: &str) {
    let path = format!("tests/stored/seeds/{}.txt", name.replace('/', "-"));
    assert_eq!(text, std::fs::read_to_string(&path).unwrap_or_default(), "{path} would have to be:\n{text}");
}

/// FNV-1a, written out since a library's hash may change too.
fn digest(texts: impl IntoIterator<Item = String>) -> String {
    let bytes = texts.into_iter().flat_map(|text| text.into_bytes().into_iter().chain([0]));
    let step = |hash: u64, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    format!("{:016x}", bytes.fold(0xcbf2_9ce4_8422_2325, step))
}

#[test]
fn seeds_give_their_stored_agents() {
    for generator in &LANGUAGES.catalogue.generators {
        let sample = generator.sample();
        let line = |seed| {
            let indices = (0..AGENTS).chain([u64::MAX]);
            format!("seed {seed}: {}\n", digest(indices.map(|index| sample(seed, index))))
        };
        assert_stored(generator.language, &format!("{}\n{}", SEEDS.map(line).concat(), sample(1, 0)));
    }
    let names: Vec<_> = LANGUAGES.catalogue.generators.iter().map(|generator| generator.language).collect();
    assert!(names.len() >= 11, "a generator has gone from {names:?}");
}

#[test]
fn small_agents_are_listed_in_their_stored_order() {
    let mut text = String::new();
    for (atoms, empty_heads) in [(enumerate::MAX_SIZE, false), (1, false), (enumerate::MAX_SIZE, true)] {
        for size in 0..=4 {
            let mut agents = Vec::new();
            let _ = enumerate::of_size::<()>(size, atoms, empty_heads, &mut |sketch| {
                agents.push(sketch.agent().to_string());
                ControlFlow::Continue(())
            });
            let count = agents.len();
            text += &format!("size {size}, atoms {atoms}, {empty_heads}: {count}, {}\n", digest(agents));
        }
    }
    assert_stored("all", &text);
}

/// The stored shards have a digest without any agent of their sample.
#[test]
fn shards_merge_only_if_they_know_the_same_sample() {
    let merge = |shards: &str| {
        let script = format!(
            "old() {{ sed -n $1p seeds/shards.json; }}
             new() {{ triapl falsify standard standard --sample 9 --seed 2 --shard $1/2; }}
             ({shards}) | triapl merge -"
        );
        binary::shell("tests/stored".as_ref(), &script)
    };
    assert_eq!((merge("old 1; old 2").status, merge("new 1; new 2").status), (0, 0));
    assert!(merge("old 1; new 2").stderr.contains("different runs"));
}

const CHOOSER: &str = "abstract go. action a. action b. action c => +p.
    rule x: go ~> a; go. rule y: go ~> b; go. rule z: go ~> c; go. plan go.";

#[test]
fn seeds_give_their_stored_random_moves() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("x.agent"), CHOOSER).unwrap();
    let choices = |seed| {
        let script = format!("printf 'random 60\\nrun\\n' | triapl step x.agent --seed {seed}");
        let printed = binary::shell(folder.path(), &script).stdout;
        format!("seed {seed}: {}\n", printed.split_once("--choices ").unwrap().1.trim())
    };
    assert_stored("moves", &SEEDS.map(choices).concat());
}

#[test]
fn claims_always_get_the_same_functions() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("x.agent"), CHOOSER).unwrap();
    let claim = r#"(name: "x", statement: "forall f in functions(1), g in above(1, f): false",
        models: [File("x.agent")], expected: Holds)"#;
    std::fs::write(folder.path().join("x.ron"), claim).unwrap();
    let report = binary::json(&["check", folder.path().join("x.ron").to_str().unwrap()], "");
    let lines = report["claims"][0]["witness"]["explanation"].as_array().unwrap();
    let functions = lines.iter().map(|line| line.as_str().unwrap()).filter(|line| line.contains('↦'));
    insta::assert_snapshot!(functions.map(|line| format!("{line}\n")).collect::<String>());
}
