//! The built-in interpreters, in the meta-language. Each has only runs of the object level.

use std::sync::Arc;

use triapl_kernel::STANDARD;

/// `rules` has the names of the rules in the order of the file.
pub(super) fn interpreters(rules: &[Arc<str>]) -> Vec<(&'static str, String)> {
    let until_empty = |round: &str| format!("while notEmptyPlan do {round} od");
    // A loop has to stop at the first empty goal base that it tests. So the choice to go on is made before the test.
    let revive = "if emptyPlan then skip + apply(any) else skip fi";
    let applications: Vec<String> = rules.iter().map(|rule| format!("apply(rule {rule})")).collect();
    vec![
        (STANDARD, until_empty("execute + apply(any)")),
        ("reactive", format!("{revive}; {}", until_empty(&format!("(execute + apply(any)); {revive}")))),
        ("bold", until_empty("if enabled(execute) then execute else apply(any) fi")),
        ("cautious", until_empty("if enabled(apply(any)) then apply(any) else execute fi")),
        ("ordered", until_empty(&first_applicable(&applications))),
    ]
}

/// Executes, or makes the first of `applications` that is enabled. Halving them bounds the nesting.
fn first_applicable(applications: &[String]) -> String {
    match applications {
        [] => "execute".to_string(),
        [only] => format!("execute + {only}"),
        _ => {
            let (early, late) = applications.split_at(applications.len() / 2);
            let tests: Vec<_> = early.iter().map(|application| format!("enabled({application})")).collect();
            format!(
                "if {} then {} else {} fi",
                tests.join(" or "),
                first_applicable(early),
                first_applicable(late)
            )
        }
    }
}
