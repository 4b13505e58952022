//! The meta-language (Plan Revision, definition 6): its syntax, shared by every language.
//!
//! A language supplies the basic actions and tests. What the constructs mean is said twice, and not here:
//! in the operational crate and in the denotational one.

mod interpreters;
mod parse;
mod print;
mod program;
mod vocabulary;

pub(crate) use interpreters::Interpreters;
pub(crate) use parse::Reader;
pub use program::{Alternatives, Construct, Guard, Program, Programs};
pub use vocabulary::{Vocabulary, Words};
