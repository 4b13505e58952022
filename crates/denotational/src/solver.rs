//! Least fixed points on demand, in time close to linear.
//!
//! Applying Φ to a symbolic φ at the states where a loop is tested gives equations
//! `X = known sets ∪ other unknowns`. In their least solution the unknowns of one strongly connected
//! component are equal: the union of all that the component mentions outside itself, with ⊥ iff it
//! mentions itself, because then no approximant is ever free of the ⊥ that the iteration starts from.
//!
//! Writing those unions out would be quadratic, so they are shared. Lifting distributes over ∪, so a
//! later part of the program is applied once to each shared union, however many sets contain it.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};
use triapl_base::Interner;
use triapl_base::graph::{Lists, for_each_component};
use triapl_kernel::meta::{Construct, Program};
use triapl_kernel::{Budget, Language, Model, Stop};

use crate::clauses::{Basis, Loop, Sets, meaning, phi};
use crate::{EgliMilner, Flat};

/// M⟦P⟧ of the initial state, or a part of it.
pub struct Solution<S> {
    /// Every member is in M⟦P⟧, also when a limit was reached: ⊥ never stands for "not computed".
    pub value: EgliMilner<S>,
    /// `None` iff `value` is all of it.
    pub stop: Option<Stop>,
    pub equations: usize,
}

pub fn solve<L: Language>(model: &mut Model<L>, program: Program, budget: &mut Budget) -> Solution<L::State> {
    let state = model.language.initial();
    let mut solver = Solver {
        basis: Basis::new(&mut model.language, &model.programs),
        budget,
        functions: FxHashMap::default(),
        unions: Lists::default(),
        sequential: FxHashMap::default(),
        states: 0,
        bytes: 0,
        stop: None,
    };
    solver.unions.push(&[]);
    let outcome = meaning(&mut solver, program, state);
    let terms = solver.or_nothing(outcome);
    solver.functions.clear();
    Solution { value: solver.write_out(terms), stop: solver.stop, equations: solver.states }
}

/// A part of a set. A set is the union of a few of these.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Term<S> {
    Bottom,
    State(S),
    /// A number in [`Solver::unions`].
    Union(u32),
    /// Only in the right-hand side of an equation: a number in [`Function::arguments`].
    Unknown(u32),
}

type Terms<S> = SmallVec<[Term<S>; 4]>;

/// The first shared union is ∅.
const EMPTY: u32 = 0;

/// The lifted meaning of one program, at the arguments for which it has been needed.
struct Function<S> {
    arguments: Interner<Term<S>>,
    /// `Unknown` until the argument's component is solved.
    values: Vec<Term<S>>,
}

struct Solver<'a, L: Language> {
    basis: Basis<'a, L>,
    budget: &'a mut Budget,
    functions: FxHashMap<Program, Function<L::State>>,
    unions: Lists<Term<L::State>>,
    sequential: FxHashMap<Program, bool>,
    /// Arguments that are states, in all functions together.
    states: usize,
    /// About what the functions and their equations take.
    bytes: usize,
    stop: Option<Stop>,
}

