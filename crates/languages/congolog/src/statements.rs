//! Statements about ConGolog and its translation to 3APL (Hindriks, chapter 10).

use triapl_3apl::{Abstraction, ThreeApl};
use triapl_base::Interner;
use triapl_base::graph::Lists;
use triapl_claims::evaluate::{Evaluated, Evaluator};
use triapl_claims::parse::depth;
use triapl_claims::theories::{Fact, TextDialect, Theory, is};
use triapl_equivalence::{Builder, Edge, Lts, Relation, TAU};
use triapl_kernel::translation::{Side, Silence, Translation};
use triapl_kernel::{Budget, Ids, Language, Step, Stop};
use triapl_syntax::{Cursor, Parsed};

use crate::{Agent, ConGolog, Operator, Program};

pub(crate) const THEORY: Theory = Theory {
    is_about: is::<ConGolog>,
    facts: &[
        ("uses", |_, cursor| cursor.bracketed(uses)),
        ("bisimulation", |_, cursor| cursor.bracketed(bisimulation)),
        ("converse", |_, cursor| cursor.bracketed(converse)),
        ("final_is_empty", |_, cursor| cursor.bracketed(final_is_empty)),
        ("same_runs", |_, cursor| cursor.bracketed(|c| same(c, true))),
        ("same_results", |_, cursor| cursor.bracketed(|c| same(c, false))),
    ],
    actions: &["execute", "first"],
    tests: &["notEmptyPlan", "enabled(execute)"],
};

type Feature = fn(&Agent) -> bool;

const FEATURES: &[(&str, Feature)] = &[
    ("procedures", Agent::has_call),
    ("parallel", |agent| agent.uses(Operator::Parallel)),
    ("priority", |agent| agent.uses(Operator::Priority)),
];

/// `None` is →.
const RELATIONS: &[(&str, Option<Abstraction>)] = &[
    ("single", None),
    ("abstracted", Some(Abstraction::Abstracted)),
    ("focused", Some(Abstraction::Focused)),
    ("focused_repaired", Some(Abstraction::FocusedRepaired)),
];

/// The translation takes silent steps, and they interleave. So it may have more states than the model.
const STATES_PER_STATE: usize = 10;

/// Which computations count as finished.
#[derive(Clone, Copy)]
enum Runs {
    /// Those of `Trans` that end in `nil` itself.
    Nil,
    Final,
    /// Those of the translation that end in E.
    Empty(Option<Abstraction>),
}

fn uses(cursor: &mut Cursor<'_>) -> Parsed<Fact> {
    let features = cursor.separated(",", |c| c.one_of(FEATURES))?;
    Ok(Box::new(move |evaluator, _| {
        Ok(features.iter().any(|uses| uses(&evaluator.language::<ConGolog>().agent)))
    }))
}

/// `tau, RELATION`, and perhaps a depth.
fn embedding(cursor: &mut Cursor<'_>) -> Parsed<(Option<Abstraction>, Option<usize>)> {
    cursor.expect("tau")?;
    cursor.expect(",")?;
    Ok((cursor.one_of(RELATIONS)?, depth(cursor)?))
}

fn bisimulation(cursor: &mut Cursor<'_>) -> Parsed<Fact> {
    let (relation, depth) = embedding(cursor)?;
    Ok(Box::new(move |evaluator, details| {
        let mut translation = embedded(evaluator, relation)?;
        evaluator.is_bisimulation(&mut translation, depth, details)
    }))
}

