//! What a statement is made of. A variable is its position among those in scope, outermost first.

use std::collections::BTreeSet;
use std::sync::Arc;

use triapl_check::Semantics;
use triapl_check::temporal::Fairness;
use triapl_denotational::Powerdomain;
use triapl_equivalence::Relation;
use triapl_syntax::Formula;

use crate::dialect::Dialect;

/// The left side of `->` is a hypothesis.
pub type Statement<D> = Formula<Leaf<D>>;

/// What a statement calls by name. A generated model that lacks a rule or a symbol says nothing about it.
#[derive(Default)]
pub struct Names<D: Dialect> {
    /// Its meta-programs with stand-ins for their variables, for the rules and interpreters in them.
    pub programs: BTreeSet<String>,
    pub own: D::Names,
}

pub enum Leaf<D: Dialect> {
    Quantified {
        is_universal: bool,
        binders: Vec<Binder<D>>,
        body: Box<Statement<D>>,
    },
    /// Some element satisfies the second statement, and all before it the first.
    Until(Binder<D>, Box<[Statement<D>; 2]>),
    /// With its text.
    Fact(Fact<D>, String),
}

/// A level is a meta-program, or `None` for the object level.
pub enum Fact<D: Dialect> {
    Meanings(Meaning<D>, Order, Meaning<D>),
    Systems {
        relation: Relation,
        sides: [Option<Text>; 2],
        observes_beliefs: bool,
    },
    Temporal {
        formula: Text,
        level: Option<Text>,
        fairness: Option<Fairness>,
    },
    /// Each run under the meta-program is a run of the object level, perhaps to some depth only.
    Refines {
        program: Text,
        sees_labels: bool,
        depth: Option<usize>,
    },
    /// The object level has infinitely many states.
    Infinite,
    Own(D::Fact),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Order {
    Equal,
    Different,
    Subset,
    EgliMilner,
}

/// A function from states to T.
pub enum Meaning<D: Dialect> {
    /// O_o, or O_m of a program.
    Operational(Option<Text>),
    /// The same by one engine only.
    By(Semantics, Option<Text>),
    Denotational(Text),
    /// {⊥} at every state.
    Bottom,
    Variable(usize),
    /// Φ of a loop, applied to a function.
    Phi(Text, Box<Meaning<D>>),
    /// At another state than the one that it is given.
    At(Box<Meaning<D>>, D::Start),
    Sequence(Vec<Meaning<D>>),
    Union(Vec<Meaning<D>>),
    /// ⋃ or ⊔ over a domain.
    Over {
        is_union: bool,
        binders: Vec<Binder<D>>,
        body: Box<Meaning<D>>,
    },
    Within(Powerdomain, Box<Meaning<D>>),
    /// `snd` of definition 28: only what is observable is kept.
    Beliefs(Box<Meaning<D>>),
    Own(D::Meaning),
}

/// A meta-program or a formula, which becomes text once its variables have values. What it can name depends on
/// the model.
pub type Text = Vec<Piece>;

pub enum Piece {
    Written(String),
    Variable(usize),
}

pub struct Binder<D: Dialect> {
    pub names: Vec<Arc<str>>,
    pub domain: Domain<D::Domain>,
}

#[derive(Clone)]
pub enum Domain<Own> {
    Programs(usize),
    Tests,
    Interpreters,
    Functions(usize),
    Above(usize, usize),
    Chains(usize),
    /// The functions of a chain.
    Members(usize),
    Own(Own),
}

/// The kind of a variable, by the name that messages have for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sort(pub &'static str);

impl Sort {
    pub const PROGRAM: Sort = Sort("program");
    pub const TEST: Sort = Sort("test");
    pub const FUNCTION: Sort = Sort("function");
    pub const CHAIN: Sort = Sort("chain");
}
