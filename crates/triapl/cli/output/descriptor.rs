//! Outputs that are open already, such as `/dev/stdout`.
//!
//! Opening such a path again would start at the beginning of a redirected file. The descriptor itself knows where
//! the last writer stopped, and tells the next one where this program did.

use std::fs::File;
use std::io::{self, Write};
use std::os::fd::RawFd;
use std::path::{Path, PathBuf};

use filedescriptor::FileDescriptor;

use super::inputs::is_same_file;

const STANDARD: [RawFd; 2] = [1, 2];

/// `names` are a path and all that its links lead to.
pub(super) fn named(names: &[PathBuf]) -> io::Result<Option<Box<dyn Write>>> {
    let (path, spelt) = (&names[0], names.iter().find_map(|name| number(name)));
    let is_open = |number: &RawFd| is_same_file(path, Path::new(&format!("/dev/fd/{number}")));
    Ok(match spelt.into_iter().chain(STANDARD).find(is_open) {
        // The standard library can only take over a descriptor by its number with `unsafe`.
        Some(number) => Some(Box::new(FileDescriptor::dup(&number).map_err(io::Error::other)?)),
        // It is another process's.
        None if spelt.is_some() => Some(Box::new(File::options().append(true).open(path)?)),
        None => None,
    })
}

/// The N of `/dev/fd/N` or `/proc/…/fd/N`.
fn number(path: &Path) -> Option<RawFd> {
    let number = path.file_name()?.to_str()?.parse().ok()?;
    let folder = std::path::absolute(path).ok()?.parent()?.canonicalize().ok()?;
    (folder == Path::new("/dev/fd") || (folder.starts_with("/proc") && folder.ends_with("fd")))
        .then_some(number)
}
