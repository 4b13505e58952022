//! Many languages as one, so that every tool is compiled once for all of them.
//!
//! That costs a dynamic call for each state. The core language would notice, and one that unifies terms does not.

use std::any::Any;
use std::ops::Range;

use rustc_hash::FxHashMap;
use triapl_base::Interner;
use triapl_syntax::{Cursor, Parsed};

use crate::meta::{Vocabulary, Words};
use crate::{About, Believed, Derivation, Label, Language, Model, Obstacle, Proof, Step, Undecided, View};

/// Enough for what the workbench explores, and little beside the graph of a large agent.
const REMEMBERED: usize = 1 << 16;

/// A configuration as two numbers that its language gives out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Ids {
    /// Goals, plans, events: all but the beliefs.
    pub control: u32,
    pub beliefs: u32,
}

/// Some language whose states are [`Ids`]. Its meta-actions and tests are numbered as they are read.
pub struct Erased {
    inner: Box<dyn Object>,
    initial: Ids,
    /// The steps of the first states that were asked about, at the object level or for a meta-action. A command asks
    /// the same for each semantics, interpreter and property, and here a step costs far more than a look-up.
    remembered: FxHashMap<(Option<u32>, Ids), Range<usize>>,
    steps: Vec<Step<Ids>>,
}

impl Model<Erased> {
    /// As [`Model::new`].
    pub fn erased<L: Language<State = Ids>>(
        language: L,
        vocabulary: impl Vocabulary<L> + 'static,
        built_in: Vec<(&str, String)>,
    ) -> Self {
        let words = Numbering(vocabulary.action_words().into_iter().map(str::to_string).collect());
        let (initial, vocabulary) = (language.initial(), Box::new(vocabulary));
        let inner = Known { language, vocabulary, actions: Interner::default(), tests: Interner::default() };
        Model::new(
            Erased { inner: Box::new(inner), initial, remembered: FxHashMap::default(), steps: Vec::new() },
            words,
            built_in,
        )
    }
}

impl Erased {
    /// The language itself, if it is this one.
    pub fn get<L: Language>(&self) -> Option<&L> {
        (&*self.inner as &dyn Any).downcast_ref::<Known<L>>().map(|known| &known.language)
    }

    pub fn get_mut<L: Language>(&mut self) -> Option<&mut L> {
        (&mut *self.inner as &mut dyn Any).downcast_mut::<Known<L>>().map(|known| &mut known.language)
    }

    /// Makes this the initial state.
    pub fn start_at(&mut self, state: Ids) {
        self.initial = state;
    }

    /// The steps of the object level, or of a meta-action.
    fn append<P: Proof>(
        &mut self,
        action: Option<u32>,
        state: Ids,
        out: &mut Vec<Step<Ids, P>>,
    ) -> Result<(), Undecided> {
        if P::IS_BUILT {
            let steps = self.inner.derivations(action, state)?.into_iter();
            out.extend(steps.map(|step| Step::new(step.label, step.target, P::axiom(|| step.proof))));
            return Ok(());
        }
        let plain = |step: &Step<Ids>| Step::new(step.label, step.target, P::axiom(Derivation::default));
        if let Some(known) = self.remembered.get(&(action, state)) {
            out.extend(self.steps[known.clone()].iter().map(plain));
            return Ok(());
        }
        let steps = self.inner.steps(action, state)?;
        out.extend(steps.iter().map(plain));
        if self.remembered.len() < REMEMBERED {
            self.remembered.insert((action, state), self.steps.len()..self.steps.len() + steps.len());
            self.steps.extend(steps);
        }
        Ok(())
    }
}

impl Language for Erased {
    type State = Ids;
    type Action = u32;
    type Test = u32;

    fn initial(&self) -> Ids {
        self.initial
    }

    fn is_final(&self, state: Ids) -> bool {
        self.inner.is_final(state)
    }

