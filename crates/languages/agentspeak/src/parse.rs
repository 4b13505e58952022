//! Terms, formulas and the steps of a body, from tokens to expressions.

use triapl_kernel::Undecided;
use triapl_logic::first_order::{Expr, Expressions, Head, Operator, Relation, is_variable};
use triapl_syntax::{Cursor, Diagnostic, Kind, Parsed, Span, canonical};

use super::program::{Form, Forms, Made};
use super::unsupported::{self, AROUND_TERMS, STEPS, outside, refuse};
use super::watch::reserved;

pub(super) const PRINT: &str = ".print";

const FORMULA: &str = "a formula as a term";
const DEFINE: &str = "define it with a rule";

/// From the loosest to the tightest.
const OPERATORS: [&[Operator]; 2] =
    [&[Operator::Plus, Operator::Minus], &[Operator::Times, Operator::Divide, Operator::Div, Operator::Mod]];

pub(super) const RELATIONS: [(&str, Relation); 6] = [
    ("=", Relation::Equal),
    ("\\==", Relation::Unequal),
    ("<", Relation::Less),
    ("<=", Relation::AtMost),
    (">", Relation::Greater),
    (">=", Relation::AtLeast),
];

/// Reads one declaration.
pub(super) struct Parser<'a> {
    pub expressions: &'a mut Expressions,
    /// Whether it takes more than the chapter has.
    is_extended: bool,
    /// Whether the file is an `.asl` file.
    is_asl: bool,
    /// Whether Jason would read this too, unlike an action's declaration or a test of a meta-program.
    is_jason: bool,
    /// Says so if it has read a name that Jason reserves.
    pub reserved: Option<Undecided>,
    /// The steps that have been read, with their places.
    pub steps: Vec<(Expr, Span)>,
    anonymous: usize,
}

impl<'a> Parser<'a> {
    pub fn new(expressions: &'a mut Expressions, is_asl: bool) -> Parser<'a> {
        Parser {
            expressions,
            is_extended: is_asl,
            is_asl,
            is_jason: is_asl,
            reserved: None,
            steps: Vec::new(),
            anonymous: 0,
        }
    }

    /// What follows is the workbench's own, and can use all of the extension in either language.
    pub fn leave_agent(&mut self) -> &mut Parser<'a> {
        (self.is_extended, self.is_jason) = (true, false);
        self
    }

    /// Reports the token that was just read, unless this is the extension.
    pub fn extension(&self, construct: &str, cursor: &mut Cursor<'_>) {
        if !self.is_extended {
            let error =
                Diagnostic::error(cursor.previous().span, format!("AgentSpeak(L) has no {construct}"));
            cursor.report(error.help("for the extension, start the file with `language asl.`"));
        }
    }

