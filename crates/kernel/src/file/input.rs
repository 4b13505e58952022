//! What is read: an agent's file, and text from elsewhere that changes it.

use triapl_syntax::Source;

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
