//! Messages about actions and goals that the file does not know.

use rustc_hash::FxHashSet;
use triapl_logic::first_order::{Expr, Expressions, Head};
use triapl_syntax::{Diagnostic, Diagnostics, Span};

use super::parse::PRINT;
use super::program::{Form, Forms, Program};
use super::spell::Spell;

/// Each action without a declaration, and each goal without a plan, at its first place.
pub(super) fn check(
    expressions: &Expressions,
    program: &Program,
    steps: &[(Expr, Span)],
    is_extended: bool,
    diagnostics: &mut Diagnostics,
) {
    let mut known = FxHashSet::default();
    known.extend(program.clauses.iter().map(|clause| (Form::Act, expressions.head(clause.action))));
    let triggers = program.plans.iter().map(|(_, plan)| expressions.step(plan.trigger));
    known.extend(triggers.map(|(form, atom)| (form, expressions.head(atom))));
    let mut reported = FxHashSet::default();
    for &(step, span) in steps {
        let (form, atom) = expressions.step(step);
        let key @ (Form::Act | Form::Achieve, Head::Symbol(name)) = (form, expressions.head(atom)) else {
            continue;
        };
        let (name, arity) = (expressions.name(name), expressions.arguments(atom).len());
        if &**name == PRINT || known.contains(&key) || !reported.insert(key) {
            continue;
        }
        let others = known.iter().filter_map(|&(other, head)| match head {
            Head::Symbol(name) if other == form => Some(&**expressions.name(name)),
            _ => None,
        });
        let (diagnostic, help) = match form {
            Form::Achieve => (
                Diagnostic::warning(span, format!("no plan is relevant to the goal `{name}/{arity}`")),
                format!(
                    "its intention stops here; a plan is written `+{} <- ….`",
                    expressions.spell_step(step)
                ),
            ),
            _ if is_extended => (
                Diagnostic::warning(
                    span,
                    format!("the action `{name}/{arity}` is not declared, and changes nothing"),
                ),
                format!(
                    "to give it an effect, write `action {name}{} => +p.`; in Jason it fails unless an environment does it",
                    if arity > 0 { "(…)" } else { "" }
                ),
            ),
            _ => (
                Diagnostic::error(span, format!("there is no action `{name}/{arity}`")),
                format!("declare it with `action`; a goal is written `!{name}`, and a test `?{name}`"),
            ),
        };
        let help = diagnostics.suggest(name, others).unwrap_or(help);
        diagnostics.push(diagnostic.help(help));
    }
}
