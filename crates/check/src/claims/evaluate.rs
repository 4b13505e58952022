//! The truth of a statement on one model.

use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use triapl_denotational::Cpo;
use triapl_equivalence::{Decision, Observation, Observed, Pair, Relation};
use triapl_kernel::meta::Program;
use triapl_kernel::{Budget, Interpreter, Language, Model, Stop};
use triapl_languages::core::{Core, MentalState, Symbol};
use triapl_logic::{BeliefBase, Formula};

use super::domains::Value;
use super::meanings::{Found, Meanings};
use super::statement::{
    Assertion, Beliefs, Binder, Fact, Leaf, Meaning, Names, Order, Piece, Plan, PlanPart, PlanRelation,
    Start, Statement, Text,
};
use crate::Overlap;
use crate::equivalence::Operand;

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

pub(super) struct Evaluator<'a> {
    pub model: Model<Core>,
    pub meanings: &'a dyn Meanings,
    pub budget: Budget,
    /// The model's own initial state.
    pub own: MentalState,
    /// The variables in scope.
    pub values: Vec<Value>,
    names: Vec<Arc<str>>,
    pub random: fastrand::Rng,
    pub bases: Vec<BeliefBase>,
    pub known: FxHashMap<(Option<Program>, MentalState), Found>,
    interpreters: FxHashMap<String, Rc<Interpreter>>,
    hypotheses: usize,
    /// Whether a fact outside every hypothesis was reached. If not, the statement holds only vacuously.
    pub is_exercised: bool,
    /// Whether a meaning took saturation.
    pub is_exact: bool,
    /// If it is wanted, the last such fact with the values in it. Evaluation stops at the one that decides.
    pub explanation: Option<Vec<String>>,
}

impl<'a> Evaluator<'a> {
    pub fn new(model: Model<Core>, meanings: &'a dyn Meanings, budget: Budget) -> Self {
        Evaluator {
            own: model.language.initial(),
            model,
            meanings,
            budget,
            values: Vec::new(),
            names: Vec::new(),
            // Fixed, so that a saved counterexample meets the same functions when it is replayed.
            random: fastrand::Rng::with_seed(0),
            bases: Vec::new(),
            known: FxHashMap::default(),
            interpreters: FxHashMap::default(),
            hypotheses: 0,
            is_exercised: false,
            is_exact: false,
            explanation: None,
        }
    }

    pub fn has(&mut self, Names { symbols, atoms, programs }: &Names) -> bool {
        let core = &self.model.language;
        let is_known = |atom| core.believable().iter().flat_map(Formula::atoms).any(|other| other == atom);
        symbols.iter().all(|symbol| core.symbol(symbol).is_some())
            && atoms.iter().all(is_known)
            && programs.iter().all(|program| self.model.interpreter(program).is_ok())
    }

