//! Operational semantics (Plan Revision, definitions 8 to 19): what a program means by the steps it takes.
//!
//! A [`System`] is one of the two transition systems. Everything else here works on either.

mod count;
mod explore;
mod graph;
mod meta;
mod run;
mod stepper;
mod system;
mod tree;

pub use count::{Computations, Count};
pub use explore::StateSpace;
pub use graph::{Edge, Graph, Mark};
pub use run::Run;
pub use stepper::{Move, Stepper};
pub use system::{Configuration, Scratch, System};
pub use tree::{Tree, TreeNode};
