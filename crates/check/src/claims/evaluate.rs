//! The truth of a statement on one model.

use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use triapl_denotational::Cpo;
use triapl_equivalence::{Decision, Lts, Observation, Observed, Pair, Relation};
use triapl_kernel::meta::Program;
use triapl_kernel::random::WyRand;
use triapl_kernel::temporal::Temporal;
use triapl_kernel::{Budget, Interpreter, Language, Model, Stop};
use triapl_logic::Formula;
use triapl_syntax::{Diagnostics, Source};

use super::dialect::{Dialect, State};
use super::domains::Value;
use super::meanings::{Found, Meanings};
use super::statement::{Binder, Fact, Leaf, Names, Order, Piece, Statement, Text};
use crate::equivalence::Operand;
use crate::temporal::{Fairness, Violation, violation};

pub(super) const PAIRS_PER_STATE: usize = 4;

/// Enough for most texts, which are made for every instance of a fact.
const TEXT_BYTES: usize = 128;

/// Why a model says nothing about a statement.
pub(super) enum Skipped {
    /// The statement names a rule, a symbol or an atom that the model lacks, or a bound that does not exist.
    Undefined,
    Stopped(Stop),
}

impl From<Stop> for Skipped {
    fn from(stop: Stop) -> Skipped {
        Skipped::Stopped(stop)
    }
}

pub(super) type Evaluated<T> = Result<T, Skipped>;

/// O_o, or O_m of a program, at some states.
type Known<S> = FxHashMap<(Option<Program>, S), Found<S>>;

/// A formula, with the level, the fairness and the state from which it was checked.
type Checked<D> = (Temporal, Option<Program>, Fairness, State<D>);

pub(super) struct Evaluator<'a, D: Dialect> {
    pub model: Model<D::Language>,
    pub meanings: &'a dyn Meanings<D::Language>,
    pub budget: Budget,
    /// The model's own initial state.
    pub own: State<D>,
    /// The variables in scope.
    pub values: Vec<Value<D>>,
    names: Vec<Arc<str>>,
    pub random: WyRand,
    pub dialect: D,
    pub known: Known<State<D>>,
    interpreters: FxHashMap<String, Rc<Interpreter>>,
    formulas: FxHashMap<String, Temporal>,
    properties: FxHashMap<Checked<D>, bool>,
    hypotheses: usize,
    /// Whether a fact outside every hypothesis was reached. If not, the statement holds only vacuously.
    pub is_exercised: bool,
    /// Whether a meaning took saturation.
    pub is_exact: bool,
    /// The least stated depth beyond which something was left unchecked.
    pub cut_at: Option<usize>,
    /// If it is wanted, the last such fact with the values in it. Evaluation stops at the one that decides.
    pub explanation: Option<Vec<String>>,
}

impl<'a, D: Dialect> Evaluator<'a, D> {
    pub fn new(model: Model<D::Language>, meanings: &'a dyn Meanings<D::Language>, budget: Budget) -> Self {
        Evaluator {
            own: model.language.initial(),
            model,
            meanings,
            budget,
            values: Vec::new(),
            names: Vec::new(),
            // Fixed, so that a saved counterexample meets the same functions when it is replayed.
            random: WyRand::new(0),
            dialect: D::default(),
            known: FxHashMap::default(),
            interpreters: FxHashMap::default(),
            formulas: FxHashMap::default(),
            properties: FxHashMap::default(),
            hypotheses: 0,
            is_exercised: false,
            is_exact: false,
            cut_at: None,
            explanation: None,
        }
    }

    pub fn has(&mut self, Names { programs, own }: &Names<D>) -> bool {
        D::has(&self.model.language, own)
            && programs.iter().all(|program| self.model.interpreter(program).is_ok())
    }

