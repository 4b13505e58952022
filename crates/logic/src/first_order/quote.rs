//! From plain data to interned expressions, and back.

use std::sync::Arc;

use triapl_kernel::Undecided;

use super::{Atom, Expr, Expressions, Head, Leaf, Operator, Place, Quantifier, Query, Term, Variable};
use crate::Formula;

/// A variable in an atom or a comparison, both as interned and as written.
pub(super) struct Occurrence {
    pub literal: Expr,
    pub variable: Expr,
    pub written: Variable,
}

pub(super) struct Quoter<'a> {
    expressions: &'a mut Expressions,
    /// The quantified variables, innermost last.
    scope: Vec<Arc<str>>,
    /// How many `_` of this literal are still to come.
    anonymous: usize,
    pub occurrences: Vec<Occurrence>,
}

impl<'a> Quoter<'a> {
    pub fn new(expressions: &'a mut Expressions) -> Self {
        Quoter { expressions, scope: Vec::new(), anonymous: 0, occurrences: Vec::new() }
    }

    pub fn query(&mut self, query: &Query) -> Result<Expr, Undecided> {
        let (head, parts) = match query {
            Formula::Atom(leaf) => return self.leaf(leaf),
            Formula::Constant(value) => (Head::Truth(*value), &[][..]),
            Formula::Not(inner) => (Head::Not, std::slice::from_ref(&**inner)),
            Formula::And(parts) => (Head::And, &parts[..]),
            Formula::Or(parts) => (Head::Or, &parts[..]),
            Formula::Implies(sides) => (Head::Implies, &sides[..]),
            Formula::Iff(sides) => (Head::Iff, &sides[..]),
        };
        let parts: Vec<Expr> = parts.iter().map(|part| self.query(part)).collect::<Result<_, _>>()?;
        self.expressions.build(head, &parts)
    }

    fn leaf(&mut self, leaf: &Leaf) -> Result<Expr, Undecided> {
        let outer = self.scope.len();
        let (quantifier, body) = match leaf {
            Leaf::Quantified(quantifier, variables, body) => {
                self.scope.extend(variables.iter().map(|variable| variable.name.clone()));
                (*quantifier, self.query(body)?)
            }
            Leaf::Atom(atom) => {
                let head = self.expressions.symbol(&atom.name, atom.arguments.len());
                (Quantifier::Exists, self.literal(head, &atom.arguments)?)
            }
            Leaf::Comparison(left, relation, right) => {
                (Quantifier::Exists, self.literal(Head::Relation(*relation), &[left.clone(), right.clone()])?)
            }
        };
        let mut bound = self.scope.drain(outer..);
        bound.try_fold(body, |body, _| self.expressions.build(Head::Quantifier(quantifier), &[body]))
    }

    /// Each `_` in it comes into scope, so that `not on(_, a)` is `not exists X on(X, a)`.
    fn literal(&mut self, head: Head, arguments: &[Term]) -> Result<Expr, Undecided> {
        self.anonymous = arguments.iter().flat_map(Term::variables).filter(|v| v.is_anonymous()).count();
        self.scope.extend(std::iter::repeat_n(Arc::from("_"), self.anonymous));
        let first = self.occurrences.len();
        let literal = self.compound(head, arguments)?;
        self.occurrences[first..].iter_mut().for_each(|occurrence| occurrence.literal = literal);
        Ok(literal)
    }

    fn compound(&mut self, head: Head, arguments: &[Term]) -> Result<Expr, Undecided> {
        let arguments: Vec<Expr> = arguments.iter().map(|term| self.term(term)).collect::<Result<_, _>>()?;
        self.expressions.build(head, &arguments)
    }

    fn atom(&mut self, atom: &Atom) -> Result<Expr, Undecided> {
        let head = self.expressions.symbol(&atom.name, atom.arguments.len());
        self.compound(head, &atom.arguments)
    }

    fn term(&mut self, term: &Term) -> Result<Expr, Undecided> {
        match term {
            Term::Variable(written) => {
                let variable = self.variable(written);
                self.occurrences.push(Occurrence { literal: variable, variable, written: written.clone() });
                Ok(variable)
            }
            Term::Integer(integer) => self.expressions.integer(integer.clone()),
            Term::Compound(atom) => self.atom(atom),
            Term::Interval(ends) => self.compound(Head::Interval, &ends[..]),
            Term::List(items, tail) => {
                let items: Vec<Expr> = items.iter().map(|item| self.term(item)).collect::<Result<_, _>>()?;
                let tail = match tail {
                    Some(tail) => self.term(tail)?,
                    None => self.expressions.leaf(Head::Nil),
                };
                items
                    .into_iter()
                    .try_rfold(tail, |rest, item| self.expressions.build(Head::Cons, &[item, rest]))
            }
            Term::Arithmetic(first, rest) => {
                rest.iter().try_fold(self.term(first)?, |left, (operator, right)| {
                    let right = self.term(right)?;
                    self.expressions.build(Head::Operator(*operator), &[left, right])
                })
            }
        }
    }

