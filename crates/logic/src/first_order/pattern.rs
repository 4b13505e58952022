//! Terms whose variables are slots, each known to be read or to be written.

use smallvec::SmallVec;
use triapl_kernel::Undecided;

use super::{Expr, Expressions, Head};

pub(super) enum Pattern {
    Ground(Expr),
    Read(usize),
    Write(usize),
    Compound(Head, Box<[Pattern]>),
}

impl Pattern {
    /// Whether it writes no slot.
    pub fn is_known(&self) -> bool {
        match self {
            Pattern::Ground(_) | Pattern::Read(_) => true,
            Pattern::Write(_) => false,
            Pattern::Compound(_, arguments) => arguments.iter().all(Pattern::is_known),
        }
    }

    /// The term under the slots, with a variable for each slot that it would write.
    #[inline]
    pub fn value(&self, expressions: &mut Expressions, slots: &mut [Expr]) -> Result<Expr, Undecided> {
        match self {
            Pattern::Ground(term) => Ok(*term),
            Pattern::Read(slot) => Ok(slots[*slot]),
            Pattern::Write(slot) => {
                slots[*slot] = expressions.leaf(Head::Numbered(*slot as u32));
                Ok(slots[*slot])
            }
            Pattern::Compound(head, arguments) => build(*head, arguments, expressions, slots),
        }
    }

    /// Writes its slots so that it becomes the ground `term`, if it can.
    #[inline]
    pub fn matches(
        &self,
        term: Expr,
        expressions: &mut Expressions,
        slots: &mut [Expr],
    ) -> Result<bool, Undecided> {
        match self {
            Pattern::Ground(own) => Ok(*own == term),
            Pattern::Read(slot) => Ok(slots[*slot] == term),
            Pattern::Write(slot) => {
                slots[*slot] = term;
                Ok(true)
            }
            Pattern::Compound(head @ Head::Operator(_), operands) => {
                Ok(build(*head, operands, expressions, slots)? == term)
            }
            Pattern::Compound(head, arguments) => {
                Ok(expressions.head(term) == *head && match_arguments(arguments, term, expressions, slots)?)
            }
        }
    }
}

pub(super) fn build(
    head: Head,
    arguments: &[Pattern],
    expressions: &mut Expressions,
    slots: &mut [Expr],
) -> Result<Expr, Undecided> {
    let mut values = SmallVec::<[Expr; 6]>::new();
    for argument in arguments {
        values.push(argument.value(expressions, slots)?);
    }
    expressions.build(head, &values)
}

pub(super) fn match_arguments(
    patterns: &[Pattern],
    term: Expr,
    expressions: &mut Expressions,
    slots: &mut [Expr],
) -> Result<bool, Undecided> {
    for (index, pattern) in patterns.iter().enumerate() {
        if !pattern.matches(expressions.arguments(term)[index], expressions, slots)? {
            return Ok(false);
        }
    }
    Ok(true)
}
