//! Standard output and output files.

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use serde::Serialize;

use crate::arguments::Format;
use crate::failure::Failure;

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

pub fn check_not_input<'a>(
    output: &Path,
    mut inputs: impl Iterator<Item = &'a PathBuf>,
) -> Result<(), Failure> {
    // Standard input may be a file that the shell has opened.
    let real =
        |path: &Path| if path == Path::new("-") { Path::new("/dev/stdin") } else { path }.canonicalize().ok();
    match output.canonicalize() {
        Ok(file) if file.is_file() && inputs.any(|input| real(input).as_ref() == Some(&file)) => {
            Err(Failure::Usage(format!("`{}` is an input, and is not overwritten", output.display())))
        }
        _ => Ok(()),
    }
}

/// Writes the whole file or nothing.
pub fn write_file(path: &Path, contents: &str) -> Result<(), Failure> {
    let write = || {
        let existing = path.metadata().ok();
        match &existing {
            // A device or a pipe must not be replaced by a file.
            Some(found) if !found.is_file() => return std::fs::write(path, contents),
            Some(found) if found.permissions().readonly() => return Err(io::Error::other("it is read-only")),
            _ => {}
        }
        // Nor must a link.
        let path = path.canonicalize().unwrap_or(path.into());
        let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        // Made like any new file, so that it gets the usual permissions.
        let mut file = tempfile::Builder::new().make_in(folder, |name| std::fs::File::create_new(name))?;
        existing.map_or(Ok(()), |found| file.as_file().set_permissions(found.permissions()))?;
        file.write_all(contents.as_bytes())?;
        file.persist(&path).map(drop).map_err(|failure| failure.error)
    };
    match write() {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::Usage(format!("cannot write `{}`: {error}", path.display())))
        }
        _ => Ok(()),
    }
}
