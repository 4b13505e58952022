//! Terms and queries as plain data. They display as source text.

use std::fmt;
use std::sync::Arc;

use num_bigint::BigInt;
use triapl_syntax::{Span, joined};

use crate::Formula;

/// Where something was written, if it was. All places are equal, so that data is compared by what it says.
#[derive(Clone, Copy, Debug, Default, Eq)]
pub struct Place(pub Option<Span>);

impl PartialEq for Place {
    fn eq(&self, _: &Place) -> bool {
        true
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Variable {
    pub name: Arc<str>,
    pub place: Place,
}

/// `name` or `name(t₁, …, tₙ)`
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Atom {
    pub name: Arc<str>,
    pub arguments: Vec<Term>,
    pub place: Place,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Term {
    Variable(Variable),
    Integer(BigInt),
    /// A constant, or a function symbol with its arguments.
    Compound(Atom),
    /// `[a, b]`, or with a tail `[a, b | T]`.
    List(Vec<Term>, Option<Box<Term>>),
    /// Operators of one precedence, applied from the left.
    Arithmetic(Box<Term>, Vec<(Operator, Term)>),
    /// `low..high`, behind `in`.
    Interval(Box<[Term; 2]>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Operator {
    Plus,
    Minus,
    Times,
    // Queries have no syntax for the rest. AgentSpeak has.
    Divide,
    Div,
    Mod,
    Power,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Relation {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    /// Membership of a sort, a list or an interval.
    In,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Quantifier {
    Exists,
    Forall,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Leaf {
    Atom(Atom),
    Comparison(Term, Relation, Term),
    Quantified(Quantifier, Vec<Variable>, Box<Query>),
}

/// A first-order formula (Hindriks, definition 2.1.1).
pub type Query = Formula<Leaf>;

/// `X: sort`
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Range {
    pub variable: Variable,
    pub sort: Atom,
}

/// `head <- body`
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct HornRule {
    pub head: Atom,
    pub body: Query,
}

impl Variable {
    pub fn new(name: &str) -> Variable {
        Variable { name: name.into(), place: Place::default() }
    }

    /// Each `_` is a variable of its own.
    pub fn is_anonymous(&self) -> bool {
        &*self.name == "_"
    }
}

impl Atom {
    pub fn new(name: &str, arguments: Vec<Term>) -> Atom {
        Atom { name: name.into(), arguments, place: Place::default() }
    }

    pub fn variables(&self) -> impl Iterator<Item = &Variable> {
        self.arguments.iter().flat_map(Term::variables)
    }

    pub fn rename(&mut self, change: &dyn Fn(&mut Variable)) {
        self.arguments.iter_mut().for_each(|argument| argument.rename(change));
    }

    pub fn query(self) -> Query {
        Formula::Atom(Leaf::Atom(self))
    }
}

impl Term {
    pub fn constant(name: &str) -> Term {
        Term::Compound(Atom::new(name, Vec::new()))
    }

    /// The term and all terms within it, from left to right.
    pub fn subterms(&self) -> impl Iterator<Item = &Term> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let term = pending.pop()?;
            match term {
                Term::Variable(_) | Term::Integer(_) => {}
                Term::Compound(atom) => pending.extend(atom.arguments.iter().rev()),
                Term::List(items, tail) => pending.extend(items.iter().chain(tail.as_deref()).rev()),
                Term::Arithmetic(first, rest) => {
                    pending.extend(rest.iter().rev().map(|(_, operand)| operand).chain([&**first]))
                }
                Term::Interval(ends) => pending.extend(ends.iter().rev()),
            }
            Some(term)
        })
    }

    pub fn variables(&self) -> impl Iterator<Item = &Variable> {
        self.subterms()
            .filter_map(|term| if let Term::Variable(variable) = term { Some(variable) } else { None })
    }

    pub fn rename(&mut self, change: &dyn Fn(&mut Variable)) {
        let parts: Vec<&mut Term> = match self {
            Term::Variable(variable) => return change(variable),
            Term::Integer(_) => return,
            Term::Compound(atom) => return atom.rename(change),
            Term::List(items, tail) => items.iter_mut().chain(tail.as_deref_mut()).collect(),
            Term::Arithmetic(first, rest) => {
                rest.iter_mut().map(|(_, term)| term).chain([&mut **first]).collect()
            }
            Term::Interval(ends) => ends.iter_mut().collect(),
        };
        parts.into_iter().for_each(|part| part.rename(change));
    }

    /// 0 for a sum, 1 for a product, 2 for a power, and 3 for what never needs brackets.
    pub(super) fn tightness(&self) -> u8 {
        match self {
            Term::Arithmetic(_, rest) => rest.first().map_or(3, |(operator, _)| operator.tightness()),
            _ => 3,
        }
    }
}

impl Operator {
    pub(super) const ALL: [Operator; 3] = [Operator::Plus, Operator::Minus, Operator::Times];

    pub fn symbol(self) -> &'static str {
        ["+", "-", "*", "/", "div", "mod", "**"][self as usize]
    }

    pub(super) fn tightness(self) -> u8 {
        [0, 0, 1, 1, 1, 1, 2][self as usize]
    }
}

impl Relation {
    pub(super) const ALL: [Relation; 7] = {
        use Relation::{AtLeast, AtMost, Equal, Greater, In, Less, Unequal};
        [Equal, Unequal, Less, AtMost, Greater, AtLeast, In]
    };

    pub(super) fn symbol(self) -> &'static str {
        ["=", "!=", "<", "<=", ">", ">=", "in"][self as usize]
    }
}

impl Range {
    /// `X in sort`
    pub fn query(&self) -> Query {
        let (member, sort) = (Term::Variable(self.variable.clone()), Term::Compound(self.sort.clone()));
        Formula::Atom(Leaf::Comparison(member, Relation::In, sort))
    }
}

/// The atoms and comparisons of a query, under its quantifiers too.
pub fn literals(query: &Query) -> Vec<&Leaf> {
    let within = query.atoms().flat_map(|leaf| match leaf {
        Leaf::Quantified(_, _, body) => literals(body),
        literal => vec![literal],
    });
    within.collect()
}

/// Each free occurrence of a variable. A `_` is bound where it stands.
pub fn free_variables(query: &Query) -> Vec<&Variable> {
    let mut free = Vec::new();
    for leaf in query.atoms() {
        match leaf {
            Leaf::Atom(atom) => free.extend(atom.variables()),
            Leaf::Comparison(left, _, right) => free.extend(left.variables().chain(right.variables())),
            Leaf::Quantified(_, bound, body) => {
                free.extend(free_variables(body).into_iter().filter(|variable| !bound.contains(variable)))
            }
        }
    }
    free.retain(|variable| !variable.is_anonymous());
    free
}

/// Changes every variable, free or quantified.
pub fn renamed(query: &Query, change: &dyn Fn(&mut Variable)) -> Query {
    query.substitute(|leaf| {
        let mut leaf = leaf.clone();
        match &mut leaf {
            Leaf::Atom(atom) => atom.rename(change),
            Leaf::Comparison(left, _, right) => {
                [left, right].into_iter().for_each(|side| side.rename(change))
            }
            Leaf::Quantified(_, variables, body) => {
                variables.iter_mut().for_each(change);
                **body = renamed(body, change);
            }
        }
        Formula::Atom(leaf)
    })
}

impl fmt::Display for Variable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name)
    }
}

