//! Reads a file, or standard input for `-`.

use std::io::{self, Read};
use std::path::Path;

use triapl_syntax::Source;

use crate::Error;

pub(crate) fn read(path: &Path, max_mebibytes: u64) -> Result<Source, Error> {
    let is_stdin = path == Path::new("-");
    let contents = || {
        let reader: Box<dyn Read> =
            if is_stdin { Box::new(io::stdin()) } else { Box::new(std::fs::File::open(path)?) };
        let mut bytes = Vec::new();
        if reader.take((max_mebibytes << 20) + 1).read_to_end(&mut bytes)? as u64 > max_mebibytes << 20 {
            return Err(io::Error::other(format!("it is larger than {max_mebibytes} MiB")));
        }
        Ok(bytes)
    };
    let name = if is_stdin { "standard input".to_string() } else { path.display().to_string() };
    contents()
        .map(|bytes| Source::new(name, bytes))
        .map_err(|cause| Error::Unreadable(path.to_path_buf(), cause))
}