    pub fn holds(&mut self, statement: &Statement) -> Evaluated<bool> {
        match statement {
            Formula::Implies(sides) => {
                self.hypotheses += 1;
                let is_met = self.holds(&sides[0]);
                self.hypotheses -= 1;
                Ok(!is_met? || self.holds(&sides[1])?)
            }
            Formula::Iff(sides) => Ok(self.holds(&sides[0])? == self.holds(&sides[1])?),
            Formula::Not(inner) => Ok(!self.holds(inner)?),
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
            Formula::Atom(Leaf::Fact(fact, text)) => {
                let mut details = Vec::new();
                let value = self.fact(fact, &mut details)?;
                Ok(self.reach(text, value, details))
            }
        }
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
        binders: &[Binder],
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
    fn fact(&mut self, fact: &Fact, details: &mut Vec<String>) -> Evaluated<bool> {
        let explains = self.explanation.is_some();
        Ok(match fact {
            Fact::Meanings(left, order, right) => {
                let ([left, right], are_whole) = self.sides([left, right])?;
                let verb = if are_whole { "is" } else { "includes" };
                let sides = [("left", &left), ("right", &right)].into_iter().filter(|_| explains);
                details.extend(
                    sides.map(|(side, set)| format!("the {side} side {verb} {}", self.spell_set(set))),
                );
                match order {
                    Order::Equal | Order::Different => (left == right) == (*order == Order::Equal),
                    Order::Subset => left.union(&right) == right,
                    Order::EgliMilner => left.is_below(&right),
                }
            }
            Fact::Plans(left, relation, right) => {
                let (left, right) = (self.plan(left)?, self.plan(right)?);
                match relation {
                    PlanRelation::Equal => left == right,
                    PlanRelation::Different => left != right,
                    PlanRelation::StartsWith => left.starts_with(&right),
                    PlanRelation::EndsWith => left.ends_with(&right),
                }
            }
            Fact::Systems { relation, sides, observes_beliefs } => {
                self.are_related(*relation, sides, *observes_beliefs, details)?
            }
            Fact::Triple(before, meaning, after) => self.triple(before, meaning, after, details)?,
            Fact::Restricted(restriction) => {
                details.extend(
                    explains
                        .then(|| Overlap::find(&self.model.language, *restriction))
                        .flatten()
                        .map(|o| o.to_string()),
                );
                self.model.language.overlap(*restriction).is_none()
            }
            Fact::Infinite => self.is_infinite()?,
            Fact::AtomicHeads => self.model.language.revisions().all(|(_, head, _)| head.len() == 1),
        })
    }

    /// Partial correctness, from every belief base.
    fn triple(
        &mut self,
        before: &Assertion,
        meaning: &Meaning,
        after: &Assertion,
        details: &mut Vec<String>,
    ) -> Evaluated<bool> {
        for beliefs in self.belief_bases()? {
            if !self.satisfies(beliefs, before)? {
                continue;
            }
            for &end in self.meaning(meaning, self.own.with_beliefs(beliefs))?.states() {
                if !self.satisfies(end.beliefs(), after)? {
                    let core = &self.model.language;
                    details.extend(self.explanation.as_ref().map(|_| {
                        format!("from {} it can end in {}", core.spell_beliefs(beliefs), core.view(end))
                    }));
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    fn satisfies(&mut self, beliefs: BeliefBase, assertion: &Assertion) -> Result<bool, Stop> {
        match assertion {
            Assertion::Variable(variable) => {
                Ok(matches!(&self.values[*variable], Value::Assertion(bases) if bases.contains(&beliefs)))
            }
            Assertion::Formula(sentence) => Ok(self.model.language.entails(beliefs, sentence)?),
        }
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
        self.model.language.start_at(self.own);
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
        let mut pair = Pair::new(system(&sides[0])?, system(&sides[1])?);
        match pair.decide(relation, false, &mut self.budget)? {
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

    pub fn start(&mut self, start: &Start, given: MentalState) -> Evaluated<MentalState> {
        let beliefs = match &start.beliefs {
            None => given.beliefs(),
            Some(Beliefs::Own) => self.own.beliefs(),
            Some(Beliefs::Listed(sentences)) => {
                self.model.language.belief_base(sentences).ok_or(Skipped::Undefined)?
            }
            Some(Beliefs::Variable(variable)) => match self.values[*variable] {
                Value::Beliefs(beliefs) => beliefs,
                _ => unreachable!("the parser checks the sorts of variables"),
            },
        };
        let Some(plan) = &start.plan else { return Ok(given.with_beliefs(beliefs)) };
        let plan = self.plan(plan)?;
        Ok(self.model.language.state(&plan, beliefs))
    }

    pub fn plan(&self, plan: &Plan) -> Evaluated<Vec<Symbol>> {
        let mut symbols = Vec::new();
        for part in plan {
            match part {
                PlanPart::Own => symbols.extend(self.model.language.plan(self.own)),
                PlanPart::Symbol(name) => {
                    symbols.push(self.model.language.symbol(name).ok_or(Skipped::Undefined)?)
                }
                PlanPart::Variable(variable) => match &self.values[*variable] {
                    Value::Plan(plan) => symbols.extend(plan),
                    _ => unreachable!("the parser checks the sorts of variables"),
                },
            }
        }
        Ok(symbols)
    }

    /// The value of a variable is an operand as it stands, so it needs no brackets.
    pub fn interpreter(&mut self, program: &Text) -> Evaluated<Rc<Interpreter>> {
        let mut text = String::new();
        for piece in program {
            match piece {
                Piece::Written(written) => text += written,
                Piece::Variable(variable) => text += &self.spell(&self.values[*variable]),
            }
            text.push(' ');
        }
        if let Some(known) = self.interpreters.get(&text) {
            return Ok(known.clone());
        }
        let interpreter = Rc::new(self.model.interpreter(&text).map_err(|_| Skipped::Undefined)?);
        Ok(self.interpreters.entry(text).or_insert(interpreter).clone())
    }
}
