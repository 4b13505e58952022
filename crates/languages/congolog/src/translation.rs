//! τ, from ConGolog to 3APL (definition 10.4.8).

use std::sync::Arc;

use triapl_3apl::{Abstraction, Composition, Goal, Rule, System, ThreeApl};
use triapl_kernel::file::Input;
use triapl_kernel::translation::{Side, Silence, StepRelation, Translation};
use triapl_kernel::{Ids, Language, Undecided, file};
use triapl_logic::Formula;
use triapl_logic::first_order::{Atom, Leaf, Place, Range, Relation, Term, Variable, literals, renamed};
use triapl_syntax::{Message, Source};

use super::sorts::OBJECT;
use super::{Agent, ConGolog, Operator, Procedure, Program, Syntax};

/// τ(δ), where each π has a variable that no other has, and that is none of the `parameters`.
pub fn tau(program: &Program, parameters: &[Term]) -> Goal {
    let taken = parameters.iter().flat_map(Term::variables).map(|variable| variable.name.clone()).collect();
    Tau { program, taken, scope: Vec::new() }.goal(program)
}

struct Tau<'a> {
    program: &'a Program,
    taken: Vec<Arc<str>>,
    /// The variable of each π around the place, with that of its `random`.
    scope: Vec<(Arc<str>, Arc<str>)>,
}

impl Tau<'_> {
    fn goal(&mut self, program: &Program) -> Goal {
        let rename = &|variable: &mut Variable| {
            if let Some((_, new)) = self.scope.iter().rev().find(|(old, _)| *old == variable.name) {
                variable.name = new.clone();
            }
        };
        match program {
            Program::Nil => Goal::Empty,
            Program::Atom(atom) => {
                let mut atom = atom.clone();
                atom.rename(rename);
                Goal::Atom(atom)
            }
            Program::Test(formula) => Goal::Test(renamed(formula, rename)),
            Program::Composed(operator, parts) => {
                let composition = match operator {
                    Operator::Sequence => Composition::Sequence,
                    Operator::Choice => Composition::Choice,
                    Operator::Parallel => Composition::Parallel,
                    Operator::Priority => Composition::Priority,
                };
                Goal::composed(composition, parts.iter().map(|part| self.goal(part)))
            }
            Program::Pick(Range { variable, sort }, body) => {
                let new = self.fresh(&variable.name);
                self.scope.push((variable.name.clone(), new.clone()));
                let body = self.goal(body);
                self.scope.pop();
                Goal::sequence([Goal::Random(Term::Variable(Variable::new(&new)), sort.clone()), body])
            }
        }
    }

    /// A name with a number is nowhere in the program, so no quantifier captures it.
    fn fresh(&mut self, name: &Arc<str>) -> Arc<str> {
        let mut fresh = name.clone();
        if self.taken.contains(name) {
            let text = self.program.to_string();
            let mut numbered = (2..).map(|number| Arc::from(format!("{name}{number}")));
            fresh = numbered.find(|new| !self.taken.contains(new) && !text.contains(&**new)).unwrap_or(fresh);
        }
        self.taken.push(fresh.clone());
        fresh
    }
}

impl Agent {
    /// The 3APL agent with the same action theory and database, a rule for each procedure, and τ of the program.
    fn system(&self) -> System {
        let rule = |(Procedure { head, body }, number): (&Procedure, usize)| Rule {
            name: format!("r{number}").into(),
            class: None,
            head: Goal::Atom(head.clone()),
            guard: Formula::Constant(true),
            body: tau(body, &head.arguments),
            place: Place::default(),
        };
        let agent = triapl_3apl::Agent {
            beliefs: self.beliefs.clone(),
            clauses: self.actions.clone(),
            axioms: self.axioms.clone(),
            rules: self.procedures.iter().zip(1..).map(rule).collect(),
            goals: vec![tau(&self.program, &[])],
            ..Default::default()
        };
        let sorts = self.sorts.iter().filter(|sort| &*sort.name != OBJECT || self.mentions(OBJECT));
        System { sorts: sorts.cloned().collect(), agents: vec![agent] }
    }

    fn mentions(&self, sort: &str) -> bool {
        let is_it = |atom: &Atom| &*atom.name == sort;
        let in_formula = |leaf: &Leaf| matches!(leaf, Leaf::Comparison(_, Relation::In, Term::Compound(set)) if is_it(set));
        self.formulas().flat_map(literals).any(in_formula)
            || self.subprograms().any(|part| matches!(part, Program::Pick(range, _) if is_it(&range.sort)))
            || self.beliefs.iter().flat_map(|belief| &belief.ranges).any(|range| is_it(&range.sort))
    }

    /// The agent under `Trans`, and its translation under → or under an abstraction of that. Actions and tests are
    /// seen, and the decoder is the identity.
    pub fn translation(
        &self,
        abstraction: Option<Abstraction>,
    ) -> Result<Translation<ConGolog, ThreeApl>, Undecided> {
        let agent = self.without_reserved_names();
        let steps: StepRelation<ThreeApl> = match abstraction {
            None => ThreeApl::steps::<()>,
            Some(Abstraction::Abstracted) => {
                |apl, state, out| apl.steps_of(Abstraction::Abstracted, state, out)
            }
            Some(Abstraction::Focused) => |apl, state, out| apl.steps_of(Abstraction::Focused, state, out),
            Some(Abstraction::FocusedRepaired) => {
                |apl, state, out| apl.steps_of(Abstraction::FocusedRepaired, state, out)
            }
        };
        let (language, silence) =
            (ThreeApl::new(&agent.system())?, Silence::Labelled(ThreeApl::unless_silent));
        let target = Side { name: "3APL", language, steps, silence };
        let silence = Silence::Labelled(|golog: &ConGolog, label| Some(golog.label(label)));
        let source =
            Side { name: "ConGolog", language: ConGolog::new(agent)?, steps: ConGolog::transitions, silence };
        Ok(Translation::new(source, target, |golog: &mut ConGolog, apl: &mut ThreeApl, state: Ids| {
            apl.state(&[tau(&golog.program(state), &[])], &golog.database(state))
        }))
    }
}

/// The text of the 3APL agent.
pub(crate) fn to_3apl(input: Input) -> Result<String, Vec<Message>> {
    let model = file::load::<Syntax>(input)?;
    let golog = model.language.get::<ConGolog>().expect("the file is in this language");
    let text = golog.agent.without_reserved_names().system().to_string();
    file::load::<triapl_3apl::Syntax>(Source::new("the translation", &text).into())?;
    Ok(text)
}
