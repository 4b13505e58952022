//! Statements about 3APL: what a system uses, and how it compares with variants of itself.

mod evaluate;
mod parse;

use std::convert::Infallible;
use std::rc::Rc;
use std::sync::Arc;

use triapl_claims::dialect::Dialect;
use triapl_claims::domains::Elements;
use triapl_claims::evaluate::{Evaluated, Evaluator};
use triapl_claims::meanings::Set;
use triapl_claims::parse::Parser;
use triapl_claims::statement::{Sort, Statement};
use triapl_equivalence::Relation;
use triapl_kernel::{Erased, Language, Model};
use triapl_syntax::{Cursor, Parsed};

use crate::{Feature, Instances, State, System, ThreeApl};

const SYSTEM: Sort = Sort("system");
const START: Sort = Sort("state");

#[derive(Default)]
pub struct AplDialect;

pub enum Fact {
    /// Any of them.
    Uses(Vec<Feature>),
    /// Two goals of an agent come to be equal in some run.
    Merges,
    Like(Relation, Other),
    /// The statement, of a variable's system or from its state.
    On(usize, Box<Statement<AplDialect>>),
}

/// What the model is compared with.
pub enum Other {
    /// Its own text, read in the core language.
    Core,
    /// With whether only basic actions and handshakes are seen.
    System(usize, bool),
}

#[derive(Clone)]
pub enum Domain {
    Variants(fn(&System) -> Vec<System>),
    /// Each for one agent, or for all.
    Beliefs(Vec<(Option<Arc<str>>, Instances)>),
}

#[derive(Clone)]
pub enum Value {
    System(Rc<System>),
    Start(State),
}

impl Dialect for AplDialect {
    type Language = Erased;
    type Agent = System;
    type Fact = Fact;
    type Domain = Domain;
    type Meaning = Infallible;
    type Start = ();
    type Value = Value;
    type Names = ();
    type Sketch = Infallible;

    const FACTS: &[&str] = &["uses", "merges", "like", "on"];
    const DOMAINS: &[&str] = &["commutations", "regroupings", "encoded", "beliefs"];

    fn read_fact(parser: &mut Parser<'_, Self>, cursor: &mut Cursor<'_>) -> Parsed<Option<Fact>> {
        parse::fact(parser, cursor)
    }

    fn read_domain(
        parser: &mut Parser<'_, Self>,
        cursor: &mut Cursor<'_>,
    ) -> Parsed<Option<(Domain, &'static [Sort])>> {
        parse::domain(parser, cursor)
    }

    /// Within their brackets the words are names and variables of the agent's own.
    fn read_arguments(_: &mut Parser<'_, Self>, call: &str, cursor: &mut Cursor<'_>) -> Parsed<()> {
        if matches!(call, "B" | "startsWith" | "apply" | "execute" | "emptyPlan" | "notEmptyPlan") {
            cursor.skip_brackets();
        }
        Ok(())
    }

    fn stand_in(sort: Sort, call: &str) -> Option<&'static str> {
        match (sort, call) {
            (Sort::PROGRAM, "") => Some("skip"),
            (Sort::TEST, "") => Some("emptyPlan"),
            _ => None,
        }
    }

    fn decide(
        evaluator: &mut Evaluator<'_, Self>,
        fact: &Fact,
        details: &mut Vec<String>,
    ) -> Evaluated<bool> {
        evaluate::decide(evaluator, fact, details)
    }

    fn elements(evaluator: &mut Evaluator<'_, Self>, domain: &Domain) -> Evaluated<Elements<Self>> {
        evaluate::elements(evaluator, domain)
    }

    fn meaning(_: &mut Evaluator<'_, Self>, meaning: &Infallible, _: State) -> Evaluated<Set<State>> {
        match *meaning {}
    }

    /// A system goes by the declarations in which it differs from the model, and a state by its beliefs.
    fn spell(language: &Erased, value: &Value) -> String {
        match value {
            Value::Start(state) => format!("{{{}}}", language.view(*state).observation().join(", ")),
            Value::System(system) => {
                let (own, other) = (apl(language).system.to_string(), system.to_string());
                let changed =
                    other.lines().filter(|line| !line.is_empty() && own.lines().all(|known| known != *line));
                format!("`… {}`", changed.collect::<Vec<_>>().join(" "))
            }
        }
    }

    fn start_at(language: &mut Erased, state: State) {
        language.start_at(state);
    }

    fn actions(&self, model: &Model<Erased>) -> Vec<String> {
        let first = apl(&model.language).system.agents.iter().flat_map(|agent| &agent.rules).take(1);
        let single = first.map(|rule| format!("apply(rule {})", rule.name));
        ["execute", "apply(any)", "skip"].map(str::to_string).into_iter().chain(single).collect()
    }

    fn tests(&self, model: &Model<Erased>) -> Vec<String> {
        let believed = model.language.view(model.language.initial()).observation();
        let beliefs = believed.iter().take(1).map(|fact| format!("B({fact})"));
        ["notEmptyPlan", "enabled(execute)", "enabled(apply(any))"]
            .map(str::to_string)
            .into_iter()
            .chain(beliefs)
            .collect()
    }

    fn agent(sketch: &Infallible) -> System {
        match *sketch {}
    }
}

fn apl(language: &Erased) -> &ThreeApl {
    language.get().expect("the models of this dialect are in 3APL")
}

fn apl_mut(language: &mut Erased) -> &mut ThreeApl {
    language.get_mut().expect("the models of this dialect are in 3APL")
}
