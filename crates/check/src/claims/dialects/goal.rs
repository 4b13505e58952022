//! Statements about GOAL: validity, Hoare triples, and proof outlines. All of its variables stand for text.

use std::collections::BTreeSet;
use std::convert::Infallible;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use triapl_kernel::temporal::{Operator, Temporal};
use triapl_kernel::{Language, Model, Stop, Verdict};
use triapl_languages::goal::outline::Link;
use triapl_languages::goal::{Act, Agent, Breach, Goal, MentalState, Test};
use triapl_languages::specimen::is_tautology;
use triapl_logic::{Formula, Sentence};
use triapl_syntax::{Cursor, Diagnostic, Diagnostics, Parsed, Source, Token};

use crate::claims::dialect::Dialect;
use crate::claims::domains::{Elements, Value, texts, within_limit};
use crate::claims::evaluate::{Evaluated, Evaluator, Skipped};
use crate::claims::meanings::Set;
use crate::claims::parse::{Parser, one_of};
use crate::claims::parse_terms::ground_name;
use crate::claims::statement::{Piece, Sort, Text};
use crate::outline;

const FORMULA: Sort = Sort("formula");
const ACTION: Sort = Sort("action");

/// The domains are made of the first atoms of a model.
const ATOMS: usize = 3;

/// Of a formula with the names in it written out.
const MAX_PARTS: usize = 100_000;

/// The limit on states is meant for reachable ones, and the universe has many more.
const UNIVERSE_PER_STATE: usize = 100;

#[derive(Default)]
pub struct GoalDialect {
    universe: Vec<MentalState>,
    reachable: Vec<MentalState>,
    /// Each `ensures` between two of the `tests` that Hoare triples prove.
    links: Option<Vec<Link>>,
    tests: FxHashMap<Temporal, Test>,
    triples: FxHashMap<(Test, Act, Test), Option<Breach>>,
}

