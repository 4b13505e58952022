//! The declarations of a 3APL file.
//!
//! `agent NAME.` starts a section, and what follows is that agent's. What stands before the first section is
//! every agent's.

use std::sync::Arc;

use triapl_common::deductive::{action, axiom, belief};
use triapl_common::schema::SortDeclaration;
use triapl_kernel::file::Frontend;
use triapl_kernel::{Erased, Model};
use triapl_logic::Formula;
use triapl_logic::first_order::{Place, Query, Reader};
use triapl_syntax::{Cursor, Diagnostic, Diagnostics, Kind, Name, Parsed, Span};

use super::{Agent, Class, Goal, Rule, Sort, System, ThreeApl, parse_goal};

#[derive(Default)]
pub struct Syntax {
    sorts: Vec<SortDeclaration>,
    /// What every agent has.
    shared: Agent,
    sections: Vec<Section>,
    rules: usize,
    has_plan: bool,
    /// Whether what follows comes from `--plan` or `--beliefs`.
    is_replacing: bool,
    /// Whether some declaration could not be parsed. A name that seems unknown may have stood in it.
    is_incomplete: bool,
}

struct Section {
    names: Vec<Name>,
    declared: Agent,
    /// The keyword whose earlier declarations it replaces.
    replaces: Option<Arc<str>>,
}

impl Frontend for Syntax {
    type Language = Erased;

    const NAME: &'static str = "3apl";
    const KEYWORDS: &'static [&'static str] = &[
        "sort",
        "agent",
        "priorities",
        "beliefs",
        "define",
        "constraint",
        "abstract",
        "action",
        "fluent",
        "rule",
        "plan",
    ];

    fn declare(&mut self, keyword: &Name, cursor: &mut Cursor<'_>) -> Parsed<()> {
        self.declaration(keyword, cursor).inspect_err(|_| self.is_incomplete = true)
    }

    fn forget(&mut self, _: &str) {
        self.is_replacing = true;
    }

    fn build(self, end: Span, diagnostics: &mut Diagnostics) -> Model<Erased> {
        self.check(end, diagnostics).into_model(diagnostics.has_errors())
    }
}

impl Syntax {
    pub(super) fn check(self, end: Span, diagnostics: &mut Diagnostics) -> ThreeApl {
        if !self.has_plan && !diagnostics.has_errors() {
            let error = Diagnostic::error(end, "no agent has a plan");
            diagnostics.push(error.help("add one such as `plan a; b.`; `plan E.` is the empty goal base"));
        }
        let is_whole = !self.is_incomplete;
        self.system(diagnostics).check(is_whole, end, diagnostics)
    }

    fn system(self, diagnostics: &mut Diagnostics) -> System {
        let mut system = System { sorts: Sort::resolve(&self.sorts, diagnostics), agents: Vec::new() };
        for section in &self.sections {
            for name in &section.names {
                let name = Some(name.text.clone());
                let known = system.agents.iter().position(|agent| agent.name == name);
                let position = known.unwrap_or(system.agents.len());
                system.agents.extend(known.is_none().then(|| Agent { name, ..self.shared.clone() }));
                if let Some(keyword) = &section.replaces {
                    system.agents[position].forget(keyword);
                }
                system.agents[position].extend(section.declared.clone());
            }
        }
        if system.agents.is_empty() {
            system.agents.push(self.shared);
        }
        system
    }

    fn declaration(&mut self, keyword: &Name, cursor: &mut Cursor<'_>) -> Parsed<()> {
        if self.is_replacing {
            self.replacement(keyword, cursor)?;
        }
        let reader = &mut Reader::default();
        let agent = self.sections.last_mut().map_or(&mut self.shared, |section| &mut section.declared);
        match &*keyword.text {
            "sort" => SortDeclaration::read(&mut self.sorts, cursor)?,
            "agent" => {
                let names = cursor.separated(",", agent_name)?;
                self.sections.push(Section { names, declared: Agent::default(), replaces: None });
            }
            "priorities" => agent.has_priorities = true,
            "beliefs" if cursor.at(".") || cursor.at_end() => {}
            "beliefs" => agent.beliefs.extend(cursor.separated(",", belief)?),
            "define" => agent.definitions.push(reader.horn_rule(cursor)?),
            "constraint" => agent.constraints.push(reader.constraint(cursor)?),
            "abstract" => {
                agent.abstract_goals.extend(cursor.separated(",", |c| reader.atom(c, "an achievement goal"))?)
            }
            "action" => agent.clauses.extend(action(cursor)?),
            "fluent" => agent.axioms.push(axiom(cursor)?),
            "rule" => {
                self.rules += 1;
                agent.rules.push(rule(self.rules, keyword.span, cursor)?);
            }
            _ => {
                self.has_plan = true;
                agent.goals.extend(
                    cursor.separated(",", initial_goal)?.into_iter().filter(|goal| *goal != Goal::Empty),
                );
            }
        }
        Ok(())
    }

