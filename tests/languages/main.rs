//! The rules, files and translations of each language.

#[path = "../support/mod.rs"]
mod support;

mod agent0;
mod agentspeak;
mod congolog;
mod diagnostics;
mod ends;
mod goal;
mod goal_directed;
mod jason;
mod meta_apl;
mod semantics;
mod simulation;
mod three_apl;
mod three_apl_files;
mod twins;
