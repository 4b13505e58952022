//! Flat lists and components, for solvers that work on graphs of millions of nodes.
//!
//! The operational crate uses neither, so that O_m and M find their cycles by different means.

mod components;
mod lists;

pub use components::{component_numbers, for_each_component};
pub use lists::Lists;
