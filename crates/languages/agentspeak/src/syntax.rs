//! The declarations of an AgentSpeak file. Beliefs, rules, goals and plans have no keyword.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use triapl_kernel::file::Frontend;
use triapl_kernel::{Erased, Model};
use triapl_logic::first_order::{Expr, Expressions};
use triapl_syntax::{Cursor, Diagnostic, Diagnostics, Lexicon, Name, Parsed, Span, Token};

use super::beliefs::uncomputed;
use super::parse::{Parser, fitting};
use super::program::{Clause, Form, Forms, Plan, Program, Variant, unused};
use super::unsupported::{self, DECLARATIONS};
use super::{AgentSpeak, names, vocabulary};

pub(crate) type Chapter = Syntax<false>;
pub(crate) type Asl = Syntax<true>;

pub(crate) struct Syntax<const IS_EXTENDED: bool>(Gathered);

impl<const IS_EXTENDED: bool> Default for Syntax<IS_EXTENDED> {
    fn default() -> Self {
        let mut gathered = Gathered::default();
        if IS_EXTENDED {
            gathered.expressions.use_doubles();
        }
        Syntax(gathered)
    }
}

#[derive(Default)]
struct Gathered {
    expressions: Expressions,
    program: Program,
    steps: Vec<(Expr, Span)>,
    labels: FxHashMap<Arc<str>, Span>,
}

/// For a file that names no language. No core file has a declaration that starts like a plan or a goal.
fn looks_like_asl(name: &str, tokens: &[Token]) -> bool {
    let starts = || (0..tokens.len() - 1).filter(|&index| index == 0 || &*tokens[index - 1].text == ".");
    let has = |firsts: &[&str]| {
        starts().any(|index| {
            firsts.contains(&&*tokens[index].text) && !matches!(&*tokens[index + 1].text, "(" | "." | ":")
        })
    };
    let (is_named, has_plans, is_core) =
        (name.to_lowercase().ends_with(".asl"), has(&["+", "!", "@"]), has(&["plan", "rule"]));
    if is_named { has_plans || !is_core } else { has_plans && !is_core }
}

impl<const IS_EXTENDED: bool> Frontend for Syntax<IS_EXTENDED> {
    type Language = Erased;

    const NAME: &'static str = if IS_EXTENDED { "asl" } else { "agentspeak" };
    const KEYWORDS: &'static [&'static str] = &["action", "beliefs", "plan", "intentions", "variant"];
    const LEXICON: Lexicon = Lexicon::Jason;

    fn recognises(file_name: &str, tokens: &[Token]) -> bool {
        IS_EXTENDED && looks_like_asl(file_name, tokens)
    }

    /// A belief may have the name of a keyword.
    fn is_bare(cursor: &Cursor<'_>) -> bool {
        let mut keywords = Self::KEYWORDS.iter().chain(&["interpreter", "property", "language"]);
        !keywords.any(|keyword| cursor.at(keyword))
            || matches!(&*cursor.ahead(1).text, "(" | "." | ":-" | "[")
    }

    fn declare(&mut self, keyword: &Name, cursor: &mut Cursor<'_>) -> Parsed<()> {
        self.0.declare(keyword, IS_EXTENDED, cursor)
    }

    fn forget(&mut self, keyword: &str) {
        let Gathered { expressions, program, .. } = &mut self.0;
        if keyword == "plan" {
            program.intentions.clear();
        } else {
            program.beliefs.retain(|&belief| expressions.rule(belief).is_some());
        }
    }

    fn build(self, end: Span, diagnostics: &mut Diagnostics) -> Model<Erased> {
        self.0.build(IS_EXTENDED, end, diagnostics)
    }
}

