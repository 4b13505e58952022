//! The facts of GOAL, on one model.

use triapl_base::distinct;
use triapl_kernel::{Language, Stop, Verdict};
use triapl_languages::goal::outline::Link;
use triapl_languages::goal::{Act, Breach, Test};

use super::GoalDialect;
use super::parse::{MAX_PARTS, as_test};
use crate::claims::dialect::Dialect;
use crate::claims::evaluate::{Evaluated, Evaluator, Skipped};
use crate::claims::statement::{Piece, Text};
use crate::outline;

/// The limit on states is meant for reachable ones, and the universe has many more.
const UNIVERSE_PER_STATE: usize = 100;

const UNIVERSE: &str = "Mental states are infinitely many. `valid` and the triples of capabilities range over those that are made \
    of the sentences which the agent can believe, want or test in an action, and of those that the statement asks about.";

impl Evaluator<'_, GoalDialect> {
    pub(super) fn test(&mut self, text: &Text) -> Evaluated<Test> {
        let formula = self.formula(text)?;
        if let Some(&known) = self.dialect.tests.get(&formula) {
            return Ok(known);
        }
        let test = as_test(&self.model, formula, &mut { MAX_PARTS }).ok_or(Skipped::Undefined)?;
        Ok(*self.dialect.tests.entry(formula).or_insert(self.model.language.combined(&test)))
    }

    fn find_universe(&mut self) -> Result<(), Stop> {
        self.ranges.insert(UNIVERSE);
        if self.dialect.universe.is_empty() && self.dialect.universe_limit.is_none() {
            match self.model.language.universe(&mut self.budget.scaled(UNIVERSE_PER_STATE)) {
                Ok(states) => {
                    let lone = self.model.language.lone_states(&self.dialect.sentences)?;
                    self.dialect.universe = distinct(states.into_iter().chain(lone));
                }
                Err(stop) => self.dialect.universe_limit = Some(self.budget.unscaled(stop)),
            }
        }
        self.dialect.universe_limit.clone().map_or(Ok(()), Err)
    }

    fn find_reachable(&mut self) -> Result<(), Stop> {
        if self.dialect.reachable.is_empty() {
            self.dialect.reachable = self.states()?;
        }
        Ok(())
    }

    pub(super) fn is_derivable(&mut self, [phi, psi]: &[Text; 2]) -> Evaluated<bool> {
        let sides = [self.test(phi)?, self.test(psi)?];
        self.find_reachable()?;
        let links = self.dialect.links.take().map_or_else(|| self.proved_links(), Ok)?;
        let flaw =
            self.model.language.prove_leads_to(sides, &links, &self.dialect.reachable, &mut self.budget)?;
        self.dialect.links = Some(links);
        Ok(flaw.is_none())
    }

    fn proved_links(&mut self) -> Evaluated<Vec<Link>> {
        let tests =
            GoalDialect::tests(&self.model).into_iter().map(|text| self.test(&vec![Piece::Written(text)]));
        let (tests, mut links) = (tests.collect::<Evaluated<Vec<Test>>>()?, Vec::new());
        for sides in tests.iter().flat_map(|&phi| tests.iter().map(move |&psi| [phi, psi])) {
            let is_proved = self
                .model
                .language
                .prove_ensures(sides, &self.dialect.reachable, &mut self.budget)?
                .is_none();
            links.extend(is_proved.then_some(Link { line: links.len(), sides, is_proved }));
        }
        Ok(links)
    }

    pub(super) fn is_valid(&mut self, text: &Text, details: &mut Vec<String>) -> Evaluated<bool> {
        let test = self.test(text)?;
        self.find_universe()?;
        for &state in &self.dialect.universe {
            self.budget.tick(0, || self.model.language.memory())?;
            if !self.model.language.holds(test, state).map_err(Stop::from)? {
                details.extend(
                    self.explanation
                        .as_ref()
                        .map(|_| format!("it is false in {}", self.model.language.view(state))),
                );
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub(super) fn triple(
        &mut self,
        [phi, action, psi]: &[Text; 3],
        details: &mut Vec<String>,
    ) -> Evaluated<bool> {
        let enabled = self.test(action)?;
        let act = self.model.language.enabled_by(enabled).ok_or(Skipped::Undefined)?;
        let triple = (self.test(phi)?, act, self.test(psi)?);
        match act {
            Act::Basic(_) => self.find_universe()?,
            Act::Conditional(_) => self.find_reachable()?,
        }
        let (GoalDialect { universe, reachable, triples, .. }, goal) =
            (&mut self.dialect, &mut self.model.language);
        let states = if matches!(act, Act::Basic(_)) { universe } else { reachable };
        let breach = match triples.get(&triple) {
            Some(&known) => known,
            None => *triples.entry(triple).or_insert(goal.breach(triple, states, &mut self.budget)?),
        };
        details.extend(breach.filter(|_| self.explanation.is_some()).map(|Breach { state, target }| {
            match target {
                Some(target) => {
                    format!("from {} it leads to {}", goal.view(states[state]), goal.view(target))
                }
                None => format!("in {} it is not enabled", goal.view(states[state])),
            }
        }));
        Ok(breach.is_none())
    }

    pub(super) fn is_outline_proved(&mut self, details: &mut Vec<String>) -> Evaluated<bool> {
        self.model.language.start_at(self.own);
        // The lines widen the universe, and the other facts of the statement keep the one that they all share.
        let mut copy = self.model.twin().expect("a GOAL agent has a twin");
        let outline = outline::prove_within(&mut copy, &self.budget);
        self.ranges.extend(outline.universe.is_some().then_some(UNIVERSE));
        let open = || outline.lines.iter().filter(|line| line.verdict != Verdict::Holds);
        match open().find_map(|line| Some((&line.name, line.failure.as_ref()?))) {
            Some((name, failure)) => {
                details.push(format!("`{name}` is not proved: {}", failure.reason));
                Ok(false)
            }
            None if outline.lines.is_empty() => Err(self.lacks("there is no `prove` line".into())),
            None => open()
                .next()
                .map_or(Ok(true), |line| Err(line.limit.clone().unwrap_or(Stop::Interrupted).into())),
        }
    }
}
