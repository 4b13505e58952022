//! Statements about the core language: plans, belief bases, rules, and the compositional semantics.

mod evaluate;
mod parse;
mod triples;

use std::collections::BTreeSet;
use std::ops::ControlFlow;
use std::sync::Arc;

use triapl_claims::dialect::{Dialect, Size};
use triapl_claims::domains::Elements;
use triapl_claims::evaluate::{Evaluated, Evaluator};
use triapl_claims::meanings::Set;
use triapl_claims::parse::Parser;
use triapl_claims::statement::{self, Sort};
use triapl_kernel::{Language, Model};
use triapl_logic::{BeliefBase, Formula, Sentence};
use triapl_syntax::{Cursor, Parsed};

use crate::compositional::Restriction;
use crate::enumerate::{self, Sketch};
use crate::{Agent, Core, MentalState, Symbol};

const PLAN: Sort = Sort("plan");
const BELIEFS: Sort = Sort("beliefs");
const ASSERTION: Sort = Sort("assertion");
const RUN: Sort = Sort("run");

#[derive(Default)]
pub struct CoreDialect {
    bases: Vec<BeliefBase>,
}

#[derive(Default)]
pub struct Names {
    /// Those of the statement itself, which a model has to have.
    symbols: BTreeSet<Arc<str>>,
    /// Those of the claim's interpreters and properties.
    further_symbols: BTreeSet<Arc<str>>,
    /// A model need not have them: what it never comes to believe is not believed.
    atoms: BTreeSet<Arc<str>>,
    /// The formulas of its triples and its belief bases.
    sentences: Vec<Sentence>,
}

pub enum Fact {
    Plans(Plan, PlanRelation, Plan),
    Triple(Assertion, Box<statement::Meaning<CoreDialect>>, Assertion),
    Restricted(Restriction),
    AtomicHeads,
}

#[derive(Clone, Copy)]
pub enum PlanRelation {
    Equal,
    Different,
    StartsWith,
    EndsWith,
}

pub enum Meaning {
    /// The composition of ⟦π₁⟧ to ⟦πₙ⟧, from and to the empty reading.
    Composed(Vec<Plan>),
    Compositional,
}

#[derive(Clone, Default)]
pub struct Start {
    plan: Option<Plan>,
    beliefs: Option<Beliefs>,
}

type Plan = Vec<PlanPart>;

#[derive(Clone)]
pub enum PlanPart {
    Own,
    Variable(usize),
    Symbol(Arc<str>),
}

#[derive(Clone)]
enum Beliefs {
    Own,
    Variable(usize),
    Listed(Vec<Sentence>),
}

pub enum Assertion {
    Variable(usize),
    Formula(Sentence),
}

#[derive(Clone)]
pub enum Domain {
    Plans(usize),
    BeliefBases,
    Assertions,
    Rules,
    Applicable(Start),
    First(Plan),
    Splits(Plan),
    States,
    Runs(usize, Start),
    /// The states of a run.
    Members(usize),
}

#[derive(Clone)]
pub enum Value {
    Plan(Vec<Symbol>),
    Beliefs(BeliefBase),
    /// The belief bases that satisfy it.
    Assertion(Vec<BeliefBase>),
    Run(Vec<MentalState>),
}

impl Dialect for CoreDialect {
    type Language = Core;
    type Agent = Agent;
    type Fact = Fact;
    type Domain = Domain;
    type Meaning = Meaning;
    type Start = Start;
    type Value = Value;
    type Names = Names;
    type Sketch = Sketch;

    const FACTS: &[&str] = &["restricted", "atomic_heads", "startsWith", "endsWith"];
    const DOMAINS: &[&str] =
        &["plans", "beliefs", "assertions", "rules", "applicable", "first", "splits", "states", "runs"];
    const MEANINGS: &[&str] = &["C", "composed"];
    const MAX_SIZE: Option<usize> = Some(enumerate::MAX_SIZE);

    fn read_fact(parser: &mut Parser<'_, Self>, cursor: &mut Cursor<'_>) -> Parsed<Option<Fact>> {
        parse::fact(parser, cursor)
    }

    fn read_domain(
        parser: &mut Parser<'_, Self>,
        cursor: &mut Cursor<'_>,
    ) -> Parsed<Option<(Domain, &'static [Sort])>> {
        parse::domain(parser, cursor)
    }

    fn read_meaning(parser: &mut Parser<'_, Self>, cursor: &mut Cursor<'_>) -> Parsed<Meaning> {
        match &*cursor.advance().text {
            "C" => Ok(Meaning::Compositional),
            _ => cursor.bracketed(|c| c.separated(",", |c| parse::plan(parser, c))).map(Meaning::Composed),
        }
    }

