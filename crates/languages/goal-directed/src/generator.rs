//! Random agents over a small alphabet. They are safe by construction.

use triapl_claims::specimen::{Dice, Generator, ProgramText};
use triapl_kernel::file::Frontend;

use super::Syntax;

/// `#plan` and `#step` have no free variable, and `#usesX` has only X. Most selected plans do work towards their goal,
/// or few runs would finish.
const GRAMMAR: &[(&str, &[&str])] = &[
    ("#c", &["1", "2"]),
    ("#p", &["p", "q"]),
    ("#fact", &["f", "#p(#c)", "#p(#c)"]),
    ("#effect", &["+f", "-f", "+done", "+done", "+#p(#c)", "-#p(#c)", "-#p(_)"]),
    ("#when", &["", "", "", "", " when f", " when not #p(#c)"]),
    ("#goal", &["done", "done", "p(#c)", "p(#c)", "p(1) and p(2)", "done and p(#c)", "both(#c)"]),
    (
        "#wanted",
        &["G(done)", "G(done)", "G(p(#c))", "G(both(#c))", "G(done and p(#c))", "G(done) and G(p(#c))"],
    ),
    (
        "#literal",
        &["B(f)", "not B(f)", "B(#p(#c))", "not B(#p(#c))", "not B(#p(Z))", "B(q(_))", "not B(done)"],
    ),
    ("#query", &["#literal", "#literal", "#literal", "#literal or #literal", "#literal and #literal"]),
    ("#guard", &["", "", " | #query"]),
    (
        "#bindsX",
        &[
            "B(#p(X))",
            "B(q(X))",
            "B(p(X)) or B(q(X))",
            "B(q(X)) and not B(p(X))",
            "B(q(X) and X < 2)",
            "B(X in 1..2)",
        ],
    ),
    ("#usesX", &["set(X)", "set(X)", "unset(X)", "get(X)", "a; set(X)"]),
    ("#action", &["a", "a", "b", "b", "set(#c)", "unset(#c)", "ins(done)", "go"]),
    (
        "#step",
        &[
            "#action",
            "#action",
            "#action",
            "#action",
            "(#query)?",
            "B(#p(X))?; #usesX",
            "B(q(X))?; set(X)",
            "(#bindsX)?; #usesX",
            "if #query then #action else #action fi",
            "if #bindsX then #usesX fi",
            "while #literal do #action od",
            "while B(p(Y)) do B(p(Y))?; unset(Y) od",
        ],
    ),
    ("#plan", &["#step", "#step", "#step; #step"]),
    ("#before", &["", "", "#step; "]),
    ("#after", &["", "", "", "; #step"]),
    (
        "#selection",
        &[
            "#wanted#guard ~> #plan",
            "G(p(X))#guard ~> #usesX",
            "G(done) | #bindsX ~> #usesX",
            "true | B(f) ~> del(f)#after",
        ],
    ),
    (
        "#revision",
        &[
            "go#guard ~> #plan",
            "a#guard ~> #plan",
            "b | #query ~> #action; b",
            "a; set(X) ~> #usesX",
            "set(X) | not B(q(X)) ~> ins(q(X)); set(X)",
            "unset(X)#guard ~> E",
            "B(#p(Y))?#guard ~> #action",
            "B(q(#c))? ~> #plan",
            "B(q(Y))? ~> B(#p(Y))?",
            "B(f)? ~> #plan",
            "(not B(#p(Y)))? ~> #action",
            "if B(#p(Y)) then set(Y) fi ~> #action",
        ],
    ),
    (
        "#reconsideration",
        &[
            "#wanted#guard ~> true",
            "#wanted#guard ~> G(#goal)",
            "G(p(X))#guard ~> G(both(X))",
            "G(done) | #bindsX ~> G(p(X))",
            "G(done)#guard ~> G(done) and G(#goal)",
            "true | #query ~> G(#goal)",
        ],
    ),
];

/// Each declaration with its chance.
const DECLARATIONS: &[(f64, &str)] = &[
    (0.1, "option drop_entailing"),
    (0.1, "option whole_goal_base"),
    (1.0, "beliefs q(#c), #fact"),
    (1.0, "define both(X) <- p(X) and q(X)"),
    (1.0, "abstract go, get(X)"),
    (1.0, "action a#when => #effect"),
    (1.0, "action b#when => #effect, #effect"),
    (1.0, "action set(X) => +p(X)"),
    (1.0, "action unset(X) => -p(X)"),
    (0.95, "goals #goal"),
    (0.35, "goals #goal"),
    (0.25, "plan #plan"),
    (0.1, "plan #plan for #wanted"),
    (0.8, "rule G(done)#guard ~> #beforeins(done)#after"),
    (0.8, "rule G(p(X))#guard ~> #beforeset(X)#after"),
    (0.6, "rule G(both(X)) ~> ins(q(X)); set(X)"),
    (0.3, "rule #selection"),
    (0.7, "rule go ~> #action"),
    (0.7, "rule get(X) ~> set(X)"),
    (0.5, "rule #revision"),
    (0.45, "rule #reconsideration"),
];

const EXAMPLE: &str = "language goal-directed. beliefs f, p(1), q(1). define both(X) <- p(X) and q(X).
        abstract go, get(X). action a, b, set(X), unset(X) => +done. goals done and p(2) and both(2).
        rule a ~> E. rule a ~> E. rule a ~> E. rule a ~> E. rule a ~> E. rule a ~> E. rule a ~> E. rule a ~> E.";

pub fn generator() -> Generator<ProgramText> {
    Generator::of_text::<Syntax>(Syntax::NAME, EXAMPLE, write)
}

fn write(dice: &mut Dice) -> String {
    let mut text = "language goal-directed.\n".to_string();
    for &(chance, declaration) in DECLARATIONS {
        if dice.chance(chance) {
            text += &dice.expand(declaration, GRAMMAR);
            text += ".\n";
        }
    }
    text
}
