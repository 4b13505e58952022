//! Every tool for every language, behind one trait object. Each is compiled for the language that it
//! runs on, so the only dynamic call is the one that starts it.

use std::any::Any;

use triapl_check::equivalence::Operand;
use triapl_check::excerpt::{Excerpt, Focus, excerpt};
use triapl_check::rounds::{Rounds, rounds};
use triapl_check::temporal::Verification;
use triapl_check::{Chain, Comparison, Exploration, Family, Options, Outcomes, Semantics, StateGraph};
use triapl_equivalence::Observed;
use triapl_kernel::temporal::Property;
use triapl_kernel::{Budget, Interpreter, Language, Model, Stop};
use triapl_operational::{Stepper, System, Tree};
use triapl_syntax::Message;

pub trait Tools: Any + Send {
    fn names(&self) -> Vec<String>;
    fn resolve(&mut self, interpreter: &str) -> Result<Interpreter, Vec<Message>>;
    fn compare(&mut self, interpreter: &Interpreter, options: &Options) -> Comparison;
    fn outcomes(
        &mut self,
        semantics: Semantics,
        interpreter: Option<&Interpreter>,
        options: &Options,
    ) -> Outcomes;
    fn explore(
        &mut self,
        interpreter: Option<&Interpreter>,
        drawn: usize,
        options: &Options,
    ) -> (Exploration, StateGraph);
    fn tree(&mut self, interpreter: Option<&Interpreter>, options: &Options) -> Tree;
    fn chain(&mut self, interpreter: &Interpreter, options: &Options) -> Chain;
    fn family(&mut self, family: &[Interpreter], options: &Options) -> Family;
    fn definition(&mut self, interpreter: &str) -> Option<String>;
    fn excerpt(&mut self, interpreter: Option<&Interpreter>, focus: &Focus<'_>) -> Result<Excerpt, Stop>;
    fn rounds(
        &mut self,
        interpreter: &Interpreter,
        count: usize,
        budget: &mut Budget,
    ) -> Result<Rounds, Stop>;
    fn property_names(&self) -> Vec<String>;
    fn property(&mut self, text: &str) -> (Option<Property>, Vec<Message>);
    fn verify(
        &mut self,
        interpreter: Option<&Interpreter>,
        properties: &[Property],
        options: &Options,
    ) -> Verification;
    fn stepper(&mut self, interpreter: Option<&Interpreter>) -> Box<dyn Stepper + '_>;
    fn unlisted(&mut self, observed: &Observed<'_>) -> Vec<(String, String)>;
    fn operand(
        &mut self,
        interpreter: Option<&Interpreter>,
        observed: &mut Observed<'_>,
        budget: Budget,
    ) -> Operand<'_>;
}

impl<L: Language> Tools for Model<L> {
    fn names(&self) -> Vec<String> {
        self.interpreter_names()
    }

    fn resolve(&mut self, interpreter: &str) -> Result<Interpreter, Vec<Message>> {
        self.interpreter(interpreter)
    }

    fn compare(&mut self, interpreter: &Interpreter, options: &Options) -> Comparison {
        triapl_check::compare(self, interpreter, options)
    }

    fn outcomes(
        &mut self,
        semantics: Semantics,
        interpreter: Option<&Interpreter>,
        options: &Options,
    ) -> Outcomes {
        triapl_check::outcomes(self, semantics, interpreter, options)
    }

    fn explore(
        &mut self,
        interpreter: Option<&Interpreter>,
        drawn: usize,
        options: &Options,
    ) -> (Exploration, StateGraph) {
        triapl_check::explore(self, interpreter, drawn, options)
    }

    fn tree(&mut self, interpreter: Option<&Interpreter>, options: &Options) -> Tree {
        System::new(self, interpreter).tree(options.rows, &Budget::new(&options.limits))
    }

    fn chain(&mut self, interpreter: &Interpreter, options: &Options) -> Chain {
        triapl_check::chain(self, interpreter, options)
    }

    fn family(&mut self, family: &[Interpreter], options: &Options) -> Family {
        triapl_check::interpreters(self, family, options)
    }

    fn definition(&mut self, interpreter: &str) -> Option<String> {
        self.interpreter(interpreter).ok().map(|interpreter| self.programs.definition(interpreter.program))
    }

    fn excerpt(&mut self, interpreter: Option<&Interpreter>, focus: &Focus<'_>) -> Result<Excerpt, Stop> {
        Ok(excerpt(System::new(self, interpreter), focus)?)
    }

    fn rounds(
        &mut self,
        interpreter: &Interpreter,
        count: usize,
        budget: &mut Budget,
    ) -> Result<Rounds, Stop> {
        rounds(self, interpreter, count, budget)
    }

    fn property_names(&self) -> Vec<String> {
        Model::property_names(self)
    }

    fn property(&mut self, text: &str) -> (Option<Property>, Vec<Message>) {
        Model::property(self, text)
    }

    fn verify(
        &mut self,
        interpreter: Option<&Interpreter>,
        properties: &[Property],
        options: &Options,
    ) -> Verification {
        triapl_check::temporal::verify(self, interpreter, properties, options)
    }

    fn stepper(&mut self, interpreter: Option<&Interpreter>) -> Box<dyn Stepper + '_> {
        System::new(self, interpreter).stepper()
    }

    fn unlisted(&mut self, observed: &Observed<'_>) -> Vec<(String, String)> {
        triapl_check::equivalence::unlisted(&mut self.language, observed)
    }

    fn operand(
        &mut self,
        interpreter: Option<&Interpreter>,
        observed: &mut Observed<'_>,
        budget: Budget,
    ) -> Operand<'_> {
        Operand::agent(self, interpreter, observed, budget)
    }
}
