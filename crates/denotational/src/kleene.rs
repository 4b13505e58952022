//! Least fixed points by plain iteration (fact 1): Φ⁰(⊥) ⊑ Φ¹(⊥) ⊑ …, each a table of explicit sets.

use rustc_hash::FxHashMap;
use triapl_base::Interner;
use triapl_kernel::meta::{Construct, Program};
use triapl_kernel::{Budget, Language, Model, Stop};

use crate::clauses::{Basis, Loop, Sets, meaning, phi};
use crate::{Cpo, EgliMilner, Flat};

/// The first attempt goes this many rounds, and each further one twice as many.
const FIRST_ROUNDS: usize = 8;

/// Inner loops have no limit on rounds, so the limit on states also bounds how often Φ is applied.
const WORK_PER_STATE: usize = 200;

/// A chain in T, by the rounds at which it changes. The first is round 0.
type Changes<S> = Vec<(usize, EgliMilner<S>)>;

/// An iteration, and its last function from states to T.
type WithTable<S> = (Iteration<S>, Vec<(S, EgliMilner<S>)>);

/// The approximants of M⟦P⟧(s). In round k each outermost loop of P stands for Φᵏ(⊥), and the loops inside
/// those for their least fixed points. If P is a loop, that is Φᵏ(⊥)(s).
pub struct Approximants<S> {
    /// Empty if a limit was reached before the first rounds were done.
    pub changes: Changes<S>,
    /// The last round that was computed.
    pub rounds: usize,
    /// `None` iff the last change is known to be the least upper bound.
    pub stop: Option<Stop>,
}

pub fn approximants<L: Language>(
    model: &mut Model<L>,
    program: Program,
    max_rounds: usize,
    budget: &mut Budget,
) -> Approximants<L::State> {
    let state = model.language.initial();
    let mut kleene = Kleene::new(model, budget);
    let mut known = Approximants { changes: Vec::new(), rounds: 0, stop: None };
    let mut rounds = FIRST_ROUNDS.min(max_rounds);
    // Starting over with more rounds means that a limit leaves the last whole attempt to show.
    loop {
        match kleene.chain(program, state, rounds) {
            Err(stop) => return Approximants { stop: Some(stop), ..known },
            Ok((changes, true)) => return Approximants { changes, rounds, stop: None },
            Ok((changes, false)) => {
                known = Approximants { changes, rounds, stop: Some(Stop::Depth(max_rounds)) }
            }
        }
        if rounds == max_rounds {
            return known;
        }
        rounds = rounds.saturating_mul(2).min(max_rounds);
    }
}

/// M⟦P⟧ of the initial state, with every loop iterated until it is stable.
pub fn iterate<L: Language>(
    model: &mut Model<L>,
    program: Program,
    budget: &mut Budget,
) -> Result<EgliMilner<L::State>, Stop> {
    let state = model.language.initial();
    meaning(&mut Kleene::new(model, budget), program, state)
}

/// Φ(φ)(s) for the Φ of a loop, or `None` if the program is no loop.
pub fn apply_phi<L: Language>(
    model: &mut Model<L>,
    program: Program,
    function: impl FnMut(L::State) -> EgliMilner<L::State>,
    state: L::State,
    budget: &mut Budget,
) -> Option<Result<EgliMilner<L::State>, Stop>> {
    let Construct::While(guard, body) = model.programs.construct(program) else { return None };
    Some(phi(
        &mut Kleene::new(model, budget),
        Loop { program, guard, body },
        |_, set| set.lift(function),
        state,
    ))
}

struct Kleene<'a, L: Language> {
    basis: Basis<'a, L>,
    budget: &'a mut Budget,
    /// Which approximant a loop stands for and up to which one its chain is needed; `None` for μΦ.
    round: Option<(usize, usize)>,
    fixed_points: FxHashMap<(Loop, L::State), EgliMilner<L::State>>,
    chains: FxHashMap<(Loop, L::State), Iteration<L::State>>,
    /// Whether all chains that have been consulted since this was set are at their least upper bound.
    settled: bool,
    /// The states in `fixed_points` and `chains`.
    stored: usize,
    work: usize,
}

struct Iteration<S> {
    /// Φᵏ(⊥) at the state where the loop is entered.
    changes: Changes<S>,
    is_stable: bool,
}

/// The states at which a loop is tested, in the order of the first round that comes to them.
struct Arguments<S> {
    states: Interner<S>,
    /// How many of them the first 0, 1, 2, … rounds come to.
    within: Vec<usize>,
    is_closed: bool,
}

impl<'a, L: Language> Kleene<'a, L> {
    fn new(model: &'a mut Model<L>, budget: &'a mut Budget) -> Self {
        let basis = Basis::new(&mut model.language, &model.programs);
        Kleene {
            basis,
            budget,
            round: None,
            fixed_points: FxHashMap::default(),
            chains: FxHashMap::default(),
            settled: true,
            stored: 0,
            work: 0,
        }
    }

    /// The approximants up to `rounds`, and whether the last is the least upper bound.
    fn chain(
        &mut self,
        program: Program,
        state: L::State,
        rounds: usize,
    ) -> Result<(Changes<L::State>, bool), Stop> {
        self.stored -= self.chains.drain().map(|(_, iteration)| size(&iteration.changes)).sum::<usize>();
        let mut changes = Changes::new();
        for round in 0..=rounds {
            (self.round, self.settled) = (Some((round, rounds)), true);
            let value = meaning(self, program, state)?;
            self.spend(value.states().len())?;
            // Nothing lies strictly above a set without ⊥.
            let is_limit = self.settled || !value.has_bottom();
            record(&mut changes, round, value);
            if is_limit {
                return Ok((changes, true));
            }
        }
        Ok((changes, false))
    }

