//! The syntax of facts, of what specifies basic actions, and of tests.

use triapl_logic::Formula;
use triapl_logic::first_order::{Atom, Place, Reader, Variable, is_variable};
use triapl_syntax::{Cursor, Diagnostic, Kind, Parsed};

use super::{Axiom, Clause, Instances};

impl Instances {
    /// An atom, perhaps behind `forall X: sort`.
    pub fn read(cursor: &mut Cursor<'_>) -> Parsed<Instances> {
        let mut reader = Reader::default();
        reader.leading_ranges(cursor)?;
        let atom = reader.atom(cursor, "an atom")?;
        Ok(Instances { ranges: reader.take_ranges(), atom })
    }
}

pub fn belief(cursor: &mut Cursor<'_>) -> Parsed<Instances> {
    let belief = Instances::read(cursor)?;
    if &*belief.atom.name == "not" || ["<", ":", "->", "and", "or"].iter().any(|next| cursor.at(next)) {
        let error = Diagnostic::error(cursor.peek().span, "a belief is an atom, and what is absent is false");
        return Err(cursor
            .report(error.help("a Horn rule is `define p(X) <- q(X).`, and a law is `constraint p -> q.`")));
    }
    Ok(belief)
}

/// `a, b when φ => effects`
pub fn action(cursor: &mut Cursor<'_>) -> Parsed<Vec<Clause>> {
    let actions: Vec<(Atom, Reader)> = cursor.separated(",", |c| {
        let mut reader = Reader::default();
        Ok((reader.atom(c, "the name of an action")?, reader))
    })?;
    let condition =
        if cursor.eat("when") { Reader::default().query(cursor)? } else { Formula::Constant(true) };
    let effects = if cursor.eat("=>") { cursor.separated(",", effect)? } else { Vec::new() };
    let signed =
        |sign| effects.iter().filter(|(adds, _)| *adds == sign).map(|(_, effect)| effect.clone()).collect();
    let clause = |(action, mut reader): (Atom, Reader)| Clause {
        action,
        condition: reader.restrict(condition.clone()),
        removed: signed(false),
        added: signed(true),
    };
    Ok(actions.into_iter().map(clause).collect())
}

fn effect(cursor: &mut Cursor<'_>) -> Parsed<(bool, Instances)> {
    let mut reader = Reader::default();
    reader.leading_ranges(cursor)?;
    if !cursor.at("+") && !cursor.at("-") {
        return Err(cursor.expected("an effect such as `+p(X)` or `-p(X)`", &[]));
    }
    let (adds, atom) = (&*cursor.advance().text == "+", reader.atom(cursor, "an atom")?);
    Ok((adds, Instances { ranges: reader.take_ranges(), atom }))
}

/// `F(X: sort) after A <-> φ`
pub fn axiom(cursor: &mut Cursor<'_>) -> Parsed<Axiom> {
    let mut reader = Reader::default();
    let fluent = reader.atom(cursor, "the name of a fluent")?;
    let has_action = is_variable(&cursor.ahead(1).text) && &*cursor.ahead(1).text != "_";
    if !has_action || !cursor.eat("after") {
        let error = Diagnostic::error(cursor.peek().span, "expected `after` and a variable for the action");
        let help =
            format!("say when it is true after an action: `fluent {fluent} after A <-> A = a or {fluent}.`");
        return Err(cursor.report(error.help(help)));
    }
    let name = cursor.name("a variable")?;
    let action = Variable { name: name.text, place: Place(Some(name.span)) };
    if fluent.variables().any(|parameter| *parameter == action) {
        let error =
            Diagnostic::error(name.span, format!("`{action}` stands for the action and for an argument"));
        return Err(cursor.report(error.help("rename one of them")));
    }
    cursor.expect("<->")?;
    Ok(Axiom { fluent, action, condition: reader.query(cursor)? })
}

/// Looks for a `?` before the end of this operand. Outside brackets, none of `ends` is part of a test.
pub fn at_test(cursor: &Cursor<'_>, ends: &[&str]) -> bool {
    let (mut depth, mut is_quantified) = (0, false);
    for distance in 0.. {
        let token = cursor.ahead(distance);
        match &*token.text {
            "(" | "[" => depth += 1,
            ")" | "]" => depth -= 1,
            "?" if depth == 0 => return true,
            "exists" | "forall" if depth == 0 => is_quantified = true,
            "," if depth == 0 && !is_quantified => break,
            // A word that an operand starts with is a name, even `then`.
            _ if distance == 0 && token.kind == Kind::Word => {}
            text if depth == 0 && ends.contains(&text) => break,
            _ => {}
        }
        if depth < 0 || token.kind == Kind::End || &*token.text == "." {
            break;
        }
    }
    false
}
