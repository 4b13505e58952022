//! Errors about names, about variables that nothing binds, and about beliefs that contradict each other.

use std::sync::Arc;

use triapl_common::deductive::{Believable, Bound, Safety, is_built_in, names};
use triapl_common::naming::{check_rule_names, correction};
use triapl_logic::Formula;
use triapl_logic::first_order::{Atom, Term, Variable};
use triapl_syntax::{Diagnostic, Diagnostics, Span};

use super::action::{Action, Attitude, Condition, Requirement};
use super::{Agent0, Syntax};

/// What a file declares, to check its own conditions and those of its interpreters and properties.
pub(super) struct Known {
    /// The names and arities of the private actions, unless a declaration is missing.
    actions: Option<Vec<(Arc<str>, usize)>>,
    believable: Believable,
}

impl Known {
    pub fn new(syntax: &Syntax) -> Known {
        if syntax.is_incomplete {
            return Known { actions: None, believable: Believable::ANYTHING };
        }
        let actions = syntax.world.clauses.iter().map(|clause| &clause.action);
        let actions = actions.map(|action| (action.name.clone(), action.arguments.len())).collect();
        let committed = syntax.rules.iter().map(|rule| &rule.action).chain(&syntax.commitments);
        Known { actions: Some(actions), believable: syntax.world.believable(committed.map(Action::core)) }
    }
}

pub(super) fn program(syntax: &Syntax, known: &Known, safety: Safety<'_>) {
    rule_names(syntax, safety.diagnostics);
    let mut checker = Checker { known, safety };
    for capability in &syntax.capabilities {
        checker.private(&capability.action, &Bound::new(), Use::Matched);
        let given = names(capability.action.variables());
        for condition in &capability.conditions {
            checker.condition(condition, &given, Use::Executed);
        }
    }
    for rule in &syntax.rules {
        let bound = checker.condition(&rule.condition, &Bound::new(), Use::Executed);
        checker.action(&rule.action, &bound, Use::Executed);
    }
    syntax.commitments.iter().for_each(|action| checker.action(action, &Bound::new(), Use::Executed));
}

fn rule_names(syntax: &Syntax, diagnostics: &mut Diagnostics) {
    let names = syntax.rules.iter().map(|rule| (&*rule.name.text, rule.name.span));
    check_rule_names(names.clone(), diagnostics);
    for (_, span) in names.filter(|(name, _)| *name == "any") {
        diagnostics
            .push(Diagnostic::error(span, "`any` stands for all rules").help("give this one another name"));
    }
}

pub(super) fn consistency(syntax: &Syntax, agent: &mut Agent0, end: Span, diagnostics: &mut Diagnostics) {
    match agent.contradiction(agent.world.initial) {
        Ok(None) => {}
        Ok(Some(atom)) => {
            let atom = agent.world.knowledge.expressions.to_term(atom);
            let mut beliefs = syntax.world.beliefs.iter().map(|belief| &belief.atom);
            let negation = beliefs.find(|belief| belief.to_string() == format!("neg({atom})"));
            let title = format!("the agent initially believes both `{atom}` and `neg({atom})`");
            let error = Diagnostic::error(negation.and_then(|belief| belief.place.0).unwrap_or(end), title);
            diagnostics.push(error.help("a belief base has to be consistent"));
        }
        Err(reason) => {
            let error = Diagnostic::error(end, format!("the negative beliefs cannot be listed: {reason}"));
            diagnostics.push(error.help("a Horn rule for `neg` has to bind all of its variables"));
        }
    }
}

/// What stands in `CMT(…)` or behind `refrain` is only compared with commitments, so it may have any variables.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Use {
    Executed,
    Matched,
}

pub(super) struct Checker<'a> {
    pub known: &'a Known,
    pub safety: Safety<'a>,
}

