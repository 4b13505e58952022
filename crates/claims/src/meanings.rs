//! The value of a meaning at a state.

use std::hash::Hash;
use std::ops::ControlFlow::{Break, Continue};

use triapl_check::Semantics;
use triapl_check::exact::{PROBE, reconcile};
use triapl_check::meaning::{Meaning as Computed, Member};
use triapl_denotational::{Cpo, EgliMilner, Flat, apply_phi, solve};
use triapl_kernel::{Budget, Interpreter, Language, Model, Stop};

use crate::dialect::{Dialect, State};
use crate::domains::Value;
use crate::evaluate::{Evaluated, Evaluator, Skipped};
use crate::statement::{Meaning, Order, Text};

pub type Set<S> = EgliMilner<S>;

pub const ITEMS_PER_STATE: usize = 1000;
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
        by_engine(Semantics::Automatic, model, interpreter, budget).try_into()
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
) -> Computed<L::State> {
    if engine == Semantics::Automatic && budget.states() > PROBE {
        return Computed::automatic(model, interpreter, budget.clone());
    }
    let enumerated =
        (engine != Semantics::Exact).then(|| Computed::operational(model, interpreter, budget.clone()));
    let can_saturate = engine == Semantics::Automatic && model.language.stack().is_some();
    match enumerated {
        Some(enumerated) if !(can_saturate && matches!(enumerated.stop, Some(Stop::States(_)))) => enumerated,
        _ => Computed::exact(model, interpreter, budget.scaled(ITEMS_PER_STATE)).unwrap_or_else(|stop| {
            let mut part = enumerated.unwrap_or_else(|| Computed::unknown(engine, interpreter, None));
            part.stop = Some(budget.unscaled(stop));
            part
        }),
    }
}

impl<S: Copy + Ord + Hash> TryFrom<Computed<S>> for Found<S> {
    type Error = Stop;

