//! Standard output and output files.

#[cfg(unix)]
mod descriptor;
mod file;
mod inputs;

use std::io::{self, BufWriter, Write};
use std::path::Path;

use serde::Serialize;

use crate::arguments::Format;
use crate::failure::Failure;
pub use inputs::{check_not_input, note_input};

/// The version of the JSON and RON reports.
pub const FORMAT: u32 = 1;

#[derive(Serialize)]
struct Versioned<'a, R> {
    format: u32,
    #[serde(flatten)]
    report: &'a R,
}

pub fn print<R: Serialize>(format: Format, report: &R, text: impl FnOnce() -> String) -> Result<(), Failure> {
    let report = Versioned { format: FORMAT, report };
    match format {
        Format::Text | Format::Latex => print_text(&text()),
        Format::Json => to_stdout(|out| {
            serde_json::to_writer(&mut *out, &report).map_err(io::Error::from).and_then(|()| writeln!(out))
        }),
        Format::Ron => {
            let text =
                ron::ser::to_string_pretty(&report, ron::ser::PrettyConfig::new().compact_arrays(true));
            to_stdout(|out| writeln!(out, "{}", text.map_err(io::Error::other)?))
        }
    }
}

pub fn print_text(text: &str) -> Result<(), Failure> {
    to_stdout(|out| out.write_all(text.as_bytes()))
}

/// To the file, or else to standard output.
pub fn deliver(path: Option<&Path>, text: &str) -> Result<(), Failure> {
    path.map_or_else(|| print_text(text), |path| write_file(path, text))
}

/// A reader that has seen enough, such as `head`, is no failure.
fn to_stdout(
    write: impl FnOnce(&mut BufWriter<io::StdoutLock<'_>>) -> io::Result<()>,
) -> Result<(), Failure> {
    let mut out = BufWriter::new(io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::Usage(format!("cannot write the result: {error}")))
        }
        _ => Ok(()),
    }
}

/// Writes the whole file or nothing, and never over an input.
pub fn write_file(path: &Path, contents: &str) -> Result<(), Failure> {
    check_not_input(path, std::iter::empty())?;
    match file::write(path, contents.as_bytes()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::Usage(format!("cannot write `{}`: {error}", path.display())))
        }
        _ => Ok(()),
    }
}
