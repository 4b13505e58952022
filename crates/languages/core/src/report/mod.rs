//! The commands that only the core language has.

mod compositional;
mod relation;
mod text;

pub use compositional::{Compositionality, Overlap, compositionality};
pub use relation::{Related, Relations, relations};
