//! The declarations of a core file, as written.

use std::sync::Arc;

use triapl_common::schema::{self, ActionSchema, Applied, Each, Pattern, SortDeclaration};
use triapl_kernel::Model;
use triapl_kernel::file::Frontend;
use triapl_logic::{Formula, Logic};
use triapl_syntax::{Cursor, Diagnostic, Diagnostics, Kind, Name, Parsed, Span};

use super::{Core, ground};

#[derive(Default)]
pub(crate) struct Syntax {
    pub(super) logic: Option<(Logic, Span)>,
    pub(super) allows_empty_heads: bool,
    /// Whether they are errors is known only at the end of the file.
    pub(super) empty_heads: Vec<Span>,
    pub(super) sorts: Vec<SortDeclaration>,
    pub(super) beliefs: Vec<Each<Pattern>>,
    pub(super) abstract_plans: Vec<Applied>,
    pub(super) actions: Vec<ActionSchema>,
    pub(super) rules: Vec<RuleSchema>,
    pub(super) plan: Option<(Vec<Applied>, Span)>,
    /// Names whose declaration could not be parsed. Their uses raise no further errors.
    pub(super) faulty_symbols: Vec<Arc<str>>,
    pub(super) faulty_rules: Vec<Arc<str>>,
}

pub(super) struct RuleSchema {
    pub name: Applied,
    pub head: Vec<Applied>,
    pub guard: Pattern,
    pub body: Vec<Applied>,
}

impl Frontend for Syntax {
    type Language = Core;

    const NAME: &'static str = "core";
    const KEYWORDS: &'static [&'static str] =
        &["logic", "allow", "sort", "beliefs", "abstract", "action", "rule", "plan"];

    fn declare(&mut self, keyword: &Name, cursor: &mut Cursor<'_>) -> Parsed<()> {
        match &*keyword.text {
            "logic" => self.logic(cursor),
            "allow" => cursor.expect("empty_heads").map(|()| self.allows_empty_heads = true),
            "sort" => SortDeclaration::read(&mut self.sorts, cursor),
            "beliefs" => schema::formulas(cursor).map(|beliefs| self.beliefs.extend(beliefs)),
            "abstract" => self.symbols(cursor, Self::abstract_plans),
            "action" => self.symbols(cursor, Self::action),
            "rule" => self.rule(keyword.span, cursor),
            _ => self.plan(keyword.span, cursor),
        }
    }

    fn forget(&mut self, keyword: &str) {
        match keyword {
            "plan" => self.plan = None,
            "beliefs" => self.beliefs.clear(),
            _ => {}
        }
    }

    fn build(self, end: Span, diagnostics: &mut Diagnostics) -> Model<Core> {
        let ground = ground::ground(self, end, diagnostics);
        ground.agent.model_over(ground.sorts, &ground.written_rules, ground.faulty_rules)
    }
}

impl Syntax {
    fn logic(&mut self, cursor: &mut Cursor<'_>) -> Parsed<()> {
        let logic = match &*cursor.peek().text {
            "classical" => Logic::Classical,
            "closed" => Logic::Closed,
            _ => return Err(cursor.expected("`classical` or `closed`", &["classical", "closed"])),
        };
        let span = cursor.advance().span;
        if let Some((_, first)) = self.logic.replace((logic, span)).filter(|&(other, _)| other != logic) {
            let error = Diagnostic::error(span, "an agent has one logic").related(first, "the other one");
            cursor.report(error.help("remove one of them"));
        }
        Ok(())
    }

    /// Runs `declare`. If that fails, any word in the declaration may have been meant as a symbol.
    fn symbols(
        &mut self,
        cursor: &mut Cursor<'_>,
        declare: fn(&mut Self, &mut Cursor<'_>) -> Parsed<()>,
    ) -> Parsed<()> {
        let start = cursor.position();
        declare(self, cursor).inspect_err(|_| {
            let words = cursor.since(start).iter().filter(|token| token.kind == Kind::Word);
            self.faulty_symbols.extend(words.map(|token| token.text.clone()));
        })
    }

    fn abstract_plans(&mut self, cursor: &mut Cursor<'_>) -> Parsed<()> {
        self.abstract_plans.extend(cursor.separated(",", |c| symbol(c, "the name of an abstract plan"))?);
        Ok(())
    }

    fn action(&mut self, cursor: &mut Cursor<'_>) -> Parsed<()> {
        let actions = cursor.separated(",", |c| symbol(c, "the name of an action"))?;
        self.actions.extend(ActionSchema::read(actions, cursor)?);
        Ok(())
    }

    fn rule(&mut self, keyword: Span, cursor: &mut Cursor<'_>) -> Parsed<()> {
        let position = self.rules.len() + self.faulty_rules.len() + 1;
        let unnamed = Applied { name: format!("r{position}").into(), arguments: Vec::new(), span: keyword };
        let name = schema::rule_name(cursor)
            .inspect_err(|_| self.faulty_rules.push(unnamed.name.clone()))?
            .unwrap_or(unnamed);
        let head_start = cursor.peek().span;
        let (head, guard, body) =
            revision(cursor).inspect_err(|_| self.faulty_rules.push(name.name.clone()))?;
        self.empty_heads.extend(head.is_empty().then_some(head_start));
        self.rules.push(RuleSchema { name, head, guard, body });
        Ok(())
    }

    fn plan(&mut self, keyword: Span, cursor: &mut Cursor<'_>) -> Parsed<()> {
        if let Some((_, first)) = self.plan.replace((Vec::new(), keyword)) {
            let error = Diagnostic::error(keyword, "an agent has one plan").related(first, "the first one");
            cursor.report(error.help("join them with `;`"));
        }
        self.plan = Some((plan(cursor, schema::applied)?, keyword));
        Ok(())
    }
}

/// `head | guard ~> body`
fn revision(cursor: &mut Cursor<'_>) -> Parsed<(Vec<Applied>, Pattern, Vec<Applied>)> {
    let head = if cursor.at("|") || cursor.at("~>") { Vec::new() } else { plan(cursor, schema::parameters)? };
    let guard = if cursor.eat("|") { schema::formula(cursor)? } else { Formula::Constant(true) };
    cursor.expect("~>")?;
    Ok((head, guard, plan(cursor, schema::parameters)?))
}

/// `c₁; …; cₙ`, with `E` dropped wherever it stands (definition 2).
pub(super) fn plan(
    cursor: &mut Cursor<'_>,
    symbol: fn(&mut Cursor<'_>, &str) -> Parsed<Applied>,
) -> Parsed<Vec<Applied>> {
    let mut symbols = cursor.separated(";", |c| symbol(c, "an action, an abstract plan or `E`"))?;
    symbols.retain(|symbol| !is_empty_plan(symbol));
    Ok(symbols)
}

fn is_empty_plan(symbol: &Applied) -> bool {
    matches!(&*symbol.name, "E" | "ε" | "ϵ") && symbol.arguments.is_empty()
}

fn symbol(cursor: &mut Cursor<'_>, what: &str) -> Parsed<Applied> {
    let symbol = schema::parameters(cursor, what)?;
    if is_empty_plan(&symbol) {
        let error = Diagnostic::error(symbol.span, format!("`{}` is the empty plan", symbol.name));
        cursor.report(error.help("choose another name"));
    }
    Ok(symbol)
}
