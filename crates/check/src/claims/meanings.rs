//! The value of a meaning at a state.

use std::hash::Hash;

use triapl_denotational::{Cpo, EgliMilner, Flat, apply_phi, solve};
use triapl_kernel::{Budget, Interpreter, Language, Model, Stop};

use super::dialect::{Dialect, State};
use super::domains::Value;
use super::evaluate::{Evaluated, Evaluator, Skipped};
use super::statement::{Meaning, Text};
use crate::Semantics;
use crate::exact::{PROBE, reconcile};
use crate::meaning::Meaning as Computed;

pub type Set<S> = EgliMilner<S>;

pub(super) const ITEMS_PER_STATE: usize = 1000;
/// A longer run is left out of an explanation.
const RUN_STEPS: usize = 24;
const TOO_MANY: &str =
    "a set of outcomes is too large to compute with; it can only be compared with an O_o or an O_m";

#[derive(Clone)]
pub struct Found<S> {
    pub set: Set<S>,
    pub gets_stuck: bool,
    /// Whether it took saturation.
    pub is_exact: bool,
}

/// The semantics that claims are about, at the model's initial state. Tests put wrong ones in their place, to
/// show that a sweep notices.
pub trait Meanings<L: Language>: Sync {
    fn operational(
        &self,
        model: &mut Model<L>,
        interpreter: Option<&Interpreter>,
        budget: &mut Budget,
    ) -> Result<Found<L::State>, Stop> {
        by_engine(Semantics::Automatic, model, interpreter, budget)?.try_into()
    }

    fn denotational(
        &self,
        model: &mut Model<L>,
        interpreter: &Interpreter,
        budget: &mut Budget,
    ) -> Result<Set<L::State>, Stop> {
        let solution = solve(model, interpreter.program, budget);
        solution.stop.map_or(Ok(solution.value), Err)
    }
}

/// The limit on states is meant for graphs. Saturation needs several items for a state, and always ends.
fn by_engine<L: Language>(
    engine: Semantics,
    model: &mut Model<L>,
    interpreter: Option<&Interpreter>,
    budget: &Budget,
) -> Result<Computed<L::State>, Stop> {
    if engine == Semantics::Automatic && budget.states() > PROBE {
        let meaning = Computed::automatic(model, interpreter, budget.clone());
        return meaning.stop.clone().map_or(Ok(meaning), Err);
    }
    if engine != Semantics::Exact {
        let enumerated = Computed::operational(model, interpreter, budget.clone());
        match enumerated.stop.clone() {
            None => return Ok(enumerated),
            Some(Stop::States(_)) if engine == Semantics::Automatic => {}
            Some(stop) => return Err(stop),
        }
    }
    let exact = Computed::exact(model, interpreter, budget.scaled(ITEMS_PER_STATE));
    exact.map_err(|stop| budget.unscaled(stop))
}

impl<S: Copy + Ord + Hash> TryFrom<Computed<S>> for Found<S> {
    type Error = Stop;

    fn try_from(meaning: Computed<S>) -> Result<Self, Stop> {
        if !meaning.sets().is_empty() {
            return Err(Stop::Undecided(TOO_MANY.into()));
        }
        let bottom = (meaning.diverges == Some(true)).then_some(Flat::Bottom);
        let set = meaning.outcomes.into_iter().map(Flat::Defined).chain(bottom).collect();
        Ok(Found {
            set,
            gets_stuck: meaning.stuck == Some(true),
            is_exact: meaning.semantics == Semantics::Exact,
        })
    }
}

pub struct Genuine;

impl<L: Language> Meanings<L> for Genuine {}

