//! One meaning, spelt out.

use std::collections::BTreeSet;
use std::sync::Arc;

use serde::Serialize;
use triapl_denotational::Powerdomain;
use triapl_kernel::{Budget, Interpreter, Language, Model, Obstacle, Stop, View};
use triapl_operational::{Run, System};

use crate::listing::{Listing, size};
use crate::meaning::{Meaning, Semantics};
use crate::{Options, PlanSet};

/// O_o, O_m or M of the initial state.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Outcomes {
    /// How it was computed.
    pub semantics: Semantics,
    /// `None` at the object level.
    pub interpreter: Option<String>,
    /// Whether the meaning is known exactly. If not, all that is listed is in it, and there may be more.
    pub complete: bool,
    /// The limit that was reached.
    pub limit: Option<Stop>,
    /// Whether there are finitely many outcomes; `None` if that is not known.
    pub finite: Option<bool>,
    /// Whether ⊥ is in the meaning; `None` if that is not known.
    pub diverges: Option<bool>,
    /// Whether a stuck state can be reached; `None` if that is not known, as it never is to M.
    pub stuck: Option<bool>,
    /// The final states.
    pub outcomes: Vec<Outcome>,
    /// Outcomes that are infinitely many, or too many to list. Only their first members are in `outcomes`.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub plan_sets: Vec<PlanSet>,
    /// Whether there are infinitely many states; `None` if that is not known.
    pub infinite_graph: Option<bool>,
    /// Outcomes that were found and are not listed.
    pub omitted: usize,
    /// What is observable of the listed outcomes, each once: N of definition 28, without ⊥.
    pub final_beliefs: Vec<Vec<Arc<str>>>,
    /// With witnesses, a run that goes on for ever.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lasso: Option<Run>,
    /// With witnesses or for an `.asl` file, the stuck states. They are not part of the meaning.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub stuck_states: Vec<Stuck>,
    /// The number of stuck states that were found. In an exact meaning each may stand for many.
    pub stuck_count: usize,
    /// In the Hoare or the Smyth powerdomain, what was left out.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub forgotten: Option<Forgotten>,
}

/// A final state.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Outcome {
    /// The state.
    #[serde(flatten)]
    pub state: View,
    /// With witnesses, a shortest run to it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub run: Option<Run>,
}

/// A state that is not finished and has no transition.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Stuck {
    /// The state.
    #[serde(flatten)]
    pub state: View,
    /// A shortest run to it.
    pub run: Run,
    /// Why nothing applies.
    pub reasons: Vec<Obstacle>,
}

/// What the Egli-Milner meaning has and a coarser powerdomain does not.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Forgotten {
    /// The coarser powerdomain.
    pub powerdomain: Powerdomain,
    /// Whether it forgets a ⊥.
    pub diverges: bool,
    /// The outcomes that it forgets.
    pub outcomes: Vec<View>,
    /// Further ones that are not listed.
    pub omitted: usize,
    /// The sets of which those are only the first members.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub plan_sets: Vec<PlanSet>,
}

impl Forgotten {
    /// `None` for Egli-Milner, which forgets nothing.
    pub(crate) fn new<L: Language>(
        language: &L,
        powerdomain: Powerdomain,
        (outcomes, diverges): (&[L::State], bool),
        listing: &mut Listing,
    ) -> Option<Forgotten> {
        let lost = if powerdomain.keeps_states(diverges) { &[] } else { outcomes };
        let outcomes = listing.views(language, lost.iter().copied());
        let (diverges, omitted) = (diverges && !powerdomain.keeps_bottom(), lost.len() - outcomes.len());
        (powerdomain != Powerdomain::EgliMilner).then_some(Forgotten {
            powerdomain,
            diverges,
            outcomes,
            omitted,
            plan_sets: Vec::new(),
        })
    }
}

