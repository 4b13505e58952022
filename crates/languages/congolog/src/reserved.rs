//! Names of actions and procedures that mean something else in 3APL.

use triapl_logic::Formula;
use triapl_logic::first_order::{Atom, Leaf, Query, Term};

use super::{Agent, Program};

/// With arguments, each is a construct or a built-in action.
const RESERVED: &[&str] =
    &["ins", "del", "if", "post", "disrupt", "interrupt", "tell", "ask", "req", "offer"];

impl Agent {
    /// With as many `_` behind each such name as make it a new one.
    pub(super) fn without_reserved_names(&self) -> Agent {
        let heads = self.procedures.iter().map(|procedure| &procedure.head);
        let declared = self.actions.iter().map(|clause| &clause.action).chain(heads);
        let rename = &|atom: &mut Atom| {
            let is_reserved = RESERVED.contains(&&*atom.name) && !atom.arguments.is_empty();
            while is_reserved && declared.clone().any(|known| known.name == atom.name) {
                atom.name = format!("{}_", atom.name).into();
            }
        };
        let mut agent = self.clone();
        agent.actions.iter_mut().for_each(|clause| rename(&mut clause.action));
        agent.axioms.iter_mut().for_each(|axiom| axiom.condition = in_formula(&axiom.condition, rename));
        for procedure in &mut agent.procedures {
            rename(&mut procedure.head);
            in_program(&mut procedure.body, rename);
        }
        in_program(&mut agent.program, rename);
        agent
    }
}

fn in_program(program: &mut Program, rename: &dyn Fn(&mut Atom)) {
    match program {
        Program::Atom(atom) => rename(atom),
        Program::Composed(_, parts) => parts.iter_mut().for_each(|part| in_program(part, rename)),
        Program::Pick(_, body) => in_program(body, rename),
        Program::Nil | Program::Test(_) => {}
    }
}

/// A term with arguments is an action, and is a side of a comparison.
fn in_formula(formula: &Query, rename: &dyn Fn(&mut Atom)) -> Query {
    formula.substitute(|leaf| {
        let mut leaf = leaf.clone();
        match &mut leaf {
            Leaf::Atom(_) => {}
            Leaf::Quantified(_, _, body) => **body = in_formula(body, rename),
            Leaf::Comparison(left, _, right) => {
                for side in [left, right] {
                    if let Term::Compound(action) = side {
                        rename(action);
                    }
                }
            }
        }
        Formula::Atom(leaf)
    })
}
