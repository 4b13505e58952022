//! The syntax of goals. From the tightest: `;`, `+`, `>>`, `||`. Each groups to the left.

use triapl_common::deductive::at_test;
use triapl_logic::Formula;
use triapl_logic::first_order::{Atom, Leaf, Place, Query, Reader, Variable, is_variable};
use triapl_syntax::{Cursor, Diagnostic, Kind, Parsed, Span};

use super::{Composition, Goal, Monitor, Speech};

const A_GOAL: &str = "an action, a test, an achievement goal or `E`";
/// Outside brackets, none of these is part of a test.
const ENDS: &[&str] = &[";", "+", ">>", "||", "|", "~>", ".", "then", "else", "fi"];

/// The sorts that arguments are given stay with `reader`. Those within a formula belong to that formula.
pub(super) fn goal(reader: &mut Reader, cursor: &mut Cursor<'_>) -> Parsed<Goal> {
    composed(&Composition::ALL, reader, cursor)
}

fn composed(compositions: &[Composition], reader: &mut Reader, cursor: &mut Cursor<'_>) -> Parsed<Goal> {
    let Some((&loosest, tighter)) = compositions.split_first() else { return operand(reader, cursor) };
    let parts = cursor.separated(loosest.symbol(), |c| Ok((c.peek().span, composed(tighter, reader, c)?)))?;
    let is_choice = loosest == Composition::Choice && parts.len() > 1;
    if let Some((span, _)) = parts.iter().find(|(_, part)| is_choice && *part == Goal::Empty) {
        let error = Diagnostic::error(*span, "`E` has no step, so it can never be chosen");
        cursor.report(error.help("write `true?` for a step that does nothing"));
    }
    Ok(Goal::composed(loosest, parts.into_iter().map(|(_, part)| part)))
}

fn operand(reader: &mut Reader, cursor: &mut Cursor<'_>) -> Parsed<Goal> {
    let (token, next) = (cursor.peek(), cursor.ahead(1));
    let has_arguments = &*next.text == "(";
    if cursor.at("if") && !ENDS.contains(&&*next.text) && !matches!(&*next.text, ")" | "," | "?" | "") {
        cursor.advance();
        cursor.nested(|c| conditional(reader, c))
    } else if at_test(cursor, ENDS) {
        let query = Reader::default().query(cursor)?;
        cursor.expect("?").map(|()| Goal::Test(query))
    } else if cursor.at("(") {
        cursor.bracketed(|c| goal(reader, c))
    } else if cursor.eat("[") {
        cursor.nested(|c| labelled(reader, c))
    } else if has_arguments && at_membership(cursor) && cursor.eat("random") {
        cursor.bracketed(random)
    } else if has_arguments && cursor.eat("post") {
        cursor.bracketed(|c| goal(reader, c)).map(|posted| Goal::Post(Box::new(posted)))
    } else if let Some(monitor) = Monitor::ALL.into_iter().find(|m| has_arguments && cursor.eat(m.word())) {
        cursor.bracketed(|c| monitored(monitor, reader, c))
    } else if let Some(speech) = Speech::ALL.into_iter().find(|s| has_arguments && cursor.eat(s.word())) {
        cursor.bracketed(|c| communication(speech, reader, c))
    } else if !has_arguments && ["E", "ε", "ϵ"].iter().any(|empty| cursor.eat(empty)) {
        Ok(Goal::Empty)
    } else if !has_arguments && is_variable(&token.text) {
        cursor.advance();
        Ok(Goal::Variable(Variable { name: token.text.clone(), place: Place(Some(token.span)) }))
    } else {
        reader.atom(cursor, A_GOAL).map(Goal::Atom)
    }
}

/// `if φ then π₁ else π₂ fi` is `φ?; π₁ + ¬φ?; π₂` (section 2.5.2). Without `else`, π₂ is E.
fn conditional(reader: &mut Reader, cursor: &mut Cursor<'_>) -> Parsed<Goal> {
    let condition = Reader::default().query(cursor)?;
    cursor.expect("then")?;
    let yes = goal(reader, cursor)?;
    let no = if cursor.eat("else") { goal(reader, cursor)? } else { Goal::Empty };
    cursor.expect("fi")?;
    let branches = [(condition.clone(), yes), (condition.negated(), no)];
    Ok(Goal::composed(
        Composition::Choice,
        branches.map(|(test, rest)| Goal::sequence([Goal::Test(test), rest])),
    ))
}

/// Whether `X in` follows the name and its bracket. No atom goes on like that.
fn at_membership(cursor: &Cursor<'_>) -> bool {
    matches!(cursor.ahead(2).kind, Kind::Word | Kind::Number) && &*cursor.ahead(3).text == "in"
}

/// `X in sort`. Without the sort, `random(X)` is an atom like any other.
fn random(cursor: &mut Cursor<'_>) -> Parsed<Goal> {
    let term = Reader::default().term(cursor)?;
    cursor.expect("in")?;
    let sort = cursor.name("a sort")?;
    Ok(Goal::Random(term, Atom { place: Place(Some(sort.span)), ..Atom::new(&sort.text, Vec::new()) }))
}

fn labelled(reader: &mut Reader, cursor: &mut Cursor<'_>) -> Parsed<Goal> {
    let inner = goal(reader, cursor)?;
    cursor.expect("]")?;
    match cursor.peek().text.strip_prefix('_').filter(|label| !label.is_empty()) {
        Some(label) => {
            cursor.advance();
            Ok(inner.labelled(label))
        }
        None => Err(cursor.expected("a label such as `_exit`", &[])),
    }
}

fn monitored(monitor: Monitor, reader: &mut Reader, cursor: &mut Cursor<'_>) -> Parsed<Goal> {
    let condition = Reader::default().query(cursor)?;
    let mut next = || cursor.expect(",").and_then(|()| goal(reader, cursor));
    Ok(match [next()?, next()?] {
        [Goal::Empty, _] => Goal::Empty,
        both => Goal::Monitor(monitor, condition, Box::new(both)),
    })
}

fn communication(speech: Speech, reader: &mut Reader, cursor: &mut Cursor<'_>) -> Parsed<Goal> {
    let other = reader.term(cursor)?;
    cursor.expect(",")?;
    let start = cursor.peek().span;
    let content = Reader::default().query(cursor)?;
    if let Some(error) = cannot_be_assumed(speech, &content, start.to(cursor.previous().span)) {
        cursor.report(error);
    }
    Ok(Goal::Speech(speech, other, content))
}

/// What is told or offered joins the facts of a belief base, so it has to consist of atoms.
fn cannot_be_assumed(speech: Speech, content: &Query, span: Span) -> Option<Diagnostic> {
    fn is_conjunction(content: &Query, may_compare: bool) -> bool {
        match content {
            Formula::And(parts) => parts.iter().all(|part| is_conjunction(part, may_compare)),
            Formula::Atom(Leaf::Atom(atom)) => atom.variables().all(|variable| !variable.is_anonymous()),
            Formula::Atom(Leaf::Comparison(..)) => may_compare,
            _ => *content == Formula::Constant(true),
        }
    }
    let title = match speech {
        Speech::Tell if !is_conjunction(content, false) => "what is told has to be a conjunction of atoms",
        Speech::Offer if !is_conjunction(content, true) => {
            "an offer has to be a conjunction of atoms and comparisons"
        }
        _ => return None,
    };
    Some(
        Diagnostic::error(span, title)
            .help("it is added to a belief base, whose facts are atoms without `_`"),
    )
}