    fn read_start(parser: &mut Parser<'_, Self>, cursor: &mut Cursor<'_>) -> Parsed<Start> {
        parse::start(parser, cursor)
    }

    fn read_arguments(parser: &mut Parser<'_, Self>, call: &str, cursor: &mut Cursor<'_>) -> Parsed<()> {
        parse::arguments(parser, call, cursor)
    }

    /// Within their brackets the words are atoms, symbols or rules, and only plans can be variables.
    fn stand_in(sort: Sort, call: &str) -> Option<&'static str> {
        match (sort, call) {
            (PLAN, "startsWith") => Some("E"),
            (Sort::PROGRAM, "") => Some("skip"),
            (Sort::TEST, "") => Some("emptyPlan"),
            _ => None,
        }
    }

    fn is_name(core: &Core, word: &str) -> bool {
        core.symbol(&word.into()).is_some()
    }

    fn note_names(model: &Model<Core>, names: &mut Names) {
        for test in model.programs.tests().chain(model.formulas.tests()) {
            let [symbols, atoms] = model.language.names_in(test);
            names.further_symbols.extend(symbols);
            names.atoms.extend(atoms);
        }
    }

    /// A belief base can have whatever the statement or an interpreter asks about.
    fn prepare(evaluator: &mut Evaluator<'_, Self>, names: &Names) -> bool {
        let Model { language: core, programs, .. } = &mut evaluator.model;
        let tested: Vec<_> =
            programs.tests().flat_map(|test| core.names_in(test).into_iter().skip(1).flatten()).collect();
        let atoms = names.atoms.iter().cloned().chain(tested).map(Formula::Atom);
        core.list(atoms.chain(names.sentences.iter().cloned()));
        names.symbols.iter().all(|symbol| core.symbol(symbol).is_some())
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

    fn meaning(
        evaluator: &mut Evaluator<'_, Self>,
        meaning: &Meaning,
        state: MentalState,
    ) -> Evaluated<Set<MentalState>> {
        match meaning {
            Meaning::Composed(plans) => evaluate::composed(evaluator, plans, state),
            Meaning::Compositional => evaluate::compositional(evaluator, state),
        }
    }

    fn start(
        evaluator: &mut Evaluator<'_, Self>,
        start: &Start,
        given: MentalState,
    ) -> Evaluated<MentalState> {
        evaluate::start_state(evaluator, start, given)
    }

    fn spell(core: &Core, value: &Value) -> String {
        match value {
            Value::Plan(plan) => core.spell_plan(plan.iter().copied()),
            Value::Beliefs(beliefs) => core.spell_beliefs(*beliefs),
            Value::Assertion(bases) => {
                format!(
                    "true of {{{}}}",
                    bases.iter().map(|&b| core.spell_beliefs(b)).collect::<Vec<_>>().join(", ")
                )
            }
            Value::Run(states) => {
                states.iter().map(|&state| core.view(state).to_string()).collect::<Vec<_>>().join(" → ")
            }
        }
    }

    fn start_at(core: &mut Core, state: MentalState) {
        core.start_at(state);
    }

    fn actions(&self, model: &Model<Core>) -> Vec<String> {
        let names: Vec<&str> = model.language.revisions().map(|(name, ..)| name).collect();
        let single = |&name: &&str| format!("apply({}{name})", if name == "any" { "rule " } else { "" });
        let single_rules = names.iter().filter(|_| names.len() > 1).map(single);
        ["execute", "apply(any)", "skip"].map(str::to_string).into_iter().chain(single_rules).collect()
    }

    fn tests(&self, model: &Model<Core>) -> Vec<String> {
        let beliefs = model.language.believable().iter().take(1).map(|sentence| format!("B({sentence})"));
        ["notEmptyPlan", "enabled(execute)", "enabled(apply(any))"]
            .map(str::to_string)
            .into_iter()
            .chain(beliefs)
            .collect()
    }

    fn list<B>(size: Size, names: &Names, visit: &mut dyn FnMut(Sketch) -> ControlFlow<B>) -> ControlFlow<B> {
        let symbols = &names.symbols | &names.further_symbols;
        enumerate::of_size(size.size, size.atoms, size.empty_heads, &mut |sketch| {
            sketch.namings(&symbols, &names.atoms).into_iter().try_for_each(&mut *visit)
        })
    }

    fn agent(sketch: &Sketch) -> Agent {
        sketch.agent()
    }
}
