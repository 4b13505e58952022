//! A system as sweeps see it.

use proptest::strategy::{BoxedStrategy, Strategy};
use triapl_kernel::Model;
use triapl_syntax::{Message, Source};

use super::{Goal, Syntax, System, ThreeApl, generator};
use crate::file;
use crate::frontend::Frontend;
use crate::specimen::Specimen;

impl Specimen for System {
    type Language = ThreeApl;

    const LANGUAGE: &'static str = Syntax::NAME;
    const EXAMPLE: &'static str =
        "language 3apl. sort item = 1..2. beliefs f, done, p(1), q(1), link(1, 2), path(1, 2).
        abstract go, get(X). action a, b, c(X). plan E. rule a ~> E. rule a ~> E. rule a ~> E. rule a ~> E.";

    fn parse(source: Source) -> Result<System, Vec<Message>> {
        file::within::<Syntax, _>(source, |c| {
            file::gather::<Syntax>(c).check(c.peek().span, c.diagnostics).system
        })
    }

    fn open(source: Source) -> Result<Model<ThreeApl>, Vec<Message>> {
        file::load::<Syntax>(source.into())
    }

    fn model(&self) -> Model<ThreeApl> {
        self.try_model().expect("a legal system is within the limits")
    }

    fn strategy() -> BoxedStrategy<System> {
        generator::system().boxed()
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
