//! Reads the declarations of a file: a language's own, and the interpreters and properties that all languages have.

use triapl_syntax::{Cursor, Diagnostic, Diagnostics, Kind, Message, Name, Parsed, Source, Token};

use super::opened::header;
use super::{Additions, Frontend, Input, Notation, Opened};
use crate::temporal::Included;
use crate::{Language, Model};

const INTERPRETER: &str = "interpreter";
/// The declarations that every language has.
const SHARED: &[&str] = &[INTERPRETER, "property"];

/// Reads an agent that has to be in one language.
pub fn load<F: Frontend>(input: Input) -> Result<Model<F::Language>, Vec<Message>> {
    within::<F, _>(input.file.clone(), |cursor| read::<F>(cursor, input))
}

/// Gives `parse` the declarations of a file that has to be in one language.
pub fn within<F: Frontend, T>(
    file: Source,
    parse: impl FnOnce(&mut Cursor<'_>) -> T,
) -> Result<T, Vec<Message>> {
    let mut opened = Opened::new(&file, &[Notation::of::<F>()]).expect(F::NAME)?;
    let parsed = parse(&mut opened.cursor());
    opened.finish(parsed)
}

pub fn read<F: Frontend>(cursor: &mut Cursor<'_>, input: Input) -> Model<F::Language> {
    // An interpreter or a property can only be read once the rules and actions that it names are known.
    let start = cursor.position();
    let frontend: F = gather_replacing(cursor, input.replacements);
    let mut model = frontend.build(cursor.peek().span, cursor.diagnostics);
    model.lexicon = F::LEXICON;
    cursor.seek(start);
    shared(&mut model, cursor, &keywords::<F>(), SHARED, None);
    add::<F>(&mut model, &input.additions, cursor.diagnostics);
    model
}

/// Gives the additions to a model that was not read from a file, and so has declared nothing yet.
pub fn extended<F: Frontend>(
    mut model: Model<F::Language>,
    additions: &Additions,
) -> Result<Model<F::Language>, Vec<Message>> {
    let mut diagnostics = Diagnostics::new(model.lexicon);
    add::<F>(&mut model, additions, &mut diagnostics);
    if diagnostics.has_errors() { Err(diagnostics.finish()) } else { Ok(model) }
}

/// Names are resolved only once all are declared, so it does not matter which text has which.
fn add<F: Frontend>(model: &mut Model<F::Language>, additions: &Additions, diagnostics: &mut Diagnostics) {
    let others = additions.includes.iter().map(|file| (file, false));
    for (source, is_original) in additions.original.iter().map(|file| (file, true)).chain(others) {
        let (tokens, keywords) = (diagnostics.read(source.clone()), keywords::<F>());
        let cursor = &mut Cursor::new(&tokens, diagnostics);
        if header(cursor).is_ok() {
            let wanted = if declares_an_agent(cursor) && !is_original { &[INTERPRETER] } else { SHARED };
            shared(
                model,
                cursor,
                &keywords,
                wanted,
                Some(Included { file: source, gives_way: !additions.are_of_a_claim }),
            );
        }
    }
    additions.declarations.iter().for_each(|source| declare_shared(model, source.clone(), diagnostics));
    model.link(diagnostics);
}

/// Whether any declaration from here on is not a shared one.
fn declares_an_agent(cursor: &Cursor<'_>) -> bool {
    let mut ahead = (0..)
        .map(|distance| (distance, cursor.ahead(distance)))
        .take_while(|(_, next)| next.kind != Kind::End);
    ahead.any(|(distance, token)| {
        (distance == 0 || &*cursor.ahead(distance - 1).text == ".") && !SHARED.contains(&&*token.text)
    })
}

/// Reads every declaration but the shared ones.
pub fn gather<F: Frontend>(cursor: &mut Cursor<'_>) -> F {
    let mut frontend = F::default();
    declarations(
        cursor,
        &keywords::<F>(),
        |word| !SHARED.contains(&word),
        |keyword, c| frontend.declare(keyword, c),
    );
    frontend
}

/// The same, with other text under some keywords.
pub fn gather_replacing<F: Frontend>(cursor: &mut Cursor<'_>, replacements: Vec<(&str, Source)>) -> F {
    let mut frontend = gather(cursor);
    for (keyword, source) in replacements {
        replace(&mut frontend, keyword, source, cursor.diagnostics);
    }
    frontend
}

/// How the declarations of one language start.
struct Keywords {
    words: Vec<&'static str>,
    is_bare: fn(&Cursor<'_>) -> bool,
}

fn keywords<F: Frontend>() -> Keywords {
    Keywords { words: [F::KEYWORDS, SHARED].concat(), is_bare: F::is_bare }
}

/// Gives a model that has declared nothing yet the interpreters and properties of a text that declares nothing else.
pub fn declare_interpreters<L: Language>(
    model: &mut Model<L>,
    source: Source,
    diagnostics: &mut Diagnostics,
) {
    declare_shared(model, source, diagnostics);
    model.link(diagnostics);
}

fn declare_shared<L: Language>(model: &mut Model<L>, source: Source, diagnostics: &mut Diagnostics) {
    let (tokens, keywords) =
        (diagnostics.read(source), Keywords { words: SHARED.to_vec(), is_bare: |_| false });
    shared(model, &mut Cursor::new(&tokens, diagnostics), &keywords, SHARED, None);
}

fn shared<L: Language>(
    model: &mut Model<L>,
    cursor: &mut Cursor<'_>,
    keywords: &Keywords,
    wanted: &[&str],
    included: Option<Included<'_>>,
) {
    let declare = |keyword: &Name, cursor: &mut Cursor<'_>| match &*keyword.text {
        INTERPRETER => model.declare_interpreter(cursor, included.is_some()),
        _ => model.declare_property(cursor, included),
    };
    declarations(cursor, keywords, |word| wanted.contains(&word), declare);
}

fn replace<F: Frontend>(frontend: &mut F, keyword: &str, source: Source, diagnostics: &mut Diagnostics) {
    let tokens = diagnostics.read(source);
    let mut cursor = Cursor::new(&tokens, diagnostics);
    let span = cursor.peek().span;
    if !F::KEYWORDS.contains(&keyword) {
        cursor.report(Diagnostic::error(
            span,
            format!("the language `{}` has no `{keyword}` to replace", F::NAME),
        ));
        return;
    }
    frontend.forget(keyword);
    if frontend.declare(&Name { text: keyword.into(), span }, &mut cursor).is_ok() {
        cursor.eat(".");
        let _reported = cursor.expect_end();
    }
}

/// Hands each declaration whose keyword is `wanted` to `declare`, and goes on after an error.
fn declarations(
    cursor: &mut Cursor<'_>,
    Keywords { words: keywords, is_bare }: &Keywords,
    wanted: impl Fn(&str) -> bool,
    mut declare: impl FnMut(&Name, &mut Cursor<'_>) -> Parsed<()>,
) {
    while !cursor.at_end() {
        let start = cursor.position();
        let (first, is_bare) = (cursor.peek(), is_bare(cursor));
        let keyword = Name { text: if is_bare { "".into() } else { first.text.clone() }, span: first.span };
        if !is_bare && !keywords.contains(&&*keyword.text) {
            unknown_keyword(cursor, keywords);
        } else if wanted(&keyword.text) {
            cursor.seek(start + usize::from(!is_bare));
            if declare(&keyword, cursor).and_then(|()| full_stop(cursor)).is_ok() {
                continue;
            }
        }
        cursor.seek(start);
        skip_declaration(cursor, keywords);
    }
}

fn unknown_keyword(cursor: &mut Cursor<'_>, keywords: &[&str]) {
    let token = cursor.peek();
    let help = match &*token.text {
        _ if token.kind == Kind::Invalid => return,
        "language" => "`language NAME.` has to be the first declaration".to_string(),
        word => cursor
            .diagnostics
            .suggest(word, keywords.iter().copied())
            .unwrap_or_else(|| format!("a declaration starts with one of: {}", keywords.join(", "))),
    };
    cursor.report(
        Diagnostic::error(token.span, format!("expected a declaration, found `{}`", token.text)).help(help),
    );
}

pub(super) fn full_stop(cursor: &mut Cursor<'_>) -> Parsed<()> {
    if cursor.eat(".") {
        Ok(())
    } else if cursor.peek().starts_line {
        let error = Diagnostic::error(cursor.previous().span.after(), "this declaration does not end");
        Err(cursor.report(error.help("add a full stop")))
    } else {
        Err(cursor.expected("a separator or a full stop", &["when", "and", "or"]))
    }
}

/// Moves past the full stop or, where that was forgotten, to the keyword that starts the next line.
fn skip_declaration(cursor: &mut Cursor<'_>, keywords: &[&str]) {
    // A keyword is an ordinary name wherever a name can stand, and then no other name follows it.
    let continues = |token: &Token| {
        token.kind != Kind::Word || matches!(&*token.text, "and" | "or" | "when" | "od" | "else" | "fi")
    };
    let looks_like_start = |token: &Token| keywords.contains(&&*token.text) && token.starts_line;
    while &*cursor.advance().text != "." && !cursor.at_end() {
        if looks_like_start(cursor.peek())
            && !continues(cursor.ahead(1))
            && !looks_like_start(cursor.previous())
        {
            return;
        }
    }
}
