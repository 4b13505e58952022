//! What makes a file a ConGolog agent: it declares what it names, is closed, and stays within its domain.

mod declarations;
mod formulas;
mod guardedness;

use std::sync::Arc;

use rustc_hash::FxHashSet;
use triapl_common::deductive::{Believable, signature};
use triapl_logic::first_order::{Atom, Place, Term, Variable};
use triapl_syntax::{Diagnostic, Diagnostics, Span};

use super::Agent;
use super::sorts::OBJECT;

pub(super) struct Checker<'a> {
    agent: &'a Agent,
    /// (sort, member)
    memberships: FxHashSet<(&'a str, String)>,
    objects: FxHashSet<String>,
    believable: Believable,
    actions: FxHashSet<(&'a str, usize)>,
    procedures: FxHashSet<(&'a str, usize)>,
    scope: Vec<Arc<str>>,
    /// The variable for the action, within a successor state axiom.
    action: Option<&'a Variable>,
    /// Where an error is reported that has no place of its own.
    fallback: Span,
    diagnostics: &'a mut Diagnostics,
}

impl<'a> Checker<'a> {
    pub fn new(agent: &'a Agent, fallback: Span, diagnostics: &'a mut Diagnostics) -> Self {
        let members = agent
            .sorts
            .iter()
            .flat_map(|sort| sort.members.iter().map(|member| (&*sort.name, member.to_string())));
        let fluents = agent.axioms.iter().map(|axiom| &axiom.fluent);
        Checker {
            agent,
            objects: members.clone().map(|(_, member)| member).collect(),
            memberships: members.collect(),
            believable: agent.beliefs.iter().map(|belief| &belief.atom).chain(fluents).collect(),
            actions: agent.actions.iter().map(|clause| signature(&clause.action)).collect(),
            procedures: agent.procedures.iter().map(|procedure| signature(&procedure.head)).collect(),
            scope: Vec::new(),
            action: None,
            fallback,
            diagnostics,
        }
    }

    fn error(&mut self, place: Place, title: String, help: impl Into<String>) {
        self.diagnostics.push(Diagnostic::error(place.0.unwrap_or(self.fallback), title).help(help));
    }

    fn members(&self, sort: &Atom) -> Option<&'a [Term]> {
        let mut sorts = self.agent.sorts.iter();
        sorts.find(|known| signature(sort) == (&known.name, 0)).map(|known| &known.members[..])
    }

    fn sort(&mut self, sort: &Atom) {
        if self.members(sort).is_none() {
            let help = match &*sort.name {
                OBJECT => {
                    Some("a variable without a sort ranges over all objects; declare a sort for it".into())
                }
                name => self.diagnostics.suggest(name, self.agent.sorts.iter().map(|sort| &*sort.name)),
            };
            let help = help.unwrap_or_else(|| format!("declare it: `sort {} = {{a, b}}.`", sort.name));
            self.error(sort.place, format!("there is no sort `{sort}`"), help);
        }
    }
}
