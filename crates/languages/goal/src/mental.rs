//! Mental state formulas and actions as written, and what their names and variables stand for.

use std::cell::Cell;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use triapl_common::schema::{self, Applied, Each, Grounder, Pattern, Symbols, Term, declared_parameters};
use triapl_kernel::file::eat_call;
use triapl_kernel::temporal::OPERATORS;
use triapl_logic::Formula;
use triapl_syntax::{Cursor, Diagnostic, Kind, Parsed, Span};

use super::{Action, Basic, Capability, Mental};

/// Definitions that are being written out at once, each within the one before.
const MAX_OPEN: usize = 8;

/// Uses of definitions in one formula, once those are written out.
const MAX_USES: usize = 100_000;

pub(super) type Written = Formula<Leaf>;

#[derive(Clone)]
pub(super) enum Leaf {
    Believes(Pattern),
    Wants(Pattern),
    Enabled(WrittenAction, Span),
    Comparison(Pattern),
    Quantified {
        universal: bool,
        body: Box<Each<Written>>,
    },
    /// A definition, or `finished`.
    Named(Applied),
    /// It can only end a rule, but is read as a leaf because the arrow before it is also a connective.
    Do(WrittenAction, Span),
}

#[derive(Clone)]
pub(super) enum WrittenAction {
    Named(Applied),
    Adopt(Pattern),
    Drop(Pattern),
}

pub(super) fn formula(cursor: &mut Cursor<'_>) -> Parsed<Written> {
    triapl_logic::formula(cursor, &mut leaf)
}

pub(super) fn leaf(cursor: &mut Cursor<'_>) -> Parsed<Leaf> {
    let start = cursor.peek().span;
    if let Some((universal, body)) = schema::quantified(cursor, leaf)? {
        Ok(Leaf::Quantified { universal, body: Box::new(body) })
    } else if let Some(comparison) = schema::comparison(cursor)? {
        Ok(Leaf::Comparison(comparison))
    } else if eat_call(cursor, "B") {
        cursor.bracketed(schema::formula).map(Leaf::Believes)
    } else if eat_call(cursor, "G") {
        cursor.bracketed(schema::formula).map(Leaf::Wants)
    } else if eat_call(cursor, "enabled") {
        Ok(Leaf::Enabled(cursor.bracketed(action)?, start.to(cursor.previous().span)))
    } else if eat_call(cursor, "do") {
        Ok(Leaf::Do(cursor.bracketed(action)?, start.to(cursor.previous().span)))
    } else if cursor.peek().kind == Kind::Word {
        schema::applied(cursor, "a definition").map(Leaf::Named)
    } else {
        Err(cursor.expected("a mental state formula such as `B(p)` or `G(p)`", &[]))
    }
}

pub(super) fn action(cursor: &mut Cursor<'_>) -> Parsed<WrittenAction> {
    if eat_call(cursor, "adopt") {
        cursor.bracketed(schema::formula).map(WrittenAction::Adopt)
    } else if eat_call(cursor, "drop") {
        cursor.bracketed(schema::formula).map(WrittenAction::Drop)
    } else {
        schema::parameters(cursor, "an action").map(WrittenAction::Named)
    }
}

/// `define NAME(X: sort) = FORMULA`
pub(super) struct Definition {
    pub name: Applied,
    /// An error if it could not be parsed. The name is still known, so that its uses raise no errors.
    pub body: Parsed<Written>,
}

/// What the names of one agent stand for.
#[derive(Default)]
pub(super) struct Scope {
    pub definitions: FxHashMap<Arc<str>, Definition>,
    pub capabilities: Symbols,
    /// The ground belief updates of an agent that has no declarations, because it was generated.
    pub updates: FxHashSet<Arc<str>>,
    /// The ground conditional actions, and the names of their schemas.
    pub conditionals: FxHashSet<Arc<str>>,
    pub families: FxHashSet<Arc<str>>,
    /// Instances that their comparisons rule out. They can be named, and are never enabled.
    pub ruled_out: FxHashSet<Arc<str>>,
}

