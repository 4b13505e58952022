//! Smaller systems: every way to delete one thing.

use triapl_common::shrink::{each_deleted, each_replaced, weakenings};
use triapl_syntax::{Diagnostics, Source};

use super::{Agent, Clause, Goal, Rule, System};

impl System {
    /// The legal systems that lack one declaration, belief, effect, or part of a goal or of a formula. Larger
    /// deletions come first.
    pub(super) fn smaller(&self) -> Vec<System> {
        let System { sorts, agents } = self;
        let with_agents = |agents| System { sorts: sorts.clone(), agents };
        let fewer_agents = each_deleted(agents).filter(|agents| !agents.is_empty());
        let smaller = fewer_agents.chain(each_replaced(agents, Agent::deletions)).map(with_agents);
        let fewer_sorts = each_deleted(sorts).map(|sorts| System { sorts, agents: agents.clone() });
        smaller.chain(fewer_sorts).filter(System::is_legal).collect()
    }

    fn is_legal(&self) -> bool {
        let mut diagnostics = Diagnostics::default();
        let end = diagnostics.read(Source::new("", ""))[0].span;
        self.check(true, end, &mut diagnostics);
        !diagnostics.has_errors()
    }
}

impl Agent {
    fn deletions(&self) -> Vec<Agent> {
        let (mut all, same) = (Vec::new(), || self.clone());
        all.extend(each_deleted(&self.goals).map(|goals| Agent { goals, ..same() }));
        all.extend(each_deleted(&self.rules).map(|rules| Agent { rules, ..same() }));
        all.extend(each_deleted(&self.clauses).map(|clauses| Agent { clauses, ..same() }));
        all.extend(each_deleted(&self.axioms).map(|axioms| Agent { axioms, ..same() }));
        all.extend(each_deleted(&self.definitions).map(|definitions| Agent { definitions, ..same() }));
        all.extend(each_deleted(&self.constraints).map(|constraints| Agent { constraints, ..same() }));
        all.extend(each_deleted(&self.beliefs).map(|beliefs| Agent { beliefs, ..same() }));
        all.extend(
            each_deleted(&self.abstract_goals).map(|abstract_goals| Agent { abstract_goals, ..same() }),
        );
        all.extend(self.has_priorities.then(|| Agent { has_priorities: false, ..same() }));
        all.extend(each_replaced(&self.goals, Goal::deletions).map(|goals| Agent { goals, ..same() }));
        all.extend(each_replaced(&self.rules, Rule::deletions).map(|rules| Agent { rules, ..same() }));
        all.extend(
            each_replaced(&self.clauses, Clause::deletions).map(|clauses| Agent { clauses, ..same() }),
        );
        all
    }
}

impl Rule {
    /// A head never becomes empty, since that is another kind of rule.
    fn deletions(&self) -> Vec<Rule> {
        let (mut all, same) = (Vec::new(), || self.clone());
        all.extend((self.body != Goal::Empty).then(|| Rule { body: Goal::Empty, ..same() }));
        all.extend(self.body.deletions().into_iter().map(|body| Rule { body, ..same() }));
        all.extend(self.head.deletions().into_iter().map(|head| Rule { head, ..same() }));
        all.extend(weakenings(&self.guard).into_iter().map(|guard| Rule { guard, ..same() }));
        all.extend(self.class.map(|_| Rule { class: None, ..same() }));
        all
    }
}

impl Goal {
    /// None of them is empty.
    fn deletions(&self) -> Vec<Goal> {
        self.rewritings(&|goal| {
            let mut smaller: Vec<Goal> =
                goal.parts().iter().filter(|&part| *part != Goal::Empty).cloned().collect();
            match goal {
                Goal::Composed(composition, parts) if parts.len() > 2 => {
                    smaller.extend(each_deleted(parts).map(|parts| Goal::composed(*composition, parts)))
                }
                Goal::Test(query) => smaller.extend(weakenings(query).into_iter().map(Goal::Test)),
                Goal::Monitor(monitor, condition, both) => smaller.extend(
                    weakenings(condition)
                        .into_iter()
                        .map(|weaker| Goal::Monitor(*monitor, weaker, both.clone())),
                ),
                _ => {}
            }
            smaller
        })
    }

    /// C[π′] for each way to read it as C[π], and each π′ that `rewrite` gives for π.
    pub(super) fn rewritings(&self, rewrite: &dyn Fn(&Goal) -> Vec<Goal>) -> Vec<Goal> {
        let within = each_replaced(self.parts(), |part| part.rewritings(rewrite)).map(|parts| {
            let mut parts = parts.into_iter();
            self.map_parts(|_| parts.next().unwrap_or_default())
        });
        rewrite(self).into_iter().chain(within).collect()
    }
}
