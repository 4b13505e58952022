//! The plan as a stack: rules rewrite a prefix of it, so an agent is a pushdown system.

use smallvec::SmallVec;
use triapl_kernel::{Extent, Stack};

use super::plans::{Plan, Symbol};
use super::{Core, MentalState};

impl Stack<MentalState> for Core {
    fn extent(&mut self, state: MentalState) -> Extent<MentalState> {
        let (mut front, mut rest) = (SmallVec::<[Symbol; 8]>::new(), state.plan);
        while front.len() < self.window {
            let Some((symbol, tail)) = self.plans.split(rest) else { return Extent::Shorter };
            front.push(symbol);
            rest = tail;
        }
        if rest == Plan::EMPTY {
            return Extent::Equal;
        }
        Extent::Longer { window: self.with_symbols(state, &front), rest: MentalState { plan: rest, ..state } }
    }

    fn append(&mut self, state: MentalState, rest: MentalState) -> MentalState {
        let front: SmallVec<[Symbol; 8]> = self.plans.symbols(state.plan).collect();
        MentalState { plan: self.plans.prepend(&front, rest.plan), ..state }
    }

    fn symbols(&self, state: MentalState) -> Vec<Symbol> {
        self.plan(state)
    }

    fn with_symbols(&mut self, state: MentalState, symbols: &[Symbol]) -> MentalState {
        self.state(symbols, state.beliefs)
    }

    fn spell(&self, state: MentalState) -> String {
        self.spell_plan(self.plans.symbols(state.plan))
    }
}
