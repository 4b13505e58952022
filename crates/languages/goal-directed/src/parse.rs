//! The syntax of goals, queries, plans and rules.

use triapl_logic::Formula;
use triapl_logic::first_order::{Leaf, Place, Query, Reader};
use triapl_syntax::{Cursor, Diagnostic, Parsed, Span};

use super::{BeliefQuery, Believed, Element, Form, Goal, GoalQuery, Plan, Rule};

/// What can follow a plan. A word before one of these is a name, and no keyword.
const ENDS: &[&str] = &[";", ",", ".", "|", "~>", ")", "else", "fi", "od", "for", ""];

/// `name: head | guard ~> body`, where the name and the guard can be left out. Head and body tell its form.
pub(super) fn rule(position: usize, keyword: Span, cursor: &mut Cursor<'_>) -> Parsed<Rule> {
    let (mut name, mut place) = (format!("r{position}").into(), keyword);
    if &*cursor.ahead(1).text == ":" {
        let given = cursor.name("the name of the rule")?;
        (name, place) = (given.text, given.span);
        cursor.advance();
    }
    if cursor.at("|") || cursor.at("~>") {
        let error = Diagnostic::error(cursor.peek().span, "this rule has no head");
        return Err(cursor.report(error.help("a rule that needs no goal has the head `true`")));
    }
    let (start, head) = (cursor.peek().span, side(cursor)?);
    if cursor.at("<") {
        let error = Diagnostic::error(cursor.peek().span, "the guard of a rule stands before its arrow");
        return Err(cursor.report(error.help("`head <- guard | body` is written `head | guard ~> body`")));
    }
    let guard = if cursor.eat("|") { belief_query(cursor)? } else { Formula::Constant(true) };
    cursor.expect("~>")?;
    let (behind, body) = (cursor.peek().span, side(cursor)?);
    let form = match (head, body) {
        (Side::Goals(head), Side::Goals(body)) => Form::GoalRevision { head, body },
        (Side::Goals(head), Side::Plan(body)) => Form::PlanSelection { head, body },
        (Side::Plan(head), _) if head.0.is_empty() => {
            let error = Diagnostic::error(start, "the empty plan cannot be revised");
            return Err(
                cursor.report(error.help("a rule that needs no plan and no goal has the head `true`"))
            );
        }
        (Side::Plan(head), Side::Plan(body)) => Form::PlanRevision { head, body },
        (Side::Plan(_), Side::Goals(_)) => {
            let error = Diagnostic::error(behind, "a plan can be revised only into a plan");
            return Err(
                cursor.report(error.help("`E` drops it; only a rule with goals as its head makes goals"))
            );
        }
    };
    Ok(Rule { name, guard, form, place: Place(Some(place)) })
}

enum Side {
    Goals(GoalQuery),
    Plan(Plan),
}

fn side(cursor: &mut Cursor<'_>) -> Parsed<Side> {
    let is_top = cursor.at("true") && ["|", "~>", ".", "<", ""].contains(&&*cursor.ahead(1).text);
    if is_top || at_modality("G", cursor) {
        goal_query(cursor).map(Side::Goals)
    } else {
        plan(cursor).map(Side::Plan)
    }
}

pub(super) fn plan(cursor: &mut Cursor<'_>) -> Parsed<Plan> {
    Ok(Plan(cursor.separated(";", element)?.into_iter().flatten().collect()))
}

/// `None` for E.
fn element(cursor: &mut Cursor<'_>) -> Parsed<Option<Element>> {
    let next = &*cursor.ahead(1).text;
    let is_keyword = !ENDS.contains(&next);
    if is_keyword && cursor.eat("if") {
        cursor.nested(conditional).map(Some)
    } else if is_keyword && cursor.eat("while") {
        cursor.nested(iteration).map(Some)
    } else if at_modality("B", cursor) || ["(", "not", "true", "false"].iter().any(|start| cursor.at(start)) {
        let query = belief_query(cursor)?;
        cursor.expect("?").map(|()| Some(Element::Test(query)))
    } else if at_modality("G", cursor) {
        let error = Diagnostic::error(cursor.peek().span, "a plan cannot test or adopt a goal");
        Err(cursor.report(error.help("`G(…)` stands in the head of a rule, and in the body of a goal rule")))
    } else if next != "(" && ["E", "ε", "ϵ"].iter().any(|empty| cursor.eat(empty)) {
        Ok(None)
    } else {
        let mut reader = Reader::default();
        let atom = reader.atom(cursor, "an action, a test, an abstract plan or `E`")?;
        if cursor.at("?") {
            let error = Diagnostic::error(cursor.peek().span, "a test asks a belief query");
            return Err(cursor.report(error.help(format!("write `B({atom})?`"))));
        }
        without_sorts(reader, cursor).map(|()| Some(Element::Atom(atom)))
    }
}

