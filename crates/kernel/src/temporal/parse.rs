//! Temporal formulas from tokens.
//!
//! From the tightest: `not` and the unary operators; `until` and `weak_until`; `and`; `or`; `->`; `<->`; and then
//! `unless`, `ensures` and `leads_to`, which relate whole conditions.

use triapl_syntax::{Cursor, Diagnostic, Kind, MAX_NESTING, Parsed, spell};

use super::{Formulas, Operator, Properties, Temporal};
use crate::Language;
use crate::meta::Vocabulary;

/// Names let formulas nest more deeply than their text does. Tools recurse over them within this bound.
const MAX_HEIGHT: usize = 3 * MAX_NESTING;

/// The words that a formula has a meaning for, whatever the language.
pub const OPERATORS: &[&str] = &[
    "true",
    "false",
    "not",
    "always",
    "eventually",
    "next",
    "init",
    "until",
    "weak_until",
    "unless",
    "ensures",
    "leads_to",
];

pub(crate) struct Reader<'a, L: Language> {
    pub language: &'a mut L,
    pub vocabulary: &'a mut (dyn Vocabulary<L> + 'static),
    pub formulas: &'a mut Formulas<L::Test>,
    pub properties: &'a mut Properties,
}

type Binary<T> = fn(Temporal, Temporal) -> Operator<T>;
type Derived<T> = fn(&mut Formulas<T>, Temporal, Temporal) -> Temporal;

impl<L: Language> Reader<'_, L> {
    /// A formula, and nothing after it.
    pub fn whole(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Temporal> {
        let start = cursor.peek().span;
        let formula = self.formula(cursor)?;
        if !cursor.at_end() {
            return Err(cursor.expected("a connective or the end of the formula", OPERATORS));
        }
        if self.formulas.height(formula) > MAX_HEIGHT {
            let error = Diagnostic::error(start, "this property is too deep once its names are written out");
            return Err(cursor.report(error.help(format!("keep it within {MAX_HEIGHT} levels"))));
        }
        Ok(formula)
    }

    fn formula(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Temporal> {
        let derived: [(&str, Derived<L::Test>); 3] =
            [("unless", Formulas::unless), ("ensures", Formulas::ensures), ("leads_to", Formulas::leads_to)];
        let start = cursor.position();
        let left = self.equivalence(cursor)?;
        let Some((_, build)) = derived.iter().find(|(word, _)| cursor.at(word)) else { return Ok(left) };
        self.premise(left, start, cursor);
        let right = self.equivalence(cursor)?;
        if derived.iter().any(|(word, _)| cursor.at(word)) {
            let error =
                Diagnostic::error(cursor.peek().span, "`unless`, `ensures` and `leads_to` do not chain");
            return Err(
                cursor.report(error.help("put each in brackets, as in `(a unless b) and (b leads_to c)`"))
            );
        }
        Ok(build(self.formulas, left, right))
    }

    fn equivalence(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Temporal> {
        let left = self.implication(cursor)?;
        if cursor.eat("<->") { self.binary(Operator::Iff, left, Self::equivalence, cursor) } else { Ok(left) }
    }

    fn implication(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Temporal> {
        let start = cursor.position();
        let disjuncts = cursor.separated("or", |c| {
            let conjuncts = c.separated("and", |c| self.until(c))?;
            Ok(self.group(conjuncts, Operator::And))
        })?;
        let left = self.group(disjuncts, Operator::Or);
        if !cursor.at("->") {
            return Ok(left);
        }
        self.premise(left, start, cursor);
        self.binary(Operator::Implies, left, Self::implication, cursor)
    }

    fn until(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Temporal> {
        let left = self.operand(cursor)?;
        if cursor.eat("until") {
            self.binary(Operator::Until, left, Self::until, cursor)
        } else if cursor.eat("weak_until") {
            self.binary(Operator::WeakUntil, left, Self::until, cursor)
        } else {
            Ok(left)
        }
    }

    fn operand(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Temporal> {
        let unary = if cursor.eat("not") {
            Operator::Not
        } else if cursor.eat("always") || eat_pair(cursor, "[", "]") {
            Operator::Always
        } else if cursor.eat("eventually") || eat_pair(cursor, "<", ">") {
            Operator::Eventually
        } else if cursor.eat("next") {
            Operator::Next
        } else {
            return self.atom(cursor);
        };
        let inner = cursor.nested(|c| self.operand(c))?;
        Ok(self.formulas.add(unary(inner)))
    }

    fn atom(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Temporal> {
        let word = cursor.peek();
        let operator = if cursor.at("(") {
            return cursor.bracketed(|c| self.formula(c));
        } else if cursor.eat("true") || cursor.eat("false") {
            Operator::Constant(&*word.text == "true")
        } else if cursor.eat("init") {
            Operator::Init
        } else if self.properties.has(&word.text) && &*cursor.ahead(1).text != "(" {
            let name = cursor.name("a property")?;
            return self.named(&name, cursor.diagnostics);
        } else if word.kind == Kind::End {
            return Err(cursor.expected("a formula", &[]));
        } else {
            // The language knows only its own words, so a slip in one of ours is pointed out here.
            Operator::Test(self.vocabulary.test(self.language, cursor).inspect_err(|_| {
                let ours = OPERATORS.iter().copied().chain(self.properties.names());
                if let Some(help) = cursor.diagnostics.suggest(&word.text, ours) {
                    cursor.diagnostics.advise(word.span, help);
                }
            })?)
        };
        Ok(self.formulas.add(operator))
    }

    fn binary(
        &mut self,
        operator: Binary<L::Test>,
        left: Temporal,
        right: fn(&mut Self, &mut Cursor<'_>) -> Parsed<Temporal>,
        cursor: &mut Cursor<'_>,
    ) -> Parsed<Temporal> {
        let right = cursor.nested(|c| right(self, c))?;
        Ok(self.formulas.add(operator(left, right)))
    }

    fn group(&mut self, parts: Vec<Temporal>, join: fn(Vec<Temporal>) -> Operator<L::Test>) -> Temporal {
        if let [only] = parts[..] { only } else { self.formulas.add(join(parts)) }
    }

    /// Keeps the text of what was read since `start`, and moves past the operator behind it.
    fn premise(&mut self, formula: Temporal, start: usize, cursor: &mut Cursor<'_>) {
        self.formulas.premises.entry(formula).or_insert_with(|| spell(cursor.since(start)));
        cursor.advance();
    }
}

fn eat_pair(cursor: &mut Cursor<'_>, first: &str, second: &str) -> bool {
    &*cursor.ahead(1).text == second && cursor.eat(first) && cursor.eat(second)
}