impl Gathered {
    fn declare(&mut self, keyword: &Name, is_extended: bool, cursor: &mut Cursor<'_>) -> Parsed<()> {
        let Gathered { expressions, program, labels, .. } = self;
        let parser = &mut Parser::new(expressions, is_extended);
        match &*keyword.text {
            "action" => program.clauses.extend(action(parser, cursor)?),
            "beliefs" | "plan" if cursor.at_end() || cursor.eat("E") => {}
            "beliefs" => drop(cursor.separated(",", |c| belief(parser, program, c))?),
            "plan" => program.intentions.extend(cursor.separated(",", |c| parser.body(c))?),
            "intentions" | "variant" if is_extended => {
                let error = Diagnostic::error(
                    keyword.span,
                    format!("`{}` is for `language agentspeak.`", keyword.text),
                );
                return Err(cursor.report(error.help("remove it; here intentions are always kept apart")));
            }
            "intentions" => program.is_apart = cursor.expect("apart").map(|()| true)?,
            "variant" => {
                program.variant =
                    cursor.one_of(&[("L", Variant::L), ("1", Variant::One), ("2", Variant::Two)])?
            }
            _ if cursor.eat("!") => {
                let goal = parser.literal(cursor, "a goal")?;
                let step = fitting(parser.expressions.make(Form::Achieve, &[goal]), cursor)?;
                parser.steps.push((step, keyword.span.to(cursor.previous().span)));
                program.intentions.push(vec![step]);
            }
            _ if cursor.at("@") || cursor.at("+") || cursor.at("-") => {
                let name = label(labels, cursor)?;
                program.plans.push((name, plan(parser, cursor)?));
            }
            _ => unsupported::refuse(cursor, DECLARATIONS).and_then(|()| belief(parser, program, cursor))?,
        }
        program.reserved = program.reserved.take().or(parser.reserved.take());
        self.steps.append(&mut parser.steps);
        Ok(())
    }

    fn build(mut self, is_extended: bool, end: Span, diagnostics: &mut Diagnostics) -> Model<Erased> {
        // A name that seems unknown may have stood in a faulty declaration.
        let is_faulty = diagnostics.has_errors();
        if !is_faulty {
            names::check(&self.expressions, &self.program, &self.steps, is_extended, diagnostics);
        }
        // A label that the user gave never clashes with one by position.
        for ((name, _), position) in
            self.program.plans.iter_mut().zip(1..).filter(|((name, _), _)| name.is_empty())
        {
            *name = unused(&format!("r{position}"), |name| self.labels.contains_key(name));
        }
        if is_extended {
            self.program.variant = Variant::Extended;
            // Jason adds them from the last to the first, so a fact that is repeated has its last place.
            let (beliefs, mut seen) = (&mut self.program.beliefs, FxHashSet::default());
            beliefs.reverse();
            beliefs.retain(|&belief| self.expressions.rule(belief).is_some() || seen.insert(belief));
            beliefs.reverse();
        }
        let language = AgentSpeak::new(self.expressions, self.program).unwrap_or_else(|reason| {
            diagnostics.push(Diagnostic::too_large(end, reason));
            AgentSpeak::default()
        });
        vocabulary::model(language, is_faulty)
    }
}

/// A fact or `head :- body`. A fact with a variable is a rule without a body.
fn belief(parser: &mut Parser<'_>, program: &mut Program, cursor: &mut Cursor<'_>) -> Parsed<()> {
    let (start, head) =
        (cursor.peek().span, parser.literal(cursor, "a belief, a goal `!g` or a plan `+!g <- …`")?);
    if cursor.eat(":-") {
        parser.extension("rules", cursor);
        let body = parser.formula(cursor)?;
        program.beliefs.push(fitting(parser.expressions.make(Form::Rule, &[head, body]), cursor)?);
    } else if !parser.expressions.is_ground(head) {
        parser.extension("beliefs with variables", cursor);
        program.beliefs.push(fitting(parser.expressions.make(Form::Rule, &[head, Expr::TRUE]), cursor)?);
    } else if let Some(reason) = uncomputed(parser.expressions, head) {
        cursor.report(
            Diagnostic::error(start.to(cursor.previous().span), reason.to_string()).help("write a number"),
        );
    } else {
        program.beliefs.push(head);
    }
    Ok(())
}

