//! The meta-actions and tests of AgentSpeak, and its built-in interpreters.

use triapl_common::naming::no_such_rule;
use triapl_kernel::file::eat_call;
use triapl_kernel::meta::Vocabulary;
use triapl_kernel::{Erased, Model, STANDARD};
use triapl_syntax::{Cursor, Parsed, spell};

use super::language::{MetaAction, Test};
use super::parse::Parser;
use super::{AgentSpeak, Variant};

const ACTIONS: [(&str, MetaAction); 3] =
    [("execute", MetaAction::Execute), ("oldest", MetaAction::Oldest), ("turn", MetaAction::Turn)];
const TESTS: &[&str] = &["notEmptyPlan", "emptyPlan", "B", "enabled"];

/// `is_faulty` says that the file has errors. A plan that seems unknown may then have stood in one.
pub(super) fn model(language: AgentSpeak, is_faulty: bool) -> Model<Erased> {
    let until_empty = |round: &str| format!("while notEmptyPlan do {round} od");
    let jason = match language.variant() {
        Variant::Extended => "while enabled(cycle(jason)) do cycle(jason) od".to_string(),
        _ => until_empty(
            "if enabled(oldest) then oldest; if enabled(turn) then turn else skip fi else turn fi",
        ),
    };
    let built_in = vec![(STANDARD, until_empty("execute + apply(any)")), ("jason", jason)];
    Model::erased(language, Words { is_faulty }, built_in)
}

struct Words {
    is_faulty: bool,
}

impl Words {
    /// A label, or `any`.
    fn application(&self, language: &AgentSpeak, cursor: &mut Cursor<'_>) -> Parsed<MetaAction> {
        let (start, span) = (cursor.position(), cursor.name("the label of a plan, or `any`")?.span);
        if cursor.at("(") {
            cursor.skip_brackets();
        }
        let (name, labels) =
            (spell(cursor.since(start)), || language.program.plans.iter().map(|(label, _)| &**label));
        if name == "any" || self.is_faulty {
            return Ok(MetaAction::Apply(None));
        }
        let plan = labels().position(|label| label == name);
        let plan = plan.ok_or_else(|| no_such_rule("plan", (&name, span), labels(), [], cursor))?;
        Ok(MetaAction::Apply(Some(plan)))
    }
}

impl Vocabulary<AgentSpeak> for Words {
    fn action(&mut self, language: &mut AgentSpeak, cursor: &mut Cursor<'_>) -> Option<Parsed<MetaAction>> {
        if eat_call(cursor, "apply") {
            return Some(cursor.bracketed(|c| self.application(language, c)));
        } else if language.variant() == Variant::Extended && eat_call(cursor, "cycle") {
            return Some(cursor.bracketed(|c| c.expect("jason")).map(|()| MetaAction::Cycle));
        }
        ACTIONS.into_iter().find(|(word, _)| cursor.eat(word)).map(|(_, action)| Ok(action))
    }

    fn test(&mut self, language: &mut AgentSpeak, cursor: &mut Cursor<'_>) -> Parsed<Test> {
        match TESTS.iter().find(|word| cursor.eat(word)).copied() {
            Some("notEmptyPlan") => Ok(Test::NotEmptyPlan),
            Some("emptyPlan") => Ok(Test::EmptyPlan),
            Some("B") => cursor.bracketed(|c| {
                let is_asl = language.variant() == Variant::Extended;
                Parser::new(&mut language.knowledge.expressions, is_asl)
                    .leave_agent()
                    .formula(c)
                    .map(Test::Believes)
            }),
            Some(_) => cursor.bracketed(|c| self.expect_action(language, c)).map(Test::Enabled),
            None => {
                Err(cursor.expected("a test such as `notEmptyPlan`, `B(p(X))` or `enabled(execute)`", TESTS))
            }
        }
    }

    fn action_words(&self) -> Vec<&str> {
        ACTIONS.iter().map(|(word, _)| *word).chain(["apply"]).collect()
    }
}
