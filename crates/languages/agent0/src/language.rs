//! An agent program with everything interned, as a [`Language`].

use std::sync::Arc;

use triapl_base::Interner;
use triapl_common::deductive::World;
use triapl_kernel::{About, Believed, Ids, Label, Language, Obstacle, Proof, Step, Undecided, View};
use triapl_logic::first_order::{Atom, Expr, Facts, Query, RuleIndex, Sequences, Term, Variable};

use super::Syntax;
use super::rules::{Event, Transition};
use super::shape::{Part, Shape, Shapes};
use super::state::{Control, Mental};

#[derive(Clone)]
pub struct Agent0 {
    pub(super) world: World,
    /// As written, to say which one an action would violate.
    pub(super) constraints: Vec<Query>,
    /// `neg(X)`
    pub(super) any_negation: Expr,
    /// A private action with one of its conditions.
    pub(super) capabilities: Vec<(Expr, Expr)>,
    pub(super) rules: Vec<RuleEntry>,
    /// The rules by a predicate of which their condition needs a fact.
    index: RuleIndex,
    /// Whether the object level drops infeasible commitments, as the control loop does.
    pub has_feasibility_rule: bool,
    pub(super) sets: Sequences<Expr>,
    pub(super) controls: Interner<Control>,
    events: Interner<Event>,
    initial: Ids,
}

#[derive(Clone)]
pub(super) struct RuleEntry {
    pub name: Arc<str>,
    pub condition: Expr,
    pub action: Expr,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum MetaAction {
    /// Executes a commitment of one type, or of any.
    Execute(Option<Type>),
    /// The same as `Execute(None)`, but it goes on with the action part of a conditional that it has just tested.
    CarryOut,
    /// Applies one rule, or any.
    Apply(Option<usize>),
    Drop,
}

/// The three types of action.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Type {
    Private,
    Conditional,
    Refrain,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Test {
    Finished,
    EmptyPlan,
    NotEmptyPlan,
    /// `B(φ)` or `CMT(a)`, as a condition.
    Satisfied(Expr),
    Enabled(MetaAction),
}

impl Agent0 {
    /// An agent without capabilities, rules and commitments.
    pub(super) fn new(world: World, syntax: &Syntax) -> Agent0 {
        Agent0 {
            world,
            constraints: syntax.world.constraints.clone(),
            any_negation: Expr::TRUE,
            capabilities: Vec::new(),
            rules: Vec::new(),
            index: RuleIndex::default(),
            has_feasibility_rule: syntax.has_feasibility_rule,
            sets: Sequences::default(),
            controls: [Control::default()].into_iter().collect(),
            events: Interner::default(),
            initial: Ids::default(),
        }
    }

    /// Gives it those.
    pub(super) fn load(&mut self, syntax: &Syntax) -> Result<(), Undecided> {
        let expressions = &mut self.world.knowledge.expressions;
        self.any_negation = expressions.atom(&Atom::new("neg", vec![Term::Variable(Variable::new("X"))]))?;
        for capability in &syntax.capabilities {
            let action = expressions.atom(&capability.action)?;
            for condition in &capability.conditions {
                self.capabilities.push((action, expressions.condition(&condition.0)?));
            }
        }
        for rule in &syntax.rules {
            let (condition, action) =
                (expressions.condition(&rule.condition.0)?, expressions.action(&rule.action)?);
            self.rules.push(RuleEntry { name: rule.name.text.clone(), condition, action });
        }
        let commitments: Vec<Expr> =
            syntax.commitments.iter().map(|action| expressions.action(action)).collect::<Result<_, _>>()?;
        let (knowledge, theory) = (&self.world.knowledge, self.world.theory);
        let needed = |rule: &RuleEntry| {
            let believed = knowledge.expressions.part(rule.condition, Part::Believed);
            believed.into_iter().find_map(|query| knowledge.needed_predicate(theory, query))
        };
        self.index = self.rules.iter().map(needed).enumerate().collect();
        let mental = self.revise(Mental { commitments: 0, facts: self.world.initial }, None, &commitments)?;
        self.initial = self.ids(mental, None);
        Ok(())
    }

    /// The meta-actions whose results are the steps of the object level.
    pub(super) fn object_level(&self) -> impl Iterator<Item = MetaAction> + use<> {
        let drop = self.has_feasibility_rule.then_some(MetaAction::Drop);
        [MetaAction::Execute(None), MetaAction::Apply(None)].into_iter().chain(drop)
    }

    pub(super) fn type_of(&self, commitment: Expr) -> Type {
        match self.world.knowledge.expressions.shape(commitment) {
            Shape::Private => Type::Private,
            Shape::Conditional(..) => Type::Conditional,
            Shape::Refrain(_) => Type::Refrain,
        }
    }

    /// The commitments that a meta-action tries.
    pub(super) fn candidates(&self, action: MetaAction, state: Ids) -> Vec<Expr> {
        let all = self.commitments(self.mental(state)).iter().copied();
        match (action, self.controls[state.control].next) {
            (MetaAction::Apply(_), _) => Vec::new(),
            (MetaAction::CarryOut, Some(next)) => vec![next],
            (MetaAction::Execute(Some(only)), _) => all.filter(|&each| self.type_of(each) == only).collect(),
            _ => all.collect(),
        }
    }

