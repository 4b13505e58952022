//! Plan safety and rule safety (definitions 6 to 9), as errors at the variable that nothing binds.

use triapl_common::deductive::{Bound, Safety, predications};
use triapl_logic::Formula;
use triapl_logic::first_order::{Atom, Variable, free_variables};
use triapl_syntax::{Diagnostic, Diagnostics, Span};

use super::{BeliefQuery, Believed, Element, Form, GoalQuery, Plan, Program, Rule};

/// What is known about the variables at some place.
#[derive(Clone, Default)]
struct Scope {
    /// Those that the definitions count as bound.
    safe: Bound,
    /// Those that the condition of a loop around it binds. Definition 7 does not count them.
    looping: Bound,
}

pub(super) fn check(program: &Program, safety: Safety<'_>) {
    let mut checker = Checker(safety);
    let goals = program.goals.iter().flat_map(|goal| &goal.0);
    for atom in goals.chain(program.plans.iter().flat_map(|(_, goal)| goal.atoms())) {
        for variable in atom.variables() {
            let title = format!("a goal is ground, but nothing binds `{variable}`");
            checker.error(variable, title, "put a constant there, or adopt the goal by a rule".into());
        }
    }
    program.plans.iter().for_each(|(plan, _)| checker.plan(plan, Scope::default(), "plan"));
    program.rules.iter().for_each(|rule| checker.rule(rule));
}

/// Reports arithmetic on variables in atoms that have to be matched.
pub(super) fn patterns<'a>(atoms: impl Iterator<Item = &'a Atom>, end: Span, diagnostics: &mut Diagnostics) {
    atoms.filter_map(|atom| atom.check_pattern(end).err()).for_each(|error| diagnostics.push(*error));
}

/// The atoms of a head, those of its queries too.
pub(super) fn matched(head: &Plan) -> impl Iterator<Item = &Atom> {
    let asked = head.queries().flat_map(|query| query.atoms());
    head.atoms().chain(asked.flat_map(|Believed(conjunction)| predications(conjunction)))
}

/// safeVar(β) (definition 6): what every answer binds.
fn safe_variables(query: &BeliefQuery) -> Bound {
    match query {
        Formula::Atom(Believed(conjunction)) => names(free_variables(conjunction)),
        Formula::And(parts) => parts.iter().flat_map(safe_variables).collect(),
        Formula::Or(parts) => {
            let common = |mut left: Bound, right: Bound| {
                left.retain(|name| right.contains(name));
                left
            };
            parts.iter().map(safe_variables).reduce(common).unwrap_or_default()
        }
        _ => Bound::new(),
    }
}

/// safeVar(π) (definition 6): the variables of the actions and abstract plans that it starts with.
fn leading_variables(plan: &Plan) -> Bound {
    let leading =
        plan.0.iter().map_while(|element| if let Element::Atom(atom) = element { Some(atom) } else { None });
    names(leading.flat_map(|atom| atom.variables()))
}

/// A `_` binds nothing, since each is a variable of its own.
fn names<'a>(variables: impl IntoIterator<Item = &'a Variable>) -> Bound {
    variables
        .into_iter()
        .filter(|variable| !variable.is_anonymous())
        .map(|variable| variable.name.clone())
        .collect()
}

struct Checker<'a>(Safety<'a>);

impl Checker<'_> {
    fn error(&mut self, variable: &Variable, title: String, help: String) {
        self.0.diagnostics.push(Diagnostic::error(variable.place.0.unwrap_or(self.0.end), title).help(help));
    }

    /// Safe rules (definition 9): the head and the guard bind what is free in the body.
    fn rule(&mut self, rule: &Rule) {
        let safe = match &rule.form {
            Form::GoalRevision { head, .. } | Form::PlanSelection { head, .. } => {
                patterns(head.atoms(), self.0.end, self.0.diagnostics);
                names(head.variables())
            }
            Form::PlanRevision { head, .. } => {
                patterns(matched(head), self.0.end, self.0.diagnostics);
                leading_variables(head)
            }
        };
        let mut scope = Scope { safe, ..Scope::default() };
        self.query(&rule.guard, &scope);
        scope.safe.extend(safe_variables(&rule.guard));
        match &rule.form {
            Form::GoalRevision { body, .. } => self.goals(body, &scope),
            Form::PlanSelection { body, .. } | Form::PlanRevision { body, .. } => {
                self.plan(body, scope, "rule")
            }
        }
    }

    fn goals(&mut self, goals: &GoalQuery, scope: &Scope) {
        for variable in goals.variables().filter(|variable| !scope.safe.contains(&variable.name)) {
            let title = format!("this rule is unsafe: a new goal is ground, but `{variable}` may be unbound");
            self.error(
                variable,
                title,
                "bind it in the head, or by a `B(…)` in every alternative of the guard".into(),
            );
        }
    }

    /// Reports each member of Free(π) (definition 7) that is not in scope. `whole` is what the plan belongs to.
    fn plan(&mut self, plan: &Plan, mut scope: Scope, whole: &str) {
        for element in &plan.0 {
            match element {
                Element::Atom(atom) => {
                    for variable in atom.variables().filter(|variable| !scope.safe.contains(&variable.name)) {
                        let title =
                            format!("this {whole} is unsafe: `{variable}` may be unbound in `{atom}`");
                        let help = match scope.looping.contains(&variable.name) {
                            true => {
                                "the condition of a loop does not count; repeat it as a test at the start of the body"
                            }
                            false => {
                                "bind it by an earlier `B(…)`, outside `not` and in every alternative of an `or`"
                            }
                        };
                        self.error(variable, title, help.into());
                    }
                }
                Element::Test(query) => {
                    self.query(query, &scope);
                    scope.safe.extend(safe_variables(query));
                }
                Element::If(query, yes, no) => {
                    self.query(query, &scope);
                    let safe = [scope.safe.clone(), safe_variables(query)].concat();
                    self.plan(yes, Scope { safe, ..scope.clone() }, whole);
                    self.plan(no, scope.clone(), whole);
                }
                Element::While(query, body) => {
                    self.query(query, &scope);
                    let looping = [scope.looping.clone(), safe_variables(query)].concat();
                    self.plan(body, Scope { looping, ..scope.clone() }, whole);
                }
            }
        }
    }

    /// Comparisons, arithmetic and some Horn rules need values, which the paper's atoms never do.
    fn query(&mut self, query: &BeliefQuery, scope: &Scope) {
        match query {
            Formula::Atom(Believed(conjunction)) => {
                self.0.query(conjunction, &mut [&scope.safe[..], &scope.looping].concat())
            }
            Formula::Not(inner) => self.query(inner, scope),
            Formula::Or(parts) => parts.iter().for_each(|part| self.query(part, scope)),
            Formula::And(parts) => {
                let mut scope = scope.clone();
                for part in parts {
                    self.query(part, &scope);
                    scope.safe.extend(safe_variables(part));
                }
            }
            _ => {}
        }
    }
}
