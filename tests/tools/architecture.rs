//! The manifests against the picture of the crates in `ARCHITECTURE.md`.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::process::Command;

use serde_json::Value;

const ANY_LANGUAGE: &str = "languages/*";

/// Each name with its line, and whether it is on the side of the languages.
fn picture() -> BTreeMap<&'static str, (usize, bool)> {
    let (_, rest) = include_str!("../../ARCHITECTURE.md").split_once("```crates\n").unwrap();
    let mut places = BTreeMap::new();
    for (number, line) in rest.split_once("```").unwrap().0.lines().enumerate() {
        for (side, names) in line.split('│').enumerate() {
            places.extend(names.split_whitespace().map(|name| (name, (number, side == 1))));
        }
    }
    places
}

/// What the picture calls the crate in a folder. The fuzzer is no part of it.
fn name(folder: &Path) -> Option<&str> {
    let folder = folder.strip_prefix(env!("CARGO_MANIFEST_DIR")).unwrap();
    let name = if folder == "" { "triapl" } else { folder.strip_prefix("crates").ok()?.to_str()? };
    match Path::new(name).strip_prefix("languages") {
        Ok(language) if language == "common" => Some("languages/common"),
        Ok(_) => Some(ANY_LANGUAGE),
        Err(_) => Some(name),
    }
}

#[test]
fn the_crates_import_what_the_picture_allows() {
    let arguments = ["metadata", "--no-deps", "--offline", "--format-version", "1"];
    let output = Command::new(env!("CARGO")).args(arguments).output().unwrap();
    let metadata: Value = serde_json::from_slice(&output.stdout).unwrap();
    let (picture, mut found) = (picture(), BTreeSet::new());
    for package in metadata["packages"].as_array().unwrap() {
        let manifest = Path::new(package["manifest_path"].as_str().unwrap());
        let Some(importer) = name(manifest.parent().unwrap()) else { continue };
        found.insert(importer);
        let dependencies = package["dependencies"].as_array().unwrap().iter();
        for imported in dependencies.filter_map(|each| name(each["path"].as_str()?.as_ref())) {
            let [(line, is_language), (its_line, imports_language)] =
                [importer, imported].map(|name| picture[name]);
            let is_translation = [importer, imported] == [ANY_LANGUAGE; 2];
            assert!(
                line < its_line || is_translation,
                "{importer} imports {imported}, which is not below it"
            );
            assert!(is_language || !imports_language, "the tool {importer} imports {imported}");
        }
    }
    assert_eq!(found, picture.into_keys().collect());
}