impl Checker<'_> {
    fn error(&mut self, place: Option<Span>, title: String, help: &str) {
        self.safety.diagnostics.push(Diagnostic::error(place.unwrap_or(self.safety.end), title).help(help));
    }

    fn action(&mut self, action: &Action, given: &Bound, usage: Use) {
        match action {
            Action::Private(atom) => self.private(atom, given, usage),
            Action::Refrain(action) => self.action(action, given, Use::Matched),
            Action::Conditional(conditions, action) => {
                let each: Vec<Bound> =
                    conditions.iter().map(|one| self.condition(one, given, usage)).collect();
                let mut always = each[0].clone();
                always.retain(|name| each.iter().all(|bound| bound.contains(name)));
                self.action(action, &always, usage);
            }
        }
    }

    fn private(&mut self, atom: &Atom, given: &Bound, usage: Use) {
        self.declaration(atom);
        let is_open = |variable: &&Variable| variable.is_anonymous() || !given.contains(&variable.name);
        if usage == Use::Executed {
            for variable in atom.variables().filter(is_open) {
                let title = format!("an action has to be ground, but nothing binds `{variable}`");
                self.error(
                    variable.place.0,
                    title,
                    "bind it with `B(…)` or `CMT(…)`, on each side of an `or`",
                );
            }
            return;
        }
        let terms = atom.arguments.iter().flat_map(Term::subterms);
        let sums = terms.filter(|term| matches!(term, Term::Arithmetic(..)));
        for variable in sums.flat_map(Term::variables).filter(is_open) {
            let title = format!("a pattern cannot compute with `{variable}`");
            self.error(variable.place.0, title, "put a new variable there, and relate the two in `B(…)`");
        }
    }

    fn declaration(&mut self, atom: &Atom) {
        let Some(declared) = &self.known.actions else { return };
        if is_built_in(atom) || declared.contains(&(atom.name.clone(), atom.arguments.len())) {
            return;
        }
        let known = declared.iter().map(|(name, arity)| (&**name, *arity));
        let help = correction(atom, known, self.safety.diagnostics);
        let help = help.unwrap_or_else(|| format!("declare it: `action {atom}.`"));
        self.error(atom.place.0, format!("`{atom}` is no action"), &help);
    }

    /// Gives the variables that have a value once it is satisfied.
    pub fn condition(&mut self, condition: &Condition, given: &Bound, usage: Use) -> Bound {
        let (mut bound, mut believed) = (given.clone(), Vec::new());
        for requirement in &condition.0 {
            match &requirement.attitude {
                Attitude::Commitment(action) => {
                    self.action(action, given, Use::Matched);
                    bound.extend(
                        names(requirement.variables()).into_iter().filter(|_| requirement.is_positive),
                    );
                }
                Attitude::Belief(query) => {
                    self.known.believable.warn(query, self.safety.diagnostics);
                    if requirement.is_positive {
                        believed.push(query.clone());
                    } else if usage == Use::Executed {
                        self.safety.query(query, &mut given.clone());
                    }
                }
            }
        }
        if usage == Use::Executed {
            self.safety.query(&Formula::all(believed), &mut bound);
            condition.signed(false).for_each(|negative| self.scope(negative, given, &bound));
        }
        bound.extend(names(condition.signed(true).flat_map(Requirement::variables)));
        bound
    }

    /// Definition 7.4.2 does not apply θ to L⁻ and C⁻, which is easily overlooked.
    fn scope(&mut self, negative: &Requirement, given: &Bound, bound: &Bound) {
        for variable in negative.variables() {
            if bound.contains(&variable.name) && !given.contains(&variable.name) {
                let title =
                    format!("under `not`, `{variable}` stands for any value, and not for the one found");
                let help = "write `_` for any value; for that one write `B(p(X) and not q(X))`, or use a conditional action";
                let warning = Diagnostic::warning(variable.place.0.unwrap_or(negative.span), title);
                self.safety.diagnostics.push(warning.help(help));
            }
        }
    }
}
