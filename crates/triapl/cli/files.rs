//! Arguments that are files, or folders of them.

use std::path::{Path, PathBuf};

use triapl::Error;

use crate::failure::Failure;

/// Lower case, without the dot.
pub fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// Each path that is no folder, and the files below the others that end in `wanted`, in the order of their names.
/// Links to folders are not followed. `noun` says what such a file is.
pub fn collect(paths: &[PathBuf], wanted: &str, noun: &str) -> Result<Vec<PathBuf>, Failure> {
    let mut files = Vec::new();
    for path in paths {
        let before = files.len();
        descend(path, wanted, &mut files).map_err(|cause| Error::Unreadable(path.clone(), cause))?;
        if files.len() == before {
            return Err(Failure::Usage(format!("there is no {noun} (*.{wanted}) in `{}`", path.display())));
        }
    }
    Ok(files)
}

fn descend(path: &Path, wanted: &str, files: &mut Vec<PathBuf>) -> std::io::Result<()> {
    if !path.is_dir() {
        files.push(path.to_path_buf());
        return Ok(());
    }
    let mut entries = std::fs::read_dir(path)?
        .map(|entry| entry.map(|entry| entry.path()))
        .collect::<Result<Vec<_>, _>>()?;
    entries.sort();
    entries.retain(|entry| if entry.is_dir() { !entry.is_symlink() } else { extension(entry) == wanted });
    entries.iter().try_for_each(|entry| descend(entry, wanted, files))
}
