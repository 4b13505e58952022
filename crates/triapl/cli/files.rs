//! Arguments that are files, or folders of them.

use std::path::{Path, PathBuf};

use crate::failure::Failure;

/// Lower case, without the dot.
pub fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// Each path that is no folder, and the files below the others that end in one of `wanted`, in the order of their
/// names. Links to folders are not followed. `noun` says what such a file is, and `pass_over` gets the other files
/// that are not hidden. A folder that cannot be listed, or that is named like such a file and has none, is in the
/// result too, so that whoever reads it says what is wrong.
pub fn collect(
    paths: &[PathBuf],
    wanted: &[&str],
    noun: &str,
    pass_over: impl Fn(&Path),
) -> Result<Vec<PathBuf>, Failure> {
    let mut files = Vec::new();
    for path in paths {
        let before = files.len();
        descend(path, &|file| wanted.contains(&&*extension(file)), &pass_over, &mut files);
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

fn descend(
    path: &Path,
    is_wanted: &dyn Fn(&Path) -> bool,
    pass_over: &dyn Fn(&Path),
    files: &mut Vec<PathBuf>,
) {
    let listed = std::fs::read_dir(path).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let Ok::<Vec<PathBuf>, _>(mut entries) = listed else { return files.push(path.into()) };
    entries.sort();
    // macOS puts the attributes of a file in a twin whose name starts with `._`.
    entries.retain(|entry| !starts_with(entry, "._"));
    let before = files.len();
    for entry in entries {
        if entry.is_dir() && !entry.is_symlink() {
            descend(&entry, is_wanted, pass_over, files);
        } else if is_wanted(&entry) {
            files.push(entry);
        } else if !entry.is_dir() && !starts_with(&entry, ".") {
            pass_over(&entry);
        }
    }
    if files.len() == before && is_wanted(path) {
        files.push(path.into());
    }
}
