//! Writes to a path as the shell's `>` would, except that a failure leaves the old file whole.

use std::fs::File;
use std::io::{self, ErrorKind, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

/// More than any system follows.
const LINKS: usize = 64;

pub(super) fn write(path: &Path, contents: &[u8]) -> io::Result<()> {
    let names = names(path);
    #[cfg(unix)]
    if let Some(mut open) = super::descriptor::named(&names)? {
        return open.write_all(contents);
    }
    let target = names.last().map_or(path, PathBuf::as_path);
    // Only opening it tells whether this user may write it.
    let mut old = match File::options().write(true).open(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => {
            let mut new = beside(target)?;
            fill(&mut new, contents)?;
            return Ok(new.persist(target).map(drop)?);
        }
        opened => opened?,
    };
    let found = old.metadata()?;
    if !found.is_file() {
        return old.write_all(contents);
    }
    // The superuser can open anything.
    if found.permissions().readonly() {
        return Err(io::Error::other("it is read-only"));
    }
    if let Some(mut new) = stand_in(&old, target) {
        fill(&mut new, contents)?;
        // A file that is mounted by itself cannot be renamed over.
        if new.persist(target).is_ok() {
            return Ok(());
        }
    }
    overwrite(&mut old, contents)
}

/// The path, and then each that its symbolic links lead to. The last one need not exist.
fn names(path: &Path) -> Vec<PathBuf> {
    let follow = |link: &PathBuf| Some(link.parent()?.join(link.read_link().ok()?));
    std::iter::successors(Some(path.into()), follow).take(LINKS).collect()
}

/// Made like any new file, so that it gets the usual permissions.
fn beside(target: &Path) -> io::Result<NamedTempFile> {
    let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    tempfile::Builder::new().make_in(folder, |name| File::create_new(name))
}

fn fill(new: &mut NamedTempFile, contents: &[u8]) -> io::Result<()> {
    check_size(contents)?;
    new.as_file_mut().write_all(contents)
}

/// An empty file that can take the place of `old` with nobody the wiser, if one can be made.
fn stand_in(old: &File, target: &Path) -> Option<NamedTempFile> {
    let (found, new) = (old.metadata().ok()?, beside(target).ok()?);
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        if found.nlink() != 1 {
            return None;
        }
        fchown(new.as_file(), Some(found.uid()), Some(found.gid())).ok()?;
    }
    #[cfg(target_os = "linux")]
    if has_attributes(old) || has_attributes(new.as_file()) {
        return None;
    }
    new.as_file().set_permissions(found.permissions()).ok()?;
    Some(new)
}

/// Such as an access control list. Those under `security.` are given to every file by the system.
#[cfg(target_os = "linux")]
fn has_attributes(file: &File) -> bool {
    let mut names = vec![0; 1 << 16];
    let length = rustix::fs::flistxattr(file, &mut names[..]).unwrap_or(0);
    names[..length].split(|&byte| byte == 0).any(|name| !name.is_empty() && !name.starts_with(b"security."))
}

/// What lies beyond the old end is written first, so that a full disk shows before an old byte has changed.
fn overwrite(file: &mut File, contents: &[u8]) -> io::Result<()> {
    check_size(contents)?;
    let end = file.seek(SeekFrom::End(0))?;
    let (within, beyond) = contents.split_at(end.min(contents.len() as u64) as usize);
    if let Err(error) = file.write_all(beyond) {
        file.set_len(end)?;
        return Err(error);
    }
    file.rewind()?;
    file.write_all(within)?;
    file.set_len(contents.len() as u64)
}

/// Past that limit the system would end the process in the middle of the file.
fn check_size(contents: &[u8]) -> io::Result<()> {
    #[cfg(unix)]
    if rustix::process::getrlimit(rustix::process::Resource::Fsize)
        .current
        .is_some_and(|most| contents.len() as u64 > most)
    {
        return Err(io::Error::other("it would be larger than `ulimit -f` allows"));
    }
    Ok(())
}
