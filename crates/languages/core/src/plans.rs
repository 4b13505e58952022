//! Plans (definition 2) as interned lists that share their tails, so that a step costs only what it changes.

use rustc_hash::FxHashMap;
use triapl_base::Interner;

/// A basic action or an abstract plan.
pub type Symbol = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Plan(u32);

impl Plan {
    /// E
    pub const EMPTY: Plan = Plan(u32::MAX);
}

#[derive(Clone, Default)]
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

    /// Its own name for a plan of a copy. `known` keeps shared tails from being walked again.
    pub fn adopt(&mut self, copy: &Plans, mut plan: Plan, known: &mut FxHashMap<Plan, Plan>) -> Plan {
        let mut front = Vec::new();
        while let Some((symbol, rest)) = copy.split(plan).filter(|_| !known.contains_key(&plan)) {
            front.push((plan, symbol));
            plan = rest;
        }
        let tail = known.get(&plan).copied().unwrap_or(Plan::EMPTY);
        front.into_iter().rfold(tail, |rest, (theirs, symbol)| {
            *known.entry(theirs).or_insert(self.prepend(&[symbol], rest))
        })
    }

    pub fn memory(&self) -> usize {
        self.cells.memory()
    }
}
