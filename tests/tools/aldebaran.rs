//! Aldebaran files as other tools write them, and as they should not.

use triapl::equivalence::System;
use triapl::{Error, Options};

fn rewritten(text: &str) -> String {
    System::parse_aut("test", text).unwrap().reduce(None, &Options::default()).to_aut().unwrap()
}

#[test]
fn every_way_to_write_one_system() {
    let clean = "des (0,3,3)\n(0,\"send(1, f(x, y))\",1)\n(1,\"tau\",2)\n(2,\"G !1 !\"s\"\",0)\n";
    for text in [
        clean,
        clean.trim_end(),
        &clean.replace('\n', "   \r\n"),
        &format!("\u{feff}\n{clean}\n\n"),
        "des(0, 3, 3)\n(0, send(1, f(x, y)), 1)\n( 1 , i , 2 )\n(2, G !1 !\"s\", 0)",
        "des (7,5,9)\n(5,\"G !1 !\"s\"\",7)\n(7,\"send(1, f(x, y))\",0)\n(0,\"i\",5)\n(0,tau,5)\n(3,unreachable,7)",
    ] {
        assert_eq!(rewritten(text), clean, "{text}");
    }
}

#[test]
fn spaces_within_a_label_are_kept() {
    let text = "des (0,3,1)\n(0,\"a(1,2)\",0)\n(0,\"a(1, 2)\",0)\n(0,\" a\",0)\n";
    assert_eq!(rewritten(text), text);
}

#[test]
fn an_i_is_silent_with_a_note_unless_it_is_kept() {
    let mut system = System::parse_aut("test", "des (0,1,2)\n(0,i,1)").unwrap();
    let mut options = Options::default();
    assert!(system.reduce(None, &options).notes[0].contains("--keep-i"));
    options.observation.keep_i = true;
    let kept = system.reduce(None, &options);
    assert_eq!((kept.to_aut().unwrap().as_str(), kept.notes.len()), ("des (0,1,2)\n(0,\"i\",1)\n", 0));
}

#[test]
fn a_header_allocates_nothing() {
    let huge = u64::MAX;
    assert_eq!(rewritten(&format!("des (5,1,{huge})\n(5,a,{})", huge - 1)), "des (0,1,2)\n(0,\"a\",1)\n");
    assert!(System::parse_aut("test", format!("des (0,{huge},{huge})")).is_err());
}

#[test]
fn errors_name_the_line_and_the_cause() {
    for (text, line, cause) in [
        ("", 1, "empty"),
        ("plan a.", 1, "not the header"),
        ("des (0,1)", 1, "not the header"),
        ("des (0,2,2)\n(0,a,1)", 1, "announces 2 transitions, but the file has 1"),
        ("des (0,1,2)\n(0,a,1)\n\n(1,a,0)", 4, "one more"),
        ("des (2,0,2)", 1, "the state 2 is out of range"),
        ("des (0,0,0)", 1, "out of range"),
        ("des (0,1,2)\n(0,a,2)", 2, "the state 2 is out of range"),
        ("des (0,1,3)\n(0,\"a\",1 1/2 2)", 2, "probabilistic"),
        ("des (0 1/3 1,0,2)", 1, "probabilistic"),
        ("des (0,1,2)\n(0,\"a,1)", 2, "no closing quote"),
        ("des (0,1,2)\n(0,,1)", 2, "no label"),
        ("des (0,1,2)\n(0,\"a\",1", 2, "not a transition"),
        ("des (0,2,2)\n(0,\"a\",1) (1,\"b\",0)", 2, "more than one transition"),
        ("des (0,1,2)\n(-1,a,1)", 2, "expected a number"),
        ("des (0,1,99999999999999999999999)", 1, "too large"),
    ] {
        let Err(Error::Invalid(messages)) = System::parse_aut("test", text) else {
            panic!("{text} was accepted")
        };
        assert!(messages[0].line == line && messages[0].title.contains(cause), "{text}: {}", messages[0]);
    }
}
