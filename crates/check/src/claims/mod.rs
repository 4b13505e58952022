//! Claims: a statement about agents, checked on many of them.
//!
//! A [`Claim`] is read from RON, and its statement parsed (`parse`) to a tree (`statement`). `sweep` puts
//! that to each model (`trial`, `connectives`, `evaluate`), with the domains of its quantifiers from `domains` and its meanings from
//! `meanings`. All of these work on any language; what statements can say of one language only is in `dialects`.

mod claim;
mod connectives;
mod dialect;
mod dialects;
mod domains;
mod evaluate;
mod exercise;
mod finding;
mod meanings;
mod parse;
mod parse_terms;
mod question;
mod runs;
mod shard;
mod statement;
mod sweep;
mod trial;

pub use claim::{Claim, Models, Reading};
pub use exercise::{Exercise, Grade, Marked, Marks};
pub use finding::{Counterexample, Finding, Ledger, Tally};
pub use meanings::{Found, Genuine, Meanings, Set};
pub use question::{check, check_shard, check_under};
pub use shard::{Shard, Share};
