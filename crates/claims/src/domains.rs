//! What quantifiers range over, on one model.

use std::collections::BTreeMap;
use std::rc::Rc;

use triapl_base::random::WyRand;
use triapl_denotational::{Cpo, Flat};
use triapl_kernel::{Language, Stop};
use triapl_operational::System;

use crate::dialect::{Dialect, State};
use crate::evaluate::{Evaluated, Evaluator};
use crate::meanings::Set;
use crate::statement::Domain;

/// A model on which a domain has more elements is not decided.
const MAX_ELEMENTS: usize = 1 << 20;
const CHAIN_LENGTH: usize = 4;

/// A function from the reachable states to T.
type Function<S> = BTreeMap<S, Set<S>>;

pub enum Value<D: Dialect> {
    /// A meta-program, a test or the like, in source syntax.
    Text(Rc<str>),
    Function(Rc<Function<State<D>>>),
    Chain(Vec<Rc<Function<State<D>>>>),
    Own(D::Value),
}

impl<D: Dialect> Clone for Value<D> {
    fn clone(&self) -> Self {
        match self {
            Value::Text(text) => Value::Text(text.clone()),
            Value::Function(function) => Value::Function(function.clone()),
            Value::Chain(functions) => Value::Chain(functions.clone()),
            Value::Own(value) => Value::Own(value.clone()),
        }
    }
}

/// Each element with its parts.
pub type Elements<D> = Vec<Vec<Value<D>>>;

pub fn each<D: Dialect, T>(items: impl IntoIterator<Item = T>, value: impl Fn(T) -> Value<D>) -> Elements<D> {
    items.into_iter().map(|item| vec![value(item)]).collect()
}

pub fn texts<D: Dialect>(texts: Vec<String>) -> Elements<D> {
    each(texts, |text| Value::Text(text.into()))
}

pub fn within_limit(elements: usize) -> Result<(), Stop> {
    if elements <= MAX_ELEMENTS {
        Ok(())
    } else {
        Err(Stop::Undecided(format!("a quantifier ranges over more than {MAX_ELEMENTS} elements")))
    }
}

