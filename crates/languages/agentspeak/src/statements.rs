//! Statements about AgentSpeak(L): that its translations are bisimulations.

use triapl_claims::parse::{Parser, depth};
use triapl_claims::theories::{Fact, TextDialect, Theory, is};
use triapl_kernel::{Erased, Stop};
use triapl_syntax::{Cursor, Parsed};

use crate::translations::{self, Between};
use crate::{AgentSpeak, Variant};

/// What an `.asl` file has too.
pub(crate) const INTERPRETERS: Theory = Theory {
    is_about: is::<AgentSpeak>,
    facts: &[],
    actions: &["execute", "apply(any)", "oldest", "turn"],
    tests: &["notEmptyPlan", "enabled(execute)", "B(f)"],
};

pub(crate) const CHAPTER: Theory = Theory {
    is_about: |language: &Erased| {
        language.get().is_some_and(|agent: &AgentSpeak| agent.variant() != Variant::Extended)
    },
    facts: &[("bisimulation", |_, cursor| cursor.bracketed(bisimulation)), ("apart", apart)],
    actions: &[],
    tests: &[],
};

type Translator = fn(&AgentSpeak) -> Between;

/// `None` is the one into 3APL.
const TRANSLATIONS: &[(&str, Option<Translator>)] = &[
    ("tau_1", Some(translations::tau_1)),
    ("tau_2", Some(translations::tau_2)),
    ("converse_1", Some(translations::converse_1)),
    ("converse_2", Some(translations::converse_2)),
    ("converse_1_repaired", Some(translations::converse_1_repaired)),
    ("converse_2_repaired", Some(translations::converse_2_repaired)),
    ("embedding", None),
];

fn bisimulation(cursor: &mut Cursor<'_>) -> Parsed<Fact> {
    let (translator, depth) = (cursor.one_of(TRANSLATIONS)?, depth(cursor)?);
    Ok(Box::new(move |evaluator, details| {
        let agent = evaluator.language::<AgentSpeak>();
        if let Some(translator) = translator {
            let mut translation = translator(agent).map_err(Stop::from)?;
            return evaluator.is_bisimulation(&mut translation, depth, details);
        }
        let mut embedding = translations::embedding(agent).map_err(Stop::from)?;
        evaluator.is_bisimulation(&mut embedding, depth, details)
    }))
}

fn apart(_: &mut Parser<'_, TextDialect>, _: &mut Cursor<'_>) -> Parsed<Fact> {
    Ok(Box::new(|evaluator, _| Ok(evaluator.language::<AgentSpeak>().is_apart())))
}
