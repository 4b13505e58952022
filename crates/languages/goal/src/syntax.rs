//! The declarations of a GOAL file, as written.

use triapl_common::schema::{self, ActionSchema, Applied, Each, Pattern, SortDeclaration};
use triapl_kernel::Model;
use triapl_kernel::file::Frontend;
use triapl_logic::Formula;
use triapl_syntax::{Cursor, Diagnostic, Diagnostics, Name, Parsed, Span, Token};

use super::mental::{self, Definition, Leaf, Written, WrittenAction};
use super::{Assertion, Goal, ground};

#[derive(Default)]
pub(crate) struct Syntax {
    pub(super) sorts: Vec<SortDeclaration>,
    pub(super) knowledge: Vec<Each<Pattern>>,
    pub(super) beliefs: Vec<Each<Pattern>>,
    pub(super) goals: Vec<Each<Pattern>>,
    pub(super) further_beliefs: Vec<Each<Pattern>>,
    pub(super) further_goals: Vec<Each<Pattern>>,
    pub(super) actions: Vec<ActionSchema>,
    pub(super) rules: Vec<RuleSchema>,
    pub(super) definitions: Vec<Definition>,
    pub(super) outline: Vec<LineSchema>,
    /// Actions and rules whose declaration could not be parsed. Their uses raise no further errors.
    pub(super) faulty: Vec<Applied>,
    /// Rules so far, faulty ones too.
    position: usize,
}

pub(super) struct RuleSchema {
    pub name: Applied,
    pub condition: Written,
    pub action: WrittenAction,
}

pub(super) struct LineSchema {
    pub name: Applied,
    pub assertion: Assertion<Written, WrittenAction>,
    pub tokens: Vec<Token>,
}

impl Frontend for Syntax {
    type Language = Goal;

    const NAME: &'static str = "goal";
    const KEYWORDS: &'static [&'static str] =
        &["sort", "knowledge", "beliefs", "goals", "action", "rule", "define", "universe", "prove"];

    fn declare(&mut self, keyword: &Name, cursor: &mut Cursor<'_>) -> Parsed<()> {
        let list = match &*keyword.text {
            "sort" => return SortDeclaration::read(&mut self.sorts, cursor),
            "action" => return self.action(cursor),
            "rule" => return self.rule(keyword.span, cursor),
            "define" => return self.definition(cursor),
            "prove" => return self.line(keyword.span, cursor),
            "knowledge" => &mut self.knowledge,
            "beliefs" => &mut self.beliefs,
            "goals" => &mut self.goals,
            _ if cursor.eat("beliefs") => &mut self.further_beliefs,
            _ if cursor.eat("goals") => &mut self.further_goals,
            _ => return Err(cursor.expected("`beliefs` or `goals`", &["beliefs", "goals"])),
        };
        schema::formulas(cursor).map(|formulas| list.extend(formulas))
    }

    fn forget(&mut self, keyword: &str) {
        if keyword == "beliefs" {
            self.beliefs.clear();
        }
    }

    fn build(self, end: Span, diagnostics: &mut Diagnostics) -> Model<Goal> {
        let (agent, vocabulary) = ground::ground(self, end, diagnostics);
        vocabulary.model(&agent)
    }
}

impl Syntax {
    fn action(&mut self, cursor: &mut Cursor<'_>) -> Parsed<()> {
        let actions = cursor.separated(",", |c| schema::parameters(c, "the name of an action"))?;
        let schemas =
            ActionSchema::read(actions.clone(), cursor).inspect_err(|_| self.faulty.extend(actions))?;
        self.actions.extend(schemas);
        Ok(())
    }

    /// `NAME: φ -> do(a)`, or just `do(a)` for the condition `true`.
    fn rule(&mut self, keyword: Span, cursor: &mut Cursor<'_>) -> Parsed<()> {
        self.position += 1;
        let name = schema::rule_name(cursor)?.unwrap_or_else(|| unnamed("b", self.position, keyword));
        let start = cursor.peek().span;
        let whole = mental::formula(cursor).inspect_err(|_| self.faulty.push(name.clone()))?;
        let [condition, last] = match whole {
            Formula::Implies(sides) => *sides,
            other => [Formula::Constant(true), other],
        };
        let Formula::Atom(Leaf::Do(action, _)) = last else {
            self.faulty.push(name);
            let error =
                Diagnostic::error(start.to(cursor.previous().span), "this is not a conditional action");
            return Err(cursor
                .report(error.help("write `CONDITION -> do(ACTION)`, with any other arrow in brackets")));
        };
        self.rules.push(RuleSchema { name, condition, action });
        Ok(())
    }

    fn definition(&mut self, cursor: &mut Cursor<'_>) -> Parsed<()> {
        let name = schema::parameters(cursor, "the name of the definition")?;
        let body = cursor.expect("=").and_then(|()| mental::formula(cursor));
        let result = body.as_ref().map(|_| ()).map_err(|&reported| reported);
        self.definitions.push(Definition { name, body });
        result
    }

    fn line(&mut self, keyword: Span, cursor: &mut Cursor<'_>) -> Parsed<()> {
        let name =
            schema::rule_name(cursor)?.unwrap_or_else(|| unnamed("line", self.outline.len() + 1, keyword));
        let start = cursor.position();
        let assertion = assertion(cursor)?;
        self.outline.push(LineSchema { name, assertion, tokens: cursor.since(start).to_vec() });
        Ok(())
    }
}

fn unnamed(initial: &str, position: usize, span: Span) -> Applied {
    Applied { name: format!("{initial}{position}").into(), arguments: Vec::new(), span }
}

fn assertion(cursor: &mut Cursor<'_>) -> Parsed<Assertion<Written, WrittenAction>> {
    if cursor.eat("invariant") {
        return mental::formula(cursor).map(Assertion::Invariant);
    }
    if cursor.eat("init") {
        return cursor.expect("->").and_then(|()| mental::formula(cursor)).map(Assertion::Initially);
    }
    if cursor.at("{") {
        return Ok(Assertion::Triple(braced(cursor)?, mental::action(cursor)?, braced(cursor)?));
    }
    let phi = mental::formula(cursor)?;
    let operator = match &*cursor.peek().text {
        "unless" => Assertion::Unless,
        "ensures" => Assertion::Ensures,
        "leads_to" => Assertion::LeadsTo,
        _ => {
            return Err(
                cursor.expected("`unless`, `ensures` or `leads_to`", &["unless", "ensures", "leads_to"])
            );
        }
    };
    cursor.advance();
    Ok(operator(phi, mental::formula(cursor)?))
}

fn braced(cursor: &mut Cursor<'_>) -> Parsed<Written> {
    cursor.expect("{")?;
    let formula = mental::formula(cursor)?;
    cursor.expect("}").map(|()| formula)
}
