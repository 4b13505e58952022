//! Every file that is read is noted here, and no output may be one of them.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use crate::failure::Failure;

static READ: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// `-` is standard input, which may be a file that the shell has opened.
pub fn note_input(path: &Path) {
    READ.lock().unwrap_or_else(PoisonError::into_inner).push(path.into());
}

/// Refuses an output that has been read, or is among the `further` inputs. Every write is checked; a command can also
/// ask before its work, and name what it has not read yet.
pub fn check_not_input<'a>(output: &Path, further: impl Iterator<Item = &'a PathBuf>) -> Result<(), Failure> {
    let is_output = |input: &PathBuf| {
        is_same_file(if input == Path::new("-") { Path::new("/dev/stdin") } else { input }, output)
    };
    let read = READ.lock().unwrap_or_else(PoisonError::into_inner);
    // A terminal can be both, and loses nothing by it.
    if output.is_file() && (read.iter().any(is_output) || { further }.any(is_output)) {
        return Err(Failure::Usage(format!("`{}` is an input, and is not overwritten", output.display())));
    }
    Ok(())
}

/// By any spelling and through any link.
pub(super) fn is_same_file(left: &Path, right: &Path) -> bool {
    #[cfg(unix)]
    let identity = |path: &Path| {
        use std::os::unix::fs::MetadataExt;
        path.metadata().ok().map(|file| (file.dev(), file.ino()))
    };
    #[cfg(not(unix))]
    let identity = |path: &Path| path.canonicalize().ok();
    identity(left).is_some_and(|left| identity(right) == Some(left))
}