    /// The rules that a meta-action tries.
    pub(super) fn tried_rules(&self, action: MetaAction) -> std::ops::Range<usize> {
        match action {
            MetaAction::Apply(only) => only.map_or(0..self.rules.len(), |rule| rule..rule + 1),
            _ => 0..0,
        }
    }

    /// No other rule has a condition that is satisfied.
    pub(super) fn possible_rules(&self, mental: Mental) -> impl Iterator<Item = usize> + use<> {
        self.index.candidates(self.world.knowledge.predicates(mental.facts)).into_iter()
    }

    fn transitions(&mut self, action: MetaAction, state: Ids) -> Result<Vec<Transition>, Undecided> {
        let (source, mut transitions) = (self.mental(state), Vec::new());
        for commitment in self.candidates(action, state) {
            match action {
                MetaAction::Drop => transitions.extend(self.feasibility(commitment, source)?),
                _ => transitions.extend(self.execution(commitment, source)?),
            }
        }
        let tried = self.tried_rules(action);
        if !tried.is_empty() {
            for rule in self.possible_rules(source).filter(|rule| tried.contains(rule)) {
                transitions.extend(self.rule_application(rule, source)?);
            }
        }
        Ok(transitions)
    }

    /// The action part of the conditional that a transition tests, if that can be executed at once.
    fn sequel(&mut self, transition: &Transition) -> Result<Option<Expr>, Undecided> {
        let (Event::Test(_), &[action]) = (transition.event, &transition.actions[..]) else {
            return Ok(None);
        };
        Ok((!self.execution(action, transition.target)?.is_empty()).then_some(action))
    }

    pub(super) fn show(&self, mental: Mental, next: Option<Expr>) -> View {
        let knowledge = &self.world.knowledge;
        let mark = |action| if next == Some(action) { " (next)" } else { "" };
        let spell = |&action: &Expr| knowledge.expressions.spell_action(action) + mark(action);
        let mut plan: Vec<String> = self.commitments(mental).iter().map(spell).collect();
        plan.sort();
        View::default().set("plan", plan).set("beliefs", knowledge.sorted_facts(mental.facts)).observable()
    }
}

impl Language for Agent0 {
    type State = Ids;
    type Action = MetaAction;
    type Test = Test;

    fn initial(&self) -> Ids {
        self.initial
    }

    fn is_final(&self, state: Ids) -> bool {
        self.controls[state.control].is_finished
    }

    fn steps<P: Proof>(&mut self, state: Ids, out: &mut Vec<Step<Ids, P>>) -> Result<(), Undecided> {
        self.object_level().try_for_each(|action| self.perform(action, state, out))
    }

    fn perform<P: Proof>(
        &mut self,
        action: MetaAction,
        state: Ids,
        out: &mut Vec<Step<Ids, P>>,
    ) -> Result<(), Undecided> {
        for transition in self.transitions(action, state)? {
            let next = if action == MetaAction::CarryOut { self.sequel(&transition)? } else { None };
            let (label, target) =
                (Label::new(self.events.intern(transition.event)), self.ids(transition.target, next));
            out.push(Step::new(label, target, P::axiom(|| self.derivation(self.mental(state), &transition))));
        }
        Ok(())
    }

    fn holds(&mut self, test: Test, state: Ids) -> Result<bool, Undecided> {
        let mental = self.mental(state);
        Ok(match test {
            Test::Finished => self.is_final(state) || self.is_finished(mental)?,
            Test::EmptyPlan => self.commitments(mental).is_empty(),
            Test::NotEmptyPlan => !self.commitments(mental).is_empty(),
            Test::Satisfied(condition) => !self.satisfying(condition, mental)?.is_empty(),
            Test::Enabled(action) => !self.transitions(action, state)?.is_empty(),
        })
    }

    fn view(&self, state: Ids) -> View {
        self.show(self.mental(state), self.controls[state.control].next)
    }

    fn observable(&self, state: Ids) -> Ids {
        Ids { control: 0, ..state }
    }

    fn believed(&mut self, state: Ids, wanted: &dyn Fn(&str) -> bool) -> Result<Believed, Undecided> {
        let facts = self.mental(state).facts;
        self.world.knowledge.consequences(self.world.theory, facts, wanted)
    }

    fn label(&self, label: Label) -> String {
        self.spell_event(self.events[label.number()])
    }

    fn obstacles(&mut self, about: About<MetaAction>, state: Ids) -> Vec<Obstacle> {
        self.explain(about, state)
    }

    fn unscheduled(&mut self, state: Ids) -> Ids {
        Ids { control: self.controls.intern(Control { next: None, ..self.controls[state.control] }), ..state }
    }

    fn twin(&self) -> Option<Agent0> {
        Some(self.clone())
    }

    fn adopt(&mut self, twin: &Agent0, states: &mut [Ids]) {
        let (own, other) = (&mut self.world.knowledge, &twin.world.knowledge);
        let adopted = own.expressions.adopt(&other.expressions);
        for state in states {
            let Control { commitments, is_finished, next } = twin.controls[state.control];
            let commitments = self.sets.intern(&adopted.sorted(&twin.sets[commitments], &own.expressions));
            let next = next.map(|action| adopted.get(action));
            state.control = self.controls.intern(Control { commitments, is_finished, next });
            state.beliefs = own.adopt(other.facts(Facts(state.beliefs)), &adopted).0;
        }
    }

    fn memory(&self) -> usize {
        let world = self.world.knowledge.memory() + self.world.actions.memory();
        world + self.sets.memory() + self.controls.memory() + self.events.memory()
    }
}
