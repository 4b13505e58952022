//! The meta-actions and tests of AGENT0, as interpreters and temporal formulas write them.

use triapl_common::deductive::Bound;
use triapl_common::naming::no_such_rule;
use triapl_kernel::file::eat_call;
use triapl_kernel::meta::Vocabulary;
use triapl_syntax::{Cursor, Diagnostic, Parsed};

use super::Agent0;
use super::action::{Condition, Requirement};
use super::check::{Checker, Known, Use};
use super::language::{MetaAction, Test, Type};
use super::shape::Shapes;

const TYPES: [(&str, Type); 3] =
    [("private", Type::Private), ("conditional", Type::Conditional), ("refrain", Type::Refrain)];
const WORDS: [(&str, Test); 3] =
    [("finished", Test::Finished), ("emptyPlan", Test::EmptyPlan), ("notEmptyPlan", Test::NotEmptyPlan)];

pub(super) struct Agent0Vocabulary {
    pub known: Known,
    /// Whether the file has errors. A rule that seems unknown may then have stood in one.
    pub is_faulty: bool,
}

impl Agent0Vocabulary {
    fn application(&self, agent: &Agent0, cursor: &mut Cursor<'_>) -> Parsed<MetaAction> {
        let written = cursor.name("the name of a rule, or `any`")?;
        let names = || agent.rules.iter().map(|rule| &*rule.name);
        let rule = names().position(|name| name == &*written.text);
        if rule.is_none() && &*written.text != "any" && !self.is_faulty {
            return Err(no_such_rule("rule", (&written.text, written.span), names(), [], cursor));
        }
        Ok(MetaAction::Apply(rule))
    }

    /// `B(φ)` or `CMT(a)`
    fn requirement(&self, agent: &mut Agent0, cursor: &mut Cursor<'_>) -> Parsed<Test> {
        let (start, condition) = (cursor.peek().span, Condition(vec![Requirement::read(cursor)?]));
        if !self.is_faulty {
            let mut checker =
                Checker { known: &self.known, safety: agent.world.safety(start, cursor.diagnostics) };
            checker.condition(&condition, &Bound::new(), Use::Executed);
        }
        let interned = agent.world.knowledge.expressions.condition(&condition.0);
        interned.map(Test::Satisfied).map_err(|reason| cursor.report(Diagnostic::too_large(start, reason)))
    }
}

impl Vocabulary<Agent0> for Agent0Vocabulary {
    fn action(&mut self, agent: &mut Agent0, cursor: &mut Cursor<'_>) -> Option<Parsed<MetaAction>> {
        if cursor.eat("execute") {
            Some(
                cursor
                    .at("(")
                    .then(|| cursor.bracketed(|c| c.one_of(&TYPES)))
                    .transpose()
                    .map(MetaAction::Execute),
            )
        } else if eat_call(cursor, "apply") {
            Some(cursor.bracketed(|c| self.application(agent, c)))
        } else if cursor.eat("carry_out") {
            Some(Ok(MetaAction::CarryOut))
        } else {
            cursor.eat("drop").then_some(Ok(MetaAction::Drop))
        }
    }

    fn test(&mut self, agent: &mut Agent0, cursor: &mut Cursor<'_>) -> Parsed<Test> {
        if let Some((_, test)) = WORDS.into_iter().find(|(word, _)| cursor.eat(word)) {
            Ok(test)
        } else if cursor.at("B") || cursor.at("CMT") {
            self.requirement(agent, cursor)
        } else if cursor.eat("enabled") {
            cursor.bracketed(|c| self.expect_action(agent, c)).map(Test::Enabled)
        } else {
            let words = [&WORDS.map(|(word, _)| word)[..], &["B", "CMT", "enabled"]].concat();
            Err(cursor
                .expected("a test such as `finished`, `B(p(X))`, `CMT(a)` or `enabled(execute)`", &words))
        }
    }

    fn action_words(&self) -> Vec<&str> {
        vec!["execute", "carry_out", "apply", "drop"]
    }
}
