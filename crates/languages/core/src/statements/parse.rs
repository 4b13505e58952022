//! The core language's part of the syntax of statements.

use triapl_claims::dialect::Dialect;
use triapl_claims::parse::{Parser, bound};
use triapl_claims::parse_terms::ground_name;
use triapl_claims::statement::{Meaning, Sort};
use triapl_logic::Sentence;
use triapl_syntax::{Cursor, Diagnostic, Parsed};

use super::{
    ASSERTION, Assertion, BELIEFS, Beliefs, CoreDialect, Domain, Fact, PLAN, Plan, PlanPart, PlanRelation,
    RUN, Start,
};
use crate::compositional::Restriction;

pub(super) fn fact(parser: &mut Parser<'_, CoreDialect>, cursor: &mut Cursor<'_>) -> Parsed<Option<Fact>> {
    Ok(Some(if cursor.eat("restricted") {
        let readings = [("another_rule", Restriction::AnotherRule), ("whole_body", Restriction::WholeBody)];
        Fact::Restricted(if cursor.at("(") {
            cursor.bracketed(|c| c.one_of(&readings))?
        } else {
            Restriction::Suffix
        })
    } else if cursor.eat("atomic_heads") {
        Fact::AtomicHeads
    } else if cursor.at("startsWith") || cursor.at("endsWith") {
        let relation = cursor
            .one_of(&[("startsWith", PlanRelation::StartsWith), ("endsWith", PlanRelation::EndsWith)])?;
        cursor.bracketed(|c| {
            Ok(Fact::Plans(plan(parser, c)?, relation, c.expect(",").and_then(|()| plan(parser, c))?))
        })?
    } else if cursor.at("{") {
        let before = assertion(parser, cursor)?;
        let meaning = match parser.at_meaning(cursor) {
            true => parser.meaning(cursor)?,
            false => Meaning::At(
                Box::new(Meaning::Operational(None)),
                Start { plan: Some(plan(parser, cursor)?), beliefs: None },
            ),
        };
        Fact::Triple(before, Box::new(meaning), assertion(parser, cursor)?)
    } else if !parser.at_meaning(cursor) && at_plan(parser, cursor) {
        let left = plan(parser, cursor)?;
        let relation = cursor.one_of(&[("=", PlanRelation::Equal), ("!=", PlanRelation::Different)])?;
        Fact::Plans(left, relation, plan(parser, cursor)?)
    } else {
        return Ok(None);
    }))
}

pub(super) fn domain(
    parser: &mut Parser<'_, CoreDialect>,
    cursor: &mut Cursor<'_>,
) -> Parsed<Option<(Domain, &'static [Sort])>> {
    if let Some(run) = parser.variable(cursor, RUN) {
        return Ok(Some((Domain::Members(run), &[PLAN, BELIEFS])));
    }
    if !CoreDialect::DOMAINS.contains(&&*cursor.peek().text) {
        return Ok(None);
    }
    Ok(Some(match &*cursor.advance().text {
        "plans" => (Domain::Plans(cursor.bracketed(|c| bound(c, 12))?), &[PLAN]),
        "beliefs" => (Domain::BeliefBases, &[BELIEFS]),
        "assertions" => (Domain::Assertions, &[ASSERTION]),
        "rules" => (Domain::Rules, &[PLAN; 2]),
        "applicable" if !cursor.at("(") => (Domain::Applicable(Start::default()), &[PLAN; 3]),
        "applicable" => (Domain::Applicable(cursor.bracketed(|c| start(parser, c))?), &[PLAN; 3]),
        "first" => (Domain::First(cursor.bracketed(|c| plan(parser, c))?), &[PLAN; 2]),
        "splits" => (Domain::Splits(cursor.bracketed(|c| plan(parser, c))?), &[PLAN; 2]),
        "states" => (Domain::States, &[PLAN, BELIEFS]),
        _ => (cursor.bracketed(|c| Ok(Domain::Runs(bound(c, 1000)?, parser.further_start(c)?)))?, &[RUN]),
    }))
}

pub(super) fn arguments(
    parser: &mut Parser<'_, CoreDialect>,
    call: &str,
    cursor: &mut Cursor<'_>,
) -> Parsed<()> {
    let rule = |c: &mut Cursor<'_>| ground_name(c, "a rule");
    match call {
        // Only the model can say what a schema in it stands for.
        "B" if parser.is_named && is_schema(cursor) => {
            cursor.skip_brackets();
            Ok(())
        }
        "B" => cursor.bracketed(|c| sentence(parser, c)).map(drop),
        "startsWith" => cursor.bracketed(|c| plan(parser, c)).map(drop),
        "apply" => cursor
            .bracketed(|c| rule(c).and_then(|name| if c.at(")") { Ok(name) } else { rule(c) }))
            .map(drop),
        _ => Ok(()),
    }
}

fn assertion(parser: &mut Parser<'_, CoreDialect>, cursor: &mut Cursor<'_>) -> Parsed<Assertion> {
    cursor.expect("{")?;
    let assertion = match parser.variable(cursor, ASSERTION) {
        Some(variable) => Assertion::Variable(variable),
        None => Assertion::Formula(belief(parser, cursor)?),
    };
    cursor.expect("}")?;
    Ok(assertion)
}

