//! An agent with everything interned, as a [`Language`].

use std::sync::Arc;

use rustc_hash::FxHashMap;
use triapl_base::Interner;
use triapl_kernel::{About, Believed, Ids, Label, Language, Obstacle, Proof, Step, Undecided, View};
use triapl_logic::first_order::Sequences;

use super::bases::{Base, Bases};
use super::cycle::{Event, Transition};
use super::environment::Environment;
use super::matching::{Context, Rule};
use super::state::{Configuration, Phase, Plan, Situation};
use super::terms::Terms;

/// A Meta-APL agent in its environment.
#[derive(Clone, Default)]
pub struct MetaApl {
    pub(super) terms: Terms,
    pub(super) bases: Bases,
    pub(super) environment: Environment,
    pub(super) rules: Arc<[Rule]>,
    /// The names of the rules, without their arguments.
    pub(super) families: Interner<Arc<str>>,
    pub(super) plan_bases: Sequences<Plan>,
    /// For σ and γ, the rules that they allow.
    pub(super) candidates: FxHashMap<(Base, Base), Arc<[u32]>>,
    /// What the tests `matches(…)` ask.
    pub(super) contexts: Vec<Context>,
    pub(super) labels: Interner<Event>,
    /// Configurations without their beliefs.
    controls: Interner<Configuration>,
    /// For each state at the start of a cycle, whether the agent is finished there.
    finished: FxHashMap<Ids, bool>,
    initial: Ids,
}

