//! One dialect for all languages whose generated programs are text. Each adds its facts as functions.

use std::convert::Infallible;

use triapl_kernel::{Erased, Ids, Language, Model};
use triapl_syntax::{Cursor, Parsed};

use crate::dialect::Dialect;
use crate::domains::Elements;
use crate::evaluate::{Evaluated, Evaluator};
use crate::meanings::Set;
use crate::parse::Parser;
use crate::specimen::ProgramText;
use crate::statement::Sort;

#[derive(Default)]
pub struct TextDialect {
    theories: Vec<Theory>,
}

/// Decides a fact on a model. The list gets what a reader needs to see why.
pub type Fact =
    Box<dyn Fn(&mut Evaluator<'_, TextDialect>, &mut Vec<String>) -> Evaluated<bool> + Send + Sync>;

/// What can be said about the programs of one language.
#[derive(Clone, Copy)]
pub struct Theory {
    /// Whether a model is in that language.
    pub is_about: fn(&Erased) -> bool,
    /// The first word of each fact, and how to read what follows that.
    pub facts: &'static [(&'static str, Reader)],
    /// The meta-actions of which the domain `programs` is made, and the domain `tests`.
    pub actions: &'static [&'static str],
    pub tests: &'static [&'static str],
}

type Reader = fn(&mut Parser<'_, TextDialect>, &mut Cursor<'_>) -> Parsed<Fact>;

impl TextDialect {
    fn theories(&self, language: &Erased) -> impl Iterator<Item = &Theory> {
        self.theories.iter().filter(|theory| (theory.is_about)(language))
    }
}

pub fn is<L: Language>(language: &Erased) -> bool {
    language.get::<L>().is_some()
}

impl Dialect for TextDialect {
    type Language = Erased;
    type Agent = ProgramText;
    type Fact = Fact;
    type Domain = Infallible;
    type Meaning = Infallible;
    type Start = ();
    type Value = Infallible;
    type Names = ();
    type Sketch = Infallible;

    fn with(theories: &[Theory]) -> Self {
        TextDialect { theories: theories.to_vec() }
    }

    fn read_fact(parser: &mut Parser<'_, Self>, cursor: &mut Cursor<'_>) -> Parsed<Option<Fact>> {
        let facts = parser.dialect.theories(&parser.example.language).flat_map(|theory| theory.facts);
        let known = facts.copied().find(|(word, _)| cursor.eat(word));
        known.map(|(_, read)| read(parser, cursor)).transpose()
    }

    fn read_domain(
        _: &mut Parser<'_, Self>,
        _: &mut Cursor<'_>,
    ) -> Parsed<Option<(Infallible, &'static [Sort])>> {
        Ok(None)
    }

    /// Within the brackets of a meta-action or a test, the words are names and variables of the agent's own.
    fn read_arguments(_: &mut Parser<'_, Self>, call: &str, cursor: &mut Cursor<'_>) -> Parsed<()> {
        if matches!(call, "B" | "G" | "CMT" | "apply") {
            cursor.skip_brackets();
        }
        Ok(())
    }

    fn stand_in(sort: Sort, call: &str) -> Option<&'static str> {
        match (sort, call) {
            (Sort::PROGRAM, "") => Some("skip"),
            (Sort::TEST, "") => Some("true"),
            _ => None,
        }
    }

    fn decide(
        evaluator: &mut Evaluator<'_, Self>,
        fact: &Fact,
        details: &mut Vec<String>,
    ) -> Evaluated<bool> {
        evaluator.model.language.start_at(evaluator.own);
        fact(evaluator, details)
    }

    fn elements(_: &mut Evaluator<'_, Self>, domain: &Infallible) -> Evaluated<Elements<Self>> {
        match *domain {}
    }

    fn meaning(_: &mut Evaluator<'_, Self>, meaning: &Infallible, _: Ids) -> Evaluated<Set<Ids>> {
        match *meaning {}
    }

    fn spell(_: &Erased, value: &Infallible) -> String {
        match *value {}
    }

    fn start_at(language: &mut Erased, state: Ids) {
        language.start_at(state);
    }

    fn actions(&self, model: &Model<Erased>) -> Vec<String> {
        let own = self.theories(&model.language).flat_map(|theory| theory.actions);
        own.chain(&["skip"]).map(|action| action.to_string()).collect()
    }

    fn tests(&self, model: &Model<Erased>) -> Vec<String> {
        self.theories(&model.language).flat_map(|theory| theory.tests).map(|test| test.to_string()).collect()
    }

    fn agent(sketch: &Infallible) -> ProgramText {
        match *sketch {}
    }
}

impl Evaluator<'_, TextDialect> {
    /// The language of the model, for the facts of that language.
    pub fn language<L: Language>(&mut self) -> &mut L {
        self.model.language.get_mut().expect("all models of a claim are in its language")
    }
}