impl<L: Language> Solver<'_, L> {
    /// The lifted meaning of `program` at `argument`, and with it at every argument that this depends on.
    fn apply(&mut self, program: Program, argument: Term<L::State>) -> Term<L::State> {
        // No program is a part of itself, so nothing asks for this function while it is taken out.
        let empty = || Function { arguments: Interner::default(), values: Vec::new() };
        let mut function = self.functions.remove(&program).unwrap_or_else(empty);
        let number = self.unknown(&mut function, argument, None);
        if function.values.len() < function.arguments.len() {
            let equations = self.equations(program, &mut function);
            self.least_solution(&equations, &mut function.values);
        }
        let value = number.map_or(Term::Union(EMPTY), |number| function.values[number as usize]);
        self.functions.insert(program, function);
        value
    }

    /// The right-hand sides for the arguments without a value, breadth first, so that a limit leaves the
    /// near ones.
    fn equations(&mut self, program: Program, function: &mut Function<L::State>) -> Lists<Term<L::State>> {
        let of = match self.basis.programs.construct(program) {
            Construct::While(guard, body) => Some(Loop { program, guard, body }),
            _ => None,
        };
        let (first, mut equations) = (function.values.len(), Lists::default());
        let (mut round, mut round_end) = (0, function.arguments.len());
        while let Some(&argument) = function.arguments.values().get(first + equations.len()) {
            if first + equations.len() == round_end {
                (round, round_end) = (round + 1, function.arguments.len());
            }
            let too_deep = self.budget.depth().filter(|&depth| of.is_some() && round >= depth);
            let mut symbolic = |solver: &mut Self, mut set: Terms<L::State>| {
                set.retain(|term| {
                    *term == Term::Bottom
                        || solver
                            .unknown(function, *term, too_deep)
                            .map(|n| *term = Term::Unknown(n))
                            .is_some()
                });
                set
            };
            let right = self.spend().and_then(|()| match (argument, of) {
                (Term::State(state), Some(of)) => phi(self, of, symbolic, state),
                (Term::State(state), None) => meaning(self, program, state),
                (Term::Union(union), _) => {
                    let members = self.unions.get(union).into();
                    Ok(symbolic(self, members))
                }
                (other, _) => Ok(smallvec![other]),
            });
            let right = self.or_nothing(right);
            self.bytes += size_of_val(&right[..]);
            equations.push(&right);
        }
        equations
    }

    /// The number of an argument, unless it is new and a limit leaves no room for it.
    #[inline]
    fn unknown(
        &mut self,
        function: &mut Function<L::State>,
        argument: Term<L::State>,
        too_deep: Option<usize>,
    ) -> Option<u32> {
        let is_state = matches!(argument, Term::State(_));
        if is_state && (too_deep.is_some() || self.states >= self.budget.states()) {
            return function.arguments.find(&argument).or_else(|| {
                self.stop.get_or_insert(too_deep.map_or(Stop::States(self.states), Stop::Depth));
                None
            });
        }
        let (before, number) = (function.arguments.len(), function.arguments.intern(argument));
        if number as usize == before {
            self.states += usize::from(is_state);
            self.bytes += 2 * size_of_val(&argument) + 20;
        }
        Some(number)
    }

    fn least_solution(&mut self, equations: &Lists<Term<L::State>>, values: &mut Vec<Term<L::State>>) {
        let first = values.len();
        values.resize(first + equations.len(), Term::Unknown(0));
        let dependency = |equation: u32, slot: u32| match equations.get(equation).get(slot as usize)? {
            Term::Unknown(number) => Some(number.checked_sub(first as u32)),
            _ => Some(None),
        };
        let mut members = Vec::new();
        for_each_component(equations.len(), dependency, |component| {
            members.clear();
            for &term in component.iter().flat_map(|&equation| equations.get(equation)) {
                let known = if let Term::Unknown(number) = term { values[number as usize] } else { term };
                match known {
                    // Every other component that this one mentions is solved, so it mentions itself.
                    Term::Unknown(_) => members.push(Term::Bottom),
                    Term::Union(EMPTY) => {}
                    _ => members.push(known),
                }
            }
            let value = self.share(&mut members);
            component.iter().for_each(|&equation| values[first + equation as usize] = value);
        });
    }

    /// Whether there is a `;` in the program outside its loops.
    fn has_sequence(&mut self, program: Program) -> bool {
        let programs = self.basis.programs;
        let parts: SmallVec<[Program; 4]> = match programs.construct(program) {
            Construct::Sequence(..) => return true,
            Construct::Choice(_) | Construct::If(..) if self.sequential.contains_key(&program) => {
                return self.sequential[&program];
            }
            Construct::Choice(all) => (0..all.count).map(|index| programs.alternative(all, index)).collect(),
            Construct::If(_, yes, no) => smallvec![yes, no],
            _ => return false,
        };
        let found = parts.into_iter().any(|part| self.has_sequence(part));
        self.sequential.insert(program, found);
        found
    }

    /// One term for the union of `members`.
    fn share(&mut self, members: &mut Vec<Term<L::State>>) -> Term<L::State> {
        members.sort_unstable();
        members.dedup();
        match members[..] {
            [] => Term::Union(EMPTY),
            [only] => only,
            _ => Term::Union(self.unions.push(members)),
        }
    }

    fn write_out(&self, terms: Terms<L::State>) -> EgliMilner<L::State> {
        let (mut pending, mut members) = (terms.into_vec(), Vec::new());
        let mut seen = FixedBitSet::with_capacity(self.unions.len());
        while let Some(term) = pending.pop() {
            match term {
                Term::Bottom => members.push(Flat::Bottom),
                Term::State(state) => members.push(Flat::Defined(state)),
                Term::Union(union) if !seen.put(union as usize) => {
                    pending.extend_from_slice(self.unions.get(union))
                }
                Term::Union(_) | Term::Unknown(_) => {}
            }
        }
        members.into_iter().collect()
    }

    #[inline]
    fn spend(&mut self) -> Result<(), Stop> {
        self.budget.tick(self.states, || self.basis.language.memory() + self.bytes + self.unions.memory())
    }

    /// What could not be computed counts as ∅, which keeps the result a subset of the true one.
    #[inline]
    fn or_nothing(&mut self, outcome: Result<Terms<L::State>, Stop>) -> Terms<L::State> {
        outcome.unwrap_or_else(|stop| {
            self.stop.get_or_insert(stop);
            self.budget.check_soon();
            Terms::new()
        })
    }
}

impl<'a, L: Language> Sets<'a, L> for Solver<'a, L> {
    type Set = Terms<L::State>;

    #[inline]
    fn basis(&mut self) -> &mut Basis<'a, L> {
        &mut self.basis
    }

    #[inline]
    fn of(states: impl Iterator<Item = L::State>) -> Self::Set {
        states.map(Term::State).collect()
    }

    #[inline]
    fn unite(set: &mut Self::Set, other: Self::Set) {
        if set.is_empty() { *set = other } else { set.extend_from_slice(&other) }
    }

    fn lift(&mut self, program: Program, mut set: Self::Set) -> Result<Self::Set, Stop> {
        set.sort_unstable();
        set.dedup();
        // Sequences within sequences would otherwise be evaluated at one state exponentially often.
        let is_remembered = self.has_sequence(program);
        let mut image = Terms::new();
        for term in set {
            if let Err(stop) = self.spend() {
                self.stop.get_or_insert(stop);
                break;
            }
            match term {
                Term::State(state) if !is_remembered => {
                    let value = meaning(self, program, state);
                    Self::unite(&mut image, self.or_nothing(value));
                }
                Term::Union(EMPTY) => {}
                Term::State(_) | Term::Union(_) => image.push(self.apply(program, term)),
                Term::Bottom | Term::Unknown(_) => image.push(term),
            }
            // Choices in a row multiply without any loop, so the limit on states has to hold here too.
            if image.len() > self.budget.states().saturating_mul(2) {
                image.sort_unstable();
                image.dedup();
                if image.len() > self.budget.states() {
                    self.stop.get_or_insert(Stop::States(self.budget.states()));
                    break;
                }
            }
        }
        Ok(image)
    }

    fn least_fixed_point(&mut self, of: Loop, state: L::State) -> Result<Self::Set, Stop> {
        Ok(smallvec![self.apply(of.program, Term::State(state))])
    }
}