/// `@name`, or else the empty name.
fn label(known: &mut FxHashMap<Arc<str>, Span>, cursor: &mut Cursor<'_>) -> Parsed<Arc<str>> {
    let name = if cursor.eat("@") {
        let (name, start) = (cursor.name("the label of the plan")?, cursor.position() - 1);
        if cursor.at("(") {
            cursor.skip_brackets();
        }
        let text = triapl_syntax::spell(cursor.since(start)).into();
        unsupported::refuse_annotations(cursor).map(|()| Name { text, ..name })?
    } else {
        return Ok("".into());
    };
    if let Some(first) = known.insert(name.text.clone(), name.span) {
        let error = Diagnostic::error(name.span, format!("two plans have the label `{}`", name.text));
        cursor.report(error.related(first, "the other one").help("rename one of them"));
    }
    Ok(name.text)
}

/// `trigger : context <- body`, where the context and the body can be left out.
fn plan(parser: &mut Parser<'_>, cursor: &mut Cursor<'_>) -> Parsed<Plan> {
    unsupported::refuse(cursor, DECLARATIONS)?;
    let adds = cursor.eat("+");
    if !adds && !cursor.eat("-") {
        return Err(cursor.expected("a triggering event such as `+!g`", &[]));
    }
    let form = if cursor.eat("!") {
        Form::Achieve
    } else if adds {
        Form::Add
    } else {
        Form::Delete
    };
    if form != Form::Achieve {
        parser.extension("plans for changes of beliefs", cursor);
    }
    let atom = parser.literal(cursor, "a goal or a belief")?;
    let trigger = fitting(parser.expressions.make(form, &[atom]), cursor)?;
    let context = if cursor.eat(":") { parser.formula(cursor)? } else { Expr::TRUE };
    let body = if cursor.eat("<-") { parser.body(cursor)? } else { Vec::new() };
    if cursor.at("{") {
        unsupported::refuse(cursor, unsupported::STEPS)?;
    } else if !cursor.at(".") && !cursor.peek().starts_line {
        return Err(cursor
            .expected(if body.is_empty() { "`:`, `<-` or a full stop" } else { "`;` or a full stop" }, &[]));
    }
    Ok(Plan { trigger, context, body })
}

/// `a, b when φ => -p, +q`. T is any function, so this can use the whole extension.
fn action(parser: &mut Parser<'_>, cursor: &mut Cursor<'_>) -> Parsed<Vec<Clause>> {
    parser.leave_agent();
    let actions = cursor.separated(",", |c| parser.literal(c, "the name of an action"))?;
    let condition = if cursor.eat("when") { parser.formula(cursor)? } else { Expr::TRUE };
    let arrow = cursor.eat("=>");
    let effect = |c: &mut Cursor<'_>| {
        let signs = [("+", Form::Add), ("-", Form::Delete)];
        let signed = signs.into_iter().find(|(sign, _)| c.eat(sign));
        let (_, form) = signed.ok_or_else(|| c.expected("an effect such as `+p(X)` or `-p(X)`", &[]))?;
        let (start, atom) = (c.peek().span, parser.literal(c, "a belief")?);
        let expressions = &mut *parser.expressions;
        let is_bound = |variable: &Expr, action: Expr| {
            [action, condition].iter().any(|&part| expressions.variables(part).contains(variable))
        };
        let variables = expressions.variables(atom);
        if form == Form::Add && variables.iter().any(|v| actions.iter().any(|&action| !is_bound(v, action))) {
            let error = Diagnostic::error(
                start.to(c.previous().span),
                "a belief is ground, but nothing binds a variable of this one",
            );
            c.report(error.help("bind it in the action or behind `when`"));
        }
        fitting(expressions.make(form, &[atom]), c)
    };
    let effects = if arrow { cursor.separated(",", effect)? } else { Vec::new() };
    Ok(actions.into_iter().map(|action| Clause { action, condition, effects: effects.clone() }).collect())
}
