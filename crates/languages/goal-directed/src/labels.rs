//! The labels of transitions.

use triapl_kernel::Label;
use triapl_logic::first_order::{Atom, Expr};

use super::GoalDirected;
use super::shape::Plans;

/// What happens in one step. A query has its answer applied.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Event {
    Execute(Expr),
    Test(Expr),
    /// The two ways through a conditional, and the two through a loop.
    Then(Expr),
    Else(Expr),
    Do(Expr),
    Od(Expr),
    Apply(usize),
    Collect,
}

impl GoalDirected {
    /// The basic action that the steps with this label execute, if any.
    pub fn action(&self, label: Label) -> Option<Atom> {
        let Event::Execute(action) = self.event(label)? else { return None };
        Some(self.knowledge.expressions.to_atom(action))
    }

    /// `None` for an idle step.
    pub(super) fn event(&self, label: Label) -> Option<Event> {
        (label != Label::IDLE).then(|| self.events[label.number()])
    }

    pub(super) fn label_of(&mut self, event: Event) -> Label {
        Label::new(self.events.intern(event))
    }

    pub(super) fn spell_event(&self, event: Event) -> String {
        let expressions = &self.knowledge.expressions;
        let (word, query) = match event {
            Event::Execute(action) => return format!("execute({})", expressions.to_term(action)),
            Event::Apply(rule) => return format!("apply({})", self.program.rules[rule].name),
            Event::Collect => return "collect".to_string(),
            Event::Test(query) => ("test", query),
            Event::Then(query) => ("then", query),
            Event::Else(query) => ("else", query),
            Event::Do(query) => ("do", query),
            Event::Od(query) => ("od", query),
        };
        format!("{word}({})", expressions.to_belief_query(query))
    }
}
