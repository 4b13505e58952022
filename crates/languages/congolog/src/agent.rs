//! A basic action theory, an initial database, procedures and a program, as plain data.

use triapl_common::deductive::{Axiom, Clause, Instances, Sort, signature};
use triapl_logic::first_order::{Atom, Query};

use super::{Operator, Program};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Agent {
    /// The domain is their union.
    pub sorts: Vec<Sort>,
    /// What is true in S₀. All else is false.
    pub beliefs: Vec<Instances>,
    /// One for each fluent. Any other predicate does not depend on the situation.
    pub axioms: Vec<Axiom>,
    /// The precondition axioms: one clause for each action symbol, without effects.
    pub actions: Vec<Clause>,
    pub procedures: Vec<Procedure>,
    pub program: Program,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Procedure {
    pub head: Atom,
    pub body: Program,
}

impl Agent {
    /// Whether its program or one of its procedures has the operator.
    pub fn uses(&self, operator: Operator) -> bool {
        self.subprograms().any(|part| matches!(part, Program::Composed(own, _) if *own == operator))
    }

    /// Whether its program calls a procedure.
    pub fn has_call(&self) -> bool {
        let is_call =
            |atom| self.procedures.iter().any(|procedure| signature(&procedure.head) == signature(atom));
        self.program.subprograms().any(|part| matches!(part, Program::Atom(atom) if is_call(atom)))
    }

    pub(super) fn subprograms(&self) -> impl Iterator<Item = &Program> {
        let bodies = self.procedures.iter().map(|procedure| &procedure.body);
        bodies.chain([&self.program]).flat_map(Program::subprograms)
    }

    pub(super) fn formulas(&self) -> impl Iterator<Item = &Query> {
        let tests = self
            .subprograms()
            .filter_map(|part| if let Program::Test(test) = part { Some(test) } else { None });
        let preconditions = self.actions.iter().map(|clause| &clause.condition);
        self.axioms.iter().map(|axiom| &axiom.condition).chain(preconditions).chain(tests)
    }
}
