//! Arguments that are files, or folders of them.

use std::path::{Path, PathBuf};

use triapl::Error;

use crate::failure::Failure;

/// Lower case, without the dot.
pub fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// Each path that is no folder, and the files below the others that end in one of `wanted`, in the order of their
/// names. Links to folders are not followed. `noun` says what such a file is, and `pass_over` gets the other files
/// that are not hidden.
pub fn collect(
    paths: &[PathBuf],
    wanted: &[&str],
    noun: &str,
    pass_over: impl Fn(&Path),
) -> Result<Vec<PathBuf>, Failure> {
    let mut files = Vec::new();
    for path in paths {
        let is_wanted = |file: &Path| {
            let is_wanted = wanted.contains(&&*extension(file));
            if !is_wanted && !starts_with(file, ".") {
                pass_over(file);
            }
            is_wanted
        };
        let before = files.len();
        descend(path, &is_wanted, &mut files).map_err(|cause| Error::Unreadable(path.clone(), cause))?;
        if files.len() == before {
            return Err(Failure::Usage(format!(
                "there is no {noun} (*.{}) in `{}`",
                wanted[0],
                path.display()
            )));
        }
    }
    Ok(files)
}

fn starts_with(path: &Path, start: &str) -> bool {
    path.file_name().is_some_and(|name| name.to_string_lossy().starts_with(start))
}

fn descend(path: &Path, wanted: &dyn Fn(&Path) -> bool, files: &mut Vec<PathBuf>) -> std::io::Result<()> {
    if !path.is_dir() {
        files.push(path.to_path_buf());
        return Ok(());
    }
    let mut entries = std::fs::read_dir(path)?
        .map(|entry| entry.map(|entry| entry.path()))
        .collect::<Result<Vec<_>, _>>()?;
    entries.sort();
    // macOS puts the attributes of a file in a twin whose name starts with `._`.
    entries.retain(|entry| !starts_with(entry, "._"));
    entries.retain(|entry| if entry.is_dir() { !entry.is_symlink() } else { wanted(entry) });
    entries.iter().try_for_each(|entry| descend(entry, wanted, files))
}
