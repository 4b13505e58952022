//! Errors in how names are used: of rules, actions and abstract plans. Warnings about what can never hold.

use rustc_hash::FxHashSet;
use triapl_common::deductive::{BUILT_IN, Believable, is_built_in, signature};
use triapl_common::naming::{check_rule_names, correction};
use triapl_logic::first_order::Atom;
use triapl_syntax::{Diagnostic, Diagnostics, Span};

use super::{Believed, Form, Plan, Program};

/// Unless `is_whole`, a declaration is missing, and so nothing is reported as unknown.
pub(super) fn check(program: &Program, is_whole: bool, end: Span, diagnostics: &mut Diagnostics) {
    check_rule_names(
        program.rules.iter().map(|rule| (&*rule.name, rule.place.0.unwrap_or(end))),
        diagnostics,
    );
    if !is_whole {
        return;
    }
    abstract_plans(program, end, diagnostics);
    let (believable, declared) = (program.believable(), &program.declarations);
    let queries =
        program.rules.iter().map(|rule| &rule.guard).chain(program.bodies().flat_map(Plan::queries));
    let asked = queries.flat_map(|query| query.atoms()).map(|Believed(conjunction)| conjunction);
    let conditions = declared.clauses.iter().map(|clause| &clause.condition);
    for query in asked.chain(conditions).chain(declared.definitions.iter().map(|rule| &rule.body)) {
        believable.warn(query, diagnostics);
    }
    let heads = program.rules.iter().filter_map(|rule| match &rule.form {
        Form::GoalRevision { head, .. } | Form::PlanSelection { head, .. } => Some(head),
        Form::PlanRevision { .. } => None,
    });
    let wantable = program.wantable();
    for query in heads.chain(program.plans.iter().map(|(_, goal)| goal)) {
        query.atoms().for_each(|atom| wantable.warn(atom, diagnostics));
    }
}

fn abstract_plans(program: &Program, end: Span, diagnostics: &mut Diagnostics) {
    let error = |atom: &Atom, title| Diagnostic::error(atom.place.0.unwrap_or(end), title);
    for atom in program.abstract_plans.iter().filter(|atom| program.is_action(atom)) {
        let error = error(atom, format!("`{}` is a basic action", atom.name));
        diagnostics.push(error.help("give the abstract plan another name"));
    }
    let actions = program.declarations.clauses.iter().map(|clause| &clause.action);
    let heads = program.revised().flat_map(Plan::atoms);
    let known: FxHashSet<_> = actions.chain(heads).chain(&program.abstract_plans).map(signature).collect();
    let is_unknown = |atom: &&Atom| !is_built_in(atom) && !known.contains(&signature(atom));
    for atom in program.bodies().flat_map(Plan::atoms).filter(is_unknown) {
        let help = correction(atom, known.iter().copied().chain(BUILT_IN), diagnostics);
        let help = help.unwrap_or_else(|| {
            format!(
                "declare it with `action` or `abstract`, or give it a rule; a goal is written `G({atom})`"
            )
        });
        diagnostics
            .push(error(atom, format!("`{atom}` is no action, and is in the head of no rule")).help(help));
    }
}

/// The predicates that can be in a goal.
pub(super) struct Wantable(FxHashSet<(String, usize)>);

impl Wantable {
    /// Warns about an atom under G that can never hold.
    pub fn warn(&self, atom: &Atom, diagnostics: &mut Diagnostics) {
        if let Some(span) = atom.place.0
            && !self.0.contains(&(atom.name.to_string(), atom.arguments.len()))
        {
            let others = self.0.iter().map(|(name, _)| &**name).filter(|&name| name != &*atom.name);
            let help = diagnostics.suggest(&atom.name, others).unwrap_or_else(|| {
                "no goal, initial or adopted by a rule, has this predicate with so many arguments".to_string()
            });
            diagnostics.push(Diagnostic::warning(span, format!("`{atom}` can never be a goal")).help(help));
        }
    }
}

impl Program {
    pub(super) fn believable(&self) -> Believable {
        self.declarations.believable(self.bodies().flat_map(Plan::atoms))
    }

    pub(super) fn wantable(&self) -> Wantable {
        let adopted = self.rules.iter().filter_map(|rule| {
            if let Form::GoalRevision { body, .. } = &rule.form { Some(&body.0) } else { None }
        });
        let atoms = self.goals.iter().chain(adopted.flatten()).flat_map(|goal| &goal.0);
        Wantable(atoms.map(|atom| (atom.name.to_string(), atom.arguments.len())).collect())
    }
}
