//! Meanings by saturation, and when to turn to it.

use std::hash::Hash;

use serde::Serialize;
use triapl_kernel::{Budget, Interpreter, Language, Model, Stop, View};
use triapl_operational::System;
use triapl_pushdown::{Automaton, Saturation, saturate};

use crate::meaning::{Meaning, Semantics};

/// A state of the graph is a few items, so the default limit on those is higher.
const ITEMS: usize = 16_000_000;
/// What is spent on finding out early that a graph is infinite.
pub const PROBE: usize = 20_000;
/// The members of a large set that are listed.
const FIRST_MEMBERS: usize = 5;

pub struct Exact<S> {
    pub saturation: Saturation<S>,
    /// Outcomes that are too many to list: a state with the empty plan, and its plans.
    pub sets: Vec<(S, Automaton)>,
}

/// The plans that go with one belief base, where they are infinitely many or too many to list.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct PlanSet {
    /// The rest of the state, with an empty plan.
    #[serde(flatten)]
    pub state: View,
    /// Whether the set is finite.
    pub finite: bool,
    /// A deterministic automaton that starts in its first state. For each state: whether a plan can end there,
    /// and the state after each symbol.
    pub automaton: Vec<(bool, Vec<(String, usize)>)>,
}

impl<S: Copy + Ord + Hash> Meaning<S> {
    /// By saturation. What a cut one has found is not used: the caller falls back on enumeration.
    pub fn exact<L: Language<State = S>>(
        model: &mut Model<L>,
        interpreter: Option<&Interpreter>,
        budget: Budget,
    ) -> Result<Self, Stop> {
        let (mut system, mut budget) = (System::new(model, interpreter), budget.states_by_default(ITEMS));
        let saturation = saturate(&mut system, &mut budget)
            .unwrap_or(Err(Stop::Undecided("this language has no exact semantics".into())))?;
        let ends = saturation.ends(&mut system, &mut budget)?;
        let mut meaning = Meaning::unknown(Semantics::Exact, interpreter, None);
        (meaning.diverges, meaning.stuck) =
            (Some(saturation.diverges()), Some(!saturation.stuck().is_empty()));
        (meaning.size, meaning.is_infinite) = (saturation.items(), Some(saturation.is_infinite));
        ends.states.into_iter().for_each(|state| meaning.add(state));
        for (key, plans) in &ends.sets {
            plans.members().take(FIRST_MEMBERS).for_each(|plan| meaning.add(with_plan(model, *key, &plan)));
        }
        meaning.exact = Some(Exact { saturation, sets: ends.sets });
        Ok(meaning)
    }

    /// By enumeration if that finishes, and else by saturation. A limit on depth is taken to ask for a part of
    /// a finite graph, and gives way only to an infinite one.
    pub fn automatic<L: Language<State = S>>(
        model: &mut Model<L>,
        interpreter: Option<&Interpreter>,
        budget: Budget,
    ) -> Self {
        Probe::new(model, interpreter, &budget).finish(model, interpreter, budget)
    }

    /// The members of its large but finite sets that are not listed at first.
    pub fn unlisted(&self) -> usize {
        let counts = self.sets().iter().filter_map(|(_, plans)| plans.count());
        counts.fold(0, |sum, count| sum.saturating_add(count - FIRST_MEMBERS))
    }

    pub fn sets(&self) -> &[(S, Automaton)] {
        self.exact.as_ref().map_or(&[], |exact| &exact.sets)
    }

    pub fn plan_sets<L: Language<State = S>>(&self, model: &mut Model<L>) -> Vec<PlanSet> {
        let set = |(key, plans): &(S, Automaton)| {
            let mut step = |(&symbol, &target): (&u32, &u32)| {
                let state = with_plan(model, *key, &[symbol]);
                (model.language.stack().map(|stack| stack.spell(state)).unwrap_or_default(), target as usize)
            };
            let automaton = plans
                .states
                .iter()
                .map(|(accepts, steps)| (*accepts, steps.iter().map(&mut step).collect()))
                .collect();
            PlanSet { state: model.language.view(*key), finite: plans.count().is_some(), automaton }
        };
        self.sets().iter().map(set).collect()
    }
}

