//! M and Φ (definition 27), with one clause for each construct.
//!
//! The clauses are given a state. The case M⟦P⟧(⊥) = {⊥} is the same for all, and is in [`Sets::lift`].

use triapl_kernel::meta::{Alternatives, Construct, Guard, Program, Programs};
use triapl_kernel::{Language, Step, Stop};

/// The meanings of the basic actions and tests, which the language gives.
pub(crate) struct Basis<'a, L: Language> {
    pub language: &'a mut L,
    pub programs: &'a Programs<L>,
    results: Vec<Step<L::State>>,
}

impl<'a, L: Language> Basis<'a, L> {
    pub fn new(language: &'a mut L, programs: &'a Programs<L>) -> Self {
        Basis { language, programs, results: Vec::new() }
    }
}

/// A way to represent the elements of T, and to find least fixed points among them.
pub(crate) trait Sets<'a, L: Language> {
    /// Its default is ∅.
    type Set: Default;

    fn basis(&mut self) -> &mut Basis<'a, L>;

    fn of(states: impl Iterator<Item = L::State>) -> Self::Set;

    fn unite(set: &mut Self::Set, other: Self::Set);

    /// M⟦P⟧ applied to each member of a set, strictly in ⊥.
    fn lift(&mut self, program: Program, set: Self::Set) -> Result<Self::Set, Stop>;

    /// μΦ(s), for the Φ of a loop.
    fn least_fixed_point(&mut self, of: Loop, state: L::State) -> Result<Self::Set, Stop>;
}

/// `while guard do body od`
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Loop {
    pub program: Program,
    pub guard: Guard,
    pub body: Program,
}

/// M⟦P⟧(s)
#[inline]
pub(crate) fn meaning<'a, L: Language, T: Sets<'a, L>>(
    sets: &mut T,
    program: Program,
    state: L::State,
) -> Result<T::Set, Stop> {
    match sets.basis().programs.construct(program) {
        Construct::Empty | Construct::Skip => Ok(singleton::<L, T>(state)),
        Construct::Action(action) => meta_action(sets, action, state),
        Construct::Sequence(..) => composition(sets, program, state),
        Construct::Choice(alternatives) => choice(sets, alternatives, state),
        Construct::If(guard, yes, no) => conditional(sets, guard, yes, no, state),
        Construct::While(guard, body) => sets.least_fixed_point(Loop { program, guard, body }, state),
    }
}

/// Φ(φ)(s) = if W(b)(s) then φ̂(M⟦P⟧(s)) else {s} fi, and M⟦while b do P od⟧ = μΦ.
#[inline]
pub(crate) fn phi<'a, L: Language, T: Sets<'a, L>>(
    sets: &mut T,
    Loop { guard, body, .. }: Loop,
    lifted: impl FnOnce(&mut T, T::Set) -> T::Set,
    state: L::State,
) -> Result<T::Set, Stop> {
    if !holds(sets, guard, state)? {
        return Ok(singleton::<L, T>(state));
    }
    let after_body = meaning(sets, body, state)?;
    Ok(lifted(sets, after_body))
}

/// M⟦execute⟧(s) and M⟦apply(ρ)⟧(s): the states that it can result in, and ∅ where it is not enabled.
#[inline]
fn meta_action<'a, L: Language, T: Sets<'a, L>>(
    sets: &mut T,
    action: L::Action,
    state: L::State,
) -> Result<T::Set, Stop> {
    let Basis { language, results, .. } = sets.basis();
    results.clear();
    language.perform(action, state, results)?;
    Ok(T::of(results.iter().map(|result| result.target)))
}

/// M⟦P₁; P₂⟧ = M⟦P₂⟧ ∘ M⟦P₁⟧
fn composition<'a, L: Language, T: Sets<'a, L>>(
    sets: &mut T,
    sequence: Program,
    state: L::State,
) -> Result<T::Set, Stop> {
    let programs = sets.basis().programs;
    programs.parts(sequence).try_fold(singleton::<L, T>(state), |set, part| sets.lift(part, set))
}

/// M⟦P₁ + P₂⟧ = M⟦P₁⟧ ∪ M⟦P₂⟧
fn choice<'a, L: Language, T: Sets<'a, L>>(
    sets: &mut T,
    alternatives: Alternatives,
    state: L::State,
) -> Result<T::Set, Stop> {
    let mut all = T::Set::default();
    for index in 0..alternatives.count {
        let branch = sets.basis().programs.alternative(alternatives, index);
        T::unite(&mut all, meaning(sets, branch, state)?);
    }
    Ok(all)
}

/// M⟦if b then P₁ else P₂ fi⟧(s) = if W(b)(s) then M⟦P₁⟧(s) else M⟦P₂⟧(s) fi
fn conditional<'a, L: Language, T: Sets<'a, L>>(
    sets: &mut T,
    guard: Guard,
    yes: Program,
    no: Program,
    state: L::State,
) -> Result<T::Set, Stop> {
    let branch = if holds(sets, guard, state)? { yes } else { no };
    meaning(sets, branch, state)
}

#[inline]
fn holds<'a, L: Language, T: Sets<'a, L>>(sets: &mut T, guard: Guard, state: L::State) -> Result<bool, Stop> {
    let Basis { language, programs, .. } = sets.basis();
    Ok(programs.holds(language, guard, state)?)
}

#[inline]
fn singleton<'a, L: Language, T: Sets<'a, L>>(state: L::State) -> T::Set {
    T::of(std::iter::once(state))
}
