//! An agent in any language, and what can be asked about it.

use std::path::Path;

use triapl_kernel::meta::Words;
use triapl_kernel::{Interpreter, Language, Model, STANDARD};
use triapl_registry::Tools;
use triapl_syntax::{Diagnostics, Source};

use crate::report::{Chain, Comparison, Exploration, Family, Outcomes, StateGraph, Tree, Verification};
use crate::{Error, Loader, Message, Options, Semantics, Stepper};

/// A program with its interpreters.
///
/// The tools take `&mut self` because they intern the states that they meet. They fail only if
/// [`Options::interpreter`] is no interpreter, or a formula has an error.
pub struct Agent {
    pub(crate) tools: Box<dyn Tools>,
    warnings: Vec<Message>,
}

impl Agent {
    pub(crate) fn new(tools: Box<dyn Tools>, warnings: Vec<Message>) -> Agent {
        Agent { tools, warnings }
    }

    /// Reads an agent from its text. [`Loader`] can also change parts of it.
    pub fn parse(text: &str) -> Result<Agent, Error> {
        Loader::text("agent", text).load()
    }

    /// Reads an agent from a file.
    pub fn open(path: impl AsRef<Path>) -> Result<Agent, Error> {
        Loader::file(path)?.load()
    }

    /// A program in a language of your own.
    ///
    /// `actions` and `tests` give the words by which meta-programs call its meta-actions and tests.
    /// `interpreters` has declarations such as `interpreter standard = while running do step od.`
    pub fn define<L: Language>(
        language: L,
        actions: &[(&str, L::Action)],
        tests: &[(&str, L::Test)],
        interpreters: &str,
    ) -> Result<Agent, Error> {
        let actions = actions.iter().map(|&(word, action)| (word.to_string(), action)).collect();
        let tests = tests.iter().map(|&(word, test)| (word.to_string(), test)).collect();
        let mut model = Model::new(language, Words { actions, tests }, Vec::new());
        let mut diagnostics = Diagnostics::default();
        triapl_kernel::file::declare_interpreters(
            &mut model,
            Source::new("interpreters", interpreters),
            &mut diagnostics,
        );
        if diagnostics.has_errors() {
            Err(Error::Invalid(diagnostics.finish()))
        } else {
            Ok(Agent::new(Box::new(model), diagnostics.finish()))
        }
    }

    /// What is legal but doubtful in the agent's text.
    pub fn warnings(&self) -> &[Message] {
        &self.warnings
    }

    /// The built-in interpreters, and then the agent's own.
    pub fn interpreter_names(&self) -> Vec<String> {
        self.tools.names()
    }

    /// O_o, O_m and M side by side, with a verdict on the theorems that relate them.
    pub fn compare(&mut self, options: &Options) -> Result<Comparison, Error> {
        let interpreter = self.interpreter(options)?;
        Ok(self.tools.compare(&interpreter, options))
    }

    /// One meaning.
    pub fn outcomes(&mut self, semantics: Semantics, options: &Options) -> Result<Outcomes, Error> {
        let interpreter = match semantics {
            Semantics::Denotational => Some(self.interpreter(options)?),
            _ => self.level(options)?,
        };
        Ok(self.tools.outcomes(semantics, interpreter.as_ref(), options))
    }

    /// The counts of the state graph.
    pub fn explore(&mut self, options: &Options) -> Result<Exploration, Error> {
        Ok(self.graph(0, options)?.0)
    }

    /// The counts, and the part of the graph that has at most `states` states nearest to the initial one.
    pub fn graph(&mut self, states: usize, options: &Options) -> Result<(Exploration, StateGraph), Error> {
        let level = self.level(options)?;
        Ok(self.tools.explore(level.as_ref(), states, options))
    }

    /// The computation tree to the depth in the limits, or else to a depth that fits on a page.
    pub fn tree(&mut self, options: &Options) -> Result<Tree, Error> {
        let level = self.level(options)?;
        Ok(self.tools.tree(level.as_ref(), options))
    }

    /// The approximants of M, by plain iteration.
    pub fn chain(&mut self, options: &Options) -> Result<Chain, Error> {
        let interpreter = self.interpreter(options)?;
        Ok(self.tools.chain(&interpreter, options))
    }

    /// O_m under every interpreter, and under the one in the options if that is a further one.
    pub fn interpreters(&mut self, options: &Options) -> Result<Family, Error> {
        let mut names = self.interpreter_names();
        let further = options.interpreter.as_ref().map(|text| text.trim().to_string());
        names.extend(further.filter(|further| !names.contains(further)));
        let family = names.iter().map(|name| self.resolve(name)).collect::<Result<Vec<_>, _>>()?;
        Ok(self.tools.family(&family, options))
    }

    /// The temporal properties that the agent's file names.
    pub fn property_names(&self) -> Vec<String> {
        self.tools.property_names()
    }

    /// Whether every run has these temporal properties, each given by its name or its formula. Warnings about the
    /// formulas are added to [`warnings`](Self::warnings).
    ///
    /// ```
    /// use triapl::{Agent, Fairness, Options, Verdict};
    ///
    /// let mut agent = Agent::parse("action go => +there. rule go ~> go. plan go.")?;
    /// let mut options = Options::default();
    /// assert_eq!(agent.verify(&["eventually B(there)"], &options)?.verdict, Verdict::Refuted);
    ///
    /// options.fairness = Some(Fairness::Weak);
    /// assert_eq!(agent.verify(&["eventually B(there)"], &options)?.verdict, Verdict::Holds);
    /// # Ok::<(), triapl::Error>(())
    /// ```
    pub fn verify(
        &mut self,
        properties: &[impl AsRef<str>],
        options: &Options,
    ) -> Result<Verification, Error> {
        let level = self.level(options)?;
        let mut read = Vec::new();
        for text in properties {
            let (property, mut messages) = self.tools.property(text.as_ref());
            read.push(property.ok_or_else(|| Error::Invalid(messages.clone()))?);
            messages.retain(|message| !self.warnings.contains(message));
            self.warnings.extend(messages);
        }
        Ok(self.tools.verify(level.as_ref(), &read, options))
    }

    /// A run that is at the initial state.
    pub fn stepper(&mut self, options: &Options) -> Result<Box<dyn Stepper + '_>, Error> {
        let level = self.level(options)?;
        Ok(self.tools.stepper(level.as_ref()))
    }

    pub(crate) fn resolve(&mut self, interpreter: &str) -> Result<Interpreter, Error> {
        self.tools.resolve(interpreter).map_err(Error::Invalid)
    }

    pub(crate) fn interpreter(&mut self, options: &Options) -> Result<Interpreter, Error> {
        self.resolve(options.interpreter.as_deref().unwrap_or(STANDARD))
    }

    /// `None` for the object level.
    pub(crate) fn level(&mut self, options: &Options) -> Result<Option<Interpreter>, Error> {
        options.interpreter.as_deref().map(|name| self.resolve(name)).transpose()
    }
}
