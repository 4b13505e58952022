//! O_o, O_m and M in one shape, so that any two can be compared.

use std::sync::Mutex;

use rustc_hash::FxHashMap;
use serde::Serialize;
use triapl_denotational::{Powerdomain, Solution, approximants, solve};
use triapl_kernel::{Budget, Interpreter, Language, Model, Stop};
use triapl_operational::{Run, StateSpace, System};

use crate::exact::Exact;

/// Each round can add rows to a table, so the default is modest.
const APPROXIMANT_ROUNDS: usize = 16;
const APPROXIMANT_STATES: usize = 50_000;

/// How a meaning is computed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Semantics {
    /// From the state graph: O_o at the object level, O_m under an interpreter.
    Operational,
    /// As a least fixed point: M.
    Denotational,
    /// The same as the operational one, by pushdown saturation, which also ends on infinite graphs.
    Exact,
    /// Operational if the graph is within the limits, and else exact. A report names the one that it used.
    Automatic,
}

impl Semantics {
    /// The paper's name for the meaning.
    pub fn symbol(self, interpreter: Option<&str>) -> &'static str {
        match (self, interpreter) {
            (Semantics::Denotational, _) => "M",
            (_, None) => "O_o",
            (_, Some(_)) => "O_m",
        }
    }
}

/// A member of a meaning: a state, or `None` for ⊥.
pub type Member<S> = Option<S>;

/// Gives the run to the state of a number, or else a lasso.
type Runs = Mutex<Box<dyn FnMut(Option<u32>) -> Option<Run> + Send>>;

/// What is known of a meaning. All that is listed is in it; without a `stop`, nothing else is.
pub struct Meaning<S> {
    pub semantics: Semantics,
    pub powerdomain: Powerdomain,
    pub interpreter: Option<Interpreter>,
    pub outcomes: Vec<S>,
    pub diverges: Option<bool>,
    pub stuck: Option<bool>,
    pub stop: Option<Stop>,
    /// States of the graph, or equations.
    pub size: usize,
    /// Where runs are found. Drop it if none are needed.
    pub space: Option<StateSpace<S>>,
    /// The same for an exact meaning. If that has large sets, only some of their members are listed.
    pub exact: Option<Exact<S>>,
    /// Whether the state graph is infinite.
    pub is_infinite: Option<bool>,
    /// If it is an approximant of M, which one.
    pub round: Option<usize>,
    /// For each outcome, its state in `space`.
    numbers: FxHashMap<S, u32>,
    /// In place of `space`, if that is a twin's.
    runs: Option<Runs>,
}

impl<S: Copy + Ord + std::hash::Hash> Meaning<S> {
    pub fn operational<L: Language<State = S>>(
        model: &mut Model<L>,
        interpreter: Option<&Interpreter>,
        mut budget: Budget,
    ) -> Self {
        Meaning::of_space(System::new(model, interpreter).explore(&mut budget), interpreter)
    }

    /// A meaning of which nothing is known yet.
    pub fn unknown(semantics: Semantics, interpreter: Option<&Interpreter>, stop: Option<Stop>) -> Self {
        Meaning {
            semantics,
            powerdomain: Powerdomain::EgliMilner,
            interpreter: interpreter.cloned(),
            outcomes: Vec::new(),
            diverges: None,
            stuck: None,
            stop,
            size: 0,
            space: None,
            exact: None,
            is_infinite: None,
            round: None,
            numbers: FxHashMap::default(),
            runs: None,
        }
    }

    pub fn add(&mut self, outcome: S) {
        if self.numbers.insert(outcome, 0).is_none() {
            self.outcomes.push(outcome);
        }
    }

    pub fn of_space(space: StateSpace<S>, interpreter: Option<&Interpreter>) -> Self {
        let unknown = Meaning::unknown(Semantics::Operational, interpreter, space.stop.clone());
        Meaning {
            outcomes: space.outcomes().collect(),
            diverges: space.diverges(),
            stuck: space.gets_stuck(),
            size: space.graph.states(),
            is_infinite: space.stop.is_none().then_some(false),
            numbers: space.outcomes().zip(space.graph.finished()).collect(),
            space: Some(space),
            ..unknown
        }
    }

    /// A stuck run adds nothing to M, so M cannot tell whether there is one.
    pub fn denotational<L: Language<State = S>>(
        model: &mut Model<L>,
        interpreter: &Interpreter,
        mut budget: Budget,
    ) -> Self {
        let Solution { value, stop, equations } = solve(model, interpreter.program, &mut budget);
        let diverges = (value.has_bottom() || stop.is_none()).then_some(value.has_bottom());
        let mut meaning = Meaning {
            diverges,
            size: equations,
            ..Meaning::unknown(Semantics::Denotational, Some(interpreter), stop)
        };
        value.states().iter().for_each(|&state| meaning.add(state));
        meaning
    }

