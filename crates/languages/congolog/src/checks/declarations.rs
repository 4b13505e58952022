//! The checks of beliefs, axioms, procedures and the program.

use rustc_hash::FxHashMap;
use triapl_common::deductive::{Instances, signature};
use triapl_common::naming::correction;
use triapl_logic::first_order::{Atom, Range, Term};
use triapl_syntax::Diagnostic;

use super::{Checker, guardedness};
use crate::Program;
use crate::sorts::ranges;

impl<'a> Checker<'a> {
    pub fn agent(&mut self) {
        let agent = self.agent;
        let heads = agent.procedures.iter().map(|procedure| &procedure.head);
        self.unique(
            agent.actions.iter().map(|clause| &clause.action).chain(heads),
            "join the cases with `or` or `|`",
        );
        self.unique(
            agent.axioms.iter().map(|axiom| &axiom.fluent),
            "a fluent has one axiom; join the cases with `or`",
        );
        agent.beliefs.iter().for_each(|belief| self.belief(belief));
        for clause in &agent.actions {
            self.parameters(&clause.action);
            self.formula(&clause.condition);
        }
        for axiom in &agent.axioms {
            self.parameters(&axiom.fluent);
            self.action = Some(&axiom.action);
            self.formula(&axiom.condition);
        }
        self.action = None;
        for procedure in &agent.procedures {
            self.parameters(&procedure.head);
            self.program(&procedure.body);
        }
        self.scope.clear();
        self.program(&agent.program);
        guardedness::check(agent, self.fallback, self.diagnostics);
    }

    fn unique(&mut self, heads: impl Iterator<Item = &'a Atom>, help: &str) {
        let mut first = FxHashMap::default();
        for head in heads {
            let span = head.place.0.unwrap_or(self.fallback);
            if let Some(other) = first.insert(signature(head), span) {
                let error = Diagnostic::error(span, format!("`{}` is declared twice", head.name));
                self.diagnostics.push(error.related(other, "the other one").help(help));
            }
        }
    }

    /// Makes them the scope.
    fn parameters(&mut self, head: &Atom) {
        self.scope.clear();
        for parameter in &head.arguments {
            match parameter {
                Term::Variable(variable)
                    if !variable.is_anonymous() && !self.scope.contains(&variable.name) =>
                {
                    self.scope.push(variable.name.clone())
                }
                _ => {
                    let title = format!("the parameters of `{}` have to be different variables", head.name);
                    self.error(
                        head.place,
                        title,
                        format!("put a new variable for `{parameter}`, and compare it with `=`"),
                    );
                }
            }
        }
    }

    fn belief(&mut self, Instances { ranges: quantified, atom }: &Instances) {
        self.scope.clear();
        for Range { variable, sort } in quantified {
            self.sort(sort);
            if self.scope.contains(&variable.name) {
                self.error(variable.place, format!("`{variable}` is bound twice"), "give it one sort");
            }
            self.scope.push(variable.name.clone());
        }
        let axiom = self.agent.axioms.iter().find(|axiom| signature(&axiom.fluent) == signature(atom));
        let sorts = axiom.map(|axiom| ranges(&axiom.fluent, &axiom.condition)).unwrap_or_default();
        for (index, argument) in atom.arguments.iter().enumerate() {
            let values = match argument {
                Term::Variable(variable) => {
                    self.term(argument, atom.place);
                    let range = quantified.iter().find(|range| range.variable == *variable);
                    range.and_then(|range| self.members(&range.sort)).unwrap_or_default()
                }
                value => std::slice::from_ref(value),
            };
            let sort = sorts.get(index).map(|range| &range.sort).filter(|sort| self.members(sort).is_some());
            let is_member = |value: &String| match sort {
                Some(sort) => self.memberships.contains(&(&sort.name, value.clone())),
                None => self.objects.contains(value),
            };
            if let Some(value) = values.iter().map(Term::to_string).find(|value| !is_member(value)) {
                let within =
                    sort.map_or("in no sort".to_string(), |sort| format!("not in the sort `{sort}`"));
                self.error(
                    atom.place,
                    format!("`{value}` is {within}"),
                    "a belief is about members of the sorts",
                );
            }
        }
    }

    fn program(&mut self, program: &Program) {
        match program {
            Program::Test(formula) => self.formula(formula),
            Program::Atom(atom) => {
                let known = self.actions.union(&self.procedures);
                if !self.actions.contains(&signature(atom)) && !self.procedures.contains(&signature(atom)) {
                    let help = format!("declare it with `action` or `proc`; a test is written `{atom}?`");
                    let help = correction(atom, known.copied(), self.diagnostics).unwrap_or(help);
                    self.error(atom.place, format!("`{atom}` is neither an action nor a procedure"), help);
                }
                atom.arguments.iter().for_each(|argument| self.term(argument, atom.place));
            }
            Program::Pick(Range { variable, sort }, body) => {
                self.sort(sort);
                self.scope.push(variable.name.clone());
                self.program(body);
                self.scope.pop();
            }
            _ => program.parts().iter().for_each(|part| self.program(part)),
        }
    }
}
