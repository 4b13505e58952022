//! Why a command ended without a report.

use std::fmt;

use triapl::Stop;

#[derive(Debug)]
pub enum Failure {
    Input(triapl::Error),
    /// Bad usage, or a file that cannot be written.
    Usage(String),
    Inconclusive(Stop),
}

impl Failure {
    pub fn status(&self) -> u8 {
        if matches!(self, Failure::Inconclusive(_)) { 3 } else { 2 }
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Failure::Input(error) => error.fmt(f),
            Failure::Usage(message) => write!(f, "error: {message}"),
            Failure::Inconclusive(stop) => write!(f, "Inconclusive: {}.", triapl_render::limit(stop)),
        }
    }
}

impl From<triapl::Error> for Failure {
    fn from(error: triapl::Error) -> Failure {
        Failure::Input(error)
    }
}

impl From<Stop> for Failure {
    fn from(stop: Stop) -> Failure {
        Failure::Inconclusive(stop)
    }
}
