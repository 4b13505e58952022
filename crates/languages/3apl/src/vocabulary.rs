//! The meta-actions and tests of 3APL, as interpreters and temporal formulas write them.

use triapl_common::deductive::Believable;
use triapl_common::naming::no_such_rule;
use triapl_kernel::Undecided;
use triapl_kernel::file::eat_call;
use triapl_kernel::meta::Vocabulary;
use triapl_logic::first_order::{Expr, Reader, free_variables};
use triapl_syntax::{Cursor, Diagnostic, Kind, Parsed, Span, joined};

use super::language::{MetaAction, Test};
use super::shape::Goals;
use super::{Abstraction, System, ThreeApl, parse_goal};

const TESTS: &[&str] = &["notEmptyPlan", "emptyPlan", "B", "enabled", "startsWith"];

pub(super) struct AplVocabulary {
    believable: Believable,
    /// Whether the file has errors. A rule that seems unknown may then have stood in one.
    is_faulty: bool,
}

impl AplVocabulary {
    pub fn new(system: &System, is_faulty: bool) -> AplVocabulary {
        AplVocabulary { believable: system.believable(), is_faulty }
    }

    /// `r`, `any`, `alice: r` or `alice: any`. `rule` in front is how to name a rule that is called `any`.
    fn application(&self, language: &ThreeApl, cursor: &mut Cursor<'_>) -> Parsed<MetaAction> {
        let agent = owner(language, cursor)?;
        let is_named = cursor.ahead(1).kind == Kind::Word && cursor.eat("rule");
        let written = cursor.name("the name of a rule, or `any`")?;
        if (&*written.text == "any" && !is_named) || self.is_faulty {
            return Ok(MetaAction::Apply { agent, name: None });
        }
        let rules = &language.rules
            [agent.map_or(0..language.rules.len(), |agent| language.minds[agent].rules.clone())];
        let names = || rules.iter().map(|rule| &*language.rule_names[rule.name]);
        if names().all(|name| name != &*written.text) {
            no_such_rule("rule", (&written.text, written.span), names(), [], cursor);
        }
        Ok(MetaAction::Apply { agent, name: language.rule_names.find(&written.text) })
    }

    /// `φ`, or `alice: φ, bob: ψ` with variables in common.
    fn belief(&self, language: &mut ThreeApl, cursor: &mut Cursor<'_>) -> Parsed<Test> {
        let mut bound = Vec::new();
        let queries = cursor.separated(",", |c| {
            let (agent, start) = (sole_owner(language, c)?, c.peek().span);
            let query = Reader::default().query(c)?;
            if !self.is_faulty {
                self.believable.warn(&query, c.diagnostics);
                let checked =
                    language.knowledge.check_query(language.minds[agent].theory, &query, &bound, start);
                checked.map_err(|error| c.report(*error))?;
            }
            bound.extend(free_variables(&query).into_iter().map(|variable| variable.name.clone()));
            Ok((agent, within_limits(language.knowledge.expressions.query(&query), start, c)?))
        })?;
        Ok(Test::Believes(language.joint_queries.intern(&queries)))
    }
}

impl Vocabulary<ThreeApl> for AplVocabulary {
    fn action(&mut self, language: &mut ThreeApl, cursor: &mut Cursor<'_>) -> Option<Parsed<MetaAction>> {
        if cursor.eat("execute") {
            Some(argument(language, cursor).map(|agent| MetaAction::Execute { agent }))
        } else if eat_call(cursor, "apply") {
            Some(cursor.bracketed(|c| self.application(language, c)))
        } else if eat_call(cursor, "step") {
            Some(cursor.bracketed(abstraction).map(MetaAction::Step))
        } else {
            None
        }
    }

    fn test(&mut self, language: &mut ThreeApl, cursor: &mut Cursor<'_>) -> Parsed<Test> {
        let Some(&word) = TESTS.iter().find(|word| cursor.eat(word)) else {
            return Err(
                cursor.expected("a test such as `notEmptyPlan`, `B(p(X))` or `enabled(execute)`", TESTS)
            );
        };
        match word {
            "notEmptyPlan" => argument(language, cursor).map(Test::NotEmptyPlan),
            "emptyPlan" => argument(language, cursor).map(Test::EmptyPlan),
            "B" => cursor.bracketed(|c| self.belief(language, c)),
            "startsWith" => cursor.bracketed(|c| prefix(language, c)),
            _ => cursor.bracketed(|c| self.expect_action(language, c)).map(Test::Enabled),
        }
    }

    fn action_words(&self) -> Vec<&str> {
        vec!["execute", "apply"]
    }
}

fn abstraction(cursor: &mut Cursor<'_>) -> Parsed<Abstraction> {
    cursor.one_of(&Abstraction::ALL.map(|abstraction| (abstraction.word(), abstraction)))
}

fn prefix(language: &mut ThreeApl, cursor: &mut Cursor<'_>) -> Parsed<Test> {
    let (agent, start, mut reader) = (sole_owner(language, cursor)?, cursor.peek().span, Reader::default());
    let head = parse_goal::goal(&mut reader, cursor)?;
    if !reader.take_ranges().is_empty() {
        cursor.report(
            Diagnostic::error(start, "the variables of this goal match anything")
                .help("leave out their sorts"),
        );
    }
    within_limits(language.knowledge.expressions.goal(&head), start, cursor)
        .map(|head| Test::StartsWith(agent, head))
}

fn within_limits(interned: Result<Expr, Undecided>, span: Span, cursor: &mut Cursor<'_>) -> Parsed<Expr> {
    interned.map_err(|reason| cursor.report(Diagnostic::too_large(span, reason)))
}

/// An optional `(alice)`.
fn argument(language: &ThreeApl, cursor: &mut Cursor<'_>) -> Parsed<Option<usize>> {
    if cursor.at("(") { cursor.bracketed(|c| agent(language, c)).map(Some) } else { Ok(None) }
}

/// An optional `alice:`.
fn owner(language: &ThreeApl, cursor: &mut Cursor<'_>) -> Parsed<Option<usize>> {
    if &*cursor.ahead(1).text != ":" || cursor.peek().text.starts_with(char::is_uppercase) {
        return Ok(None);
    }
    let agent = agent(language, cursor)?;
    cursor.expect(":").map(|()| Some(agent))
}

/// The same, where it can be left out only if there is one agent.
fn sole_owner(language: &ThreeApl, cursor: &mut Cursor<'_>) -> Parsed<usize> {
    match (owner(language, cursor)?, &language.minds[..]) {
        (None, [first, _, ..]) => {
            let error =
                Diagnostic::error(cursor.peek().span, "there are several agents, so this has to name one");
            Err(cursor.report(error.help(format!("start with its name, as in `{}: …`", first.name))))
        }
        (agent, _) => Ok(agent.unwrap_or(0)),
    }
}

fn agent(language: &ThreeApl, cursor: &mut Cursor<'_>) -> Parsed<usize> {
    let (written, names) =
        (cursor.name("the name of an agent")?, || language.minds.iter().map(|mind| &*mind.name));
    names().position(|name| name == &*written.text).ok_or_else(|| {
        let help = cursor
            .diagnostics
            .suggest(&written.text, names())
            .unwrap_or_else(|| format!("the agents are {}", joined(names())));
        cursor.report(
            Diagnostic::error(written.span, format!("there is no agent `{}`", written.text)).help(help),
        )
    })
}
