//! Words for what the axioms did: the lines of a derivation, and the premise that fails where there is no step.

use rustc_hash::FxHashSet;
use triapl_kernel::{Derivation, Obstacle, Undecided};
use triapl_logic::first_order::{Expr, Head};

use super::language::Configuration;
use super::rules::Event;
use super::shape::{Programs, Shape};
use super::theory::Situation;
use super::{ConGolog, Operator};

/// A `pi` can have as many reasons as its sort has members.
const MAX_OBSTACLES: usize = 30;

impl ConGolog {
    #[inline(never)]
    pub(super) fn conclusion(
        &self,
        rule: &str,
        source: Configuration,
        event: Event,
        target: Configuration,
    ) -> Derivation {
        Derivation::transition(rule, self.show(source), self.spell_event(event), self.show(target))
    }

    pub(super) fn satisfaction(&self, situation: Situation, formula: Expr) -> String {
        format!("{{{}}} ⊨ {}", self.true_atoms(situation).join(", "), self.expressions.to_query(formula))
    }

    pub(super) fn spell_event(&self, event: Event) -> String {
        match event {
            Event::Action(action) => format!("execute({})", self.expressions.to_term(action)),
            Event::Test(formula) => format!("test({})", self.expressions.to_query(formula)),
        }
    }

    /// Goes to each action and test with which the program can start, as `Trans` does.
    pub(super) fn explain(
        &mut self,
        state: Configuration,
        found: &mut Vec<Obstacle>,
    ) -> Result<(), Undecided> {
        let (mut pending, mut seen) = (vec![state.program], FxHashSet::default());
        self.trans::<()>(state)?;
        while let Some(program) = pending.pop().filter(|_| found.len() < MAX_OBSTACLES) {
            if !seen.insert(program) {
                continue;
            }
            match self.expressions.shape(program) {
                Shape::Nil => {}
                Shape::Test(formula) => found.extend(self.unmet(Event::Test(formula), formula, state, "")?),
                Shape::Atom(atom) => match self.body(atom)? {
                    Some(body) => pending.push(body),
                    None => {
                        let precondition = self.theory.precondition(atom, &mut self.expressions)?;
                        found.extend(self.unmet(
                            Event::Action(atom),
                            precondition,
                            state,
                            "it is not possible: ",
                        )?)
                    }
                },
                Shape::Pick { variable, sort, body } => {
                    let instances = self.instances(variable, sort, body)?;
                    if instances.is_empty() {
                        let subject = self.expressions.to_program(program).to_string();
                        found.push(Obstacle::new(subject, "its sort has no members"));
                    }
                    pending.extend(instances.into_iter().rev())
                }
                Shape::Composed(Operator::Sequence, first, second) => {
                    pending.extend(self.may_end(first).then_some(second).into_iter().chain([first]))
                }
                Shape::Composed(operator, left, right) => {
                    if operator == Operator::Priority {
                        self.withheld(state, left, right, found)?;
                    }
                    pending.extend([right, left])
                }
            }
        }
        Ok(())
    }

    /// Names the first conjunct that is false.
    fn unmet(
        &mut self,
        event: Event,
        formula: Expr,
        state: Configuration,
        preface: &str,
    ) -> Result<Option<Obstacle>, Undecided> {
        let is_conjunction = self.expressions.head(formula) == Head::And;
        for part in if is_conjunction { self.expressions.arguments(formula).to_vec() } else { vec![formula] }
        {
            if !self.theory.holds(part, state.situation, &mut self.expressions)? {
                let reason = format!("{preface}`{}` is false", self.expressions.to_query(part));
                return Ok(Some(Obstacle::new(self.spell_event(event), reason)));
            }
        }
        Ok(None)
    }

    fn withheld(
        &mut self,
        state: Configuration,
        left: Expr,
        right: Expr,
        found: &mut Vec<Obstacle>,
    ) -> Result<(), Undecided> {
        let Some(urgent) =
            self.trans::<()>(Configuration { program: left, ..state })?.first().map(|step| step.event)
        else {
            return Ok(());
        };
        let reason = format!("the left side of its `>>` can take the step `{}`", self.spell_event(urgent));
        for step in self.trans::<()>(Configuration { program: right, ..state })? {
            let obstacle = Obstacle::new(self.spell_event(step.event), &reason);
            if found.len() < MAX_OBSTACLES && !found.contains(&obstacle) {
                found.push(obstacle);
            }
        }
        Ok(())
    }
}
