//! A claim on one model, and that model as a counterexample.

use triapl_kernel::file::Input;
use triapl_kernel::{Budget, Limits, Model, Stop};
use triapl_syntax::Source;

use crate::claim::Claim;
use crate::dialect::{Dialect, State};
use crate::evaluate::{Evaluator, Skipped, cause};
use crate::finding::{Counterexample, Tally};
use crate::meanings::{Found, Meanings};
use crate::question::Question;
use crate::specimen::{Sample, Specimen};

/// Many generated agents have infinitely many states, and nearly all others have far fewer than this.
const GENERATED_STATES: usize = 300;

/// For each of the many smaller agents that are tried when a file is shrunk.
const SHRUNK_FILE_STATES: usize = 100 * GENERATED_STATES;

pub(crate) enum Candidate<'c, D: Dialect> {
    Small(D::Sketch, usize),
    Random { seed: u64, index: u64 },
    File(&'c Source),
}

pub(crate) enum Judgement {
    Unmet,
    /// It lacks something that the claim's interpreters or properties name. A named file says what.
    Unreadable(Option<Stop>),
    Undecided(Stop),
    /// Whether the statement holds, and what kind of model it is.
    Decided(bool, Tally),
}

impl Judgement {
    /// What this one model adds to the counts.
    pub fn tally(&self) -> Tally {
        let tried = Tally { tried: 1, ..Tally::default() };
        match self {
            Judgement::Unmet => tried,
            Judgement::Unreadable(_) => Tally { unreadable: 1, ..tried },
            Judgement::Undecided(_) => Tally { met: 1, ..tried },
            Judgement::Decided(_, kind) => Tally { tried: 1, met: 1, decided: 1, ..kind.clone() },
        }
    }
}

pub(crate) struct Trial<'c, D: Dialect> {
    pub claim: &'c Claim,
    pub question: &'c Question<D>,
    pub meanings: &'c dyn Meanings<D::Language>,
    /// What each model starts with.
    pub budget: Budget,
}

