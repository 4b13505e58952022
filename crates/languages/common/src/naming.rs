//! What every language says about a name that is unknown, or that is given twice.

use rustc_hash::FxHashMap;
use triapl_logic::first_order::Atom;
use triapl_syntax::{Cursor, Diagnostic, Diagnostics, Reported, Span, joined};

/// How many names a message lists.
const LISTED: usize = 20;

/// Reports the argument of `apply(…)`. `kind` is the language's word for a rule. An instance of a schema is offered as
/// a correction, but not listed.
pub fn no_such_rule<'a>(
    kind: &str,
    (name, span): (&str, Span),
    rules: impl IntoIterator<Item = &'a str>,
    instances: impl IntoIterator<Item = &'a str>,
    cursor: &mut Cursor<'_>,
) -> Reported {
    let rules: Vec<&str> = rules.into_iter().collect();
    let help = cursor.diagnostics.suggest(name, rules.iter().copied().chain(instances).chain(["any"]));
    let help = help.unwrap_or_else(|| match rules.len() {
        0 => format!("the agent has no {kind}s"),
        1..=LISTED => format!("the {kind}s are {}", joined(&rules)),
        _ => format!("the {kind}s are {}, …", joined(&rules[..LISTED])),
    });
    cursor.report(Diagnostic::error(span, format!("there is no {kind} `{name}`")).help(help))
}

/// `initial` is what a rule without a name has before its position.
pub fn rule_named_twice(name: &str, [first, second]: [Span; 2], initial: &str) -> Diagnostic {
    Diagnostic::error(second, format!("two rules are named `{name}`"))
        .related(first, "the first one")
        .help(format!("rename one of them; a rule without a name is `{initial}` and its position"))
}

pub fn check_rule_names<'a>(names: impl Iterator<Item = (&'a str, Span)>, diagnostics: &mut Diagnostics) {
    let mut seen = FxHashMap::default();
    for (name, span) in names {
        match seen.get(name) {
            Some(&first) => diagnostics.push(rule_named_twice(name, [first, span], "r")),
            None => drop(seen.insert(name, span)),
        }
    }
}

/// What may have been meant by an atom that is not among the `known` names and arities.
pub fn correction<'a>(
    atom: &Atom,
    known: impl Iterator<Item = (&'a str, usize)> + Clone,
    diagnostics: &Diagnostics,
) -> Option<String> {
    let mut arities: Vec<usize> =
        known.clone().filter(|(name, _)| *name == &*atom.name).map(|(_, arity)| arity).collect();
    arities.sort_unstable();
    arities.dedup();
    match arities.is_empty() {
        true => diagnostics.suggest(&atom.name, known.map(|(name, _)| name)),
        false => Some(format!("elsewhere its number of arguments is {}", joined(arities))),
    }
}
