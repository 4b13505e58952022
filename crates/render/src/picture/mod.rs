//! Pictures as self-contained SVG, and state graphs also as DOT.
//!
//! Graphs, trees and Hasse diagrams become a [`Diagram`], are laid out (`layout`, `tidy`, `hasse`) and then drawn
//! (`svg`). Every picture has its own colours for paper, and classes by which the workbench restyles it.

mod derivation;
mod diagram;
mod dot;
mod hasse;
mod layout;
mod sequence;
mod svg;
mod tidy;

pub use derivation::derivation_svg;
pub(crate) use diagram::{Diagram, NARROW, WIDE};
pub use diagram::{svg, tree_svg};
pub use dot::dot;
pub use hasse::hasse_svg;
pub(crate) use hasse::{OUTCOMES, hasse};
pub use sequence::sequence_svg;
