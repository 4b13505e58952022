//! Random GOAL agents over a small alphabet, and smaller forms of an agent.

use std::sync::Arc;

use triapl_claims::specimen::{Generator, Recipe, Specimen, each, just, one_of, select};
use triapl_common::recipes::{belief, clause, connectives, is_tautology};
use triapl_common::schema::Clause;
use triapl_common::shrink::{each_deleted, each_replaced, weakenings};
use triapl_kernel::file::{Additions, Frontend};
use triapl_kernel::{Model, file};
use triapl_logic::{Formula, Logic, Sentence};
use triapl_syntax::{Message, Source};

use super::vocabulary::GoalVocabulary;
use super::{Agent, Basic, Capability, Conditional, Goal, Mental, Syntax, ground};

const ACTIONS: &[&str] = &["a", "b", "c"];

const EXAMPLE: &str = "language goal. beliefs p, q, r. action a, b, c. rule do(a). rule do(a). rule do(a). rule do(a). rule do(a).";

fn agent() -> Recipe<Agent> {
    let clauses = each(ACTIONS.iter().map(|&action| update(action)));
    let conditionals = condition().and(capability()).list(2..=5);
    sentence().list(0..=2).and(goal().list(1..=2)).and(clauses).and(conditionals).map(
        |(((mut beliefs, mut goals), clauses), conditionals)| {
            let entails = |known: &[Sentence], other: &Sentence| {
                is_tautology(&Formula::Implies(Box::new([Formula::all(known.to_vec()), other.clone()])))
            };
            while entails(&beliefs, &Formula::Constant(false)) {
                beliefs.pop();
            }
            goals.retain(|goal| !entails(&beliefs, goal) && !is_tautology(&goal.clone().negated()));
            let unnamed = |(condition, capability)| Conditional { name: "".into(), condition, capability };
            let conditionals = conditionals.into_iter().map(unnamed).collect();
            Agent { beliefs, goals, clauses, conditionals, ..Agent::default() }.renumbered()
        },
    )
}

pub fn generator() -> Generator<Agent> {
    let recipe = Arc::new(agent);
    Generator { language: Syntax::NAME, example: EXAMPLE, recipe, parse: Agent::parse, open: Agent::load }
}

impl Agent {
    /// The program of a file. Its interpreters and properties are passed over.
    pub fn parse(source: Source) -> Result<Agent, Vec<Message>> {
        file::within::<Syntax, _>(source, |c| ground::ground(file::gather(c), c.peek().span, c.diagnostics).0)
    }
}

impl Specimen for Agent {
    type Language = Goal;

    fn model_with(&self, additions: &Additions) -> Result<Model<Goal>, Vec<Message>> {
        file::extended::<Syntax>(self.model(), additions)
    }

    fn model(&self) -> Model<Goal> {
        GoalVocabulary::of(self).model(self)
    }

    /// Fewer beliefs and fewer goals are still a mental state. The outline names rules, so it goes first.
    fn deletions(&self) -> Vec<Agent> {
        let with = |change: &dyn Fn(&mut Agent)| {
            let mut smaller = Agent { outline: Vec::new(), ..self.clone() };
            change(&mut smaller);
            smaller
        };
        let conditionals =
            each_deleted(&self.conditionals).chain(each_replaced(&self.conditionals, Conditional::deletions));
        let clauses = each_deleted(&self.clauses).chain(each_replaced(&self.clauses, Clause::deletions));
        let mut all: Vec<Agent> =
            conditionals.map(|fewer| with(&|agent| agent.conditionals = fewer.clone())).collect();
        all.extend(clauses.map(|fewer| with(&|agent| agent.clauses = fewer.clone())));
        all.extend(each_deleted(&self.ruled_out).map(|fewer| with(&|agent| agent.ruled_out = fewer.clone())));
        let lists: [fn(&mut Agent) -> &mut Vec<Sentence>; 5] = [
            |a| &mut a.goals,
            |a| &mut a.beliefs,
            |a| &mut a.knowledge,
            |a| &mut a.further_goals,
            |a| &mut a.further_beliefs,
        ];
        for list in lists {
            all.extend(
                each_deleted(list(&mut self.clone()))
                    .map(|fewer| with(&|agent| *list(agent) = fewer.clone())),
            );
        }
        all.retain(|agent| !agent.conditionals.is_empty() && agent.declares_its_capabilities());
        all
    }

    fn renumbered(&self) -> Agent {
        let mut renamed = Agent { outline: Vec::new(), ..self.clone() };
        renamed
            .conditionals
            .iter_mut()
            .zip(1..)
            .for_each(|(each, number)| each.name = format!("b{number}").into());
        renamed
    }

    fn size(&self) -> usize {
        self.conditionals.len()
    }
}

impl Agent {
    fn declares_its_capabilities(&self) -> bool {
        let is_declared = |name: &Arc<str>| {
            self.clauses.iter().any(|clause| clause.action == *name) || self.ruled_out.contains(name)
        };
        self.conditionals
            .iter()
            .all(|each| !matches!(&each.capability, Capability::Update(name) if !is_declared(name)))
    }
}

impl Conditional {
    fn deletions(&self) -> Vec<Conditional> {
        weakenings(&self.condition)
            .into_iter()
            .map(|condition| Conditional { condition, ..self.clone() })
            .collect()
    }
}

fn sentence() -> Recipe<Sentence> {
    belief(Logic::Classical)
}

/// Often a conjunction, which `G` and `drop` see parts of.
fn goal() -> Recipe<Sentence> {
    one_of([(2, sentence()), (1, belief(Logic::Closed).list(2..=2).map(Formula::all))])
}

/// It adds something, or most agents would never come nearer to a goal.
fn update(action: &'static str) -> Recipe<Clause> {
    clause(action, Logic::Classical).and(belief(Logic::Closed)).map(|(mut clause, atom)| {
        clause.added.truncate(1);
        clause.added.extend(clause.added.is_empty().then_some(atom));
        clause
    })
}

fn condition() -> Recipe<Mental> {
    let basic = one_of([(1, sentence().map(Basic::Believes)), (1, belief(Logic::Closed).map(Basic::Wants))]);
    one_of([(1, just(Formula::Constant(true))), (3, connectives(basic.map(Formula::Atom), 1))])
}

fn capability() -> Recipe<Capability> {
    one_of([
        (4, select(ACTIONS).map(|action| Capability::Update(action.into()))),
        (1, goal().map(Capability::Adopt)),
        (1, sentence().map(Capability::Drop)),
    ])
}
