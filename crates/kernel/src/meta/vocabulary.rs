//! How a language writes its meta-actions and tests.

use triapl_syntax::{Cursor, Parsed};

use crate::Language;

pub trait Vocabulary<L: Language>: Send {
    /// Reads a meta-action, or returns `None` without moving if none starts here.
    fn action(&mut self, language: &mut L, cursor: &mut Cursor<'_>) -> Option<Parsed<L::Action>>;

    /// Reads a basic test.
    fn test(&mut self, language: &mut L, cursor: &mut Cursor<'_>) -> Parsed<L::Test>;

    /// The words that start a meta-action, to correct misspellings.
    fn action_words(&self) -> Vec<&str>;

    /// Reads a meta-action where there has to be one, as in `enabled(…)`.
    fn expect_action(&mut self, language: &mut L, cursor: &mut Cursor<'_>) -> Parsed<L::Action> {
        self.action(language, cursor).unwrap_or_else(|| {
            let words = self.action_words();
            Err(cursor.expected(&format!("a meta-action (`{}`)", words.join("`, `")), &words))
        })
    }
}

/// The vocabulary of a language whose meta-actions and tests are single words.
pub struct Words<L: Language> {
    pub actions: Vec<(String, L::Action)>,
    pub tests: Vec<(String, L::Test)>,
}

impl<L: Language> Vocabulary<L> for Words<L> {
    fn action(&mut self, _: &mut L, cursor: &mut Cursor<'_>) -> Option<Parsed<L::Action>> {
        self.actions.iter().find(|(word, _)| cursor.eat(word)).map(|&(_, action)| Ok(action))
    }

    fn test(&mut self, _: &mut L, cursor: &mut Cursor<'_>) -> Parsed<L::Test> {
        let found = self.tests.iter().find(|(word, _)| cursor.eat(word));
        found.map(|&(_, test)| test).ok_or_else(|| {
            let words: Vec<&str> = self.tests.iter().map(|(word, _)| word.as_str()).collect();
            cursor.expected("a test", &words)
        })
    }

    fn action_words(&self) -> Vec<&str> {
        self.actions.iter().map(|(word, _)| word.as_str()).collect()
    }
}