impl<D: Dialect> Trial<'_, D> {
    /// `sample` keeps the generator from one call to the next.
    pub fn of(&self, candidate: &Candidate<'_, D>, sample: &mut Option<Sample<D::Agent>>) -> Judgement {
        if let Candidate::File(file) = candidate {
            return self.of_file(file, &mut None);
        }
        let budget = self.budget.clone().states_by_default(GENERATED_STATES);
        self.of_agent(&self.agent(candidate, sample), budget, &mut None)
    }

    /// Whoever names a file wants to know about that one. So where a generated model would be passed over, it is undecided.
    fn of_file(&self, file: &Source, explanation: &mut Option<Vec<String>>) -> Judgement {
        let lacking =
            |cause| Stop::Undecided(format!("the claim cannot be put to `{}`: {cause}", file.name()));
        let model = match (self.question.generator.open)(Input::with(file.clone(), &self.claim.additions)) {
            Ok(model) => model,
            Err(errors) => return Judgement::Unreadable(Some(lacking(cause(&errors)))),
        };
        let (mut evaluator, _) = self.evaluator(model, self.budget.clone());
        evaluator.declared.original = Some(file.clone());
        self.judge(evaluator, explanation).unwrap_or_else(|cause| Judgement::Undecided(lacking(cause)))
    }

    fn of_agent(&self, agent: &D::Agent, budget: Budget, explanation: &mut Option<Vec<String>>) -> Judgement {
        let Ok(model) = agent.model_with(&self.claim.additions) else { return Judgement::Unreadable(None) };
        match self.evaluator(model, budget) {
            (evaluator, true) => self.judge(evaluator, explanation).unwrap_or(Judgement::Unmet),
            (_, false) => Judgement::Unmet,
        }
    }

    /// With whether the model has all that the statement names.
    fn evaluator(&self, model: Model<D::Language>, budget: Budget) -> (Evaluator<'_, D>, bool) {
        let mut evaluator = Evaluator::new(D::with(&self.question.theories), model, self.meanings, budget);
        evaluator.declared = self.claim.additions.clone();
        let has_names = evaluator.prepare(&self.question.names);
        (evaluator, has_names)
    }

    fn agent(&self, candidate: &Candidate<'_, D>, sample: &mut Option<Sample<D::Agent>>) -> D::Agent {
        match candidate {
            Candidate::Small(sketch, _) => D::agent(sketch),
            Candidate::Random { seed, index } => {
                sample.get_or_insert_with(|| Sample::of(&self.question.generator)).get(*seed, *index)
            }
            Candidate::File(file) => {
                (self.question.generator.parse)((*file).clone()).expect("the file was read with the claim")
            }
        }
    }

    /// `explanation` is filled in if it is `Some`. It fails with the cause if the statement means nothing on this model.
    fn judge(
        &self,
        mut evaluator: Evaluator<'_, D>,
        explanation: &mut Option<Vec<String>>,
    ) -> Result<Judgement, String> {
        evaluator.explanation = explanation.take();
        let result = evaluator.holds(&self.question.statement);
        *explanation = evaluator.explanation.take();
        Ok(match result {
            Err(Skipped::Stopped(stop)) => Judgement::Undecided(stop),
            Err(Skipped::Undefined) => {
                return Err(evaluator.lack.unwrap_or("a part of it has no meaning there".into()));
            }
            Ok(true) if !evaluator.is_exercised => Judgement::Unmet,
            Ok(holds) => Judgement::Decided(holds, kind(evaluator)),
        })
    }

    pub fn counterexample(&self, candidate: &Candidate<'_, D>, shrinks_files: bool) -> Counterexample {
        let (agent, mut explanation) = (self.agent(candidate, &mut None), Some(Vec::new()));
        let (origin, states) = match candidate {
            Candidate::Small(_, size) => {
                (format!("the first among all agents, at size {size}"), GENERATED_STATES)
            }
            Candidate::Random { seed, index } => {
                (format!("agent {} of the sample from seed {seed}", index + 1), GENERATED_STATES)
            }
            Candidate::File(file) => (file.name().to_string(), SHRUNK_FILE_STATES),
        };
        let mut is_complete = true;
        let mut fails = |agent: &D::Agent| {
            let mut budget = self.budget.clone().states_by_default(states);
            budget.check_soon();
            is_complete &= budget.tick(0, || 0).is_ok();
            is_complete && matches!(self.of_agent(agent, budget, &mut None), Judgement::Decided(false, _))
        };
        let mut on_file = Some(Vec::new());
        if let Candidate::File(file) = candidate {
            self.of_file(file, &mut on_file);
        }
        let (text, is_shrunk, symbols) = match candidate {
            // A file's own interpreters are not part of its ground agent, which may then not fail.
            Candidate::File(file) if !(shrinks_files && fails(&agent)) => {
                explanation = on_file.take();
                (file.text().unwrap_or_default().to_string(), false, agent.size())
            }
            _ => {
                let agent = agent.shrink(&mut fails);
                let states = self.budget.states().min(SHRUNK_FILE_STATES);
                self.of_agent(&agent, Budget::new(&Limits::default()).with_states(states), &mut explanation);
                (agent.to_string(), is_complete, agent.size())
            }
        };
        Counterexample {
            agent: text,
            origin,
            is_shrunk,
            symbols,
            explanation: explanation.unwrap_or_default(),
            on_file: on_file.unwrap_or_default(),
        }
    }
}

/// Of a model on which the statement has been decided.
fn kind<D: Dialect>(mut evaluator: Evaluator<'_, D>) -> Tally {
    let (is_exact, object) = (evaluator.is_exact, evaluator.operational(None, evaluator.own).ok());
    let has = |property: fn(&Found<State<D>>) -> bool| usize::from(object.as_ref().is_some_and(property));
    Tally {
        diverging: has(|found| found.set.has_bottom()),
        stuck: has(|found| found.gets_stuck),
        several_outcomes: has(|found| found.set.states().len() > 1),
        exact: is_exact.into(),
        to_depth: evaluator.cut_at.is_some().into(),
        depth: evaluator.cut_at,
        ranges: evaluator.ranges.iter().map(|range| range.to_string()).collect(),
        ..Tally::default()
    }
}
