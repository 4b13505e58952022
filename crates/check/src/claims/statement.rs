//! What a statement is made of. A variable is its position among those in scope, outermost first.

use std::collections::BTreeSet;
use std::sync::Arc;

use triapl_denotational::Powerdomain;
use triapl_equivalence::Relation;
use triapl_languages::core::compositional::Restriction;
use triapl_logic::{Formula, Sentence};

/// The left side of `->` is a hypothesis.
pub(super) type Statement = Formula<Leaf>;

/// What a statement calls by name. A model that lacks one of them says nothing about it.
#[derive(Default)]
pub(super) struct Names {
    pub symbols: BTreeSet<Arc<str>>,
    pub atoms: BTreeSet<Arc<str>>,
    /// Its meta-programs with stand-ins for their variables, for the rules and interpreters in them.
    pub programs: BTreeSet<String>,
}

pub(super) enum Leaf {
    Quantified {
        is_universal: bool,
        binders: Vec<Binder>,
        body: Box<Statement>,
    },
    /// Some element satisfies the second statement, and all before it the first.
    Until(Binder, Box<[Statement; 2]>),
    /// With its text.
    Fact(Fact, String),
}

pub(super) enum Fact {
    Meanings(Meaning, Order, Meaning),
    Plans(Plan, PlanRelation, Plan),
    /// `None` is the object level.
    Systems {
        relation: Relation,
        sides: [Option<Text>; 2],
        observes_beliefs: bool,
    },
    Triple(Assertion, Meaning, Assertion),
    Restricted(Restriction),
    AtomicHeads,
    /// The object level has infinitely many states.
    Infinite,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Order {
    Equal,
    Different,
    Subset,
    EgliMilner,
}

#[derive(Clone, Copy)]
pub(super) enum PlanRelation {
    Equal,
    Different,
    StartsWith,
    EndsWith,
}

/// A function from mental states to T.
pub(super) enum Meaning {
    /// O_o, or O_m of a program.
    Operational(Option<Text>),
    /// The same by one engine only.
    By(crate::Semantics, Option<Text>),
    /// The composition of ⟦π₁⟧ to ⟦πₙ⟧, from and to the empty reading.
    Composed(Vec<Plan>),
    Denotational(Text),
    Compositional,
    Variable(usize),
    /// Φ of a loop, applied to a function.
    Phi(Text, Box<Meaning>),
    /// At another plan or other beliefs than those that it is given.
    At(Box<Meaning>, Start),
    Sequence(Vec<Meaning>),
    Union(Vec<Meaning>),
    /// ⋃ or ⊔ over a domain.
    Over {
        is_union: bool,
        binders: Vec<Binder>,
        body: Box<Meaning>,
    },
    Within(Powerdomain, Box<Meaning>),
    /// `snd` of definition 28: the plans are dropped.
    Beliefs(Box<Meaning>),
}

#[derive(Clone, Default)]
pub(super) struct Start {
    pub plan: Option<Plan>,
    pub beliefs: Option<Beliefs>,
}

pub(super) type Plan = Vec<PlanPart>;

#[derive(Clone)]
pub(super) enum PlanPart {
    Own,
    Variable(usize),
    Symbol(Arc<str>),
}

#[derive(Clone)]
pub(super) enum Beliefs {
    Own,
    Variable(usize),
    Listed(Vec<Sentence>),
}

pub(super) enum Assertion {
    Variable(usize),
    Formula(Sentence),
}

/// A meta-program, which becomes text once its variables have values. Which rules it can name depends on
/// the model.
pub(super) type Text = Vec<Piece>;

pub(super) enum Piece {
    Written(String),
    Variable(usize),
}

#[derive(Clone)]
pub(super) struct Binder {
    pub names: Vec<Arc<str>>,
    pub domain: Domain,
}

#[derive(Clone)]
pub(super) enum Domain {
    Plans(usize),
    BeliefBases,
    Assertions,
    Programs(usize),
    Tests,
    Interpreters,
    Rules,
    Applicable(Start),
    First(Plan),
    Splits(Plan),
    States,
    Runs(usize, Start),
    Functions(usize),
    Above(usize, usize),
    Chains(usize),
    /// The states of a run, or the functions of a chain.
    Members(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Sort {
    Plan,
    Beliefs,
    Assertion,
    Program,
    Test,
    Run,
    Function,
    Chain,
}