/// A plan, a belief base, or both.
pub(super) fn start(parser: &mut Parser<'_, CoreDialect>, cursor: &mut Cursor<'_>) -> Parsed<Start> {
    if let Some(beliefs) = beliefs(parser, cursor)? {
        return Ok(Start { plan: None, beliefs: Some(beliefs) });
    }
    let plan = Some(plan(parser, cursor)?);
    if !cursor.eat(",") {
        return Ok(Start { plan, beliefs: None });
    }
    let beliefs = beliefs(parser, cursor)?
        .ok_or_else(|| cursor.expected("a belief base such as `{p}`", &["beliefs"]))?;
    Ok(Start { plan, beliefs: Some(beliefs) })
}

fn beliefs(parser: &mut Parser<'_, CoreDialect>, cursor: &mut Cursor<'_>) -> Parsed<Option<Beliefs>> {
    if let Some(variable) = parser.variable(cursor, BELIEFS) {
        return Ok(Some(Beliefs::Variable(variable)));
    }
    if !cursor.eat("{") {
        return Ok(cursor.eat("beliefs").then_some(Beliefs::Own));
    }
    let sentences = if cursor.at("}") { Vec::new() } else { cursor.separated(",", |c| belief(parser, c))? };
    cursor.expect("}")?;
    Ok(Some(Beliefs::Listed(sentences)))
}

/// A sentence that the domain `beliefs` has too.
fn belief(parser: &mut Parser<'_, CoreDialect>, cursor: &mut Cursor<'_>) -> Parsed<Sentence> {
    let sentence = sentence(parser, cursor)?;
    parser.names.own.sentences.extend(sentence.atoms().next().map(|_| sentence.clone()));
    Ok(sentence)
}

fn sentence(parser: &mut Parser<'_, CoreDialect>, cursor: &mut Cursor<'_>) -> Parsed<Sentence> {
    triapl_logic::formula(cursor, &mut |c| {
        let (span, atom) = (c.peek().span, ground_name(c, "an atom")?);
        if parser.lookup(&atom).is_some() {
            let error =
                Diagnostic::error(span, format!("`{atom}` is a variable, and cannot be part of a formula"));
            return Err(c.report(
                error.help("an assertion stands alone between its braces; otherwise rename the variable"),
            ));
        }
        parser.names.own.atoms.insert(atom.clone());
        let known = || parser.example.language.believable().iter().flat_map(Sentence::atoms);
        if known().any(|other| *other == atom) {
            return Ok(atom);
        }
        let help = c.diagnostics.suggest(&atom, known().map(|other| &**other));
        if parser.is_named {
            let warning = Diagnostic::warning(span, format!("the models have no atom `{atom}`"));
            c.report(warning.help(help.unwrap_or("none of them believes, adds, removes or tests it".into())));
            return Ok(atom);
        }
        let help = help.unwrap_or("generated agents have the atoms p, q and r".into());
        Err(c.report(Diagnostic::error(span, format!("the models have no atom `{atom}`")).help(help)))
    })
}

fn at_plan(parser: &Parser<'_, CoreDialect>, cursor: &Cursor<'_>) -> bool {
    let word = &cursor.peek().text;
    matches!(parser.lookup(word), Some((_, PLAN)))
        || ["plan", "E"].contains(&&**word)
        || parser.example.language.symbol(word).is_some()
}

pub(super) fn plan(parser: &mut Parser<'_, CoreDialect>, cursor: &mut Cursor<'_>) -> Parsed<Plan> {
    let parts = cursor.separated(";", |c| {
        if let Some(variable) = parser.variable(c, PLAN) {
            return Ok(Some(PlanPart::Variable(variable)));
        }
        let (span, name) = (c.peek().span, ground_name(c, "a plan")?);
        let help = match (&*name, parser.lookup(&name)) {
            (_, Some((_, sort))) => {
                format!("it is a variable for {}", sort.0)
            }
            ("plan", _) => return Ok(Some(PlanPart::Own)),
            ("E" | "ε", _) => return Ok(None),
            _ if parser.example.language.symbol(&name).is_some() => {
                parser.names.own.symbols.insert(name.clone());
                return Ok(Some(PlanPart::Symbol(name)));
            }
            _ => c
                .diagnostics
                .suggest(&name, parser.scope.iter().map(|(name, _)| &**name).chain(["plan"]))
                .unwrap_or_else(|| format!("bind it, as in `forall {name} in plans(2): …`")),
        };
        Err(c.report(Diagnostic::error(span, format!("`{name}` is not a plan")).help(help)))
    })?;
    Ok(parts.into_iter().flatten().collect())
}

/// Whether the next brackets have a quantifier or a comparison in them.
fn is_schema(cursor: &Cursor<'_>) -> bool {
    let end = cursor.behind_brackets().span;
    let mut inside = (0..).map(|distance| cursor.ahead(distance)).take_while(|token| token.span != end);
    inside.any(|token| matches!(&*token.text, "forall" | "exists" | "=" | "!=" | "<" | "<=" | ">" | ">="))
}
