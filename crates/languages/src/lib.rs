//! The languages, one folder each, and what their files have in common.

pub mod agent0;
pub mod agentspeak;
pub mod congolog;
pub mod core;
pub mod deductive;
mod file;
mod frontend;
pub mod goal;
pub mod goal_directed;
pub mod meta_apl;
mod naming;
mod outlay;
mod schema;
pub mod specimen;
pub mod three_apl;
mod translations;

use triapl_kernel::{Language, Model};
use triapl_syntax::{Diagnostic, Message, Source};

use crate::file::Opened;
use crate::frontend::Frontend;
use crate::specimen::{Entry, Script, Species};
pub use file::declare_interpreters;
pub use translations::translate;

/// An agent's file, with what replaces or extends parts of it.
#[derive(Clone, Debug)]
pub struct Input {
    pub file: Source,
    /// The keyword of a declaration, and the text that replaces all that the file says under it.
    pub replacements: Vec<(&'static str, Source)>,
    pub additions: Additions,
}

/// Interpreters and properties from outside an agent's file. They share one scope with the file's own.
#[derive(Clone, Debug, Default)]
pub struct Additions {
    /// Files of `--include`. Of a whole agent only the interpreters are taken, since its properties are about it. What
    /// they declare may name what the agent lacks, as long as it is not used.
    pub includes: Vec<Source>,
    /// The same for the agent of which this one is a variant, with its properties.
    pub original: Option<Source>,
    /// Texts that declare nothing else, and count as a part of the agent's file.
    pub declarations: Vec<Source>,
    /// A claim has to mean the same on each model. So there an included property does not give way to a model's own.
    pub are_of_a_claim: bool,
}

impl Additions {
    pub fn sources(&self) -> impl Iterator<Item = &Source> {
        self.includes.iter().chain(&self.declarations)
    }
}

/// Takes the model, whichever language it turns out to be in.
pub trait Receiver {
    type Output;

    fn receive<L: Language>(self, model: Model<L>) -> Self::Output;
}

impl From<Source> for Input {
    fn from(file: Source) -> Input {
        Input { file, replacements: Vec::new(), additions: Additions::default() }
    }
}

impl Input {
    pub fn with(file: Source, additions: &Additions) -> Input {
        Input { additions: additions.clone(), ..file.into() }
    }
}

/// The language of a file that names none.
pub const USUAL: &str = core::Syntax::NAME;

/// The language that a file is in.
pub fn language_of(file: &Source) -> String {
    Opened::new(file).language.text.to_string()
}

/// The names of the languages, as in `language NAME.`
pub fn languages() -> Vec<&'static str> {
    let scripted = SCRIPTED.iter().map(|entry| entry.name);
    [core::Syntax::NAME, goal::Syntax::NAME, three_apl::Syntax::NAME].into_iter().chain(scripted).collect()
}

/// The languages whose generated programs are text.
const SCRIPTED: &[Entry] = &[
    Entry::of::<agentspeak::Chapter>(),
    Entry::of::<agentspeak::Asl>(),
    Entry::of::<congolog::Syntax>(),
    Entry::of::<agent0::Syntax>(),
    Entry::of::<goal_directed::Syntax>(),
    Entry::of::<meta_apl::Syntax>(),
];

/// Parts of those languages that have generators of their own.
const FRAGMENTS: &[fn() -> Species<Script>] = &[meta_apl::translation::propositional];

/// Reads an agent. There is a result unless one of the messages is an error.
///
/// This is the one place that tells the languages apart.
pub fn load<R: Receiver>(input: Input, receiver: R) -> (Option<R::Output>, Vec<Message>) {
    let mut opened = Opened::new(&input.file);
    let (name, scripted) = (opened.language.clone(), opened.scripted());
    let cursor = &mut opened.cursor();
    let output = match (&*name.text, scripted) {
        (core::Syntax::NAME, _) => Some(receiver.receive(file::read::<core::Syntax>(cursor, input))),
        (goal::Syntax::NAME, _) => Some(receiver.receive(file::read::<goal::Syntax>(cursor, input))),
        (three_apl::Syntax::NAME, _) => {
            Some(receiver.receive(file::read::<three_apl::Syntax>(cursor, input)))
        }
        (_, Some(entry)) => Some(receiver.receive((entry.read)(cursor, input))),
        (other, None) => {
            let help = cursor.diagnostics.suggest(other, languages());
            let help = help.unwrap_or_else(|| format!("the languages are: {}", languages().join(", ")));
            cursor.report(Diagnostic::error(name.span, format!("there is no language `{other}`")).help(help));
            None
        }
    };
    (output.filter(|_| !opened.diagnostics.has_errors()), opened.diagnostics.finish())
}
