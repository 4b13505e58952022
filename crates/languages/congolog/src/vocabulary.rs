//! The meta-actions and tests of ConGolog, as interpreters and temporal formulas write them.

use triapl_kernel::meta::Vocabulary;
use triapl_kernel::{Erased, Model, STANDARD};
use triapl_syntax::{Cursor, Diagnostic, Parsed};

use super::ConGolog;
use super::checks::Checker;
use super::language::{MetaAction, Test};
use super::parse_program::formula;

const TESTS: &[&str] = &["notEmptyPlan", "emptyPlan", "B", "enabled"];

struct Words {
    /// Whether the file has errors. A name that seems unknown may then have stood in one.
    is_faulty: bool,
}

impl ConGolog {
    pub(super) fn into_model(self, is_faulty: bool) -> Model<Erased> {
        let until_final = |action: &str| format!("while notEmptyPlan do {action} od");
        let built_in = vec![(STANDARD, until_final("execute")), ("leftmost", until_final("first"))];
        Model::erased(self, Words { is_faulty }, built_in)
    }
}

impl Words {
    fn sentence(&self, language: &mut ConGolog, cursor: &mut Cursor<'_>) -> Parsed<Test> {
        let (start, sentence) = (cursor.peek().span, formula(cursor)?);
        if !self.is_faulty {
            Checker::new(&language.agent, start, cursor.diagnostics).formula(&sentence);
        }
        language
            .expressions
            .query(&sentence)
            .map(Test::Holds)
            .map_err(|why| cursor.report(Diagnostic::too_large(start, why)))
    }
}

impl Vocabulary<ConGolog> for Words {
    fn action(&mut self, _: &mut ConGolog, cursor: &mut Cursor<'_>) -> Option<Parsed<MetaAction>> {
        let actions = [("execute", MetaAction::Execute), ("first", MetaAction::First)];
        actions.into_iter().find(|(word, _)| cursor.eat(word)).map(|(_, action)| Ok(action))
    }

    fn test(&mut self, language: &mut ConGolog, cursor: &mut Cursor<'_>) -> Parsed<Test> {
        match TESTS.iter().find(|word| cursor.eat(word)).copied() {
            None => {
                Err(cursor.expected("a test such as `notEmptyPlan`, `B(p)` or `enabled(execute)`", TESTS))
            }
            Some("notEmptyPlan") => Ok(Test::Final(false)),
            Some("emptyPlan") => Ok(Test::Final(true)),
            Some("B") => cursor.bracketed(|c| self.sentence(language, c)),
            Some(_) => cursor.bracketed(|c| self.expect_action(language, c)).map(|_| Test::Enabled),
        }
    }

    fn action_words(&self) -> Vec<&str> {
        vec!["execute", "first"]
    }
}