    /// An approximant of M, for when the fixed point has too many states. Its ⊥ says nothing about M's.
    pub fn approximant<L: Language<State = S>>(
        model: &mut Model<L>,
        interpreter: &Interpreter,
        budget: Budget,
    ) -> Self {
        let mut budget = budget.states_by_default(APPROXIMANT_STATES);
        let mut chain = approximants(
            model,
            interpreter.program,
            budget.depth().unwrap_or(APPROXIMANT_ROUNDS),
            &mut budget,
        );
        let mut meaning = Meaning::unknown(Semantics::Denotational, Some(interpreter), chain.stop);
        if let Some((_, set)) = chain.changes.pop() {
            set.states().iter().for_each(|&state| meaning.add(state));
            meaning.diverges = meaning.stop.is_none().then_some(set.has_bottom());
            meaning.round = Some(chain.rounds);
        }
        meaning
    }

    /// An enumerated or denotational meaning that `twin` has computed, in the states of `model`.
    pub fn adopted<L: Language<State = S>>(mut self, model: &mut Model<L>, mut twin: Model<L>) -> Self
    where
        S: Send + 'static,
    {
        let numbers: Vec<u32> = self.outcomes.iter().map(|state| self.numbers[state]).collect();
        if !self.outcomes.is_empty() {
            model.language.adopt(&twin.language, &mut self.outcomes);
        }
        self.numbers = self.outcomes.iter().copied().zip(numbers).collect();
        if let Some(space) = self.space.take() {
            let interpreter = self.interpreter.clone();
            self.runs = Some(Mutex::new(Box::new(move |number| {
                run_in(&space, System::new(&mut twin, interpreter.as_ref()), number)
            })));
        }
        self
    }

    /// What another powerdomain keeps of it.
    pub fn project(&self, powerdomain: Powerdomain) -> Self {
        // While there may be a ⊥, no state is known to be in the Smyth meaning.
        let keeps = powerdomain.keeps_states(self.diverges != Some(false));
        Meaning {
            powerdomain,
            interpreter: self.interpreter.clone(),
            outcomes: if keeps { self.outcomes.clone() } else { Vec::new() },
            numbers: if keeps { self.numbers.clone() } else { FxHashMap::default() },
            diverges: self.diverges.filter(|_| powerdomain.keeps_bottom()),
            stop: self.stop.clone(),
            space: None,
            exact: None,
            runs: None,
            ..*self
        }
    }

    pub fn interpreter_name(&self) -> Option<String> {
        self.interpreter.as_ref().map(|interpreter| interpreter.name.clone())
    }

    pub fn symbol(&self) -> &'static str {
        self.semantics.symbol(self.interpreter.as_ref().map(|interpreter| interpreter.name.as_str()))
    }

    /// The stuck states of its graph, or the stuck items of its saturation.
    pub fn stuck_numbers(&self) -> impl Iterator<Item = u32> {
        let items = self.exact.iter().flat_map(|exact| exact.saturation.stuck()).copied();
        self.space.iter().flat_map(|space| space.graph.stuck()).chain(items)
    }

    /// `None` if it is not known.
    pub fn contains(&self, member: Member<S>) -> Option<bool> {
        let Some(state) = member else { return self.diverges };
        let found = self.numbers.contains_key(&state);
        (found || self.stop.is_none()).then_some(found)
    }

    /// The members that are certainly not in `other`, with ⊥ first.
    pub fn beyond<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = Member<S>> + 'a {
        let bottom = (self.diverges == Some(true)).then_some(None);
        let members = bottom.into_iter().chain(self.outcomes.iter().copied().map(Some));
        members.filter(|&member| other.contains(member) == Some(false))
    }

    /// Whether both are known in full and have the same members.
    pub fn is_equal(&self, other: &Self) -> bool {
        self.stop.is_none()
            && other.stop.is_none()
            && self.beyond(other).chain(other.beyond(self)).next().is_none()
    }

    /// A run to an outcome, a shortest one if it is from the graph, or a lasso for ⊥.
    pub fn run<L: Language<State = S>>(&self, model: &mut Model<L>, member: Member<S>) -> Option<Run> {
        if let Some(Exact { saturation, .. }) = &self.exact {
            let system = &mut System::new(model, self.interpreter.as_ref());
            return match member {
                Some(state) => saturation.run_to(system, state),
                None => saturation.lasso(system),
            };
        }
        let number = match member {
            Some(state) => Some(*self.numbers.get(&state)?),
            None if self.diverges == Some(true) => None,
            None => return None,
        };
        match &self.runs {
            Some(runs) => runs.lock().ok()?(number),
            None => run_in(self.space.as_ref()?, System::new(model, self.interpreter.as_ref()), number),
        }
    }
}

fn run_in<L: Language>(
    space: &StateSpace<L::State>,
    mut system: System<'_, L>,
    number: Option<u32>,
) -> Option<Run> {
    match number {
        Some(number) => Some(system.run_to(space, number)),
        None => system.lasso(space),
    }
}
