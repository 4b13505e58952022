//! What quantifiers range over, on one model.

use std::collections::BTreeMap;
use std::rc::Rc;

use triapl_denotational::{Cpo, Flat};
use triapl_kernel::{Language, Stop};
use triapl_languages::core::{MentalState, Symbol};
use triapl_logic::{BeliefBase, Sentence};
use triapl_operational::System;

use super::evaluate::{Evaluated, Evaluator};
use super::meanings::Set;
use super::statement::Domain;

/// A model on which a domain has more elements is not decided.
const MAX_ELEMENTS: usize = 1 << 20;
const CHAIN_LENGTH: usize = 4;

/// A function from the reachable states to T.
type Function = BTreeMap<MentalState, Set>;

#[derive(Clone)]
pub(super) enum Value {
    Plan(Vec<Symbol>),
    Beliefs(BeliefBase),
    /// The belief bases that satisfy it.
    Assertion(Vec<BeliefBase>),
    /// A meta-program or a test.
    Text(Rc<str>),
    Run(Vec<MentalState>),
    Function(Rc<Function>),
    Chain(Vec<Rc<Function>>),
}

type Elements = Vec<Vec<Value>>;

fn each<T>(items: impl IntoIterator<Item = T>, value: impl Fn(T) -> Value) -> Elements {
    items.into_iter().map(|item| vec![value(item)]).collect()
}

fn plans<const N: usize>(parts: [&[Symbol]; N]) -> Vec<Value> {
    parts.map(|part| Value::Plan(part.to_vec())).into()
}

fn within_limit(elements: usize) -> Result<(), Stop> {
    if elements <= MAX_ELEMENTS {
        Ok(())
    } else {
        Err(Stop::Undecided(format!("a quantifier ranges over more than {MAX_ELEMENTS} elements")))
    }
}

fn subsets<T: Clone>(members: &[T]) -> Result<Vec<Vec<T>>, Stop> {
    within_limit(1 << members.len().min(32))?;
    let subset = |bits: usize| {
        (0..members.len())
            .filter(|member| bits >> member & 1 == 1)
            .map(|member| members[member].clone())
            .collect()
    };
    Ok((0..1 << members.len()).map(subset).collect())
}

