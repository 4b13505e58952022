//! Actions and mental state conditions (definition 7.3.4) as they are written.

use triapl_logic::Formula;
use triapl_logic::first_order::{Atom, Query, Reader, Variable, free_variables};
use triapl_syntax::{Cursor, Diagnostic, Parsed, Span};

pub(super) enum Action {
    Private(Atom),
    /// (c₁, …, cₙ : a)
    Conditional(Vec<Condition>, Box<Action>),
    /// δa
    Refrain(Box<Action>),
}

/// ⟨L⁺, L⁻, C⁺, C⁻⟩ as one list.
#[derive(Default)]
pub(super) struct Condition(pub Vec<Requirement>);

pub(super) struct Requirement {
    pub is_positive: bool,
    pub attitude: Attitude,
    pub span: Span,
}

pub(super) enum Attitude {
    Belief(Query),
    Commitment(Action),
}

impl Action {
    pub fn read(cursor: &mut Cursor<'_>) -> Parsed<Action> {
        if cursor.at("(") {
            cursor.bracketed(Action::read)
        } else if cursor.eat("refrain") {
            Ok(Action::Refrain(Box::new(cursor.nested(Action::read)?)))
        } else if cursor.eat("if") {
            cursor.nested(|c| {
                let conditions = c.separated("or", Condition::read)?;
                c.expect("then")?;
                let action = Action::read(c)?;
                c.expect("fi").map(|()| Action::Conditional(conditions, Box::new(action)))
            })
        } else {
            let atom = private(cursor)?;
            if let Some(operator) = [";", "+", "||"].into_iter().find(|operator| cursor.at(operator)) {
                let error = Diagnostic::error(cursor.peek().span, format!("AGENT0 has no `{operator}`"));
                return Err(cursor.report(error.help("commit to each action by a rule of its own")));
            }
            Ok(Action::Private(atom))
        }
    }

    /// The private action at the bottom of it.
    pub fn core(&self) -> &Atom {
        match self {
            Action::Private(atom) => atom,
            Action::Conditional(_, action) | Action::Refrain(action) => action.core(),
        }
    }

    fn variables(&self) -> Vec<&Variable> {
        match self {
            Action::Private(atom) => atom.variables().filter(|variable| !variable.is_anonymous()).collect(),
            Action::Refrain(action) => action.variables(),
            Action::Conditional(conditions, action) => {
                let requirements = conditions.iter().flat_map(|condition| &condition.0);
                requirements.flat_map(Requirement::variables).chain(action.variables()).collect()
            }
        }
    }
}

pub(super) fn private(cursor: &mut Cursor<'_>) -> Parsed<Atom> {
    let mut reader = Reader::default();
    let atom = reader.atom(cursor, "an action")?;
    if let Some(range) = reader.take_ranges().first() {
        let place = range.variable.place.0.unwrap_or(cursor.previous().span);
        let error = Diagnostic::error(place, "only a belief can choose a value");
        cursor.report(error.help(format!("put `B({})` in the condition", range.query())));
    }
    Ok(atom)
}

impl Condition {
    pub fn read(cursor: &mut Cursor<'_>) -> Parsed<Condition> {
        if cursor.eat("true") {
            return Ok(Condition::default());
        }
        cursor.separated("and", Requirement::read).map(Condition)
    }

    /// L⁺ and C⁺, or else L⁻ and C⁻.
    pub fn signed(&self, is_positive: bool) -> impl Iterator<Item = &Requirement> {
        self.0.iter().filter(move |requirement| requirement.is_positive == is_positive)
    }
}

impl Requirement {
    pub fn read(cursor: &mut Cursor<'_>) -> Parsed<Requirement> {
        let (is_positive, span) = (!cursor.eat("not"), cursor.peek().span);
        let attitude = if cursor.eat("B") {
            Attitude::Belief(cursor.bracketed(belief)?)
        } else if cursor.eat("CMT") {
            Attitude::Commitment(cursor.bracketed(Action::read)?)
        } else {
            let reported = cursor.expected("`B(…)` or `CMT(…)`", &[]);
            let help = "a condition joins `B(p)`, `CMT(a)`, `not B(p)` and `not CMT(a)` with `and`";
            cursor.diagnostics.advise(span, help.to_string());
            return Err(reported);
        };
        Ok(Requirement { is_positive, attitude, span })
    }

    pub fn variables(&self) -> Vec<&Variable> {
        match &self.attitude {
            Attitude::Belief(query) => free_variables(query),
            Attitude::Commitment(action) => action.variables(),
        }
    }
}

/// The chapter tells a negative belief from a missing one, and `B(not p)` could be taken for either.
fn belief(cursor: &mut Cursor<'_>) -> Parsed<Query> {
    let start = cursor.peek().span;
    match Reader::default().query(cursor)? {
        Formula::Not(inner) => {
            let error = Diagnostic::error(start, "this could be a negative belief or a missing one");
            Err(cursor.report(error.help(format!("write `B(neg({inner}))` or `not B({inner})`"))))
        }
        query => Ok(query),
    }
}
