//! The command line and the server, through the binary.

#[path = "../binary/mod.rs"]
mod binary;

mod command_line;
#[cfg(unix)]
mod export;
mod manual;
#[cfg(unix)]
mod marking;
#[cfg(unix)]
mod outputs;
mod seeds;
mod server;
#[cfg(unix)]
mod shards;
mod stored;
#[cfg(unix)]
mod strangers;
