//! The formulas and actions in a statement about GOAL, from tokens.

use triapl_kernel::Model;
use triapl_kernel::temporal::{Operator, Temporal};
use triapl_languages::goal::{Act, Goal, Test};
use triapl_logic::{Formula, Sentence};
use triapl_syntax::{Cursor, Diagnostic, Diagnostics, Parsed, Token, spell};

use super::GoalDialect;
use crate::claims::parse::Parser;
use crate::claims::parse_terms::ground_name;
use crate::claims::statement::{Piece, Text};

/// Of a formula with the names in it written out.
pub(super) const MAX_PARTS: usize = 100_000;

impl Parser<'_, GoalDialect> {
    pub(super) fn assertion(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Text> {
        cursor.expect("{")?;
        let text = self.mental(cursor, "}")?;
        cursor.expect("}").map(|()| text)
    }

    /// A mental state formula, up to `closing`.
    pub(super) fn mental(&mut self, cursor: &mut Cursor<'_>, closing: &str) -> Parsed<Text> {
        let (text, tokens) = self.text(cursor, &[closing])?;
        let formula = self.example.formula(&tokens, cursor.diagnostics)?;
        if as_test(self.example, formula, &mut { MAX_PARTS }).is_none() {
            let error = Diagnostic::error(tokens[0].span, "this has to be a mental state formula");
            return Err(cursor.report(error.help("a temporal one goes in `ltl(…)`, and so does one that is very large with its names written out")));
        }
        self.names.own.formulas.insert(spell(&tokens[..tokens.len() - 1]));
        Ok(text)
    }

    /// An action is read as the test whether it is enabled.
    pub(super) fn action(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Text> {
        let (mut text, mut tokens) = self.text(cursor, &["{"])?;
        text.insert(0, Piece::Written("enabled(".into()));
        text.push(Piece::Written(")".into()));
        let word = |text: &str| Token { text: text.into(), ..cursor.peek().clone() };
        tokens.insert(tokens.len() - 1, word(")"));
        tokens.splice(..0, [word("enabled"), word("(")]);
        let formula = self.example.formula(&tokens, cursor.diagnostics)?;
        // The triple of a conditional action ranges over the reachable states.
        if let Operator::Test(test) = *self.example.formulas.operator(formula)
            && matches!(self.example.language.enabled_by(test), Some(Act::Basic(_)))
        {
            self.names.own.formulas.insert(spell(&tokens[..tokens.len() - 1]));
        }
        Ok(text)
    }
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