/// Where a formula is being grounded.
#[derive(Clone, Copy)]
struct Place<'a> {
    /// The condition of a rule has only `B` and `G`: whether it is enabled cannot depend on what is enabled.
    is_condition: bool,
    open: usize,
    uses: &'a Cell<usize>,
}

impl Scope {
    pub fn formula(&self, written: &Written, grounder: &mut Grounder<'_>) -> Parsed<Mental> {
        Ok(self
            .ground(written, Place { is_condition: false, open: 0, uses: &Cell::new(0) }, grounder)?
            .simplified())
    }

    pub fn condition(&self, written: &Written, grounder: &mut Grounder<'_>) -> Parsed<Mental> {
        Ok(self
            .ground(written, Place { is_condition: true, open: 0, uses: &Cell::new(0) }, grounder)?
            .simplified())
    }

    fn ground(&self, written: &Written, place: Place<'_>, grounder: &mut Grounder<'_>) -> Parsed<Mental> {
        written.try_substitute(&mut |leaf| {
            let basic = match leaf {
                Leaf::Believes(pattern) => Basic::Believes(grounder.condition(pattern)?),
                Leaf::Wants(pattern) => Basic::Wants(grounder.condition(pattern)?),
                Leaf::Comparison(pattern) => {
                    return Ok(Formula::Constant(grounder.condition(pattern)? == Formula::Constant(true)));
                }
                Leaf::Quantified { universal, body } => {
                    let instances = grounder.each(body, |g, item| self.ground(item, place, g))?;
                    return Ok(if *universal { Formula::all(instances) } else { Formula::any(instances) });
                }
                Leaf::Named(name) if &*name.name != "finished" => {
                    return self.expand(name, place, grounder);
                }
                Leaf::Do(_, span) => {
                    let error = Diagnostic::error(*span, "`do` can only end a rule");
                    return Err(grounder.fail(
                        error.help("write `CONDITION -> do(ACTION)`, with any other arrow in brackets"),
                    ));
                }
                Leaf::Named(Applied { span, .. }) | Leaf::Enabled(_, span) if place.is_condition => {
                    let error =
                        Diagnostic::error(*span, "the condition of a rule speaks only of beliefs and goals");
                    return Err(grounder.fail(error.help("say it with `B(…)` and `G(…)`")));
                }
                Leaf::Named(_) => Basic::Finished,
                Leaf::Enabled(WrittenAction::Named(name), _) if &*name.name == "any" => Basic::Active,
                Leaf::Enabled(WrittenAction::Named(name), _)
                    if name.arguments.is_empty() && self.families.contains(&name.name) =>
                {
                    let mut instances: Vec<_> = self
                        .conditionals
                        .iter()
                        .filter(|each| family(each) == &*name.name)
                        .cloned()
                        .collect();
                    instances.sort();
                    return Ok(Formula::any(
                        instances
                            .into_iter()
                            .map(|each| Formula::Atom(Basic::Enabled(Action::Conditional(each))))
                            .collect(),
                    ));
                }
                Leaf::Enabled(action, _) => Basic::Enabled(self.action(action, grounder)?),
            };
            Ok(Formula::Atom(basic))
        })
    }

