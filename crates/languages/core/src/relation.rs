//! ⟦π⟧, a compositional meaning of plans under unrestricted rules.
//!
//! Plans do not compose on belief bases alone, because a head can reach across a `;`. They do compose on pairs of
//! a belief base and the part of a head that has been read. This reads heads symbol by symbol, and so shares no
//! rule with the transition systems beyond T and the guards.

use std::collections::BTreeSet;

use triapl_kernel::{Budget, Stop, Undecided};
use triapl_logic::BeliefBase;

use super::Core;
use super::equations::{Read, Solution};
use super::plans::{Plan, Symbol};
use super::rules::decided;

/// (σ, u), where u is a strict prefix of a head.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Reading {
    pub beliefs: BeliefBase,
    read: Plan,
}

impl Reading {
    /// (σ, ε)
    pub fn new(beliefs: BeliefBase) -> Reading {
        Reading { beliefs, read: Plan::EMPTY }
    }
}

/// What a plan relates one reading to.
pub struct Related {
    pub readings: BTreeSet<Reading>,
    /// Whether it can go on for ever before it is consumed.
    pub diverges: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Unknown {
    Whole,
    /// ⟦c⟧ at a reading; without a symbol, the end of the plan.
    Symbol(Reading, Option<Symbol>),
}

impl Core {
    /// ⟦π⟧ at one reading. With `ends`, nothing follows the plan, so only whole heads count.
    pub fn relation(
        &mut self,
        plan: &[Symbol],
        from: Reading,
        ends: bool,
        budget: &mut Budget,
    ) -> Result<Related, Stop> {
        let word: Vec<Option<Symbol>> = plan.iter().copied().map(Some).chain(ends.then_some(None)).collect();
        let right_hand_side = |unknown, read: Read<'_, Unknown, Reading>| match unknown {
            Unknown::Whole => Ok(compose(word.iter().copied(), from, read)),
            Unknown::Symbol(reading, symbol) => self.consume(reading, symbol, read),
        };
        let solution = Solution::new(Unknown::Whole, right_hand_side, budget)?;
        // One unknown reads another only by applying a rule.
        Ok(Related { readings: solution.value().clone(), diverges: solution.is_recursive() })
    }

    /// A symbol is executed, or is read as more of a head, or completes a head whose body then takes its place.
    fn consume(
        &mut self,
        reading: Reading,
        symbol: Option<Symbol>,
        read: Read<'_, Unknown, Reading>,
    ) -> Result<BTreeSet<Reading>, Undecided> {
        let (fresh, mut results) = (Reading::new(reading.beliefs), BTreeSet::new());
        if reading == fresh {
            let executed = symbol.map_or(Ok(Some(reading.beliefs)), |symbol| {
                decided(self.belief_update(symbol, reading.beliefs))
            })?;
            results.extend(executed.map(Reading::new));
        }
        let front: Vec<Symbol> = self.plans.symbols(reading.read).chain(symbol).collect();
        for rule in &self.rules {
            let is_headless = rule.head.is_empty() && reading == fresh;
            if !(is_headless || (symbol.is_some() && rule.head.starts_with(&front)))
                || !self.beliefs.entails(reading.beliefs, rule.guard)?
            {
                continue;
            }
            if rule.head.len() > front.len() {
                results.insert(Reading { read: self.plans.prepend(&front, Plan::EMPTY), ..reading });
            } else {
                results.extend(compose(
                    rule.body.iter().copied().map(Some).chain(is_headless.then_some(symbol)),
                    fresh,
                    read,
                ));
            }
        }
        Ok(results)
    }

    pub fn spell_reading(&self, reading: Reading) -> String {
        format!(
            "({}, {})",
            self.spell_beliefs(reading.beliefs),
            self.spell_plan(self.plans.symbols(reading.read))
        )
    }
}

/// ⟦c₁; …; cₙ⟧ is the composition of ⟦c₁⟧ to ⟦cₙ⟧.
fn compose(
    word: impl Iterator<Item = Option<Symbol>>,
    from: Reading,
    read: Read<'_, Unknown, Reading>,
) -> BTreeSet<Reading> {
    word.fold([from].into(), |readings: BTreeSet<Reading>, symbol| {
        readings.into_iter().flat_map(|reading| read(Unknown::Symbol(reading, symbol))).collect()
    })
}
