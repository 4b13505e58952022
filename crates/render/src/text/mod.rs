//! Text for a terminal, one file for each kind of report.

mod chain;
mod claims;
mod compare;
mod derivation;
mod equivalence;
mod outcomes;
mod outline;
mod page;
pub mod stepper;
mod table;
mod temporal;
mod tree;
pub(crate) mod words;

pub use claims::counterexample_file;
pub use page::Page;
pub use words::{limit, quoted};

/// A report that can be written on a [`Page`].
pub trait Text {
    fn write(&self, page: &mut Page);
}
