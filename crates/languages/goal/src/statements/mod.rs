//! Statements about GOAL: validity, Hoare triples, and proof outlines. All of its variables stand for text.

mod evaluate;
mod parse;

use std::collections::BTreeSet;
use std::convert::Infallible;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use triapl_base::distinct;
use triapl_claims::dialect::Dialect;
use triapl_claims::domains::{Elements, Value, texts, within_limit};
use triapl_claims::evaluate::{Evaluated, Evaluator, Skipped};
use triapl_claims::meanings::Set;
use triapl_claims::parse::Parser;
use triapl_claims::statement::{Piece, Sort, Text};
use triapl_common::recipes::is_tautology;
use triapl_kernel::temporal::Temporal;
use triapl_kernel::{Model, Stop};
use triapl_logic::{Formula, Sentence};
use triapl_syntax::{Cursor, Diagnostics, Parsed, Source};

use self::parse::sentence;
use crate::outline::Link;
use crate::{Act, Agent, Breach, Goal, MentalState, Test};

const FORMULA: Sort = Sort("formula");
const ACTION: Sort = Sort("action");

/// The domains are made of the first atoms of a model.
const ATOMS: usize = 3;

#[derive(Default)]
pub struct GoalDialect {
    universe: Vec<MentalState>,
    /// The values that a variable for a formula can have, if the statement has one.
    sentences: Vec<Sentence>,
    /// Why there is no universe.
    universe_limit: Option<Stop>,
    reachable: Vec<MentalState>,
    /// Each `ensures` between two of the `tests` that Hoare triples prove.
    links: Option<Vec<Link>>,
    tests: FxHashMap<Temporal, Test>,
    triples: FxHashMap<(Test, Act, Test), Option<Breach>>,
}

#[derive(Default)]
pub struct Names {
    /// The statement's mental state formulas, with stand-ins for their variables.
    formulas: BTreeSet<String>,
    /// Whether it quantifies over `formulas`.
    has_formula_variables: bool,
}

pub enum Fact {
    Tautology(Text),
    Valid(Text),
    Triple([Text; 3]),
    /// φ ↦ ψ
    Derivable([Text; 2]),
    Outline,
}

#[derive(Clone, Copy)]
pub enum Domain {
    Formulas,
    Updates,
    Capabilities,
    Conditionals,
}

impl Dialect for GoalDialect {
    type Language = Goal;
    type Agent = Agent;
    type Fact = Fact;
    type Domain = Domain;
    type Meaning = Infallible;
    type Start = ();
    type Value = Infallible;
    type Names = Names;
    type Sketch = Infallible;

    const FACTS: &[&str] = &["tautology", "valid", "derivable", "outline"];
    const DOMAINS: &[&str] = &["formulas", "updates", "capabilities", "conditionals"];

