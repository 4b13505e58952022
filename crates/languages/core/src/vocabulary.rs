//! The meta-actions and tests of the core language, as interpreters write them.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use triapl_common::naming::no_such_rule;
use triapl_common::schema::{self, Grounder, Sorts};
use triapl_kernel::file::eat_call;
use triapl_kernel::meta::Vocabulary;
use triapl_logic::Formula;
use triapl_syntax::{Cursor, Kind, Parsed};

use super::language::{MetaAction, Rules, Test};
use super::{Agent, Core, syntax};

const TESTS: &[&str] = &["notEmptyPlan", "emptyPlan", "B", "enabled", "startsWith"];

/// After an error that leaves the syntax intact it returns a stand-in, so that the rest is read too.
pub(super) struct CoreVocabulary {
    sorts: Sorts,
    settable: FxHashSet<Arc<str>>,
    rules: FxHashMap<Arc<str>, u32>,
    faulty_rules: Vec<Arc<str>>,
}

impl CoreVocabulary {
    pub fn new(agent: &Agent, sorts: Sorts, faulty_rules: Vec<Arc<str>>) -> CoreVocabulary {
        let settable = agent.believable().flat_map(Formula::atoms).cloned().collect();
        let rules = agent.rules.iter().map(|rule| rule.name.clone()).zip(0..).collect();
        CoreVocabulary { sorts, settable, rules, faulty_rules }
    }

    fn rules(&self, core: &Core, cursor: &mut Cursor<'_>) -> Parsed<Rules> {
        // `rule` in front is how to name a rule that is called `any`.
        let is_named = cursor.ahead(1).kind == Kind::Word && cursor.eat("rule");
        let written = schema::applied(cursor, "the name of a rule, or `any`")?;
        let name = Grounder::new(&self.sorts, cursor.diagnostics).name(&written)?;
        if (&*name == "any" && !is_named) || self.faulty_rules.contains(&written.name) {
            return Ok(Rules::Any);
        }
        let rule = self.rules.get(&name).copied().map(Rules::One);
        Ok(rule.or_else(|| core.families.find(&name).map(Rules::Family)).unwrap_or_else(|| {
            let instances = self.rules.keys().map(|name| &**name);
            no_such_rule("rule", (&name, written.span), core.family_names(), instances, cursor);
            Rules::Any
        }))
    }

    fn belief(&self, core: &mut Core, cursor: &mut Cursor<'_>) -> Parsed<Test> {
        let pattern = schema::formula(cursor)?;
        let mut grounder = Grounder::new(&self.sorts, cursor.diagnostics);
        let sentence = grounder.condition(&pattern).unwrap_or(Formula::Constant(true));
        grounder.warn_unset(&self.settable);
        Ok(Test::Believes(core.beliefs.condition(&sentence)))
    }

    fn prefix(&self, core: &mut Core, cursor: &mut Cursor<'_>) -> Parsed<Test> {
        let plan = syntax::plan(cursor, schema::applied)?;
        let mut grounder = Grounder::new(&self.sorts, cursor.diagnostics);
        let mut prefix = Vec::new();
        for symbol in plan {
            let name = grounder.name(&symbol)?;
            match core.names.find(&name) {
                Some(known) => prefix.push(known),
                None => {
                    let known = core.names.values().iter().map(|name| &**name);
                    grounder.fail(schema::undeclared(
                        &schema::Applied { name, ..symbol },
                        true,
                        known,
                        &grounder,
                    ));
                }
            }
        }
        core.window = core.window.max(prefix.len());
        Ok(Test::StartsWith(core.prefixes.intern(prefix)))
    }
}

impl Vocabulary<Core> for CoreVocabulary {
    fn action(&mut self, core: &mut Core, cursor: &mut Cursor<'_>) -> Option<Parsed<MetaAction>> {
        if cursor.eat("execute") {
            Some(Ok(MetaAction::Execute))
        } else if eat_call(cursor, "apply") {
            Some(cursor.bracketed(|c| self.rules(core, c)).map(MetaAction::Apply))
        } else {
            None
        }
    }

    fn test(&mut self, core: &mut Core, cursor: &mut Cursor<'_>) -> Parsed<Test> {
        if cursor.eat("notEmptyPlan") {
            Ok(Test::NotEmptyPlan)
        } else if cursor.eat("emptyPlan") {
            Ok(Test::EmptyPlan)
        } else if cursor.eat("B") {
            cursor.bracketed(|c| self.belief(core, c))
        } else if cursor.eat("startsWith") {
            cursor.bracketed(|c| self.prefix(core, c))
        } else if cursor.eat("enabled") {
            cursor.bracketed(|c| self.expect_action(core, c)).map(Test::Enabled)
        } else {
            Err(cursor.expected("a test such as `notEmptyPlan`, `B(p)` or `enabled(execute)`", TESTS))
        }
    }

    fn action_words(&self) -> Vec<&str> {
        vec!["execute", "apply"]
    }
}
