//! The syntax of terms, of formulas over them, and of sorts.

use triapl_logic::Formula;
use triapl_syntax::{Cursor, Diagnostic, Kind, Name, Parsed};

use super::pattern::{Applied, Argument, Binder, Each, Leaf, Pattern, Term, Value};
use super::sorts::Members;

const COMPARISONS: &[&str] = &["=", "!=", "<", "<=", ">", ">="];

pub fn formula(cursor: &mut Cursor<'_>) -> Parsed<Pattern> {
    triapl_logic::formula(cursor, &mut leaf)
}

/// The list of a declaration such as `beliefs`, which may be empty.
pub fn formulas(cursor: &mut Cursor<'_>) -> Parsed<Vec<Each<Pattern>>> {
    if cursor.at(".") || cursor.at_end() {
        Ok(Vec::new())
    } else {
        cursor.separated(",", |c| repeated(c, formula))
    }
}

fn leaf(cursor: &mut Cursor<'_>) -> Parsed<Leaf> {
    if let Some((universal, body)) = quantified(cursor, leaf)? {
        return Ok(Leaf::Quantified { universal, body: Box::new(body) });
    }
    if at_comparison(cursor) { compared(cursor) } else { applied(cursor, "a formula").map(Leaf::Atom) }
}

/// If a quantifier is next: whether it is `forall`, and its variables with the operand that it reaches over.
pub fn quantified<A>(
    cursor: &mut Cursor<'_>,
    mut leaf: fn(&mut Cursor<'_>) -> Parsed<A>,
) -> Parsed<Option<(bool, Each<Formula<A>>)>> {
    let (start, universal) = (cursor.peek().span, at_quantifier(cursor, "forall"));
    if !universal && !at_quantifier(cursor, "exists") {
        return Ok(None);
    }
    let binders = binders(cursor)?;
    let item = cursor.nested(|c| triapl_logic::operand(c, &mut leaf))?;
    Ok(Some((universal, Each { binders, item, span: start.to(cursor.previous().span) })))
}

/// A comparison, if one is next.
pub fn comparison(cursor: &mut Cursor<'_>) -> Parsed<Option<Pattern>> {
    at_comparison(cursor).then(|| compared(cursor).map(Formula::Atom)).transpose()
}

fn compared(cursor: &mut Cursor<'_>) -> Parsed<Leaf> {
    let (start, left) = (cursor.peek().span, term(cursor)?);
    let operator = cursor.advance().text.clone();
    let right = term(cursor)?;
    Ok(Leaf::Comparison { left, operator, right, span: start.to(cursor.previous().span) })
}

/// Looks past a term for an operator.
fn at_comparison(cursor: &Cursor<'_>) -> bool {
    let mut ahead = usize::from(cursor.at("-"));
    while matches!(cursor.ahead(ahead).kind, Kind::Word | Kind::Number) {
        match &*cursor.ahead(ahead + 1).text {
            "+" | "-" => ahead += 2,
            next => return COMPARISONS.contains(&next),
        }
    }
    false
}

fn at_quantifier(cursor: &Cursor<'_>, word: &str) -> bool {
    cursor.at(word) && cursor.ahead(1).kind == Kind::Word && &*cursor.ahead(2).text == ":"
}

/// Reads a quantifier and its variables.
fn binders(cursor: &mut Cursor<'_>) -> Parsed<Vec<Binder>> {
    cursor.advance();
    cursor.separated(",", |c| {
        let variable = c.name("a variable")?;
        let sort = sort_of(c, &variable)?;
        Ok(Binder { variable, sort })
    })
}

fn sort_of(cursor: &mut Cursor<'_>, variable: &Name) -> Parsed<Name> {
    if !is_variable(&variable.text) {
        let error = Diagnostic::error(variable.span, format!("`{}` is not a variable", variable.text));
        return Err(cursor.report(error.help("a variable starts with a capital, as in `X: block`")));
    }
    cursor.expect(":")?;
    cursor.name("a sort")
}

/// An item of a list, after any number of `forall X: sort`.
pub fn repeated<T>(cursor: &mut Cursor<'_>, item: fn(&mut Cursor<'_>) -> Parsed<T>) -> Parsed<Each<T>> {
    let (start, mut all) = (cursor.peek().span, Vec::new());
    while at_quantifier(cursor, "forall") {
        all.extend(binders(cursor)?);
    }
    let item = item(cursor)?;
    Ok(Each { binders: all, item, span: start.to(cursor.previous().span) })
}