impl fmt::Display for Atom {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name)?;
        if self.arguments.is_empty() { Ok(()) } else { write!(f, "({})", joined(&self.arguments)) }
    }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Term::Variable(variable) => write!(f, "{variable}"),
            Term::Integer(integer) => write!(f, "{integer}"),
            Term::Compound(atom) => write!(f, "{atom}"),
            Term::List(items, None) => write!(f, "[{}]", joined(items)),
            Term::List(items, Some(tail)) => write!(f, "[{} | {tail}]", joined(items)),
            Term::Interval(ends) => write!(f, "{}..{}", ends[0], ends[1]),
            Term::Arithmetic(first, rest) => {
                let operand = |term: &Term| {
                    if term.tightness() > self.tightness() { term.to_string() } else { format!("({term})") }
                };
                f.write_str(&operand(first))?;
                rest.iter()
                    .try_for_each(|(operator, term)| write!(f, " {} {}", operator.symbol(), operand(term)))
            }
        }
    }
}

impl fmt::Display for Leaf {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Leaf::Atom(atom) => write!(f, "{atom}"),
            Leaf::Comparison(left, relation, right) => write!(f, "{left} {} {right}", relation.symbol()),
            Leaf::Quantified(quantifier, variables, body) => {
                let word = if *quantifier == Quantifier::Exists { "exists" } else { "forall" };
                match &**body {
                    Formula::Atom(Leaf::Atom(atom)) => write!(f, "{word} {} {atom}", joined(variables)),
                    _ => write!(f, "{word} {} ({body})", joined(variables)),
                }
            }
        }
    }
}

impl fmt::Display for Range {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.variable, self.sort)
    }
}

impl fmt::Display for HornRule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.head)?;
        if self.body == Formula::Constant(true) { Ok(()) } else { write!(f, " <- {}", self.body) }
    }
}
