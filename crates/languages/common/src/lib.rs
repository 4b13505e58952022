//! What several languages have in common, beyond their logic.

pub mod deductive;
pub mod naming;
pub mod recipes;
pub mod schema;
pub mod shrink;
mod step_memory;

pub use step_memory::StepMemory;