    /// The body of a definition, with its parameters bound to the arguments and nothing else in scope.
    fn expand(&self, used: &Applied, place: Place<'_>, grounder: &mut Grounder<'_>) -> Parsed<Mental> {
        let name = &used.name;
        let Some(definition) = self.definitions.get(name) else {
            let known = self.definitions.keys().map(|name| &**name).chain(["finished", "enabled"]);
            let help = match OPERATORS.contains(&&**name) {
                true => Some("a temporal operator cannot stand under a quantifier, in a definition or in a `prove` line".into()),
                false => grounder.diagnostics.suggest(name, known),
            };
            let help = help.unwrap_or_else(|| {
                format!("ask whether it is believed or a goal, as in `B({name})` or `G({name})`")
            });
            return Err(grounder.fail(
                Diagnostic::error(used.span, format!("`{name}` is not a mental state formula")).help(help),
            ));
        };
        place.uses.set(place.uses.get() + 1);
        if place.open == MAX_OPEN || place.uses.get() > MAX_USES {
            let error = Diagnostic::error(
                used.span,
                format!("`{name}` is defined by itself, or through too many others"),
            );
            return Err(
                grounder.fail(error.help(format!("definitions can use each other {MAX_OPEN} levels deep")))
            );
        }
        let values = grounder.arguments(used)?;
        let outer = std::mem::take(&mut grounder.binding);
        let body = declared_parameters(&definition.name, grounder).and_then(|(_, ranges)| {
            let fits = ranges.len() == values.len()
                && ranges.iter().zip(&values).all(|(range, value)| range.values.contains(value));
            if !fits {
                let error = Diagnostic::error(
                    used.span,
                    format!("these arguments do not fit the parameters of `{name}`"),
                );
                let error = error.related(definition.name.span, "the definition");
                return Err(grounder.fail(error.help("give one member of its sort for each")));
            }
            grounder.binding = ranges.into_iter().map(|range| range.variable).zip(values).collect();
            self.ground(
                definition.body.as_ref().map_err(|&reported| reported)?,
                Place { open: place.open + 1, ..place },
                grounder,
            )
        });
        grounder.binding = outer;
        body
    }

    pub fn capability(&self, action: &WrittenAction, grounder: &mut Grounder<'_>) -> Parsed<Capability> {
        Ok(match action {
            WrittenAction::Named(name) => Capability::Update(self.capabilities.instance(name, grounder)?),
            WrittenAction::Adopt(goal) => Capability::Adopt(grounder.sentence(goal)?),
            WrittenAction::Drop(goal) => Capability::Drop(grounder.sentence(goal)?),
        })
    }

    pub fn action(&self, action: &WrittenAction, grounder: &mut Grounder<'_>) -> Parsed<Action> {
        match action {
            WrittenAction::Named(name) if self.updates.contains(&grounder.name(name)?) => {
                Ok(Action::Basic(Capability::Update(grounder.name(name)?)))
            }
            WrittenAction::Named(name)
                if !self.capabilities.has(&name.name) && !self.capabilities.faulty.contains(&name.name) =>
            {
                self.conditional(name, grounder).map(Action::Conditional)
            }
            _ => self.capability(action, grounder).map(Action::Basic),
        }
    }

    /// One ground conditional action.
    pub fn conditional(&self, written: &Applied, grounder: &mut Grounder<'_>) -> Parsed<Arc<str>> {
        let name = grounder.name(written)?;
        if self.conditionals.contains(&name) || self.ruled_out.contains(&name) {
            return Ok(name);
        }
        let instance = self.conditionals.iter().filter(|other| family(other) == &*written.name).min();
        let help = match instance {
            Some(instance) => format!("name one of its instances, such as `{instance}`"),
            None => (grounder.diagnostics.suggest(&written.name, self.families.iter().map(|name| &**name)))
                .unwrap_or("a rule without a name is `b` and its position".into()),
        };
        Err(grounder
            .fail(Diagnostic::error(written.span, format!("there is no rule or action `{name}`")).help(help)))
    }
}

/// The name of an instance without its arguments.
pub(super) fn family(name: &str) -> &str {
    name.split('(').next().unwrap_or(name)
}

/// Whether each argument declares a variable.
pub(super) fn has_only_parameters(name: &Applied) -> bool {
    name.arguments
        .iter()
        .all(|argument| matches!(argument.term, Term::Variable(_)) && argument.sort.is_some())
}

/// Whether it has a comparison, or a definition that may have one.
pub(super) fn may_compare(written: &Written) -> bool {
    written.atoms().any(|leaf| match leaf {
        Leaf::Comparison(_) | Leaf::Named(_) => true,
        Leaf::Quantified { body, .. } => may_compare(&body.item),
        _ => false,
    })
}
