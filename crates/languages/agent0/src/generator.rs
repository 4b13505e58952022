//! Random agents over a small alphabet.

use triapl_claims::specimen::{Dice, Generator, ProgramText};
use triapl_kernel::file::Frontend;

use super::Syntax;

const GRAMMAR: &[(&str, &[&str])] = &[
    ("#n", &["1", "2"]),
    ("#fact", &["f", "g", "neg(g)", "p(#n)", "q(#n)"]),
    ("#effect", &["+f", "-f", "+g", "-g", "+neg(g)", "-neg(g), +g", "+p(#n)", "-p(_)", "+q(#n)"]),
    ("#when", &["", "", "", "", " when f", " when not g"]),
    ("#private", &["a", "b", "a", "b", "c(#n)"]),
    ("#pattern", &["#private", "#private", "c(_)", "refrain #private"]),
    ("#test", &["B(#fact)", "B(#fact)", "not B(#fact)", "not B(q(_))", "CMT(#pattern)", "not CMT(#pattern)"]),
    ("#condition", &["#test", "#test", "#test and #test"]),
    ("#binder", &["B(p(X))", "B(p(X))", "B(p(X)) and #test", "B(q(X))", "CMT(c(X))", "CMT(refrain c(X))"]),
    (
        "#action",
        &[
            "#private",
            "#private",
            "#private",
            "#private",
            "refrain #pattern",
            "if #condition then #action fi",
            "if #condition or #condition then #private fi",
            "if #binder then #open fi",
        ],
    ),
    ("#open", &["c(X)", "c(X)", "c(X)", "refrain c(X)", "if not B(q(X)) then c(X) fi"]),
    // A rule fires again and again unless its action ends its condition, so most of them do.
    (
        "#rule",
        &[
            "B(f) ~> a",
            "B(f) and #test ~> if #condition then a fi",
            "not B(g) and #test ~> b",
            "B(p(X)) ~> c(X)",
            "#binder ~> #open",
            "CMT(#private) and #test ~> #action",
            "#condition ~> #action",
        ],
    ),
    (
        "#capability",
        &["#private when #condition", "#private when #condition or #condition", "c(X) when not B(q(X))"],
    ),
];

const EXAMPLE: &str = "language agent0. beliefs f, g, neg(h), p(1), q(1). action a, b, c(X).
        rule ~> a. rule ~> a. rule ~> a.";

pub fn generator() -> Generator<ProgramText> {
    Generator::of_text::<Syntax>(Syntax::NAME, EXAMPLE, write)
}

fn write(dice: &mut Dice) -> String {
    let mut lines = vec!["language agent0".to_string()];
    if dice.chance(0.5) {
        lines.push("feasibility".to_string());
    }
    let facts = ["f", dice.pick(&["g", "neg(g)"]), "p(1)", "p(2)", "q(1)"];
    let facts: Vec<&str> = facts.into_iter().filter(|_| dice.chance(0.55)).collect();
    lines.push(format!("beliefs {}", facts.join(", ")));
    lines.push("action a#when => -f, #effect".to_string());
    lines.push("action b#when => #effect, +g".to_string());
    lines.push(dice.pick(&["action c(X) => -p(X), +q(X)", "action c(X)#when => -p(_), +q(X)"]).to_string());
    for (declaration, counts) in
        [("capability #capability", 0..=2), ("rule #rule", 1..=3), ("plan #action", 0..=2)]
    {
        lines.extend(vec![declaration.to_string(); dice.within(counts)]);
    }
    dice.expand(&(lines.join(".\n") + ".\n"), GRAMMAR)
}
