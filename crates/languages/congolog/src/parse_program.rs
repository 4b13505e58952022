//! The syntax of programs. From the tightest: `pi`, `;`, `|`, `>>`, `||`. Each operator groups to the left.

use triapl_common::deductive::at_test;
use triapl_logic::first_order::{Atom, Place, Query, Range, Reader, Variable, is_variable};
use triapl_syntax::{Cursor, Diagnostic, Kind, Parsed};

use super::sorts::{any_object, sorted};
use super::{Operator, Program};

const A_PROGRAM: &str = "an action, a test, a procedure call or `pi`";
/// Outside brackets, none of these is part of a test.
const ENDS: &[&str] = &[";", "|", ">>", "||", "."];

pub(super) fn program(cursor: &mut Cursor<'_>) -> Parsed<Program> {
    let program = composed(&Operator::ALL, cursor)?;
    let (title, help) = match &*cursor.peek().text {
        "+" => ("`+` is no operator of ConGolog", "a choice is written `a | b`"),
        "*" => ("there is no iteration", "write a recursive procedure: `proc p = true? | a; p.`"),
        _ => return Ok(program),
    };
    Err(cursor.report(Diagnostic::error(cursor.peek().span, title).help(help)))
}

fn composed(operators: &[Operator], cursor: &mut Cursor<'_>) -> Parsed<Program> {
    let Some((&loosest, tighter)) = operators.split_first() else { return operand(cursor) };
    let parts = cursor.separated(loosest.symbol(), |c| composed(tighter, c))?;
    Ok(Program::composed(loosest, parts))
}

fn operand(cursor: &mut Cursor<'_>) -> Parsed<Program> {
    let (token, next) = (cursor.peek(), cursor.ahead(1));
    let (title, help) = match &*token.text {
        "pi" | "π" if is_variable(&next.text) => {
            cursor.advance();
            return pick(cursor);
        }
        "if" | "while" if next.kind == Kind::Word => (
            format!("there is no `{}`", token.text),
            "write `p?; a | (not p)?; b`, and for a loop a recursive procedure",
        ),
        "nil" if !matches!(&*next.text, "(" | "?") => {
            ("`nil` is what is left of a program, and is none".to_string(), "`true?` does nothing")
        }
        _ if at_test(cursor, ENDS) => {
            let formula = formula(cursor)?;
            return cursor.expect("?").map(|()| Program::Test(formula));
        }
        "(" => return cursor.bracketed(program),
        _ => {
            return unsorted_atom(cursor, A_PROGRAM, "choose the value with `pi X: SORT`").map(Program::Atom);
        }
    };
    Err(cursor.report(Diagnostic::error(token.span, title).help(help)))
}

/// `X: sort, Y δ`. It binds like `not`.
fn pick(cursor: &mut Cursor<'_>) -> Parsed<Program> {
    let variable = variable(cursor)?;
    let range = if cursor.eat(":") {
        let sort = cursor.name("a sort")?;
        Range { variable, sort: Atom { place: Place(Some(sort.span)), ..Atom::new(&sort.text, Vec::new()) } }
    } else {
        any_object(&variable)
    };
    let body = cursor.nested(|c| if c.eat(",") { pick(c) } else { operand(c) })?;
    Ok(Program::Pick(range, Box::new(body)))
}

fn variable(cursor: &mut Cursor<'_>) -> Parsed<Variable> {
    if !is_variable(&cursor.peek().text) || cursor.at("_") {
        return Err(cursor.expected("a variable, which starts with a capital", &[]));
    }
    cursor.name("a variable").map(|name| Variable { name: name.text, place: Place(Some(name.span)) })
}

pub(super) fn formula(cursor: &mut Cursor<'_>) -> Parsed<Query> {
    Reader::default().query(cursor).map(|formula| sorted(&formula))
}

pub(super) fn unsorted_atom(cursor: &mut Cursor<'_>, what: &str, help: &str) -> Parsed<Atom> {
    let (mut reader, start) = (Reader::default(), cursor.peek().span);
    let atom = reader.atom(cursor, what)?;
    for Range { variable, .. } in reader.take_ranges() {
        let error =
            Diagnostic::error(variable.place.0.unwrap_or(start), format!("`{variable}` takes no sort here"));
        cursor.report(error.help(help));
    }
    Ok(atom)
}
