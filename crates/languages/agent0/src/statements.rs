//! What can be said about AGENT0 agents.

use triapl_claims::parse::Parser;
use triapl_claims::theories::{Fact, TextDialect, Theory, is};
use triapl_syntax::{Cursor, Parsed};

use crate::Agent0;

pub(crate) const THEORY: Theory = Theory {
    is_about: is::<Agent0>,
    facts: &[("uses", uses)],
    actions: &["execute", "carry_out", "apply(any)", "drop"],
    tests: &["finished", "notEmptyPlan", "enabled(execute)", "enabled(apply(any))"],
};

/// `uses(feasibility)`
fn uses(_: &mut Parser<'_, TextDialect>, cursor: &mut Cursor<'_>) -> Parsed<Fact> {
    cursor.bracketed(|c| c.one_of(&[("feasibility", ())]))?;
    Ok(Box::new(|evaluator, _| Ok(evaluator.language::<Agent0>().has_feasibility_rule)))
}