impl<D: Dialect> Evaluator<'_, D> {
    pub(super) fn meaning(&mut self, meaning: &Meaning<D>, state: State<D>) -> Evaluated<Set<State<D>>> {
        Ok(match meaning {
            Meaning::Operational(program) => self.operational(program.as_ref(), state)?.set,
            Meaning::Denotational(program) => {
                let interpreter = self.interpreter(program)?;
                D::start_at(&mut self.model.language, state);
                self.meanings.denotational(&mut self.model, &interpreter, &mut self.budget)?
            }
            Meaning::By(engine, program) => {
                Found::try_from(self.computed(*engine, program.as_ref(), state)?)?.set
            }
            Meaning::Bottom => Set::bottom(),
            Meaning::Own(meaning) => D::meaning(self, meaning, state)?,
            Meaning::Variable(variable) => match &self.values[*variable] {
                Value::Function(function) => function.get(&state).cloned().unwrap_or_else(Set::bottom),
                _ => unreachable!("the parser checks the sorts of variables"),
            },
            Meaning::Phi(of, function) => self.phi(of, function, state)?,
            Meaning::At(inner, start) => {
                let state = D::start(self, start, state)?;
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
            Meaning::Beliefs(inner) => self
                .meaning(inner, state)?
                .lift(|end| Set::from_iter([Flat::Defined(self.model.language.observable(end))])),
        })
    }

    /// Hoare triples ask for the same meanings many times, so these are kept.
    pub(super) fn operational(
        &mut self,
        program: Option<&Text>,
        state: State<D>,
    ) -> Evaluated<Found<State<D>>> {
        let interpreter = program.map(|program| self.interpreter(program)).transpose()?;
        let key = (interpreter.as_ref().map(|interpreter| interpreter.program), state);
        if let Some(known) = self.known.get(&key) {
            return Ok(known.clone());
        }
        D::start_at(&mut self.model.language, state);
        let found = self.meanings.operational(&mut self.model, interpreter.as_deref(), &mut self.budget)?;
        self.is_exact |= found.is_exact;
        Ok(self.known.entry(key).or_insert(found).clone())
    }

    fn computed(
        &mut self,
        engine: Semantics,
        program: Option<&Text>,
        state: State<D>,
    ) -> Evaluated<Computed<State<D>>> {
        let interpreter = program.map(|program| self.interpreter(program)).transpose()?;
        D::start_at(&mut self.model.language, state);
        let meaning = by_engine(engine, &mut self.model, interpreter.as_deref(), &self.budget)?;
        self.is_exact |= meaning.semantics == Semantics::Exact;
        Ok(meaning)
    }

    /// The values of two meanings at the initial state. If they are operational and too large to compute with,
    /// finite parts of them between which the same relations hold. Also says whether they are whole.
    pub(super) fn sides(&mut self, sides: [&Meaning<D>; 2]) -> Evaluated<([Set<State<D>>; 2], bool)> {
        let plain = self
            .meaning(sides[0], self.own)
            .and_then(|left| Ok(([left, self.meaning(sides[1], self.own)?], true)));
        if !matches!(&plain, Err(Skipped::Stopped(Stop::Undecided(reason))) if reason == TOO_MANY) {
            return plain;
        }
        let (Some(mut left), Some(mut right)) =
            (self.whole(sides[0], self.own)?, self.whole(sides[1], self.own)?)
        else {
            return plain;
        };
        reconcile(&mut self.model, &mut [&mut left, &mut right], &mut self.budget);
        let part = |mut side: Computed<_>| {
            side.exact = None;
            side.stop.take().map_or_else(|| Found::try_from(side), Err).map(|found| found.set)
        };
        Ok(([part(left)?, part(right)?], false))
    }

    /// A member that one side has and the other has not, with a run to it if that side has runs.
    pub(super) fn difference(
        &mut self,
        meanings: [&Meaning<D>; 2],
        sets: [&Set<State<D>>; 2],
    ) -> Option<String> {
        let beyond = |has: usize| {
            sets[has].members().find(|member| !sets[1 - has].members().any(|other| other == *member))
        };
        let (side, member) = [0, 1].into_iter().find_map(|side| Some((side, beyond(side)?)))?;
        let member = if let Flat::Defined(state) = member { Some(state) } else { None };
        let run = self
            .whole(meanings[side], self.own)
            .ok()
            .flatten()
            .and_then(|whole| whole.run(&mut self.model, member));
        let text = member.map_or("⊥".to_string(), |state| self.model.language.view(state).to_string());
        let by = run
            .filter(|run| !run.steps.is_empty() && run.steps.len() <= RUN_STEPS && run.length.is_none())
            .map(|run| {
                let (stem, cycle) = run.stem_and_loop();
                let parts = [
                    stem.join(", "),
                    if cycle.is_empty() { String::new() } else { format!("for ever {}", cycle.join(", ")) },
                ];
                format!(
                    ", by {}",
                    parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" and then ")
                )
            });
        Some(format!("only the {} side has {text}{}", ["left", "right"][side], by.unwrap_or_default()))
    }

    fn whole(&mut self, meaning: &Meaning<D>, state: State<D>) -> Evaluated<Option<Computed<State<D>>>> {
        match meaning {
            Meaning::At(inner, start) => {
                D::start(self, start, state).and_then(|state| self.whole(inner, state))
            }
            Meaning::Operational(program) => {
                self.computed(Semantics::Automatic, program.as_ref(), state).map(Some)
            }
            Meaning::By(engine, program) => self.computed(*engine, program.as_ref(), state).map(Some),
            _ => Ok(None),
        }
    }

    pub(super) fn is_infinite(&mut self) -> Evaluated<bool> {
        Ok(self.computed(Semantics::Automatic, None, self.own)?.is_infinite == Some(true))
    }

    fn lift(&mut self, meaning: &Meaning<D>, set: &Set<State<D>>) -> Evaluated<Set<State<D>>> {
        let images =
            set.states().iter().map(|&state| self.meaning(meaning, state)).collect::<Evaluated<Vec<_>>>()?;
        let mut images = images.into_iter();
        Ok(set.lift(|_| images.next().unwrap_or_default()))
    }

    /// Φ is applied once to learn where it needs the function, and then with those values.
    fn phi(&mut self, of: &Text, function: &Meaning<D>, state: State<D>) -> Evaluated<Set<State<D>>> {
        let (program, mut arguments) = (self.interpreter(of)?.program, Vec::new());
        let note = |argument| {
            arguments.push(argument);
            Set::default()
        };
        apply_phi(&mut self.model, program, note, state, &mut self.budget).ok_or(Skipped::Undefined)??;
        let mut values = arguments
            .into_iter()
            .map(|argument| self.meaning(function, argument))
            .collect::<Evaluated<Vec<_>>>()?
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
