//! The parts of a page that both the workbench and the report have.

use maud::Markup;
use triapl_check::excerpt::Focus;
use triapl_kernel::Budget;
use triapl_render::html as show;

use crate::report::Outline;
use crate::{Agent, Error, Loader, Options, Stop};

pub(crate) fn or_limit(result: Result<Markup, Stop>) -> Markup {
    result.unwrap_or_else(|stop| show::limit("This cannot be shown", &stop))
}

/// `None` if the agent has no proof outline, as it cannot in most languages.
pub(crate) fn outline(loader: &Loader, options: &Options) -> Option<Outline> {
    loader.clone().prove(options).ok().filter(|outline| !outline.lines.is_empty())
}

pub(crate) fn excerpt(agent: &mut Agent, focus: &Focus<'_>, options: &Options) -> Result<Markup, Error> {
    let level = agent.level(options)?;
    Ok(match agent.tools.excerpt(level.as_ref(), focus) {
        Ok(excerpt) if focus.is_tree => show::tree(&excerpt),
        Ok(excerpt) => {
            let mut counting = options.clone();
            counting.witnesses = false;
            show::graph(&excerpt, &agent.explore(&counting)?)
        }
        Err(stop) => or_limit(Err(stop)),
    })
}

pub(crate) struct FixedPoint {
    pub markup: Markup,
    /// The round that is shown, and the last one that can be.
    pub rounds: [usize; 2],
}

/// Without a `round`, at the last one that changes anything.
pub(crate) fn fixed_point(
    agent: &mut Agent,
    round: Option<usize>,
    options: &Options,
) -> Result<FixedPoint, Error> {
    let mut options = options.clone();
    options.rows = None;
    let chain = agent.chain(&options)?;
    let last = chain.settles.map_or(chain.rounds, |settles| settles + 1);
    let round = round.or(chain.approximants.last().map(|last| last.round)).unwrap_or(0).min(last);
    let interpreter = agent.interpreter(&options)?;
    let tree =
        chain.is_loop.then(|| agent.tools.rounds(&interpreter, round, &mut Budget::new(&options.limits)));
    Ok(FixedPoint { markup: show::fixed_point(&chain, round, tree.as_ref()), rounds: [round, last] })
}
