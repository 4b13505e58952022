//! A system with everything interned, as a [`Language`].

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use triapl_base::Interner;
use triapl_common::deductive::{Actions, initial_facts};
use triapl_kernel::{
    About, Believed, Erased, Label, Language, Model, Obstacle, Proof, Step, Undecided, View,
};
use triapl_logic::first_order::{Expr, Knowledge, RuleIndex, Sequences, Term, TheoryId};

use super::goal_rules::Wanted;
use super::labels::Labels;
use super::matching::{Match, left_subgoals, unifiers};
use super::shape::{Goals, Shape};
use super::state::Tuples;
use super::system::UNNAMED;
use super::vocabulary::AplVocabulary;
use super::{Abstraction, Agent, Class, Goal, State, System, builtin};

/// The default is a system without agents.
#[derive(Clone, Default)]
pub struct ThreeApl {
    pub system: System,
    pub(super) knowledge: Knowledge,
    pub(super) minds: Vec<Mind>,
    /// Those of all agents.
    pub(super) rules: Vec<RuleEntry>,
    pub(super) rule_names: Interner<Arc<str>>,
    pub(super) matches: Vec<Match>,
    pub(super) goal_bases: Sequences<Expr>,
    pub(super) tuples: Tuples,
    pub(super) labels: Labels,
    /// What `B(…)` asks: a query for each of some agents.
    pub(super) joint_queries: Sequences<(usize, Expr)>,
    /// E
    pub(super) empty: Expr,
    pub(super) initial: State,
    /// How often a goal has been adopted that was there already.
    pub(super) merged: usize,
    /// How many the latest search past silent steps has taken.
    pub(super) silent_steps: usize,
}

/// What never changes about one agent.
#[derive(Clone)]
pub(super) struct Mind {
    pub name: Arc<str>,
    /// The name as a term.
    pub address: Expr,
    pub has_priorities: bool,
    pub theory: TheoryId,
    pub actions: Actions,
    pub rules: Range<usize>,
    pub headless: Vec<usize>,
    /// By the root of the head, unless that is a goal variable.
    pub index: RuleIndex,
    /// For each goal that has been met, a part of `matches`.
    pub matched: FxHashMap<Expr, Range<usize>>,
}

#[derive(Clone)]
pub(super) struct RuleEntry {
    pub name: u32,
    pub class: Class,
    pub head: Expr,
    pub guard: Expr,
    pub body: Expr,
    pub text: String,
}

/// Each has one result for each goal and substitution. `None` stands for any agent, or any rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum MetaAction {
    /// Any step but the application of a rule.
    Execute {
        agent: Option<usize>,
    },
    Apply {
        agent: Option<usize>,
        name: Option<u32>,
    },
    /// A step of ⟹ or of ⇝.
    Step(Abstraction),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Test {
    /// Whether the goal base is empty: that of one agent, or all of them.
    EmptyPlan(Option<usize>),
    NotEmptyPlan(Option<usize>),
    /// The number of a joint query.
    Believes(u32),
    Enabled(MetaAction),
    /// Whether a rule with this head would match.
    StartsWith(usize, Expr),
}

impl MetaAction {
    pub(super) fn selection(self) -> (Option<usize>, Wanted) {
        match self {
            MetaAction::Execute { agent } => (agent, Wanted::Execution),
            MetaAction::Apply { agent, name } => (agent, Wanted::Application(name)),
            MetaAction::Step(abstraction) => (None, Wanted::Abstract(abstraction)),
        }
    }
}

impl ThreeApl {
    pub fn new(system: &System) -> Result<ThreeApl, Undecided> {
        let mut language = ThreeApl { system: system.clone(), ..ThreeApl::default() };
        language.tuples.width = system.agents.len();
        language.empty = language.knowledge.expressions.make(Shape::Empty)?;
        system
            .sorts
            .iter()
            .try_for_each(|sort| language.knowledge.declare_sort(&sort.name, &sort.members))?;
        system.agents.iter().try_for_each(|agent| language.add(agent))?;
        Ok(language)
    }

