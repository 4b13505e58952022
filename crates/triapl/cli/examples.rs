//! `examples`: the files that are in the binary.

use std::collections::BTreeMap;
use std::path::Path;

use triapl::workbench::{examples, resolve, shipped};
use triapl_syntax::Diagnostics;

use crate::failure::Failure;
use crate::{note, output};

/// Contents by their paths.
type Files = BTreeMap<String, &'static str>;

const SUMMARY: usize = 70;

pub fn run(name: Option<&str>, folder: Option<&Path>) -> Result<(), Failure> {
    let chosen = choose(name)?;
    match (folder, &chosen.values().collect::<Vec<_>>()[..]) {
        (Some(folder), _) => write(chosen, folder),
        (None, [only]) => output::print_text(only),
        (None, _) => {
            let width = chosen.keys().map(String::len).max().unwrap_or(0);
            let line = |(path, text): (&String, &&str)| {
                format!("{path:width$}  {}", summary(text)).trim_end().to_string() + "\n"
            };
            output::print_text(&chosen.iter().map(line).collect::<String>())
        }
    }
}

fn choose(name: Option<&str>) -> Result<Files, Failure> {
    let is_named = |path: &str| {
        let path = Path::new(path);
        name.is_none_or(|name| {
            path.with_extension("").ends_with(name) || path.ancestors().any(|part| part.ends_with(name))
        })
    };
    let chosen: Files =
        examples().filter(|(path, _)| is_named(path)).map(|(path, text)| (path.into(), text)).collect();
    let Some(name) = name.filter(|_| chosen.is_empty()) else { return Ok(chosen) };
    let stems = examples().filter_map(|(path, _)| Path::new(path).file_stem()?.to_str());
    let help = Diagnostics::default().suggest(name, stems).unwrap_or("`triapl examples` lists them".into());
    Err(Failure::Usage(format!("there is no example `{name}`; {help}")))
}

/// The start of its first comment, or its title.
fn summary(text: &str) -> String {
    let first =
        text.lines().map(str::trim).find_map(|line| line.strip_prefix("// ").or(line.strip_prefix("# ")));
    let sentence = first.unwrap_or_default().split(". ").next().unwrap_or_default().trim_end_matches('.');
    match sentence.char_indices().nth(SUMMARY) {
        Some((end, _)) => format!("{} …", sentence[..end].rsplit_once(' ').map_or("", |(words, _)| words)),
        None => sentence.into(),
    }
}

/// Writes nothing if it would have to change a file.
fn write(mut files: Files, folder: &Path) -> Result<(), Failure> {
    for (claim, text) in files.clone() {
        let named = text.split("File(\"").skip(1).filter_map(|rest| rest.split('"').next());
        let models = named.map(|link| resolve(&claim, link));
        files.extend(models.filter_map(|path| shipped(&path).map(|text| (path, text))));
    }
    let count = files.len();
    let mut files: Vec<_> = files.into_iter().map(|(path, text)| (folder.join(path), text)).collect();
    // Reading a named pipe would wait for ever.
    let has = |path: &Path, text: &str| {
        path.is_file() && std::fs::read(path).is_ok_and(|bytes| bytes == text.as_bytes())
    };
    files.retain(|(path, text)| !has(path, text));
    if let Some((path, _)) = files.iter().find(|(path, _)| path.symlink_metadata().is_ok()) {
        return Err(Failure::Usage(format!(
            "`{}` is there and differs, so nothing was written; move it, or name another folder",
            path.display()
        )));
    }
    for (path, text) in &files {
        let made = path.parent().map_or(Ok(()), std::fs::create_dir_all);
        made.map_err(|error| Failure::Usage(format!("cannot write `{}`: {error}", path.display())))?;
        output::write_file(path, text)?;
        // Through a link, a later path may be this file again.
        output::note_input(path);
    }
    note(&format_args!(
        "note: {count} {} below `{}`",
        if count == 1 { "file is" } else { "files are" },
        folder.display()
    ));
    Ok(())
}
