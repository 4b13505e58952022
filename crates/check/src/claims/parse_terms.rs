//! The terms of a statement: meanings, plans, belief bases and meta-programs.

use std::sync::Arc;

use triapl_denotational::Powerdomain;
use triapl_kernel::STANDARD;
use triapl_logic::Sentence;
use triapl_syntax::{Cursor, Diagnostic, Kind, Parsed, Token, spell};

use super::parse::Parser;
use super::statement::{Beliefs, Meaning, Piece, Plan, PlanPart, Sort, Start, Text};
use crate::Semantics;

pub(super) const MEANINGS: &[&str] = &[
    "O_o",
    "O_m",
    "M",
    "N",
    "C",
    "Phi",
    "Φ",
    "union",
    "lub",
    "hoare",
    "smyth",
    "snd",
    "nothing",
    "enumerated",
    "exact",
    "composed",
];

impl Parser<'_> {
    pub fn at_meaning(&self, cursor: &Cursor<'_>) -> bool {
        match self.lookup(&cursor.peek().text) {
            Some((_, sort)) => sort == Sort::Function,
            None => cursor.at("(") || MEANINGS.contains(&&*cursor.peek().text),
        }
    }

    /// `;` binds more tightly than `+`, as in meta-programs.
    pub fn meaning(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Meaning> {
        let join = |mut parts: Vec<Meaning>, join: fn(Vec<Meaning>) -> Meaning| {
            if parts.len() == 1 { parts.remove(0) } else { join(parts) }
        };
        let sequence =
            |c: &mut Cursor<'_>| Ok(join(c.separated(";", |c| self.basic_meaning(c))?, Meaning::Sequence));
        Ok(join(cursor.separated("+", sequence)?, Meaning::Union))
    }

    fn basic_meaning(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Meaning> {
        if !self.at_meaning(cursor) {
            return Err(cursor.expected("a meaning such as `O_o` or `M(standard)`", MEANINGS));
        }
        if cursor.at("(") {
            return cursor.bracketed(|c| self.meaning(c));
        }
        let at = |meaning, start| Meaning::At(Box::new(meaning), start);
        let function = self.variable(cursor, Sort::Function);
        let word = if function.is_some() { "" } else { &*cursor.advance().text };
        let plain = match (word, function) {
            (_, Some(function)) => Meaning::Variable(function),
            ("O_o", _) => Meaning::Operational(None),
            ("nothing", _) => Meaning::Union(Vec::new()),
            ("C", _) => Meaning::Compositional,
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
                        "composed" => Meaning::Composed(c.separated(",", |c| self.plan(c))?),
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
        if cursor.at("(") { Ok(at(plain, cursor.bracketed(|c| self.start(c))?)) } else { Ok(plain) }
    }

    /// A plan, a belief base, or both.
    pub fn start(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Start> {
        if let Some(beliefs) = self.beliefs(cursor)? {
            return Ok(Start { plan: None, beliefs: Some(beliefs) });
        }
        let plan = Some(self.plan(cursor)?);
        if !cursor.eat(",") {
            return Ok(Start { plan, beliefs: None });
        }
        let beliefs = self
            .beliefs(cursor)?
            .ok_or_else(|| cursor.expected("a belief base such as `{p}`", &["beliefs"]))?;
        Ok(Start { plan, beliefs: Some(beliefs) })
    }

    /// The same, if a comma follows.
    pub fn further_start(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Start> {
        if cursor.eat(",") { self.start(cursor) } else { Ok(Start::default()) }
    }

    fn beliefs(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Option<Beliefs>> {
        if let Some(variable) = self.variable(cursor, Sort::Beliefs) {
            return Ok(Some(Beliefs::Variable(variable)));
        }
        if !cursor.eat("{") {
            return Ok(cursor.eat("beliefs").then_some(Beliefs::Own));
        }
        let sentences =
            if cursor.at("}") { Vec::new() } else { cursor.separated(",", |c| self.sentence(c))? };
        cursor.expect("}")?;
        Ok(Some(Beliefs::Listed(sentences)))
    }

    pub fn sentence(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Sentence> {
        triapl_logic::formula(cursor, &mut |c| {
            let (span, atom) = (c.peek().span, ground_name(c, "an atom")?);
            if self.lookup(&atom).is_some() {
                let error = Diagnostic::error(
                    span,
                    format!("`{atom}` is a variable, and cannot be part of a formula"),
                );
                return Err(c.report(
                    error.help("an assertion stands alone between its braces; otherwise rename the variable"),
                ));
            }
            self.names.atoms.insert(atom.clone());
            let known = || self.example.language.believable().iter().flat_map(Sentence::atoms);
            if known().any(|other| *other == atom) {
                return Ok(atom);
            }
            let help = c.diagnostics.suggest(&atom, known().map(|other| &**other));
            let help = help.unwrap_or("generated agents have the atoms p, q and r".into());
            Err(c.report(Diagnostic::error(span, format!("the models have no atom `{atom}`")).help(help)))
        })
    }

    pub fn at_plan(&self, cursor: &Cursor<'_>) -> bool {
        let word = &cursor.peek().text;
        matches!(self.lookup(word), Some((_, Sort::Plan)))
            || ["plan", "E"].contains(&&**word)
            || self.example.language.symbol(word).is_some()
    }

    pub fn plan(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Plan> {
        let parts = cursor.separated(";", |c| {
            if let Some(variable) = self.variable(c, Sort::Plan) {
                return Ok(Some(PlanPart::Variable(variable)));
            }
            let (span, name) = (c.peek().span, ground_name(c, "a plan")?);
            let help = match (&*name, self.lookup(&name)) {
                (_, Some((_, sort))) => {
                    format!("it is a variable for {}", format!("{sort:?}").to_lowercase())
                }
                ("plan", _) => return Ok(Some(PlanPart::Own)),
                ("E" | "ε", _) => return Ok(None),
                _ if self.example.language.symbol(&name).is_some() => {
                    self.names.symbols.insert(name.clone());
                    return Ok(Some(PlanPart::Symbol(name)));
                }
                _ => c
                    .diagnostics
                    .suggest(&name, self.scope.iter().map(|(name, _)| &**name).chain(["plan"]))
                    .unwrap_or_else(|| format!("bind it, as in `forall {name} in plans(2): …`")),
            };
            Err(c.report(Diagnostic::error(span, format!("`{name}` is not a plan")).help(help)))
        })?;
        Ok(parts.into_iter().flatten().collect())
    }

    /// `object`, which is `None`, or a meta-program.
    pub fn level(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Option<Text>> {
        if cursor.eat("object") { Ok(None) } else { self.program(cursor).map(Some) }
    }

    /// A meta-program up to the next comma or closing bracket. It is checked with stand-ins for its variables.
    pub fn program(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Text> {
        let (mut text, mut tokens, mut depth) = (Text::new(), Vec::new(), 0);
        while !cursor.at_end() && (depth > 0 || !(cursor.at(",") || cursor.at(")"))) {
            let (start, token) = (cursor.position(), cursor.advance());
            depth += i32::from(&*token.text == "(") - i32::from(&*token.text == ")");
            // Within their brackets the words are atoms, symbols or rules, and only plans can be variables.
            let call = if cursor.at("(") { &*token.text } else { "" };
            match call {
                "B" => drop(cursor.bracketed(|c| self.sentence(c))?),
                "startsWith" => drop(cursor.bracketed(|c| self.plan(c))?),
                "apply" => drop(cursor.bracketed(|c| {
                    ground_name(c, "a rule")
                        .and_then(|name| if c.at(")") { Ok(name) } else { ground_name(c, "a rule") })
                })?),
                _ => {}
            }
            for token in cursor.since(start) {
                let (piece, stand_in) = match (self.lookup(&token.text), call) {
                    (Some((variable, Sort::Plan)), "startsWith") => (Piece::Variable(variable), "E".into()),
                    (Some((variable, Sort::Program)), "") => (Piece::Variable(variable), "skip".into()),
                    (Some((variable, Sort::Test)), "") => (Piece::Variable(variable), "emptyPlan".into()),
                    _ => (Piece::Written(token.text.to_string()), token.text.clone()),
                };
                text.push(piece);
                tokens.push(Token { text: stand_in, ..token.clone() });
            }
        }
        self.names.programs.insert(spell(&tokens));
        tokens.push(Token { kind: Kind::End, text: "".into(), starts_line: true, ..cursor.peek().clone() });
        self.example.program(&tokens, cursor.diagnostics)?;
        Ok(text)
    }
}

/// `name` or `name(a, b)`, spelt as in an agent.
fn ground_name(cursor: &mut Cursor<'_>, what: &str) -> Parsed<Arc<str>> {
    let start = cursor.position();
    cursor.name(what)?;
    if cursor.at("(") {
        let argument = |c: &mut Cursor<'_>| {
            if c.peek().kind == Kind::Number {
                Ok(c.advance().text.clone())
            } else {
                c.name("a constant").map(|n| n.text)
            }
        };
        cursor.bracketed(|c| c.separated(",", argument))?;
    }
    Ok(spell(cursor.since(start)).into())
}