impl Evaluator<'_> {
    /// The elements, smallest first.
    pub(super) fn elements(&mut self, domain: &Domain) -> Evaluated<Elements> {
        Ok(match domain {
            Domain::Plans(length) => each(self.words(*length)?, Value::Plan),
            Domain::BeliefBases => each(self.belief_bases()?, Value::Beliefs),
            Domain::Assertions => each(subsets(&self.belief_bases()?)?, Value::Assertion),
            Domain::Programs(size) => each(self.programs(*size)?, |text| Value::Text(text.into())),
            Domain::Tests => each(self.tests(), |text| Value::Text(text.into())),
            Domain::Interpreters => each(self.model.interpreter_names(), |name| Value::Text(name.into())),
            Domain::Rules => {
                self.model.language.revisions().map(|(_, head, body)| plans([head, body])).collect()
            }
            Domain::Applicable(start) => {
                let state = self.start(start, self.own)?;
                self.model
                    .language
                    .applicable_rules(state)
                    .map_err(Stop::from)?
                    .into_iter()
                    .map(|parts| parts.map(Value::Plan).into())
                    .collect()
            }
            Domain::First(plan) => self
                .plan(plan)?
                .split_at_checked(1)
                .map(|(first, rest)| plans([first, rest]))
                .into_iter()
                .collect(),
            Domain::Splits(plan) => {
                let plan = self.plan(plan)?;
                (0..=plan.len()).map(|length| plans([&plan[..length], &plan[length..]])).collect()
            }
            Domain::States => self.states()?.into_iter().map(|state| self.parts(state)).collect(),
            Domain::Runs(length, start) => {
                let state = self.start(start, self.own)?;
                each(self.runs(state, *length)?, Value::Run)
            }
            Domain::Functions(count) => {
                let bottom = self.bottom()?;
                each((0..*count).map(|_| self.above(&bottom)), Value::Function)
            }
            Domain::Chains(count) => {
                let bottom = self.bottom()?;
                let mut chain = || {
                    std::iter::successors(Some(bottom.clone()), |last| Some(self.above(last)))
                        .take(CHAIN_LENGTH)
                        .collect()
                };
                each((0..*count).map(|_| chain()), Value::Chain)
            }
            Domain::Above(_, variable) | Domain::Members(variable) => {
                match (self.values[*variable].clone(), domain) {
                    (Value::Function(lower), Domain::Above(count, _)) => {
                        each((0..*count).map(|_| self.above(&lower)), Value::Function)
                    }
                    (Value::Run(states), _) => states.into_iter().map(|state| self.parts(state)).collect(),
                    (Value::Chain(functions), _) => each(functions, Value::Function),
                    _ => unreachable!("the parser checks the sorts of variables"),
                }
            }
        })
    }

    fn parts(&self, state: MentalState) -> Vec<Value> {
        vec![Value::Plan(self.model.language.plan(state)), Value::Beliefs(state.beliefs())]
    }

    fn words(&self, length: usize) -> Result<Vec<Vec<Symbol>>, Stop> {
        let (mut words, mut next) = (vec![Vec::new()], 0);
        while let Some(word) = words.get(next).filter(|word| word.len() < length).cloned() {
            words.extend((0..self.model.language.alphabet()).map(|symbol| [&word[..], &[symbol]].concat()));
            within_limit(words.len())?;
            next += 1;
        }
        Ok(words)
    }

    pub(super) fn belief_bases(&mut self) -> Result<Vec<BeliefBase>, Stop> {
        if self.bases.is_empty() {
            let core = &mut self.model.language;
            self.bases = subsets(core.believable())?
                .iter()
                .filter_map(|sentences| core.belief_base(sentences))
                .collect();
        }
        Ok(self.bases.clone())
    }

    fn tests(&self) -> Vec<String> {
        let beliefs = self
            .model
            .language
            .believable()
            .iter()
            .take(1)
            .map(|sentence: &Sentence| format!("B({sentence})"));
        ["notEmptyPlan", "enabled(execute)", "enabled(apply(any))"]
            .map(str::to_string)
            .into_iter()
            .chain(beliefs)
            .collect()
    }

    /// The size of a program is the number of its constructs.
    fn programs(&self, size: usize) -> Result<Vec<String>, Stop> {
        let names: Vec<&str> = self.model.language.revisions().map(|(name, ..)| name).collect();
        let single_rules = names
            .iter()
            .filter(|_| names.len() > 1)
            .map(|&name| format!("apply({}{name})", if name == "any" { "rule " } else { "" }));
        let basic = ["execute", "apply(any)", "skip"].map(str::to_string).into_iter().chain(single_rules);
        let (tests, mut by_size): (_, Vec<Vec<String>>) = (self.tests(), vec![Vec::new(), basic.collect()]);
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
    fn states(&mut self) -> Result<Vec<MentalState>, Stop> {
        self.model.language.start_at(self.own);
        let space = System::new(&mut self.model, None).explore(&mut self.budget);
        space
            .stop
            .clone()
            .map_or_else(|| Ok(space.into_configurations().into_iter().map(|each| each.state).collect()), Err)
    }

    /// The runs of the object level that finish within so many steps.
    fn runs(&mut self, from: MentalState, length: usize) -> Result<Vec<Vec<MentalState>>, Stop> {
        let (mut runs, mut run, mut pending, mut steps) =
            (Vec::new(), Vec::new(), vec![(from, 0)], Vec::new());
        for visited in 0.. {
            let Some((state, depth)) = pending.pop() else { break };
            within_limit(visited)?;
            self.budget.tick(visited, || runs.len() * length * size_of::<MentalState>())?;
            run.truncate(depth);
            run.push(state);
            runs.extend(self.model.language.is_final(state).then(|| run.clone()));
            if depth < length {
                self.model.language.steps::<()>(state, &mut steps)?;
                pending.extend(steps.drain(..).rev().map(|step| (step.target, depth + 1)));
            }
        }
        Ok(runs)
    }

    fn bottom(&mut self) -> Result<Rc<Function>, Stop> {
        Ok(Rc::new(self.states()?.into_iter().map(|state| (state, Set::bottom())).collect()))
    }

    /// A pseudo-random function above another: a set with ⊥ may gain states, and may lose the ⊥.
    fn above(&mut self, lower: &Function) -> Rc<Function> {
        let states: Vec<MentalState> = lower.keys().copied().collect();
        let mut raise = |set: &Set| {
            if !set.has_bottom() {
                return set.clone();
            }
            let (gains, keeps_bottom) = (self.random.u8(..3), self.random.u8(..3) > 0);
            let gained = (0..gains).map(|_| states[self.random.u32(..states.len() as u32) as usize]);
            set.states()
                .iter()
                .copied()
                .chain(gained)
                .map(Flat::Defined)
                .chain(keeps_bottom.then_some(Flat::Bottom))
                .collect()
        };
        Rc::new(lower.iter().map(|(&state, set)| (state, raise(set))).collect())
    }

    pub(super) fn spell(&self, value: &Value) -> String {
        let core = &self.model.language;
        let function = |function: &Rc<Function>| {
            let entries = function
                .iter()
                .map(|(&state, set)| format!("{} ↦ {}", core.view(state), self.spell_set(set)));
            format!("[{}]", entries.collect::<Vec<_>>().join(", "))
        };
        match value {
            Value::Plan(plan) => core.spell_plan(plan.iter().copied()),
            Value::Beliefs(beliefs) => core.spell_beliefs(*beliefs),
            Value::Assertion(bases) => format!(
                "true of {{{}}}",
                bases.iter().map(|&b| core.spell_beliefs(b)).collect::<Vec<_>>().join(", ")
            ),
            Value::Text(text) => text.to_string(),
            Value::Run(states) => {
                states.iter().map(|&state| core.view(state).to_string()).collect::<Vec<_>>().join(" → ")
            }
            Value::Function(each) => function(each),
            Value::Chain(functions) => functions.iter().map(function).collect::<Vec<_>>().join(" ⊑ "),
        }
    }

    pub(super) fn spell_set(&self, set: &Set) -> String {
        let mut members: Vec<String> =
            set.states().iter().map(|&state| self.model.language.view(state).to_string()).collect();
        members.sort();
        members.extend(set.has_bottom().then(|| "⊥".to_string()));
        format!("{{{}}}", members.join(", "))
    }
}
