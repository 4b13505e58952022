//! One question has one answer, whichever command, flag or format asks it.
//!
//! Each test puts questions to generated agents of every language in two ways, through the binary, and compares
//! the answers. The agents and the questions come from fixed seeds. `ONE_ANSWER=50 cargo test --test one_answer` takes
//! fifty times as many. `cases` has single questions with their right answers.

#[path = "../binary/mod.rs"]
mod binary;
mod cases;
mod commands;
mod flags;
mod formats;
mod order;
mod questions;
mod spacing;
mod subject;
mod triples;
