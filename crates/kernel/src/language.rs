//! The trait that a language implements to get every tool.

use std::hash::Hash;

use serde::Serialize;

use crate::{Believed, Proof, Stack, Undecided, View};

/// One program of some language, with its transition rules.
///
/// Methods take `&mut self` so that a language can intern what it builds. Apart from that they are
/// functions: the same arguments give the same answer, in the same order.
pub trait Language: Send + 'static {
    /// A configuration of the object level, as a few ids. Equal values are the same configuration and
    /// different values are different ones, so a language normalises before it interns.
    type State: Copy + Ord + Hash + Send + Sync;
    /// A basic statement of meta-programs, such as `execute` or `apply(r)`.
    type Action: Copy + Eq + Hash + Send + Sync;
    /// A basic test of meta-programs, such as `notEmptyPlan`.
    type Test: Copy + Eq + Hash + Send + Sync;

    /// Where every computation starts.
    fn initial(&self) -> Self::State;

    /// Whether a computation that has come here is finished. A final state may still have steps.
    fn is_final(&self, state: Self::State) -> bool;

    /// Appends the object-level transitions of `state`. There are finitely many.
    fn steps<P: Proof>(
        &mut self,
        state: Self::State,
        out: &mut Vec<Step<Self::State, P>>,
    ) -> Result<(), Undecided>;

    /// Appends the results of a meta-action: none if it is not enabled, and possibly several.
    fn perform<P: Proof>(
        &mut self,
        action: Self::Action,
        state: Self::State,
        out: &mut Vec<Step<Self::State, P>>,
    ) -> Result<(), Undecided>;

    /// The truth value of a test: W of Plan Revision, definition 12.
    fn holds(&mut self, test: Self::Test, state: Self::State) -> Result<bool, Undecided>;

    /// The state in the user's notation.
    fn view(&self, state: Self::State) -> View;

    /// Some state whose view has the same observable parts. Tools spell an observation once for each such
    /// state, so it pays to drop all else.
    fn observable(&self, state: Self::State) -> Self::State {
        state
    }

    /// What an observer who compares two programs sees of a state. Beside the observable parts of its view, that is
    /// what the program believes without showing it, such as the atoms that its rules derive. Of those it may leave
    /// out the ones whose names are not `wanted`.
    #[doc(hidden)]
    fn believed(
        &mut self,
        state: Self::State,
        _wanted: &dyn Fn(&str) -> bool,
    ) -> Result<Believed, Undecided> {
        Ok(self.view(state).observation().into())
    }

    /// The spelling of a label that [`steps`](Self::steps) or [`perform`](Self::perform) gave.
    fn label(&self, label: Label) -> String;

    /// What weak fairness is fair to: steps whose labels have the same task count as one. A fair run does not
    /// pass a task over for ever while it is on offer.
    fn task(&self, label: Label) -> Label {
        label
    }

    /// Whether temporal properties speak of the weakly fair runs only, unless the user says otherwise.
    fn assumes_fairness(&self) -> bool {
        false
    }

    /// In a system of several agents, who takes the steps with this label: one agent, or a sender and then a
    /// receiver. A run is drawn as a sequence diagram from this.
    fn parties(&self, _label: Label) -> Vec<String> {
        Vec::new()
    }

    /// Why transitions that one might expect in `state` are not there.
    fn obstacles(&mut self, _about: About<Self::Action>, _state: Self::State) -> Vec<Obstacle> {
        Vec::new()
    }

    /// Whether a stuck state is how its programs report a failure, and so is listed beside the outcomes unasked.
    #[doc(hidden)]
    fn shows_stuck_states(&self) -> bool {
        false
    }

    /// The state without what only meta-actions keep in it, such as the order of a scheduler's queue.
    #[doc(hidden)]
    fn unscheduled(&mut self, state: Self::State) -> Self::State {
        state
    }

    /// The language as a pushdown system, if it is one. That gives it exact meanings for infinite graphs.
    #[doc(hidden)]
    fn stack(&mut self) -> Option<&mut dyn Stack<Self::State>> {
        None
    }

    /// A copy in which every id so far means the same, for another thread to work on.
    #[doc(hidden)]
    fn twin(&self) -> Option<Self>
    where
        Self: Sized,
    {
        None
    }

    /// Turns states of its [`twin`](Self::twin) into its own.
    #[doc(hidden)]
    fn adopt(&mut self, _twin: &Self, _states: &mut [Self::State]) {}

    /// About how many bytes the interned values take. It counts towards the memory limit.
    fn memory(&self) -> usize {
        0
    }
}

/// The kind of a transition: a number that the language gives out and can spell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Label(u32);

impl Label {
    /// A step of a meta-program that has no counterpart at the object level.
    pub const IDLE: Label = Label(u32::MAX);

    /// A language's own label. `number` is below `u32::MAX`.
    pub const fn new(number: u32) -> Label {
        Label(number)
    }

    /// The number that it was made from.
    pub const fn number(self) -> u32 {
        self.0
    }
}

/// A transition from some given state.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Step<S, P = ()> {
    /// What kind of step it is.
    pub label: Label,
    /// Where it leads.
    pub target: S,
    /// Its derivation, if the caller wants one.
    pub proof: P,
}

impl<S, P> Step<S, P> {
    /// A transition with the given parts.
    pub fn new(label: Label, target: S, proof: P) -> Self {
        Step { label, target, proof }
    }
}

/// Which missing transitions [`Language::obstacles`] is asked about.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum About<A> {
    /// Those that came closest to being possible: enough to explain a stuck state.
    Nearest,
    /// The same, among the results of one meta-action.
    Action(A),
    /// Those of every rule.
    All,
}

/// Why one transition is not possible.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Obstacle {
    /// The label that the transition would have, such as `apply(r1)`.
    pub subject: String,
    /// The premise that fails.
    pub reason: String,
}

impl Obstacle {
    /// An obstacle with the given parts.
    pub fn new(subject: impl Into<String>, reason: impl Into<String>) -> Obstacle {
        Obstacle { subject: subject.into(), reason: reason.into() }
    }
}
