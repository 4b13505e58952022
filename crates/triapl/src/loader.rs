//! From files and text to an [`Agent`].

use std::path::Path;

use triapl_kernel::file::Input;
use triapl_syntax::Source;

use crate::languages::LANGUAGES;
use crate::report::{Compositionality, Outline, Relations};
use crate::{Agent, Error, Message, Options, input};

/// An agent's text, with changes that the command line makes with `--plan`, `--beliefs` and `--include`.
///
/// ```
/// use triapl::{Loader, Options, Semantics};
///
/// let mut agent = Loader::text("demo", "action a when p => +q. plan E.").plan("a").beliefs("p").load()?;
/// let meaning = agent.outcomes(Semantics::Operational, &Options::default())?;
/// assert_eq!(meaning.outcomes[0].state.to_string(), "⟨E, {p, q}⟩");
/// # Ok::<(), triapl::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Loader(pub(crate) Input);

impl Loader {
    /// Reads a file, or standard input if the path is `-`.
    pub fn file(path: impl AsRef<Path>) -> Result<Loader, Error> {
        Ok(Loader::new(input::read(path.as_ref(), input::PROGRAM)?))
    }

    /// Takes the contents of a file. Messages cite it by `name`.
    pub fn text(name: &str, contents: impl AsRef<[u8]>) -> Loader {
        Loader::new(Source::new(name, contents))
    }

    fn new(file: Source) -> Loader {
        Loader(file.into())
    }

    /// Replaces the plan, as in `a; b`.
    pub fn plan(self, plan: &str) -> Loader {
        self.replace("plan", plan)
    }

    /// Replaces the beliefs, as in `p, q`.
    pub fn beliefs(self, beliefs: &str) -> Loader {
        self.replace("beliefs", beliefs)
    }

    fn replace(mut self, keyword: &'static str, text: &str) -> Loader {
        self.0.replacements.push((keyword, Source::new(format!("--{keyword}"), text)));
        self
    }

    /// Adds the interpreters of another file, and passes over its other declarations. If it has only interpreters and
    /// properties, those properties can be named too.
    pub fn include(mut self, other: Loader) -> Loader {
        self.0.additions.includes.push(other.0.file);
        self
    }

    /// Parses, grounds and checks the agent.
    pub fn load(self) -> Result<Agent, Error> {
        match LANGUAGES.load(self.0) {
            (Some(tools), warnings) => Ok(Agent::new(tools, warnings)),
            (None, messages) => Err(Error::Invalid(messages)),
        }
    }

    /// The text of this agent in another language, such as `3apl`. A translation that simulates an interpreter is
    /// given its name.
    pub fn translate(self, language: &str, interpreter: Option<&str>) -> Result<String, Error> {
        LANGUAGES.translate(self.0, language, interpreter).map_err(Error::Invalid)
    }

    /// Whether the rules of this core agent are restricted, and what the compositional semantics gives.
    pub fn compositionality(self, options: &Options) -> Result<Compositionality, Error> {
        let mut model = self.only_in("core").and_then(triapl_core::Agent::load).map_err(Error::Invalid)?;
        Ok(triapl_core::report::compositionality(&mut model, options))
    }

    /// Checks the `prove` lines of this GOAL agent, by Hoare triples and on its fair traces.
    pub fn prove(self, options: &Options) -> Result<Outline, Error> {
        let mut model = self.only_in("goal").and_then(triapl_goal::Agent::load).map_err(Error::Invalid)?;
        Ok(triapl_goal::report::prove(&mut model, options))
    }

    /// ⟦π⟧ of this core agent's plan and of its symbols: their compositional meaning under any rules.
    pub fn relations(self, options: &Options) -> Result<Relations, Error> {
        let mut model = self.only_in("core").and_then(triapl_core::Agent::load).map_err(Error::Invalid)?;
        Ok(triapl_core::report::relations(&mut model, options))
    }

    /// For a command that only one language has.
    fn only_in(self, language: &str) -> Result<Input, Vec<Message>> {
        LANGUAGES.catalogue.open(&self.0.file).expect(language).map(|_| self.0)
    }
}
