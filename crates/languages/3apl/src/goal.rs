//! Goals and semi-goals as plain data (definitions 2.5.3 and 2.6.1, and chapters 4, 5 and 10).

use std::fmt;
use std::sync::Arc;

use triapl_logic::Formula;
use triapl_logic::first_order::{Atom, Leaf, Query, Term, Variable, free_variables};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Goal {
    /// E
    #[default]
    Empty,
    /// A basic action if the agent has one of that name, and else an achievement goal.
    Atom(Atom),
    Test(Query),
    /// A goal variable.
    Variable(Variable),
    /// Two or more goals, grouped to the left. Make it with [`Goal::composed`].
    Composed(Composition, Vec<Goal>),
    Post(Box<Goal>),
    /// `[π]_l`
    Labelled(Box<Goal>, Arc<str>),
    /// The condition, the monitored goal, and the goal that takes over.
    Monitor(Monitor, Query, Box<[Goal; 2]>),
    /// With the name of the other agent.
    Speech(Speech, Term, Query),
    /// `random(t in sort)`
    Random(Term, Atom),
}

/// From the loosest to the tightest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Composition {
    Parallel,
    /// `≫`
    Priority,
    Choice,
    Sequence,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Monitor {
    Disrupt,
    Interrupt,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Speech {
    Tell,
    Ask,
    Req,
    Offer,
}

impl Composition {
    pub(super) const ALL: [Composition; 4] =
        [Composition::Parallel, Composition::Priority, Composition::Choice, Composition::Sequence];

    pub(super) fn symbol(self) -> &'static str {
        ["||", ">>", "+", ";"][self as usize]
    }

    /// Whether its operands can change places (section 4.3).
    pub(super) fn commutes(self) -> bool {
        matches!(self, Composition::Parallel | Composition::Choice)
    }
}

impl Monitor {
    pub(super) const ALL: [Monitor; 2] = [Monitor::Disrupt, Monitor::Interrupt];

    pub(super) fn word(self) -> &'static str {
        ["disrupt", "interrupt"][self as usize]
    }
}

impl Speech {
    pub(super) const ALL: [Speech; 4] = [Speech::Tell, Speech::Ask, Speech::Req, Speech::Offer];

    pub(super) fn word(self) -> &'static str {
        ["tell", "ask", "req", "offer"][self as usize]
    }

    pub(super) fn sends(self) -> bool {
        matches!(self, Speech::Tell | Speech::Req)
    }

    /// What the other agent has to do for a handshake.
    pub(super) fn counterpart(self) -> Speech {
        [Speech::Ask, Speech::Tell, Speech::Offer, Speech::Req][self as usize]
    }
}

impl Goal {
    /// `a; b; c` is `(a; b); c`, and not `a; (b; c)`. Each E is dropped (convention 3.5.1).
    pub fn composed(composition: Composition, parts: impl IntoIterator<Item = Goal>) -> Goal {
        let mut rest = parts.into_iter().filter(|part| *part != Goal::Empty).peekable();
        let mut parts = match rest.next() {
            None => return Goal::Empty,
            Some(only) if rest.peek().is_none() => return only,
            Some(Goal::Composed(inner, parts)) if inner == composition => parts,
            Some(first) => vec![first],
        };
        parts.extend(rest);
        Goal::Composed(composition, parts)
    }

    pub fn sequence(parts: impl IntoIterator<Item = Goal>) -> Goal {
        Goal::composed(Composition::Sequence, parts)
    }

    pub fn labelled(self, label: &str) -> Goal {
        Goal::Labelled(Box::new(self), label.into())
    }

    /// The goals directly within it.
    pub fn parts(&self) -> &[Goal] {
        match self {
            Goal::Composed(_, parts) => parts,
            Goal::Post(inner) | Goal::Labelled(inner, _) => std::slice::from_ref(inner),
            Goal::Monitor(_, _, both) => &both[..],
            Goal::Empty | Goal::Atom(_) | Goal::Test(_) | Goal::Variable(_) => &[],
            Goal::Speech(..) | Goal::Random(..) => &[],
        }
    }

    /// The same construct around other [`parts`](Self::parts).
    pub fn map_parts(&self, mut change: impl FnMut(&Goal) -> Goal) -> Goal {
        match self {
            Goal::Composed(composition, parts) => Goal::composed(*composition, parts.iter().map(change)),
            Goal::Post(inner) => Goal::Post(Box::new(change(inner))),
            Goal::Labelled(inner, label) => change(inner).labelled(label),
            Goal::Monitor(monitor, condition, both) => match both.each_ref().map(change) {
                [Goal::Empty, _] => Goal::Empty,
                both => Goal::Monitor(*monitor, condition.clone(), Box::new(both)),
            },
            basic => basic.clone(),
        }
    }

    /// It and all goals within it, from left to right.
    pub fn subgoals(&self) -> impl Iterator<Item = &Goal> {
        let mut pending = vec![self];
        std::iter::from_fn(move || pending.pop().inspect(|goal| pending.extend(goal.parts().iter().rev())))
    }

    /// Each occurrence of a first-order variable that is free.
    pub fn variables(&self) -> Vec<&Variable> {
        let mut variables = Vec::new();
        for goal in self.subgoals() {
            match goal {
                Goal::Atom(atom) => variables.extend(atom.variables()),
                Goal::Random(term, _) => variables.extend(term.variables()),
                Goal::Test(query) | Goal::Monitor(_, query, _) => variables.extend(free_variables(query)),
                Goal::Speech(_, other, query) => {
                    variables.extend(other.variables().chain(free_variables(query)))
                }
                _ => {}
            }
        }
        variables
    }

    pub fn goal_variables(&self) -> impl Iterator<Item = &Variable> {
        self.subgoals()
            .filter_map(|goal| if let Goal::Variable(variable) = goal { Some(variable) } else { None })
    }

    pub fn atoms(&self) -> impl Iterator<Item = &Atom> {
        self.subgoals().filter_map(|goal| if let Goal::Atom(atom) = goal { Some(atom) } else { None })
    }
}

/// Source syntax, with the fewest brackets that keep the tree the same.
impl fmt::Display for Goal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Goal::Empty => f.write_str("E"),
            Goal::Atom(atom) => write!(f, "{atom}"),
            Goal::Test(query @ (Formula::Constant(_) | Formula::Atom(Leaf::Atom(_)))) => {
                write!(f, "{query}?")
            }
            Goal::Test(query) => write!(f, "({query})?"),
            Goal::Variable(variable) => write!(f, "{variable}"),
            Goal::Random(term, sort) => write!(f, "random({term} in {sort})"),
            Goal::Post(posted) => write!(f, "post({posted})"),
            Goal::Labelled(inner, label) => write!(f, "[{inner}]_{label}"),
            Goal::Monitor(monitor, condition, both) => {
                write!(f, "{}({condition}, {}, {})", monitor.word(), both[0], both[1])
            }
            Goal::Speech(speech, other, content) => write!(f, "{}({other}, {content})", speech.word()),
            Goal::Composed(composition, parts) => parts.iter().enumerate().try_for_each(|(index, part)| {
                match (index, composition) {
                    (0, _) => {}
                    (_, Composition::Sequence) => f.write_str("; ")?,
                    _ => write!(f, " {} ", composition.symbol())?,
                }
                match part {
                    Goal::Composed(inner, _) if inner <= composition => write!(f, "({part})"),
                    _ => write!(f, "{part}"),
                }
            }),
        }
    }
}
