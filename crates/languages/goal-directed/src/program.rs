//! An agent as plain data (definitions 5 and 10).

use std::fmt;
use std::sync::Arc;

use triapl_common::deductive::{Declarations, is_built_in, signature};
use triapl_logic::Formula;
use triapl_logic::first_order::{Atom, Place};

use super::{BeliefQuery, Goal, GoalQuery, Plan};

#[derive(Clone, Default)]
pub struct Program {
    /// σ₀, and the basic actions with their function T.
    pub declarations: Declarations,
    /// Abstract plans that need no rule.
    pub abstract_plans: Vec<Atom>,
    pub options: Options,
    /// γ₀
    pub goals: Vec<Goal>,
    /// Π₀
    pub plans: Vec<(Plan, GoalQuery)>,
    /// GR, PS and PR, in the order of the file.
    pub rules: Vec<Rule>,
}

/// The other reading, where the paper has two.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Options {
    /// A goal revision rule drops every goal that entails a part of its head, as in section 5.
    pub drop_entailing: bool,
    /// G asks all goals together, as in the formula of definition 15.
    pub whole_goal_base: bool,
}

/// `head ← guard | body`
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rule {
    pub name: Arc<str>,
    pub guard: BeliefQuery,
    pub form: Form,
    pub place: Place,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Form {
    GoalRevision { head: GoalQuery, body: GoalQuery },
    PlanSelection { head: GoalQuery, body: Plan },
    PlanRevision { head: Plan, body: Plan },
}

impl Program {
    /// If not, it is an abstract plan.
    pub fn is_action(&self, atom: &Atom) -> bool {
        let mut clauses = self.declarations.clauses.iter();
        is_built_in(atom) || clauses.any(|clause| signature(&clause.action) == signature(atom))
    }

    /// The plans that it starts with, and those in the bodies of its rules.
    pub fn bodies(&self) -> impl Iterator<Item = &Plan> {
        let bodies = self.rules.iter().filter_map(|rule| match &rule.form {
            Form::GoalRevision { .. } => None,
            Form::PlanSelection { body, .. } | Form::PlanRevision { body, .. } => Some(body),
        });
        self.plans.iter().map(|(plan, _)| plan).chain(bodies)
    }

    /// The heads of its plan revision rules.
    pub fn revised(&self) -> impl Iterator<Item = &Plan> {
        self.rules.iter().filter_map(|rule| {
            if let Form::PlanRevision { head, .. } = &rule.form { Some(head) } else { None }
        })
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (head, body): (&dyn fmt::Display, &dyn fmt::Display) = match &self.form {
            Form::GoalRevision { head, body } => (head, body),
            Form::PlanSelection { head, body } => (head, body),
            Form::PlanRevision { head, body } => (head, body),
        };
        write!(f, "{}: {head}", self.name)?;
        if self.guard != Formula::Constant(true) {
            write!(f, " | {}", self.guard)?;
        }
        write!(f, " ~> {body}")
    }
}
