//! The syntax of terms, queries and Horn rules.

use num_bigint::BigInt;
use triapl_syntax::{Cursor, Diagnostic, Kind, Parsed};

use super::{Atom, HornRule, Leaf, Operator, Place, Quantifier, Query, Range, Relation, Term, Variable};
use crate::Formula;

const MAX_DIGITS: usize = 100_000;

/// Reads one declaration, or a part of one.
///
/// A variable may be given a sort where it stands, as in `p(X: block)`. That is short for a conjunct
/// `X in block`, so the reader keeps it until it knows the formula that it belongs to.
#[derive(Default)]
pub struct Reader {
    ranges: Vec<Range>,
}

pub fn is_variable(word: &str) -> bool {
    word.starts_with(|c: char| c.is_uppercase() || c == '_')
}

impl Reader {
    /// A formula, together with the sorts that were given in it and before it.
    pub fn query(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Query> {
        let formula = self.formula(cursor)?;
        Ok(self.restrict(formula))
    }

    /// A formula that is claimed for all values of its variables.
    pub fn constraint(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Query> {
        let formula = self.formula(cursor)?;
        Ok(bounded(Quantifier::Forall, self.take_ranges(), formula))
    }

    /// `head`, `head <- body`, or as in Prolog `head :- body`.
    pub fn horn_rule(&mut self, cursor: &mut Cursor<'_>) -> Parsed<HornRule> {
        let head = self.atom(cursor, "the head of a Horn rule")?;
        if !cursor.eat_neck() {
            return Ok(HornRule { head, body: self.restrict(Formula::Constant(true)) });
        }
        Ok(HornRule { head, body: self.query(cursor)? })
    }

    /// Joins the sorts that were given so far to `query`.
    pub fn restrict(&mut self, query: Query) -> Query {
        bounded(Quantifier::Exists, self.take_ranges(), query)
    }

    pub fn take_ranges(&mut self) -> Vec<Range> {
        std::mem::take(&mut self.ranges)
    }

    /// Any number of `forall X: sort, …` in front of an atom or an effect.
    pub fn leading_ranges(&mut self, cursor: &mut Cursor<'_>) -> Parsed<()> {
        while quantifier(cursor) == Some(Quantifier::Forall) {
            cursor.advance();
            cursor.separated(",", |c| self.variable(c))?;
        }
        Ok(())
    }

    pub fn atom(&mut self, cursor: &mut Cursor<'_>, what: &str) -> Parsed<Atom> {
        if at_variable(cursor) {
            let token = cursor.peek();
            let error = Diagnostic::error(
                token.span,
                format!("expected {what}, found the variable `{}`", token.text),
            );
            return Err(cursor.report(error.help("a name starts with a small letter")));
        }
        let name = cursor.name(what)?;
        let arguments = if cursor.at("(") {
            cursor.bracketed(|c| c.separated(",", |c| self.term(c)))?
        } else {
            Vec::new()
        };
        Ok(Atom { name: name.text, arguments, place: Place(Some(name.span.to(cursor.previous().span))) })
    }

    pub fn term(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Term> {
        self.arithmetic(cursor, 0)
    }

    fn formula(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Query> {
        crate::formula(cursor, &mut |c| self.leaf(c))
    }

    fn leaf(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Leaf> {
        if let Some(quantifier) = quantifier(cursor) {
            cursor.advance();
            return self.quantified(quantifier, cursor);
        }
        if !matches!(cursor.peek().kind, Kind::Word | Kind::Number)
            && !["(", "[", "-"].iter().any(|s| cursor.at(s))
        {
            return Err(cursor.expected("a formula", &[]));
        }
        let start = cursor.peek().span;
        let left = self.term(cursor)?;
        match (Relation::ALL.into_iter().find(|relation| cursor.eat(relation.symbol())), left) {
            (Some(relation), left) => {
                let mut right = self.term(cursor)?;
                if relation == Relation::In && cursor.eat("..") {
                    right = Term::Interval(Box::new([right, self.term(cursor)?]));
                }
                Ok(Leaf::Comparison(left, relation, right))
            }
            (None, Term::Compound(atom)) => Ok(Leaf::Atom(atom)),
            (None, term) => {
                let error =
                    Diagnostic::error(start.to(cursor.previous().span), format!("`{term}` is no formula"));
                Err(cursor.report(error.help(
                    "compare it, as in `2 * (X + 1) < Y`; the name of a predicate starts with a small letter",
                )))
            }
        }
    }

    /// A quantifier binds like `not`.
    fn quantified(&mut self, quantifier: Quantifier, cursor: &mut Cursor<'_>) -> Parsed<Leaf> {
        let mut inner = Reader::default();
        let variables = cursor.separated(",", |c| inner.variable(c))?;
        let body = cursor.nested(|c| crate::operand(c, &mut |c| inner.leaf(c)))?;
        let (own, outer): (Vec<_>, Vec<_>) =
            inner.ranges.into_iter().partition(|range| variables.contains(&range.variable));
        self.ranges.extend(outer);
        Ok(Leaf::Quantified(quantifier, variables, Box::new(bounded(quantifier, own, body))))
    }

    fn arithmetic(&mut self, cursor: &mut Cursor<'_>, tightness: u8) -> Parsed<Term> {
        let mut operand =
            |c: &mut Cursor<'_>| if tightness == 0 { self.arithmetic(c, 1) } else { self.factor(c) };
        let (first, mut rest) = (operand(cursor)?, Vec::new());
        while let Some(operator) = Operator::ALL
            .into_iter()
            .find(|operator| operator.tightness() == tightness && cursor.eat(operator.symbol()))
        {
            rest.push((operator, operand(cursor)?));
        }
        Ok(if rest.is_empty() { first } else { Term::Arithmetic(Box::new(first), rest) })
    }

    fn factor(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Term> {
        if cursor.at("(") {
            cursor.bracketed(|c| self.term(c))
        } else if cursor.eat("[") {
            cursor.nested(|c| self.list(c))
        } else if cursor.eat("-") {
            Ok(match cursor.nested(|c| self.factor(c))? {
                Term::Integer(integer) => Term::Integer(-integer),
                other => Term::Arithmetic(Box::new(Term::Integer(0.into())), vec![(Operator::Minus, other)]),
            })
        } else if cursor.peek().kind == Kind::Number {
            integer(cursor).map(Term::Integer)
        } else if at_variable(cursor) {
            self.variable(cursor).map(Term::Variable)
        } else if cursor.at("{") {
            let error = Diagnostic::error(cursor.peek().span, "a set is no term");
            Err(cursor.report(error.help("write a list, as in `[a, b]`")))
        } else {
            self.atom(cursor, "a term").map(Term::Compound)
        }
    }

    fn list(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Term> {
        let items = if cursor.at("]") { Vec::new() } else { cursor.separated(",", |c| self.term(c))? };
        let tail = if cursor.eat("|") { Some(Box::new(self.term(cursor)?)) } else { None };
        cursor.expect("]")?;
        Ok(Term::List(items, tail))
    }

    /// `X` or `X: sort`
    fn variable(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Variable> {
        if !is_variable(&cursor.peek().text) {
            return Err(cursor.expected("a variable, which starts with a capital", &[]));
        }
        let name = cursor.name("a variable")?;
        let variable = Variable { name: name.text, place: Place(Some(name.span)) };
        if cursor.eat(":") {
            if variable.is_anonymous() {
                let error = Diagnostic::error(name.span, "`_` cannot have a sort");
                return Err(cursor.report(error.help("give the variable a name")));
            }
            let sort = cursor.name("a sort")?;
            let sort = Atom { name: sort.text, arguments: Vec::new(), place: Place(Some(sort.span)) };
            self.ranges.push(Range { variable: variable.clone(), sort });
        }
        Ok(variable)
    }
}

/// A word with arguments is never a variable, so `P(s)` is an atom.
fn at_variable(cursor: &Cursor<'_>) -> bool {
    is_variable(&cursor.peek().text) && &*cursor.ahead(1).text != "("
}

fn quantifier(cursor: &Cursor<'_>) -> Option<Quantifier> {
    match &*cursor.peek().text {
        _ if !is_variable(&cursor.ahead(1).text) => None,
        "exists" => Some(Quantifier::Exists),
        "forall" => Some(Quantifier::Forall),
        _ => None,
    }
}

fn integer(cursor: &mut Cursor<'_>) -> Parsed<BigInt> {
    let token = cursor.advance();
    Some(&token.text)
        .filter(|digits| digits.len() <= MAX_DIGITS)
        .and_then(|digits| digits.parse().ok())
        .ok_or_else(|| {
            let error = Diagnostic::error(token.span, "this number is too long");
            cursor.report(error.help(format!("keep it within {MAX_DIGITS} digits")))
        })
}

/// `body and X in s`, or `X in s -> body`. The sorts come last, so that facts bind first if they can.
fn bounded(quantifier: Quantifier, ranges: Vec<Range>, body: Query) -> Query {
    let memberships = ranges.iter().map(Range::query);
    match quantifier {
        _ if ranges.is_empty() => body,
        Quantifier::Forall => Formula::Implies(Box::new([Formula::all(memberships.collect()), body])),
        Quantifier::Exists if body == Formula::Constant(true) => Formula::all(memberships.collect()),
        Quantifier::Exists => Formula::all([body].into_iter().chain(memberships).collect()),
    }
}
