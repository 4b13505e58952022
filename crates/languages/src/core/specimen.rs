//! A core agent as sweeps see it.

use triapl_kernel::Model;
use triapl_syntax::{Message, Source};

use super::{Agent, Core, Syntax, generator, ground};
use crate::frontend::Frontend;
use crate::specimen::{Species, Specimen};
use crate::{Additions, Input, file};

const EXAMPLE: &str = "beliefs p, q, r. abstract go. action a, b, c, d, e. plan E.
        rule a ~> E. rule a ~> E. rule a ~> E. rule a ~> E. rule a ~> E.";

impl Specimen for Agent {
    type Language = Core;

    fn species() -> Vec<Species<Agent>> {
        vec![Species { language: Syntax::NAME, example: EXAMPLE, strategy: generator::agent }]
    }

    fn parse(source: Source) -> Result<Agent, Vec<Message>> {
        file::within::<Syntax, _>(source, |c| {
            ground::ground(file::gather(c), c.peek().span, c.diagnostics).agent
        })
    }

    fn open(source: impl Into<Input>) -> Result<Model<Core>, Vec<Message>> {
        Agent::load(source.into())
    }

    fn model_with(&self, additions: &Additions) -> Result<Model<Core>, Vec<Message>> {
        file::extended::<Syntax>(self.model(), additions)
    }

    fn model(&self) -> Model<Core> {
        let names: Vec<_> = self.rules.iter().map(|rule| rule.name.clone()).collect();
        self.model_over(Default::default(), &names, Vec::new())
    }

    fn deletions(&self) -> Vec<Agent> {
        self.smaller()
    }

    fn renumbered(&self) -> Agent {
        let mut renamed = self.clone();
        renamed.rules.iter_mut().zip(1..).for_each(|(rule, number)| rule.name = format!("r{number}").into());
        renamed
    }

    fn size(&self) -> usize {
        self.symbols().count()
    }
}
