//! Smaller agents: every way to delete one thing.

use std::sync::Arc;

use triapl_logic::{Formula, Logic, Sentence};

use super::Agent;

impl Agent {
    /// Deletes things for as long as `fails` stays true, and then tries to give the rules their usual names.
    pub fn shrink(mut self, mut fails: impl FnMut(&Agent) -> bool) -> Agent {
        while let Some(smaller) = self.deletions().into_iter().find(&mut fails) {
            self = smaller;
        }
        let mut renamed = self.clone();
        renamed.rules.iter_mut().zip(1..).for_each(|(rule, number)| rule.name = format!("r{number}").into());
        if fails(&renamed) { renamed } else { self }
    }

    /// The agent without one rule, clause, declaration, symbol, belief, effect or part of a formula. Larger
    /// deletions come first.
    pub fn deletions(&self) -> Vec<Agent> {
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
        for (number, clause) in self.clauses.iter().enumerate() {
            each(clause.added.len(), &|agent, effect| drop(agent.clauses[number].added.remove(effect)));
            each(clause.removed.len(), &|agent, effect| drop(agent.clauses[number].removed.remove(effect)));
            let conditions = weakenings(&clause.condition);
            each(conditions.len(), &|agent, condition| {
                agent.clauses[number].condition = conditions[condition].clone()
            });
        }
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

/// No condition at all, and the condition without one of its parts.
fn weakenings(condition: &Sentence) -> Vec<Sentence> {
    let none = (*condition != Formula::Constant(true)).then_some(Formula::Constant(true));
    none.into_iter().chain(parts_deleted(condition)).collect()
}

fn parts_deleted(formula: &Sentence) -> Vec<Sentence> {
    let (parts, join): (&[Sentence], &dyn Fn(Vec<Sentence>) -> Sentence) = match formula {
        Formula::Constant(_) | Formula::Atom(_) => return Vec::new(),
        Formula::Not(inner) => {
            return [(**inner).clone()]
                .into_iter()
                .chain(parts_deleted(inner).into_iter().map(Formula::negated))
                .collect();
        }
        Formula::And(parts) => (parts, &Formula::all),
        Formula::Or(parts) => (parts, &Formula::any),
        Formula::Implies(sides) | Formula::Iff(sides) => {
            (&sides[..], &|sides| match <[Sentence; 2]>::try_from(sides) {
                Ok(both) if matches!(formula, Formula::Iff(_)) => Formula::Iff(Box::new(both)),
                Ok(both) => Formula::Implies(Box::new(both)),
                Err(one) => Formula::all(one),
            })
        }
    };
    let replaced = |index: usize, by: Option<Sentence>| {
        join([&parts[..index], by.as_slice(), &parts[index + 1..]].concat())
    };
    let each = |index| {
        [None]
            .into_iter()
            .chain(parts_deleted(&parts[index]).into_iter().map(Some))
            .map(move |by| replaced(index, by))
    };
    (0..parts.len()).flat_map(each).collect()
}
