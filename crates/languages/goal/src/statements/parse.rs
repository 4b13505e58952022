//! The formulas and actions in a statement about GOAL, from tokens.

use triapl_claims::parse::Parser;
use triapl_claims::parse_terms::ground_name;
use triapl_claims::statement::{Piece, Text};
use triapl_kernel::Model;
use triapl_kernel::temporal::{Operator, Temporal};
use triapl_logic::{Formula, Sentence};
use triapl_syntax::{Cursor, Diagnostic, Diagnostics, Parsed, Token, spell};

use super::GoalDialect;
use crate::{Act, Goal, Test};

/// Of a formula with the names in it written out.
pub(super) const MAX_PARTS: usize = 100_000;

pub(super) fn assertion(parser: &mut Parser<'_, GoalDialect>, cursor: &mut Cursor<'_>) -> Parsed<Text> {
    cursor.expect("{")?;
    let text = mental(parser, cursor, "}")?;
    cursor.expect("}").map(|()| text)
}

/// A mental state formula, up to `closing`.
pub(super) fn mental(
    parser: &mut Parser<'_, GoalDialect>,
    cursor: &mut Cursor<'_>,
    closing: &str,
) -> Parsed<Text> {
    let (text, tokens) = parser.text(cursor, &[closing])?;
    let formula = parser.example.formula(&tokens, cursor.diagnostics)?;
    if as_test(parser.example, formula, &mut { MAX_PARTS }).is_none() {
        let error = Diagnostic::error(tokens[0].span, "this has to be a mental state formula");
        return Err(cursor.report(error.help(
            "a temporal one goes in `ltl(…)`, and so does one that is very large with its names written out",
        )));
    }
    parser.names.own.formulas.insert(spell(&tokens[..tokens.len() - 1]));
    Ok(text)
}

/// An action is read as the test whether it is enabled.
pub(super) fn action(parser: &mut Parser<'_, GoalDialect>, cursor: &mut Cursor<'_>) -> Parsed<Text> {
    let (mut text, mut tokens) = parser.text(cursor, &["{"])?;
    text.insert(0, Piece::Written("enabled(".into()));
    text.push(Piece::Written(")".into()));
    let word = |text: &str| Token { text: text.into(), ..cursor.peek().clone() };
    tokens.insert(tokens.len() - 1, word(")"));
    tokens.splice(..0, [word("enabled"), word("(")]);
    let formula = parser.example.formula(&tokens, cursor.diagnostics)?;
    // The triple of a conditional action ranges over the reachable states.
    if let Operator::Test(test) = *parser.example.formulas.operator(formula)
        && matches!(parser.example.language.enabled_by(test), Some(Act::Basic(_)))
    {
        parser.names.own.formulas.insert(spell(&tokens[..tokens.len() - 1]));
    }
    Ok(text)
}

/// `None` if the formula has a temporal operator or `init`, or more parts than there is `room` for.
pub(super) fn as_test(model: &Model<Goal>, formula: Temporal, room: &mut usize) -> Option<Formula<Test>> {
    *room = room.checked_sub(1)?;
    let operator = model.formulas.operator(formula);
    let mut parts =
        operator.operands().into_iter().map(|part| as_test(model, part, room)).collect::<Option<Vec<_>>>()?;
    Some(match operator {
        Operator::Constant(value) => Formula::Constant(*value),
        Operator::Test(test) => Formula::Atom(*test),
        Operator::Not(_) => parts.pop()?.negated(),
        Operator::And(_) => Formula::And(parts),
        Operator::Or(_) => Formula::Or(parts),
        Operator::Implies(..) => Formula::Implies(parts.try_into().ok()?),
        Operator::Iff(..) => Formula::Iff(parts.try_into().ok()?),
        _ => return None,
    })
}

pub(super) fn sentence(tokens: &[Token], diagnostics: &mut Diagnostics) -> Parsed<Sentence> {
    let mut cursor = Cursor::new(tokens, diagnostics);
    let sentence = triapl_logic::formula(&mut cursor, &mut |c| ground_name(c, "an atom"))?;
    cursor.expect_end().map(|()| sentence)
}
