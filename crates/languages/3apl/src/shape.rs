//! Goals as interned expressions: how they are taken apart and put together.

use triapl_kernel::Undecided;
use triapl_logic::first_order::{Atom, Expr, Expressions, Head, Term};

use super::{Composition, Goal, Monitor, Speech};

/// The root of a goal tree (definition 4.3.1), with the parts of the [`Goal`] of the same name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shape {
    Empty,
    /// An atom or a goal variable, which is an expression as it is.
    Leaf(Expr),
    Test(Expr),
    Composed(Composition, Expr, Expr),
    Post(Expr),
    Labelled(Expr, Expr),
    Monitor(Monitor, Expr, Expr, Expr),
    Speech(Speech, Expr, Expr),
    Random(Expr, Expr),
}

// The numbers of the constructs. One that has several kinds takes a number for each.
const EMPTY: u8 = 0;
const TEST: u8 = 1;
const POST: u8 = 2;
const LABELLED: u8 = 3;
const RANDOM: u8 = 4;
const COMPOSED: u8 = 5;
const MONITOR: u8 = COMPOSED + Composition::ALL.len() as u8;
const SPEECH: u8 = MONITOR + Monitor::ALL.len() as u8;

/// Goals among the expressions of the logic.
pub(super) trait Goals {
    fn shape(&self, goal: Expr) -> Shape;

    /// `E; π`, `E ‖ π` and `π ‖ E` are π (convention 3.5.1), and likewise for `≫`. A monitor of E is E (section 4.5).
    fn make(&mut self, shape: Shape) -> Result<Expr, Undecided>;

    fn goal(&mut self, goal: &Goal) -> Result<Expr, Undecided>;

    fn to_goal(&self, goal: Expr) -> Goal;

    fn is_empty(&self, goal: Expr) -> bool {
        self.shape(goal) == Shape::Empty
    }
}

impl Goals for Expressions {
    #[inline]
    fn shape(&self, goal: Expr) -> Shape {
        let Head::Construct(construct) = self.head(goal) else { return Shape::Leaf(goal) };
        let parts = self.arguments(goal);
        let kind = |first: u8| usize::from(construct - first);
        match construct {
            EMPTY => Shape::Empty,
            TEST => Shape::Test(parts[0]),
            POST => Shape::Post(parts[0]),
            LABELLED => Shape::Labelled(parts[0], parts[1]),
            RANDOM => Shape::Random(parts[0], parts[1]),
            COMPOSED..MONITOR => Shape::Composed(Composition::ALL[kind(COMPOSED)], parts[0], parts[1]),
            MONITOR..SPEECH => Shape::Monitor(Monitor::ALL[kind(MONITOR)], parts[0], parts[1], parts[2]),
            SPEECH.. => Shape::Speech(Speech::ALL[kind(SPEECH)], parts[0], parts[1]),
        }
    }

    #[inline]
    fn make(&mut self, shape: Shape) -> Result<Expr, Undecided> {
        let (construct, parts): (u8, &[Expr]) = match shape {
            Shape::Leaf(leaf) => return Ok(leaf),
            Shape::Composed(_, left, right) if self.is_empty(left) => return Ok(right),
            Shape::Composed(_, left, right) if self.is_empty(right) => return Ok(left),
            Shape::Monitor(_, _, monitored, _) if self.is_empty(monitored) => return Ok(monitored),
            Shape::Empty => (EMPTY, &[]),
            Shape::Test(query) => (TEST, &[query]),
            Shape::Post(posted) => (POST, &[posted]),
            Shape::Labelled(inner, label) => (LABELLED, &[inner, label]),
            Shape::Random(term, sort) => (RANDOM, &[term, sort]),
            Shape::Composed(composition, left, right) => (COMPOSED + composition as u8, &[left, right]),
            Shape::Monitor(monitor, condition, monitored, other) => {
                (MONITOR + monitor as u8, &[condition, monitored, other])
            }
            Shape::Speech(speech, other, content) => (SPEECH + speech as u8, &[other, content]),
        };
        self.build(Head::Construct(construct), parts)
    }

    fn goal(&mut self, goal: &Goal) -> Result<Expr, Undecided> {
        let shape = match goal {
            Goal::Empty => Shape::Empty,
            Goal::Atom(atom) => Shape::Leaf(self.atom(atom)?),
            Goal::Variable(variable) => Shape::Leaf(self.term(&Term::Variable(variable.clone()))?),
            Goal::Test(query) => Shape::Test(self.query(query)?),
            Goal::Random(term, sort) => Shape::Random(self.term(term)?, self.atom(sort)?),
            Goal::Post(posted) => Shape::Post(self.goal(posted)?),
            Goal::Labelled(inner, label) => {
                Shape::Labelled(self.goal(inner)?, self.term(&Term::constant(label))?)
            }
            Goal::Monitor(monitor, condition, both) => {
                Shape::Monitor(*monitor, self.query(condition)?, self.goal(&both[0])?, self.goal(&both[1])?)
            }
            Goal::Speech(speech, other, content) => {
                Shape::Speech(*speech, self.term(other)?, self.query(content)?)
            }
            Goal::Composed(composition, parts) => {
                return parts.iter().try_fold(self.make(Shape::Empty)?, |left, part| {
                    let right = self.goal(part)?;
                    self.make(Shape::Composed(*composition, left, right))
                });
            }
        };
        self.make(shape)
    }

    fn to_goal(&self, goal: Expr) -> Goal {
        match self.shape(goal) {
            Shape::Empty => Goal::Empty,
            Shape::Leaf(leaf) => match self.to_term(leaf) {
                Term::Compound(atom) => Goal::Atom(atom),
                Term::Variable(variable) => Goal::Variable(variable),
                other => unreachable!("`{other}` is no goal"),
            },
            Shape::Test(query) => Goal::Test(self.to_query(query)),
            Shape::Composed(composition, left, right) => {
                Goal::composed(composition, [left, right].map(|part| self.to_goal(part)))
            }
            Shape::Random(term, sort) => {
                Goal::Random(self.to_term(term), Atom::new(&self.to_term(sort).to_string(), Vec::new()))
            }
            Shape::Post(posted) => Goal::Post(Box::new(self.to_goal(posted))),
            Shape::Labelled(inner, label) => self.to_goal(inner).labelled(&self.to_term(label).to_string()),
            Shape::Monitor(monitor, condition, monitored, other) => Goal::Monitor(
                monitor,
                self.to_query(condition),
                Box::new([monitored, other].map(|part| self.to_goal(part))),
            ),
            Shape::Speech(speech, other, content) => {
                Goal::Speech(speech, self.to_term(other), self.to_query(content))
            }
        }
    }
}
