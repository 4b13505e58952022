//! Random agents in the 3APL of section 4.1. Few have a rule that its cycles never apply.

use triapl_claims::specimen::{Dice, Generator, ProgramText};

/// Most revisions end, since the translation of one that does not has infinitely many states between two actions.
const GRAMMAR: &[(&str, &[&str])] = &[
    ("#effect", &["+p", "+q", "+f", "+f", "-f", "-p", "+p, -f", "+q, -p", "+q, +f"]),
    ("#when", &["", "", "", " when f", " when not f", " when not p or f"]),
    ("#goals", &["p", "p, q", "p, q", "p, q", "p and q", "p and q", "p, r"]),
    ("#query", &["B(f)", "B(f)", "not B(f)", "not B(f)", "B(p) or B(f)", "not B(q)", "B(r)"]),
    ("#guard", &["", "", " | #query"]),
    ("#action", &["a", "a", "b", "b", "ins(f)", "del(f)"]),
    ("#step", &["#action", "#action", "#action", "(#query)?", "go"]),
    ("#p", &["ins(p)", "#step; ins(p)", "#step; ins(p)", "#step", "#step; #step", "go"]),
    ("#q", &["ins(q)", "#step; ins(q)", "#step; ins(q)", "#step", "#step; #step"]),
    ("#other", &["G(p)#guard ~> #p", "G(q)#guard ~> #q", "G(p and q) ~> #p", "G(r) ~> #action"]),
    ("#idle", &["G(p)#guard ~> E", "G(p)#guard ~> G(q)", "G(q) ~> true"]),
    ("#body", &["#action", "#action", "#action; #action", "#action; go", "(#query)?", "E", "E"]),
    (
        "#revision",
        &[
            "go#guard ~> #body",
            "a#guard ~> b",
            "a | #query ~> E",
            "b; ins(p)#guard ~> ins(q)",
            "B(f)?#guard ~> #action",
        ],
    ),
];

const DECLARATIONS: &[(f64, &str)] = &[
    (0.4, "beliefs f"),
    (1.0, "define r <- q and f"),
    (1.0, "abstract go"),
    (1.0, "action a#when => #effect"),
    (1.0, "action b#when => #effect"),
    (0.1, "action a => #effect"),
    (1.0, "goals #goals"),
    (1.0, "rule G(p)#guard ~> #p"),
    (0.9, "rule G(q)#guard ~> #q"),
    (0.25, "rule #other"),
    (0.7, "rule go#guard ~> #body"),
    (0.4, "rule #revision"),
    (0.08, "rule #idle"),
    // A goal is reached before its plan has ended, and is then lost again.
    (0.1, "rule G(p) ~> ins(p); go.\nrule G(q) ~> B(p)?; #action; del(p)"),
];

pub(crate) fn propositional() -> Generator<ProgramText> {
    let example =
        "language goal-directed. beliefs f. define r <- q and f. abstract go. action a, b => +p, +q.
            goals p, q. rule G(p) ~> a. rule G(q) ~> b. rule go ~> a. rule go ~> b. rule a ~> b.";
    Generator::of_text::<triapl_goal_directed::Syntax>("goal-directed/propositional", example, write)
}

fn write(dice: &mut Dice) -> String {
    let mut text = "language goal-directed.\n".to_string();
    for &(chance, declaration) in DECLARATIONS {
        if dice.chance(chance) {
            text += &(dice.expand(declaration, GRAMMAR) + ".\n");
        }
    }
    text
}