    /// Applies Φ to the table of ⊥, `rounds` times or until it is stable. Also gives the last table.
    fn iteration(&mut self, of: Loop, entry: L::State, rounds: usize) -> Result<WithTable<L::State>, Stop> {
        let Arguments { states, within, is_closed } = self.arguments(of, entry, rounds)?;
        let mut table = vec![EgliMilner::bottom(); states.len()];
        let mut iteration = Iteration { changes: vec![(0, EgliMilner::bottom())], is_stable: false };
        for round in 1..=rounds {
            // A state too far from the entry to matter by the last round is left out.
            let needed = if is_closed { states.len() } else { within[rounds - round] };
            let previous = |state: L::State| {
                states.find(&state).and_then(|n| table.get(n as usize)).cloned().unwrap_or_else(Cpo::bottom)
            };
            let (mut next, mut held) = (Vec::with_capacity(needed), 0);
            for &state in &states.values()[..needed] {
                let value = phi(self, of, |_, set| set.lift(previous), state)?;
                held += value.states().len().max(1);
                self.spend(held)?;
                next.push(value);
            }
            if is_closed && next == table {
                iteration.is_stable = true;
                break;
            }
            table = next;
            record(&mut iteration.changes, round, table[0].clone());
        }
        Ok((iteration, states.into_values().into_iter().zip(table).collect()))
    }

    /// Applies Φ to a function that only notes what it is asked for.
    fn arguments(&mut self, of: Loop, entry: L::State, rounds: usize) -> Result<Arguments<L::State>, Stop> {
        let mut states = Interner::default();
        states.intern(entry);
        let (mut within, mut done) = (vec![1], 0);
        while done < states.len() && within.len() <= rounds {
            for number in std::mem::replace(&mut done, states.len())..states.len() {
                let state = states[number as u32];
                let note = |_: &mut Self, set: EgliMilner<L::State>| {
                    for &asked in set.states() {
                        states.intern(asked);
                    }
                    set
                };
                phi(self, of, note, state)?;
                self.spend(states.len())?;
            }
            within.push(states.len());
        }
        Ok(Arguments { is_closed: done == states.len(), states, within })
    }

    /// One unit of work, with `held` states in tables that are still being built.
    fn spend(&mut self, held: usize) -> Result<(), Stop> {
        let states = self.stored + held;
        self.work += 1;
        if states > self.budget.states() || self.work / WORK_PER_STATE > self.budget.states() {
            return Err(Stop::States(self.budget.states()));
        }
        self.budget
            .tick(states, || self.basis.language.memory() + states * 2 * size_of::<EgliMilner<L::State>>())
    }
}

impl<'a, L: Language> Sets<'a, L> for Kleene<'a, L> {
    type Set = EgliMilner<L::State>;

    fn basis(&mut self) -> &mut Basis<'a, L> {
        &mut self.basis
    }

    fn of(states: impl Iterator<Item = L::State>) -> Self::Set {
        states.map(Flat::Defined).collect()
    }

    fn unite(set: &mut Self::Set, other: Self::Set) {
        *set = set.union(&other);
    }

    fn lift(&mut self, program: Program, set: Self::Set) -> Result<Self::Set, Stop> {
        let mut stop = None;
        let image = set.lift(|state| {
            let value = self.spend(set.states().len()).and_then(|()| meaning(self, program, state));
            value.map_err(|reason| stop = Some(reason)).unwrap_or_default()
        });
        stop.map_or(Ok(image), Err)
    }

    fn least_fixed_point(&mut self, of: Loop, state: L::State) -> Result<Self::Set, Stop> {
        let key = (of, state);
        let Some((round, rounds)) = self.round else {
            if !self.fixed_points.contains_key(&key) {
                for (state, value) in self.iteration(of, state, usize::MAX)?.1 {
                    let size = value.states().len().max(1);
                    self.stored +=
                        if self.fixed_points.insert((of, state), value).is_none() { size } else { 0 };
                }
            }
            return Ok(self.fixed_points[&key].clone());
        };
        if !self.chains.contains_key(&key) {
            self.round = None;
            // One round more shows whether the last one that is asked for was stable.
            let iteration = self.iteration(of, state, rounds.saturating_add(1));
            self.round = Some((round, rounds));
            let (iteration, _) = iteration?;
            self.stored += size(&iteration.changes);
            self.chains.insert(key, iteration);
        }
        let Iteration { changes, is_stable } = &self.chains[&key];
        let reached = changes.partition_point(|&(from, _)| from <= round);
        let value = changes[reached - 1].1.clone();
        self.settled &= (*is_stable && reached == changes.len()) || !value.has_bottom();
        Ok(value)
    }
}

fn record<S: PartialEq>(changes: &mut Changes<S>, round: usize, value: EgliMilner<S>) {
    if changes.last().is_none_or(|(_, last)| *last != value) {
        changes.push((round, value));
    }
}

fn size<S: Clone + Ord>(changes: &Changes<S>) -> usize {
    changes.iter().map(|(_, set)| set.states().len().max(1)).sum()
}
