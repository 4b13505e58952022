//! Errors about variables of goals and rules that nothing binds.
//!
//! Rules rewrite goals, so what is bound at some point is known only at run time. A variable counts as bound here
//! if anything could have bound it. Where that turns out wrong, the query is inconclusive.

use triapl_common::deductive::{Bound, Safety, names, signature};
use triapl_logic::Formula;
use triapl_logic::first_order::{Leaf, Relation, Term, free_variables};
use triapl_syntax::{Diagnostics, Span};

use super::{Agent, Composition, Goal, Speech, System, ThreeApl};

pub(super) fn check(system: &System, language: &mut ThreeApl, end: Span, diagnostics: &mut Diagnostics) {
    for (number, agent) in system.agents.iter().enumerate() {
        let (theory, facts) = (language.minds[number].theory, language.facts(language.initial, number));
        let mut safety = Safety { knowledge: &mut language.knowledge, theory, end, diagnostics };
        safety.declarations(&agent.beliefs, &agent.definitions, &agent.constraints, &agent.clauses);
        agent.axioms.iter().for_each(|axiom| safety.axiom(axiom));
        let mut checker = Checker { agent, safety };
        checker.agent();
        checker.safety.consistency(facts, &agent.constraints, agent.name.as_deref());
    }
}

struct Checker<'a> {
    agent: &'a Agent,
    safety: Safety<'a>,
}

impl Checker<'_> {
    fn agent(&mut self) {
        let agent = self.agent;
        for rule in &agent.rules {
            let mut bound = names(rule.head.variables());
            self.safety.query(&rule.guard, &mut bound);
            self.goal(&rule.body, &mut bound);
        }
        agent.goals.iter().for_each(|goal| self.goal(goal, &mut Bound::new()));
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
                self.safety.query(query, bound)
            }
            Goal::Random(term, sort) => {
                let member = Leaf::Comparison(term.clone(), Relation::In, Term::Compound(sort.clone()));
                self.safety.query(&Formula::Atom(member), bound)
            }
            // It waits until it is ground.
            Goal::Speech(Speech::Req, _, request) => {
                self.safety.query(request, &mut names(free_variables(request)))
            }
            Goal::Post(posted) => self.goal(posted, &mut names(posted.variables())),
            Goal::Labelled(inner, _) => self.goal(inner, bound),
            Goal::Monitor(_, condition, both) => {
                let mut triggered = bound.clone();
                self.safety.query(condition, &mut triggered);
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
                        .filter(|(other, _)| *other != index && *composition != Composition::Choice);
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