    fn variable(&mut self, variable: &Variable) -> Expr {
        let head = if !variable.is_anonymous() {
            match self.scope.iter().rev().position(|name| *name == variable.name) {
                Some(index) => Head::Bound(index as u32),
                None => return self.expressions.named(&variable.name),
            }
        } else if self.anonymous > 0 {
            self.anonymous -= 1;
            Head::Bound(self.anonymous as u32)
        } else {
            self.expressions.anonymous += 1;
            Head::Anonymous(self.expressions.anonymous)
        };
        self.expressions.leaf(head)
    }
}

impl Expressions {
    pub fn term(&mut self, term: &Term) -> Result<Expr, Undecided> {
        Quoter::new(self).term(term)
    }

    /// An atom as a term: each `_` in it is a new free variable.
    pub fn atom(&mut self, atom: &Atom) -> Result<Expr, Undecided> {
        Quoter::new(self).atom(atom)
    }

    pub fn query(&mut self, query: &Query) -> Result<Expr, Undecided> {
        Quoter::new(self).query(query)
    }

    /// A term or an atom as plain data. Numbered variables are `X1`, `X2`, and so on.
    pub fn to_term(&self, term: Expr) -> Term {
        self.term_under(0, term)
    }

    /// A formula as plain data. Quantified variables are `Y1`, `Y2`, and so on.
    pub fn to_query(&self, query: Expr) -> Query {
        self.query_under(0, query)
    }

    fn term_under(&self, quantifiers: u32, term: Expr) -> Term {
        let variable = |name: &str| Term::Variable(Variable::new(name));
        let argument = |index: usize| self.term_under(quantifiers, self.arguments(term)[index]);
        let all = |terms: &[Expr]| terms.iter().map(|&term| self.term_under(quantifiers, term)).collect();
        match self.head(term) {
            Head::Named(name) => variable(self.name(name)),
            Head::Numbered(number) => variable(&format!("X{}", number + 1)),
            Head::Bound(index) => variable(&format!("Y{}", quantifiers.saturating_sub(index))),
            Head::Symbol(name) => Term::Compound(Atom {
                name: self.name(name).clone(),
                arguments: all(self.arguments(term)),
                place: Place::default(),
            }),
            Head::Nil | Head::Cons => {
                let (items, end) = self.items(term);
                let tail = (self.head(end) != Head::Nil).then(|| Box::new(self.term_under(quantifiers, end)));
                Term::List(all(&items), tail)
            }
            Head::Interval => Term::Interval(Box::new([argument(0), argument(1)])),
            Head::Operator(operator) => match argument(0) {
                Term::Arithmetic(first, mut rest)
                    if rest[0].0.tightness() == operator.tightness() && operator != Operator::Power =>
                {
                    rest.push((operator, argument(1)));
                    Term::Arithmetic(first, rest)
                }
                first => Term::Arithmetic(Box::new(first), vec![(operator, argument(1))]),
            },
            _ => self.as_integer(term).cloned().map_or_else(|| variable("_"), Term::Integer),
        }
    }

    fn query_under(&self, quantifiers: u32, query: Expr) -> Query {
        let arguments = self.arguments(query);
        let part = |index: usize| self.query_under(quantifiers, arguments[index]);
        let term = |index: usize| self.term_under(quantifiers, arguments[index]);
        match self.head(query) {
            Head::Truth(value) => Formula::Constant(value),
            Head::Not => part(0).negated(),
            Head::And => Formula::all((0..arguments.len()).map(part).collect()),
            Head::Or => Formula::any((0..arguments.len()).map(part).collect()),
            Head::Implies => Formula::Implies(Box::new([part(0), part(1)])),
            Head::Iff => Formula::Iff(Box::new([part(0), part(1)])),
            Head::Relation(relation) => Formula::Atom(Leaf::Comparison(term(0), relation, term(1))),
            Head::Quantifier(quantifier) => {
                let variables = vec![Variable::new(&format!("Y{}", quantifiers + 1))];
                let body = self.query_under(quantifiers + 1, arguments[0]);
                Formula::Atom(Leaf::Quantified(quantifier, variables, Box::new(body)))
            }
            Head::Symbol(name) => {
                Atom::new(self.name(name), (0..arguments.len()).map(term).collect()).query()
            }
            head => unreachable!("{head:?} is the root of no formula"),
        }
    }
}
