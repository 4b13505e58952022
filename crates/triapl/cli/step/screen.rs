//! What each command of the stepper shows.

use triapl::Stepper;
use triapl::language::Obstacle;
use triapl::report::Mark;
use triapl_render::{Page, Text, stepper as show};

use super::choices;
use crate::failure::Failure;
use crate::output;

pub struct Screen<'a> {
    pub stepper: &'a mut dyn Stepper,
    pub page: Page,
    pub rows: usize,
}

impl Screen<'_> {
    pub fn flush(&mut self) -> Result<(), Failure> {
        output::print_text(&std::mem::take(&mut self.page).finish())
    }

    pub fn state(&mut self, after: usize) {
        self.page.line(if after == 0 { "At the start:".to_string() } else { format!("After step {after}:") });
        show::state(&mut self.page, &self.stepper.state(after));
    }

    /// Nothing is left out here, however long the plan.
    pub fn whole_state(&mut self) {
        for part in self.stepper.state(self.stepper.steps()).parts() {
            self.page.line(format!("  {}: {part}", part.name));
        }
    }

    /// What each step from `first` on changed. Of a long run only the end is shown.
    pub fn steps_from(&mut self, first: usize, with_derivations: bool) -> Result<(), Failure> {
        let run = self.stepper.run();
        let shown = first.max(run.steps.len().saturating_sub(self.rows));
        show::skipped(&mut self.page, shown - first);
        for (step, label) in run.steps.iter().enumerate().skip(shown) {
            show::step(
                &mut self.page,
                step + 1,
                label,
                &self.stepper.state(step),
                &self.stepper.state(step + 1),
            );
            if with_derivations {
                self.stepper.derivation(step)?.write(&mut self.page);
            }
        }
        Ok(())
    }

    /// Whether the run has ended, and why.
    pub fn ending(&mut self) -> Result<(), Failure> {
        let mark = self.stepper.mark()?;
        show::status(&mut self.page, mark, self.stepper.run().loop_from);
        if mark == Some(Mark::Stuck) {
            show::obstacles(&mut self.page, "  ", &self.stepper.why_stuck());
        }
        Ok(())
    }

    /// That, and the moves from here.
    pub fn moves(&mut self) -> Result<(), Failure> {
        self.ending()?;
        let moves = self.stepper.moves()?;
        if !moves.is_empty() {
            self.page.line("Moves:");
            show::moves(&mut self.page, &self.stepper.state(self.stepper.steps()), &moves, self.rows);
        }
        Ok(())
    }

    /// Takes steps, and shows those that were taken even if a later one fails.
    pub fn advance(
        &mut self,
        take: impl FnOnce(&mut dyn Stepper) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        let before = self.stepper.steps();
        let result = take(self.stepper);
        if result.is_ok() || self.stepper.steps() > before {
            self.steps_from(before, false)?;
            self.moves()?;
        }
        result
    }

    pub fn undo(&mut self, steps: usize) -> Result<(), Failure> {
        if (0..steps).take_while(|_| self.stepper.undo()).count() == 0 {
            self.page.line("There is no step to take back.");
            return Ok(());
        }
        self.state(self.stepper.steps());
        self.moves()
    }

    pub fn run(&mut self) -> Result<(), Failure> {
        self.steps_from(0, false)?;
        self.page.line(format!("--choices {}", triapl_render::quoted(&self.stepper.run().choices)));
        Ok(())
    }

    /// The derivation of the last step, or of a move that is then not taken.
    pub fn derive(&mut self, choice: &str) -> Result<(), Failure> {
        let before = self.stepper.steps();
        let derivation = choices::take_all(self.stepper, choice).and_then(|()| match self.stepper.steps() {
            0 => Err(Failure::Usage("no step has been taken; `derive 1` shows the first move".into())),
            steps => Ok(self.stepper.derivation(steps - 1)?),
        });
        while self.stepper.steps() > before {
            self.stepper.undo();
        }
        derivation?.write(&mut self.page);
        Ok(())
    }

    pub fn why(&mut self, name: &str) -> Result<(), Failure> {
        let (obstacles, labels) = (obstacles(self.stepper, name)?, self.stepper.labels()?);
        let possible: Vec<_> =
            (1..).zip(&labels).filter(|(_, label)| choices::is_named(label, name)).collect();
        for (number, label) in &possible {
            self.page.line(format!("{label} is possible: it is move {number}."));
        }
        match (obstacles.is_empty(), name) {
            (false, _) => self.page.line("Not possible:"),
            (true, "") => self.page.line("Every rule applies."),
            (true, _) if possible.is_empty() => {
                self.page.line(format!("`{name}` is no rule, and not the next action."))
            }
            (true, _) => {}
        }
        show::obstacles(&mut self.page, "  ", &obstacles);
        Ok(())
    }
}

/// The obstacles to what goes by `name`; all of them if that is empty.
pub fn obstacles(stepper: &mut dyn Stepper, name: &str) -> Result<Vec<Obstacle>, Failure> {
    let mut obstacles = stepper.obstacles()?;
    obstacles.retain(|obstacle| name.is_empty() || choices::is_named(&obstacle.subject, name));
    Ok(obstacles)
}