    fn read_fact(parser: &mut Parser<'_, Self>, cursor: &mut Cursor<'_>) -> Parsed<Option<Fact>> {
        Ok(Some(if cursor.eat("outline") {
            Fact::Outline
        } else if cursor.eat("tautology") {
            let (text, tokens) = cursor.bracketed(|c| parser.text(c, &[")"]))?;
            sentence(&tokens, cursor.diagnostics)?;
            Fact::Tautology(text)
        } else if cursor.eat("valid") {
            Fact::Valid(cursor.bracketed(|c| parse::mental(parser, c, ")"))?)
        } else if cursor.eat("derivable") {
            let both = |c: &mut Cursor<'_>| {
                Ok([
                    parse::mental(parser, c, "leads_to")?,
                    c.expect("leads_to").and_then(|()| parse::mental(parser, c, ")"))?,
                ])
            };
            Fact::Derivable(cursor.bracketed(both)?)
        } else if cursor.at("{") {
            Fact::Triple([
                parse::assertion(parser, cursor)?,
                parse::action(parser, cursor)?,
                parse::assertion(parser, cursor)?,
            ])
        } else {
            return Ok(None);
        }))
    }

    fn read_domain(
        parser: &mut Parser<'_, Self>,
        cursor: &mut Cursor<'_>,
    ) -> Parsed<Option<(Domain, &'static [Sort])>> {
        parser.names.own.has_formula_variables |= cursor.at("formulas");
        let domains: [(&str, (Domain, &[Sort])); 4] = [
            ("formulas", (Domain::Formulas, &[FORMULA])),
            ("updates", (Domain::Updates, &[ACTION])),
            ("capabilities", (Domain::Capabilities, &[ACTION])),
            ("conditionals", (Domain::Conditionals, &[ACTION, Sort::TEST, ACTION])),
        ];
        Self::DOMAINS.contains(&&*cursor.peek().text).then(|| cursor.one_of(&domains)).transpose()
    }

    fn stand_in(sort: Sort, _: &str) -> Option<&'static str> {
        match sort {
            FORMULA | Sort::TEST => Some("true"),
            ACTION => Some("drop(false)"),
            Sort::PROGRAM => Some("skip"),
            _ => None,
        }
    }

    fn prepare(evaluator: &mut Evaluator<'_, Self>, names: &Names) -> bool {
        if names.has_formula_variables {
            let texts = formulas(&evaluator.model.language.agent);
            evaluator.dialect.sentences = texts.iter().filter_map(|text| read_sentence(text)).collect();
        }
        for formula in &names.formulas {
            if let Ok(test) = evaluate::test(evaluator, &vec![Piece::Written(formula.clone())]) {
                evaluator.model.language.ask_about(test);
            }
        }
        true
    }

    fn decide(
        evaluator: &mut Evaluator<'_, Self>,
        fact: &Fact,
        details: &mut Vec<String>,
    ) -> Evaluated<bool> {
        match fact {
            Fact::Tautology(text) => {
                let sentence = read_sentence(&evaluator.text(text)).ok_or(Skipped::Undefined)?;
                within_limit(1 << sentence.atoms().collect::<BTreeSet<_>>().len().min(32))?;
                Ok(is_tautology(&sentence))
            }
            Fact::Valid(text) => evaluate::is_valid(evaluator, text, details),
            Fact::Triple(parts) => evaluate::triple(evaluator, parts, details),
            Fact::Derivable(sides) => evaluate::is_derivable(evaluator, sides),
            Fact::Outline => evaluate::is_outline_proved(evaluator, details),
        }
    }

    fn elements(evaluator: &mut Evaluator<'_, Self>, domain: &Domain) -> Evaluated<Elements<Self>> {
        let agent = &evaluator.model.language.agent;
        let updates = agent.clauses.iter().map(|clause| clause.action.to_string());
        Ok(match domain {
            Domain::Formulas => texts(formulas(agent)),
            Domain::Updates => texts(distinct(updates)),
            Domain::Capabilities => texts(distinct(
                updates.chain(agent.conditionals.iter().map(|each| each.capability.to_string())),
            )),
            Domain::Conditionals => {
                let parts = agent
                    .conditionals
                    .iter()
                    .map(|b| [b.name.to_string(), operand(&b.condition), b.capability.to_string()]);
                parts.map(|parts| parts.map(|part| Value::Text(part.into())).into()).collect()
            }
        })
    }

    fn meaning(
        _: &mut Evaluator<'_, Self>,
        meaning: &Infallible,
        _: MentalState,
    ) -> Evaluated<Set<MentalState>> {
        match *meaning {}
    }

    fn spell(_: &Goal, value: &Infallible) -> String {
        match *value {}
    }

    fn start_at(goal: &mut Goal, state: MentalState) {
        goal.start_at(state);
    }

    fn actions(&self, model: &Model<Goal>) -> Vec<String> {
        let single = model.language.agent.conditionals.iter().map(|each| format!("execute({})", each.name));
        ["execute(any)", "schedule(any)", "skip"].map(str::to_string).into_iter().chain(single).collect()
    }

    fn tests(&self, model: &Model<Goal>) -> Vec<String> {
        let agent = &model.language.agent;
        let basic = atoms(agent)
            .into_iter()
            .flat_map(|atom| [format!("B({atom})"), format!("not B({atom})"), format!("G({atom})")]);
        let own = agent.conditionals.iter().map(|each| operand(&each.condition));
        distinct(["true".to_string(), "false".to_string()].into_iter().chain(basic).chain(own))
    }

    fn agent(sketch: &Infallible) -> Agent {
        match *sketch {}
    }
}

fn read_sentence(text: &str) -> Option<Sentence> {
    let mut diagnostics = Diagnostics::default();
    let tokens = diagnostics.read(Source::new("a formula", text));
    sentence(&tokens, &mut diagnostics).ok()
}

fn atoms(agent: &Agent) -> Vec<Arc<str>> {
    let added = agent.clauses.iter().flat_map(|clause| &clause.added);
    let stated = [&agent.beliefs, &agent.further_goals, &agent.further_beliefs].into_iter().flatten();
    let mut atoms = distinct(agent.goals.iter().chain(added).chain(stated).flat_map(Formula::atoms).cloned());
    atoms.truncate(ATOMS);
    atoms
}

/// The constants, the literals, three formulas of two atoms, and the agent's goals.
fn formulas(agent: &Agent) -> Vec<String> {
    let atoms = atoms(agent);
    let literals = atoms.iter().flat_map(|atom| [atom.to_string(), format!("not {atom}")]);
    let pairs = atoms
        .windows(2)
        .take(1)
        .flat_map(|two| ["and", "or", "->"].map(|join| format!("({} {join} {})", two[0], two[1])));
    let constants = ["true", "false"].map(str::to_string).into_iter();
    distinct(constants.chain(literals).chain(pairs).chain(agent.goals.iter().map(operand)))
}

/// In brackets, unless it can stand as an operand without them.
fn operand<A: std::fmt::Display>(formula: &Formula<A>) -> String {
    match formula {
        Formula::Constant(_) | Formula::Atom(_) | Formula::Not(_) => formula.to_string(),
        _ => format!("({formula})"),
    }
}
