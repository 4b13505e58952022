//! Errors about variables that nothing binds, and about beliefs that break their own constraints.
//!
//! Rules rewrite goals, so what is bound at some point is known only at run time. A variable counts as bound here
//! if anything could have bound it. Where that turns out wrong, the query is inconclusive.

use std::sync::Arc;

use triapl_logic::Formula;
use triapl_logic::first_order::{Knowledge, Query, Range, TheoryId, Variable, free_variables};
use triapl_syntax::{Diagnostic, Diagnostics, Span};

use super::system::signature;
use super::{Agent, Clause, Composition, Goal, Instances, Speech, System, ThreeApl};

type Bound = Vec<Arc<str>>;

pub(super) fn check(system: &System, language: &mut ThreeApl, end: Span, diagnostics: &mut Diagnostics) {
    for (number, agent) in system.agents.iter().enumerate() {
        let (theory, facts) = (language.minds[number].theory, language.facts(language.initial, number));
        let mut checker = Checker { agent, knowledge: &mut language.knowledge, theory, end, diagnostics };
        checker.agent();
        if !diagnostics.has_errors()
            && let Ok(Some(violated)) = language.knowledge.violation(theory, facts)
        {
            let constraint = &agent.constraints[violated];
            let whose = agent.name.as_ref().map(|name| format!(" of `{name}`")).unwrap_or_default();
            let error = Diagnostic::error(
                constraint_place(constraint).unwrap_or(end),
                format!("the initial beliefs{whose} violate this constraint"),
            );
            diagnostics.push(error.help("a belief base has to be consistent"));
        }
    }
}

fn constraint_place(constraint: &Query) -> Option<Span> {
    super::names::predications(constraint).find_map(|atom| atom.place.0)
}

struct Checker<'a> {
    agent: &'a Agent,
    knowledge: &'a mut Knowledge,
    theory: TheoryId,
    end: Span,
    diagnostics: &'a mut Diagnostics,
}

impl Checker<'_> {
    fn agent(&mut self) {
        let agent = self.agent;
        agent.beliefs.iter().for_each(|belief| self.instances(belief, true, Bound::new()));
        for rule in &agent.definitions {
            let checked = self.knowledge.check_rule(self.theory, rule, self.end);
            self.report(checked);
        }
        for constraint in &agent.constraints {
            self.query(&constraint.clone().negated(), &mut Bound::new());
        }
        agent.clauses.iter().for_each(|clause| self.clause(clause));
        for rule in &agent.rules {
            let mut bound = names(rule.head.variables());
            self.query(&rule.guard, &mut bound);
            self.goal(&rule.body, &mut bound);
        }
        agent.goals.iter().for_each(|goal| self.goal(goal, &mut Bound::new()));
    }

    fn report(&mut self, checked: Result<(), Box<Diagnostic>>) {
        checked.unwrap_or_else(|error| self.diagnostics.push(*error));
    }

    fn query(&mut self, query: &Query, bound: &mut Bound) {
        let checked = self.knowledge.check_query(self.theory, query, bound, self.end);
        self.report(checked);
        bound.extend(names(free_variables(query)));
    }

    fn clause(&mut self, clause: &Clause) {
        self.report(clause.action.check_pattern(self.end));
        let mut bound = names(clause.action.variables());
        self.query(&clause.condition, &mut bound);
        clause.removed.iter().for_each(|effect| self.instances(effect, false, bound.clone()));
        clause.added.iter().for_each(|effect| self.instances(effect, true, bound.clone()));
    }

    /// What is removed can be found among the facts. What is added has to be known.
    fn instances(&mut self, Instances { ranges, atom }: &Instances, adds: bool, mut bound: Bound) {
        for Range { variable, .. } in ranges.iter().filter(|range| bound.contains(&range.variable.name)) {
            let error = Diagnostic::error(
                variable.place.0.unwrap_or(self.end),
                format!("`{variable}` is bound twice"),
            );
            self.diagnostics.push(error.help("give the variable of `forall` another name"));
        }
        self.query(&Formula::all(ranges.iter().map(Range::query).collect()), &mut bound);
        if !adds {
            return self.query(&atom.clone().query(), &mut bound);
        }
        for variable in
            atom.variables().filter(|variable| variable.is_anonymous() || !bound.contains(&variable.name))
        {
            let error = Diagnostic::error(
                variable.place.0.unwrap_or(self.end),
                format!("a fact is ground, but nothing binds `{variable}`"),
            );
            self.diagnostics.push(error.help("put a constant there, or `forall X: SORT` in front"));
        }
    }

    /// Adds what the goal may bind.
    fn goal(&mut self, goal: &Goal, bound: &mut Bound) {
        match goal {
            Goal::Empty | Goal::Variable(_) | Goal::Speech(Speech::Tell, ..) => {}
            Goal::Atom(atom) => {
                // Only the guard of a rule can bind its arguments.
                let mut heads = self.agent.rules.iter().flat_map(|rule| rule.head.atoms());
                if atom.variables().next().is_some() && heads.any(|head| signature(head) == signature(atom)) {
                    bound.extend(names(atom.variables()));
                }
            }
            Goal::Test(query) | Goal::Speech(Speech::Ask | Speech::Offer, _, query) => {
                self.query(query, bound)
            }
            // It waits until it is ground.
            Goal::Speech(Speech::Req, _, request) => self.query(request, &mut names(free_variables(request))),
            Goal::Post(posted) => self.goal(posted, &mut names(posted.variables())),
            Goal::Labelled(inner, _) => self.goal(inner, bound),
            Goal::Monitor(_, condition, both) => {
                let mut triggered = bound.clone();
                self.query(condition, &mut triggered);
                self.goal(&both[0], bound);
                bound.extend(triggered);
                self.goal(&both[1], bound);
            }
            Goal::Composed(Composition::Sequence, parts) => {
                parts.iter().for_each(|part| self.goal(part, bound))
            }
            Goal::Composed(composition, parts) => {
                let before = bound.clone();
                for (index, part) in parts.iter().enumerate() {
                    let others = parts
                        .iter()
                        .enumerate()
                        .filter(|(other, _)| *other != index && *composition == Composition::Parallel);
                    let mut own =
                        [before.clone(), names(others.flat_map(|(_, other)| other.variables()))].concat();
                    let known = own.len();
                    self.goal(part, &mut own);
                    bound.extend(own.drain(known..));
                }
            }
        }
    }
}

fn names<'a>(variables: impl IntoIterator<Item = &'a Variable>) -> Bound {
    variables.into_iter().map(|variable| variable.name.clone()).collect()
}
