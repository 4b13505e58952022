//! One dialect for all languages whose generated programs are text. Each adds its facts as functions.

mod agent0;
mod agentspeak;
mod congolog;
mod goal_directed;
mod meta_apl;

use std::convert::Infallible;

use triapl_kernel::{Erased, Ids, Language, Model};
use triapl_languages::specimen::Script;
use triapl_syntax::{Cursor, Parsed};

use crate::claims::dialect::Dialect;
use crate::claims::domains::Elements;
use crate::claims::evaluate::{Evaluated, Evaluator};
use crate::claims::meanings::Set;
use crate::claims::parse::Parser;
use crate::claims::statement::Sort;

#[derive(Default)]
pub struct Scripted;

/// Decides a fact on a model. The list gets what a reader needs to see why.
type Fact = Box<dyn Fn(&mut Evaluator<'_, Scripted>, &mut Vec<String>) -> Evaluated<bool> + Send + Sync>;

/// What can be said about the programs of one language.
struct Theory {
    /// Whether a model is in that language.
    is_about: fn(&Erased) -> bool,
    /// The first word of each fact, and how to read what follows that.
    facts: &'static [(&'static str, Reader)],
    /// The meta-actions of which the domain `programs` is made, and the domain `tests`.
    actions: &'static [&'static str],
    tests: &'static [&'static str],
}

type Reader = fn(&mut Parser<'_, Scripted>, &mut Cursor<'_>) -> Parsed<Fact>;

const THEORIES: &[Theory] = &[
    agentspeak::INTERPRETERS,
    agentspeak::CHAPTER,
    congolog::THEORY,
    agent0::THEORY,
    goal_directed::THEORY,
    meta_apl::THEORY,
    meta_apl::SIMULATION,
];

fn theories(language: &Erased) -> impl Iterator<Item = &'static Theory> {
    THEORIES.iter().filter(|theory| (theory.is_about)(language))
}

fn is<L: Language>(language: &Erased) -> bool {
    language.get::<L>().is_some()
}

impl Dialect for Scripted {
    type Language = Erased;
    type Agent = Script;
    type Fact = Fact;
    type Domain = Infallible;
    type Meaning = Infallible;
    type Start = ();
    type Value = Infallible;
    type Names = ();
    type Sketch = Infallible;

    fn read_fact(parser: &mut Parser<'_, Self>, cursor: &mut Cursor<'_>) -> Parsed<Option<Fact>> {
        let facts = theories(&parser.example.language).flat_map(|theory| theory.facts);
        let known = facts.into_iter().find(|(word, _)| cursor.eat(word));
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

    fn actions(model: &Model<Erased>) -> Vec<String> {
        let own = theories(&model.language).flat_map(|theory| theory.actions);
        own.chain(&["skip"]).map(|action| action.to_string()).collect()
    }

    fn tests(model: &Model<Erased>) -> Vec<String> {
        theories(&model.language).flat_map(|theory| theory.tests).map(|test| test.to_string()).collect()
    }

    fn agent(sketch: &Infallible) -> Script {
        match *sketch {}
    }
}

impl Evaluator<'_, Scripted> {
    /// The language of the model, for the facts of that language.
    fn language<L: Language>(&mut self) -> &mut L {
        self.model.language.get_mut().expect("all models of a claim are in its language")
    }
}
