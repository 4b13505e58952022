//! Plans (definition 2) as interned lists that share their tails, so that a step costs only what it changes.

use triapl_logic::Interner;

/// A basic action or an abstract plan.
pub type Symbol = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Plan(u32);

impl Plan {
    /// E
    pub const EMPTY: Plan = Plan(u32::MAX);
}

#[derive(Default)]
pub(super) struct Plans {
    cells: Interner<(Symbol, Plan)>,
}

impl Plans {
    /// `c` and `π` of a plan `c; π`.
    #[inline]
    pub fn split(&self, plan: Plan) -> Option<(Symbol, Plan)> {
        self.cells.values().get(plan.0 as usize).copied()
    }

    /// `prefix • rest`
    #[inline]
    pub fn prepend(&mut self, prefix: &[Symbol], rest: Plan) -> Plan {
        prefix.iter().rfold(rest, |rest, &symbol| Plan(self.cells.intern((symbol, rest))))
    }

    /// `π`, if the plan is `prefix • π`.
    #[inline]
    pub fn strip_prefix(&self, plan: Plan, prefix: &[Symbol]) -> Option<Plan> {
        prefix.iter().try_fold(plan, |plan, &symbol| {
            self.split(plan).filter(|&(first, _)| first == symbol).map(|(_, rest)| rest)
        })
    }

    pub fn symbols(&self, plan: Plan) -> impl Iterator<Item = Symbol> {
        std::iter::successors(self.split(plan), |&(_, rest)| self.split(rest)).map(|(symbol, _)| symbol)
    }

    pub fn memory(&self) -> usize {
        self.cells.memory()
    }
}
