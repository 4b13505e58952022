//! Heads match goals one way and as trees (section 4.3): `+` and `‖` commute, and `;` is never flattened.

use std::ops::Range;

use triapl_kernel::Undecided;
use triapl_logic::first_order::{Expr, Expressions, Head, Substitution};

use super::shape::{Goals, Shape};
use super::{Composition, ThreeApl};

/// Ways in which one head may match one goal. Each `+` and `‖` in the head can double them.
const MAX_MATCHES: usize = 10_000;

/// A rule under a substitution η with which its head matches some goal.
#[derive(Clone, Copy)]
pub(super) struct Match {
    pub rule: usize,
    pub guard: Expr,
    pub body: Expr,
}

impl ThreeApl {
    /// The positions in `self.matches` of the agent's rules that match the whole of this goal.
    ///
    /// The variables of a goal are numbered and those of a rule are named, so a rule is always a fresh variant.
    pub(super) fn matching_rules(&mut self, agent: usize, goal: Expr) -> Result<Range<usize>, Undecided> {
        let (mind, expressions) = (&mut self.minds[agent], &mut self.knowledge.expressions);
        if let Some(known) = mind.matched.get(&goal) {
            return Ok(known.clone());
        }
        let start = self.matches.len();
        for rule in mind.index.candidates([expressions.head(goal)]) {
            let entry = &self.rules[rule];
            for eta in unifiers(expressions, entry.head, goal)? {
                let (guard, body) =
                    (expressions.substitute(entry.guard, &eta)?, expressions.substitute(entry.body, &eta)?);
                self.matches.push(Match { rule, guard, body });
            }
        }
        mind.matched.insert(goal, start..self.matches.len());
        Ok(start..self.matches.len())
    }
}

/// Each η with π ≈ πh η (definition 4.3.3). A goal variable is bound to a subgoal as that stands.
pub(super) fn unifiers(
    expressions: &mut Expressions,
    head: Expr,
    goal: Expr,
) -> Result<Vec<Substitution>, Undecided> {
    let mut found = Vec::new();
    extend(expressions, head, goal, Substitution::default(), &mut found)?;
    Ok(found)
}

fn extend(
    expressions: &mut Expressions,
    head: Expr,
    goal: Expr,
    mut eta: Substitution,
    found: &mut Vec<Substitution>,
) -> Result<(), Undecided> {
    let mut both = |expressions: &mut Expressions, heads: [Expr; 2], goals: [Expr; 2], eta| {
        let mut firsts = Vec::new();
        extend(expressions, heads[0], goals[0], eta, &mut firsts)?;
        firsts.into_iter().try_for_each(|eta| extend(expressions, heads[1], goals[1], eta, found))
    };
    match (expressions.shape(head), expressions.shape(goal)) {
        (Shape::Composed(wanted, first, second), Shape::Composed(composition, left, right))
            if wanted == composition =>
        {
            both(expressions, [first, second], [left, right], eta.clone())?;
            if composition.commutes() && left != right {
                both(expressions, [first, second], [right, left], eta)?;
            }
        }
        (Shape::Monitor(wanted, pattern, first, second), Shape::Monitor(monitor, condition, left, right)) => {
            if wanted == monitor && expressions.matches(pattern, condition, &mut eta) {
                both(expressions, [first, second], [left, right], eta)?;
            }
        }
        (Shape::Labelled(pattern, wanted), Shape::Labelled(inner, label)) if wanted == label => {
            extend(expressions, pattern, inner, eta, found)?
        }
        (Shape::Post(pattern), Shape::Post(posted)) => extend(expressions, pattern, posted, eta, found)?,
        // A goal variable ranges over goals, and E is none.
        (Shape::Leaf(_), Shape::Empty) => {}
        _ => {
            let is_match = match eta.get(head) {
                Some(earlier) => representative(expressions, earlier)? == representative(expressions, goal)?,
                None => expressions.matches(head, goal, &mut eta),
            };
            found.extend(is_match.then_some(eta));
        }
    }
    if found.len() > MAX_MATCHES {
        return Err(Undecided::new(format!(
            "the head of a rule matches a goal in more than {MAX_MATCHES} ways"
        )));
    }
    Ok(())
}

/// One tree of the forest r(T) (definition 4.3.2), the same for all of them.
fn representative(expressions: &mut Expressions, goal: Expr) -> Result<Expr, Undecided> {
    let head @ Head::Construct(_) = expressions.head(goal) else { return Ok(goal) };
    let mut parts = expressions.arguments(goal).to_vec();
    for part in &mut parts {
        *part = representative(expressions, *part)?;
    }
    if matches!(expressions.shape(goal), Shape::Composed(composition, ..) if composition.commutes()) {
        parts.sort();
    }
    expressions.build(head, &parts)
}

/// The goal and its left subtrees (definition 4.3.5): the places where a step can happen.
pub(super) fn left_subgoals(expressions: &Expressions, goal: Expr) -> Vec<Expr> {
    let (mut pending, mut found) = (vec![goal], Vec::new());
    while let Some(goal) = pending.pop() {
        found.push(goal);
        match expressions.shape(goal) {
            Shape::Composed(Composition::Sequence, inner, _) | Shape::Monitor(_, _, inner, _) => {
                pending.push(inner)
            }
            Shape::Labelled(inner, _) if !expressions.is_empty(inner) => pending.push(inner),
            Shape::Composed(_, left, right) => pending.extend([right, left]),
            _ => {}
        }
    }
    found
}
