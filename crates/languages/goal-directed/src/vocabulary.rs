//! The meta-actions and tests, and how interpreters and temporal formulas write them.

use triapl_common::deductive::Believable;
use triapl_common::naming::no_such_rule;
use triapl_kernel::meta::Vocabulary;
use triapl_logic::first_order::{Expr, Reader};
use triapl_syntax::{Cursor, Diagnostic, Kind as TokenKind, Parsed};

use super::language::Kind;
use super::names::Wantable;
use super::shape::{Interned, Plans};
use super::{GoalDirected, GoalQuery, Program, parse, safety};

/// Each has one result for each plan, rule and substitution.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum MetaAction {
    /// Any step of a plan but its revision.
    Execute,
    ExecuteCurrent,
    Apply(Rules),
    Collect,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Rules {
    Any,
    One(usize),
    OfKind(Kind),
    /// The plan selection rules, where they add a plan that is new.
    Selecting(Novelty),
}

/// What the plan base must not have yet.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Novelty {
    /// The same plan for the same κ.
    Plan,
    /// A plan for the same κ.
    Head,
    /// That, or a plan that serves one of the same goals. A plan serves each goal that entails a part of its κ.
    Goal,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Test {
    Finished,
    NoGoals,
    EmptyPlan,
    NotEmptyPlan,
    Believes(Expr),
    Wants(Expr),
    /// Whether a plan revision rule with this head would match.
    StartsWith(Expr),
    Enabled(MetaAction),
}

const ACTIONS: &[&str] = &["execute", "apply", "selectPlan", "revisePlan", "reviseGoal", "collect"];
const TESTS: &[&str] =
    &["finished", "noGoals", "emptyPlan", "notEmptyPlan", "B", "G", "startsWith", "enabled"];
const NOVELTIES: [(&str, Novelty); 3] =
    [("new_plan", Novelty::Plan), ("new_head", Novelty::Head), ("new_goal", Novelty::Goal)];

impl Rules {
    pub(super) fn include(self, rule: usize, kind: Kind) -> bool {
        match self {
            Rules::Any => true,
            Rules::One(only) => only == rule,
            Rules::OfKind(only) => only == kind,
            Rules::Selecting(_) => kind == Kind::PlanSelection,
        }
    }

    pub(super) fn novelty(self) -> Option<Novelty> {
        if let Rules::Selecting(novelty) = self { Some(novelty) } else { None }
    }
}

pub(super) struct DirectedVocabulary {
    believable: Believable,
    wantable: Wantable,
    /// Whether the file has errors. A rule that seems unknown may then have stood in one.
    is_faulty: bool,
}

impl DirectedVocabulary {
    pub fn new(program: &Program, is_faulty: bool) -> DirectedVocabulary {
        DirectedVocabulary { believable: program.believable(), wantable: program.wantable(), is_faulty }
    }

    /// `r` or `any`. `rule` in front is how to name a rule that is called `any`.
    fn rules(&self, program: &Program, cursor: &mut Cursor<'_>) -> Parsed<Rules> {
        let is_named = cursor.ahead(1).kind == TokenKind::Word && cursor.eat("rule");
        let written = cursor.name("the name of a rule, or `any`")?;
        if (&*written.text == "any" && !is_named) || self.is_faulty {
            return Ok(Rules::Any);
        }
        let names = || program.rules.iter().map(|rule| &*rule.name);
        let rule = names().position(|name| name == &*written.text).map(Rules::One);
        rule.ok_or_else(|| no_such_rule("rule", (&written.text, written.span), names(), [], cursor))
    }

    fn belief(&self, language: &mut GoalDirected, cursor: &mut Cursor<'_>) -> Parsed<Test> {
        let (start, query) = (cursor.peek().span, Reader::default().query(cursor)?);
        if !self.is_faulty {
            self.believable.warn(&query, cursor.diagnostics);
            let checked = language.knowledge.check_query(language.theory, &query, &[], start);
            checked.map_err(|error| cursor.report(*error))?;
        }
        within_limits(language.knowledge.expressions.query(&query), cursor).map(Test::Believes)
    }

    fn goal(&self, language: &mut GoalDirected, cursor: &mut Cursor<'_>) -> Parsed<Test> {
        let query = GoalQuery(vec![parse::goal(cursor)?]);
        safety::patterns(query.atoms(), cursor.previous().span, cursor.diagnostics);
        if !self.is_faulty {
            query.atoms().for_each(|atom| self.wantable.warn(atom, cursor.diagnostics));
        }
        within_limits(language.knowledge.expressions.goal_query(&query), cursor).map(Test::Wants)
    }
}

impl Vocabulary<GoalDirected> for DirectedVocabulary {
    fn action(&mut self, language: &mut GoalDirected, cursor: &mut Cursor<'_>) -> Option<Parsed<MetaAction>> {
        let has_argument = &*cursor.ahead(1).text == "(";
        let word = ACTIONS.iter().find(|&&word| (word != "apply" || has_argument) && cursor.eat(word))?;
        let all = |kind| Ok(MetaAction::Apply(Rules::OfKind(kind)));
        Some(match *word {
            "execute" if has_argument => {
                cursor.bracketed(|c| c.expect("current")).map(|()| MetaAction::ExecuteCurrent)
            }
            "execute" => Ok(MetaAction::Execute),
            "apply" => cursor.bracketed(|c| self.rules(&language.program, c)).map(MetaAction::Apply),
            "selectPlan" if has_argument => {
                cursor.bracketed(|c| c.one_of(&NOVELTIES)).map(Rules::Selecting).map(MetaAction::Apply)
            }
            "selectPlan" => all(Kind::PlanSelection),
            "revisePlan" => all(Kind::PlanRevision),
            "reviseGoal" => all(Kind::GoalRevision),
            _ => Ok(MetaAction::Collect),
        })
    }

    fn test(&mut self, language: &mut GoalDirected, cursor: &mut Cursor<'_>) -> Parsed<Test> {
        let Some(&word) = TESTS.iter().find(|word| cursor.eat(word)) else {
            return Err(cursor.expected("a test such as `finished`, `G(p(X))` or `enabled(execute)`", TESTS));
        };
        match word {
            "finished" => Ok(Test::Finished),
            "noGoals" => Ok(Test::NoGoals),
            "emptyPlan" => Ok(Test::EmptyPlan),
            "notEmptyPlan" => Ok(Test::NotEmptyPlan),
            "B" => cursor.bracketed(|c| self.belief(language, c)),
            "G" => cursor.bracketed(|c| self.goal(language, c)),
            "startsWith" => cursor.bracketed(|c| prefix(language, c)),
            _ => cursor.bracketed(|c| self.expect_action(language, c)).map(Test::Enabled),
        }
    }

    fn action_words(&self) -> Vec<&str> {
        ACTIONS.to_vec()
    }
}

fn prefix(language: &mut GoalDirected, cursor: &mut Cursor<'_>) -> Parsed<Test> {
    let head = parse::plan(cursor)?;
    if head.0.is_empty() {
        let error = Diagnostic::error(cursor.previous().span, "every plan starts with `E`");
        return Err(cursor.report(error.help("`notEmptyPlan` asks whether there is a plan")));
    }
    safety::patterns(safety::matched(&head), cursor.previous().span, cursor.diagnostics);
    within_limits(language.knowledge.expressions.plan(&head), cursor).map(Test::StartsWith)
}

fn within_limits(interned: Interned, cursor: &mut Cursor<'_>) -> Parsed<Expr> {
    interned.map_err(|reason| cursor.report(Diagnostic::too_large(cursor.previous().span, reason)))
}