impl<D: Dialect> Evaluator<'_, D> {
    /// The elements, smallest first.
    pub fn elements(&mut self, domain: &Domain<D::Domain>) -> Evaluated<Elements<D>> {
        Ok(match domain {
            Domain::Own(domain) => D::elements(self, domain)?,
            Domain::Programs(size) => texts(self.programs(*size)?),
            Domain::Tests => texts(self.dialect.tests(&self.model)),
            Domain::Interpreters => texts(self.model.interpreter_names()),
            Domain::Functions(count) => {
                let states = self.states()?;
                let bottom = least(&states);
                let mut draw = Draw::above(&states, &bottom);
                each((0..*count).map(|_| draw.next(&bottom)), Value::Function)
            }
            Domain::Chains(count) => {
                let states = self.states()?;
                let bottom = least(&states);
                let mut draw = Draw::above(&states, &bottom);
                let mut chain = || {
                    std::iter::successors(Some(bottom.clone()), |last| Some(draw.next(last)))
                        .take(CHAIN_LENGTH)
                        .collect()
                };
                each((0..*count).map(|_| chain()), Value::Chain)
            }
            Domain::Above(_, variable) | Domain::Members(variable) => {
                match (self.values[*variable].clone(), domain) {
                    (Value::Function(lower), Domain::Above(count, _)) => {
                        let states = self.states()?;
                        let mut draw = Draw::above(&states, &lower);
                        each((0..*count).map(|_| draw.next(&lower)), Value::Function)
                    }
                    (Value::Chain(functions), _) => each(functions, Value::Function),
                    _ => unreachable!("the parser checks the sorts of variables"),
                }
            }
        })
    }

    /// The size of a program is the number of its constructs.
    fn programs(&self, size: usize) -> Result<Vec<String>, Stop> {
        let (tests, mut by_size) =
            (self.dialect.tests(&self.model), vec![Vec::new(), self.dialect.actions(&self.model)]);
        for size in 2..=size {
            let loops = by_size[size - 1]
                .iter()
                .flat_map(|body| tests.iter().map(move |test| format!("while {test} do {body} od")));
            let mut programs: Vec<String> = loops.collect();
            for (left, right) in (1..size - 1)
                .flat_map(|left| by_size[left].iter().map(move |program| (program, size - 1 - left)))
            {
                for right in &by_size[right] {
                    programs.extend([format!("({left}; {right})"), format!("({left} + {right})")]);
                    programs
                        .extend(tests.iter().map(|test| format!("if {test} then {left} else {right} fi")));
                }
                within_limit(programs.len())?;
            }
            by_size.push(programs);
        }
        Ok(by_size[..=size].concat())
    }

    /// The reachable states of the object level.
    pub fn states(&mut self) -> Result<Vec<State<D>>, Stop> {
        let known = self.reachable.entry(self.own).or_insert_with(|| {
            D::start_at(&mut self.model.language, self.own);
            let space = System::new(&mut self.model, None).explore(&mut self.budget);
            space.stop.clone().map_or(Ok(()), Err)?;
            Ok(space.into_configurations().into_iter().map(|each| each.state).collect())
        });
        known.clone()
    }

    pub fn spell(&self, value: &Value<D>) -> String {
        let language = &self.model.language;
        let function = |function: &Rc<Function<State<D>>>| {
            let entries = function
                .iter()
                .map(|(&state, set)| format!("{} ↦ {}", language.view(state), self.spell_set(set)));
            format!("[{}]", entries.collect::<Vec<_>>().join(", "))
        };
        match value {
            Value::Own(value) => D::spell(language, value),
            Value::Text(text) => text.to_string(),
            Value::Function(each) => function(each),
            Value::Chain(functions) => functions.iter().map(function).collect::<Vec<_>>().join(" ⊑ "),
        }
    }

    pub(crate) fn spell_set(&self, set: &Set<State<D>>) -> String {
        let mut members: Vec<String> =
            set.states().iter().map(|&state| self.model.language.view(state).to_string()).collect();
        members.sort();
        members.extend(set.has_bottom().then(|| "⊥".to_string()));
        format!("{{{}}}", members.join(", "))
    }
}

fn least<S: Copy + Ord>(states: &[S]) -> Rc<Function<S>> {
    Rc::new(states.iter().map(|&state| (state, Set::bottom())).collect())
}

/// Pseudo-random functions. They depend on the model and on the domain alone, and not on what was evaluated before. So
/// the order of a statement's parts does not matter, and a saved counterexample meets the same ones again.
struct Draw<'s, S> {
    /// In the order in which they are reached. That of their ids depends on what else has been interned.
    states: &'s [S],
    random: WyRand,
}

impl<'s, S: Copy + Ord> Draw<'s, S> {
    fn above(states: &'s [S], lower: &Function<S>) -> Self {
        let size = |state| 2 * lower[state].states().len() as u64 + u64::from(!lower[state].has_bottom());
        let seed = states.iter().fold(0, |seed: u64, state| seed.wrapping_mul(31).wrapping_add(size(state)));
        Draw { states, random: WyRand::new(seed) }
    }

    /// A function above another: a set with ⊥ may gain states, and may lose the ⊥.
    fn next(&mut self, lower: &Function<S>) -> Rc<Function<S>> {
        let Draw { states, random } = self;
        let mut raise = |set: &Set<S>| {
            if !set.has_bottom() {
                return set.clone();
            }
            let (gains, keeps_bottom) = (random.below(3), random.below(3) > 0);
            let gained = (0..gains).map(|_| states[random.below(states.len() as u32) as usize]);
            let members = set.states().iter().copied().chain(gained).map(Flat::Defined);
            members.chain(keeps_bottom.then_some(Flat::Bottom)).collect()
        };
        Rc::new(states.iter().map(|state| (*state, raise(&lower[state]))).collect())
    }
}
