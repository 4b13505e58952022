//! The declarations of a file.

use triapl_kernel::file::Frontend;
use triapl_kernel::{Erased, Model};
use triapl_logic::first_order::Reader;
use triapl_syntax::{Cursor, Diagnostic, Diagnostics, Name, Parsed, Span};

use super::vocabulary::DirectedVocabulary;
use super::{GoalDirected, GoalQuery, Plan, Program, builtin, names, parse, safety};

#[derive(Default)]
pub struct Syntax {
    program: Program,
    /// Whether some declaration could not be parsed. A name that seems unknown may have stood in it.
    is_incomplete: bool,
}

impl Frontend for Syntax {
    type Language = Erased;

    const NAME: &'static str = "goal-directed";
    const KEYWORDS: &'static [&'static str] =
        &["sort", "beliefs", "define", "constraint", "action", "abstract", "option", "goals", "plan", "rule"];

    fn declare(&mut self, keyword: &Name, cursor: &mut Cursor<'_>) -> Parsed<()> {
        self.declaration(keyword, cursor).inspect_err(|_| self.is_incomplete = true)
    }

    fn forget(&mut self, keyword: &str) {
        if keyword == "plan" { self.program.plans.clear() } else { self.program.declarations.beliefs.clear() }
    }

    fn build(self, end: Span, diagnostics: &mut Diagnostics) -> Model<Erased> {
        let Syntax { program, is_incomplete } = self;
        names::check(&program, !is_incomplete, end, diagnostics);
        let mut world = program.declarations.build(end, diagnostics);
        safety::check(&program, world.safety(end, diagnostics));
        let mut language = GoalDirected::new(program, world);
        // Nothing can be asked of a faulty program.
        if !diagnostics.has_errors() {
            start(&mut language, end, diagnostics);
        }
        let vocabulary = DirectedVocabulary::new(&language.program, diagnostics.has_errors());
        Model::erased(language, vocabulary, builtin::interpreters())
    }
}

/// Definition 14 allows no goal that is believed, and definition 10 does not say what becomes of an initial one.
fn start(language: &mut GoalDirected, end: Span, diagnostics: &mut Diagnostics) {
    match language.start() {
        Ok(believed) => {
            for goal in believed {
                let span = goal.0[0].place.0.unwrap_or(end);
                let warning =
                    Diagnostic::warning(span, format!("the goal `{goal}` is believed from the start"));
                diagnostics
                    .push(warning.help("a goal is dropped once it is believed, so the agent never has it"));
            }
        }
        Err((reason, place)) => diagnostics.push(Diagnostic::too_large(place.0.unwrap_or(end), reason)),
    }
}

impl Syntax {
    fn declaration(&mut self, keyword: &Name, cursor: &mut Cursor<'_>) -> Parsed<()> {
        let program = &mut self.program;
        match &*keyword.text {
            "abstract" => {
                let declared = cursor.separated(",", |c| Reader::default().atom(c, "an abstract plan"))?;
                program.abstract_plans.extend(declared);
            }
            "option" if cursor.eat("drop_entailing") => program.options.drop_entailing = true,
            "option" if cursor.eat("whole_goal_base") => program.options.whole_goal_base = true,
            "option" => {
                let options = ["drop_entailing", "whole_goal_base"];
                return Err(cursor.expected("`drop_entailing` or `whole_goal_base`", &options));
            }
            "goals" if cursor.at(".") => {}
            "goals" => program.goals.extend(cursor.separated(",", parse::goal)?),
            "plan" => program.plans.extend(cursor.separated(",", pair)?),
            "rule" => program.rules.push(parse::rule(program.rules.len() + 1, keyword.span, cursor)?),
            other => program.declarations.declare(other, cursor)?,
        }
        Ok(())
    }
}

/// `π` or `π for κ`
fn pair(cursor: &mut Cursor<'_>) -> Parsed<(Plan, GoalQuery)> {
    let plan = parse::plan(cursor)?;
    Ok((plan, if cursor.eat("for") { parse::goal_query(cursor)? } else { GoalQuery::default() }))
}
