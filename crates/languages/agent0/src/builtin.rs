//! The built-in interpreters, in the meta-language: the object level, and the control loop of section 7.5.

use triapl_kernel::STANDARD;

const FIRE: &str = "while enabled(apply(any)) do apply(any) od";
const CHECK: &str = "while enabled(drop) do drop od";
/// Refrain actions go first, or they would prevent nothing for certain.
const EXECUTE: &str =
    "while enabled(execute) do if enabled(execute(refrain)) then execute(refrain) else carry_out fi od";

pub(super) fn interpreters(has_feasibility_rule: bool) -> Vec<(&'static str, String)> {
    let until_finished = |round: &str| format!("while not finished do {round} od");
    // An agent that can do nothing is stuck at `execute`. Empty cycles would make it diverge instead.
    let cycle = |first: &str, second: &str| {
        let can_move = "enabled(execute) or enabled(apply(any)) or enabled(drop)";
        until_finished(&format!("if {can_move} then {first}; {second}; {EXECUTE} else execute fi"))
    };
    let any_step = if has_feasibility_rule { "execute + apply(any) + drop" } else { "execute + apply(any)" };
    vec![
        (STANDARD, until_finished(any_step)),
        ("loop", cycle(FIRE, CHECK)),
        ("check_first", cycle(CHECK, FIRE)),
    ]
}
