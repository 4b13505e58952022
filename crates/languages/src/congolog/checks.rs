//! What makes a file a ConGolog agent: it declares what it names, is closed, and stays within its domain.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use triapl_logic::first_order::{Atom, Leaf, Place, Query, Range, Relation, Term, Variable};
use triapl_syntax::{Diagnostic, Diagnostics, Span};

use super::formulas::{OBJECT, ranges};
use super::{Agent, Program};
use crate::deductive::{Instances, signature};

pub(super) struct Checker<'a> {
    agent: &'a Agent,
    /// (sort, member)
    memberships: FxHashSet<(&'a str, String)>,
    objects: FxHashSet<String>,
    predicates: FxHashSet<(&'a str, usize)>,
    actions: FxHashSet<(&'a str, usize)>,
    procedures: FxHashSet<(&'a str, usize)>,
    scope: Vec<Arc<str>>,
    /// The variable for the action, within a successor state axiom.
    action: Option<&'a Variable>,
    /// Where an error is reported that has no place of its own.
    fallback: Span,
    diagnostics: &'a mut Diagnostics,
}

impl<'a> Checker<'a> {
    pub fn new(agent: &'a Agent, fallback: Span, diagnostics: &'a mut Diagnostics) -> Self {
        let members = agent
            .sorts
            .iter()
            .flat_map(|sort| sort.members.iter().map(|member| (&*sort.name, member.to_string())));
        let fluents = agent.axioms.iter().map(|axiom| &axiom.fluent);
        Checker {
            agent,
            objects: members.clone().map(|(_, member)| member).collect(),
            memberships: members.collect(),
            predicates: agent
                .beliefs
                .iter()
                .map(|belief| &belief.atom)
                .chain(fluents)
                .map(signature)
                .collect(),
            actions: agent.actions.iter().map(|clause| signature(&clause.action)).collect(),
            procedures: agent.procedures.iter().map(|procedure| signature(&procedure.head)).collect(),
            scope: Vec::new(),
            action: None,
            fallback,
            diagnostics,
        }
    }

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
    }

    fn error(&mut self, place: Place, title: String, help: impl Into<String>) {
        self.diagnostics.push(Diagnostic::error(place.0.unwrap_or(self.fallback), title).help(help));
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

    fn members(&self, sort: &Atom) -> Option<&'a [Term]> {
        let mut sorts = self.agent.sorts.iter();
        sorts.find(|known| signature(sort) == (&known.name, 0)).map(|known| &known.members[..])
    }

    fn sort(&mut self, sort: &Atom) {
        if self.members(sort).is_none() {
            let help = match &*sort.name {
                OBJECT => {
                    Some("a variable without a sort ranges over all objects; declare a sort for it".into())
                }
                name => self.diagnostics.suggest(name, self.agent.sorts.iter().map(|sort| &*sort.name)),
            };
            let help = help.unwrap_or_else(|| format!("declare it: `sort {} = {{a, b}}.`", sort.name));
            self.error(sort.place, format!("there is no sort `{sort}`"), help);
        }
    }

    fn program(&mut self, program: &Program) {
        match program {
            Program::Test(formula) => self.formula(formula),
            Program::Atom(atom) => {
                let known = self.actions.union(&self.procedures);
                if !self.actions.contains(&signature(atom)) && !self.procedures.contains(&signature(atom)) {
                    let help = format!("declare it with `action` or `proc`; a test is written `{atom}?`");
                    let help = self.correction(atom, known).unwrap_or(help);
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

    fn correction<'k>(
        &self,
        atom: &Atom,
        known: impl Iterator<Item = &'k (&'k str, usize)> + Clone,
    ) -> Option<String> {
        match known.clone().filter(|(name, _)| *name == &*atom.name).map(|(_, arity)| arity).min() {
            Some(arity) => Some(format!("elsewhere its number of arguments is {arity}")),
            None => self.diagnostics.suggest(&atom.name, known.map(|(name, _)| *name)),
        }
    }

    pub fn formula(&mut self, formula: &Query) {
        for leaf in formula.atoms() {
            match leaf {
                Leaf::Atom(atom) => self.predication(atom),
                Leaf::Comparison(left, relation, right) => self.comparison(left, *relation, right),
                Leaf::Quantified(_, variables, body) => {
                    let outer = self.scope.len();
                    self.scope.extend(variables.iter().map(|variable| variable.name.clone()));
                    self.formula(body);
                    self.scope.truncate(outer);
                }
            }
        }
    }

    fn predication(&mut self, atom: &Atom) {
        self.arguments(atom);
        if !self.predicates.contains(&signature(atom)) {
            let help = self.correction(atom, self.predicates.iter());
            let warning = Diagnostic::warning(
                atom.place.0.unwrap_or(self.fallback),
                format!("`{atom}` is tested but can never be set"),
            );
            self.diagnostics
                .push(warning.help(help.unwrap_or("no belief and no fluent has this predicate".into())));
        }
    }

    /// Here an argument can be `_`.
    fn arguments(&mut self, atom: &Atom) {
        let is_blank = |term: &&Term| matches!(term, Term::Variable(variable) if variable.is_anonymous());
        atom.arguments.iter().filter(|term| !is_blank(term)).for_each(|term| self.term(term, atom.place));
    }

    fn comparison(&mut self, left: &Term, relation: Relation, right: &Term) {
        let place =
            Place([left, right].into_iter().flat_map(Term::variables).find_map(|variable| variable.place.0));
        let is_action = |term: &Term| matches!(term, Term::Variable(variable) if self.is_action(variable));
        let (left, right) =
            if is_action(right) && relation != Relation::In { (right, left) } else { (left, right) };
        match (relation, right) {
            (Relation::Equal | Relation::Unequal, Term::Compound(action)) if is_action(left) => {
                if !self.actions.contains(&signature(action)) {
                    let help = self
                        .correction(action, self.actions.iter())
                        .unwrap_or("declare it with `action`".into());
                    self.error(action.place, format!("`{action}` is no action"), help);
                }
                match action
                    .variables()
                    .find(|variable| variable.is_anonymous() && relation == Relation::Unequal)
                {
                    Some(blank) => self.error(
                        blank.place,
                        "`_` cannot stand behind `!=`".into(),
                        format!("write `not {left} = {action}`"),
                    ),
                    None => self.arguments(action),
                }
                return;
            }
            (Relation::In, Term::Compound(sort)) => self.sort(sort),
            (Relation::In, Term::Interval(ends)) => ends.iter().for_each(|end| self.term(end, place)),
            (Relation::In, other) => self.error(
                place,
                format!("`{other}` is no sort"),
                "write a sort or an interval such as `1..3`",
            ),
            _ => self.term(right, place),
        }
        self.term(left, place);
    }

    fn is_action(&self, variable: &Variable) -> bool {
        self.action == Some(variable) && !self.scope.contains(&variable.name)
    }

    /// A term for an object.
    fn term(&mut self, term: &Term, place: Place) {
        match term {
            Term::Integer(_) => {}
            Term::Arithmetic(first, rest) => rest
                .iter()
                .map(|(_, operand)| operand)
                .chain([&**first])
                .for_each(|operand| self.term(operand, place)),
            Term::Variable(variable) if self.is_action(variable) => {
                let help = format!("it can only be compared with an action, as in `{variable} = a(X)`");
                self.error(variable.place, format!("`{variable}` is an action, and no object"), help);
            }
            Term::Variable(variable) => {
                if variable.is_anonymous() || !self.scope.contains(&variable.name) {
                    let help = "a variable is a parameter, or has a `pi`, an `exists` or a `forall` in front";
                    self.error(variable.place, format!("nothing binds `{variable}`"), help);
                }
            }
            Term::Compound(constant) if constant.arguments.is_empty() => {
                if !self.objects.contains(&*constant.name) {
                    let help =
                        self.diagnostics.suggest(&constant.name, self.objects.iter().map(String::as_str));
                    let help = help.unwrap_or_else(|| format!("declare it: `sort thing = {{{constant}}}.`"));
                    self.error(constant.place, format!("`{constant}` is in no sort"), help);
                }
            }
            _ => {
                let place = if let Term::Compound(atom) = term { atom.place } else { place };
                self.error(
                    place,
                    format!("`{term}` is no object"),
                    "the domain has no functions and no lists; use a predicate",
                )
            }
        }
    }
}
