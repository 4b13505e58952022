//! Reads a file, or standard input for `-`. It is no part of the library's interface.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::OnceLock;

use triapl_syntax::Source;

use crate::{Error, memory};

/// How large a kind of file may be.
pub struct Size {
    mebibytes: u64,
    /// About how many bytes of memory it takes to read one of its bytes.
    growth: u64,
}

/// Agents and claims, which are read whole and kept as tokens.
pub const PROGRAM: Size = Size { mebibytes: 64, growth: 64 };
/// Systems and certificates: little enough for 32-bit numbers.
pub const DATA: Size = Size { mebibytes: 4096, growth: 4 };

/// Below this, the memory is not looked at.
const SMALL: u64 = 64 << 10;

static WATCHER: OnceLock<fn(&Path)> = OnceLock::new();

/// From now on `watcher` is told of every file that is read.
pub fn watch(watcher: fn(&Path)) {
    WATCHER.get_or_init(|| watcher);
}

pub fn read(path: &Path, size: Size) -> Result<Source, Error> {
    Ok(Source::new(name(path), bytes(path, size)?))
}

/// What messages call it.
pub fn name(path: &Path) -> String {
    if path == Path::new("-") { "standard input".to_string() } else { path.display().to_string() }
}

pub fn bytes(path: &Path, size: Size) -> Result<Vec<u8>, Error> {
    WATCHER.get().inspect(|watcher| watcher(path));
    let is_stdin = path == Path::new("-");
    let contents = || {
        let (mut reader, length): (Box<dyn Read>, u64) = match is_stdin {
            true => (Box::new(io::stdin()), 0),
            false => (Box::new(File::open(path)?), path.metadata()?.len()),
        };
        let mut bytes = Vec::new();
        if ((&mut reader).take(SMALL).read_to_end(&mut bytes)? as u64) < SMALL {
            return Ok(bytes);
        }
        let fitting =
            memory::room().map(|room| room / size.growth).filter(|&bytes| bytes < size.mebibytes << 20);
        let most = fitting.unwrap_or(size.mebibytes << 20).max(SMALL);
        if length <= most && reader.take(most - SMALL + 1).read_to_end(&mut bytes)? as u64 <= most - SMALL {
            return Ok(bytes);
        }
        Err(io::Error::other(match fitting {
            None => format!("it is larger than {} MiB", size.mebibytes),
            Some(_) => format!(
                "it is larger than {} KiB, which is all that this process has the memory for",
                most >> 10
            ),
        }))
    };
    contents().map_err(|cause| Error::Unreadable(path.to_path_buf(), cause))
}
