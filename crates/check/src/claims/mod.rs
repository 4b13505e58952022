//! Claims: a statement about agents, checked on many of them.
//!
//! A [`Claim`] is read from RON, and its statement parsed (`parse`) to a tree (`statement`). `sweep` evaluates
//! that on each model (`evaluate`), with the domains of its quantifiers from `domains` and its meanings from
//! `meanings`.

mod claim;
mod domains;
mod evaluate;
mod meanings;
mod parse;
mod parse_terms;
mod statement;
mod sweep;

pub use claim::{Claim, Models};
pub use meanings::{Found, Genuine, Meanings, Set};
pub use sweep::{Counterexample, Finding, Ledger, Tally, check};