    pub(super) fn into_model(self, is_faulty: bool) -> Model<Erased> {
        let (vocabulary, built_in) =
            (AplVocabulary::new(&self.system, is_faulty), builtin::interpreters(self.rule_names.values()));
        Model::erased(self, vocabulary, built_in)
    }

    fn add(&mut self, agent: &Agent) -> Result<(), Undecided> {
        let theory = self.knowledge.theory(&agent.definitions, &agent.constraints)?;
        let facts = initial_facts(&agent.beliefs, theory, &mut self.knowledge)?;
        let (expressions, first) = (&mut self.knowledge.expressions, self.rules.len());
        for (rule, class) in agent.rules.iter().zip(agent.classes()) {
            self.rules.push(RuleEntry {
                name: self.rule_names.intern(rule.name.clone()),
                class,
                head: expressions.goal(&rule.head)?,
                guard: expressions.query(&rule.guard)?,
                body: expressions.goal(&rule.body)?,
                text: rule.to_string(),
            });
        }
        let name = agent.name.clone().unwrap_or_else(|| UNNAMED.into());
        let headless = (first..).zip(&agent.rules).filter(|(_, rule)| rule.head == Goal::Empty);
        let root =
            |rule: usize| Some(expressions.head(self.rules[rule].head)).filter(|root| !root.is_variable());
        let index = (first..self.rules.len()).map(|rule| (rule, root(rule))).collect();
        self.minds.push(Mind {
            index,
            address: expressions.term(&Term::constant(&name))?,
            name,
            has_priorities: agent.has_priorities,
            theory,
            actions: Actions::new(&agent.clauses, theory, expressions)?
                .with_axioms(&agent.axioms, expressions)?,
            rules: first..self.rules.len(),
            headless: headless.map(|(number, _)| number).collect(),
            matched: FxHashMap::default(),
        });
        let goals: Vec<Expr> =
            agent.goals.iter().map(|goal| expressions.goal(goal)).collect::<Result<_, _>>()?;
        let believing = self.with_facts(self.initial, self.minds.len() - 1, facts);
        self.initial = self.with_goals(believing, self.minds.len() - 1, None, goals)?;
        Ok(())
    }

    /// The agent that a term names.
    pub(super) fn addressed(&self, address: Expr) -> Option<usize> {
        self.minds.iter().position(|mind| mind.address == address)
    }

    fn has_no_goals(&self, state: State, agent: Option<usize>) -> bool {
        agent.map_or(self.is_final(state), |agent| self.goals(state, agent).is_empty())
    }

    /// Whether one substitution answers each query for its agent. They bind from left to right.
    fn believe(&mut self, state: State, queries: Vec<(usize, Expr)>) -> Result<bool, Undecided> {
        let mut pending = vec![queries];
        while let Some(queries) = pending.pop() {
            let Some((&(agent, query), rest)) = queries.split_first() else { return Ok(true) };
            let (theory, facts) = (self.minds[agent].theory, self.facts(state, agent));
            if rest.is_empty() {
                pending.extend(self.knowledge.holds(theory, facts, query)?.then(Vec::new));
                continue;
            }
            for theta in self.knowledge.answers(theory, facts, query)? {
                let bound = rest.iter().map(|&(agent, query)| {
                    Ok((agent, self.knowledge.expressions.substitute(query, &theta)?))
                });
                pending.push(bound.collect::<Result<_, Undecided>>()?);
            }
        }
        Ok(false)
    }

