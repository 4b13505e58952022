//! One run, extended and taken back a step at a time.

use std::sync::Arc;

use serde::Serialize;
use triapl_kernel::{Derivation, Label, Language, Obstacle, Stop, View};

use crate::graph::Mark;
use crate::run::Run;
use crate::system::{Configuration, Steps, System};

/// A transition that can be taken next.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Move {
    /// Its label.
    pub label: Arc<str>,
    /// Where it leads.
    pub target: View,
}

/// A run in the making, in any language. Moves are numbered from 0, and the steps taken from 0 too.
///
/// A method fails only if the language cannot decide a premise.
pub trait Stepper {
    /// The number of steps taken.
    fn steps(&self) -> usize;

    /// The state after that many of the steps taken.
    fn state(&self, after: usize) -> View;

    /// The labels of the possible moves.
    fn labels(&mut self) -> Result<Vec<Arc<str>>, Stop>;

    /// The possible moves.
    fn moves(&mut self) -> Result<Vec<Move>, Stop>;

    /// Takes a move. `false` if there is none of that number.
    fn take(&mut self, number: usize) -> Result<bool, Stop>;

    /// Takes the last step back. `false` at the start.
    fn undo(&mut self) -> bool;

    /// Whether the current state is finished or stuck, or else repeats an earlier one.
    fn mark(&mut self) -> Result<Option<Mark>, Stop>;

    /// The derivation of a step that was taken.
    fn derivation(&mut self, step: usize) -> Result<Derivation, Stop>;

    /// The derivations of the first `most` of the possible moves.
    fn next_derivations(&mut self, most: usize) -> Result<Vec<Derivation>, Stop> {
        let mut derivations = Vec::new();
        while derivations.len() < most && self.take(derivations.len())? {
            let derivation = self.derivation(self.steps() - 1);
            self.undo();
            derivations.push(derivation?);
        }
        Ok(derivations)
    }

    /// In a system of several agents, who took a step: one agent, or a sender and then a receiver.
    fn parties(&self, _step: usize) -> Vec<String> {
        Vec::new()
    }

    /// Why the transitions that came closest are not possible now.
    fn why_stuck(&mut self) -> Vec<Obstacle>;

    /// Why each other rule gives no transition now.
    fn obstacles(&mut self) -> Result<Vec<Obstacle>, Stop>;

    /// The steps taken. It is a lasso if it has come back to an earlier state.
    fn run(&self) -> Run;
}

struct Walk<'a, L: Language> {
    system: System<'a, L>,
    /// One more than there are steps.
    visited: Vec<Configuration<L::State>>,
    choices: Vec<usize>,
    labels: Vec<(Label, Arc<str>)>,
}

impl<'a, L: Language> System<'a, L> {
    pub fn stepper(self) -> Box<dyn Stepper + 'a> {
        let visited = vec![self.initial()];
        Box::new(Walk { system: self, visited, choices: Vec::new(), labels: Vec::new() })
    }
}

impl<L: Language> Walk<'_, L> {
    fn current(&self) -> Configuration<L::State> {
        self.visited[self.choices.len()]
    }

    fn next(&mut self) -> Result<Steps<L, ()>, Stop> {
        Ok(self.system.steps(self.current())?)
    }

    fn earlier_visit(&self) -> Option<usize> {
        self.visited[..self.choices.len()].iter().rposition(|&earlier| earlier == self.current())
    }
}

impl<L: Language> Stepper for Walk<'_, L> {
    fn steps(&self) -> usize {
        self.choices.len()
    }

    fn state(&self, after: usize) -> View {
        self.system.view(self.visited[after])
    }

    fn labels(&mut self) -> Result<Vec<Arc<str>>, Stop> {
        Ok(self.next()?.iter().map(|step| self.system.label(step.label)).collect())
    }

    fn moves(&mut self) -> Result<Vec<Move>, Stop> {
        let steps = self.next()?;
        Ok(steps
            .iter()
            .map(|step| Move { label: self.system.label(step.label), target: self.system.view(step.target) })
            .collect())
    }

    fn take(&mut self, number: usize) -> Result<bool, Stop> {
        let Some(&step) = self.next()?.get(number) else { return Ok(false) };
        let label = self.system.label(step.label);
        self.labels.push((step.label, label));
        self.visited.push(step.target);
        self.choices.push(number);
        Ok(true)
    }

    fn undo(&mut self) -> bool {
        self.labels.pop();
        self.choices.pop().and_then(|_| self.visited.pop()).is_some()
    }

    fn mark(&mut self) -> Result<Option<Mark>, Stop> {
        Ok(if self.system.is_final(self.current()) {
            Some(Mark::Finished)
        } else if self.next()?.is_empty() {
            Some(Mark::Stuck)
        } else {
            self.earlier_visit().map(|_| Mark::Repeating)
        })
    }

    fn derivation(&mut self, step: usize) -> Result<Derivation, Stop> {
        Ok(self.system.steps::<Derivation>(self.visited[step])?.swap_remove(self.choices[step]).proof)
    }

    fn parties(&self, step: usize) -> Vec<String> {
        let label = self.labels[step].0;
        if label == Label::IDLE { Vec::new() } else { self.system.model().language.parties(label) }
    }

    fn why_stuck(&mut self) -> Vec<Obstacle> {
        self.system.why_stuck(self.current())
    }

    fn obstacles(&mut self) -> Result<Vec<Obstacle>, Stop> {
        Ok(self.system.obstacles(self.current())?)
    }

    fn run(&self) -> Run {
        Run::new(
            self.system.interpreter_name(),
            self.labels.iter().map(|(_, text)| text.clone()).collect(),
            &self.choices,
            self.earlier_visit(),
        )
    }
}
