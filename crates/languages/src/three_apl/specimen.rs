//! A system as sweeps see it.

use triapl_kernel::{Erased, Model, Undecided};
use triapl_syntax::{Message, Source};

use super::{Goal, Syntax, System, generator, mixed_generator};
use crate::frontend::Frontend;
use crate::specimen::{Species, Specimen};
use crate::{Additions, Input, file};

const EXAMPLE: &str = "language 3apl. sort item = 1..2. beliefs f, done, p(1), q(1), link(1, 2), path(1, 2).
        abstract go, get(X). action a, b, c(X). plan E. rule a ~> E. rule a ~> E. rule a ~> E. rule a ~> E.";

impl Specimen for System {
    type Language = Erased;

    fn species() -> Vec<Species<System>> {
        vec![
            Species { language: Syntax::NAME, example: EXAMPLE, strategy: generator::system },
            mixed_generator::species(),
        ]
    }

    fn parse(source: Source) -> Result<System, Vec<Message>> {
        file::within::<Syntax, _>(source, |c| {
            file::gather::<Syntax>(c).check(c.peek().span, c.diagnostics).system
        })
    }

    fn open(source: impl Into<Input>) -> Result<Model<Erased>, Vec<Message>> {
        file::load::<Syntax>(source.into())
    }

    fn model_with(&self, additions: &Additions) -> Result<Model<Erased>, Vec<Message>> {
        file::extended::<Syntax>(self.model(), additions)
    }

    fn model(&self) -> Model<Erased> {
        self.try_model().expect("a legal system is within the limits")
    }

    fn deletions(&self) -> Vec<System> {
        self.smaller()
    }

    fn renumbered(&self) -> System {
        let mut renamed = self.clone();
        let rules = renamed.agents.iter_mut().flat_map(|agent| &mut agent.rules);
        rules.zip(1..).for_each(|(rule, number)| rule.name = format!("r{number}").into());
        renamed
    }

    /// The basic goals and goal variables in its goals, heads and bodies.
    fn size(&self) -> usize {
        let goals = self
            .agents
            .iter()
            .flat_map(|agent| agent.plans().chain(agent.rules.iter().map(|rule| &rule.head)));
        goals.flat_map(Goal::subgoals).filter(|goal| goal.parts().is_empty() && **goal != Goal::Empty).count()
    }
}

impl System {
    /// The model of a variant. It may lack a rule that the additions name, and then has only the built-in interpreters.
    pub fn try_model_with(&self, additions: &Additions) -> Result<Model<Erased>, Undecided> {
        file::extended::<Syntax>(self.try_model()?, additions).or_else(|_| self.try_model())
    }
}
