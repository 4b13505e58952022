//! Meta-programs from tokens. Names of interpreters stay open until all of them have been read.

use triapl_syntax::{Cursor, Name, Parsed, spell};

use super::{Construct, Guard, Program, Programs, Vocabulary};
use crate::Language;

pub(crate) enum Expression {
    Basic(Program),
    Call(Name),
    Sequence(Vec<Expression>),
    Choice(Vec<Expression>),
    If(Guard, Box<[Expression; 2]>),
    While(Guard, Box<Expression>),
}

pub(crate) struct Reader<'a, L: Language> {
    pub language: &'a mut L,
    pub programs: &'a mut Programs<L>,
    pub vocabulary: &'a mut (dyn Vocabulary<L> + 'static),
}

impl<L: Language> Reader<'_, L> {
    /// `;` binds more tightly than `+`.
    pub fn program(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Expression> {
        let sequence =
            |c: &mut Cursor<'_>| Ok(group(c.separated(";", |c| self.operand(c))?, Expression::Sequence));
        Ok(group(cursor.separated("+", sequence)?, Expression::Choice))
    }

    fn operand(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Expression> {
        let start = cursor.position();
        if cursor.at("(") {
            cursor.bracketed(|c| self.program(c))
        } else if cursor.eat("skip") {
            Ok(Expression::Basic(self.programs.intern(Construct::Skip)))
        } else if cursor.eat("while") {
            let guard = self.guard(cursor)?;
            let body = self.block("do", cursor)?;
            cursor.expect("od")?;
            Ok(Expression::While(guard, Box::new(body)))
        } else if cursor.eat("if") {
            let guard = self.guard(cursor)?;
            let branches = [self.block("then", cursor)?, self.block("else", cursor)?];
            cursor.expect("fi")?;
            Ok(Expression::If(guard, Box::new(branches)))
        } else if let Some(action) = self.vocabulary.action(self.language, cursor) {
            let action = action?;
            self.programs.action_names.entry(action).or_insert_with(|| spell(cursor.since(start)));
            Ok(Expression::Basic(self.programs.intern(Construct::Action(action))))
        } else {
            self.call(cursor)
        }
    }

    /// Only a separator or the end of a block can follow a name. Anything else shows that the word was
    /// meant as a keyword, which is the better thing to report.
    fn call(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Expression> {
        let next = cursor.ahead(1);
        if next.starts_line || matches!(&*next.text, ";" | "+" | ")" | "." | "od" | "else" | "fi") {
            return cursor.name("a meta-program").map(Expression::Call);
        }
        let mut keywords = self.vocabulary.action_words();
        keywords.extend(["skip", "while", "if"]);
        Err(cursor.expected("a meta-program", &keywords))
    }

    fn block(&mut self, opening: &str, cursor: &mut Cursor<'_>) -> Parsed<Expression> {
        cursor.expect(opening)?;
        cursor.nested(|c| self.program(c))
    }

    fn guard(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Guard> {
        let formula = triapl_syntax::formula(cursor, &mut |c| {
            let start = c.position();
            let test = self.vocabulary.test(self.language, c)?;
            self.programs.test_names.entry(test).or_insert_with(|| spell(c.since(start)));
            Ok(test)
        })?;
        Ok(self.programs.guard(formula))
    }
}

fn group(mut parts: Vec<Expression>, join: fn(Vec<Expression>) -> Expression) -> Expression {
    if parts.len() == 1 { parts.remove(0) } else { join(parts) }
}
