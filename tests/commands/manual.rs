//! Every command that the README and the manual show is run, and has to print what they say.
//!
//! After a change of wording, `TRYCMD=overwrite cargo test --test commands manual` rewrites them.

#[test]
fn the_documented_commands_print_what_is_shown() {
    // One page saves a file there, also when the build goes elsewhere.
    std::fs::create_dir_all("target").unwrap();
    assert!(include_str!("../../docs/claims.md").contains(include_str!("../../docs/examples/ordered.ron")));
    trycmd::TestCases::new().case("docs/*.md").case("docs/languages/*.md").case("docs/course/*.md");
}

/// The README's first command starts with `cargo run`, so its output is checked against the binary here.
#[test]
fn the_readme_shows_the_real_output_of_the_main_job() {
    let readme = include_str!("../../README.md");
    let (_, example) = readme.split_once("$ cargo run --release -- ").unwrap();
    let (command, rest) = example.split_once('\n').unwrap();
    let shown = rest.split_once("$ cargo test").unwrap().0;
    let output =
        std::process::Command::new(env!("CARGO_BIN_EXE_triapl")).args(command.split(' ')).output().unwrap();
    assert!(output.status.success());
    assert_eq!(String::from_utf8(output.stdout).unwrap().trim_end(), shown.trim_end());
}
