//! Runs the binary, for the tests that need more than the library.

#![allow(dead_code, reason = "each test uses a part")]

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use serde_json::Value;

const BINARY: &str = env!("CARGO_BIN_EXE_triapl");

#[derive(Debug, PartialEq)]
pub struct Ran {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

pub fn triapl(arguments: &[&str], input: &str) -> Ran {
    run(Command::new(BINARY).args(arguments), input)
}

pub fn triapl_in(folder: &Path, arguments: &[&str]) -> Ran {
    run(Command::new(BINARY).args(arguments).current_dir(folder), "")
}

pub fn json(arguments: &[&str], input: &str) -> Value {
    serde_json::from_str(&triapl(&[arguments, &["--format", "json"]].concat(), input).stdout).unwrap()
}

/// Runs a script in a folder, with `triapl` on the path.
pub fn shell(folder: &Path, script: &str) -> Ran {
    let path =
        format!("{}:{}", Path::new(BINARY).parent().unwrap().display(), std::env::var("PATH").unwrap());
    run(Command::new("bash").args(["-c", script]).env("PATH", path).current_dir(folder), "")
}

fn run(command: &mut Command, input: &str) -> Ran {
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    // A command that takes no input may have ended already.
    let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Ran { status: output.status.code().unwrap(), stdout: text(output.stdout), stderr: text(output.stderr) }
}
