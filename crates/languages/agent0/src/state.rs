//! Mental states ⟨Π, σ⟩ (definition 7.4.1) as two ids, in a normal form.

use triapl_kernel::{Ids, Undecided};
use triapl_logic::first_order::{Expr, Facts};

use super::Agent0;
use super::shape::{Shape, Shapes};

/// One state has a step for each commitment, and each step copies all the others.
const MAX_COMMITMENTS: usize = 1000;

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Mental {
    /// Π, as a number of [`Agent0::sets`].
    pub commitments: u32,
    pub facts: Facts,
}

/// What [`Ids::control`] stands for.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Control {
    pub commitments: u32,
    /// It takes queries to find this out, so it is done when the state is made.
    pub is_finished: bool,
    /// The action part of a conditional that `carry_out` has just tested.
    pub next: Option<Expr>,
}

impl Agent0 {
    pub(super) fn mental(&self, state: Ids) -> Mental {
        Mental { commitments: self.controls[state.control].commitments, facts: Facts(state.beliefs) }
    }

    pub(super) fn ids(&mut self, mental: Mental, next: Option<Expr>) -> Ids {
        // If this is undecided then so are the steps of the state, and tools report that.
        let is_finished = self.is_finished(mental) == Ok(true);
        let control = self.controls.intern(Control { commitments: mental.commitments, is_finished, next });
        Ids { control, beliefs: mental.facts.0 }
    }

    /// Π, in the order of `Expressions::compare`.
    pub(super) fn commitments(&self, mental: Mental) -> &[Expr] {
        &self.sets[mental.commitments]
    }

    /// (Π \ {dropped}) ∪ adopted. Commitments share no variables, so variants are one commitment.
    pub(super) fn revise(
        &mut self,
        mental: Mental,
        dropped: Option<Expr>,
        adopted: &[Expr],
    ) -> Result<Mental, Undecided> {
        let mut all = self.commitments(mental).to_vec();
        all.retain(|&commitment| Some(commitment) != dropped);
        let expressions = &mut self.world.knowledge.expressions;
        for &action in adopted {
            let action = expressions.normalise(action)?;
            if let Err(position) = all.binary_search_by(|&other| expressions.compare(other, action)) {
                all.insert(position, action);
            }
            if all.len() > MAX_COMMITMENTS {
                return Err(Undecided::new(format!("the agent has more than {MAX_COMMITMENTS} commitments")));
            }
        }
        Ok(Mental { commitments: self.sets.intern(&all), ..mental })
    }

    /// Only refrain actions are left, since those never go, and there is no transition.
    pub(super) fn is_finished(&mut self, mental: Mental) -> Result<bool, Undecided> {
        let (commitments, expressions) =
            (self.commitments(mental).to_vec(), &self.world.knowledge.expressions);
        if !commitments.iter().all(|&commitment| matches!(expressions.shape(commitment), Shape::Refrain(_))) {
            return Ok(false);
        }
        for commitment in commitments {
            if !self.execution(commitment, mental)?.is_empty() {
                return Ok(false);
            }
        }
        for rule in self.possible_rules(mental) {
            if self.rule_application(rule, mental)?.is_some() {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
