//! Claims: a statement about agents, checked on many of them.
//!
//! A [`Claim`] is read from RON, and its statement parsed (`parse`) to a tree (`statement`). `sweep` puts that to each
//! model (`trial`, `connectives`, `evaluate`), with the domains of its quantifiers from `domains` and its meanings from
//! `meanings`. All of these work on any language. A language adds its generated programs (`specimen`), and what can be
//! said of it alone (`dialect`, `theories`). The [`Catalogue`] lists those.

mod catalogue;
mod claim;
pub mod connectives;
pub mod dialect;
pub mod domains;
pub mod evaluate;
mod exercise;
mod finding;
pub mod meanings;
pub mod parse;
pub mod parse_terms;
mod question;
mod runs;
mod shard;
pub mod specimen;
pub mod statement;
mod sweep;
pub mod theories;
mod trial;

pub use catalogue::{AnyGenerator, Catalogue};
pub use claim::{Claim, MAX_SIZE, Models, Reading};
pub use exercise::{Exercise, Grade, Marked, Marks};
pub use finding::{Counterexample, Finding, Ledger, Tally};
pub use question::{check, check_shard, check_under};
pub use shard::{Shard, Share};
