//! Statements about Meta-APL, and that it simulates Goal-directed 3APL run by run.

use std::sync::Arc;

use triapl_check::same_runs::{Answer, Runs, Side, same_runs, same_runs_within};
use triapl_claims::evaluate::{Evaluated, Evaluator, PAIRS_PER_STATE};
use triapl_claims::parse::{Parser, depth};
use triapl_claims::statement::Text;
use triapl_claims::theories::{Fact, TextDialect, Theory, is};
use triapl_goal_directed::GoalDirected;
use triapl_kernel::{Erased, Label, Model, Stop, Undecided};
use triapl_operational::System;
use triapl_syntax::{Cursor, Parsed};

use crate::MetaApl;
use crate::translation::{self, Scheme};

pub(crate) const THEORY: Theory = Theory {
    is_about: is::<MetaApl>,
    facts: &[],
    actions: &["perceive", "apply(any)", "execute", "advance"],
    tests: &["not finished", "enabled(execute)", "B(p)"],
};

pub(crate) const SIMULATION: Theory =
    Theory { is_about: is::<GoalDirected>, facts: &[("same_runs", read)], actions: &[], tests: &[] };

/// What the agent under a meta-program is compared with.
enum Other {
    Under(Text),
    Translated(Scheme),
}

/// `same_runs(P, Q)` or `same_runs(P, meta_apl(SCHEME))`, perhaps with `prefixes` and a depth
fn read(parser: &mut Parser<'_, TextDialect>, cursor: &mut Cursor<'_>) -> Parsed<Fact> {
    cursor.bracketed(|c| {
        let program = parser.program(c)?;
        c.expect(",")?;
        let other = match &*c.ahead(1).text == "(" && c.eat("meta_apl") {
            true => Other::Translated(c.bracketed(Scheme::read)?),
            false => Other::Under(parser.program(c)?),
        };
        let is_weak = &*c.ahead(1).text == "prefixes" && c.eat(",") && c.eat("prefixes");
        let (runs, depth) = (if is_weak { Runs::Prefixes } else { Runs::Maximal }, depth(c)?);
        let fact: Fact = Box::new(move |evaluator, details| {
            has_same_runs(evaluator, &program, &other, (runs, depth), details)
        });
        Ok(fact)
    })
}

fn action(language: &Erased, label: Label) -> Option<Arc<str>> {
    match language.get::<GoalDirected>() {
        Some(agent) => Some(agent.action(label)?.to_string().into()),
        None => language.get::<MetaApl>()?.action(label),
    }
}

fn has_same_runs(
    evaluator: &mut Evaluator<'_, TextDialect>,
    program: &Text,
    other: &Other,
    (runs, depth): (Runs, Option<usize>),
    details: &mut Vec<String>,
) -> Evaluated<bool> {
    let interpreter = evaluator.interpreter(program)?;
    // One step of 3APL is a whole cycle of Meta-APL.
    let mut budget = evaluator.budget.scaled(PAIRS_PER_STATE);
    let (answer, name) = match other {
        Other::Translated(scheme) => {
            let mut model = translated(evaluator, *scheme)?;
            let left = Side { system: System::new(&mut evaluator.model, Some(&interpreter)), action };
            let right = Side { system: System::new(&mut model, None), action };
            (same_runs((left, right), runs, depth, &mut budget), "the translation".to_string())
        }
        Other::Under(second) => {
            let other = evaluator.interpreter(second)?;
            let left = Side { system: System::new(&mut evaluator.model, Some(&interpreter)), action };
            let answer = same_runs_within((left, &other), runs, depth, &mut budget);
            (answer, format!("`{}`", evaluator.text(second).trim()))
        }
    };
    match answer.map_err(|stop| evaluator.budget.unscaled(stop))? {
        Answer::Holds => {}
        Answer::HoldsToDepth => evaluator.cut(depth),
        Answer::Refuted(run) => {
            details.extend(run.lines([&format!("`{}`", evaluator.text(program).trim()), &name]));
            return Ok(false);
        }
    }
    Ok(true)
}

/// An agent that has no translation is undecided, so that the verdict can say why.
fn translated(evaluator: &mut Evaluator<'_, TextDialect>, scheme: Scheme) -> Result<Model<Erased>, Stop> {
    let text = scheme.translate(&evaluator.language::<GoalDirected>().program);
    let text = text.map_err(|outside| Undecided::new(outside.to_string()))?;
    Ok(translation::load(&text).map_err(|_| Undecided::new("Meta-APL does not accept the translation"))?)
}
