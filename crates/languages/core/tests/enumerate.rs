//! The list of all small core agents.

use std::collections::BTreeSet;
use std::ops::ControlFlow;

use triapl_core::enumerate::of_size;

fn texts(size: usize) -> Vec<String> {
    let mut texts = Vec::new();
    let _: ControlFlow<()> = of_size(size, size, false, &mut |sketch| {
        texts.push(sketch.agent().to_string());
        ControlFlow::Continue(())
    });
    texts
}

/// Size 1 is one belief, or one symbol that is an action or not, as the plan or as a head. Size 2 has
/// two beliefs (1); one symbol and one occurrence of an atom (5 + 1 as the plan, 7 + 3 as a head); and two
/// symbols, in 6 ways, in one of 5 shapes.
#[test]
fn the_smallest_sizes_are_as_counted_from_the_definition() {
    assert_eq!([0, 1, 2].map(|size| texts(size).len()), [1, 5, 1 + 16 + 30]);
}

#[test]
fn no_agent_is_a_renaming_of_another() {
    let all = texts(4);
    let known: BTreeSet<_> = all.iter().map(|text| tokens(text, "", "")).collect();
    assert_eq!(known.len(), all.len());
    for (one, other) in [("a", "b"), ("b", "c"), ("p", "q"), ("q", "r")] {
        for text in &all {
            let renamed = tokens(text, one, other);
            assert!(renamed == tokens(text, "", "") || !known.contains(&renamed), "{text}");
        }
    }
}

/// The declarations with two names swapped, in a form that ignores the order of sets.
fn tokens(text: &str, one: &str, other: &str) -> BTreeSet<Vec<Vec<String>>> {
    let swap = |word: &str| {
        let name = word.trim_start_matches(['+', '-']).trim_end_matches([';', ',', '.']);
        let sign = &word[..word.find(name).unwrap()];
        format!(
            "{sign}{}",
            if name == one {
                other
            } else if name == other {
                one
            } else {
                name
            }
        )
    };
    let part = |part: &str| {
        let mut words: Vec<String> = part.replace("not ", "-").split_whitespace().map(swap).collect();
        if !part.contains(';') {
            words.sort();
        }
        words
    };
    text.lines().map(|line| line.replace("when", "|").split(['|', '>', ':']).map(part).collect()).collect()
}
