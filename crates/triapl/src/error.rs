//! What can be wrong with the input.

use std::path::PathBuf;
use std::{fmt, io};

use triapl_syntax::Message;

/// Bad input. Reaching a limit is not an error: the report then says that it is inconclusive.
#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// A file could not be read.
    Unreadable(PathBuf, io::Error),
    /// The text has errors. These are all of them, followed by the warnings.
    Invalid(Vec<Message>),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::Unreadable(path, cause) => write!(f, "error: cannot read `{}`: {cause}", path.display()),
            Error::Invalid(messages) => {
                f.write_str(&messages.iter().map(Message::to_string).collect::<Vec<_>>().join("\n\n"))
            }
        }
    }
}

impl std::error::Error for Error {}

impl From<Message> for Error {
    fn from(message: Message) -> Error {
        Error::Invalid(vec![message])
    }
}
