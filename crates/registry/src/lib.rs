//! Languages as values. Each language gives a [`Description`] of itself, and a [`Registry`] answers for a list of them.

mod description;
mod registry;
mod tools;

pub use description::{Description, Translator};
pub use registry::Registry;
pub use tools::Tools;
