//! The declarations of a Meta-APL file.

use triapl_common::schema::{self, Applied, Each, Pattern, SortDeclaration};
use triapl_kernel::file::{Frontend, eat_call};
use triapl_kernel::{Erased, Model};
use triapl_logic::Formula;
use triapl_syntax::{Cursor, Diagnostic, Diagnostics, Name, Parsed, Span};

use super::context::Conjunction;
use super::written::{self, Reader, SUBGOAL, Written, is_reserved};
use super::{ground, vocabulary};

#[derive(Default)]
pub(crate) struct Syntax {
    pub(super) sorts: Vec<SortDeclaration>,
    pub(super) beliefs: Vec<Each<Written>>,
    pub(super) goals: Vec<Each<Vec<Applied>>>,
    /// Without a declaration the world starts as it is believed to be.
    pub(super) world: Option<Vec<Each<Written>>>,
    pub(super) hidden: Vec<Each<Applied>>,
    pub(super) actions: Vec<ClauseSchema>,
    pub(super) events: Vec<ClauseSchema>,
    pub(super) rules: Vec<RuleSchema>,
    /// Whether some declaration could not be parsed. A name that seems unknown may have stood in it.
    pub(super) is_incomplete: bool,
    /// Actions whose declaration could not be parsed.
    pub(super) faulty: Vec<Applied>,
    /// Rules so far, faulty ones too.
    position: usize,
}

/// `name when φ => effects | effects`
pub(super) struct ClauseSchema {
    pub name: Applied,
    pub condition: Pattern,
    pub results: Vec<Vec<Each<Effect>>>,
}

#[derive(Clone)]
pub(super) enum Effect {
    Add(Applied),
    Remove(Applied),
    Goal(Vec<Applied>),
}

pub(super) struct RuleSchema {
    pub name: Applied,
    pub goal: Written,
    pub context: Conjunction,
    pub body: Written,
}

impl Frontend for Syntax {
    type Language = Erased;

    const NAME: &'static str = "meta-apl";
    const KEYWORDS: &'static [&'static str] =
        &["sort", "beliefs", "goals", "world", "hidden", "action", "event", "rule"];

    fn declare(&mut self, keyword: &Name, cursor: &mut Cursor<'_>) -> Parsed<()> {
        self.declaration(keyword, cursor).inspect_err(|_| self.is_incomplete = true)
    }

    fn forget(&mut self, keyword: &str) {
        if keyword == "beliefs" {
            self.beliefs.clear();
        }
    }

    fn build(self, end: Span, diagnostics: &mut Diagnostics) -> Model<Erased> {
        let (language, scope) = ground::ground(&self, end, diagnostics);
        Model::erased(language, scope, vocabulary::interpreters())
    }
}

impl Syntax {
    fn declaration(&mut self, keyword: &Name, cursor: &mut Cursor<'_>) -> Parsed<()> {
        match &*keyword.text {
            "sort" => SortDeclaration::read(&mut self.sorts, cursor)?,
            "beliefs" => self.beliefs.extend(list(cursor, written::belief)?),
            "goals" => self.goals.extend(list(cursor, written::goal)?),
            "world" => self.world.get_or_insert_default().extend(list(cursor, written::belief)?),
            "hidden" => self.hidden.extend(list(cursor, written::atom)?),
            "action" => {
                let names = cursor.separated(",", action_name)?;
                let clauses = clauses(&names, effect, cursor).inspect_err(|_| self.faulty.extend(names))?;
                self.actions.extend(clauses);
            }
            "event" => {
                let names = cursor.separated(",", |c| schema::parameters(c, "the name of an event"))?;
                self.events.extend(clauses(&names, effect_or_goal, cursor)?);
            }
            _ => {
                self.position += 1;
                self.rules.push(rule(self.position, keyword.span, cursor)?);
            }
        }
        Ok(())
    }
}

fn list<T>(cursor: &mut Cursor<'_>, item: fn(&mut Cursor<'_>) -> Parsed<T>) -> Parsed<Vec<Each<T>>> {
    if cursor.at(".") || cursor.at_end() {
        return Ok(Vec::new());
    }
    cursor.separated(",", |c| schema::repeated(c, item))
}

fn action_name(cursor: &mut Cursor<'_>) -> Parsed<Applied> {
    let action = schema::parameters(cursor, "the name of an action")?;
    if is_reserved(&action.name, !action.arguments.is_empty()) {
        let title = format!("in a plan, `{}` would not be read as this action", action.name);
        return Err(cursor.report(Diagnostic::error(action.span, title).help("choose another name")));
    }
    Ok(action)
}

fn clauses(
    names: &[Applied],
    effect: fn(&mut Cursor<'_>) -> Parsed<Effect>,
    cursor: &mut Cursor<'_>,
) -> Parsed<Vec<ClauseSchema>> {
    let condition = if cursor.eat("when") { schema::formula(cursor)? } else { Formula::Constant(true) };
    let result = |c: &mut Cursor<'_>| match c.eat("skip") {
        true => Ok(Vec::new()),
        false => c.separated(",", |c| schema::repeated(c, effect)),
    };
    let results = if cursor.eat("=>") { cursor.separated("|", result)? } else { vec![Vec::new()] };
    let clause = |name: &Applied| ClauseSchema {
        name: name.clone(),
        condition: condition.clone(),
        results: results.clone(),
    };
    Ok(names.iter().map(clause).collect())
}

fn effect(cursor: &mut Cursor<'_>) -> Parsed<Effect> {
    if cursor.eat("+") {
        written::atom(cursor).map(Effect::Add)
    } else if cursor.eat("-") {
        written::atom(cursor).map(Effect::Remove)
    } else if cursor.at(SUBGOAL) {
        let error = Diagnostic::error(cursor.peek().span, "only an event can give the agent a goal");
        Err(cursor.report(error.help("let the action set an atom for which an event waits")))
    } else {
        Err(cursor.expected("an effect such as `+p` or `-p`, or `skip`", &["skip"]))
    }
}

fn effect_or_goal(cursor: &mut Cursor<'_>) -> Parsed<Effect> {
    if eat_call(cursor, SUBGOAL) { cursor.bracketed(written::goal).map(Effect::Goal) } else { effect(cursor) }
}

/// `name: goal | context ~> body`, where all but the arrow and the body can be left out.
fn rule(position: usize, keyword: Span, cursor: &mut Cursor<'_>) -> Parsed<RuleSchema> {
    let unnamed = || Applied { name: format!("r{position}").into(), arguments: Vec::new(), span: keyword };
    let (name, mut reader) = (schema::rule_name(cursor)?.unwrap_or_else(unnamed), Reader::default());
    let goal = if cursor.at("|") || cursor.at("~>") { Vec::new() } else { written::goal(cursor)? };
    let conjuncts = if cursor.eat("|") { reader.context(cursor)? } else { Vec::new() };
    cursor.expect("~>")?;
    let (start, body) = (cursor.peek().span, reader.body(cursor)?);
    if matches!(&body, Written::List(elements) if elements.is_empty()) {
        let warning =
            Diagnostic::warning(start, "a rule with an empty body stays applicable, so no cycle ends");
        cursor.report(warning.help("`B(true)?` is a body that does nothing"));
    }
    let context = Conjunction::new(conjuncts, reader.variables, cursor)?;
    context.check_binds(&body, cursor)?;
    Ok(RuleSchema { name, goal: Written::Goal(goal), context, body })
}