/// Theorem 10.5.2 from right to left: if τ(δ) has a step to τ(δ′), then `Trans` takes δ to this very δ′. Many programs
/// have one translation, and it is asked of the one without `nil`.
fn converse(cursor: &mut Cursor<'_>) -> Parsed<Fact> {
    let (relation, depth) = embedding(cursor)?;
    Ok(Box::new(move |evaluator, details| {
        let mut translation = embedded(evaluator, relation)?;
        let graph = configurations(evaluator, &mut translation.source, depth)?;
        let Translation { source: Side { language: golog, .. }, target, tau, .. } = &mut translation;
        for (&state, steps) in graph.states.values().iter().zip(&graph.steps) {
            let image = tau(golog, &mut target.language, state).map_err(Stop::from)?;
            let answers = steps_of(target, image)?;
            for step in steps {
                let program = golog.program(step.target).without_nil();
                let other = golog.with_program(step.target, &program).map_err(Stop::from)?;
                let (label, wanted) =
                    (golog.label(step.label), tau(golog, &mut target.language, other).map_err(Stop::from)?);
                if answers
                    .iter()
                    .any(|answer| answer.target == wanted && target.language.label(answer.label) == label)
                    && !steps.iter().any(|own| (own.label, own.target) == (step.label, other))
                {
                    let [image, wanted] = [image, wanted].map(|state| target.language.view(state));
                    let [state, other, own] = [state, other, step.target].map(|state| golog.view(state));
                    details
                        .push(format!("3APL takes {image} by {label} to {wanted}, which translates {other}"));
                    details.push(format!("ConGolog does not take {state} there, but to {own}"));
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }))
}

/// Lemma 10.5.1, of every configuration that is reached: Final(δ, s) iff silent steps take τ(δ) to E.
fn final_is_empty(cursor: &mut Cursor<'_>) -> Parsed<Fact> {
    cursor.expect("tau")?;
    let depth = depth(cursor)?;
    Ok(Box::new(move |evaluator, details| {
        let mut translation = embedded(evaluator, None)?;
        let graph = configurations(evaluator, &mut translation.source, depth)?;
        let Translation { source: Side { language: golog, .. }, target, tau, .. } = &mut translation;
        for &state in graph.states.values() {
            let image = tau(golog, &mut target.language, state).map_err(Stop::from)?;
            let silent = Graph::explore(target, image, true, None, &mut target_budget(evaluator))?;
            let is_empty = silent.states.values().iter().any(|&state| target.language.is_final(state));
            if is_empty != golog.is_final(state) {
                details.push(format!("`Final` is {} of {}", !is_empty, golog.view(state)));
                let how = if is_empty { "some" } else { "no" };
                details.push(format!("{how} silent steps take {} to E", target.language.view(image)));
                return Ok(false);
            }
        }
        Ok(true)
    }))
}

/// Two kinds of computation end in the same databases, and with `sees_actions` by the same actions.
fn same(cursor: &mut Cursor<'_>, sees_actions: bool) -> Parsed<Fact> {
    let of_target = RELATIONS.iter().map(|&(word, relation)| (word, Runs::Empty(relation)));
    let kinds: Vec<_> = [("nil", Runs::Nil), ("final", Runs::Final)].into_iter().chain(of_target).collect();
    let left = cursor.one_of(&kinds)?;
    cursor.expect(",")?;
    let right = cursor.one_of(&kinds)?;
    Ok(Box::new(move |evaluator, details| {
        let systems = [finished(evaluator, left, sees_actions)?, finished(evaluator, right, sees_actions)?];
        evaluator.decide(Relation::WeakTrace, systems, details)
    }))
}

fn embedded(
    evaluator: &mut Evaluator<'_, TextDialect>,
    relation: Option<Abstraction>,
) -> Result<Translation<ConGolog, ThreeApl>, Stop> {
    Ok(evaluator.language::<ConGolog>().agent.translation(relation)?)
}

fn target_budget(evaluator: &Evaluator<'_, TextDialect>) -> Budget {
    evaluator.budget.scaled(STATES_PER_STATE)
}

fn configurations(
    evaluator: &mut Evaluator<'_, TextDialect>,
    source: &mut Side<ConGolog>,
    depth: Option<usize>,
) -> Result<Graph, Stop> {
    let graph = Graph::explore(source, source.language.initial(), false, depth, &mut evaluator.budget)?;
    evaluator.cut(depth.filter(|_| graph.steps.len() < graph.states.len()));
    Ok(graph)
}

fn finished(evaluator: &mut Evaluator<'_, TextDialect>, runs: Runs, sees_actions: bool) -> Evaluated<Lts> {
    let Runs::Empty(relation) = runs else {
        let mut source = embedded(evaluator, None)?.source;
        let (graph, golog) = (configurations(evaluator, &mut source, None)?, &source.language);
        return Ok(graph.finished(golog, sees_actions, |state| match runs {
            Runs::Nil => golog.program(state) == Program::Nil,
            _ => golog.is_final(state),
        }));
    };
    let mut target = embedded(evaluator, relation)?.target;
    let start = target.language.initial();
    let mut budget = if relation.is_none() { target_budget(evaluator) } else { evaluator.budget.clone() };
    let graph = Graph::explore(&mut target, start, false, None, &mut budget)?;
    Ok(graph.finished(&target.language, sees_actions, |state| target.language.is_final(state)))
}

fn steps_of<L: Language>(side: &mut Side<L>, state: L::State) -> Result<Vec<Step<L::State>>, Stop> {
    let mut steps = Vec::new();
    (side.steps)(&mut side.language, state, &mut steps)?;
    Ok(steps)
}

/// What one side of a translation reaches by its own step relation.
struct Graph {
    states: Interner<Ids>,
    /// For each state within the depth.
    steps: Vec<Vec<Step<Ids>>>,
}

impl Graph {
    fn explore<L: Language<State = Ids>>(
        side: &mut Side<L>,
        start: Ids,
        is_silent: bool,
        depth: Option<usize>,
        budget: &mut Budget,
    ) -> Result<Graph, Stop> {
        let (mut graph, mut bytes) = (Graph { states: [start].into_iter().collect(), steps: Vec::new() }, 0);
        for level in 0..depth.unwrap_or(usize::MAX) {
            if graph.steps.len() == graph.states.len() {
                break;
            } else if let Some(limit) = budget.depth().filter(|&limit| level > limit) {
                return Err(Stop::Depth(limit));
            }
            for number in graph.steps.len()..graph.states.len() {
                if graph.states.len() > budget.states() {
                    return Err(Stop::States(budget.states()));
                }
                budget.tick(graph.states.len(), || side.language.memory() + bytes)?;
                let mut steps = steps_of(side, graph.states[number as u32])?;
                if let (true, Silence::Labelled(seen)) = (is_silent, &side.silence) {
                    steps.retain(|step| seen(&side.language, step.label).is_none());
                }
                for step in &steps {
                    graph.states.intern(step.target);
                }
                bytes += 64 + size_of_val(&steps[..]);
                graph.steps.push(steps);
            }
        }
        Ok(graph)
    }

    /// The part of a whole graph from which a computation can end, with the database seen where it does.
    fn finished<L: Language<State = Ids>>(
        &self,
        language: &L,
        sees_actions: bool,
        ends: impl Fn(Ids) -> bool,
    ) -> Lts {
        let number = |state: Ids| self.states.find(&state).expect("each target is a state");
        let backwards = || {
            (0..)
                .zip(&self.steps)
                .flat_map(|(source, steps)| steps.iter().map(move |step| (number(step.target), source)))
        };
        let sources: Lists<u32> = Lists::grouped(self.steps.len(), backwards);
        let mut useful: Interner<u32> =
            (0..self.steps.len() as u32).filter(|&state| ends(self.states[state])).collect();
        let (last, mut visited) = (useful.len() as u32, 0);
        while let Some(&state) = useful.values().get(visited) {
            for &source in sources.get(state) {
                useful.intern(source);
            }
            visited += 1;
        }
        let (mut builder, mut edges) = (Builder::default(), Lists::default());
        for (source, steps) in (0..).zip(&self.steps) {
            let mut list = Vec::new();
            for step in steps.iter().filter(|step| useful.find(&number(step.target)).is_some()) {
                let action = sees_actions
                    .then(|| language.label(step.label))
                    .filter(|label| label.starts_with("execute("));
                list.push(Edge {
                    label: action.map_or(TAU, |action| builder.label(&action)),
                    target: number(step.target),
                });
            }
            if useful.find(&source).is_some_and(|position| position < last) {
                let database = language.view(self.states[source]).observation().join(", ");
                list.push(Edge { label: builder.label(&format!("ends({database})")), target: source });
            }
            edges.push(&list);
        }
        builder.finish(edges, Default::default())
    }
}
