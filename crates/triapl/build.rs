//! Lists the files that go into the binary: the page, the examples, the claims and the course.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

const FOLDERS: &[&str] = &["crates/triapl/page", "specs", "proofs-check", "docs/course"];
const EXTENSIONS: &[&str] = &["html", "css", "js", "svg", "agent", "asl", "aut", "ron", "md"];

/// The solutions of the exercises stay out.
const SKIPPED: &str = "answers";

fn main() -> io::Result<()> {
    let mut files = Vec::new();
    for folder in FOLDERS {
        println!("cargo::rerun-if-changed={folder}");
        collect(Path::new(folder), &mut files)?;
    }
    files.sort();
    let entry = |name: &String| {
        format!("({name:?}, include_str!(concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/\", {name:?}))),\n")
    };
    let output = PathBuf::from(env::var_os("OUT_DIR").unwrap_or_default()).join("shipped.rs");
    fs::write(output, format!("&[\n{}]", files.iter().map(entry).collect::<String>()))
}

fn collect(folder: &Path, files: &mut Vec<String>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() && !path.ends_with(SKIPPED) {
            collect(&path, files)?;
        } else if path.extension().is_some_and(|extension| EXTENSIONS.iter().any(|known| extension == *known))
        {
            files.push(path.to_string_lossy().replace('\\', "/"));
        }
    }
    Ok(())
}