/// `name` or `name(term, …)`
pub fn applied(cursor: &mut Cursor<'_>, what: &str) -> Parsed<Applied> {
    with_arguments(cursor, what, |c| Ok(Argument { term: term(c)?, sort: None }))
}

/// The same, where a variable may be given its sort.
pub fn parameters(cursor: &mut Cursor<'_>, what: &str) -> Parsed<Applied> {
    with_arguments(cursor, what, |c| {
        if &*c.ahead(1).text != ":" {
            return Ok(Argument { term: term(c)?, sort: None });
        }
        let variable = c.name("a variable")?;
        Ok(Argument { sort: Some(sort_of(c, &variable)?), term: Term::Variable(variable) })
    })
}

fn with_arguments(
    cursor: &mut Cursor<'_>,
    what: &str,
    argument: fn(&mut Cursor<'_>) -> Parsed<Argument>,
) -> Parsed<Applied> {
    let name = cursor.name(what)?;
    let arguments =
        if cursor.at("(") { cursor.bracketed(|c| c.separated(",", argument))? } else { Vec::new() };
    Ok(Applied { name: name.text, arguments, span: name.span.to(cursor.previous().span) })
}

fn term(cursor: &mut Cursor<'_>) -> Parsed<Term> {
    let start = cursor.peek().span;
    let mut summands = vec![(1, summand(cursor)?)];
    while cursor.at("+") || cursor.at("-") {
        let sign = if &*cursor.advance().text == "+" { 1 } else { -1 };
        summands.push((sign, summand(cursor)?));
    }
    Ok(if summands.len() == 1 {
        summands.remove(0).1
    } else {
        Term::Sum(summands, start.to(cursor.previous().span))
    })
}

fn summand(cursor: &mut Cursor<'_>) -> Parsed<Term> {
    if cursor.peek().kind != Kind::Word {
        return Ok(Term::Value(Value::Integer(integer(cursor, "a constant, a number or a variable")?)));
    }
    let name = cursor.name("a term")?;
    Ok(if is_variable(&name.text) { Term::Variable(name) } else { Term::Value(Value::Constant(name.text)) })
}

fn integer(cursor: &mut Cursor<'_>, what: &str) -> Parsed<i64> {
    let sign = if cursor.eat("-") { -1 } else { 1 };
    if cursor.peek().kind != Kind::Number {
        return Err(cursor.expected(what, &[]));
    }
    let token = cursor.advance();
    // Far below the range of `i64`, so that no sum can overflow.
    let magnitude = token.text.parse::<i32>().map_err(|_| {
        let error = Diagnostic::error(token.span, "this number is too large");
        cursor.report(error.help(format!("numbers in schemas go up to {}", i32::MAX)))
    })?;
    Ok(sign * i64::from(magnitude))
}

fn is_variable(word: &str) -> bool {
    word.starts_with(char::is_uppercase)
}

/// `{a, b} + 1..3 + other`
pub fn sort_members(cursor: &mut Cursor<'_>) -> Parsed<Vec<Members>> {
    cursor.separated("+", |c| {
        let start = c.peek();
        if c.eat("{") {
            let values = if c.at("}") { Vec::new() } else { c.separated(",", member)? };
            c.expect("}")?;
            Ok(Members::Listed(values))
        } else if start.kind == Kind::Word {
            c.name("a sort").map(Members::Sort)
        } else {
            let low = integer(c, "`{a, b}`, a range `1..3` or another sort")?;
            c.expect("..")?;
            Ok(Members::Range(low..=integer(c, "a number")?, start.span.to(c.previous().span)))
        }
    })
}

fn member(cursor: &mut Cursor<'_>) -> Parsed<Value> {
    match summand(cursor)? {
        Term::Value(value) => Ok(value),
        _ => {
            let token = cursor.previous();
            let error =
                Diagnostic::error(token.span, format!("`{}` is a variable, not a constant", token.text));
            Err(cursor.report(error.help(format!("write `{}`", token.text.to_lowercase()))))
        }
    }
}