    pub fn holds(&mut self, statement: &Statement<D>) -> Evaluated<bool> {
        match statement {
            Formula::Implies(sides) => {
                self.hypotheses += 1;
                let is_met = self.holds(&sides[0]);
                self.hypotheses -= 1;
                Ok(!is_met? || self.holds(&sides[1])?)
            }
            Formula::Iff(sides) => Ok(self.holds(&sides[0])? == self.holds(&sides[1])?),
            Formula::Not(inner) => match &**inner {
                Formula::Atom(Leaf::Fact(fact, text)) => self.literal(fact, text, true),
                _ => Ok(!self.holds(inner)?),
            },
            Formula::And(parts) => parts.iter().try_fold(true, |all, part| Ok(all && self.holds(part)?)),
            Formula::Or(parts) => parts.iter().try_fold(false, |any, part| Ok(any || self.holds(part)?)),
            Formula::Constant(value) => Ok(self.reach(&value.to_string(), *value, Vec::new())),
            Formula::Atom(Leaf::Quantified { is_universal, binders, body }) => {
                let mut is_empty = true;
                let found = self.any(binders, &mut |this| {
                    is_empty = false;
                    Ok(this.holds(body)? != *is_universal)
                })?;
                if is_empty && self.explanation.is_some() {
                    self.explain(
                        format!("there is no value for `{}`", binders[binders.len() - 1].names.join(", ")),
                        Vec::new(),
                    );
                }
                Ok(found != *is_universal)
            }
            Formula::Atom(Leaf::Until(binder, parts)) => {
                let mut is_reached = false;
                self.any(std::slice::from_ref(binder), &mut |this| {
                    is_reached = this.holds(&parts[1])?;
                    Ok(is_reached || !this.holds(&parts[0])?)
                })?;
                Ok(is_reached)
            }
            Formula::Atom(Leaf::Fact(fact, text)) => self.literal(fact, text, false),
        }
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
    fn literal(&mut self, fact: &Fact<D>, text: &str, is_negated: bool) -> Evaluated<bool> {
        let mut details = Vec::new();
        let value = self.fact(fact, &mut details)? != is_negated;
        let negation = (is_negated && self.explanation.is_some()).then(|| format!("not {text}"));
        Ok(self.reach(negation.as_deref().unwrap_or(text), value, details))
    }

    fn reach(&mut self, text: &str, value: bool, details: Vec<String>) -> bool {
        self.is_exercised |= self.hypotheses == 0;
        if self.explanation.is_some() {
            self.explain(format!("`{text}` is {value}"), details);
        }
        value
    }

    fn explain(&mut self, heading: String, details: Vec<String>) {
        if self.hypotheses == 0 {
            let bindings = self
                .names
                .iter()
                .zip(&self.values)
                .map(|(name, value)| format!("with {name} = {}", self.spell(value)));
            self.explanation = Some([heading].into_iter().chain(bindings).chain(details).collect());
        }
    }

    /// Gives the variables their values in turn, until `body` returns true.
    pub fn any(
        &mut self,
        binders: &[Binder<D>],
        body: &mut dyn FnMut(&mut Self) -> Evaluated<bool>,
    ) -> Evaluated<bool> {
        let Some((binder, rest)) = binders.split_first() else { return body(self) };
        let (elements, outer) = (self.elements(&binder.domain)?, self.values.len());
        self.names.extend(binder.names.iter().filter(|_| self.explanation.is_some()).cloned());
        let mut found = false;
        for element in elements {
            self.budget.tick(0, || self.model.language.memory() + 100 * self.known.len())?;
            self.values.truncate(outer);
            self.values.extend(element);
            found = self.any(rest, body)?;
            if found {
                break;
            }
        }
        self.values.truncate(outer);
        self.names.truncate(outer);
        Ok(found)
    }

    /// `details` gets what a reader needs to see why, if an explanation is wanted.
    fn fact(&mut self, fact: &Fact<D>, details: &mut Vec<String>) -> Evaluated<bool> {
        let explains = self.explanation.is_some();
        Ok(match fact {
            Fact::Meanings(first, order, second) => {
                let ([left, right], are_whole) = self.sides([first, second])?;
                let verb = if are_whole { "is" } else { "includes" };
                let sides = [("left", &left), ("right", &right)].into_iter().filter(|_| explains);
                details.extend(
                    sides.map(|(side, set)| format!("the {side} side {verb} {}", self.spell_set(set))),
                );
                let holds = match order {
                    Order::Equal | Order::Different => (left == right) == (*order == Order::Equal),
                    Order::Subset => left.union(&right) == right,
                    Order::EgliMilner => left.is_below(&right),
                };
                if explains && !holds {
                    let is_complete = *order == Order::EgliMilner && !left.has_bottom();
                    details.extend(
                        is_complete.then(|| "the left side has no ⊥, so it is below itself only".to_string()),
                    );
                    details.extend(self.difference([first, second], [&left, &right]));
                }
                holds
            }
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
        let mut system = |side: &Option<Text>| {
            let interpreter = side.as_ref().map(|program| self.interpreter(program)).transpose()?;
            let operand = Operand::agent(
                &mut self.model,
                interpreter.as_deref(),
                &mut Observed::new(&observation),
                self.budget.clone(),
            );
            operand.summary.limit.map_or(Ok(operand.lts), |stop| Err(Skipped::Stopped(stop)))
        };
        let systems = [system(&sides[0])?, system(&sides[1])?];
        self.decide(relation, systems, details)
    }

    /// Both graphs are whole.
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
            Decision::Open => unreachable!("both graphs are whole"),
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
        if let Some(&known) = self.properties.get(&key).filter(|_| self.explanation.is_none()) {
            return Ok(known);
        }
        D::start_at(&mut self.model.language, self.own);
        // Each state may be paired with several of the automaton.
        let mut budget = self.budget.scaled(PAIRS_PER_STATE);
        let found = violation(&mut self.model, interpreter.as_deref(), formula, fairness, &mut budget)
            .map_err(|stop| self.budget.unscaled(stop))?;
        details.extend(found.iter().filter(|_| self.explanation.is_some()).map(Violation::in_words));
        Ok(*self.properties.entry(key).or_insert(found.is_none()))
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
        let interpreter = Rc::new(self.model.interpreter(&text).map_err(|_| Skipped::Undefined)?);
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
        Ok(*self.formulas.entry(text).or_insert(formula.ok_or(Skipped::Undefined)?))
    }
}