    fn try_from(meaning: Computed<S>) -> Result<Self, Stop> {
        if let Some(stop) = meaning.stop {
            return Err(stop);
        } else if !meaning.sets().is_empty() {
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
    pub fn meaning(&mut self, meaning: &Meaning<D>, state: State<D>) -> Evaluated<Set<State<D>>> {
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
                let _ = self.each(binders, &mut |this, bound| {
                    sets.push(bound.and_then(|()| this.meaning(body, state)));
                    if sets.last().is_some_and(Result::is_ok) { Continue(()) } else { Break(()) }
                });
                let sets = sets.into_iter().collect::<Evaluated<Vec<_>>>()?;
                match is_union {
                    true => sets.iter().flat_map(Set::members).collect(),
                    false => Set::least_upper_bound(sets)
                        .ok_or_else(|| self.lacks("the sets of a `lub` have no upper bound".into()))?,
                }
            }
            Meaning::Within(powerdomain, inner) => powerdomain.project(&self.meaning(inner, state)?),
            Meaning::Beliefs(inner) => self
                .meaning(inner, state)?
                .lift(|end| Set::from_iter([Flat::Defined(self.model.language.observable(end))])),
        })
    }

    /// Hoare triples ask for the same meanings many times, so these are kept.
    pub fn operational(&mut self, program: Option<&Text>, state: State<D>) -> Evaluated<Found<State<D>>> {
        let interpreter = program.map(|program| self.interpreter(program)).transpose()?;
        let key = (interpreter.as_ref().map(|interpreter| interpreter.program), state);
        if let Some(known) = self.known.get(&key) {
            return Ok(known.clone()?);
        }
        D::start_at(&mut self.model.language, state);
        let found = self.meanings.operational(&mut self.model, interpreter.as_deref(), &mut self.budget);
        self.is_exact |= found.as_ref().is_ok_and(|found| found.is_exact);
        Ok(self.known.entry(key).or_insert(found).clone()?)
    }

    /// It may be known only in part.
    fn computed(
        &mut self,
        engine: Semantics,
        program: Option<&Text>,
        state: State<D>,
    ) -> Evaluated<Computed<State<D>>> {
        let interpreter = program.map(|program| self.interpreter(program)).transpose()?;
        D::start_at(&mut self.model.language, state);
        let meaning = by_engine(engine, &mut self.model, interpreter.as_deref(), &self.budget);
        self.is_exact |= meaning.semantics == Semantics::Exact && meaning.stop.is_none();
        Ok(meaning)
    }

    /// The values of two meanings at the initial state. If they are operational and too large to compute with,
    /// finite parts of them between which the same relations hold. Also says whether they are whole.
    pub fn sides(&mut self, sides: [&Meaning<D>; 2]) -> Evaluated<([Set<State<D>>; 2], bool)> {
        let plain = self
            .meaning(sides[0], self.own)
            .and_then(|left| Ok(([left, self.meaning(sides[1], self.own)?], true)));
        if !matches!(&plain, Err(Skipped::Stopped(Stop::Undecided(reason))) if reason == TOO_MANY) {
            return plain;
        }
        let Some([left, right]) = self.reconciled(sides)? else { return plain };
        let part = |mut side: Computed<_>| {
            side.exact = None;
            Found::try_from(side).map(|found| found.set)
        };
        Ok(([part(left)?, part(right)?], false))
    }

    fn reconciled(&mut self, sides: [&Meaning<D>; 2]) -> Evaluated<Option<[Computed<State<D>>; 2]>> {
        let Some(mut left) = self.known_part(sides[0], self.own)? else { return Ok(None) };
        let Some(mut right) = self.known_part(sides[1], self.own)? else { return Ok(None) };
        reconcile(&mut self.model, &mut [&mut left, &mut right], &mut self.budget);
        Ok(Some([left, right]))
    }

    /// As in `compare`, a meaning that was cut can still refute by what it has. `Some` if it does.
    pub(crate) fn are_apart(
        &mut self,
        meanings: [&Meaning<D>; 2],
        order: Order,
        details: &mut Vec<String>,
    ) -> Option<()> {
        let sides = self.reconciled(meanings).ok()??;
        let counts = |side: usize, member: &Member<State<D>>| match order {
            Order::Equal | Order::Different => true,
            Order::Subset => side == 0,
            Order::EgliMilner if side == 0 => member.is_some(),
            Order::EgliMilner => sides[0].diverges == Some(false),
        };
        let beyond = |side: usize| sides[side].beyond(&sides[1 - side]).find(|member| counts(side, member));
        let (side, member) = [0, 1].into_iter().find_map(|side| Some((side, beyond(side)?)))?;
        if self.explanation.is_some() {
            details.push(self.only_in(side, member, Some(&sides[side])));
        }
        Some(())
    }

    /// A member that one side has and the other has not, with a run to it if that side has runs.
    pub(crate) fn difference(
        &mut self,
        meanings: [&Meaning<D>; 2],
        sets: [&Set<State<D>>; 2],
    ) -> Option<String> {
        let beyond = |has: usize| {
            sets[has].members().find(|member| !sets[1 - has].members().any(|other| other == *member))
        };
        let (side, member) = [0, 1].into_iter().find_map(|side| Some((side, beyond(side)?)))?;
        let member = if let Flat::Defined(state) = member { Some(state) } else { None };
        let whole = self.known_part(meanings[side], self.own).ok().flatten();
        Some(self.only_in(side, member, whole.as_ref()))
    }

    fn only_in(
        &mut self,
        side: usize,
        member: Member<State<D>>,
        meaning: Option<&Computed<State<D>>>,
    ) -> String {
        let run = meaning.and_then(|meaning| meaning.run(&mut self.model, member));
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
        format!("only the {} side has {text}{}", ["left", "right"][side], by.unwrap_or_default())
    }

    /// A meaning with its large sets, and as far as it is known at a limit. `None` for one that is made of others
    /// and cannot be had in full.
    pub fn known_part(
        &mut self,
        meaning: &Meaning<D>,
        state: State<D>,
    ) -> Evaluated<Option<Computed<State<D>>>> {
        Ok(Some(match meaning {
            Meaning::At(inner, start) => {
                return D::start(self, start, state).and_then(|state| self.known_part(inner, state));
            }
            Meaning::Operational(program) => self.computed(Semantics::Automatic, program.as_ref(), state)?,
            Meaning::By(engine, program) => self.computed(*engine, program.as_ref(), state)?,
            Meaning::Denotational(program) => {
                let interpreter = self.interpreter(program)?;
                D::start_at(&mut self.model.language, state);
                Computed::denotational(&mut self.model, &interpreter, self.budget.clone())
            }
            _ => {
                let Ok(set) = self.meaning(meaning, state) else { return Ok(None) };
                let mut whole = Computed::unknown(Semantics::Denotational, None, None);
                whole.diverges = Some(set.has_bottom());
                set.states().iter().for_each(|&state| whole.add(state));
                whole
            }
        }))
    }

    pub(crate) fn is_infinite(&mut self) -> Evaluated<bool> {
        let meaning = self.computed(Semantics::Automatic, None, self.own)?;
        Ok(meaning.stop.map_or(Ok(meaning.is_infinite == Some(true)), Err)?)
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
        let noted = apply_phi(&mut self.model, program, note, state, &mut self.budget);
        noted.ok_or_else(|| self.lacks("`Phi` is given a meta-program that is not a loop".into()))??;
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
