//! The syntax of the connectives. The caller says how to read an atom.

use crate::{Cursor, Formula, Parsed};

/// No formula is followed by one of these, so brackets before them start an atom, as in `(x + y) = z`.
const TERM_OPERATORS: &[&str] = &["=", "!=", "<", "<=", ">", ">=", "in", "below", "+", "-", "*", ";"];

type ReadAtom<'r, A> = dyn FnMut(&mut Cursor<'_>) -> Parsed<A> + 'r;

/// From the tightest: `not`, `and`, `or`, `->`, `<->`. The arrows group to the right.
pub fn formula<A>(cursor: &mut Cursor<'_>, atom: &mut ReadAtom<'_, A>) -> Parsed<Formula<A>> {
    let left = implication(cursor, atom)?;
    if !cursor.eat("<->") {
        return Ok(left);
    }
    Ok(Formula::Iff(Box::new([left, cursor.nested(|c| formula(c, atom))?])))
}

fn implication<A>(cursor: &mut Cursor<'_>, atom: &mut ReadAtom<'_, A>) -> Parsed<Formula<A>> {
    let conjunction = |c: &mut Cursor<'_>| c.separated("and", |c| operand(c, atom)).map(Formula::all);
    let left = Formula::any(cursor.separated("or", conjunction)?);
    if !cursor.eat("->") {
        return Ok(left);
    }
    Ok(Formula::Implies(Box::new([left, cursor.nested(|c| implication(c, atom))?])))
}

/// What `not` applies to: an atom, a constant, a negation or a formula in brackets.
pub fn operand<A>(cursor: &mut Cursor<'_>, atom: &mut ReadAtom<'_, A>) -> Parsed<Formula<A>> {
    if cursor.eat("not") {
        Ok(cursor.nested(|c| operand(c, atom))?.negated())
    } else if cursor.eat("true") {
        Ok(Formula::Constant(true))
    } else if cursor.eat("false") {
        Ok(Formula::Constant(false))
    } else if cursor.at("(") && !TERM_OPERATORS.contains(&&*cursor.behind_brackets().text) {
        cursor.bracketed(|c| formula(c, atom))
    } else {
        atom(cursor).map(Formula::Atom)
    }
}
