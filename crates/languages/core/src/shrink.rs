//! Smaller agents: every way to delete one thing.

use std::sync::Arc;

use triapl_common::shrink::{each_replaced, weakenings};
use triapl_logic::{Formula, Logic};

use super::{Agent, Clause};

impl Agent {
    /// The agent without one rule, clause, declaration, symbol, belief, effect or part of a formula. Larger
    /// deletions come first.
    pub(super) fn smaller(&self) -> Vec<Agent> {
        let mut all = Vec::new();
        let mut each = |count: usize, delete: &dyn Fn(&mut Agent, usize)| {
            all.extend((0..count).map(|index| {
                let mut smaller = self.clone();
                delete(&mut smaller, index);
                smaller
            }));
        };
        each(self.rules.len(), &|agent, rule| drop(agent.rules.remove(rule)));
        let mut declared: Vec<&Arc<str>> = self
            .clauses
            .iter()
            .map(|c| &c.action)
            .chain(&self.abstract_plans)
            .chain(&self.ruled_out)
            .collect();
        declared.dedup();
        each(declared.len(), &|agent, symbol| agent.forget(declared[symbol]));
        each(self.clauses.len(), &Agent::delete_clause);
        each(self.plan.len(), &|agent, symbol| drop(agent.plan.remove(symbol)));
        each(self.beliefs.len(), &|agent, belief| drop(agent.beliefs.remove(belief)));
        for (number, rule) in self.rules.iter().enumerate() {
            each(rule.head.len(), &|agent, symbol| drop(agent.rules[number].head.remove(symbol)));
            each(rule.body.len(), &|agent, symbol| drop(agent.rules[number].body.remove(symbol)));
            let guards = weakenings(&rule.guard);
            each(guards.len(), &|agent, guard| agent.rules[number].guard = guards[guard].clone());
        }
        let simpler: Vec<_> = each_replaced(&self.clauses, Clause::deletions).collect();
        each(simpler.len(), &|agent, index| agent.clauses = simpler[index].clone());
        let mut believed = self.believable().chain(self.clauses.iter().flat_map(|clause| &clause.removed));
        let can_be_closed =
            self.logic == Logic::Classical && believed.all(|sentence| matches!(sentence, Formula::Atom(_)));
        each(can_be_closed.into(), &|agent, _| agent.logic = Logic::Closed);

        // An empty head is another language, which shrinking must not stray into.
        let headless = |agent: &Agent| agent.rules.iter().filter(|rule| rule.head.is_empty()).count();
        all.retain(|smaller| headless(smaller) <= headless(self));
        all
    }

    /// Deletes a symbol wherever it stands.
    fn forget(&mut self, symbol: &Arc<str>) {
        self.clauses.retain(|clause| clause.action != *symbol);
        let in_rules = self.rules.iter_mut().flat_map(|rule| [&mut rule.head, &mut rule.body]);
        for list in in_rules.chain([&mut self.plan, &mut self.abstract_plans, &mut self.ruled_out]) {
            list.retain(|other| other != symbol);
        }
    }

    /// An action without its last clause can only be rewritten.
    fn delete_clause(&mut self, clause: usize) {
        let action = self.clauses.remove(clause).action;
        if self.clauses.iter().all(|clause| clause.action != action) && !self.ruled_out.contains(&action) {
            self.abstract_plans.push(action);
        }
    }
}
