//! The facts and domains of 3APL, on one model.

use std::rc::Rc;

use triapl_base::graph::Lists;
use triapl_check::equivalence::Operand;
use triapl_claims::domains::{self, Elements, each, within_limit};
use triapl_claims::evaluate::{Evaluated, Evaluator, Skipped};
use triapl_claims::statement::Statement;
use triapl_equivalence::{Builder, Edge, Lts, Observation, Observed, Relation, TAU};
use triapl_kernel::{Budget, Erased, Language, Model, Stop};
use triapl_syntax::Source;

use super::{AplDialect, Domain, Fact, Other, Value, apl, apl_mut};
use crate::{Auxiliary, System};

/// An encoding takes several steps for one, and they interleave. So a variant may have more states than the model.
const STATES_PER_STATE: usize = 10;

pub(super) fn decide(
    evaluator: &mut Evaluator<'_, AplDialect>,
    fact: &Fact,
    details: &mut Vec<String>,
) -> Evaluated<bool> {
    evaluator.model.language.start_at(evaluator.own);
    match fact {
        Fact::Uses(features) => {
            Ok(features.iter().any(|&feature| apl(&evaluator.model.language).system.uses(feature)))
        }
        Fact::Merges => merges(evaluator),
        Fact::Like(relation, other) => is_like(evaluator, *relation, other, details),
        Fact::On(variable, statement) => holds_on(evaluator, *variable, statement, details),
    }
}

pub(super) fn elements(
    evaluator: &mut Evaluator<'_, AplDialect>,
    domain: &Domain,
) -> Evaluated<Elements<AplDialect>> {
    let language = apl_mut(&mut evaluator.model.language);
    let instances = match domain {
        Domain::Beliefs(instances) => instances,
        Domain::Variants(variants) => {
            return Ok(each(variants(&language.system_believing(evaluator.own)), |system| {
                domains::Value::Own(Value::System(Rc::new(system)))
            }));
        }
    };
    let all = language.instances(instances).map_err(Stop::from)?;
    within_limit(1 << all.len().min(32))?;
    let (mut subsets, mut states) = (Vec::from_iter(0..1usize << all.len()), Vec::new());
    subsets.sort_by_key(|subset| subset.count_ones());
    for subset in subsets {
        evaluator.budget.tick(0, || language.memory())?;
        let chosen: Vec<_> =
            (0..all.len()).filter(|index| subset >> index & 1 == 1).map(|index| all[index]).collect();
        states.extend(language.believing(evaluator.own, &all, &chosen).map_err(Stop::from)?);
    }
    Ok(each(states, |state| domains::Value::Own(Value::Start(state))))
}

fn merges(evaluator: &mut Evaluator<'_, AplDialect>) -> Evaluated<bool> {
    if apl(&evaluator.model.language).starts_merged() {
        return Ok(true);
    }
    for state in evaluator.states()? {
        if apl_mut(&mut evaluator.model.language).merges(state).map_err(Stop::from)? {
            return Ok(true);
        }
    }
    Ok(false)
}

fn is_like(
    evaluator: &mut Evaluator<'_, AplDialect>,
    relation: Relation,
    other: &Other,
    details: &mut Vec<String>,
) -> Evaluated<bool> {
    let (budget, wider) = (evaluator.budget.clone(), wider_budget(evaluator));
    let systems = match *other {
        Other::Core => {
            let text = apl(&evaluator.model.language).system_believing(evaluator.own).to_string();
            let declarations = text.split_once('\n').unwrap_or_default().1;
            let mut core = triapl_core::Agent::load(Source::new("core", declarations).into())
                .map_err(|_| Skipped::Undefined)?;
            [everything(&mut evaluator.model, budget)?, everything(&mut core, wider)?]
        }
        Other::System(variable, sees_only_actions) => {
            let (mut variant, system) = (
                system(evaluator, variable).try_model().map_err(Stop::from)?,
                &apl(&evaluator.model.language).system,
            );
            match sees_only_actions {
                true => {
                    let (aux, names_agents) = (Auxiliary::of(system), system.agents.len() > 1);
                    [
                        deeds(&mut evaluator.model, &aux, names_agents, budget)?,
                        deeds(&mut variant, &aux, names_agents, wider)?,
                    ]
                }
                false => [everything(&mut evaluator.model, budget)?, everything(&mut variant, wider)?],
            }
        }
    };
    evaluator.decide(relation, systems, details)
}

fn holds_on(
    evaluator: &mut Evaluator<'_, AplDialect>,
    variable: usize,
    statement: &Statement<AplDialect>,
    details: &mut Vec<String>,
) -> Evaluated<bool> {
    let (holds, explanation) = if let domains::Value::Own(Value::Start(state)) = evaluator.values[variable] {
        let own = std::mem::replace(&mut evaluator.own, state);
        let result = evaluator.holds_apart(statement);
        evaluator.own = own;
        result?
    } else {
        let model = system(evaluator, variable).try_model_with(&evaluator.declared).map_err(Stop::from)?;
        let mut inner = Evaluator::new(AplDialect, model, evaluator.meanings, wider_budget(evaluator));
        (inner.explanation, inner.declared) = (evaluator.explanation.clone(), evaluator.declared.clone());
        let result = inner.holds_apart(statement);
        evaluator.cut(inner.cut_at);
        evaluator.lack = evaluator.lack.take().or(inner.lack);
        result?
    };
    details.extend(explanation.into_iter().skip(1));
    Ok(holds)
}

fn system<'e>(evaluator: &'e Evaluator<'_, AplDialect>, variable: usize) -> &'e System {
    match &evaluator.values[variable] {
        domains::Value::Own(Value::System(system)) => system,
        _ => unreachable!("the parser checks the sorts of variables"),
    }
}

fn wider_budget(evaluator: &Evaluator<'_, AplDialect>) -> Budget {
    evaluator.budget.scaled(STATES_PER_STATE)
}

/// The graph with every label, the beliefs and finishing seen.
fn everything<L: Language>(model: &mut Model<L>, budget: Budget) -> Result<Lts, Stop> {
    let mut observation = Observation::default();
    observation.observe.push("beliefs".to_string());
    let operand = Operand::agent(model, None, &mut Observed::new(&observation), budget);
    operand.summary.limit.map_or(Ok(operand.lts), Err)
}

/// The graph with basic actions, handshakes and finishing seen, but nothing that an encoding has brought in.
fn deeds(
    model: &mut Model<Erased>,
    aux: &Auxiliary,
    names_agents: bool,
    mut budget: Budget,
) -> Result<Lts, Stop> {
    let space = triapl_operational::System::new(model, None).explore(&mut budget);
    space.stop.clone().map_or(Ok(()), Err)?;
    let (language, mut builder, mut edges) = (apl(&model.language), Builder::default(), Lists::default());
    let finished = builder.label("finished");
    for state in 0..space.graph.states() as u32 {
        let mut list = Vec::new();
        for edge in space.graph.edges(state) {
            let deed = language.deed(edge.label, names_agents).filter(|deed| !aux.is_in(deed));
            list.push(Edge { label: deed.map_or(TAU, |deed| builder.label(&deed)), target: edge.target });
        }
        let is_finished = language.busy_agents(space.configuration(state).state).all(|name| aux.is_in(name));
        list.extend(is_finished.then_some(Edge { label: finished, target: state }));
        edges.push(&list);
    }
    Ok(builder.finish(edges, Default::default()))
}