/// Each selects some of the transitions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum MetaAction {
    /// Rule 1
    Perceive,
    /// Rule 2
    Apply(Selection),
    /// Rules 4 to 18
    Execute,
    /// Rules 3 and 19
    Advance,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Selection {
    Any,
    /// The first rule of the file that is applicable.
    First,
    Family(u32),
    Instance(u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Test {
    Finished,
    Believes(u32),
    Wants(u32),
    World(u32),
    Phase(Phase),
    Matches(usize),
    Enabled(MetaAction),
}

impl MetaApl {
    pub(super) fn start(&mut self, configuration: Configuration) {
        // Without plans a cycle can be undecided only by adding one, and then it is not idle.
        self.initial = self.state(configuration).unwrap_or_else(|_| self.ids(configuration));
    }

    fn ids(&mut self, mut configuration: Configuration) -> Ids {
        let beliefs = std::mem::take(&mut configuration.situation.beliefs).0;
        Ids { control: self.controls.intern(configuration), beliefs }
    }

    fn state(&mut self, configuration: Configuration) -> Result<Ids, Undecided> {
        let state = self.ids(configuration);
        if configuration.phase == Phase::UpdatePercept && !self.finished.contains_key(&state) {
            let is_idle = self.is_idle(configuration)?;
            self.finished.insert(state, is_idle);
        }
        Ok(state)
    }

    pub(super) fn configuration(&self, state: Ids) -> Configuration {
        let control = self.controls[state.control];
        Configuration {
            situation: Situation { beliefs: Base(state.beliefs), ..control.situation },
            ..control
        }
    }

    /// The transitions that a meta-action selects, or all. A finished agent has none.
    fn select<P: Proof>(
        &mut self,
        action: Option<MetaAction>,
        state: Ids,
        out: &mut Vec<Step<Ids, P>>,
    ) -> Result<(), Undecided> {
        let source = self.configuration(state);
        if self.is_final(state) || action.is_some_and(|action| !action.belongs_to(source.phase)) {
            return Ok(());
        }
        let mut first = None;
        for Transition { event, target, proof } in self.transitions(source)? {
            let is_selected = match (action, event) {
                (None, _) => true,
                (Some(MetaAction::Apply(Selection::First)), Event::Apply(rule)) => {
                    let family = self.rules[rule as usize].family;
                    *first.get_or_insert(family) == family
                }
                (Some(MetaAction::Apply(selection)), Event::Apply(rule)) => self.is_among(rule, selection),
                (Some(action), _) => {
                    !matches!(event, Event::Apply(_))
                        && matches!(event, Event::Enter(_)) == (action == MetaAction::Advance)
                }
            };
            if is_selected {
                out.push(Step::new(Label::new(self.labels.intern(event)), self.state(target)?, proof));
            }
        }
        Ok(())
    }

    pub(super) fn is_among(&self, rule: u32, selection: Selection) -> bool {
        match selection {
            Selection::Any | Selection::First => true,
            Selection::Family(family) => self.rules[rule as usize].family == family,
            Selection::Instance(instance) => rule == instance,
        }
    }

    /// The name of the basic action that a step with this label performs, if it performs one.
    pub fn action(&self, label: Label) -> Option<Arc<str>> {
        match self.labels.values().get(label.number() as usize)? {
            Event::Basic(action) => Some(self.environment.action_names[*action].clone()),
            _ => None,
        }
    }
}

impl MetaAction {
    pub(super) fn belongs_to(self, phase: Phase) -> bool {
        match self {
            MetaAction::Perceive => phase == Phase::UpdatePercept,
            MetaAction::Apply(_) => phase == Phase::ApplyRule,
            MetaAction::Execute => phase == Phase::Exec,
            MetaAction::Advance => phase != Phase::UpdatePercept,
        }
    }
}

impl Language for MetaApl {
    type State = Ids;
    type Action = MetaAction;
    type Test = Test;

    fn initial(&self) -> Ids {
        self.initial
    }

    /// No further cycle can change anything.
    fn is_final(&self, state: Ids) -> bool {
        self.finished.get(&state) == Some(&true)
    }

    fn steps<P: Proof>(&mut self, state: Ids, out: &mut Vec<Step<Ids, P>>) -> Result<(), Undecided> {
        self.select(None, state, out)
    }

    fn perform<P: Proof>(
        &mut self,
        action: MetaAction,
        state: Ids,
        out: &mut Vec<Step<Ids, P>>,
    ) -> Result<(), Undecided> {
        self.select(Some(action), state, out)
    }

    fn holds(&mut self, test: Test, state: Ids) -> Result<bool, Undecided> {
        let configuration = self.configuration(state);
        let Situation { beliefs, goals, world } = configuration.situation;
        Ok(match test {
            Test::Finished => self.is_final(state),
            Test::Believes(query) => self.bases.holds(beliefs, query),
            Test::Wants(goal) => self.bases.wants(goals, goal),
            Test::World(query) => self.bases.holds(world, query),
            Test::Phase(phase) => configuration.phase == phase,
            Test::Matches(context) => {
                let Context { queries, checks, variables } = self.contexts[context].clone();
                queries.iter().all(|&query| self.bases.holds(beliefs, query))
                    && !self.solve(&checks, variables, configuration)?.is_empty()
            }
            Test::Enabled(action) => {
                let mut steps = Vec::new();
                self.perform::<()>(action, state, &mut steps)?;
                !steps.is_empty()
            }
        })
    }

    fn view(&self, state: Ids) -> View {
        self.spell_configuration(self.configuration(state))
    }

    fn observable(&self, state: Ids) -> Ids {
        Ids { control: self.initial.control, ..state }
    }

    fn believed(&mut self, state: Ids, _: &dyn Fn(&str) -> bool) -> Result<Believed, Undecided> {
        Ok(self.bases.sorted_consequences(self.configuration(state).situation.beliefs).into())
    }

    fn label(&self, label: Label) -> String {
        self.spell_event(self.labels[label.number()])
    }

    fn obstacles(&mut self, about: About<MetaAction>, state: Ids) -> Vec<Obstacle> {
        self.explain(about, state)
    }

    fn twin(&self) -> Option<MetaApl> {
        Some(self.clone())
    }

    fn adopt(&mut self, twin: &MetaApl, states: &mut [Ids]) {
        let term = self.terms.adopt(&twin.terms);
        for state in states {
            let Configuration { situation: Situation { beliefs, goals, world }, plans, phase } =
                twin.configuration(*state);
            // Every belief and every goal is written in the file, so both know it by one number.
            let [beliefs, goals, world] = [beliefs, goals, world]
                .map(|base| self.bases.update(Base::default(), &[], twin.bases.members(base)));
            let plan = |&Plan { identity, flag, rest }| Plan {
                identity: term(identity),
                flag: term(flag),
                rest: term(rest),
            };
            let plans = self.plan_bases.intern(&Vec::from_iter(twin.plan_bases[plans].iter().map(plan)));
            let is_finished = twin.finished.get(state).copied();
            *state = self.ids(Configuration { situation: Situation { beliefs, goals, world }, plans, phase });
            self.finished.extend(is_finished.map(|known| (*state, known)));
        }
    }

    fn memory(&self) -> usize {
        self.terms.memory()
            + self.bases.memory()
            + self.plan_bases.memory()
            + self.controls.memory()
            + self.finished.capacity() * 13
            + self.candidates.capacity() * (40 + self.rules.len())
    }
}
