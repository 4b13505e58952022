//! A system as sweeps see it.

use std::sync::Arc;

use triapl_claims::specimen::{Generator, Specimen};
use triapl_kernel::file::{Additions, Frontend};
use triapl_kernel::{Erased, Model, Undecided, file};
use triapl_syntax::{Message, Source};

use super::{Goal, Syntax, System};

const EXAMPLE: &str = "language 3apl. sort item = 1..2. beliefs f, done, p(1), q(1), link(1, 2), path(1, 2).
        abstract go, get(X). action a, b, c(X). plan E. rule a ~> E. rule a ~> E. rule a ~> E. rule a ~> E.";

pub fn generator() -> Generator<System> {
    let recipe = Arc::new(crate::generator::system);
    Generator {
        language: Syntax::NAME,
        example: EXAMPLE,
        recipe,
        parse: System::parse,
        open: file::load::<Syntax>,
    }
}

impl System {
    /// The program of a file. Its interpreters and properties are passed over.
    pub fn parse(source: Source) -> Result<System, Vec<Message>> {
        file::within::<Syntax, _>(source, |c| {
            file::gather::<Syntax>(c).check(c.peek().span, c.diagnostics).system
        })
    }
}

impl Specimen for System {
    type Language = Erased;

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
