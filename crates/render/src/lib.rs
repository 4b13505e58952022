//! Reports as text, and graphs as pictures. Nothing here computes a meaning.

mod picture;
mod text;

pub use picture::{dot, svg};
pub use text::{Page, Text, counterexample_file, limit, quoted, stepper};