    /// `h₁; …; hₙ`, where `true` is no step. To Jason that goes only for the first.
    pub fn body(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Vec<Expr>> {
        let mut steps = vec![self.step(cursor)?];
        // Jason lets a body end in a semicolon.
        while cursor.eat(";") && !cursor.at(".") {
            steps.push(self.step(cursor)?);
        }
        let is_step = |&(index, step): &(usize, Expr)| {
            self.expressions.step(step).1 != Expr::TRUE || (self.is_jason && index > 0)
        };
        Ok(steps.into_iter().enumerate().filter(is_step).map(|(_, step)| step).collect())
    }

    fn step(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Expr> {
        refuse(cursor, STEPS)?;
        let start = cursor.peek().span;
        let (form, subject) = if cursor.eat("!") {
            (Form::Achieve, self.literal(cursor, "a goal")?)
        } else if cursor.eat("?") {
            (
                Form::Test,
                if self.is_extended { self.formula(cursor)? } else { self.literal(cursor, "an atom")? },
            )
        } else if cursor.at("+") || cursor.at("-") {
            let adds = &*cursor.advance().text == "+";
            self.extension("updates of beliefs other than by actions", cursor);
            let form = if adds {
                Form::Add
            } else if cursor.eat("+") {
                Form::Replace
            } else {
                Form::Delete
            };
            (form, self.literal(cursor, "a belief")?)
        } else if cursor.at(PRINT) {
            let print = self.structure(cursor)?;
            self.extension("internal actions", cursor);
            (Form::Act, print)
        } else {
            let formula = self.formula(cursor)?;
            let form = match self.expressions.head(formula) {
                Head::Symbol(_) => Form::Act,
                Head::Relation(_) | Head::Construct(_) => Form::Test,
                _ => Form::Formula,
            };
            if form != Form::Act && formula != Expr::TRUE {
                self.extension("formulas in a body", cursor);
            }
            (form, formula)
        };
        let step = fitting(self.expressions.make(form, &[subject]), cursor)?;
        self.steps.push((step, start.to(cursor.previous().span)));
        Ok(step)
    }

    /// `|` binds loosest, then `&`, then `not`.
    pub fn formula(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Expr> {
        let mut alternatives = vec![self.conjunction(cursor)?];
        while cursor.eat("|") || cursor.eat("or") {
            self.extension("`|`", cursor);
            alternatives.push(self.conjunction(cursor)?);
        }
        self.joined(Head::Or, &alternatives, cursor)
    }

    fn conjunction(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Expr> {
        let mut parts = vec![self.operand(cursor)?];
        while cursor.eat("&") || cursor.eat("and") {
            parts.push(self.operand(cursor)?);
        }
        self.joined(Head::And, &parts, cursor)
    }

    fn joined(&mut self, head: Head, parts: &[Expr], cursor: &mut Cursor<'_>) -> Parsed<Expr> {
        if let [only] = parts { Ok(*only) } else { fitting(self.expressions.build(head, parts), cursor) }
    }

    fn operand(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Expr> {
        if cursor.eat("not") {
            self.extension("negation as failure, only the literal `~p`", cursor);
            let inner = cursor.nested(|c| self.operand(c))?;
            return fitting(self.expressions.build(Head::Not, &[inner]), cursor);
        } else if cursor.at("(") && !continues_term(&cursor.behind_brackets().text) {
            return cursor.bracketed(|c| self.formula(c));
        } else if !continues_term(&cursor.ahead(1).text) && (cursor.eat("true") || cursor.eat("false")) {
            return Ok(self.expressions.leaf(Head::Truth(&*cursor.previous().text == "true")));
        }
        let (start, left) = (cursor.position(), self.term(cursor)?);
        let relation = RELATIONS
            .iter()
            .find(|(symbol, _)| cursor.at(symbol))
            .map(|&(_, relation)| Head::Relation(relation));
        let Some(head) = relation.or(cursor.at("==").then_some(Head::Construct(Form::Identical as u8)))
        else {
            return self.as_literal(left, start, cursor, "a formula");
        };
        cursor.advance();
        self.extension("comparisons", cursor);
        let right = self.term(cursor)?;
        fitting(self.expressions.build(head, &[left, right]), cursor)
    }

    /// `p`, `p(t₁, …, tₙ)`, or either behind `~`.
    pub fn literal(&mut self, cursor: &mut Cursor<'_>, what: &str) -> Parsed<Expr> {
        refuse(cursor, AROUND_TERMS)?;
        if cursor.peek().kind != Kind::Word {
            return Err(cursor.expected(what, &[]));
        }
        let (start, term) = (cursor.position(), self.factor(cursor)?);
        self.as_literal(term, start, cursor, what)
    }

    fn as_literal(&mut self, term: Expr, start: usize, cursor: &mut Cursor<'_>, what: &str) -> Parsed<Expr> {
        let span = cursor.since(start)[0].span.to(cursor.previous().span);
        match self.expressions.head(term) {
            Head::Symbol(_) if cursor.since(start)[0].kind == Kind::Word => {
                self.note_reserved(&cursor.since(start)[0].text);
                Ok(term)
            }
            Head::Named(_) => Err(outside(
                cursor,
                span,
                &format!("a variable in the place of {what}"),
                "a name starts with a small letter",
            )),
            _ => {
                let error = Diagnostic::error(span, format!("expected {what}, found a term"));
                Err(cursor.report(error.help("compare it with `=`, `==`, `\\==`, `<`, `<=`, `>` or `>=`")))
            }
        }
    }

    fn note_reserved(&mut self, name: &str) {
        if self.is_jason && self.reserved.is_none() {
            self.reserved = reserved(name);
        }
    }

    fn term(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Expr> {
        self.arithmetic(&OPERATORS, cursor)
    }

    fn arithmetic(&mut self, levels: &[&[Operator]], cursor: &mut Cursor<'_>) -> Parsed<Expr> {
        let Some((operators, tighter)) = levels.split_first() else { return self.power(cursor) };
        let mut left = self.arithmetic(tighter, cursor)?;
        // Behind a missing full stop, `+!g` is the next plan.
        while &*cursor.ahead(1).text != "!"
            && let Some(&operator) = operators.iter().find(|operator| cursor.eat(operator.symbol()))
        {
            self.extension("arithmetic outside the declarations of actions", cursor);
            let right = self.arithmetic(tighter, cursor)?;
            left = fitting(self.expressions.build(Head::Operator(operator), &[left, right]), cursor)?;
        }
        Ok(left)
    }

    /// `**` groups to the right.
    fn power(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Expr> {
        let base = self.factor(cursor)?;
        if !cursor.eat("**") {
            return Ok(base);
        }
        self.extension("arithmetic outside the declarations of actions", cursor);
        let exponent = cursor.nested(|c| self.power(c))?;
        fitting(self.expressions.build(Head::Operator(Operator::Power), &[base, exponent]), cursor)
    }

    fn factor(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Expr> {
        refuse(cursor, AROUND_TERMS)?;
        unsupported::refuse_internal(cursor)?;
        let token = cursor.peek();
        let term = match token.kind {
            _ if cursor.at("(") => {
                cursor.bracketed(|c| self.term(c).and_then(|term| refuse_formula(")", c).map(|()| term)))?
            }
            _ if cursor.at("not") => return Err(outside(cursor, token.span, FORMULA, DEFINE)),
            _ if cursor.ahead(1).kind == Kind::Number && cursor.eat("+") => {
                self.number(&cursor.advance().text, cursor)?
            }
            _ if cursor.eat("[") => cursor.nested(|c| self.list(c))?,
            _ if cursor.eat("-") => {
                if cursor.peek().kind != Kind::Number {
                    self.extension("arithmetic outside the declarations of actions", cursor);
                }
                let (zero, operand) = (self.number("0", cursor)?, cursor.nested(|c| self.factor(c))?);
                fitting(self.expressions.build(Head::Operator(Operator::Minus), &[zero, operand]), cursor)?
            }
            Kind::Number => self.number(&cursor.advance().text, cursor)?,
            Kind::String => {
                // To Jason two strings that only look alike are different.
                let text = &cursor.advance().text;
                let text = if self.is_asl { text.clone() } else { canonical(text).into() };
                let head = self.expressions.symbol(&text, 0);
                self.extension("strings", cursor);
                self.expressions.leaf(head)
            }
            Kind::Word if is_variable(&token.text) => self.variable(cursor),
            Kind::Word => self.structure(cursor)?,
            _ => return Err(cursor.expected("a term", &[])),
        };
        unsupported::refuse_annotations(cursor).map(|()| term)
    }

    fn number(&mut self, text: &str, cursor: &mut Cursor<'_>) -> Parsed<Expr> {
        let number = self.expressions.number(text).ok().flatten().ok_or_else(|| {
            let error = Diagnostic::error(cursor.previous().span, "this number is too large");
            cursor.report(error.help(if self.is_asl {
                "a number is a double, as in Jason, and so below 1.8e308"
            } else {
                "an integer has at most 200000 digits, and any other number is a double"
            }))
        })?;
        if self.expressions.as_integer(number).is_none() {
            self.extension("fractions", cursor);
        }
        Ok(number)
    }

    /// Each `_` is a variable of its own, with a name that no file can have. To Jason so is each `_X`, but not `_1`.
    fn variable(&mut self, cursor: &mut Cursor<'_>) -> Expr {
        let name = &cursor.advance().text;
        let is_anonymous = name.strip_prefix('_').is_some_and(|rest| {
            rest.is_empty() || (self.is_jason && !rest.starts_with(|c: char| c.is_ascii_digit()))
        });
        if !is_anonymous {
            self.note_reserved(name);
        }
        self.anonymous += usize::from(is_anonymous);
        self.expressions.named(&if is_anonymous {
            format!("_'{}", self.anonymous).into()
        } else {
            name.clone()
        })
    }

    fn structure(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Expr> {
        let name = cursor.advance().text.clone();
        // As terms, `true` and `false` are names like any other.
        if !matches!(&*name, "true" | "false") {
            self.note_reserved(&name);
        }
        let arguments = if cursor.at("(") { cursor.bracketed(|c| self.terms(")", c))? } else { Vec::new() };
        let head = self.expressions.symbol(&name, arguments.len());
        fitting(self.expressions.build(head, &arguments), cursor)
    }

    fn terms(&mut self, end: &str, cursor: &mut Cursor<'_>) -> Parsed<Vec<Expr>> {
        let terms = if cursor.at(end) { Vec::new() } else { cursor.separated(",", |c| self.term(c))? };
        refuse_formula(end, cursor).map(|()| terms)
    }

    fn list(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Expr> {
        self.extension("lists", cursor);
        let items = self.terms("]", cursor)?;
        let tail = if cursor.eat("|") { self.term(cursor)? } else { self.expressions.leaf(Head::Nil) };
        cursor.expect("]")?;
        let list =
            items.into_iter().try_rfold(tail, |rest, item| self.expressions.build(Head::Cons, &[item, rest]));
        fitting(list, cursor)
    }
}

/// Behind a term that `end` has to close. In a list `|` is no connective.
fn refuse_formula(end: &str, cursor: &mut Cursor<'_>) -> Parsed<()> {
    let is_connective = cursor.at("&") || (cursor.at("|") && end == ")");
    if is_connective || cursor.at("==") || RELATIONS.iter().any(|(symbol, _)| cursor.at(symbol)) {
        return Err(outside(cursor, cursor.peek().span, FORMULA, DEFINE));
    }
    Ok(())
}

fn continues_term(text: &str) -> bool {
    matches!(text, "==" | "**")
        || RELATIONS.iter().any(|(symbol, _)| *symbol == text)
        || OPERATORS.concat().iter().any(|operator| operator.symbol() == text)
}

/// Reports what is beyond the limits on expressions.
pub(super) fn fitting(made: Made, cursor: &mut Cursor<'_>) -> Parsed<Expr> {
    made.map_err(|reason| cursor.report(Diagnostic::too_large(cursor.previous().span, reason)))
}
