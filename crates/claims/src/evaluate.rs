//! The truth of facts on one model.

use std::collections::BTreeSet;
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use triapl_check::equivalence::Operand;
use triapl_check::temporal::{Fairness, Violation, violation};
use triapl_denotational::Cpo;
use triapl_equivalence::{Decision, Lts, Observation, Observed, Pair, Relation};
use triapl_kernel::file::Additions;
use triapl_kernel::meta::Program;
use triapl_kernel::temporal::Temporal;
use triapl_kernel::{Budget, Interpreter, Language, Model, Stop};
use triapl_syntax::{Diagnostics, Message, Source};

use crate::dialect::{Dialect, State};
use crate::domains::Value;
use crate::meanings::{Found, Meanings};
use crate::statement::{Fact, Meaning, Names, Order, Piece, Statement, Text};

pub const PAIRS_PER_STATE: usize = 4;

/// Enough for most texts, which are made for every instance of a fact.
const TEXT_BYTES: usize = 128;

/// Why a model says nothing about a statement.
#[derive(Clone)]
pub enum Skipped {
    /// The statement names a rule or a symbol that the model lacks, or a bound that does not exist.
    Undefined,
    Stopped(Stop),
}

impl From<Stop> for Skipped {
    fn from(stop: Stop) -> Skipped {
        Skipped::Stopped(stop)
    }
}

pub type Evaluated<T> = Result<T, Skipped>;

/// O_o, or O_m of a program, at some states.
type Known<S> = FxHashMap<(Option<Program>, S), Result<Found<S>, Stop>>;

/// A formula, with the level, the fairness and the state from which it was checked.
type Checked<D> = (Temporal, Option<Program>, Fairness, State<D>);

pub struct Evaluator<'a, D: Dialect> {
    pub model: Model<D::Language>,
    pub meanings: &'a dyn Meanings<D::Language>,
    pub budget: Budget,
    /// Where the model's interpreters and properties are declared, so that a variant of it can get them too.
    pub declared: Additions,
    /// The model's own initial state.
    pub own: State<D>,
    /// The variables in scope.
    pub values: Vec<Value<D>>,
    pub names: Vec<Arc<str>>,
    pub dialect: D,
    pub known: Known<State<D>>,
    interpreters: FxHashMap<String, Rc<Interpreter>>,
    formulas: FxHashMap<String, Temporal>,
    properties: FxHashMap<Checked<D>, Result<bool, Stop>>,
    /// The reachable states from `own`, for each value that it has had.
    pub reachable: FxHashMap<State<D>, Result<Vec<State<D>>, Stop>>,
    /// How many left sides of `->` evaluation is within.
    pub hypotheses: usize,
    /// Whether a fact outside every hypothesis was reached. If not, the statement holds only vacuously.
    pub is_exercised: bool,
    /// Whether a meaning took saturation.
    pub is_exact: bool,
    /// The least stated depth beyond which something was left unchecked.
    pub cut_at: Option<usize>,
    /// What "every belief base" and the like have stood for, where that does not go without saying.
    pub ranges: BTreeSet<&'static str>,
    /// What the model was first found to lack.
    pub lack: Option<String>,
    /// If it is wanted, the last such fact with the values in it. Evaluation stops at the one that decides.
    pub explanation: Option<Vec<String>>,
}

impl<'a, D: Dialect> Evaluator<'a, D> {
    pub fn new(
        dialect: D,
        model: Model<D::Language>,
        meanings: &'a dyn Meanings<D::Language>,
        budget: Budget,
    ) -> Self {
        Evaluator {
            own: model.language.initial(),
            model,
            meanings,
            budget,
            declared: Additions::default(),
            values: Vec::new(),
            names: Vec::new(),
            dialect,
            known: FxHashMap::default(),
            interpreters: FxHashMap::default(),
            formulas: FxHashMap::default(),
            properties: FxHashMap::default(),
            reachable: FxHashMap::default(),
            ranges: BTreeSet::new(),
            lack: None,
            hypotheses: 0,
            is_exercised: false,
            is_exact: false,
            cut_at: None,
            explanation: None,
        }
    }

    /// Gets the model ready for a statement, and says whether it has all that this names.
    pub fn prepare(&mut self, Names { programs, own }: &Names<D>) -> bool {
        let faulty = programs.iter().filter(|program| self.model.interpreter(program).is_err()).count();
        D::prepare(self, own) && faulty == 0
    }

