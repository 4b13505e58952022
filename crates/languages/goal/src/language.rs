//! A GOAL agent with everything interned, as a [`Language`].

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use triapl_base::Interner;
use triapl_common::schema::Case;
use triapl_kernel::{About, Believed, Label, Language, Obstacle, Proof, Step, Undecided, View};
use triapl_logic::{BeliefBase, Beliefs, Condition, Formula, Logic, Sentence, TooHard};

use super::{Action, Agent, Basic, Capability, Mental, MentalState};

#[derive(Clone)]
pub struct Goal {
    pub agent: Agent,
    pub(super) beliefs: Beliefs,
    /// The belief base that has only the knowledge.
    pub(super) knowledge: BeliefBase,
    /// Each is sorted. The first is the empty one.
    pub(super) goal_bases: Interner<Box<[Condition]>>,
    /// φ → ψ, for each φ and ψ of which it has been asked whether one entails the other.
    pub(super) implications: FxHashMap<(Condition, Condition), Condition>,
    pub(super) falsum: Condition,
    pub(super) updates: Interner<Arc<str>>,
    pub(super) cases: Vec<Vec<Case>>,
    /// Π, in the order of [`Agent::conditionals`].
    pub(super) conditionals: Vec<(Test, Transformer)>,
    pub(super) conditional_names: Interner<Arc<str>>,
    /// Shared, so that one can be evaluated while others are interned.
    pub(super) formulas: Interner<Arc<Formula<Query>>>,
    pub(super) selections: Interner<Arc<[usize]>>,
    /// The finished states among those that steps have led to. Telling takes entailment, so it is noted then.
    pub(super) finished: FxHashSet<MentalState>,
    /// The beliefs and the goals that the universe has for the sake of a statement.
    pub(super) asked: [Vec<Sentence>; 2],
    pub(super) initial: MentalState,
}

/// A mental state formula.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Test(pub(super) u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Query {
    Believes(Condition),
    Wants(Condition),
    Enabled(Act),
    Active,
    Finished,
}

/// A capability.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Transformer {
    Update(u32),
    Adopt(Condition),
    Drop(Condition),
}

