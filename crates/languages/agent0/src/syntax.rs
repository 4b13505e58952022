//! The declarations of an AGENT0 file: an agent program ⟨Cap, σ₀, Γ⟩ (definition 7.3.6), and T.

use triapl_common::deductive::Declarations;
use triapl_kernel::file::Frontend;
use triapl_kernel::{Erased, Model};
use triapl_logic::first_order::Atom;
use triapl_syntax::{Cursor, Diagnostic, Diagnostics, Kind, Name, Parsed, Span};

use super::action::{Action, Condition, private};
use super::check::Known;
use super::vocabulary::Agent0Vocabulary;
use super::{Agent0, builtin, check};

#[derive(Default)]
pub(crate) struct Syntax {
    pub(super) world: Declarations,
    pub(super) capabilities: Vec<Capability>,
    pub(super) rules: Vec<Rule>,
    /// The chapter's agents start without any.
    pub(super) commitments: Vec<Action>,
    pub(super) has_feasibility_rule: bool,
    /// Whether some declaration could not be parsed. A name that seems unknown may have stood in it.
    pub(super) is_incomplete: bool,
}

/// (c₁, …, cₙ : a), with a private action.
pub(super) struct Capability {
    pub action: Atom,
    pub conditions: Vec<Condition>,
}

/// C⁺, C⁻ ← L⁺, L⁻ | a (definition 7.3.5)
pub(super) struct Rule {
    pub name: Name,
    pub condition: Condition,
    pub action: Action,
}

impl Frontend for Syntax {
    type Language = Erased;

    const NAME: &'static str = "agent0";
    const KEYWORDS: &'static [&'static str] =
        &["sort", "beliefs", "define", "constraint", "action", "capability", "rule", "plan", "feasibility"];

    fn declare(&mut self, keyword: &Name, cursor: &mut Cursor<'_>) -> Parsed<()> {
        self.declaration(keyword, cursor).inspect_err(|_| self.is_incomplete = true)
    }

    fn forget(&mut self, keyword: &str) {
        if keyword == "plan" { self.commitments.clear() } else { self.world.beliefs.clear() }
    }

    fn build(self, end: Span, diagnostics: &mut Diagnostics) -> Model<Erased> {
        let mut world = self.world.build(end, diagnostics);
        let known = Known::new(&self);
        check::program(&self, &known, world.safety(end, diagnostics));
        let mut agent = Agent0::new(world, &self);
        // Loading asks queries, which cannot be asked of a faulty program.
        if !diagnostics.has_errors() {
            match agent.load(&self) {
                Ok(()) => check::consistency(&self, &mut agent, end, diagnostics),
                Err(reason) => diagnostics.push(Diagnostic::too_large(end, reason)),
            }
        }
        let vocabulary = Agent0Vocabulary { known, is_faulty: diagnostics.has_errors() };
        Model::erased(agent, vocabulary, builtin::interpreters(self.has_feasibility_rule))
    }
}

impl Syntax {
    fn declaration(&mut self, keyword: &Name, cursor: &mut Cursor<'_>) -> Parsed<()> {
        match &*keyword.text {
            "capability" => self.capabilities.push(capability(cursor)?),
            "rule" => self.rules.push(rule(self.rules.len() + 1, keyword.span, cursor)?),
            "plan" if cursor.at(".") || cursor.at_end() || cursor.eat("E") || cursor.eat("ε") => {}
            "plan" => self.commitments.extend(cursor.separated(",", Action::read)?),
            "feasibility" => self.has_feasibility_rule = true,
            word => {
                let declared = self.world.declare(word, cursor);
                refuse_negation(cursor).and(declared)?
            }
        }
        Ok(())
    }
}

/// The shared declarations stop behind the `not` of a negative literal, and know nothing of `neg`.
fn refuse_negation(cursor: &mut Cursor<'_>) -> Parsed<()> {
    if &*cursor.previous().text != "not" || cursor.peek().kind != Kind::Word {
        return Ok(());
    }
    let reported = cursor.report(Diagnostic::error(cursor.peek().span, "a belief or an effect has no `not`"));
    cursor.diagnostics.advise(cursor.peek().span, "the negative literal ¬p is written `neg(p)`".into());
    Err(reported)
}

/// `a when c₁ or c₂`
fn capability(cursor: &mut Cursor<'_>) -> Parsed<Capability> {
    let action = private(cursor)?;
    cursor.expect("when")?;
    Ok(Capability { action, conditions: cursor.separated("or", Condition::read)? })
}

/// `name: condition ~> action`, where the name and the condition can be left out.
fn rule(position: usize, keyword: Span, cursor: &mut Cursor<'_>) -> Parsed<Rule> {
    let mut name = Name { text: format!("r{position}").into(), span: keyword };
    if cursor.peek().kind == Kind::Word && &*cursor.ahead(1).text == ":" {
        name = cursor.name("the name of the rule")?;
        cursor.advance();
    }
    let condition = if cursor.at("~>") { Condition::default() } else { Condition::read(cursor)? };
    only_one("or", "condition", cursor)?;
    cursor.expect("~>")?;
    let action = Action::read(cursor)?;
    only_one(",", "action", cursor).map(|()| Rule { name, condition, action })
}

fn only_one(separator: &str, what: &str, cursor: &mut Cursor<'_>) -> Parsed<()> {
    if !cursor.at(separator) {
        return Ok(());
    }
    let error = Diagnostic::error(cursor.peek().span, format!("a commitment rule has one {what}"));
    Err(cursor.report(error.help("write a rule for each")))
}
