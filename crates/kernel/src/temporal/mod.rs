//! Linear temporal logic over a language's tests: its syntax, shared by every language.
//!
//! What a formula means is said twice, and not here: by an automaton, and by direct evaluation on a run.

mod formula;
mod named;
mod parse;

pub use formula::{Formulas, Operator, Temporal};
pub use named::Included;
pub(crate) use named::Properties;
pub use parse::OPERATORS;
pub(crate) use parse::Reader;

/// A formula, and the name or the text by which the user asked for it.
#[derive(Clone, Debug)]
pub struct Property {
    pub name: String,
    pub text: String,
    pub formula: Temporal,
}
