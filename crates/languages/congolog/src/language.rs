//! An agent with everything interned, as a [`Language`].

use rustc_hash::FxHashMap;
use triapl_base::Interner;
use triapl_common::deductive::undecided;
use triapl_kernel::{About, Ids, Label, Language, Obstacle, Proof, Step, Undecided, View};
use triapl_logic::first_order::{Atom, Expr, Expressions, Head, Term};

use super::rules::Event;
use super::shape::{Programs, Shape};
use super::theory::{Situation, Theory};
use super::{Agent, Program};

/// (δ, s)
#[derive(Clone, Copy)]
pub(super) struct Configuration {
    pub program: Expr,
    pub situation: Situation,
}

#[derive(Clone)]
pub struct ConGolog {
    pub agent: Agent,
    pub(super) expressions: Expressions,
    pub(super) theory: Theory,
    pub(super) nil: Expr,
    procedures: FxHashMap<Head, Definition>,
    /// Those of states. `nil` is the first.
    programs: Interner<Expr>,
    labels: Interner<Event>,
    initial: Ids,
}

/// `proc head body end`
#[derive(Clone, Copy)]
pub(super) struct Definition {
    pub head: Expr,
    pub body: Expr,
    /// `Final` of its calls.
    pub may_end: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum MetaAction {
    /// Any transition.
    Execute,
    /// The one that the axioms give first, when their cases are tried from the left.
    First,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Test {
    /// Whether `Final` has this value.
    Final(bool),
    Holds(Expr),
    /// Whether there is a transition.
    Enabled,
}

impl ConGolog {
    /// The agent has passed its checks.
    pub(super) fn new(agent: Agent) -> Result<ConGolog, Undecided> {
        let mut expressions = Expressions::default();
        let (theory, situation) = Theory::new(&agent, &mut expressions)?;
        let mut procedures = FxHashMap::default();
        for procedure in &agent.procedures {
            let mut scope = procedure.head.variables().map(|variable| variable.name.clone()).collect();
            let (head, body) =
                (expressions.atom(&procedure.head)?, expressions.program(&procedure.body, &mut scope)?);
            procedures.insert(expressions.head(head), Definition { head, body, may_end: false });
        }
        let (nil, program) =
            (expressions.make(Shape::Nil)?, expressions.program(&agent.program, &mut Vec::new())?);
        let (mut programs, labels) = (Interner::from_iter([nil]), Interner::default());
        let initial = Ids { control: programs.intern(program), beliefs: situation.0 };
        let mut language =
            ConGolog { agent, expressions, theory, nil, procedures, programs, labels, initial };
        // `Final` is the least predicate that satisfies its axioms (section 10.2.2).
        while let Some((&name, &procedure)) = language
            .procedures
            .iter()
            .find(|(_, procedure)| !procedure.may_end && language.may_end(procedure.body))
        {
            language.procedures.insert(name, Definition { may_end: true, ..procedure });
        }
        Ok(language)
    }

    pub(super) fn procedure(&self, call: Expr) -> Option<&Definition> {
        self.procedures.get(&self.expressions.head(call))
    }

    pub(super) fn true_atoms(&self, situation: Situation) -> Vec<String> {
        let spell = |&atom| self.expressions.to_term(atom).to_string();
        let mut spelt: Vec<String> = self.theory.atoms(situation).iter().map(spell).collect();
        spelt.sort();
        spelt
    }

    pub(super) fn show(&self, Configuration { program, situation }: Configuration) -> View {
        let program = View::default().sequence("plan", [self.expressions.to_program(program).to_string()]);
        program.set("beliefs", self.true_atoms(situation)).observable()
    }

    fn configuration(&self, state: Ids) -> Configuration {
        Configuration { program: self.programs[state.control], situation: Situation(state.beliefs) }
    }

    /// Appends the steps of `Trans` as printed, which ends `a ‖ b` in `nil ‖ nil`.
    pub(super) fn transitions<P: Proof>(
        &mut self,
        state: Ids,
        out: &mut Vec<Step<Ids, P>>,
    ) -> Result<(), Undecided> {
        for step in self.trans(self.configuration(state))? {
            let target =
                Ids { control: self.programs.intern(step.target.program), beliefs: step.target.situation.0 };
            out.push(Step::new(Label::new(self.labels.intern(step.event)), target, step.proof));
        }
        Ok(())
    }

    /// δ as plain data.
    pub fn program(&self, state: Ids) -> Program {
        self.expressions.to_program(self.programs[state.control])
    }

    /// The atoms that are true in s.
    pub fn database(&self, state: Ids) -> Vec<Atom> {
        let atoms =
            self.theory.atoms(Situation(state.beliefs)).iter().map(|&atom| self.expressions.to_term(atom));
        atoms.filter_map(|atom| if let Term::Compound(atom) = atom { Some(atom) } else { None }).collect()
    }

    /// Another closed program in the same situation.
    pub fn with_program(&mut self, state: Ids, program: &Program) -> Result<Ids, Undecided> {
        Ok(Ids {
            control: self.programs.intern(self.expressions.program(program, &mut Vec::new())?),
            ..state
        })
    }
}

impl Language for ConGolog {
    type State = Ids;
    type Action = MetaAction;
    type Test = Test;

    fn initial(&self) -> Ids {
        self.initial
    }

    fn is_final(&self, state: Ids) -> bool {
        self.may_end(self.programs[state.control])
    }

    fn steps<P: Proof>(&mut self, state: Ids, out: &mut Vec<Step<Ids, P>>) -> Result<(), Undecided> {
        self.perform(MetaAction::Execute, state, out)
    }

    fn perform<P: Proof>(
        &mut self,
        action: MetaAction,
        state: Ids,
        out: &mut Vec<Step<Ids, P>>,
    ) -> Result<(), Undecided> {
        let start = out.len();
        self.transitions(state, out)?;
        if action == MetaAction::First {
            out.truncate(start + 1);
        }
        // What is final consists of `nil`s and has no step. As one program, it makes an outcome of each situation.
        for step in out[start..].iter_mut().filter(|step| self.is_final(step.target)) {
            step.target = self.observable(step.target);
        }
        Ok(())
    }

    fn holds(&mut self, test: Test, state: Ids) -> Result<bool, Undecided> {
        Ok(match test {
            Test::Final(wanted) => self.is_final(state) == wanted,
            Test::Holds(sentence) => {
                self.theory.holds(sentence, Situation(state.beliefs), &mut self.expressions)?
            }
            Test::Enabled => !self.trans::<()>(self.configuration(state))?.is_empty(),
        })
    }

    fn view(&self, state: Ids) -> View {
        self.show(self.configuration(state))
    }

    fn observable(&self, state: Ids) -> Ids {
        Ids { control: 0, ..state }
    }

    fn label(&self, label: Label) -> String {
        self.spell_event(self.labels[label.number()])
    }

    fn obstacles(&mut self, _: About<MetaAction>, state: Ids) -> Vec<Obstacle> {
        let mut found = Vec::new();
        if let Err(reason) = self.explain(self.configuration(state), &mut found) {
            found.push(Obstacle::new("execute", undecided(reason)));
        } else if self.is_final(state) {
            found.push(Obstacle::new("execute", "the program has ended"));
        }
        found
    }

    fn twin(&self) -> Option<ConGolog> {
        Some(self.clone())
    }

    fn adopt(&mut self, twin: &ConGolog, states: &mut [Ids]) {
        let adopted = self.expressions.adopt(&twin.expressions);
        for state in states {
            let Configuration { program, situation } = twin.configuration(*state);
            state.control = self.programs.intern(adopted.get(program));
            state.beliefs = self.theory.situation(adopted.all(twin.theory.atoms(situation))).0;
        }
    }

    fn memory(&self) -> usize {
        self.expressions.memory() + self.theory.memory() + self.programs.memory() + self.labels.memory()
    }
}