/// The first look that [`Meaning::automatic`] takes.
pub(crate) enum Probe<S> {
    /// The graph is small, or it is infinite.
    Settled(Meaning<S>),
    /// It has to be enumerated. If saturation was quick, here is what that gave.
    Large(Option<Meaning<S>>),
}

impl<S: Copy + Ord + Hash> Probe<S> {
    pub fn new<L: Language<State = S>>(
        model: &mut Model<L>,
        interpreter: Option<&Interpreter>,
        budget: &Budget,
    ) -> Self {
        let probe = budget.clone().with_states(budget.states().min(PROBE));
        let small = Meaning::operational(model, interpreter, probe.clone());
        if small.stop.is_none() {
            return Probe::Settled(small);
        }
        match Meaning::exact(model, interpreter, probe).ok() {
            Some(exact) if exact.is_infinite == Some(true) => Probe::Settled(exact),
            exact if budget.states() > PROBE => Probe::Large(exact),
            exact => {
                Probe::Settled(Probe::Large(exact).settle(model, interpreter, budget.clone(), |_| small))
            }
        }
    }

    pub fn is_large(&self) -> bool {
        matches!(self, Probe::Large(_))
    }

    pub fn finish<L: Language<State = S>>(
        self,
        model: &mut Model<L>,
        interpreter: Option<&Interpreter>,
        budget: Budget,
    ) -> Meaning<S> {
        self.settle(model, interpreter, budget.clone(), |model| {
            Meaning::operational(model, interpreter, budget)
        })
    }

    /// The same, where the caller has its own way to enumerate a large graph.
    pub fn settle<L: Language<State = S>>(
        self,
        model: &mut Model<L>,
        interpreter: Option<&Interpreter>,
        budget: Budget,
        enumerate: impl FnOnce(&mut Model<L>) -> Meaning<S>,
    ) -> Meaning<S> {
        let exact = match self {
            Probe::Settled(meaning) => return meaning,
            Probe::Large(exact) => exact,
        };
        let enumerated = enumerate(model);
        match enumerated.stop {
            None | Some(Stop::Depth(_)) => enumerated,
            Some(Stop::States(_) | Stop::Memory(_)) => {
                exact.or_else(|| Meaning::exact(model, interpreter, budget).ok()).unwrap_or(enumerated)
            }
            Some(_) => exact.unwrap_or(enumerated),
        }
    }
}

/// Lists enough members of the large sets that the meanings can be compared by their lists alone: for each set
/// that is not included in another meaning a member that shows it, and then whatever any meaning lists.
pub fn reconcile<L: Language>(
    model: &mut Model<L>,
    meanings: &mut [&mut Meaning<L::State>],
    budget: &mut Budget,
) {
    if meanings.iter().all(|meaning| meaning.sets().is_empty()) {
        return;
    }
    let mut listed: Vec<L::State> = meanings.iter().flat_map(|meaning| meaning.outcomes.clone()).collect();
    let mut stop = None;
    for ((key, plans), other) in meanings
        .iter()
        .flat_map(|meaning| meaning.sets())
        .flat_map(|set| meanings.iter().map(move |other| (set, other)))
    {
        let beyond = match other.sets().iter().find(|(other, _)| other == key) {
            Some((_, theirs)) => {
                plans.beyond(theirs, budget).unwrap_or_else(|reason| stop.replace(reason).and(None))
            }
            // A list of any length lacks one of that many members and one more. A partial one refutes nothing.
            None if other.stop.is_none() => {
                plans.members().find(|plan| other.contains(Some(with_plan(model, *key, plan))) == Some(false))
            }
            None => None,
        };
        listed.extend(beyond.map(|plan| with_plan(model, *key, &plan)));
    }
    for meaning in meanings.iter_mut().filter(|meaning| !meaning.sets().is_empty()) {
        for &state in &listed {
            let (key, plan) = (
                with_plan(model, state, &[]),
                model.language.stack().map(|stack| stack.symbols(state)).unwrap_or_default(),
            );
            if meaning.sets().iter().any(|(own, plans)| *own == key && plans.accepts(&plan)) {
                meaning.add(state);
            }
        }
        meaning.stop = stop.clone();
    }
}

fn with_plan<L: Language>(model: &mut Model<L>, state: L::State, plan: &[u32]) -> L::State {
    model.language.stack().map_or(state, |stack| stack.with_symbols(state, plan))
}
