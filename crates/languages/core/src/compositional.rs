//! Restricted rules, and the semantics that they make compositional, after the follow-up to Plan Revision.
//!
//! That paper has no guards. Here a rule is applicable only if its guard holds; the restriction itself
//! looks at heads and bodies alone.

use std::collections::BTreeSet;

use triapl_kernel::{Budget, Stop, Undecided};
use triapl_logic::BeliefBase;

use super::equations::{Read, Solution};
use super::language::Rules;
use super::plans::Symbol;
use super::rules::decided;
use super::{Core, MentalState};

/// Which overlaps of a body with a head are forbidden.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Restriction {
    /// Definition 11: no non-empty suffix of a body is a strict prefix of a head, not even of its own.
    Suffix,
    /// As the prose has it: not of the head of another rule.
    AnotherRule,
    /// What section 4.1 tries first: no whole body is a strict prefix of a head.
    WholeBody,
}

impl Core {
    /// The first rule whose body ends as the head of a second one starts, with the symbols that they share.
    pub fn overlap(&self, restriction: Restriction) -> Option<(usize, usize, &[Symbol])> {
        // What they share starts with a symbol of the body.
        let pairs = self.rules.iter().enumerate().flat_map(|(first, rule)| {
            let seconds = rule.body.iter().flat_map(|&symbol| self.rules_for(symbol));
            BTreeSet::from_iter(seconds).into_iter().map(move |&second| (first, second))
        });
        pairs.filter(|(first, second)| restriction != Restriction::AnotherRule || first != second).find_map(
            |(first, second)| {
                let (body, head) = (&self.rules[first].body, &self.rules[second].head);
                let mut prefixes = (1..head.len()).map(|length| &head[..length]);
                let shared = prefixes.find(|&prefix| {
                    if restriction == Restriction::WholeBody {
                        body == prefix
                    } else {
                        body.ends_with(prefix)
                    }
                })?;
                Some((first, second, shared))
            },
        )
    }

    /// The least solution of the equation of Theorem 1, at one state:
    ///
    /// ```text
    /// C(E)(σ)     = {σ}
    /// C(a; π)(σ)  = C(π)({T(a, σ)})  ∪  ⋃ C(πr)(C(πb)(σ))    for each applicable πh ~> πb with a; π = πh; πr
    /// ```
    ///
    /// It only asks for suffixes of the plan and of bodies, so it ends also when the state graph is infinite.
    pub fn compositional(
        &mut self,
        state: MentalState,
        budget: &mut Budget,
    ) -> Result<BTreeSet<BeliefBase>, Stop> {
        Ok(Solution::new(state, |state, meaning| self.right_hand_side(state, meaning), budget)?
            .value()
            .clone())
    }

    fn right_hand_side(
        &mut self,
        state: MentalState,
        meaning: Read<'_, MentalState, BeliefBase>,
    ) -> Result<BTreeSet<BeliefBase>, Undecided> {
        let Some((first, plan)) = self.plans.split(state.plan) else { return Ok([state.beliefs].into()) };
        let executed = decided(self.belief_update(first, state.beliefs))?;
        let mut value = executed.map(|beliefs| meaning(MentalState { plan, beliefs })).unwrap_or_default();
        for position in self.candidates(state) {
            if let Some(rule) = self.candidate(position, Rules::Any)
                && let Some(plan) = decided(self.applicable(rule, state))?
            {
                let body = self.state(&self.rules[rule].body.clone(), state.beliefs);
                value.extend(
                    meaning(body).into_iter().flat_map(|beliefs| meaning(MentalState { plan, beliefs })),
                );
            }
        }
        Ok(value)
    }
}
