//! Programs as plain data (definition 10.2.1).

use std::fmt;

use triapl_logic::Formula;
use triapl_logic::first_order::{Atom, Leaf, Query, Range};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Program {
    /// What is left of an action or a test. No file has it.
    #[default]
    Nil,
    /// A primitive action, or a procedure call.
    Atom(Atom),
    Test(Query),
    /// Two or more programs, grouped to the left. Make it with [`Program::composed`].
    Composed(Operator, Vec<Program>),
    /// `πx.δ`
    Pick(Range, Box<Program>),
}

/// From the loosest to the tightest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Operator {
    Parallel,
    Priority,
    Choice,
    Sequence,
}

impl Operator {
    pub(super) const ALL: [Operator; 4] =
        [Operator::Parallel, Operator::Priority, Operator::Choice, Operator::Sequence];

    pub(super) fn symbol(self) -> &'static str {
        ["||", ">>", "|", ";"][self as usize]
    }
}

impl Program {
    /// `a; b; c` is `(a; b); c`. A `nil` among several parts stays.
    pub fn composed(operator: Operator, parts: impl IntoIterator<Item = Program>) -> Program {
        let mut rest = parts.into_iter().peekable();
        let mut parts = match rest.next().unwrap_or_default() {
            only if rest.peek().is_none() => return only,
            Program::Composed(inner, parts) if inner == operator => parts,
            first => vec![first],
        };
        parts.extend(rest);
        Program::Composed(operator, parts)
    }

    /// The programs directly within it.
    pub fn parts(&self) -> &[Program] {
        match self {
            Program::Composed(_, parts) => parts,
            Program::Pick(_, body) => std::slice::from_ref(body),
            Program::Nil | Program::Atom(_) | Program::Test(_) => &[],
        }
    }

    /// It and all programs within it, from left to right.
    pub fn subprograms(&self) -> impl Iterator<Item = &Program> {
        let mut pending = vec![self];
        std::iter::from_fn(move || pending.pop().inspect(|part| pending.extend(part.parts().iter().rev())))
    }

    /// Without the operands that have ended in `nil`.
    pub fn without_nil(&self) -> Program {
        let Program::Composed(operator, parts) = self else { return self.clone() };
        let parts = parts.iter().map(Program::without_nil);
        Program::composed(*operator, parts.filter(|part| *part != Program::Nil))
    }
}

/// Source syntax, with the fewest brackets that keep the tree the same.
impl fmt::Display for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Program::Nil => f.write_str("nil"),
            Program::Atom(atom) => write!(f, "{atom}"),
            Program::Test(query @ (Formula::Constant(_) | Formula::Atom(Leaf::Atom(_)))) => {
                write!(f, "{query}?")
            }
            Program::Test(query) => write!(f, "({query})?"),
            Program::Pick(range, body) if body.parts().len() > 1 => write!(f, "pi {range} ({body})"),
            Program::Pick(range, body) => write!(f, "pi {range} {body}"),
            Program::Composed(operator, parts) => parts.iter().enumerate().try_for_each(|(index, part)| {
                match (index, operator) {
                    (0, _) => {}
                    (_, Operator::Sequence) => f.write_str("; ")?,
                    _ => write!(f, " {} ", operator.symbol())?,
                }
                match part {
                    Program::Composed(inner, _) if inner <= operator => write!(f, "({part})"),
                    _ => write!(f, "{part}"),
                }
            }),
        }
    }
}
