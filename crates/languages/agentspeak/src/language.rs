//! An agent as a [`Language`]: its moves as labelled steps, its meta-actions and its tests.

use triapl_common::StepMemory;
use triapl_kernel::{
    About, Believed, Derivation, Ids, Label, Language, Obstacle, Proof, Step, Undecided, View,
};
use triapl_logic::first_order::Expr;

use super::beliefs::Beliefs;
use super::configuration::{AgentSpeak, Control};
use super::program::{Form, Forms, Variant};
use super::queue::take;
use super::rules::{Act, Move, Moves};
use super::spell::Spell;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum MetaAction {
    /// Any step but those of `Apply`.
    Execute,
    /// Adopts the plan with this number. Without one, any plan, or else gives an event up.
    Apply(Option<usize>),
    /// The first step of the oldest event.
    Oldest,
    /// The first step of the intention whose turn it is.
    Turn,
    /// The next step of Jason's reasoning cycle.
    Cycle,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Test {
    EmptyPlan,
    NotEmptyPlan,
    Believes(Expr),
    Enabled(MetaAction),
}

impl AgentSpeak {
    /// The steps of the object level, or those of `execute` or `apply`.
    fn free_steps<P: Proof>(
        &mut self,
        state: Ids,
        wanted: Option<MetaAction>,
        out: &mut Vec<Step<Ids, P>>,
    ) -> Result<(), Undecided> {
        let (items, mut memory) = (self.items(state).to_vec(), StepMemory::default());
        for (position, &item) in items.iter().enumerate() {
            let is_twin = position > 0 && items[position - 1] == item;
            if is_twin
                || wanted.is_some_and(|wanted| (wanted == MetaAction::Execute) == self.needs_plan(item))
            {
                continue;
            }
            for each in self.beliefs(self.facts_and_rules(state), false).moves(item)? {
                if !matches!(wanted, Some(MetaAction::Apply(Some(plan))) if each.act != Act::Apply(plan)) {
                    memory.check(self)?;
                    let target = self.after(state, item, &each)?;
                    out.push(self.step(state, &each, target)?);
                }
            }
        }
        Ok(())
    }

    pub(super) fn step<P: Proof>(
        &mut self,
        source: Ids,
        each: &Move,
        target: Ids,
    ) -> Result<Step<Ids, P>, Undecided> {
        let expressions = &mut self.knowledge.expressions;
        let act = match each.act {
            Act::Step(step) => Act::Step(expressions.normalise(step)?),
            Act::Fail(step) => Act::Fail(expressions.normalise(step)?),
            act => act,
        };
        let label = Label::new(self.acts.intern(act));
        Ok(Step::new(label, target, P::axiom(|| self.derivation(source, each, label, target))))
    }

    fn derivation(&self, source: Ids, each: &Move, label: Label, target: Ids) -> Derivation {
        let expressions = &self.knowledge.expressions;
        let [before, after] =
            [source, target].map(|state| format!("{{{}}}", self.view(state).observation().join(", ")));
        let mut derivation =
            Derivation::transition(each.rule, self.view(source), self.label(label), self.view(target));
        match each.act {
            Act::Apply(plan) => {
                derivation = derivation.given(expressions.spell_plan(&self.program.plans[plan].1))
            }
            Act::Step(step) if expressions.form(step) == Some(Form::Act) => {
                derivation =
                    derivation.given(format!("T({}, {before}) = {after}", expressions.spell_step(step)));
            }
            _ => {}
        }
        let premise = (each.premise != Expr::TRUE).then(|| expressions.spell_formula(each.premise));
        premise
            .into_iter()
            .fold(derivation, |derivation, premise| derivation.given(format!("{before} ⊨ {premise}")))
    }

    pub(super) fn spell_act(&self, act: Act) -> String {
        let expressions = &self.knowledge.expressions;
        match act {
            Act::Apply(plan) => format!("apply({})", self.program.plans[plan].0),
            Act::Step(step) => {
                let (form, subject) = expressions.step(step);
                let form = if form == Form::Formula { Form::Test } else { form };
                let word = ["achieve", "test", "execute", "add", "delete", "replace"][form as usize];
                format!("{word}({})", expressions.spell_formula(subject))
            }
            Act::Clean => "clean".to_string(),
            Act::Drop(trigger) => format!("drop({})", expressions.spell_trigger(trigger)),
            Act::Fail(step) => format!("fail({})", expressions.spell_step(step)),
        }
    }
}

impl Beliefs<'_> {
    pub(super) fn moves(&mut self, item: Expr) -> Moves {
        match self.program.variant {
            Variant::L => self.proof_rules(item),
            Variant::One => self.first_rules(item),
            Variant::Two => self.second_rules(item),
            Variant::Extended => self.extended_rules(item),
        }
    }
}

impl Language for AgentSpeak {
    type State = Ids;
    type Action = MetaAction;
    type Test = Test;

    fn initial(&self) -> Ids {
        self.initial
    }

