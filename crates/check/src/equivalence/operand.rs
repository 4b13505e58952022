//! A system as its observer sees it.
//!
//! All that is seen of an agent becomes labels, so that the algorithms, the judges and other tools need to
//! know nothing else. A finished state has a loop `finished`. If states are observed, each has a loop
//! `observe(…)`, and a step that changes that is never silent. Then silent steps keep the observation, so
//! related states have equal ones, as definitions 8.2.1 and 8.2.3 of Hindriks' thesis ask.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;
use serde::Serialize;
use triapl_base::graph::Lists;
use triapl_equivalence::aut::Aut;
use triapl_equivalence::{Builder, Edge, Lts, Observed, TAU};
use triapl_kernel::{Budget, Interpreter, Label, Language, Model, Stop};
use triapl_operational::{Mark, System};

use super::beliefs::observations;

/// The name of each state: its number in a file, or an agent's own notation.
pub(super) type Names<'a> = Box<dyn Fn(u32) -> String + 'a>;

pub struct Operand<'a> {
    pub lts: Lts,
    pub summary: Summary,
    pub(super) names: Names<'a>,
}

/// The size of a system.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Summary {
    /// What the user calls it.
    pub name: String,
    /// Whether it is an agent, and not an Aldebaran file.
    pub is_agent: bool,
    /// Reachable states.
    pub states: usize,
    /// Distinct transitions as they are observed, with the loops that stand for observations.
    pub transitions: usize,
    /// The limit at which it was cut.
    pub limit: Option<Stop>,
}

impl<'a> Operand<'a> {
    pub fn aut(aut: &'a Aut, observed: &mut Observed<'_>) -> Self {
        Operand::new(
            aut.observed(observed),
            false,
            None,
            Box::new(|state| aut.numbers[state as usize].to_string()),
        )
    }

    pub fn agent<L: Language>(
        model: &'a mut Model<L>,
        interpreter: Option<&Interpreter>,
        observed: &mut Observed<'_>,
        mut budget: Budget,
    ) -> Self {
        let space = System::new(model, interpreter).explore(&mut budget);
        let (graph, mut builder) = (&space.graph, Builder::default());
        let states = 0..graph.states() as u32;
        observed.meet_agent();

        let observations = match observations(&mut model.language, &space, observed, &mut builder, budget) {
            Ok(observations) => observations,
            Err(stop) => {
                let (mut edges, start) = (Lists::default(), model.language.view(model.language.initial()));
                edges.push(&[]);
                let nothing = builder.finish(edges, [0].into_iter().collect());
                return Operand::new(nothing, true, Some(stop), Box::new(move |_| start.to_string()));
            }
        };

        let (finished, change) = (builder.label(observed.agents_label("finished")), builder.label("change"));
        let (mut labels, mut edges, mut list) =
            (FxHashMap::<Label, u32>::default(), Lists::default(), Vec::new());
        for state in states.clone() {
            list.clear();
            for edge in graph.edges(state) {
                let label = *labels.entry(edge.label).or_insert_with(|| {
                    let text = model.label(edge.label);
                    let seen = observed.agents_label(&text);
                    if edge.label == Label::IDLE && seen == text { TAU } else { builder.label(seen) }
                });
                let changes = observations.get(state as usize) != observations.get(edge.target as usize);
                list.push(Edge {
                    label: if label == TAU && changes { change } else { label },
                    target: edge.target,
                });
            }
            // A silent loop would be a divergence, so hiding `finished` drops it.
            let is_finished = graph.mark(state) == Some(Mark::Finished) && finished != TAU;
            let loops =
                is_finished.then_some(finished).into_iter().chain(observations.get(state as usize).copied());
            list.extend(loops.map(|label| Edge { label, target: state }));
            edges.push(&list);
        }

        let cut: FixedBitSet =
            states.filter(|&state| graph.is_cut(state)).map(|state| state as usize).collect();
        let (limit, configurations, system) =
            (space.stop.clone(), space.into_configurations(), System::new(model, interpreter));
        let names = move |state: u32| system.view(configurations[state as usize]).to_string();
        Operand::new(builder.finish(edges, cut), true, limit, Box::new(names))
    }

    fn new(lts: Lts, is_agent: bool, limit: Option<Stop>, names: Names<'a>) -> Self {
        let summary = Summary {
            name: String::new(),
            is_agent,
            states: lts.states(),
            transitions: lts.transitions(),
            limit,
        };
        Operand { lts, summary, names }
    }
}
