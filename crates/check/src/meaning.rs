//! O_o, O_m and M in one shape, so that any two can be compared.

use rustc_hash::FxHashMap;
use serde::Serialize;
use triapl_denotational::{Powerdomain, solve};
use triapl_kernel::{Budget, Interpreter, Language, Model, Stop};
use triapl_operational::{Run, StateSpace, System};

/// How a meaning is computed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Semantics {
    /// From the state graph: O_o at the object level, O_m under an interpreter.
    Operational,
    /// As a least fixed point: M.
    Denotational,
}

impl Semantics {
    /// The paper's name for the meaning.
    pub fn symbol(self, interpreter: Option<&str>) -> &'static str {
        match (self, interpreter) {
            (Semantics::Operational, None) => "O_o",
            (Semantics::Operational, Some(_)) => "O_m",
            (Semantics::Denotational, _) => "M",
        }
    }
}

/// A member of a meaning: a state, or `None` for ⊥.
pub(crate) type Member<S> = Option<S>;

/// What is known of a meaning. All that is listed is in it; without a `stop`, nothing else is.
pub(crate) struct Meaning<S> {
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
    /// For each outcome, its state in `space`.
    numbers: FxHashMap<S, u32>,
}

impl<S: Copy + Ord + std::hash::Hash> Meaning<S> {
    pub fn operational<L: Language<State = S>>(
        model: &mut Model<L>,
        interpreter: Option<&Interpreter>,
        mut budget: Budget,
    ) -> Self {
        Meaning::of_space(System::new(model, interpreter).explore(&mut budget), interpreter)
    }

    pub fn of_space(space: StateSpace<S>, interpreter: Option<&Interpreter>) -> Self {
        Meaning {
            semantics: Semantics::Operational,
            powerdomain: Powerdomain::EgliMilner,
            interpreter: interpreter.cloned(),
            outcomes: space.outcomes().collect(),
            diverges: space.diverges(),
            stuck: space.gets_stuck(),
            stop: space.stop.clone(),
            size: space.graph.states(),
            numbers: space.outcomes().zip(space.graph.finished()).collect(),
            space: Some(space),
        }
    }

    pub fn denotational<L: Language<State = S>>(
        model: &mut Model<L>,
        interpreter: &Interpreter,
        mut budget: Budget,
    ) -> Self {
        let solution = solve(model, interpreter.program, &mut budget);
        let has_bottom = solution.value.has_bottom();
        Meaning {
            semantics: Semantics::Denotational,
            powerdomain: Powerdomain::EgliMilner,
            interpreter: Some(interpreter.clone()),
            outcomes: solution.value.states().to_vec(),
            diverges: (has_bottom || solution.stop.is_none()).then_some(has_bottom),
            // A stuck run adds nothing to M, so M cannot tell.
            stuck: None,
            stop: solution.stop,
            size: solution.equations,
            numbers: solution.value.states().iter().map(|&state| (state, 0)).collect(),
            space: None,
        }
    }

    /// What another powerdomain keeps of it.
    pub fn project(&self, powerdomain: Powerdomain) -> Self {
        let keeps = powerdomain.keeps_states(self.diverges == Some(true));
        Meaning {
            powerdomain,
            interpreter: self.interpreter.clone(),
            outcomes: if keeps { self.outcomes.clone() } else { Vec::new() },
            numbers: if keeps { self.numbers.clone() } else { FxHashMap::default() },
            diverges: self.diverges.filter(|_| powerdomain.keeps_bottom()),
            stop: self.stop.clone(),
            space: None,
            ..*self
        }
    }

    pub fn interpreter_name(&self) -> Option<String> {
        self.interpreter.as_ref().map(|interpreter| interpreter.name.clone())
    }

    pub fn symbol(&self) -> &'static str {
        self.semantics.symbol(self.interpreter.as_ref().map(|interpreter| interpreter.name.as_str()))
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

    /// A shortest run to an outcome, or a lasso for ⊥.
    pub fn run<L: Language<State = S>>(&self, model: &mut Model<L>, member: Member<S>) -> Option<Run> {
        let (space, mut system) = (self.space.as_ref()?, System::new(model, self.interpreter.as_ref()));
        match member {
            Some(state) => Some(system.run_to(space, *self.numbers.get(&state)?)),
            None if self.diverges == Some(true) => system.lasso(space),
            None => None,
        }
    }
}
