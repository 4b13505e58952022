//! The chain of approximants whose least upper bound is M.

use serde::Serialize;
use triapl_denotational::{EgliMilner, Powerdomain, approximants};
use triapl_kernel::meta::Construct;
use triapl_kernel::{Budget, Interpreter, Language, Model, Stop, View};

use crate::listing::Listing;
use crate::{Forgotten, Options};

/// Plain iteration takes rounds times states, so its defaults are lower than those of the other tools.
const ROUNDS: usize = 256;
const STATES: usize = 300_000;

/// Φ⁰(⊥)(s) ⊑ Φ¹(⊥)(s) ⊑ … for the initial state s.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Chain {
    /// The interpreter's name.
    pub interpreter: String,
    /// Its text.
    pub program: String,
    /// Whether it is one loop. If not, round k has Φᵏ(⊥) in the place of each outermost loop.
    pub is_loop: bool,
    /// The powerdomain in which the chain climbs.
    pub powerdomain: Powerdomain,
    /// Whether the last approximant is known to be M.
    pub complete: bool,
    /// The limit that was reached.
    pub limit: Option<Stop>,
    /// The round from which the chain no longer changes.
    pub settles: Option<usize>,
    /// The last round that is accounted for.
    pub rounds: usize,
    /// Round 0, and each round that differs from the one before.
    pub approximants: Vec<Approximant>,
    /// Later approximants that are not listed.
    pub omitted: usize,
    /// In the Hoare or the Smyth powerdomain, what the last approximant leaves out.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub forgotten: Option<Forgotten>,
}

/// One element of a [`Chain`]. Its states are those that it and the ones before it add.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Approximant {
    /// The first round with this value.
    pub round: usize,
    /// Whether it has ⊥.
    pub bottom: bool,
    /// The number of its states.
    pub states: usize,
    /// The states that the round before did not have.
    pub added: Vec<View>,
    /// Further ones that are not listed.
    pub omitted: usize,
}

pub fn chain<L: Language>(model: &mut Model<L>, interpreter: &Interpreter, options: &Options) -> Chain {
    let mut budget = Budget::new(&options.limits).states_by_default(STATES).share("chain", 1);
    let found = approximants(model, interpreter.program, budget.depth().unwrap_or(ROUNDS), &mut budget);
    let mut changes: Vec<_> =
        found.changes.iter().map(|(round, set)| (*round, options.powerdomain.project(set))).collect();
    changes.dedup_by(|later, earlier| later.1 == earlier.1);

    let mut listing = Listing::new(options, found.stop.is_none());
    let nothing = EgliMilner::default();
    let before = [&nothing].into_iter().chain(changes.iter().map(|(_, set)| set));
    let approximants =
        changes.iter().zip(before).take(options.rows.unwrap_or(usize::MAX)).map(|((round, set), before)| {
            let added = listing
                .views(&model.language, set.states().iter().copied().filter(|state| !before.contains(state)));
            let omitted = set.states().len() - before.states().len() - added.len();
            Approximant {
                round: *round,
                bottom: set.has_bottom(),
                states: set.states().len(),
                added,
                omitted,
            }
        });
    let approximants: Vec<_> = approximants.collect();

    let last = found.changes.last().map_or(&nothing, |(_, set)| set);
    let forgotten = Forgotten::new(
        &model.language,
        options.powerdomain,
        (last.states(), last.has_bottom()),
        &mut listing,
    );
    let settles = changes.last().map(|&(round, _)| round).filter(|_| found.stop.is_none());
    let limit = found.stop.or(listing.stop());
    Chain {
        interpreter: interpreter.name.clone(),
        program: model.programs.definition(interpreter.program),
        is_loop: matches!(model.programs.construct(interpreter.program), Construct::While(..)),
        powerdomain: options.powerdomain,
        complete: limit.is_none(),
        limit,
        settles,
        rounds: settles.unwrap_or(found.rounds),
        omitted: changes.len() - approximants.len(),
        approximants,
        forgotten,
    }
}
