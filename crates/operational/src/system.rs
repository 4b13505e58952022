//! The two transition systems, Trans_o and Trans_m, behind one interface.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use triapl_kernel::meta::Program;
use triapl_kernel::{About, Interpreter, Label, Language, Model, Obstacle, Proof, Step, Undecided, View};

/// A meta-configuration ⟨P, s⟩ (definition 7). At the object level the program is always empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Configuration<S> {
    pub program: Program,
    pub state: S,
}

pub type Steps<L, P> = Vec<Step<Configuration<<L as Language>::State>, P>>;

pub struct System<'a, L: Language> {
    pub(crate) model: &'a mut Model<L>,
    /// `None` at the object level.
    interpreter: Option<Interpreter>,
    /// A long run repeats a few labels, so each is spelt once.
    spellings: FxHashMap<Label, Arc<str>>,
}

/// Room for the steps of one configuration, reused so that a step allocates nothing.
pub struct Scratch<L: Language, P> {
    pub steps: Steps<L, P>,
    pub(crate) basic: Vec<Step<L::State, P>>,
}

impl<L: Language, P> Default for Scratch<L, P> {
    fn default() -> Self {
        Scratch { steps: Vec::new(), basic: Vec::new() }
    }
}

impl<'a, L: Language> System<'a, L> {
    /// The meta level under `interpreter`, or else the object level.
    pub fn new(model: &'a mut Model<L>, interpreter: Option<&Interpreter>) -> Self {
        System { model, interpreter: interpreter.cloned(), spellings: FxHashMap::default() }
    }

    pub fn initial(&self) -> Configuration<L::State> {
        let program = self.interpreter.as_ref().map_or(Program::EMPTY, |interpreter| interpreter.program);
        Configuration { program, state: self.model.language.initial() }
    }

    pub fn language(&mut self) -> &mut L {
        &mut self.model.language
    }

    pub fn model(&self) -> &Model<L> {
        self.model
    }

    pub fn model_mut(&mut self) -> &mut Model<L> {
        self.model
    }

    pub fn is_meta_level(&self) -> bool {
        self.interpreter.is_some()
    }

    pub fn interpreter_name(&self) -> Option<String> {
        self.interpreter.as_ref().map(|interpreter| interpreter.name.clone())
    }

    /// Whether a computation ends here (definition 17).
    #[inline]
    pub fn is_final(&self, configuration: Configuration<L::State>) -> bool {
        match self.interpreter {
            None => self.model.language.is_final(configuration.state),
            Some(_) => configuration.program == Program::EMPTY,
        }
    }

    /// Leaves the distinct transitions of `source` in `out.steps`.
    #[inline]
    pub fn successors<P: Proof>(
        &mut self,
        source: Configuration<L::State>,
        out: &mut Scratch<L, P>,
    ) -> Result<(), Undecided> {
        out.steps.clear();
        out.basic.clear();
        if self.interpreter.is_some() {
            self.meta_steps(source.program, source.state, out)?;
        } else {
            self.model.language.steps(source.state, &mut out.basic)?;
            out.terminate_basic();
        }
        // Rising labels, which is the usual case, cannot repeat.
        if !out.steps.is_sorted_by(|a, b| a.label < b.label) {
            let mut seen = FxHashSet::default();
            out.steps.retain(|step| seen.insert((step.label, step.target)));
        }
        Ok(())
    }

    pub(crate) fn steps<P: Proof>(
        &mut self,
        source: Configuration<L::State>,
    ) -> Result<Steps<L, P>, Undecided> {
        let mut out = Scratch::default();
        self.successors(source, &mut out)?;
        Ok(out.steps)
    }

    /// The state, followed at the meta level by what is left of the interpreter.
    pub fn view(&self, configuration: Configuration<L::State>) -> View {
        let view = self.model.language.view(configuration.state);
        match self.interpreter {
            None => view,
            Some(_) => view.sequence("interpreter", self.model.programs.spell_parts(configuration.program)),
        }
    }

    pub fn label(&mut self, label: Label) -> Arc<str> {
        self.spellings.entry(label).or_insert_with(|| self.model.label(label).into()).clone()
    }

    /// Why the transitions that came closest are not possible.
    pub fn why_stuck(&mut self, configuration: Configuration<L::State>) -> Vec<Obstacle> {
        let about = match self.interpreter {
            None => vec![About::Nearest],
            Some(_) => self.next_actions(configuration.program).into_iter().map(About::Action).collect(),
        };
        about
            .into_iter()
            .flat_map(|about| self.model.language.obstacles(about, configuration.state))
            .collect()
    }

    /// Why each transition that the language has a rule for is not possible.
    pub(crate) fn obstacles(&mut self, source: Configuration<L::State>) -> Result<Vec<Obstacle>, Undecided> {
        let mut obstacles = self.model.language.obstacles(About::All, source.state);
        let mut withheld = Vec::new();
        self.model.language.steps::<()>(source.state, &mut withheld)?;
        let offered: FxHashSet<Label> = self.steps::<()>(source)?.iter().map(|step| step.label).collect();
        for step in withheld.iter().filter(|step| !offered.contains(&step.label)) {
            let programs = &self.model.programs;
            let next = programs.parts(source.program).next();
            let but = next.map_or("has terminated".to_string(), |next| {
                format!("is at `{}`", programs.definition(next))
            });
            obstacles.push(Obstacle::new(
                self.model.label(step.label),
                format!("the object level allows it, but the interpreter {but}"),
            ));
        }
        Ok(obstacles)
    }

    pub fn memory(&self) -> usize {
        self.model.language.memory()
    }
}

impl<L: Language, P> Scratch<L, P> {
    /// Turns the language's steps into steps after which no program is left.
    #[inline]
    pub(crate) fn terminate_basic(&mut self) {
        for Step { label, target, proof, .. } in self.basic.drain(..) {
            self.steps.push(Step::new(
                label,
                Configuration { program: Program::EMPTY, state: target },
                proof,
            ));
        }
    }
}