    fn steps<P: Proof>(&mut self, state: Ids, out: &mut Vec<Step<Ids, P>>) -> Result<(), Undecided> {
        self.append(None, state, out)
    }

    fn perform<P: Proof>(
        &mut self,
        action: u32,
        state: Ids,
        out: &mut Vec<Step<Ids, P>>,
    ) -> Result<(), Undecided> {
        self.append(Some(action), state, out)
    }

    fn holds(&mut self, test: u32, state: Ids) -> Result<bool, Undecided> {
        self.inner.holds(test, state)
    }

    fn view(&self, state: Ids) -> View {
        self.inner.view(state)
    }

    fn observable(&self, state: Ids) -> Ids {
        self.inner.observable(state)
    }

    fn believed(&mut self, state: Ids, wanted: &dyn Fn(&str) -> bool) -> Result<Believed, Undecided> {
        self.inner.believed(state, wanted)
    }

    fn label(&self, label: Label) -> String {
        self.inner.label(label)
    }

    fn task(&self, label: Label) -> Label {
        self.inner.task(label)
    }

    fn assumes_fairness(&self) -> bool {
        self.inner.assumes_fairness()
    }

    fn parties(&self, label: Label) -> Vec<String> {
        self.inner.parties(label)
    }

    fn obstacles(&mut self, about: About<u32>, state: Ids) -> Vec<Obstacle> {
        self.inner.obstacles(about, state)
    }

    fn shows_stuck_states(&self) -> bool {
        self.inner.shows_stuck_states()
    }

    fn unscheduled(&mut self, state: Ids) -> Ids {
        self.inner.unscheduled(state)
    }

    fn twin(&self) -> Option<Erased> {
        let (remembered, steps) = (self.remembered.clone(), self.steps.clone());
        Some(Erased { inner: self.inner.twin()?, initial: self.initial, remembered, steps })
    }

    fn adopt(&mut self, twin: &Erased, states: &mut [Ids]) {
        self.inner.adopt(twin, states)
    }

    fn memory(&self) -> usize {
        self.inner.memory() + 33 * self.remembered.capacity() + size_of_val(&self.steps[..])
    }
}

/// Reads with the language's own vocabulary. It keeps the words that start a meta-action.
struct Numbering(Vec<String>);

impl Vocabulary<Erased> for Numbering {
    fn action(&mut self, language: &mut Erased, cursor: &mut Cursor<'_>) -> Option<Parsed<u32>> {
        language.inner.read_action(cursor)
    }

    fn test(&mut self, language: &mut Erased, cursor: &mut Cursor<'_>) -> Parsed<u32> {
        language.inner.read_test(cursor)
    }

    fn action_words(&self) -> Vec<&str> {
        self.0.iter().map(String::as_str).collect()
    }
}

