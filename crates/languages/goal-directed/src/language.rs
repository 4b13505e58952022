//! An agent with everything interned, as a [`Language`].

use rustc_hash::FxHashMap;
use triapl_base::Interner;
use triapl_common::deductive::{Actions, World};
use triapl_kernel::{About, Believed, Label, Language, Obstacle, Proof, Step, Undecided, View};
use triapl_logic::first_order::{Expr, Expressions, Facts, Head, Knowledge, Place, Sequences, TheoryId};

use super::labels::Event;
use super::queries::Remembered;
use super::shape::Plans;
use super::state::Agenda;
use super::vocabulary::{MetaAction, Test};
use super::{Form, Goal, Program, Rule, State};

#[derive(Clone)]
pub struct GoalDirected {
    pub program: Program,
    pub(super) knowledge: Knowledge,
    pub(super) theory: TheoryId,
    /// No Horn rule applies to goals.
    pub(super) no_theory: TheoryId,
    pub(super) actions: Actions,
    pub(super) rules: Vec<RuleEntry>,
    /// Goal bases and plan bases.
    pub(super) sets: Sequences<Expr>,
    pub(super) agendas: Interner<Agenda>,
    pub(super) events: Interner<Event>,
    pub(super) remembered: Remembered,
    /// Of each state without work that has been given out, whether it is finished.
    finished: FxHashMap<State, Result<bool, Undecided>>,
    initial: State,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    GoalRevision,
    PlanSelection,
    PlanRevision,
}

#[derive(Clone, Copy)]
pub(super) struct RuleEntry {
    pub kind: Kind,
    pub head: Expr,
    pub guard: Expr,
    pub body: Expr,
    /// `head and guard`, which is a query if the head is one.
    pub premise: Expr,
}

impl RuleEntry {
    fn new(rule: &Rule, expressions: &mut Expressions) -> Result<RuleEntry, Undecided> {
        let (kind, head, body) = match &rule.form {
            Form::GoalRevision { head, body } => {
                (Kind::GoalRevision, expressions.goal_query(head)?, expressions.goal_query(body)?)
            }
            Form::PlanSelection { head, body } => {
                (Kind::PlanSelection, expressions.goal_query(head)?, expressions.plan(body)?)
            }
            Form::PlanRevision { head, body } => {
                (Kind::PlanRevision, expressions.plan(head)?, expressions.plan(body)?)
            }
        };
        let guard = expressions.belief_query(&rule.guard)?;
        Ok(RuleEntry { kind, head, guard, body, premise: expressions.build(Head::And, &[head, guard])? })
    }
}

impl GoalDirected {
    /// It has only its beliefs and actions until it is [started](Self::start).
    pub(super) fn new(program: Program, world: World) -> GoalDirected {
        let World { mut knowledge, theory, actions, initial } = world;
        let mut agendas = Interner::default();
        GoalDirected {
            program,
            no_theory: knowledge.theory(&[], &[]).expect("nothing is within every limit"),
            knowledge,
            theory,
            actions,
            rules: Vec::new(),
            sets: Sequences::default(),
            initial: State { control: agendas.intern(Agenda::default()), beliefs: initial.0 },
            agendas,
            events: Interner::default(),
            remembered: Remembered::default(),
            finished: FxHashMap::default(),
        }
    }

    /// Interns the rules, goals and plans of a safe program, and gives the goals that are believed already. It fails
    /// at what is beyond a limit.
    pub(super) fn start(&mut self) -> Result<Vec<Goal>, (Undecided, Place)> {
        for rule in &self.program.rules {
            let entry = RuleEntry::new(rule, &mut self.knowledge.expressions);
            self.rules.push(entry.map_err(|reason| (reason, rule.place))?);
        }
        let (mut adopted, mut believed) = (Vec::new(), Vec::new());
        for written in self.program.goals.clone() {
            let at_goal = |reason| (reason, written.0[0].place);
            let goal = self.knowledge.expressions.goal(&written).map_err(at_goal)?;
            if self.believes(self.initial, goal).map_err(at_goal)? {
                believed.push(written)
            } else {
                adopted.push(goal)
            }
        }
        let mut state = self.with_goals(self.initial, &[], &adopted);
        for (written, goal) in self.program.plans.clone() {
            let at_plan =
                |reason| (reason, written.atoms().next().map(|atom| atom.place).unwrap_or_default());
            let plan = self.knowledge.expressions.plan(&written).map_err(at_plan)?;
            let goal = self.knowledge.expressions.goal_query(&goal).map_err(at_plan)?;
            let pair = self.pair(plan, goal).map_err(at_plan)?;
            state = self.with_plan(state, None, pair);
        }
        self.initial = self.settled(state);
        Ok(believed)
    }

    /// Whether it has a goal, or a plan for ⊤. Without a goal, any other plan is left over.
    fn has_work(&self, state: State) -> bool {
        let is_for_top = |&pair| self.knowledge.expressions.unpair(pair).1 == Expr::TRUE;
        !self.goals(state).is_empty() || self.plans(state).iter().any(is_for_top)
    }

