//! A core agent as sweeps see it.

use std::sync::Arc;

use triapl_claims::specimen::{Generator, Specimen};
use triapl_kernel::file::{Additions, Frontend};
use triapl_kernel::{Model, file};
use triapl_syntax::{Message, Source};

use super::{Agent, Core, Syntax, ground};

const EXAMPLE: &str = "beliefs p, q, r. abstract go. action a, b, c, d, e. plan E.
        rule a ~> E. rule a ~> E. rule a ~> E. rule a ~> E. rule a ~> E.";

pub fn generator() -> Generator<Agent> {
    let recipe = Arc::new(crate::generator::agent);
    Generator { language: Syntax::NAME, example: EXAMPLE, recipe, parse: Agent::parse, open: Agent::load }
}

impl Agent {
    /// The program of a file. Its interpreters and properties are passed over.
    pub fn parse(source: Source) -> Result<Agent, Vec<Message>> {
        file::within::<Syntax, _>(source, |c| {
            ground::ground(file::gather(c), c.peek().span, c.diagnostics).agent
        })
    }
}

impl Specimen for Agent {
    type Language = Core;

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
