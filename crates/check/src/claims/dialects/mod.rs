//! What statements can say about the parts of each language.

mod core;
mod goal;
mod scripted;
mod three_apl;

use triapl_languages::specimen::Specimen;
use triapl_syntax::Message;

use super::dialect::Dialect;
use super::question::{Ask, Draft};

pub(super) struct Entry {
    speaks: fn(&str) -> bool,
    pub can_list: bool,
    pub parse: fn(&Draft<'_>) -> Parsed,
}

type Parsed = Result<Box<dyn Ask>, Vec<Message>>;

const DIALECTS: &[Entry] = &[
    entry::<core::CoreDialect>(),
    entry::<goal::GoalDialect>(),
    entry::<three_apl::AplDialect>(),
    entry::<scripted::Scripted>(),
];

const fn entry<D: Dialect>() -> Entry {
    Entry {
        speaks: |language| D::Agent::species().iter().any(|species| species.language == language),
        can_list: D::MAX_SIZE.is_some(),
        parse: |draft| draft.parse::<D>(),
    }
}

pub(super) fn find(language: &str) -> Option<&'static Entry> {
    DIALECTS.iter().find(|entry| (entry.speaks)(language))
}
