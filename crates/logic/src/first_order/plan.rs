//! A query as instructions, in an order in which every variable is bound before it is needed.

use super::pattern::Pattern;
use super::{Expr, Head, Relation};

pub(super) struct Plan {
    pub instructions: Vec<Instruction>,
    pub slots: usize,
    /// What an answer consists of, each with its value in terms of the slots.
    pub results: Vec<(Expr, Pattern)>,
}

/// Each goes on to the next one, once for each way in which it succeeds. The numbers are positions in the plan.
pub(super) enum Instruction {
    Fact(Call),
    Defined {
        call: Call,
        is_recursive: bool,
    },
    /// The right side is known. The left one is too, unless the relation can bind.
    Relate(Pattern, Relation, Pattern),
    Fork(Vec<usize>),
    Jump(usize),
    /// Asks whether the block that follows can succeed, and goes on at `next` if the answer is `wanted`.
    Check {
        wanted: bool,
        next: usize,
    },
    /// Goes on at `next` if two blocks both can succeed, or both cannot.
    Agree {
        second: usize,
        next: usize,
    },
    Fail,
    Succeed,
}

pub(super) struct Call {
    pub predicate: Head,
    pub arguments: Box<[Pattern]>,
    /// So many arguments at the front are known.
    pub known: usize,
}

/// A variable that is needed where nothing has bound it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Unsafe {
    pub need: Need,
    pub literal: Expr,
    pub variable: Expr,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Need {
    Negation,
    Comparison,
    Arithmetic,
    /// Another branch of an `or` binds it.
    Branch,
    /// The Horn rules of a predicate do not bind it.
    Call,
    Answer,
}

/// What is to be planned.
#[derive(Clone, Copy)]
pub(super) struct Task<'a> {
    pub query: Expr,
    /// Variables that are taken to be bound. A plan that has any cannot be run.
    pub given: &'a [Expr],
    /// The head, if the query is the body of a Horn rule. Other queries are answered by their variables.
    pub head: Option<Expr>,
}
