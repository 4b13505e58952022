//! Syntax that may still hold variables.

use std::fmt;
use std::sync::Arc;

use triapl_logic::Formula;
use triapl_syntax::{Name, Span};

/// A member of a sort.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Value {
    Integer(i64),
    Constant(Arc<str>),
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Value::Integer(integer) => integer.fmt(f),
            Value::Constant(name) => name.fmt(f),
        }
    }
}

#[derive(Clone, Debug)]
pub enum Term {
    Value(Value),
    /// An argument that starts with a capital.
    Variable(Name),
    /// Each summand with its sign, 1 or -1.
    Sum(Vec<(i64, Term)>, Span),
}

/// An argument, which may declare its variable on the spot: `X: block`.
#[derive(Clone, Debug)]
pub struct Argument {
    pub term: Term,
    pub sort: Option<Name>,
}

/// An atom, an action or the name of a rule, with or without arguments.
#[derive(Clone, Debug)]
pub struct Applied {
    pub name: Arc<str>,
    pub arguments: Vec<Argument>,
    pub span: Span,
}

/// `X: block`
#[derive(Clone, Debug)]
pub struct Binder {
    pub variable: Name,
    pub sort: Name,
}

/// An item of a list that stands for one item for each value of the variables: `forall X: block clear(X)`.
#[derive(Clone, Debug)]
pub struct Each<T> {
    pub binders: Vec<Binder>,
    pub item: T,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Leaf {
    Atom(Applied),
    Comparison { left: Term, operator: Arc<str>, right: Term, span: Span },
    Quantified { universal: bool, body: Box<Each<Pattern>> },
}

/// A formula with variables, comparisons and quantifiers.
pub type Pattern = Formula<Leaf>;