/// [`Language`] and [`Vocabulary`] without their generic parts.
trait Object: Any + Send {
    fn is_final(&self, state: Ids) -> bool;
    fn steps(&mut self, action: Option<u32>, state: Ids) -> Result<Vec<Step<Ids>>, Undecided>;
    fn derivations(
        &mut self,
        action: Option<u32>,
        state: Ids,
    ) -> Result<Vec<Step<Ids, Derivation>>, Undecided>;
    fn holds(&mut self, test: u32, state: Ids) -> Result<bool, Undecided>;
    fn view(&self, state: Ids) -> View;
    fn observable(&self, state: Ids) -> Ids;
    fn believed(&mut self, state: Ids, wanted: &dyn Fn(&str) -> bool) -> Result<Believed, Undecided>;
    fn label(&self, label: Label) -> String;
    fn task(&self, label: Label) -> Label;
    fn assumes_fairness(&self) -> bool;
    fn parties(&self, label: Label) -> Vec<String>;
    fn obstacles(&mut self, about: About<u32>, state: Ids) -> Vec<Obstacle>;
    fn shows_stuck_states(&self) -> bool;
    fn unscheduled(&mut self, state: Ids) -> Ids;
    fn twin(&self) -> Option<Box<dyn Object>>;
    fn adopt(&mut self, twin: &Erased, states: &mut [Ids]);
    fn memory(&self) -> usize;
    fn read_action(&mut self, cursor: &mut Cursor<'_>) -> Option<Parsed<u32>>;
    fn read_test(&mut self, cursor: &mut Cursor<'_>) -> Parsed<u32>;
}

struct Known<L: Language> {
    language: L,
    vocabulary: Box<dyn Vocabulary<L>>,
    actions: Interner<L::Action>,
    tests: Interner<L::Test>,
}

impl<L: Language<State = Ids>> Known<L> {
    fn transitions<P: Proof>(
        &mut self,
        action: Option<u32>,
        state: Ids,
    ) -> Result<Vec<Step<Ids, P>>, Undecided> {
        let mut steps = Vec::new();
        match action {
            None => self.language.steps(state, &mut steps)?,
            Some(action) => self.language.perform(self.actions[action], state, &mut steps)?,
        }
        Ok(steps)
    }
}

impl<L: Language<State = Ids>> Object for Known<L> {
    fn is_final(&self, state: Ids) -> bool {
        self.language.is_final(state)
    }

    fn steps(&mut self, action: Option<u32>, state: Ids) -> Result<Vec<Step<Ids>>, Undecided> {
        self.transitions(action, state)
    }

    fn derivations(
        &mut self,
        action: Option<u32>,
        state: Ids,
    ) -> Result<Vec<Step<Ids, Derivation>>, Undecided> {
        self.transitions(action, state)
    }

    fn holds(&mut self, test: u32, state: Ids) -> Result<bool, Undecided> {
        self.language.holds(self.tests[test], state)
    }

    fn view(&self, state: Ids) -> View {
        self.language.view(state)
    }

    fn observable(&self, state: Ids) -> Ids {
        self.language.observable(state)
    }

    fn believed(&mut self, state: Ids, wanted: &dyn Fn(&str) -> bool) -> Result<Believed, Undecided> {
        self.language.believed(state, wanted)
    }

    fn label(&self, label: Label) -> String {
        self.language.label(label)
    }

    fn task(&self, label: Label) -> Label {
        self.language.task(label)
    }

    fn assumes_fairness(&self) -> bool {
        self.language.assumes_fairness()
    }

    fn parties(&self, label: Label) -> Vec<String> {
        self.language.parties(label)
    }

    fn obstacles(&mut self, about: About<u32>, state: Ids) -> Vec<Obstacle> {
        let about = match about {
            About::Nearest => About::Nearest,
            About::Action(action) => About::Action(self.actions[action]),
            About::All => About::All,
        };
        self.language.obstacles(about, state)
    }

    fn shows_stuck_states(&self) -> bool {
        self.language.shows_stuck_states()
    }

    fn unscheduled(&mut self, state: Ids) -> Ids {
        self.language.unscheduled(state)
    }

    fn twin(&self) -> Option<Box<dyn Object>> {
        let vocabulary = Box::new(Words { actions: Vec::new(), tests: Vec::new() });
        let (actions, tests) = (self.actions.clone(), self.tests.clone());
        Some(Box::new(Known { language: self.language.twin()?, vocabulary, actions, tests }))
    }

    fn adopt(&mut self, twin: &Erased, states: &mut [Ids]) {
        self.language.adopt(twin.get().expect("a twin is in the same language"), states)
    }

    fn memory(&self) -> usize {
        self.language.memory()
    }

    fn read_action(&mut self, cursor: &mut Cursor<'_>) -> Option<Parsed<u32>> {
        Some(self.vocabulary.action(&mut self.language, cursor)?.map(|action| self.actions.intern(action)))
    }

    fn read_test(&mut self, cursor: &mut Cursor<'_>) -> Parsed<u32> {
        self.vocabulary.test(&mut self.language, cursor).map(|test| self.tests.intern(test))
    }
}