    /// An agent is finished if it has no work and no transition.
    fn is_finished(&mut self, state: State) -> Result<bool, Undecided> {
        if self.has_work(state) {
            return Ok(false);
        }
        if let Some(known) = self.finished.get(&state) {
            return known.clone();
        }
        let mut steps = Vec::new();
        let is_finished = self.object_steps::<()>(state, &mut steps).map(|()| steps.is_empty());
        self.finished.insert(state, is_finished.clone());
        is_finished
    }

    /// The state as tools get it. [`is_final`](Language::is_final) cannot ask queries, so that is done here. If they
    /// are undecided, so are the state's own steps. A finished agent has no current plan.
    fn settled(&mut self, state: State) -> State {
        if self.has_work(state) {
            return state;
        }
        let plain = self.with_current(state, None);
        if self.is_finished(plain) == Ok(true) { plain } else { state }
    }

    fn settle_all<P>(&mut self, steps: &mut [Step<State, P>]) {
        steps.iter_mut().for_each(|step| step.target = self.settled(step.target));
    }

    fn starts_with(&mut self, state: State, head: Expr) -> Result<bool, Undecided> {
        for pair in self.plans(state).to_vec() {
            if self.unify_prefix(head, self.knowledge.expressions.unpair(pair).0)?.is_some() {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

impl Language for GoalDirected {
    type State = State;
    type Action = MetaAction;
    type Test = Test;

    fn initial(&self) -> State {
        self.initial
    }

    fn is_final(&self, state: State) -> bool {
        self.finished.get(&state) == Some(&Ok(true))
    }

    fn steps<P: Proof>(&mut self, state: State, out: &mut Vec<Step<State, P>>) -> Result<(), Undecided> {
        let first = out.len();
        self.object_steps(state, out)?;
        self.settle_all(&mut out[first..]);
        Ok(())
    }

    fn perform<P: Proof>(
        &mut self,
        action: MetaAction,
        state: State,
        out: &mut Vec<Step<State, P>>,
    ) -> Result<(), Undecided> {
        let first = out.len();
        self.results(action, state, out)?;
        self.settle_all(&mut out[first..]);
        Ok(())
    }

    fn holds(&mut self, test: Test, state: State) -> Result<bool, Undecided> {
        Ok(match test {
            Test::Finished => self.is_finished(state)?,
            Test::NoGoals => self.goals(state).is_empty(),
            Test::EmptyPlan => self.plans(state).is_empty(),
            Test::NotEmptyPlan => !self.plans(state).is_empty(),
            Test::Believes(formula) => self.believes(state, formula)?,
            Test::Wants(query) => self.has_answer(state, query)?,
            Test::StartsWith(head) => self.starts_with(state, head)?,
            Test::Enabled(action) => {
                let mut steps = Vec::new();
                self.results::<()>(action, state, &mut steps)?;
                !steps.is_empty()
            }
        })
    }

    fn view(&self, state: State) -> View {
        let mark = |pair| if self.current(state) == Some(pair) { " [current]" } else { "" };
        self.view_with(
            self.plans(state).iter().map(|&pair| self.spell_pair(pair) + mark(pair)).collect(),
            state,
        )
    }

    fn observable(&self, state: State) -> State {
        State { control: 0, ..state }
    }

    fn believed(&mut self, state: State, wanted: &dyn Fn(&str) -> bool) -> Result<Believed, Undecided> {
        self.knowledge.consequences(self.theory, Facts(state.beliefs), wanted)
    }

    fn label(&self, label: Label) -> String {
        self.spell_event(self.events[label.number()])
    }

    fn obstacles(&mut self, about: About<MetaAction>, state: State) -> Vec<Obstacle> {
        self.explain(about, state)
    }

    fn unscheduled(&mut self, state: State) -> State {
        self.with_current(state, None)
    }

    fn twin(&self) -> Option<GoalDirected> {
        Some(self.clone())
    }

    fn adopt(&mut self, twin: &GoalDirected, states: &mut [State]) {
        let adopted = self.knowledge.expressions.adopt(&twin.knowledge.expressions);
        for state in states {
            let theirs = *state;
            let [goals, plans] = [twin.goals(theirs), twin.plans(theirs)]
                .map(|set| self.sets.intern(&adopted.sorted(set, &self.knowledge.expressions)));
            let current = twin.current(theirs).map(|pair| adopted.get(pair));
            state.control = self.agendas.intern(Agenda { goals, plans, current });
            state.beliefs = self.knowledge.adopt(twin.knowledge.facts(Facts(theirs.beliefs)), &adopted).0;
            self.finished.extend(twin.finished.get(&theirs).map(|known| (*state, known.clone())));
        }
    }

    fn memory(&self) -> usize {
        self.knowledge.memory()
            + self.actions.memory()
            + self.sets.memory()
            + self.agendas.memory()
            + self.events.memory()
            + self.remembered.memory()
            + self.finished.capacity() * 25
    }
}
