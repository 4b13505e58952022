//! The value of a meaning at a state.

use triapl_denotational::{Cpo, EgliMilner, Flat, apply_phi, solve};
use triapl_kernel::{Budget, Interpreter, Model, Stop};
use triapl_languages::core::{Core, MentalState};
use triapl_operational::System;

use super::domains::Value;
use super::evaluate::{Evaluated, Evaluator, Skipped};
use super::statement::{Meaning, Text};

pub type Set = EgliMilner<MentalState>;

#[derive(Clone)]
pub struct Found {
    pub set: Set,
    pub gets_stuck: bool,
}

/// The semantics that claims are about, at the model's initial state. Tests put wrong ones in their place, to
/// show that a sweep notices.
pub trait Meanings: Sync {
    fn operational(
        &self,
        model: &mut Model<Core>,
        interpreter: Option<&Interpreter>,
        budget: &mut Budget,
    ) -> Result<Found, Stop> {
        let space = System::new(model, interpreter).explore(budget);
        if let Some(stop) = &space.stop {
            return Err(stop.clone());
        }
        let bottom = (space.diverges() == Some(true)).then_some(Flat::Bottom);
        Ok(Found {
            set: space.outcomes().map(Flat::Defined).chain(bottom).collect(),
            gets_stuck: space.gets_stuck() == Some(true),
        })
    }

    fn denotational(
        &self,
        model: &mut Model<Core>,
        interpreter: &Interpreter,
        budget: &mut Budget,
    ) -> Result<Set, Stop> {
        let solution = solve(model, interpreter.program, budget);
        solution.stop.map_or(Ok(solution.value), Err)
    }
}

pub struct Genuine;

impl Meanings for Genuine {}

impl Evaluator<'_> {
    pub(super) fn meaning(&mut self, meaning: &Meaning, state: MentalState) -> Evaluated<Set> {
        Ok(match meaning {
            Meaning::Operational(program) => self.operational(program.as_ref(), state)?.set,
            Meaning::Denotational(program) => {
                let interpreter = self.interpreter(program)?;
                self.model.language.start_at(state);
                self.meanings.denotational(&mut self.model, &interpreter, &mut self.budget)?
            }
            Meaning::Compositional => {
                let bases = self.model.language.compositional(state, &mut self.budget)?;
                bases
                    .into_iter()
                    .map(|beliefs| Flat::Defined(state.without_plan().with_beliefs(beliefs)))
                    .collect()
            }
            Meaning::Variable(variable) => match &self.values[*variable] {
                Value::Function(function) => function.get(&state).cloned().unwrap_or_else(Set::bottom),
                _ => unreachable!("the parser checks the sorts of variables"),
            },
            Meaning::Phi(of, function) => self.phi(of, function, state)?,
            Meaning::At(inner, start) => {
                let state = self.start(start, state)?;
                self.meaning(inner, state)?
            }
            Meaning::Sequence(parts) => parts
                .iter()
                .try_fold(Set::from_iter([Flat::Defined(state)]), |set, part| self.lift(part, &set))?,
            Meaning::Union(parts) => parts.iter().try_fold(Set::default(), |all, part| {
                Ok::<_, Skipped>(all.union(&self.meaning(part, state)?))
            })?,
            Meaning::Over { is_union, binders, body } => {
                let mut sets = Vec::new();
                self.any(binders, &mut |this| {
                    this.meaning(body, state).map(|set| sets.push(set)).map(|()| false)
                })?;
                match is_union {
                    true => sets.iter().flat_map(Set::members).collect(),
                    false => Set::least_upper_bound(sets).ok_or(Skipped::Undefined)?,
                }
            }
            Meaning::Within(powerdomain, inner) => powerdomain.project(&self.meaning(inner, state)?),
            Meaning::Beliefs(inner) => {
                self.meaning(inner, state)?.lift(|end| Set::from_iter([Flat::Defined(end.without_plan())]))
            }
        })
    }

    /// Hoare triples ask for the same meanings many times, so these are kept.
    pub(super) fn operational(&mut self, program: Option<&Text>, state: MentalState) -> Evaluated<Found> {
        let interpreter = program.map(|program| self.interpreter(program)).transpose()?;
        let key = (interpreter.as_ref().map(|interpreter| interpreter.program), state);
        if let Some(known) = self.known.get(&key) {
            return Ok(known.clone());
        }
        self.model.language.start_at(state);
        let found = self.meanings.operational(&mut self.model, interpreter.as_deref(), &mut self.budget)?;
        Ok(self.known.entry(key).or_insert(found).clone())
    }

    fn lift(&mut self, meaning: &Meaning, set: &Set) -> Evaluated<Set> {
        let images = set
            .states()
            .iter()
            .map(|&state| self.meaning(meaning, state))
            .collect::<Evaluated<Vec<Set>>>()?;
        let mut images = images.into_iter();
        Ok(set.lift(|_| images.next().unwrap_or_default()))
    }

    /// Φ is applied once to learn where it needs the function, and then with those values.
    fn phi(&mut self, of: &Text, function: &Meaning, state: MentalState) -> Evaluated<Set> {
        let (program, mut arguments) = (self.interpreter(of)?.program, Vec::new());
        let note = |argument| {
            arguments.push(argument);
            Set::default()
        };
        apply_phi(&mut self.model, program, note, state, &mut self.budget).ok_or(Skipped::Undefined)??;
        let mut values = arguments
            .into_iter()
            .map(|argument| self.meaning(function, argument))
            .collect::<Evaluated<Vec<Set>>>()?
            .into_iter();
        Ok(apply_phi(
            &mut self.model,
            program,
            |_| values.next().unwrap_or_default(),
            state,
            &mut self.budget,
        )
        .ok_or(Skipped::Undefined)??)
    }
}
