//! Random agents over a small alphabet.

use triapl_claims::specimen::{Dice, Generator, ProgramText};
use triapl_kernel::file::Frontend;

use super::{Asl, Chapter};

type Grammar = [(&'static str, &'static [&'static str])];

const COMMON: &Grammar = &[
    ("#c", &["1", "2"]),
    ("#t", &["1", "2", "X", "X", "Y", "_"]),
    ("#fact", &["f", "~f", "p(#c)", "p(#c)", "q(#c)", "link(#c, #c)"]),
    ("#literal", &["f", "~f", "p(#t)", "p(#t)", "q(#t)", "link(#t, #t)"]),
    (
        "#when",
        &[
            "",
            "",
            "",
            "",
            " when #literal",
            " when not #literal",
            " when link(X, Y) & X < Y",
            " when p(X) & X < far",
        ],
    ),
    ("#effect", &["+#fact", "+#fact", "-#fact", "-p(_)", "-~f, +f"]),
    ("#body", &["#step", "#step", "#step; #step", "#step; #step", "#step; #step; #step"]),
];

const CHAPTER: &Grammar = &[
    (
        "#step",
        &[
            "a",
            "a",
            "b",
            "b",
            "c(#c)",
            "c(#c)",
            "?#literal",
            "?p(X); c(X)",
            "!go",
            "!go",
            "!get(#t)",
            "!get(Y); c(Y)",
            "!a",
        ],
    ),
    ("#context", &["", "", " : #literal", " : #literal & #literal"]),
    ("#head", &["+!go", "+!get(X)", "+!get(#c)", "+!a"]),
];

const EXTENSION: &Grammar = &[
    (
        "#step",
        &[
            "a",
            "c(#c)",
            ".print(X)",
            "?#literal",
            "!go",
            "!get(#t)",
            "+#fact",
            "+#fact",
            "-#literal",
            "-+p(#c)",
            "-+f",
            "?p(X); -+q(3 - X)",
            "X = #c",
            "not #literal",
        ],
    ),
    (
        "#context",
        &[
            "",
            "",
            " : #literal",
            " : not #literal",
            " : #literal | #literal",
            " : p(X) & X < 2",
            " : near(X)",
        ],
    ),
    ("#head", &["+!go", "+!get(X)", "+!get(#c)", "+#literal", "+#literal", "-#literal"]),
];

fn agent(dice: &mut Dice, header: &str, own: &Grammar) -> String {
    let mut lines = vec![
        header,
        "action a#when => #effect.",
        "action b => #effect, #effect.",
        "action c(X) => +q(X), #effect.",
    ];
    lines.extend(["#fact."].repeat(dice.within(2..=7)));
    let usual = ["p(#c).", "+!go <- b.", "+!get(X) : p(X) <- c(X).", "+!get(#c).", "+!a#context <- a."];
    lines.extend(usual.into_iter().filter(|_| dice.chance(0.9)));
    lines.extend(["#head#context <- #body."].repeat(dice.within(0..=2)));
    lines.extend(["plan #body."].repeat(dice.pick(&[1, 2, 2, 2])));
    dice.expand(&(lines.join("\n") + "\n"), &[COMMON, own].concat())
}

pub fn generator() -> Generator<ProgramText> {
    Generator::of_text::<Chapter>(
        Chapter::NAME,
        "language agentspeak. +!go. +!go. +!go. +!go. +!go.",
        |dice| {
            let header = dice.pick(&["language agentspeak.", "language agentspeak.\nintentions apart."]);
            agent(dice, header, CHAPTER)
        },
    )
}

pub(crate) fn asl_generator() -> Generator<ProgramText> {
    Generator::of_text::<Asl>(Asl::NAME, "language asl. +!go. +!go. +!go. +!go. +!go.", |dice| {
        agent(dice, "language asl.\nnear(X) :- p(X) | link(Y, X) & p(Y).", EXTENSION)
    })
}