pub(in crate::claims) enum Fact {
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
    type Names = ();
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
            Fact::Valid(cursor.bracketed(|c| parser.mental(c, ")"))?)
        } else if cursor.eat("derivable") {
            let both = |c: &mut Cursor<'_>| {
                Ok([
                    parser.mental(c, "leads_to")?,
                    c.expect("leads_to").and_then(|()| parser.mental(c, ")"))?,
                ])
            };
            Fact::Derivable(cursor.bracketed(both)?)
        } else if cursor.at("{") {
            Fact::Triple([parser.assertion(cursor)?, parser.action(cursor)?, parser.assertion(cursor)?])
        } else {
            return Ok(None);
        }))
    }

    fn read_domain(
        _: &mut Parser<'_, Self>,
        cursor: &mut Cursor<'_>,
    ) -> Parsed<Option<(Domain, &'static [Sort])>> {
        let domains: [(&str, (Domain, &[Sort])); 4] = [
            ("formulas", (Domain::Formulas, &[FORMULA])),
            ("updates", (Domain::Updates, &[ACTION])),
            ("capabilities", (Domain::Capabilities, &[ACTION])),
            ("conditionals", (Domain::Conditionals, &[ACTION, Sort::TEST, ACTION])),
        ];
        Self::DOMAINS.contains(&&*cursor.peek().text).then(|| one_of(cursor, &domains)).transpose()
    }

    fn stand_in(sort: Sort, _: &str) -> Option<&'static str> {
        match sort {
            FORMULA | Sort::TEST => Some("true"),
            ACTION => Some("drop(false)"),
            Sort::PROGRAM => Some("skip"),
            _ => None,
        }
    }

    fn decide(
        evaluator: &mut Evaluator<'_, Self>,
        fact: &Fact,
        details: &mut Vec<String>,
    ) -> Evaluated<bool> {
        match fact {
            Fact::Tautology(text) => {
                let mut diagnostics = Diagnostics::default();
                let tokens = diagnostics.read(Source::new("a formula", evaluator.text(text)));
                let sentence = sentence(&tokens, &mut diagnostics).map_err(|_| Skipped::Undefined)?;
                within_limit(1 << sentence.atoms().collect::<BTreeSet<_>>().len().min(32))?;
                Ok(is_tautology(&sentence))
            }
            Fact::Valid(text) => evaluator.is_valid(text, details),
            Fact::Triple(parts) => evaluator.triple(parts, details),
            Fact::Derivable(sides) => evaluator.is_derivable(sides),
            Fact::Outline => evaluator.is_outline_proved(details),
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

    fn actions(model: &Model<Goal>) -> Vec<String> {
        let single = model.language.agent.conditionals.iter().map(|each| format!("execute({})", each.name));
        ["execute(any)", "schedule(any)", "skip"].map(str::to_string).into_iter().chain(single).collect()
    }

    fn tests(model: &Model<Goal>) -> Vec<String> {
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

impl Parser<'_, GoalDialect> {
    fn assertion(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Text> {
        cursor.expect("{")?;
        let text = self.mental(cursor, "}")?;
        cursor.expect("}").map(|()| text)
    }

    /// A mental state formula, up to `closing`.
    fn mental(&mut self, cursor: &mut Cursor<'_>, closing: &str) -> Parsed<Text> {
        let (text, tokens) = self.text(cursor, &[closing])?;
        let formula = self.example.formula(&tokens, cursor.diagnostics)?;
        if as_test(self.example, formula, &mut { MAX_PARTS }).is_none() {
            let error = Diagnostic::error(tokens[0].span, "this has to be a mental state formula");
            return Err(cursor.report(error.help("a temporal one goes in `ltl(…)`, and so does one that is very large with its names written out")));
        }
        Ok(text)
    }

    /// An action is read as the test whether it is enabled.
    fn action(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Text> {
        let (mut text, mut tokens) = self.text(cursor, &["{"])?;
        text.insert(0, Piece::Written("enabled(".into()));
        text.push(Piece::Written(")".into()));
        let word = |text: &str| Token { text: text.into(), ..cursor.peek().clone() };
        tokens.insert(tokens.len() - 1, word(")"));
        tokens.splice(..0, [word("enabled"), word("(")]);
        self.example.formula(&tokens, cursor.diagnostics).map(|_| text)
    }
}

impl Evaluator<'_, GoalDialect> {
    fn test(&mut self, text: &Text) -> Evaluated<Test> {
        let formula = self.formula(text)?;
        if let Some(&known) = self.dialect.tests.get(&formula) {
            return Ok(known);
        }
        let test = as_test(&self.model, formula, &mut { MAX_PARTS }).ok_or(Skipped::Undefined)?;
        Ok(*self.dialect.tests.entry(formula).or_insert(self.model.language.combined(&test)))
    }

    fn find_universe(&mut self) -> Result<(), Stop> {
        if self.dialect.universe.is_empty() {
            let mut budget =
                self.budget.clone().with_states(self.budget.states().saturating_mul(UNIVERSE_PER_STATE));
            let stop = |stop| {
                if matches!(stop, Stop::States(_)) { Stop::States(self.budget.states()) } else { stop }
            };
            self.dialect.universe = self.model.language.universe(&mut budget).map_err(stop)?;
        }
        Ok(())
    }

    fn find_reachable(&mut self) -> Result<(), Stop> {
        if self.dialect.reachable.is_empty() {
            self.dialect.reachable = self.states()?;
        }
        Ok(())
    }

    fn is_derivable(&mut self, [phi, psi]: &[Text; 2]) -> Evaluated<bool> {
        let sides = [self.test(phi)?, self.test(psi)?];
        self.find_reachable()?;
        let links = self.dialect.links.take().map_or_else(|| self.proved_links(), Ok)?;
        let flaw =
            self.model.language.prove_leads_to(sides, &links, &self.dialect.reachable, &mut self.budget)?;
        self.dialect.links = Some(links);
        Ok(flaw.is_none())
    }

    fn proved_links(&mut self) -> Evaluated<Vec<Link>> {
        let tests =
            GoalDialect::tests(&self.model).into_iter().map(|text| self.test(&vec![Piece::Written(text)]));
        let (tests, mut links) = (tests.collect::<Evaluated<Vec<Test>>>()?, Vec::new());
        for sides in tests.iter().flat_map(|&phi| tests.iter().map(move |&psi| [phi, psi])) {
            let is_proved = self
                .model
                .language
                .prove_ensures(sides, &self.dialect.reachable, &mut self.budget)?
                .is_none();
            links.extend(is_proved.then_some(Link { line: links.len(), sides, is_proved }));
        }
        Ok(links)
    }

    fn is_valid(&mut self, text: &Text, details: &mut Vec<String>) -> Evaluated<bool> {
        let test = self.test(text)?;
        self.find_universe()?;
        for &state in &self.dialect.universe {
            self.budget.tick(0, || self.model.language.memory())?;
            if !self.model.language.holds(test, state).map_err(Stop::from)? {
                details.extend(
                    self.explanation
                        .as_ref()
                        .map(|_| format!("it is false in {}", self.model.language.view(state))),
                );
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn triple(&mut self, [phi, action, psi]: &[Text; 3], details: &mut Vec<String>) -> Evaluated<bool> {
        let enabled = self.test(action)?;
        let act = self.model.language.enabled_by(enabled).ok_or(Skipped::Undefined)?;
        let triple = (self.test(phi)?, act, self.test(psi)?);
        match act {
            Act::Basic(_) => self.find_universe()?,
            Act::Conditional(_) => self.find_reachable()?,
        }
        let (GoalDialect { universe, reachable, triples, .. }, goal) =
            (&mut self.dialect, &mut self.model.language);
        let states = if matches!(act, Act::Basic(_)) { universe } else { reachable };
        let breach = match triples.get(&triple) {
            Some(&known) => known,
            None => *triples.entry(triple).or_insert(goal.breach(triple, states, &mut self.budget)?),
        };
        details.extend(breach.filter(|_| self.explanation.is_some()).map(|Breach { state, target }| {
            match target {
                Some(target) => {
                    format!("from {} it leads to {}", goal.view(states[state]), goal.view(target))
                }
                None => format!("in {} it is not enabled", goal.view(states[state])),
            }
        }));
        Ok(breach.is_none())
    }

    fn is_outline_proved(&mut self, details: &mut Vec<String>) -> Evaluated<bool> {
        self.model.language.start_at(self.own);
        let lines = outline::prove_within(&mut self.model, &self.budget).lines;
        match lines.iter().find(|line| line.verdict != Verdict::Holds) {
            None if lines.is_empty() => Err(Skipped::Undefined),
            None => Ok(true),
            Some(line) => {
                let failure =
                    line.failure.as_ref().ok_or_else(|| line.limit.clone().unwrap_or(Stop::Interrupted))?;
                details.push(format!("`{}` is not proved: {}", line.name, failure.reason));
                Ok(false)
            }
        }
    }
}

/// `None` if the formula has a temporal operator or `init`, or more parts than there is `room` for.
fn as_test(model: &Model<Goal>, formula: Temporal, room: &mut usize) -> Option<Formula<Test>> {
    *room = room.checked_sub(1)?;
    let operator = model.formulas.operator(formula);
    let mut parts =
        operator.operands().into_iter().map(|part| as_test(model, part, room)).collect::<Option<Vec<_>>>()?;
    Some(match operator {
        Operator::Constant(value) => Formula::Constant(*value),
        Operator::Test(test) => Formula::Atom(*test),
        Operator::Not(_) => parts.pop()?.negated(),
        Operator::And(_) => Formula::And(parts),
        Operator::Or(_) => Formula::Or(parts),
        Operator::Implies(..) => Formula::Implies(parts.try_into().ok()?),
        Operator::Iff(..) => Formula::Iff(parts.try_into().ok()?),
        _ => return None,
    })
}

fn sentence(tokens: &[Token], diagnostics: &mut Diagnostics) -> Parsed<Sentence> {
    let mut cursor = Cursor::new(tokens, diagnostics);
    let sentence = triapl_logic::formula(&mut cursor, &mut |c| ground_name(c, "an atom"))?;
    cursor.expect_end().map(|()| sentence)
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

fn distinct<T: Eq + std::hash::Hash>(items: impl Iterator<Item = T>) -> Vec<T> {
    items.collect::<triapl_logic::Interner<T>>().into_values()
}
