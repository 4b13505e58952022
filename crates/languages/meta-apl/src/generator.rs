//! Random programs: a few rules for goals, under one of several schedulers, in a small world.

use triapl_claims::specimen::{Dice, Generator, ProgramText};
use triapl_kernel::file::Frontend;

use super::Syntax;

const GRAMMAR: &[(&str, &[&str])] = &[
    ("#atom", &["p", "q", "r"]),
    ("#goal", &["#atom", "#atom", "#atom", "p and q"]),
    ("#belief", &["#atom", "#atom", "#atom", "r <- p", "q <- p and r"]),
    ("#query", &["#atom", "not #atom", "not #atom", "#atom or not #atom", "not #atom and not #atom"]),
    ("#when", &["", "", " when #query"]),
    ("#effect", &["+#atom", "+#atom", "+#atom", "-#atom", "+#atom, -#atom"]),
    ("#results", &["#effect", "#effect", "#effect | #effect", "#effect | skip"]),
    ("#act", &["a", "b"]),
    ("#change", &["add_bel(#belief)", "del_bel(#belief)", "add_goal(#goal)", "del_goal(#goal)"]),
    ("#step", &["#act", "#act", "#act", "B(#query)?", "achieve(#goal)", "#change"]),
    ("#body", &["#step", "#step", "#step; #step"]),
    ("#guard", &["", "", " | B(#query)"]),
    ("#run", &["step", "exec"]),
    // The rules for goals have contexts without plans, and these keep to the plans of those.
    ("#object", &["true", "true", "B(#query)"]),
    (
        "#scheduler",
        &[
            "| not plan(_, _, _, a, step(_, _, _, _, _)) and plan(G, true, P, a, X) ~> step(G, true, P, a, X)",
            "| not plan(_, _, _, a, exec(_, _, _, _, _)) and plan(G, C, P, a, X) ~> exec(G, C, P, a, X)",
            "| plan(G, true, P, a, X) ~> #run(G, true, P, a, X)",
            "| plan(G, true, P, a, P) ~> exec(G, true, P, a, P)",
        ],
    ),
    (
        "#extra",
        &[
            "| plan(G, #object, P, na, X) and X != E ~> del_bel(#atom)",
            "| plan(G, true, P, a, achieve(H); X) ~> del_plan(G, true, P, a, achieve(H); X); X",
            "| plan(G, true, P, a, achieve(H); _) ~> add_goal(H)",
            "| plan(G, true, P, a, X) and X = #act; _ and B(#query) ~> del_plan(G, true, P, a, X)",
            "| plan(G, C, P, a, step(H, true, Q, a, X)) and B(#query) ~> step(G, C, P, a, step(H, true, Q, a, X))",
            "| plan(G, true, P, a, #act; X) and not plan(_, _, _, a, E) ~> X",
            "| plan(#goal, true, _, a, _) ~> #step",
        ],
    ),
];

/// How likely each declaration is.
const LINES: &[(f64, &str)] = &[
    (0.4, "beliefs #belief."),
    (0.2, "world #atom."),
    (0.1, "hidden #atom."),
    (1.0, "action a#when => #results."),
    (1.0, "action b#when => #results."),
    (0.2, "action b => #results."),
    (0.1, "event e when #query => #effect."),
    (0.1, "event f when not #atom => achieve(#goal)."),
    (0.9, "goals p."),
    (0.4, "goals #goal."),
    (1.0, "rule p ~> #body."),
    (0.5, "rule #goal#guard ~> #body."),
    (0.95, "rule #scheduler."),
    (0.5, "rule #extra."),
];

const EXAMPLE: &str = "language meta-apl.
beliefs p, q, r. action a, b. rule ~> a. rule ~> b. rule ~> a; b. rule ~> b; a.";

pub fn generator() -> Generator<ProgramText> {
    Generator::of_text::<Syntax>(Syntax::NAME, EXAMPLE, write)
}

fn write(dice: &mut Dice) -> String {
    let mut text = String::from("language meta-apl.\n");
    for &(probability, line) in LINES {
        if dice.chance(probability) {
            text += &(dice.expand(line, GRAMMAR) + "\n");
        }
    }
    text
}
