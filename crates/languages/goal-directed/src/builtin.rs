//! The deliberation strategies, in the meta-language.
//!
//! Section 4 describes all but the last two. Those are the cycles of Doan, Alechina and Logan's section 4.1.

use triapl_kernel::STANDARD;

pub(super) fn interpreters() -> Vec<(&'static str, String)> {
    let until_finished = |round: &str| format!("while not finished do {round} od");
    let work = |execute: &str, novelty: &str| format!("{execute} + revisePlan + selectPlan({novelty})");
    let one_plan = work("execute", "new_goal");
    let collecting = |work: &str| {
        let round = preferring("collect", &format!("{work} + reviseGoal"));
        format!("while not finished or enabled(collect) do {round} od")
    };
    vec![
        (STANDARD, until_finished("execute + apply(any)")),
        ("one_plan", until_finished(&format!("{one_plan} + reviseGoal"))),
        ("eager", until_finished(&preferring("reviseGoal", &one_plan))),
        ("patient", until_finished(&preferring(&one_plan, "reviseGoal"))),
        ("blind", until_finished(&preferring(&work("execute", "new_plan"), "reviseGoal"))),
        ("collecting", collecting(&one_plan)),
        ("consecutive", collecting(&work("execute(current)", "new_goal"))),
        ("interleaved", until_finished(&cycle("execute"))),
        ("non_interleaved", until_finished(&cycle("execute(current)"))),
    ]
}

/// One of the meta-actions of the choice `first`, or `second` if none of them is enabled.
fn preferring(first: &str, second: &str) -> String {
    let tests: Vec<String> = first.split(" + ").map(|action| format!("enabled({action})")).collect();
    format!("if {} then {first} else {second} fi", tests.join(" or "))
}

/// Selects all plans, revises them for as long as it can, and executes one step. Without such a step it goes on
/// only if revision has removed a plan to some effect, and else is stuck.
fn cycle(execute: &str) -> String {
    let exhaust = |action: &str| format!("while enabled({action}) do {action} od");
    let select = "selectPlan(new_head)";
    format!(
        "{}; {}; if not enabled({execute}) and (finished or enabled({select})) then skip else {execute} fi",
        exhaust(select),
        exhaust("revisePlan")
    )
}