    fn starts_with(&mut self, state: State, agent: usize, head: Expr) -> Result<bool, Undecided> {
        for goal in self.goals(state, agent).to_vec() {
            for front in left_subgoals(&self.knowledge.expressions, goal) {
                if !unifiers(&mut self.knowledge.expressions, head, front)?.is_empty() {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }
}

impl Language for ThreeApl {
    type State = State;
    type Action = MetaAction;
    type Test = Test;

    fn initial(&self) -> State {
        self.initial
    }

    /// No agent has a goal. A rule without a head may still give it one.
    #[inline]
    fn is_final(&self, state: State) -> bool {
        state.control == 0
    }

    fn steps<P: Proof>(&mut self, state: State, out: &mut Vec<Step<State, P>>) -> Result<(), Undecided> {
        self.system_steps(state, None, Wanted::All, out)
    }

    fn perform<P: Proof>(
        &mut self,
        action: MetaAction,
        state: State,
        out: &mut Vec<Step<State, P>>,
    ) -> Result<(), Undecided> {
        let (only, wanted) = action.selection();
        self.system_steps(state, only, wanted, out)
    }

    fn holds(&mut self, test: Test, state: State) -> Result<bool, Undecided> {
        match test {
            Test::EmptyPlan(agent) => Ok(self.has_no_goals(state, agent)),
            Test::NotEmptyPlan(agent) => Ok(!self.has_no_goals(state, agent)),
            Test::Believes(joint) => self.believe(state, self.joint_queries[joint].to_vec()),
            Test::Enabled(action) => {
                let mut steps = Vec::new();
                self.perform::<()>(action, state, &mut steps).map(|()| !steps.is_empty())
            }
            Test::StartsWith(agent, head) => self.starts_with(state, agent, head),
        }
    }

    fn view(&self, state: State) -> View {
        let (mut goals, mut beliefs) = (Vec::new(), Vec::new());
        for agent in 0..self.minds.len() {
            let first = goals.len();
            goals.extend(
                self.goals(state, agent)
                    .iter()
                    .map(|&goal| self.owned(agent, self.knowledge.expressions.to_goal(goal))),
            );
            goals[first..].sort();
            beliefs.extend(
                self.knowledge
                    .sorted_facts(self.facts(state, agent))
                    .into_iter()
                    .map(|fact| self.owned(agent, fact)),
            );
        }
        View::default().set("plan", goals).set("beliefs", beliefs).observable()
    }

    fn observable(&self, state: State) -> State {
        State { control: 0, ..state }
    }

    fn believed(&mut self, state: State, wanted: &dyn Fn(&str) -> bool) -> Result<Believed, Undecided> {
        let mut all = Believed::default();
        for agent in 0..self.minds.len() {
            let own =
                self.knowledge.consequences(self.minds[agent].theory, self.facts(state, agent), wanted)?;
            all.items.extend(own.items.into_iter().map(|belief| self.owned(agent, belief).into()));
            all.unlisted
                .extend(own.unlisted.into_iter().map(|(name, rules)| (name, self.owned(agent, rules))));
        }
        // The order in which a file lists its agents is not observed.
        Ok(all.sorted())
    }

    fn label(&self, label: Label) -> String {
        self.spell_label(label)
    }

    fn task(&self, label: Label) -> Label {
        self.labels.task(label)
    }

    /// Section 4.4 excludes the runs that are not weakly fair.
    fn assumes_fairness(&self) -> bool {
        true
    }

    fn parties(&self, label: Label) -> Vec<String> {
        if label == Label::IDLE || self.minds.len() == 1 {
            return Vec::new();
        }
        let (first, second) = self.labels.turns(label);
        [first].into_iter().chain(second).map(|turn| self.minds[turn.agent].name.to_string()).collect()
    }

    fn obstacles(&mut self, about: About<MetaAction>, state: State) -> Vec<Obstacle> {
        self.explain(about, state)
    }

    fn twin(&self) -> Option<ThreeApl> {
        Some(self.clone())
    }

    fn adopt(&mut self, twin: &ThreeApl, states: &mut [State]) {
        let adopted = self.knowledge.expressions.adopt(&twin.knowledge.expressions);
        for state in states {
            *state = self.adopted(twin, *state, &adopted);
        }
    }

    fn memory(&self) -> usize {
        let of_mind = |mind: &Mind| mind.actions.memory() + mind.matched.capacity() * 25;
        self.knowledge.memory()
            + self.minds.iter().map(of_mind).sum::<usize>()
            + size_of_val(&self.matches[..])
            + self.goal_bases.memory()
            + self.tuples.memory()
            + self.labels.memory()
    }
}