/// A capability, or a conditional action by its number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Act {
    Basic(Transformer),
    Conditional(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct MetaAction {
    /// `schedule` takes an idle step where `execute` takes none.
    pub(super) may_idle: bool,
    /// The conditional actions that it chooses from, as one of [`Goal::selections`].
    pub(super) among: u32,
}

/// The selection of all conditional actions.
pub(super) const ALL: u32 = 0;

impl Goal {
    pub(super) fn new(agent: &Agent) -> Goal {
        let mut beliefs = Beliefs::new(Logic::Classical, agent.knowledge.iter().chain(agent.believable()));
        let knowledge = beliefs.update(BeliefBase::EMPTY, &beliefs.prepare(&[], &agent.knowledge));
        let mut goal = Goal {
            agent: agent.clone(),
            initial: MentalState {
                beliefs: beliefs.update(knowledge, &beliefs.prepare(&[], &agent.beliefs)),
                goals: 0,
            },
            falsum: beliefs.condition(&Formula::Constant(false)),
            beliefs,
            knowledge,
            goal_bases: Interner::default(),
            implications: FxHashMap::default(),
            updates: Interner::default(),
            cases: Vec::new(),
            conditionals: Vec::new(),
            conditional_names: Interner::default(),
            formulas: Interner::default(),
            selections: Interner::default(),
            finished: FxHashSet::default(),
            asked: Default::default(),
        };
        goal.goal_base(Vec::new());
        let goals = agent.goals.iter().map(|sentence| goal.beliefs.condition(sentence)).collect();
        goal.initial.goals = goal.goal_base(goals);
        for mut clause in agent.clauses.iter().cloned() {
            clause.removed.retain(|sentence| !agent.knowledge.contains(sentence));
            let action = goal.update_named(&clause.action);
            goal.cases[action as usize].push(Case::new(&clause, &mut goal.beliefs));
        }
        for conditional in &agent.conditionals {
            let entry = (goal.test(&conditional.condition), goal.transformer(&conditional.capability));
            // Only a file with errors has a name twice.
            if goal.conditional_names.intern(conditional.name.clone()) as usize == goal.conditionals.len() {
                goal.conditionals.push(entry);
            }
        }
        goal.selections.intern((0..goal.conditionals.len()).collect());
        // If that is too hard to tell, so are its steps, and those say so.
        let _ = goal.note_if_finished(goal.initial);
        goal
    }

    pub(super) fn goal_base(&mut self, mut goals: Vec<Condition>) -> u32 {
        goals.sort_unstable();
        goals.dedup();
        self.goal_bases.intern(goals.into())
    }

    fn update_named(&mut self, name: &Arc<str>) -> u32 {
        let number = self.updates.intern(name.clone());
        self.cases.resize_with(self.updates.len(), Vec::new);
        number
    }

    pub fn test(&mut self, formula: &Mental) -> Test {
        let interned = formula.substitute(|basic| match basic {
            Basic::Believes(sentence) => Formula::Atom(Query::Believes(self.beliefs.condition(sentence))),
            Basic::Wants(sentence) => Formula::Atom(Query::Wants(self.beliefs.condition(sentence))),
            Basic::Enabled(action) => {
                self.act(action).map_or(Formula::Constant(false), |act| Formula::Atom(Query::Enabled(act)))
            }
            Basic::Active => Formula::Atom(Query::Active),
            Basic::Finished => Formula::Atom(Query::Finished),
        });
        Test(self.formulas.intern(Arc::new(interned)))
    }

    /// The formula that the connectives make of other tests.
    pub fn combined(&mut self, formula: &Formula<Test>) -> Test {
        let whole = formula.substitute(|test| (*self.formulas[test.0]).clone());
        Test(self.formulas.intern(Arc::new(whole)))
    }

    /// `None` for a conditional action that the agent does not have.
    pub fn act(&mut self, action: &Action) -> Option<Act> {
        match action {
            Action::Basic(capability) => Some(Act::Basic(self.transformer(capability))),
            Action::Conditional(name) => {
                self.conditional_names.find(name).map(|number| Act::Conditional(number as usize))
            }
        }
    }

    fn transformer(&mut self, capability: &Capability) -> Transformer {
        match capability {
            Capability::Update(name) => Transformer::Update(self.update_named(name)),
            Capability::Adopt(goal) => Transformer::Adopt(self.beliefs.condition(goal)),
            Capability::Drop(goal) => Transformer::Drop(self.beliefs.condition(goal)),
        }
    }

    fn note_if_finished(&mut self, state: MentalState) -> Result<(), TooHard> {
        if self.is_finished(state)? {
            self.finished.insert(state);
        }
        Ok(())
    }

    /// Makes this the initial state.
    pub fn start_at(&mut self, state: MentalState) {
        self.initial = state;
    }

    pub(super) fn goals(&self, state: MentalState) -> impl Iterator<Item = &Sentence> {
        self.goal_bases[state.goals].iter().map(|&goal| self.beliefs.sentence(goal))
    }
}

/// Conditional action n has the label 2n if it is executed, and 2n + 1 if it is only scheduled.
pub(super) fn label(conditional: usize, is_idle: bool) -> Label {
    Label::new(2 * conditional as u32 + u32::from(is_idle))
}

impl Language for Goal {
    type State = MentalState;
    type Action = MetaAction;
    type Test = Test;

    fn initial(&self) -> MentalState {
        self.initial
    }

    fn is_final(&self, state: MentalState) -> bool {
        self.finished.contains(&state)
    }

    /// Where no conditional action is enabled, a trace can only idle. The run ends there instead, which for every
    /// temporal property is the same, since it then repeats its last state.
    fn steps<P: Proof>(
        &mut self,
        state: MentalState,
        out: &mut Vec<Step<MentalState, P>>,
    ) -> Result<(), Undecided> {
        if self.is_active(state)? {
            self.perform(MetaAction { may_idle: true, among: ALL }, state, out)
        } else {
            Ok(())
        }
    }

    fn perform<P: Proof>(
        &mut self,
        MetaAction { may_idle, among }: MetaAction,
        state: MentalState,
        out: &mut Vec<Step<MentalState, P>>,
    ) -> Result<(), Undecided> {
        for &conditional in self.selections[among].clone().iter() {
            match self.action_selection(conditional, state)? {
                Some(step) => {
                    self.note_if_finished(step.target)?;
                    out.push(step);
                }
                None => out.extend(may_idle.then(|| self.idle_step(conditional, state))),
            }
        }
        Ok(())
    }

    fn holds(&mut self, test: Test, state: MentalState) -> Result<bool, Undecided> {
        Ok(self.satisfies(state, test)?)
    }

    fn view(&self, state: MentalState) -> View {
        let (mut beliefs, known) = (self.beliefs.spell(state.beliefs), self.beliefs.spell(self.knowledge));
        beliefs.retain(|belief| known.binary_search(belief).is_err());
        let mut goals: Vec<String> = self.goals(state).map(Sentence::to_string).collect();
        goals.sort();
        View::default().set("beliefs", beliefs).observable().set("goals", goals)
    }

    fn observable(&self, state: MentalState) -> MentalState {
        MentalState { goals: 0, ..state }
    }

    /// The knowledge too, which the view leaves out.
    fn believed(&mut self, state: MentalState, _: &dyn Fn(&str) -> bool) -> Result<Believed, Undecided> {
        Ok(self.beliefs.spell(state.beliefs).into())
    }

    fn label(&self, label: Label) -> String {
        let kind = if label.number().is_multiple_of(2) { "execute" } else { "idle" };
        format!("{kind}({})", self.conditional_names[label.number() / 2])
    }

    /// Fairness is to scheduling a conditional action, whether or not it is enabled then (section 12.1).
    fn task(&self, step: Label) -> Label {
        label(step.number() as usize / 2, false)
    }

    fn assumes_fairness(&self) -> bool {
        true
    }

    fn obstacles(&mut self, about: About<MetaAction>, state: MentalState) -> Vec<Obstacle> {
        let among = if let About::Action(action) = about { action.among } else { ALL };
        self.selections[among]
            .clone()
            .iter()
            .filter_map(|&conditional| self.why_not(conditional, state))
            .collect()
    }

    fn twin(&self) -> Option<Goal> {
        Some(self.clone())
    }

    fn adopt(&mut self, twin: &Goal, states: &mut [MentalState]) {
        for state in states {
            let is_finished = twin.is_final(*state);
            state.beliefs = self.beliefs.adopt(&twin.beliefs, state.beliefs);
            // Every goal is written in the file, so both know it by one number.
            state.goals = self.goal_base(twin.goal_bases[state.goals].to_vec());
            self.finished.extend(is_finished.then_some(*state));
        }
    }

    fn memory(&self) -> usize {
        self.beliefs.memory() + 3 * self.goal_bases.memory()
    }
}
