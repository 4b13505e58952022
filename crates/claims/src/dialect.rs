//! What a language adds to statements.

use std::ops::ControlFlow;

use triapl_kernel::{Language, Model};
use triapl_syntax::{Cursor, Parsed};

use crate::domains::Elements;
use crate::evaluate::{Evaluated, Evaluator};
use crate::meanings::Set;
use crate::parse::Parser;
use crate::specimen::Specimen;
use crate::statement::Sort;
use crate::theories::Theory;

pub type State<D> = <<D as Dialect>::Language as Language>::State;

/// Every language has meanings, equivalences and temporal properties. A dialect adds the facts, domains and
/// meanings that speak of its own parts. Where it has none of a kind, the type is `Infallible`.
///
/// A value of the type itself is what it remembers about one model.
pub trait Dialect: Default + 'static {
    type Language: Language;
    type Agent: Specimen<Language = Self::Language>;

    type Fact: Send + Sync;
    type Domain: Clone + Send + Sync;
    type Meaning: Send + Sync;
    /// A change to the state at which a meaning is taken. The default is none.
    type Start: Default + Send + Sync;
    /// The value of a variable, where text will not do.
    type Value: Clone;
    /// What a statement calls by name, other than in meta-programs.
    type Names: Default + Send + Sync;
    /// A small agent in a form that is cheap to list.
    type Sketch: Send + Sync;

    /// The words that start its facts, domains and meanings.
    const FACTS: &[&str] = &[];
    const DOMAINS: &[&str] = &[];
    const MEANINGS: &[&str] = &[];

    /// Up to which size it can list all agents, if at all.
    const MAX_SIZE: Option<usize> = None;

    /// It knows nothing about a model yet. `theories` are those of all languages.
    fn with(_theories: &[Theory]) -> Self {
        Self::default()
    }

    /// Reads a fact, or returns `None` without moving if none starts here.
    fn read_fact(parser: &mut Parser<'_, Self>, cursor: &mut Cursor<'_>) -> Parsed<Option<Self::Fact>>;

    /// Likewise a domain, with the sorts of the parts of its elements.
    fn read_domain(
        parser: &mut Parser<'_, Self>,
        cursor: &mut Cursor<'_>,
    ) -> Parsed<Option<(Self::Domain, &'static [Sort])>>;

    /// Reads a meaning, which starts with one of [`MEANINGS`](Self::MEANINGS).
    fn read_meaning(_: &mut Parser<'_, Self>, cursor: &mut Cursor<'_>) -> Parsed<Self::Meaning> {
        Err(cursor.expected("a meaning", &[]))
    }

    fn read_start(_: &mut Parser<'_, Self>, cursor: &mut Cursor<'_>) -> Parsed<Self::Start> {
        Err(cursor.expected("no further argument in this language", &[]))
    }

    /// In a meta-program or a formula, may read the brackets after the word `call` to note the names in them.
    fn read_arguments(_: &mut Parser<'_, Self>, _call: &str, _: &mut Cursor<'_>) -> Parsed<()> {
        Ok(())
    }

    /// If a variable of this sort can stand in a meta-program or a formula, a value with which that text can be
    /// checked. `call` is the word whose arguments it is among, if [`read_arguments`](Self::read_arguments) read them.
    fn stand_in(sort: Sort, call: &str) -> Option<&'static str>;

    /// Whether a word names a part of the model, and so is no keyword in statements about it.
    fn is_name(_: &Self::Language, _word: &str) -> bool {
        false
    }

    /// Adds the names in the interpreters and properties that a claim has given to this model, which has no others.
    fn note_names(_: &Model<Self::Language>, _: &mut Self::Names) {}

    /// Gets a model ready for a statement with these names, before anything is evaluated. Says whether it has them all.
    fn prepare(_: &mut Evaluator<'_, Self>, _: &Self::Names) -> bool {
        true
    }

    /// `details` gets what a reader needs to see why, if the evaluator wants an explanation.
    fn decide(
        evaluator: &mut Evaluator<'_, Self>,
        fact: &Self::Fact,
        details: &mut Vec<String>,
    ) -> Evaluated<bool>;

    /// Smallest first.
    fn elements(evaluator: &mut Evaluator<'_, Self>, domain: &Self::Domain) -> Evaluated<Elements<Self>>;

    fn meaning(
        evaluator: &mut Evaluator<'_, Self>,
        meaning: &Self::Meaning,
        state: State<Self>,
    ) -> Evaluated<Set<State<Self>>>;

    fn start(_: &mut Evaluator<'_, Self>, _: &Self::Start, given: State<Self>) -> Evaluated<State<Self>> {
        Ok(given)
    }

    fn spell(language: &Self::Language, value: &Self::Value) -> String;

    /// Makes this the initial state.
    fn start_at(language: &mut Self::Language, state: State<Self>);

    /// The meta-actions of which the domain `programs` is made, in source syntax.
    fn actions(&self, model: &Model<Self::Language>) -> Vec<String>;

    /// The domain `tests`, in source syntax.
    fn tests(&self, model: &Model<Self::Language>) -> Vec<String>;

    /// Visits the agents of exactly one size, under each way to give them the statement's names.
    fn list<B>(
        _: Size,
        _: &Self::Names,
        _visit: &mut dyn FnMut(Self::Sketch) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        ControlFlow::Continue(())
    }

    fn agent(sketch: &Self::Sketch) -> Self::Agent;
}

/// Which small agents are listed.
#[derive(Clone, Copy)]
pub struct Size {
    pub size: usize,
    pub atoms: usize,
    pub empty_heads: bool,
}
