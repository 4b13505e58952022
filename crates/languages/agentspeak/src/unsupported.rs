//! Errors that name a construct of Jason which cannot be read.

use triapl_syntax::{Cursor, Diagnostic, Kind, Parsed, Reported, Span};

/// The tokens with which each starts, its name, and what to do.
type Constructs = [(&'static [&'static str], &'static str, &'static str)];

const PLANS_FOR_CASES: &str = "write a subgoal with one plan for each case";
const RECURSION: &str = "write a subgoal whose plan posts it again";
const SEPARATE_GOALS: &str = "give each branch an initial goal of its own";
const PLAIN_UPDATES: &str = "beliefs change by `+b`, `-b` and `-+b`";
const NO_HANDLER: &str = "a goal that fails blocks its intention; test the cause in a context";

/// Where a declaration starts.
pub(super) const DECLARATIONS: &Constructs = &[
    (&["{"], "a directive such as `{ include(…) }`", "remove it, and put what it includes into this file"),
    (&["-", "!"], "a failure plan `-!g`", NO_HANDLER),
    (&["+", "?"], "a plan for a test goal `+?g`", "define the answer with a rule, as in `g :- …`"),
    (&["-", "?"], "a failure plan `-?g`", NO_HANDLER),
    (&["^"], "a plan for a change in the state of a goal, `^!g`,", "remove it"),
    (&["!!"], "a goal with a new focus, `!!g`,", "an initial goal is written `!g.`"),
];

/// Where a step of a body starts.
pub(super) const STEPS: &Constructs = &[
    (&["!!"], "a goal with a new focus, `!!g`,", "write `!g`, or add a belief that has a plan"),
    (&["if", "("], "`if`", PLANS_FOR_CASES),
    (&["while", "("], "`while`", RECURSION),
    (&["for", "("], "`for`", RECURSION),
    (&["{"], "a block `{ … }`", "write a subgoal with a plan"),
    (&["+", "+"], "`++b`", PLAIN_UPDATES),
    (&["+", ">"], "`+>b`", PLAIN_UPDATES),
    (&["+", "<"], "`+<b`", PLAIN_UPDATES),
    (&["-", "-"], "`--b`", PLAIN_UPDATES),
];

/// Where a term or an atom starts, and where it ends.
pub(super) const AROUND_TERMS: &Constructs = &[
    (&["{"], "a plan or a block as a term, `{ … }`,", "remove it"),
    (&["::"], "a namespace", "remove it"),
    (&["=.."], "`=..`", "match the structure in the head of a plan or a rule"),
    (&["|&|"], "the fork `|&|`", SEPARATE_GOALS),
    (&["|||"], "the fork `|||`", SEPARATE_GOALS),
    (&["<", ":"], "a goal condition `<:`", "test it in a context"),
    (&["%"], "`%`", "a remainder is written `mod`, and a comment starts with `//`"),
];

pub(super) fn outside(cursor: &mut Cursor<'_>, span: Span, construct: &str, help: &str) -> Reported {
    cursor
        .report(Diagnostic::error(span, format!("{construct} is outside the supported language")).help(help))
}

/// Fails if one of the constructs starts here.
pub(super) fn refuse(cursor: &mut Cursor<'_>, constructs: &Constructs) -> Parsed<()> {
    let is_next =
        |texts: &[&str]| texts.iter().enumerate().all(|(index, text)| *cursor.ahead(index).text == **text);
    let Some((texts, name, help)) = constructs.iter().find(|(texts, ..)| is_next(texts)) else {
        return Ok(());
    };
    let span = cursor.peek().span.to(cursor.ahead(texts.len() - 1).span);
    Err(outside(cursor, span, name, help))
}

/// Fails if annotations follow, or a namespace does.
pub(super) fn refuse_annotations(cursor: &mut Cursor<'_>) -> Parsed<()> {
    if cursor.at("[") {
        let (span, help) = (cursor.peek().span, "remove it, or make it an argument");
        return Err(outside(cursor, span, "an annotation such as `[source(self)]` or `[atomic]`", help));
    }
    refuse(cursor, AROUND_TERMS)
}

/// Fails at a name with a dot in it.
pub(super) fn refuse_internal(cursor: &mut Cursor<'_>) -> Parsed<()> {
    let token = cursor.peek();
    if token.kind != Kind::Word || !token.text.contains('.') {
        return Ok(());
    }
    let kind = if token.text.starts_with("math.") { "function" } else { "internal action" };
    let help = "the only internal action is `.print`, as a step; a full stop needs a space behind it";
    Err(outside(cursor, token.span, &format!("the {kind} `{}`", token.text), help))
}