    /// Among several agents a replacement says whose it is, as in `--plan 'alice: a; b'`.
    fn replacement(&mut self, keyword: &Name, cursor: &mut Cursor<'_>) -> Parsed<()> {
        let known: Vec<&str> =
            self.sections.iter().flat_map(|section| &section.names).map(|name| &*name.text).collect();
        let Some(first) = known.first() else {
            self.shared.forget(&keyword.text);
            return Ok(());
        };
        if !known.contains(&&*cursor.peek().text) || &*cursor.ahead(1).text != ":" {
            let error = Diagnostic::error(cursor.peek().span, "this has to name one of the agents");
            return Err(cursor.report(error.help(format!("start with its name, as in `{first}: …`"))));
        }
        let names = vec![agent_name(cursor)?];
        self.sections.push(Section {
            names,
            declared: Agent::default(),
            replaces: Some(keyword.text.clone()),
        });
        cursor.expect(":")
    }
}

impl Agent {
    fn forget(&mut self, keyword: &str) {
        if keyword == "plan" { self.goals.clear() } else { self.beliefs.clear() }
    }

    fn extend(&mut self, more: Agent) {
        self.has_priorities |= more.has_priorities;
        self.beliefs.extend(more.beliefs);
        self.definitions.extend(more.definitions);
        self.constraints.extend(more.constraints);
        self.abstract_goals.extend(more.abstract_goals);
        self.clauses.extend(more.clauses);
        self.axioms.extend(more.axioms);
        self.rules.extend(more.rules);
        self.goals.extend(more.goals);
    }
}

fn agent_name(cursor: &mut Cursor<'_>) -> Parsed<Name> {
    if triapl_logic::first_order::is_variable(&cursor.peek().text) {
        return Err(cursor.expected("the name of an agent, which starts with a small letter", &[]));
    }
    cursor.name("the name of an agent")
}

fn initial_goal(cursor: &mut Cursor<'_>) -> Parsed<Goal> {
    let (mut reader, start) = (Reader::default(), cursor.peek().span);
    let goal = parse_goal::goal(&mut reader, cursor)?;
    if let Some(range) = reader.take_ranges().first() {
        let error = Diagnostic::error(
            range.variable.place.0.unwrap_or(start),
            "only a formula or a rule can choose a value",
        );
        cursor.report(error.help(format!("put the test `({})?` in front", range.query())));
    }
    Ok(goal)
}

/// `name [class]: head | guard ~> body`, where all but the arrow and the body can be left out.
fn rule(position: usize, keyword: Span, cursor: &mut Cursor<'_>) -> Parsed<Rule> {
    let (mut reader, mut name, mut place) = (Reader::default(), format!("r{position}").into(), keyword);
    if at_name(cursor) {
        let given = reader.atom(cursor, "the name of the rule")?;
        (name, place) = (given.name, given.place.0.unwrap_or(keyword));
    }
    let class = if cursor.at("[") && &*cursor.ahead(3).text == ":" { Some(class(cursor)?) } else { None };
    cursor.eat(":");
    let has_head = !cursor.at("|") && !cursor.at("~>") && !cursor.at("<");
    let head = if has_head { parse_goal::goal(&mut reader, cursor)? } else { Goal::Empty };
    if cursor.at("<") {
        let error = Diagnostic::error(cursor.peek().span, "the guard of a rule stands before its arrow");
        return Err(cursor.report(error.help("`head <- guard | body` is written `head | guard ~> body`")));
    }
    let guard: Query =
        if cursor.eat("|") { Reader::default().query(cursor)? } else { Formula::Constant(true) };
    cursor.expect("~>")?;
    let body = parse_goal::goal(&mut reader, cursor)?;
    Ok(Rule { name, class, head, guard: reader.restrict(guard), body, place: Place(Some(place)) })
}

/// Only what follows tells the name of a rule from the start of its head.
fn at_name(cursor: &mut Cursor<'_>) -> bool {
    let start = cursor.position();
    let is_word = cursor.advance().kind == Kind::Word;
    let next = if cursor.at("(") { cursor.behind_brackets() } else { cursor.peek() };
    cursor.seek(start);
    is_word && matches!(&*next.text, ":" | "[")
}

fn class(cursor: &mut Cursor<'_>) -> Parsed<Class> {
    cursor.expect("[")?;
    let Some(class) = Class::ALL.into_iter().find(|class| cursor.eat(class.word())) else {
        let words = Class::ALL.map(Class::word);
        return Err(cursor.expected("`failure`, `plan`, `optimisation` or `condition_action`", &words));
    };
    cursor.expect("]").map(|()| class)
}
