//! The facts and domains of 3APL, from tokens.

use std::sync::Arc;

use triapl_claims::parse::{Parser, relation};
use triapl_claims::statement::Sort;
use triapl_logic::first_order::Variable;
use triapl_syntax::{Cursor, Diagnostic, Parsed};

use super::{AplDialect, Domain, Fact, Other, START, SYSTEM, apl};
use crate::encodings::{self, Version};
use crate::{Feature, Instances, System};

const FEATURES: &[(&str, Feature)] = &[
    ("headless", Feature::Headless),
    ("revision", Feature::Revision),
    ("failure_rules", Feature::FailureRules),
    ("priorities", Feature::Priorities),
    ("several_goals", Feature::SeveralGoals),
    ("several_agents", Feature::SeveralAgents),
    ("post", Feature::Post),
    ("labels", Feature::Labels),
    ("monitors", Feature::Monitors),
    ("nested_monitors", Feature::NestedMonitors),
    ("open_monitors", Feature::OpenMonitors),
    ("unranked_monitors", Feature::UnrankedMonitors),
    ("post_in_operands", Feature::PostInOperands),
    ("monitors_in_operands", Feature::MonitorsInOperands),
    ("redefinitions", Feature::Redefinitions),
    ("general_updates", Feature::GeneralUpdates),
    ("auxiliary_names", Feature::AuxiliaryNames),
];

type Variants = fn(&System) -> Vec<System>;

const ENCODINGS: &[(&str, Variants)] = &[
    ("labels", |system| vec![encodings::labels(system)]),
    ("post", |system| vec![encodings::post(system, Version::Printed)]),
    ("post_repaired", |system| vec![encodings::post(system, Version::Repaired)]),
    ("monitors", |system| vec![encodings::monitors(system, Version::Printed)]),
    ("monitors_repaired", |system| vec![encodings::monitors(system, Version::Repaired)]),
    ("critical_sections", |system| vec![encodings::critical_sections(system)]),
    ("parallelism", |system| vec![encodings::parallelism(system)]),
];

pub(super) fn fact(parser: &mut Parser<'_, AplDialect>, cursor: &mut Cursor<'_>) -> Parsed<Option<Fact>> {
    Ok(Some(if cursor.eat("merges") {
        Fact::Merges
    } else if cursor.eat("uses") {
        Fact::Uses(cursor.bracketed(|c| c.separated(",", |c| c.one_of(FEATURES)))?)
    } else if cursor.eat("like") {
        cursor.bracketed(|c| like(parser, c))?
    } else if cursor.eat("on") {
        cursor.bracketed(|c| on(parser, c))?
    } else {
        return Ok(None);
    }))
}

/// `RELATION, core` or `RELATION, SYSTEM`, and perhaps `, actions`
fn like(parser: &mut Parser<'_, AplDialect>, cursor: &mut Cursor<'_>) -> Parsed<Fact> {
    let relation = relation(cursor)?;
    cursor.expect(",")?;
    let other = match parser.variable(cursor, SYSTEM) {
        Some(system) => Other::System(system, cursor.eat(",") && cursor.expect("actions").map(|()| true)?),
        None if cursor.eat("core") => Other::Core,
        None => return Err(cursor.expected("a variable for a system, or `core`", &["core"])),
    };
    Ok(Fact::Like(relation, other))
}

/// `VARIABLE, STATEMENT`. The statement sees no variable, since their values belong to this model.
fn on(parser: &mut Parser<'_, AplDialect>, cursor: &mut Cursor<'_>) -> Parsed<Fact> {
    let variable = parser.variable(cursor, SYSTEM).or_else(|| parser.variable(cursor, START));
    let variable = variable.ok_or_else(|| cursor.expected("a variable for a system or a state", &[]))?;
    cursor.expect(",")?;
    let outer = std::mem::take(&mut parser.scope);
    let statement = parser.statement(cursor);
    parser.scope = outer;
    Ok(Fact::On(variable, Box::new(statement?)))
}

pub(super) fn domain(
    parser: &mut Parser<'_, AplDialect>,
    cursor: &mut Cursor<'_>,
) -> Parsed<Option<(Domain, &'static [Sort])>> {
    let variants: Variants = if cursor.eat("commutations") {
        encodings::commutations
    } else if cursor.eat("regroupings") {
        encodings::regroupings
    } else if cursor.eat("encoded") {
        cursor.bracketed(|c| c.one_of(ENCODINGS))?
    } else if cursor.eat("beliefs") {
        let facts = cursor.bracketed(|c| c.separated(",", |c| facts(parser, c)))?;
        return Ok(Some((Domain::Beliefs(facts), &[START])));
    } else {
        return Ok(None);
    };
    Ok(Some((Domain::Variants(variants), &[SYSTEM])))
}

/// `p(X: sort)` or `alice: p(X: sort)`
fn facts(
    parser: &mut Parser<'_, AplDialect>,
    cursor: &mut Cursor<'_>,
) -> Parsed<(Option<Arc<str>>, Instances)> {
    let (start, system) = (cursor.peek().span, &apl(&parser.example.language).system);
    let agent =
        if &*cursor.ahead(1).text == ":" { Some(cursor.name("the name of an agent")?.text) } else { None };
    cursor.eat(":");
    let instances = Instances::read(cursor)?;
    let has_sort = |variable: &Variable| {
        let mut ranges = instances.ranges.iter().filter(|range| range.variable == *variable);
        ranges.any(|range| system.sorts.iter().any(|sort| sort.name == range.sort.name))
    };
    let unsorted = instances.atom.variables().find(|&variable| !has_sort(variable));
    let problem = match unsorted {
        Some(variable) => format!("`{variable}` has no sort that the models declare"),
        None if agent.is_some() && system.agents.iter().all(|known| known.name != agent) => {
            "no model has this agent".to_string()
        }
        None => return Ok((agent, instances)),
    };
    let error = Diagnostic::error(start.to(cursor.previous().span), problem);
    Err(cursor.report(error.help("write the facts as in `beliefs(alice: busy(T: time))`")))
}
