//! Smaller systems: every way to delete one thing.

use triapl_logic::Formula;
use triapl_logic::first_order::Query;
use triapl_syntax::Source;

use super::{Agent, Clause, Goal, Rule, System};

impl System {
    /// The legal systems that lack one declaration, belief, effect, or part of a goal or of a formula. Larger
    /// deletions come first.
    pub fn deletions(&self) -> impl Iterator<Item = System> {
        let System { sorts, agents } = self;
        let with_agents = |agents| System { sorts: sorts.clone(), agents };
        let fewer_agents = shorter(agents).filter(|agents| !agents.is_empty());
        let smaller = fewer_agents.chain(changed(agents, Agent::deletions)).map(with_agents);
        let fewer_sorts = shorter(sorts).map(|sorts| System { sorts, agents: agents.clone() });
        smaller.chain(fewer_sorts).filter(System::is_legal)
    }

    /// The same system with the rules named by their positions.
    pub fn with_usual_names(mut self) -> System {
        let rules = self.agents.iter_mut().flat_map(|agent| &mut agent.rules);
        rules.zip(1..).for_each(|(rule, number)| rule.name = format!("r{number}").into());
        self
    }

    fn is_legal(&self) -> bool {
        System::parse(Source::new("smaller", self.to_string())).is_ok()
    }
}

impl Agent {
    fn deletions(&self) -> Vec<Agent> {
        let (mut all, same) = (Vec::new(), || self.clone());
        all.extend(shorter(&self.goals).map(|goals| Agent { goals, ..same() }));
        all.extend(shorter(&self.rules).map(|rules| Agent { rules, ..same() }));
        all.extend(shorter(&self.clauses).map(|clauses| Agent { clauses, ..same() }));
        all.extend(shorter(&self.definitions).map(|definitions| Agent { definitions, ..same() }));
        all.extend(shorter(&self.constraints).map(|constraints| Agent { constraints, ..same() }));
        all.extend(shorter(&self.beliefs).map(|beliefs| Agent { beliefs, ..same() }));
        all.extend(shorter(&self.abstract_goals).map(|abstract_goals| Agent { abstract_goals, ..same() }));
        all.extend(self.has_priorities.then(|| Agent { has_priorities: false, ..same() }));
        all.extend(changed(&self.goals, Goal::deletions).map(|goals| Agent { goals, ..same() }));
        all.extend(changed(&self.rules, Rule::deletions).map(|rules| Agent { rules, ..same() }));
        all.extend(changed(&self.clauses, Clause::deletions).map(|clauses| Agent { clauses, ..same() }));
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

impl Clause {
    fn deletions(&self) -> Vec<Clause> {
        let (mut all, same) = (Vec::new(), || self.clone());
        all.extend(shorter(&self.removed).map(|removed| Clause { removed, ..same() }));
        all.extend(shorter(&self.added).map(|added| Clause { added, ..same() }));
        all.extend(weakenings(&self.condition).into_iter().map(|condition| Clause { condition, ..same() }));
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
                    smaller.extend(shorter(parts).map(|parts| Goal::composed(*composition, parts)))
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
        let within = changed(self.parts(), |part| part.rewritings(rewrite)).map(|parts| {
            let mut parts = parts.into_iter();
            self.map_parts(|_| parts.next().unwrap_or_default())
        });
        rewrite(self).into_iter().chain(within).collect()
    }
}

/// No condition at all, and each of its direct parts.
fn weakenings(query: &Query) -> Vec<Query> {
    let parts = match query {
        Formula::Constant(_) => return Vec::new(),
        Formula::Atom(_) => &[][..],
        Formula::Not(inner) => std::slice::from_ref(&**inner),
        Formula::And(parts) | Formula::Or(parts) => &parts[..],
        Formula::Implies(sides) | Formula::Iff(sides) => &sides[..],
    };
    [&[Formula::Constant(true)], parts].concat()
}

/// The list without each of its items in turn.
fn shorter<T: Clone>(items: &[T]) -> impl Iterator<Item = Vec<T>> {
    (0..items.len()).map(|index| [&items[..index], &items[index + 1..]].concat())
}

/// The list with one item replaced by one of its `variants`, in every way.
pub(super) fn changed<T: Clone>(
    items: &[T],
    variants: impl Fn(&T) -> Vec<T>,
) -> impl Iterator<Item = Vec<T>> {
    (0..items.len()).flat_map(move |index| {
        variants(&items[index])
            .into_iter()
            .map(move |variant| [&items[..index], &[variant], &items[index + 1..]].concat())
    })
}
