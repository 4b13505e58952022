//! Text for a terminal, one file for each kind of report.

pub(crate) mod chain;
pub(crate) mod claims;
pub(crate) mod compare;
mod derivation;
pub(crate) mod equivalence;
pub(crate) mod marks;
mod outcomes;
mod page;
pub mod stepper;
pub(crate) mod table;
pub mod temporal;
mod tree;
pub mod words;

pub use claims::{counterexample_file, undecided_warning};
pub use page::Page;
pub(crate) use page::{Alignment, Block, Table};
pub use words::{flag, limit, operand, quoted};

/// A report that can be written on a [`Page`].
pub trait Text {
    fn write(&self, page: &mut Page);

    /// For a report whose figure is more than its tables: that figure in LaTeX.
    fn figure(&self) -> Option<String> {
        None
    }
}
