//! Words for why a query has no answer, and why T is undefined. Each is `None` if nothing is in the way.

use triapl_kernel::Undecided;
use triapl_logic::first_order::{Expr, Facts, Head, Knowledge, Query, TheoryId};

use super::{Actions, Refusal};

pub type Reason = Result<Option<String>, Undecided>;

/// What stands in the place of a reason that could not be found.
pub fn undecided(why: Undecided) -> String {
    format!("it is undecided: {why}")
}

/// Names the first conjunct that fails by itself, or else the whole query.
pub fn unmet(query: Expr, theory: TheoryId, facts: Facts, knowledge: &mut Knowledge) -> Reason {
    if knowledge.holds(theory, facts, query)? {
        return Ok(None);
    }
    let is_conjunction = knowledge.expressions.head(query) == Head::And;
    let conjuncts = if is_conjunction { knowledge.expressions.arguments(query).to_vec() } else { Vec::new() };
    let failing = conjuncts
        .into_iter()
        .find(|&conjunct| knowledge.holds(theory, facts, conjunct) == Ok(false))
        .unwrap_or(query);
    let verb =
        if knowledge.expressions.is_ground(failing) { "do not entail" } else { "entail no instance of" };
    Ok(Some(format!("the beliefs {verb} `{}`", knowledge.expressions.to_query(failing))))
}

impl Actions {
    /// Why T is undefined on a ground action. `constraints` are those of its theory, as they were written.
    pub fn refusal(
        &mut self,
        action: Expr,
        facts: Facts,
        constraints: &[Query],
        knowledge: &mut Knowledge,
    ) -> Reason {
        Ok(match self.update(action, facts, knowledge)? {
            Ok(_) => None,
            Err(Refusal::Constraint(number)) => {
                Some(format!("the beliefs would violate `{}`", constraints[number]))
            }
            Err(Refusal::Condition) => {
                let mut reasons = Vec::new();
                for condition in self.conditions(action, &mut knowledge.expressions)? {
                    reasons.extend(unmet(condition, self.theory, facts, knowledge)?);
                }
                Some(if reasons.is_empty() {
                    "no clause matches it".to_string()
                } else {
                    format!("no clause applies: {}", reasons.join("; "))
                })
            }
        })
    }
}
