//! The command line.

mod arguments;
mod claims;
mod classroom;
mod commands;
mod confined;
mod equivalence;
mod examples;
mod failure;
mod files;
mod graphs;
mod marker;
mod output;
mod progress;
mod serve;
mod setup;
mod shards;
mod step;
mod unused;

use std::io::Write;
use std::process::ExitCode;

use clap::Parser;
use triapl::Verdict;

fn main() -> ExitCode {
    if let Some(status) = confined::supervise().or_else(marker::work) {
        return status;
    }
    triapl::input::watch(output::note_input);
    match commands::run(arguments::Arguments::parse().command) {
        Ok(Verdict::Holds) => ExitCode::SUCCESS,
        Ok(Verdict::Refuted) => ExitCode::from(1),
        Ok(Verdict::Inconclusive) => ExitCode::from(3),
        Err(failure) => {
            note(&failure);
            ExitCode::from(failure.status())
        }
    }
}

/// Writes to standard error. If that is closed there is nobody left to tell.
fn note(message: &dyn std::fmt::Display) {
    let _ = writeln!(std::io::stderr(), "{message}");
}
