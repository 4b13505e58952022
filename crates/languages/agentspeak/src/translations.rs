//! τ₁ and τ₂ (definitions 9.3.16 and 9.4.3), and the converses that the chapter claims.

use triapl_kernel::translation::{Side, Translation};
use triapl_kernel::{Ids, Undecided};
use triapl_logic::first_order::{Expr, Expressions, Facts};

pub use super::embedding::embedding;
use super::program::{Form, Forms, Made};
use super::{AgentSpeak, Variant};

pub type Between = Result<Translation<AgentSpeak, AgentSpeak>, Undecided>;

/// Translates one event, intention or goal.
type Pointwise = fn(&mut Expressions, Expr) -> Made;

/// AgentSpeak(L) to AgentSpeak(1).
pub fn tau_1(agent: &AgentSpeak) -> Between {
    between(agent, [Variant::L, Variant::One], without_event)
}

/// AgentSpeak(1) to AgentSpeak(2).
pub fn tau_2(agent: &AgentSpeak) -> Between {
    between(agent, [Variant::One, Variant::Two], flattened)
}

/// AgentSpeak(1) to AgentSpeak(L), by the identity (section 9.3.5).
pub fn converse_1(agent: &AgentSpeak) -> Between {
    between(agent, [Variant::One, Variant::L], |_, intention| Ok(intention))
}

/// AgentSpeak(2) to AgentSpeak(1). Section 9.4.4 gives no function, and the plain one makes each goal an initial intention.
pub fn converse_2(agent: &AgentSpeak) -> Between {
    between(agent, [Variant::Two, Variant::One], stacked)
}

/// With an α-step that takes an event back.
pub fn converse_1_repaired(agent: &AgentSpeak) -> Between {
    Ok(Translation {
        alpha: Box::new(|_, own, state| converted(own, state, without_event)),
        ..converse_1(agent)?
    })
}

/// With an α-step that puts the plans of an intention into one.
pub fn converse_2_repaired(agent: &AgentSpeak) -> Between {
    let one_plan: Pointwise = |expressions, intention| {
        let goal = flattened(expressions, intention)?;
        if expressions.arguments(goal).is_empty() { Ok(goal) } else { stacked(expressions, goal) }
    };
    Ok(Translation {
        alpha: Box::new(move |_, own, state| converted(own, state, one_plan)),
        ..converse_2(agent)?
    })
}

/// τ₁(⟨e, j⟩) = j
pub(super) fn without_event(expressions: &mut Expressions, item: Expr) -> Made {
    Ok(if expressions.form(item) == Some(Form::Event) { expressions.arguments(item)[1] } else { item })
}

/// τ₂([ρ₁ ‡ … ‡ ρz]) is the body of ρz, and then from the top down each other body without its first step.
pub(super) fn flattened(expressions: &mut Expressions, intention: Expr) -> Made {
    let (below, top) = expressions.top(intention);
    let tails = below.iter().rev().flat_map(|&plan| expressions.plan(plan).body.into_iter().skip(1));
    let steps: Vec<Expr> = top.body.into_iter().chain(tails).collect();
    expressions.make(Form::Goal, &steps)
}

fn stacked(expressions: &mut Expressions, goal: Expr) -> Made {
    let steps = expressions.arguments(goal).to_vec();
    expressions.intend(&steps)
}

pub(super) fn side(agent: &AgentSpeak, variant: Variant) -> Result<Side<AgentSpeak>, Undecided> {
    let name = ["AgentSpeak(L)", "AgentSpeak(1)", "AgentSpeak(2)", "the extension"][variant as usize];
    Ok(Side::new(name, agent.as_variant(variant)?))
}

fn between(agent: &AgentSpeak, [source, target]: [Variant; 2], translate: Pointwise) -> Between {
    let tau = move |from: &mut AgentSpeak, to: &mut AgentSpeak, state: Ids| {
        let mut import = |&expr: &Expr| to.knowledge.expressions.import(&from.knowledge.expressions, expr);
        let facts: Vec<Expr> = from.facts(state).iter().map(&mut import).collect::<Result<_, _>>()?;
        let items: Vec<Expr> = from.items(state).iter().map(&mut import).collect::<Result<_, _>>()?;
        let items = items
            .into_iter()
            .map(|item| translate(&mut to.knowledge.expressions, item))
            .collect::<Result<_, _>>()?;
        let facts = to.knowledge.update(Facts::default(), &[], &facts);
        to.state(items, facts)
    };
    Ok(Translation::new(side(agent, source)?, side(agent, target)?, tau))
}

fn converted(agent: &mut AgentSpeak, state: Ids, convert: Pointwise) -> Result<Ids, Undecided> {
    let items =
        agent.items(state).to_vec().into_iter().map(|item| convert(&mut agent.knowledge.expressions, item));
    let items = items.collect::<Result<_, _>>()?;
    agent.state(items, Facts(state.beliefs))
}
