//! The syntax of facts and of the clauses of basic actions.

use triapl_logic::Formula;
use triapl_logic::first_order::{Atom, Reader};
use triapl_syntax::{Cursor, Diagnostic, Parsed};

use super::{Clause, Instances};

impl Instances {
    /// An atom, perhaps behind `forall X: sort`.
    pub fn read(cursor: &mut Cursor<'_>) -> Parsed<Instances> {
        let mut reader = Reader::default();
        reader.leading_ranges(cursor)?;
        let atom = reader.atom(cursor, "an atom")?;
        Ok(Instances { ranges: reader.take_ranges(), atom })
    }
}

pub(crate) fn belief(cursor: &mut Cursor<'_>) -> Parsed<Instances> {
    let belief = Instances::read(cursor)?;
    if &*belief.atom.name == "not" || ["<", ":", "->", "and", "or"].iter().any(|next| cursor.at(next)) {
        let error = Diagnostic::error(cursor.peek().span, "a belief is an atom, and what is absent is false");
        return Err(cursor
            .report(error.help("a Horn rule is `define p(X) <- q(X).`, and a law is `constraint p -> q.`")));
    }
    Ok(belief)
}

/// `a, b when φ => effects`
pub(crate) fn action(cursor: &mut Cursor<'_>) -> Parsed<Vec<Clause>> {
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