    pub fn lacks(&mut self, what: String) -> Skipped {
        self.lack.get_or_insert(what);
        Skipped::Undefined
    }

    /// The truth and the explanation of a statement that is part of a fact, and has none of the variables in scope.
    pub fn holds_apart(&mut self, statement: &Statement<D>) -> Evaluated<(bool, Vec<String>)> {
        let fresh = self.explanation.as_ref().map(|_| Vec::new());
        let explanation = std::mem::replace(&mut self.explanation, fresh);
        let (values, names) = (std::mem::take(&mut self.values), std::mem::take(&mut self.names));
        let holds = self.holds(statement);
        (self.values, self.names) = (values, names);
        Ok((holds?, std::mem::replace(&mut self.explanation, explanation).unwrap_or_default()))
    }

    /// An explanation keeps the `not` of a negated fact.
    pub fn literal(&mut self, fact: &Fact<D>, text: &str, is_negated: bool) -> Evaluated<bool> {
        let mut details = Vec::new();
        let value = self.fact(fact, &mut details)? != is_negated;
        let negation = (is_negated && self.explanation.is_some()).then(|| format!("not {text}"));
        Ok(self.reach(negation.as_deref().unwrap_or(text), value, details))
    }

    pub fn reach(&mut self, text: &str, value: bool, details: Vec<String>) -> bool {
        self.is_exercised |= self.hypotheses == 0;
        if self.explanation.is_some() {
            self.explain(format!("`{text}` is {value}"), details);
        }
        value
    }

    pub fn explain(&mut self, heading: String, details: Vec<String>) {
        if self.hypotheses == 0 {
            let bindings = self
                .names
                .iter()
                .zip(&self.values)
                .map(|(name, value)| format!("with {name} = {}", self.spell(value)));
            self.explanation = Some([heading].into_iter().chain(bindings).chain(details).collect());
        }
    }

    /// `details` gets what a reader needs to see why, if an explanation is wanted.
    fn fact(&mut self, fact: &Fact<D>, details: &mut Vec<String>) -> Evaluated<bool> {
        Ok(match fact {
            Fact::Meanings(first, order, second) => self.are_ordered([first, second], *order, details)?,
            Fact::Systems { relation, sides, observes_beliefs } => {
                self.are_related(*relation, sides, *observes_beliefs, details)?
            }
            Fact::Temporal { formula, level, fairness } => {
                self.is_true_on_runs(formula, level.as_ref(), *fairness, details)?
            }
            Fact::Refines { program, sees_labels, depth } => {
                self.refines(program, *sees_labels, *depth, details)?
            }
            Fact::Infinite => self.is_infinite()?,
            Fact::Own(fact) => D::decide(self, fact, details)?,
        })
    }

    fn are_ordered(
        &mut self,
        meanings: [&Meaning<D>; 2],
        order: Order,
        details: &mut Vec<String>,
    ) -> Evaluated<bool> {
        let ([left, right], are_whole) = match self.sides(meanings) {
            Err(Skipped::Stopped(stop)) => {
                return self
                    .are_apart(meanings, order, details)
                    .map(|()| order == Order::Different)
                    .ok_or(stop.into());
            }
            sides => sides?,
        };
        let (explains, verb) = (self.explanation.is_some(), if are_whole { "is" } else { "includes" });
        let sides = [("left", &left), ("right", &right)].into_iter().filter(|_| explains);
        details.extend(sides.map(|(side, set)| format!("the {side} side {verb} {}", self.spell_set(set))));
        let holds = match order {
            Order::Equal | Order::Different => (left == right) == (order == Order::Equal),
            Order::Subset => left.union(&right) == right,
            Order::EgliMilner => left.is_below(&right),
        };
        if explains && !holds {
            let is_complete = order == Order::EgliMilner && !left.has_bottom();
            details.extend(
                is_complete.then(|| "the left side has no ⊥, so it is below itself only".to_string()),
            );
            details.extend(self.difference(meanings, [&left, &right]));
        }
        Ok(holds)
    }

