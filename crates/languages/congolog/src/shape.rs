//! Programs as interned expressions: how they are taken apart and put together.

use std::sync::Arc;

use triapl_kernel::Undecided;
use triapl_logic::first_order::{Expr, Expressions, Head, Range, Substitution, Term};

use super::{Operator, Program};

/// The root of a program, with the parts of the [`Program`] of the same name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shape {
    Nil,
    Atom(Expr),
    Test(Expr),
    Composed(Operator, Expr, Expr),
    Pick { variable: Expr, sort: Expr, body: Expr },
}

// The numbers of the constructs. Each operator takes one.
const NIL: u8 = 0;
const TEST: u8 = 1;
const PICK: u8 = 2;
const COMPOSED: u8 = 3;

/// Programs among the expressions of the logic.
pub(super) trait Programs {
    fn shape(&self, program: Expr) -> Shape;

    fn make(&mut self, shape: Shape) -> Result<Expr, Undecided>;

    /// `scope` has the variables that are bound around it.
    fn program(&mut self, program: &Program, scope: &mut Vec<Arc<str>>) -> Result<Expr, Undecided>;

    fn to_program(&self, program: Expr) -> Program;
}

impl Programs for Expressions {
    #[inline]
    fn shape(&self, program: Expr) -> Shape {
        let Head::Construct(construct) = self.head(program) else { return Shape::Atom(program) };
        let parts = self.arguments(program);
        match construct {
            NIL => Shape::Nil,
            TEST => Shape::Test(parts[0]),
            PICK => Shape::Pick { variable: parts[0], sort: parts[1], body: parts[2] },
            COMPOSED.. => {
                Shape::Composed(Operator::ALL[usize::from(construct - COMPOSED)], parts[0], parts[1])
            }
        }
    }

    #[inline]
    fn make(&mut self, shape: Shape) -> Result<Expr, Undecided> {
        let (construct, parts): (u8, &[Expr]) = match shape {
            Shape::Atom(atom) => return Ok(atom),
            Shape::Nil => (NIL, &[]),
            Shape::Test(formula) => (TEST, &[formula]),
            Shape::Pick { variable, sort, body } => (PICK, &[variable, sort, body]),
            Shape::Composed(operator, left, right) => (COMPOSED + operator as u8, &[left, right]),
        };
        self.build(Head::Construct(construct), parts)
    }

    fn program(&mut self, program: &Program, scope: &mut Vec<Arc<str>>) -> Result<Expr, Undecided> {
        let shape = match program {
            Program::Nil => Shape::Nil,
            Program::Atom(atom) => Shape::Atom(self.atom(atom)?),
            Program::Test(formula) => Shape::Test(self.query(formula)?),
            Program::Composed(operator, parts) => {
                return parts[1..].iter().try_fold(self.program(&parts[0], scope)?, |left, part| {
                    let right = self.program(part, scope)?;
                    self.make(Shape::Composed(*operator, left, right))
                });
            }
            Program::Pick(Range { variable, sort }, body) => {
                let (name, apart) = (&variable.name, self.named(&apart(&variable.name, scope)));
                scope.push(name.clone());
                let body = self.program(body, scope)?;
                scope.pop();
                let mut renaming = Substitution::default();
                renaming.bind(self.named(name), apart);
                Shape::Pick {
                    variable: apart,
                    sort: self.atom(sort)?,
                    body: self.substitute(body, &renaming)?,
                }
            }
        };
        self.make(shape)
    }

    fn to_program(&self, program: Expr) -> Program {
        match self.shape(program) {
            Shape::Nil => Program::Nil,
            Shape::Test(formula) => Program::Test(self.to_query(formula)),
            Shape::Composed(operator, left, right) => {
                Program::composed(operator, [left, right].map(|part| self.to_program(part)))
            }
            Shape::Atom(atom) => match self.to_term(atom) {
                Term::Compound(atom) => Program::Atom(atom),
                other => unreachable!("`{other}` is no program"),
            },
            Shape::Pick { variable, sort, body } => match [variable, sort].map(|part| self.to_term(part)) {
                [Term::Variable(variable), Term::Compound(sort)] => {
                    Program::Pick(Range { variable, sort }, Box::new(self.to_program(body)))
                }
                _ => unreachable!("no substitution reaches the variable of a `pi`"),
            },
        }
    }
}

/// The name with primes, if it is that of a variable around it or one with which quantifiers are shown. So
/// substitution need not know about binders.
fn apart(name: &Arc<str>, scope: &[Arc<str>]) -> Arc<str> {
    let is_quantified = name.strip_prefix('Y').is_some_and(|number| number.parse::<u32>().is_ok());
    let primes = scope.iter().filter(|outer| *outer == name).count() + usize::from(is_quantified);
    format!("{name}{}", "′".repeat(primes)).into()
}
