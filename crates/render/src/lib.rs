//! Reports as text, LaTeX and HTML, and pictures as SVG and DOT. Nothing here computes a meaning.

pub mod html;
mod latex;
mod picture;
mod text;

pub use latex::{derivations as derivations_latex, derivations_above};
pub use picture::{derivation_svg as derivations_svg, dot, hasse_svg, sequence_svg, svg, tree_svg};
pub use text::marks::visible;
pub use text::{
    Page, Text, counterexample_file, flag, limit, operand, quoted, stepper, temporal, undecided_warning,
    words,
};
