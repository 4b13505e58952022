//! Goals, beliefs, contexts and bodies as they are written.
//!
//! There are two kinds of variable. One in the arguments of an atom or an action belongs to a schema, and is gone after
//! grounding. One that stands by itself stands for a part of a plan, and is bound when the rule is applied.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use triapl_common::schema::{self, Applied, Pattern};
use triapl_kernel::file::eat_call;
use triapl_logic::first_order::is_variable;
use triapl_syntax::{Cursor, Diagnostic, Name, Parsed, Span};

use super::terms::{Flag, Kind, Meta};

pub(super) const SUBGOAL: &str = "achieve";

#[derive(Clone)]
pub(super) enum Written {
    Variable(u32, Name),
    Goal(Vec<Applied>),
    Belief(Applied, Vec<Applied>),
    Query(Pattern),
    Test(Pattern),
    Action(Applied),
    /// A body or a context. A variable in it stands for any number of members.
    List(Vec<Written>),
    Node(Kind, Vec<Written>),
}

impl Written {
    /// It and all within it, from left to right.
    pub fn parts(&self) -> impl Iterator<Item = &Written> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let part = pending.pop()?;
            if let Written::List(parts) | Written::Node(_, parts) = part {
                pending.extend(parts.iter().rev());
            }
            Some(part)
        })
    }

    pub fn variables(&self) -> impl Iterator<Item = (u32, &Name)> {
        self.parts().filter_map(|part| match part {
            Written::Variable(number, name) => Some((*number, name)),
            _ => None,
        })
    }
}

/// Whether an action of this name would be read as something else.
pub(super) fn is_reserved(name: &str, has_arguments: bool) -> bool {
    match has_arguments {
        true => ["B", "plan", SUBGOAL].contains(&name) || Meta::ALL.iter().any(|meta| meta.word() == name),
        false => is_variable(name) || matches!(name, "ε" | "not" | "true"),
    }
}

