//! The checks of formulas and terms.

use triapl_common::deductive::signature;
use triapl_common::naming::correction;
use triapl_logic::first_order::{Atom, Leaf, Place, Query, Relation, Term, Variable};

use super::Checker;

impl Checker<'_> {
    pub fn formula(&mut self, formula: &Query) {
        self.believable.warn(formula, self.diagnostics);
        self.subformula(formula);
    }

    fn subformula(&mut self, formula: &Query) {
        for leaf in formula.atoms() {
            match leaf {
                Leaf::Atom(atom) => self.arguments(atom),
                Leaf::Comparison(left, relation, right) => self.comparison(left, *relation, right),
                Leaf::Quantified(_, variables, body) => {
                    let outer = self.scope.len();
                    self.scope.extend(variables.iter().map(|variable| variable.name.clone()));
                    self.subformula(body);
                    self.scope.truncate(outer);
                }
            }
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
                    let help = correction(action, self.actions.iter().copied(), self.diagnostics)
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
    pub(super) fn term(&mut self, term: &Term, place: Place) {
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