fn conditional(cursor: &mut Cursor<'_>) -> Parsed<Element> {
    let query = belief_query(cursor)?;
    let yes = cursor.expect("then").and_then(|()| plan(cursor))?;
    let no = if cursor.eat("else") { plan(cursor)? } else { Plan::default() };
    cursor.expect("fi").map(|()| Element::If(query, yes, no))
}

fn iteration(cursor: &mut Cursor<'_>) -> Parsed<Element> {
    let query = belief_query(cursor)?;
    let body = cursor.expect("do").and_then(|()| plan(cursor))?;
    cursor.expect("od").map(|()| Element::While(query, body))
}

fn belief_query(cursor: &mut Cursor<'_>) -> Parsed<BeliefQuery> {
    fn is_query(query: &BeliefQuery) -> bool {
        match query {
            Formula::And(parts) | Formula::Or(parts) => parts.iter().all(is_query),
            Formula::Not(inner) => matches!(**inner, Formula::Atom(_)),
            other => matches!(other, Formula::Atom(_) | Formula::Constant(true)),
        }
    }
    let start = cursor.peek().span;
    let query = triapl_logic::formula(cursor, &mut believed)?;
    if !is_query(&query) {
        let error = Diagnostic::error(start.to(cursor.previous().span), "this is no belief query");
        return Err(cursor.report(error.help("join `B(…)`, `not B(…)` and `true` with `and` and `or`")));
    }
    Ok(query)
}

fn believed(cursor: &mut Cursor<'_>) -> Parsed<Believed> {
    fn is_conjunction(query: &Query) -> bool {
        match query {
            Formula::And(parts) => parts.iter().all(is_conjunction),
            other => matches!(other, Formula::Atom(Leaf::Atom(_) | Leaf::Comparison(..))),
        }
    }
    if !at_modality("B", cursor) {
        return Err(cursor.expected("a belief query such as `B(p(X))`", &[]));
    }
    let start = cursor.advance().span;
    let query = cursor.bracketed(|c| Reader::default().query(c))?;
    if !is_conjunction(&query) {
        let span = start.to(cursor.previous().span);
        let error = Diagnostic::error(span, "`B` takes a conjunction of atoms and comparisons");
        return Err(cursor.report(error.help("put `not` and `or` outside, as in `not B(p) or B(q)`")));
    }
    Ok(Believed(query))
}

/// `true`, or `G(φ) and …`
pub(super) fn goal_query(cursor: &mut Cursor<'_>) -> Parsed<GoalQuery> {
    if cursor.eat("true") {
        return Ok(GoalQuery::default());
    }
    let wanted = |c: &mut Cursor<'_>| {
        if !at_modality("G", c) {
            return Err(c.expected("a goal query such as `G(p(X))`", &[]));
        }
        c.advance();
        c.bracketed(goal)
    };
    cursor.separated("and", wanted).map(GoalQuery)
}

pub(super) fn goal(cursor: &mut Cursor<'_>) -> Parsed<Goal> {
    let mut reader = Reader::default();
    let refuse = |c: &mut Cursor<'_>| {
        let error = Diagnostic::error(c.peek().span, "a goal is a conjunction of atoms");
        c.report(error.help("give what is wanted a name, as in `define away <- not home.`"))
    };
    let atoms = cursor.separated("and", |c| {
        if ["not", "true", "false"].iter().any(|word| c.at(word)) || at_modality("G", c) {
            return Err(refuse(c));
        }
        reader.atom(c, "an atom")
    })?;
    if cursor.at("or") {
        return Err(refuse(cursor));
    }
    without_sorts(reader, cursor).map(|()| Goal(atoms))
}

fn at_modality(name: &str, cursor: &Cursor<'_>) -> bool {
    cursor.at(name) && &*cursor.ahead(1).text == "("
}

fn without_sorts(mut reader: Reader, cursor: &mut Cursor<'_>) -> Parsed<()> {
    let Some(range) = reader.take_ranges().into_iter().next() else { return Ok(()) };
    let span = range.variable.place.0.unwrap_or(cursor.previous().span);
    let error = Diagnostic::error(span, "only a belief query can choose a value of a sort");
    Err(cursor.report(error.help(format!("ask `B({})` in a guard or a test", range.query()))))
}