/// Reads one rule or one test, and numbers its variables.
#[derive(Default)]
pub(super) struct Reader {
    pub variables: u32,
    /// For each name its number, what it stands for, and where it first does.
    named: FxHashMap<Arc<str>, (u32, &'static str, Span)>,
    is_matching: bool,
}

impl Reader {
    /// The conjuncts of a context query.
    pub fn context(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Vec<Written>> {
        self.is_matching = true;
        let conjuncts = cursor.separated("and", |c| self.conjunct(c));
        self.is_matching = false;
        if cursor.at("or") {
            let error = Diagnostic::error(cursor.peek().span, "a context has no `or`");
            return Err(cursor.report(error.help("put it within `B(…)`, or write two rules")));
        }
        Ok(conjuncts?.into_iter().flatten().collect())
    }

    pub fn body(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Written> {
        let elements = cursor.separated(";", |c| self.element(c))?;
        self.list(elements, self.is_matching, cursor)
    }

    fn conjunct(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Option<Written>> {
        if cursor.eat("not") {
            return Ok(Some(match self.literal(cursor)? {
                Some(Written::Query(query)) => Written::Query(query.negated()),
                Some(plan) => Written::Node(Kind::Not, vec![plan]),
                None => return Err(cursor.expected("`B(…)` or `plan(…)`", &["plan"])),
            }));
        }
        if cursor.eat("true") {
            return Ok(None);
        }
        if let Some(literal) = self.literal(cursor)? {
            return Ok(Some(literal));
        }
        let (start, left) = (cursor.peek().span, self.body(cursor)?);
        let span = start.to(cursor.previous().span);
        let kinds = [("=", Kind::Equal), ("!=", Kind::Unequal)];
        let Some((_, kind)) = kinds.into_iter().find(|(symbol, _)| cursor.eat(symbol)) else {
            let help =
                "write `B(φ)` for a belief query, `plan(…)` for a plan, or compare bodies with `=` or `!=`";
            return Err(cursor.report(Diagnostic::error(span, "this is no context query").help(help)));
        };
        Ok(Some(Written::Node(kind, vec![left, self.body(cursor)?])))
    }

    /// `B(φ)` or `plan(…)`, if one of them is next.
    fn literal(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Option<Written>> {
        let start = cursor.position();
        if eat_call(cursor, "plan") {
            return cursor.bracketed(|c| self.plan(c)).map(Some);
        }
        if eat_call(cursor, "B") && &*cursor.behind_brackets().text != "?" {
            return Ok(Some(Written::Query(cursor.bracketed(schema::formula)?)));
        }
        cursor.seek(start);
        Ok(None)
    }

    /// `g, b, π, x, π′`
    fn plan(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Written> {
        let comma = |c: &mut Cursor<'_>, next: &str| match c.eat(",") {
            true => Ok(()),
            false => Err(c.expected(&format!("`,` and the plan's {next}"), &[])),
        };
        let goal = self.goal(cursor)?;
        let context = comma(cursor, "context").and_then(|()| self.inner_context(cursor))?;
        let body = comma(cursor, "body").and_then(|()| self.body(cursor))?;
        let flag = comma(cursor, "flag").and_then(|()| self.flag(cursor))?;
        let rest = comma(cursor, "remainder").and_then(|()| self.body(cursor))?;
        Ok(Written::Node(
            Kind::Plan,
            vec![Written::Node(Kind::Identity, vec![goal, context, body]), flag, rest],
        ))
    }

    /// The context of a plan. Nothing can look into its negations, whose variables are their own.
    fn inner_context(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Written> {
        let conjuncts = cursor.separated("and", |c| match self.variable("a context", c)? {
            None if c.eat("true") => Ok(None),
            None => self.literal(c)?.map(Some).ok_or_else(|| {
                let error =
                    Diagnostic::error(c.peek().span, "expected `B(…)`, `plan(…)`, `true` or a variable");
                c.report(error.help("within a plan, only a variable matches negations and comparisons"))
            }),
            variable => Ok(variable),
        })?;
        self.list(conjuncts, true, cursor)
    }

    fn list(
        &self,
        members: Vec<Option<Written>>,
        is_matched: bool,
        cursor: &mut Cursor<'_>,
    ) -> Parsed<Written> {
        let members: Vec<Written> = members.into_iter().flatten().collect();
        for member in members.iter().rev().skip(1).filter(|_| is_matched) {
            if let Written::Variable(_, name) = member {
                let error = Diagnostic::error(name.span, format!("`{}` has to come last here", name.text));
                return Err(cursor.report(error.help("only then is there a most general unifier")));
            }
        }
        Ok(Written::List(members))
    }

    fn element(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Option<Written>> {
        if cursor.eat("E") || cursor.eat("ε") {
            return Ok(None);
        }
        let element = if let Some(variable) = self.variable("a body", cursor)? {
            variable
        } else if eat_call(cursor, "B") {
            let query = cursor.bracketed(schema::formula)?;
            cursor.expect("?").map(|()| Written::Test(query))?
        } else if eat_call(cursor, SUBGOAL) {
            Written::Node(Kind::Subgoal, vec![cursor.bracketed(|c| self.goal(c))?])
        } else if let Some(meta) = Meta::ALL.into_iter().find(|meta| eat_call(cursor, meta.word())) {
            let argument = cursor.bracketed(|c| match meta {
                Meta::AddBelief | Meta::DeleteBelief => {
                    self.variable("a belief", c)?.map_or_else(|| belief(c), Ok)
                }
                Meta::AddGoal | Meta::DeleteGoal => self.goal(c),
                Meta::DeletePlan | Meta::Exec | Meta::Step => self.plan(c),
            })?;
            Written::Node(Kind::Meta(meta), vec![argument])
        } else {
            let action = schema::parameters(cursor, "an action, a test, a subgoal or a meta-action")?;
            let help = match &*cursor.peek().text {
                "?" => "a test is written `B(φ)?`",
                "-" => "meta-actions are written with `_`, as in `del_plan`",
                _ => return Ok(Some(Written::Action(action))),
            };
            let span = action.span.to(cursor.peek().span);
            return Err(cursor.report(Diagnostic::error(span, "this is no step of a plan").help(help)));
        };
        Ok(Some(element))
    }

    fn goal(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Written> {
        self.variable("a goal", cursor)?.map_or_else(|| goal(cursor).map(Written::Goal), Ok)
    }

    fn flag(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Written> {
        match Flag::ALL.into_iter().find(|flag| cursor.eat(flag.word())) {
            Some(flag) => Ok(Written::Node(Kind::Flag(flag), Vec::new())),
            None => self.variable("a flag", cursor)?.ok_or_else(|| cursor.expected("`a`, `ex` or `na`", &[])),
        }
    }

    /// A variable that stands for `what`, if one is next. Each `_` is a new one.
    fn variable(&mut self, what: &'static str, cursor: &mut Cursor<'_>) -> Parsed<Option<Written>> {
        if !at_variable(cursor) {
            return Ok(None);
        }
        let name = cursor.name("a variable")?;
        let new = (self.variables, what, name.span);
        let (number, first, span) =
            if &*name.text == "_" { new } else { *self.named.entry(name.text.clone()).or_insert(new) };
        if first != what {
            let error = Diagnostic::error(name.span, format!("`{}` stands for {what} here", name.text));
            return Err(
                cursor.report(error.related(span, format!("and for {first} here")).help("rename one"))
            );
        }
        self.variables += u32::from(number == self.variables);
        Ok(Some(Written::Variable(number, name)))
    }
}

fn at_variable(cursor: &Cursor<'_>) -> bool {
    is_variable(&cursor.peek().text) && &*cursor.ahead(1).text != "("
}

pub(super) fn atom(cursor: &mut Cursor<'_>) -> Parsed<Applied> {
    let help = match &*cursor.peek().text {
        "not" | "true" | "false" => "beliefs and goals are made of atoms, and what is absent is false",
        "B" | "G" | "plan" if &*cursor.ahead(1).text == "(" => {
            "a rule is written `goal | context ~> body`, and its goal is a conjunction of bare atoms"
        }
        _ if at_variable(cursor) => "an atom starts with a small letter",
        _ => return schema::applied(cursor, "an atom"),
    };
    let token = cursor.peek();
    let error = Diagnostic::error(token.span, format!("expected an atom, found `{}`", token.text));
    Err(cursor.report(error.help(help)))
}

/// `true`, or atoms joined by `and`.
pub(super) fn goal(cursor: &mut Cursor<'_>) -> Parsed<Vec<Applied>> {
    if cursor.eat("true") { Ok(Vec::new()) } else { cursor.separated("and", atom) }
}

/// `p`, `p <- q and r`, or as in Prolog `p :- q and r`.
pub(super) fn belief(cursor: &mut Cursor<'_>) -> Parsed<Written> {
    let head = atom(cursor)?;
    Ok(Written::Belief(head, if cursor.eat_neck() { goal(cursor)? } else { Vec::new() }))
}