    /// There is no event and no intention, but for those that Jason's cycle has dropped.
    fn is_final(&self, state: Ids) -> bool {
        let Control { items, queue, .. } = &self.controls[state.control];
        queue.as_ref().map_or(items.is_empty(), |queue| queue.is_done())
    }

    fn steps<P: Proof>(&mut self, state: Ids, out: &mut Vec<Step<Ids, P>>) -> Result<(), Undecided> {
        self.free_steps(state, None, out)
    }

    fn perform<P: Proof>(
        &mut self,
        action: MetaAction,
        state: Ids,
        out: &mut Vec<Step<Ids, P>>,
    ) -> Result<(), Undecided> {
        match action {
            MetaAction::Oldest | MetaAction::Turn => {
                out.extend(self.queued_step(state, action == MetaAction::Oldest)?)
            }
            MetaAction::Cycle => out.extend(self.cycle_step(state)?),
            _ => self.free_steps(state, Some(action), out)?,
        }
        Ok(())
    }

    fn holds(&mut self, test: Test, state: Ids) -> Result<bool, Undecided> {
        match test {
            Test::EmptyPlan => Ok(self.is_final(state)),
            Test::NotEmptyPlan => Ok(!self.is_final(state)),
            Test::Believes(formula) => {
                Ok(self.beliefs(self.facts_and_rules(state), true).entails(formula)?)
            }
            Test::Enabled(action) => {
                let mut steps = Vec::new();
                self.perform::<()>(action, state, &mut steps).map(|()| !steps.is_empty())
            }
        }
    }

    fn view(&self, state: Ids) -> View {
        let (expressions, Control { items, queue, deleted_rules }) =
            (&self.knowledge.expressions, &self.controls[state.control]);
        let ordered = queue.as_ref().map_or_else(|| items.clone(), |queue| queue.items());
        let spelt = |is_event: bool| {
            let chosen = ordered.iter().filter(|&&item| self.is_event(item) == is_event);
            let mut spelt: Vec<String> = chosen.map(|&item| expressions.spell_item(item)).collect();
            if queue.is_none() {
                spelt.sort();
            } else if !is_event {
                let mut queued = ordered.clone();
                let dropped = items.iter().filter(|&&item| !take(&mut queued, item));
                spelt.extend(dropped.map(|&item| format!("dropped {}", expressions.spell_item(item))));
            }
            spelt
        };
        let mut beliefs: Vec<String> =
            self.facts(state).iter().map(|&fact| expressions.spell_term(fact)).collect();
        beliefs.sort();
        let view = match self.program.variant {
            Variant::L | Variant::Extended => {
                View::default().set("events", spelt(true)).set("intentions", spelt(false))
            }
            Variant::One => View::default().set("intentions", spelt(false)),
            Variant::Two => View::default().set("goals", spelt(false)),
        };
        let view = view.set("beliefs", beliefs).observable();
        // All states of an agent have the same parts.
        if !self.can_delete_rules {
            return view;
        }
        view.set("deleted_rules", deleted_rules.iter().map(|&rule| expressions.spell_rule(rule)))
    }

    fn observable(&self, state: Ids) -> Ids {
        let deleted_rules = self.controls[state.control].deleted_rules.clone();
        let bare = self.controls.find(&Control { deleted_rules, ..Control::default() });
        Ids { control: bare.expect("it is interned with every control that has these rules"), ..state }
    }

    fn believed(&mut self, state: Ids, wanted: &dyn Fn(&str) -> bool) -> Result<Believed, Undecided> {
        self.consequences(state, wanted)
    }

    fn label(&self, label: Label) -> String {
        self.spell_act(self.acts[label.number()])
    }

    fn obstacles(&mut self, about: About<MetaAction>, state: Ids) -> Vec<Obstacle> {
        self.explain(about, state)
    }

    fn shows_stuck_states(&self) -> bool {
        self.program.variant == Variant::Extended
    }

    fn unscheduled(&mut self, state: Ids) -> Ids {
        let Control { items, deleted_rules, .. } = self.controls[state.control].clone();
        Ids { control: self.intern(Control { items, queue: None, deleted_rules }), ..state }
    }

    fn twin(&self) -> Option<AgentSpeak> {
        Some(self.clone())
    }

    fn adopt(&mut self, twin: &AgentSpeak, states: &mut [Ids]) {
        let adopted = self.knowledge.expressions.adopt(&twin.knowledge.expressions);
        for state in states {
            let items = adopted.sorted(twin.items(*state), &self.knowledge.expressions);
            let queue =
                twin.controls[state.control].queue.as_ref().map(|queue| Box::new(queue.adopted(&adopted)));
            let deleted_rules =
                adopted.sorted(&twin.controls[state.control].deleted_rules, &self.knowledge.expressions);
            let beliefs = self.knowledge.adopt(twin.facts(*state), &adopted).0;
            *state = Ids { control: self.intern(Control { items, queue, deleted_rules }), beliefs };
        }
    }

    fn memory(&self) -> usize {
        self.knowledge.memory() + self.controls.memory() + self.control_bytes + self.acts.memory()
    }
}
