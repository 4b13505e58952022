//! The labels of transitions, and the tasks that weak fairness is fair to.

use rustc_hash::FxHashMap;
use triapl_base::Interner;
use triapl_kernel::Label;
use triapl_logic::first_order::Expr;
use triapl_syntax::joined;

use super::{Monitor, Speech, ThreeApl};

/// What a goal does in one step. Formulas have the step's substitution applied.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Event {
    Execute(Expr),
    Test(Expr),
    Apply(usize),
    /// With the value.
    Random(Expr),
    Post(Expr),
    Label(Expr),
    Trigger(Monitor, Expr),
    /// Half of a handshake, with the other agent and the content.
    Attempt(Speech, Expr, Expr),
}

/// An agent's part in a transition.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Turn {
    pub agent: usize,
    /// The goal that moves or, within a parallel goal, the operand that does with what follows it.
    pub thread: Expr,
    pub event: Event,
}

/// The turn of one agent, or that of a sender and that of a receiver.
type Turns = (Turn, Option<Turn>);

/// A thread with one rule, or else with whatever it executes. What it binds or says makes no difference.
type Task = (usize, Expr, Option<usize>);

#[derive(Clone, Default)]
pub(super) struct Labels {
    turns: Interner<Turns>,
    /// For each label, the first one that had its task.
    tasks: Vec<Label>,
    firsts: FxHashMap<(Task, Option<Task>), Label>,
}

impl Event {
    /// Whether section 10.3.1 labels it with i. That section has no labelled goals, but a label's step is internal
    /// (definition 4.5.1), and is neither an action nor a test.
    pub fn is_silent(self) -> bool {
        matches!(self, Event::Apply(_) | Event::Random(_) | Event::Label(_))
    }
}

impl Turn {
    fn task(self) -> Task {
        (self.agent, self.thread, if let Event::Apply(rule) = self.event { Some(rule) } else { None })
    }
}

impl Labels {
    #[inline]
    pub fn label(&mut self, first: Turn, second: Option<Turn>) -> Label {
        let label = Label::new(self.turns.intern((first, second)));
        if self.tasks.len() < self.turns.len() {
            self.tasks.push(*self.firsts.entry((first.task(), second.map(Turn::task))).or_insert(label));
        }
        label
    }

    pub fn turns(&self, label: Label) -> Turns {
        self.turns[label.number()]
    }

    pub fn task(&self, label: Label) -> Label {
        self.tasks.get(label.number() as usize).copied().unwrap_or(label)
    }

    pub fn memory(&self) -> usize {
        self.turns.memory() + size_of_val(&self.tasks[..]) + self.firsts.capacity() * 80
    }
}

impl ThreeApl {
    /// `tell(sender, receiver, φ)`, `req(sender, receiver, φ, offered)`, or the event of one agent.
    pub(super) fn spell_label(&self, label: Label) -> String {
        let (first, second) = self.labels.turns(label);
        let (
            Event::Attempt(speech, _, message),
            Some(Turn { agent, event: Event::Attempt(_, _, reply), .. }),
        ) = (first.event, second)
        else {
            return self.spell_event(first.agent, first.event);
        };
        let agents = [first.agent, agent].map(|agent| self.minds[agent].name.to_string());
        let contents = [Some(message), (speech == Speech::Req).then_some(reply)].into_iter().flatten();
        let contents = contents.map(|content| self.knowledge.expressions.to_query(content).to_string());
        format!("{}({})", speech.word(), joined(agents.into_iter().chain(contents)))
    }

    pub(super) fn spell_event(&self, agent: usize, event: Event) -> String {
        let expressions = &self.knowledge.expressions;
        let (word, subject) = match event {
            Event::Execute(action) => ("execute", expressions.to_term(action).to_string()),
            Event::Test(query) => ("test", expressions.to_query(query).to_string()),
            Event::Apply(rule) => ("apply", self.rule_names[self.rules[rule].name].to_string()),
            // Which goal is posted is no part of the label of the agent's step (definition 4.4.2).
            Event::Post(_) if self.minds.len() == 1 => return "post".to_string(),
            Event::Post(_) => return format!("post({})", self.minds[agent].name),
            Event::Random(value) => ("random", expressions.to_term(value).to_string()),
            Event::Label(label) => ("label", expressions.to_term(label).to_string()),
            Event::Trigger(monitor, condition) => {
                (monitor.word(), expressions.to_query(condition).to_string())
            }
            Event::Attempt(speech, other, content) => {
                (speech.word(), format!("{}, {}", expressions.to_term(other), expressions.to_query(content)))
            }
        };
        format!("{word}({})", self.owned(agent, subject))
    }

    /// `alice: item`, if there are several agents.
    pub(super) fn owned(&self, agent: usize, item: impl std::fmt::Display) -> String {
        if self.minds.len() == 1 { item.to_string() } else { format!("{}: {item}", self.minds[agent].name) }
    }
}
