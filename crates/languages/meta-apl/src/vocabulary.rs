//! What interpreters and temporal formulas can say about a Meta-APL agent, and the built-in interpreters.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use triapl_common::naming::no_such_rule;
use triapl_common::schema::{self, Grounder, Sorts, Symbols};
use triapl_kernel::STANDARD;
use triapl_kernel::file::eat_call;
use triapl_kernel::meta::Vocabulary;
use triapl_syntax::{Cursor, Parsed};

use super::MetaApl;
use super::context::Conjunction;
use super::ground::Builder;
use super::language::{MetaAction, Selection, Test};
use super::state::Phase;
use super::written::{self, Reader};

const ACTIONS: &[(&str, MetaAction)] = &[
    ("perceive", MetaAction::Perceive),
    ("applyFirst", MetaAction::Apply(Selection::First)),
    ("execute", MetaAction::Execute),
    ("advance", MetaAction::Advance),
];
const TESTS: &[&str] = &["finished", "B", "G", "world", "phase", "matches", "enabled"];

/// The names that a file has declared.
pub(super) struct Scope {
    pub sorts: Sorts,
    pub actions: Symbols,
    /// Those that can come to hold.
    pub atoms: FxHashSet<Arc<str>>,
    /// Whether the file has errors. A rule that seems unknown may then have stood in one.
    pub is_faulty: bool,
}

pub(super) fn interpreters() -> Vec<(&'static str, String)> {
    let cycle = |apply: &str| format!("while not finished do perceive + {apply} + execute + advance od");
    vec![(STANDARD, cycle("apply(any)")), ("ordered", cycle("applyFirst"))]
}

impl Scope {
    /// `any`, a schema, or one of its instances.
    fn selection(&self, language: &MetaApl, cursor: &mut Cursor<'_>) -> Parsed<Selection> {
        let written = schema::applied(cursor, "the name of a rule, or `any`")?;
        let name = Grounder::new(&self.sorts, cursor.diagnostics).name(&written)?;
        if &*name == "any" || self.is_faulty {
            return Ok(Selection::Any);
        }
        let instance = || language.rules.iter().position(|rule| rule.name == name);
        let found = language.families.find(&name).map(Selection::Family);
        found.or_else(|| Some(Selection::Instance(instance()? as u32))).ok_or_else(|| {
            let families = language.families.values().iter().map(|name| &**name);
            let instances = language.rules.iter().map(|rule| &*rule.name);
            no_such_rule("rule", (&name, written.span), families, instances, cursor)
        })
    }

    fn query(&self, language: &mut MetaApl, cursor: &mut Cursor<'_>) -> Parsed<u32> {
        let written = schema::formula(cursor)?;
        let mut grounder = Grounder::new(&self.sorts, cursor.diagnostics);
        let query = grounder.condition(&written)?;
        if !self.is_faulty {
            grounder.warn_unset(&self.atoms);
        }
        Ok(language.bases.queries.intern(query))
    }

    fn context(&self, language: &mut MetaApl, cursor: &mut Cursor<'_>) -> Parsed<Test> {
        let (span, mut reader) = (cursor.peek().span, Reader::default());
        let conjuncts = reader.context(cursor)?;
        let written = Conjunction::new(conjuncts, reader.variables, cursor)?;
        let grounder = &mut Grounder::new(&self.sorts, cursor.diagnostics);
        let context = Builder { language, actions: &self.actions, grounder, span }.context(&written)?;
        language.contexts.push(context.expect("only an instance of a schema can be ruled out").0);
        Ok(Test::Matches(language.contexts.len() - 1))
    }
}

impl Vocabulary<MetaApl> for Scope {
    fn action(&mut self, language: &mut MetaApl, cursor: &mut Cursor<'_>) -> Option<Parsed<MetaAction>> {
        if eat_call(cursor, "apply") {
            return Some(cursor.bracketed(|c| self.selection(language, c)).map(MetaAction::Apply));
        }
        ACTIONS.iter().find(|(word, _)| cursor.eat(word)).map(|&(_, action)| Ok(action))
    }

    fn test(&mut self, language: &mut MetaApl, cursor: &mut Cursor<'_>) -> Parsed<Test> {
        let Some(&word) = TESTS.iter().find(|word| cursor.eat(word)) else {
            return Err(cursor.expected("a test such as `finished`, `B(p)` or `enabled(execute)`", TESTS));
        };
        if word == "finished" {
            return Ok(Test::Finished);
        }
        cursor.bracketed(|c| match word {
            "B" => self.query(language, c).map(Test::Believes),
            "world" => self.query(language, c).map(Test::World),
            "G" => {
                let atoms = written::goal(c)?;
                language.goal(&atoms, &mut Grounder::new(&self.sorts, c.diagnostics)).map(Test::Wants)
            }
            "phase" => c.one_of(&Phase::ALL.map(|phase| (phase.word(), phase))).map(Test::Phase),
            "matches" => self.context(language, c),
            _ => self.expect_action(language, c).map(Test::Enabled),
        })
    }

    fn action_words(&self) -> Vec<&str> {
        ACTIONS.iter().map(|&(word, _)| word).chain(["apply"]).collect()
    }
}
