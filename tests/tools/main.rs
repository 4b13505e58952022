//! The tools, through the library.

#[path = "../support/mod.rs"]
mod support;

mod aldebaran;
mod architecture;
mod claims;
mod course;
mod equivalence;
mod figures;
mod limits;
mod properties;
mod refutation;
mod temporal;
mod views;
mod wrong_semantics;
