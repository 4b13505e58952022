//! A bad file gets all of its errors at once, each with a place, a snippet and a suggestion.

use triapl::{Agent, Error, Loader, Message};

fn messages(loader: Loader) -> Vec<Message> {
    match loader.load() {
        Err(Error::Invalid(messages)) => messages,
        Err(other) => panic!("{other}"),
        Ok(_) => panic!("the agent was accepted"),
    }
}

#[test]
fn faulty_files() {
    for name in ["names", "grammar", "schemas"] {
        let messages = messages(Loader::file(format!("tests/faulty/{name}.agent")).unwrap());
        assert!(messages.iter().all(|message| message.help.is_some()));
        insta::assert_snapshot!(name, Error::Invalid(messages).to_string());
    }
}

#[test]
fn errors_in_replacements_and_included_files_point_there() {
    let loader = Loader::text("main", "action a. plan a.").plan("a; b").beliefs("p q");
    let messages = messages(loader.include(Loader::text("library", "plan x.\ninterpreter i = skip; other.")));
    let places: Vec<_> =
        messages.iter().map(|message| (&*message.source, message.line, message.column)).collect();
    assert_eq!(places, [("--plan", 1, 4), ("--beliefs", 1, 3), ("library", 2, 23)]);
}

#[test]
fn files_that_are_no_agents() {
    let title = |contents: &[u8]| messages(Loader::text("file", contents)).remove(0).title;
    assert_eq!(title(b""), "the agent has no plan");
    assert_eq!(title(b"language cobol. plan E."), "there is no language `cobol`");
    assert_eq!(title(b"\x7fELF\0\0\x01\0\0\0\0\0"), "this is not a text file: it has NUL bytes");
}

#[test]
fn an_atom_that_is_never_set_gets_one_warning() {
    let warnings = |text: &str| {
        Agent::parse(text).unwrap().warnings().iter().map(|w| w.title.clone()).collect::<Vec<_>>()
    };
    assert_eq!(warnings("action a when p or not p => -p. plan a."), ["`p` is tested but can never be set"]);
    assert_eq!(
        warnings("plan E. interpreter i = while B(q) do skip od."),
        ["`q` is tested but can never be set"]
    );
    assert_eq!(
        warnings("sort s = {x, y}. action a(X: s) when no(X). plan E."),
        ["this `no(…)` is tested but can never be set"]
    );
    assert!(warnings("sort s = {x, y}. beliefs on(x). action a(X: s) when on(X). plan E.").is_empty());
    assert!(warnings("logic classical. beliefs p -> q. action a when q. plan a.").is_empty());
}

#[test]
fn what_is_odd_but_legal_is_accepted_in_silence() {
    let text = "language core. logic classical. beliefs p, not p. abstract unused. action a. rule a ~> E. rule a ~> E. plan a.";
    assert_eq!(Agent::parse(text).unwrap().warnings(), []);
}
