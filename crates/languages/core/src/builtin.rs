//! The built-in interpreters, in the meta-language.
//!
//! Each has only runs of the object level, and is stuck exactly where that is: none idles for ever.

use std::sync::Arc;

use triapl_kernel::STANDARD;

/// Up to so many rules are tried one after the other. More are halved first, to bound the nesting.
const CHAIN: usize = 8;

/// `rules` has the names of the rules in the order of the file.
pub(super) fn interpreters(rules: &[Arc<str>]) -> Vec<(&'static str, String)> {
    let rules: Vec<&str> =
        rules.iter().map(|rule| if &**rule == "any" { "rule any" } else { rule }).collect();
    let each_round = [
        (STANDARD, "execute + apply(any)".to_string()),
        ("bold", "if enabled(execute) then execute else apply(any) fi".to_string()),
        ("cautious", "if enabled(apply(any)) then apply(any) else execute fi".to_string()),
        (
            "alternating",
            "if enabled(apply(any)) then apply(any); if enabled(execute) then execute else skip fi else execute fi".to_string(),
        ),
        ("ordered", first_rule(&rules)),
    ];
    each_round.into_iter().map(|(name, round)| (name, format!("while notEmptyPlan do {round} od"))).collect()
}

/// Executes, or applies the first of `rules` that is applicable.
fn first_rule(rules: &[&str]) -> String {
    match rules {
        [] => "execute".to_string(),
        [first, rest @ ..] if rules.len() <= CHAIN => {
            format!("if enabled(apply({first})) then execute + apply({first}) else {} fi", first_rule(rest))
        }
        _ => {
            let (early, late) = rules.split_at(rules.len() / 2);
            let any_early: Vec<_> = early.iter().map(|rule| format!("enabled(apply({rule}))")).collect();
            format!("if {} then {} else {} fi", any_early.join(" or "), first_rule(early), first_rule(late))
        }
    }
}
