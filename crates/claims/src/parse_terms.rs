//! The terms of a statement: meanings, meta-programs and formulas.

use std::sync::Arc;

use triapl_check::Semantics;
use triapl_denotational::Powerdomain;
use triapl_kernel::STANDARD;
use triapl_syntax::{Cursor, Diagnostics, Kind, Parsed, Source, Token, spell};

use crate::dialect::Dialect;
use crate::parse::Parser;
use crate::statement::{Meaning, Piece, Sort, Text};

pub const MEANINGS: &[&str] = &[
    "O_o",
    "O_m",
    "M",
    "N",
    "Phi",
    "Φ",
    "union",
    "lub",
    "hoare",
    "smyth",
    "snd",
    "nothing",
    "bottom",
    "enumerated",
    "exact",
];

impl<D: Dialect> Parser<'_, D> {
    pub fn at_meaning(&self, cursor: &Cursor<'_>) -> bool {
        match self.lookup(&cursor.peek().text) {
            Some((_, sort)) => sort == Sort::FUNCTION,
            // An agent may have an action of that name.
            None if cursor.at("bottom") => !D::is_name(&self.example.language, "bottom"),
            None => cursor.at("(") || MEANINGS.iter().chain(D::MEANINGS).any(|word| cursor.at(word)),
        }
    }

    /// `;` binds more tightly than `+`, as in meta-programs.
    pub fn meaning(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Meaning<D>> {
        let join = |mut parts: Vec<Meaning<D>>, join: fn(Vec<Meaning<D>>) -> Meaning<D>| {
            if parts.len() == 1 { parts.remove(0) } else { join(parts) }
        };
        let sequence =
            |c: &mut Cursor<'_>| Ok(join(c.separated(";", |c| self.basic_meaning(c))?, Meaning::Sequence));
        Ok(join(cursor.separated("+", sequence)?, Meaning::Union))
    }

    fn basic_meaning(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Meaning<D>> {
        if !self.at_meaning(cursor) {
            return Err(cursor
                .expected("a meaning such as `O_o` or `M(standard)`", &[MEANINGS, D::MEANINGS].concat()));
        }
        if cursor.at("(") {
            return cursor.bracketed(|c| self.meaning(c));
        }
        let at = |meaning, start| Meaning::At(Box::new(meaning), start);
        let function = self.variable(cursor, Sort::FUNCTION);
        let is_own = function.is_none() && D::MEANINGS.iter().any(|word| cursor.at(word));
        let word = if function.is_some() || is_own { "" } else { &*cursor.advance().text };
        let plain = match (word, function) {
            (_, Some(function)) => Meaning::Variable(function),
            _ if is_own => Meaning::Own(D::read_meaning(self, cursor)?),
            ("O_o", _) => Meaning::Operational(None),
            ("bottom", _) => Meaning::Bottom,
            ("nothing", _) => Meaning::Union(Vec::new()),
            ("N", _) => {
                Meaning::Beliefs(Box::new(Meaning::Denotational(vec![Piece::Written(STANDARD.into())])))
            }
            _ => {
                return cursor.bracketed(|c| {
                    Ok(match word {
                        "O_m" => at(Meaning::Operational(Some(self.program(c)?)), self.further_start(c)?),
                        "M" => at(Meaning::Denotational(self.program(c)?), self.further_start(c)?),
                        "enumerated" => {
                            at(Meaning::By(Semantics::Operational, self.level(c)?), self.further_start(c)?)
                        }
                        "exact" => at(Meaning::By(Semantics::Exact, self.level(c)?), self.further_start(c)?),
                        "hoare" => Meaning::Within(Powerdomain::Hoare, Box::new(self.meaning(c)?)),
                        "smyth" => Meaning::Within(Powerdomain::Smyth, Box::new(self.meaning(c)?)),
                        "snd" => Meaning::Beliefs(Box::new(self.meaning(c)?)),
                        "union" | "lub" => {
                            let (binders, body) = self.bound(c, Self::meaning)?;
                            Meaning::Over { is_union: word == "union", binders, body: Box::new(body) }
                        }
                        _ => {
                            let of = self.program(c).and_then(|of| c.expect(",").map(|()| of))?;
                            at(Meaning::Phi(of, Box::new(self.meaning(c)?)), self.further_start(c)?)
                        }
                    })
                });
            }
        };
        if cursor.at("(") { Ok(at(plain, cursor.bracketed(|c| D::read_start(self, c))?)) } else { Ok(plain) }
    }

    /// Another state to start from, if a comma follows.
    pub fn further_start(&mut self, cursor: &mut Cursor<'_>) -> Parsed<D::Start> {
        if cursor.eat(",") { D::read_start(self, cursor) } else { Ok(D::Start::default()) }
    }

    /// `object`, which is `None`, or a meta-program.
    pub fn level(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Option<Text>> {
        if cursor.eat("object") { Ok(None) } else { self.program(cursor).map(Some) }
    }

    /// A meta-program up to the next comma or closing bracket.
    pub fn program(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Text> {
        let (text, tokens) = self.text(cursor, &[",", ")"])?;
        self.names.programs.insert(spell(&tokens[..tokens.len() - 1]));
        self.example.program(&tokens, cursor.diagnostics).map(|_| text)
    }

    /// What stands before one of `ends` outside brackets. It also comes as tokens with stand-ins for its
    /// variables, so that it can be checked on the example.
    pub fn text(&mut self, cursor: &mut Cursor<'_>, ends: &[&str]) -> Parsed<(Text, Vec<Token>)> {
        let (mut text, mut tokens, mut depth) = (Text::new(), Vec::new(), 0);
        while !cursor.at_end() && (depth > 0 || !ends.iter().any(|end| cursor.at(end))) {
            let (start, first) = (cursor.position(), cursor.advance());
            depth += i32::from(&*first.text == "(") - i32::from(&*first.text == ")");
            if cursor.at("(") {
                D::read_arguments(self, &first.text, cursor)?;
            }
            let call = if cursor.since(start).len() > 1 { &*first.text } else { "" };
            for token in cursor.since(start) {
                match self
                    .lookup(&token.text)
                    .and_then(|(variable, sort)| Some((variable, D::stand_in(sort, call)?)))
                {
                    Some((variable, stand_in)) => {
                        text.push(Piece::Variable(variable));
                        let words = Diagnostics::default().read(Source::new("", stand_in));
                        let words = words.into_iter().filter(|word| word.kind != Kind::End);
                        tokens.extend(words.map(|word| Token {
                            span: token.span,
                            starts_line: false,
                            ..word
                        }));
                    }
                    None => {
                        text.push(Piece::Written(token.text.to_string()));
                        tokens.push(token.clone());
                    }
                }
            }
        }
        tokens.push(Token { kind: Kind::End, text: "".into(), starts_line: true, ..cursor.peek().clone() });
        Ok((text, tokens))
    }
}

/// `name` or `name(a, b)`, spelt as in an agent.
pub fn ground_name(cursor: &mut Cursor<'_>, what: &str) -> Parsed<Arc<str>> {
    let name = cursor.name(what)?.text;
    if !cursor.at("(") {
        return Ok(name);
    }
    let argument = |c: &mut Cursor<'_>| {
        let sign = if c.ahead(1).kind == Kind::Number && c.eat("-") { "-" } else { "" };
        if c.peek().kind == Kind::Number {
            let digits = c.advance().text.trim_start_matches('0');
            return Ok(if digits.is_empty() { "0".to_string() } else { format!("{sign}{digits}") });
        } else if c.peek().text.starts_with(|first: char| first.is_uppercase() || first == '_') {
            return Err(c.expected("a constant, since nothing binds a variable here", &[]));
        }
        c.name("a constant").map(|constant| constant.text.to_string())
    };
    Ok(format!("{name}({})", cursor.bracketed(|c| c.separated(",", argument))?.join(", ")).into())
}