    /// As for `equiv`, a difference within the explored parts is one between the whole graphs.
    fn are_related(
        &mut self,
        relation: Relation,
        sides: &[Option<Text>; 2],
        observes_beliefs: bool,
        details: &mut Vec<String>,
    ) -> Evaluated<bool> {
        let mut observation = Observation::default();
        observation.observe.extend(observes_beliefs.then(|| "beliefs".to_string()));
        D::start_at(&mut self.model.language, self.own);
        let (mut limit, mut observed) = (None, Observed::new(&observation));
        let mut system = |side: &Option<Text>| {
            let interpreter = side.as_ref().map(|program| self.interpreter(program)).transpose()?;
            let operand =
                Operand::agent(&mut self.model, interpreter.as_deref(), &mut observed, self.budget.clone());
            limit = limit.take().or(operand.summary.limit);
            Ok::<_, Skipped>(operand.lts)
        };
        let systems = [system(&sides[0])?, system(&sides[1])?];
        match (self.decide(relation, systems, details), limit) {
            (Err(Skipped::Stopped(Stop::Undecided(_) | Stop::States(_))), Some(limit)) => Err(limit.into()),
            (answer, _) => answer,
        }
    }

    pub fn decide(
        &mut self,
        relation: Relation,
        [left, right]: [Lts; 2],
        details: &mut Vec<String>,
    ) -> Evaluated<bool> {
        match Pair::new(left, right).decide(relation, false, &mut self.budget)? {
            Decision::Holds(_) => Ok(true),
            Decision::Refuted(distinction) => {
                details.push(format!("{} is true of the first and false of the second", distinction.formula));
                details.extend(
                    distinction
                        .definitions
                        .iter()
                        .map(|each| format!("where {} = {}", each.name, each.formula)),
                );
                Ok(false)
            }
            Decision::Open => Err(Stop::States(self.budget.states()).into()),
        }
    }

    fn is_true_on_runs(
        &mut self,
        formula: &Text,
        level: Option<&Text>,
        fairness: Option<Fairness>,
        details: &mut Vec<String>,
    ) -> Evaluated<bool> {
        let (formula, interpreter) =
            (self.formula(formula)?, level.map(|level| self.interpreter(level)).transpose()?);
        let fairness = fairness.unwrap_or(Fairness::usual(&self.model.language));
        let key = (formula, interpreter.as_ref().map(|interpreter| interpreter.program), fairness, self.own);
        if let Some(known) = self.properties.get(&key).filter(|_| self.explanation.is_none()) {
            return Ok(known.clone()?);
        }
        D::start_at(&mut self.model.language, self.own);
        // Each state may be paired with several of the automaton.
        let mut budget = self.budget.scaled(PAIRS_PER_STATE);
        let found = violation(&mut self.model, interpreter.as_deref(), formula, fairness, &mut budget)
            .map_err(|stop| self.budget.unscaled(stop));
        details
            .extend(found.iter().flatten().filter(|_| self.explanation.is_some()).map(Violation::in_words));
        Ok(self.properties.entry(key).or_insert(found.map(|found| found.is_none())).clone()?)
    }

    /// The value of a variable is an operand as it stands, so it needs no brackets.
    pub fn text(&self, pieces: &Text) -> String {
        let mut text = String::with_capacity(TEXT_BYTES);
        for piece in pieces {
            match piece {
                Piece::Written(written) => text += written,
                Piece::Variable(variable) => match &self.values[*variable] {
                    Value::Text(value) => text += value,
                    value => text += &self.spell(value),
                },
            }
            text.push(' ');
        }
        text
    }

    pub fn interpreter(&mut self, program: &Text) -> Evaluated<Rc<Interpreter>> {
        let text = self.text(program);
        if let Some(known) = self.interpreters.get(&text) {
            return Ok(known.clone());
        }
        let interpreter =
            Rc::new(self.model.interpreter(&text).map_err(|errors| self.lacks(cause(&errors)))?);
        Ok(self.interpreters.entry(text).or_insert(interpreter).clone())
    }

    pub fn formula(&mut self, formula: &Text) -> Evaluated<Temporal> {
        let text = self.text(formula);
        if let Some(&known) = self.formulas.get(&text) {
            return Ok(known);
        }
        let mut diagnostics = Diagnostics::new(self.model.lexicon);
        let tokens = diagnostics.read(Source::new("a formula", &text));
        let formula =
            self.model.formula(&tokens, &mut diagnostics).ok().filter(|_| !diagnostics.has_errors());
        let formula = formula.ok_or_else(|| self.lacks(cause(&diagnostics.finish())))?;
        Ok(*self.formulas.entry(text).or_insert(formula))
    }
}

/// What the first error says.
pub(crate) fn cause(errors: &[Message]) -> String {
    errors.first().map(|error| error.title.clone()).unwrap_or_default()
}
