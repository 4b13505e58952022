//! Source text: bytes become text, text becomes tokens, and mistakes become diagnostics.
//!
//! All languages share these tokens. No word is reserved: a parser asks a [`Cursor`] for a keyword
//! only where one can stand.

mod connectives;
mod cursor;
mod decode;
mod diagnostic;
mod formula;
mod jason;
mod source;
mod token;
mod typography;

pub use connectives::{formula, operand};
pub use cursor::{Cursor, MAX_NESTING, Name, Parsed, Reported};
pub use diagnostic::{Diagnostic, Diagnostics, Message};
pub use formula::{Formula, some_is};
pub use source::{Source, Span};
pub use token::{Kind, Lexicon, Token, spell};
pub use typography::{QUOTES, canonical, compact, joined, outermost, plain, split_outermost};
