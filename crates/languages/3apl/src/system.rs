//! A multi-agent system as plain data (definitions 2.7.3 and 3.2.1). It displays as a file.

use std::fmt;
use std::sync::Arc;

use rustc_hash::FxHashSet;
use triapl_common::deductive::{Axiom, Clause, Instances, Sort, is_built_in, signature};
use triapl_kernel::file::Frontend;
use triapl_kernel::{Erased, Model, Undecided};
use triapl_logic::Formula;
use triapl_logic::first_order::{Atom, Expressions, HornRule, Place, Query};
use triapl_syntax::{Diagnostic, Diagnostics, Span, joined};

use super::shape::Goals;
use super::{Goal, Syntax, ThreeApl, names, safety};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct System {
    pub sorts: Vec<Sort>,
    pub agents: Vec<Agent>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Agent {
    /// An agent that is alone needs none.
    pub name: Option<Arc<str>>,
    /// Whether it takes only steps of the highest class that it has (definition 4.2.1).
    pub has_priorities: bool,
    pub beliefs: Vec<Instances>,
    pub definitions: Vec<HornRule>,
    pub constraints: Vec<Query>,
    /// Achievement goals that need no rule.
    pub abstract_goals: Vec<Atom>,
    /// The basic actions, and with them the transition function T.
    pub clauses: Vec<Clause>,
    /// What each of those does to the fluents.
    pub axioms: Vec<Axiom>,
    pub rules: Vec<Rule>,
    pub goals: Vec<Goal>,
}

/// A practical reasoning rule (definition 2.6.2).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rule {
    pub name: Arc<str>,
    /// `None` leaves it to the form of the rule.
    pub class: Option<Class>,
    /// Empty in a condition-action rule.
    pub head: Goal,
    pub guard: Query,
    pub body: Goal,
    pub place: Place,
}

/// The classes of section 4.1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Failure,
    Plan,
    Optimisation,
    ConditionAction,
}

impl Class {
    pub(super) const ALL: [Class; 4] =
        [Class::Failure, Class::Plan, Class::Optimisation, Class::ConditionAction];

    pub(super) fn word(self) -> &'static str {
        ["failure", "plan", "optimisation", "condition_action"][self as usize]
    }

    /// Actions and tests have priority 0.
    pub(super) fn priority(self) -> u8 {
        [2, 1, 0, 0][self as usize]
    }
}

/// What an agent without a name is called.
pub(super) const UNNAMED: &str = "agent";

impl System {
    /// Its model, with the built-in interpreters. That fails if a goal or a term is beyond the limits.
    pub fn try_model(&self) -> Result<Model<Erased>, Undecided> {
        Ok(ThreeApl::new(self)?.into_model(false))
    }

    /// Reports all of its errors. If it cannot even be interned, the language has no agents.
    ///
    /// Unless `is_whole`, some declaration is missing. What has no place of its own is reported at `end`.
    pub(super) fn check(&self, is_whole: bool, end: Span, diagnostics: &mut Diagnostics) -> ThreeApl {
        names::check(self, is_whole, end, diagnostics);
        match ThreeApl::new(self) {
            Ok(mut language) => {
                safety::check(self, &mut language, end, diagnostics);
                language
            }
            Err(reason) => {
                let is_too_large = |goal: &&Goal| Expressions::default().goal(goal).is_err();
                let blamed = self.agents.iter().flat_map(Agent::plans).find(is_too_large);
                let place = blamed.into_iter().flat_map(Goal::atoms).find_map(|atom| atom.place.0);
                diagnostics.push(Diagnostic::too_large(place.unwrap_or(end), reason));
                ThreeApl::default()
            }
        }
    }
}

impl Agent {
    /// For each rule the class that it is given, or else the one that its form suggests.
    pub fn classes(&self) -> impl Iterator<Item = Class> {
        let actions: FxHashSet<_> = self.clauses.iter().map(|clause| signature(&clause.action)).collect();
        self.rules.iter().map(move |rule| {
            rule.class.unwrap_or(match &rule.head {
                Goal::Empty => Class::ConditionAction,
                Goal::Atom(atom) if !is_built_in(atom) && !actions.contains(&signature(atom)) => Class::Plan,
                _ => Class::Optimisation,
            })
        })
    }

    /// The goals that it starts with, and the bodies of its rules.
    pub fn plans(&self) -> impl Iterator<Item = &Goal> {
        self.goals.iter().chain(self.rules.iter().map(|rule| &rule.body))
    }

    pub fn plans_mut(&mut self) -> impl Iterator<Item = &mut Goal> {
        self.goals.iter_mut().chain(self.rules.iter_mut().map(|rule| &mut rule.body))
    }
}

impl fmt::Display for System {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "language {}.", Syntax::NAME)?;
        for Sort { name, members } in &self.sorts {
            writeln!(f, "sort {name} = {{{}}}.", joined(members))?;
        }
        self.agents.iter().try_for_each(|agent| write!(f, "{agent}"))
    }
}

impl fmt::Display for Agent {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(name) = &self.name {
            writeln!(f, "\nagent {name}.")?;
        }
        if self.has_priorities {
            writeln!(f, "priorities.")?;
        }
        if !self.beliefs.is_empty() {
            writeln!(f, "beliefs {}.", joined(self.beliefs.iter().map(|belief| belief.spell(""))))?;
        }
        self.definitions.iter().try_for_each(|rule| writeln!(f, "define {rule}."))?;
        self.constraints.iter().try_for_each(|constraint| writeln!(f, "constraint {constraint}."))?;
        if !self.abstract_goals.is_empty() {
            writeln!(f, "abstract {}.", joined(&self.abstract_goals))?;
        }
        self.clauses.iter().try_for_each(|clause| writeln!(f, "action {clause}."))?;
        self.axioms.iter().try_for_each(|axiom| writeln!(f, "fluent {axiom}."))?;
        self.rules.iter().try_for_each(|rule| writeln!(f, "rule {rule}."))?;
        if self.goals.is_empty() {
            writeln!(f, "plan E.")
        } else {
            writeln!(f, "plan {}.", joined(&self.goals))
        }
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.name)?;
        if let Some(class) = self.class {
            write!(f, " [{}]", class.word())?;
        }
        f.write_str(":")?;
        if self.head != Goal::Empty {
            write!(f, " {}", self.head)?;
        }
        if self.guard != Formula::Constant(true) {
            write!(f, " | {}", self.guard)?;
        }
        write!(f, " ~> {}", self.body)
    }
}