/// Without an interpreter the meaning is O_o, since M is a meaning of meta-programs.
pub fn outcomes<L: Language>(
    model: &mut Model<L>,
    semantics: Semantics,
    interpreter: Option<&Interpreter>,
    options: &Options,
) -> Outcomes {
    let budget = Budget::new(&options.limits);
    let name = semantics.symbol(interpreter.map(|interpreter| interpreter.name.as_str()));
    let Some(interpreter) = interpreter.filter(|_| semantics == Semantics::Denotational) else {
        let budget = budget.share(name, 1);
        let meaning = match semantics {
            Semantics::Automatic => Meaning::automatic(model, interpreter, budget),
            Semantics::Exact => Meaning::exact(model, interpreter, budget)
                .unwrap_or_else(|stop| Meaning::unknown(semantics, interpreter, Some(stop))),
            _ => Meaning::operational(model, interpreter, budget),
        };
        return Outcomes::new(model, &meaning, Some(&meaning), options);
    };
    let meaning =
        Meaning::denotational(model, interpreter, budget.share(name, 1 + usize::from(options.witnesses)));
    // M has no runs. They are looked up in the graph, which has no say in what is listed.
    let runs =
        options.witnesses.then(|| Meaning::operational(model, Some(interpreter), budget.share("runs", 1)));
    Outcomes::new(model, &meaning, runs.as_ref(), options)
}

impl Outcomes {
    pub(crate) fn new<L: Language>(
        model: &mut Model<L>,
        whole: &Meaning<L::State>,
        runs: Option<&Meaning<L::State>>,
        options: &Options,
    ) -> Outcomes {
        let (meaning, runs) = (whole.project(options.powerdomain), runs.filter(|_| options.witnesses));
        let mut listing = Listing::new(options, meaning.stop.is_none());
        let mut outcomes = listing.take(&meaning.outcomes, |&state| {
            let outcome = Outcome {
                state: model.language.view(state),
                run: runs.and_then(|r| r.run(model, Some(state))),
            };
            let size = size(&outcome.state, outcome.run.as_ref());
            (outcome, size)
        });
        outcomes.sort_by(|a, b| a.state.cmp(&b.state));

        let stuck_states = if options.witnesses || model.language.shows_stuck_states() {
            stuck_states(model, whole, &mut listing)
        } else {
            Vec::new()
        };
        let sets = whole.plan_sets(model);
        let (plan_sets, lost_sets, unlisted) = if meaning.outcomes.is_empty() {
            (Vec::new(), sets, 0)
        } else {
            (sets, Vec::new(), whole.unlisted())
        };
        let members = (&whole.outcomes[..], whole.diverges == Some(true));
        let forgotten = Forgotten::new(&model.language, options.powerdomain, members, &mut listing)
            .map(|forgotten| Forgotten { plan_sets: lost_sets, ..forgotten });
        let limit = meaning.stop.clone().or(listing.stop());
        Outcomes {
            semantics: meaning.semantics,
            interpreter: meaning.interpreter_name(),
            complete: limit.is_none(),
            limit,
            finite: meaning.stop.is_none().then(|| plan_sets.iter().all(|set| set.finite)),
            plan_sets,
            infinite_graph: whole.is_infinite,
            diverges: meaning.diverges,
            stuck: meaning.stuck,
            omitted: (meaning.outcomes.len() - outcomes.len()).saturating_add(unlisted),
            final_beliefs: outcomes
                .iter()
                .map(|o| o.state.observation())
                .collect::<BTreeSet<_>>()
                .into_iter()
                .collect(),
            outcomes,
            lasso: runs.filter(|_| meaning.diverges == Some(true)).and_then(|runs| runs.run(model, None)),
            stuck_states,
            stuck_count: whole.stuck_numbers().count(),
            forgotten,
        }
    }
}

fn stuck_states<L: Language>(
    model: &mut Model<L>,
    meaning: &Meaning<L::State>,
    listing: &mut Listing,
) -> Vec<Stuck> {
    let system = &mut System::new(model, meaning.interpreter.as_ref());
    listing.take(meaning.stuck_numbers(), |number| {
        let (run, configuration) = match (&meaning.space, &meaning.exact) {
            (Some(space), _) => (system.run_to(space, number), space.configuration(number)),
            (None, Some(exact)) => exact.saturation.run_to_item(system, number),
            (None, None) => unreachable!("only a graph or a saturation has stuck states"),
        };
        let state = system.view(configuration);
        let size = size(&state, Some(&run));
        (Stuck { state, run, reasons: system.why_stuck(configuration) }, size)
    })
}
