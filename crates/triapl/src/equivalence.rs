//! Bisimilarities, trace equivalences and preorders, between agents and Aldebaran files.
//!
//! ```
//! use triapl::equivalence::{Relation, System};
//! use triapl::{Agent, Options, Verdict};
//!
//! let text = "action a => +p. plan a. interpreter lazy = while notEmptyPlan do execute + skip od.";
//! let mut object = System::agent("object level", Agent::parse(text)?, None)?;
//! let mut lazy = System::agent("lazy", Agent::parse(text)?, Some("lazy"))?;
//! let options = Options::default();
//!
//! // The interpreter may idle for ever, which only a relation that respects divergence sees.
//! assert_eq!(object.compare(&mut lazy, Relation::Weak, &options).verdict, Verdict::Holds);
//! let witness = object.compare(&mut lazy, Relation::DivergenceWeak, &options).witness.unwrap();
//! assert_eq!(witness.formula, "[[diverge]]false");
//! # Ok::<(), triapl::Error>(())
//! ```

use std::path::Path;

pub use triapl_check::equivalence::{
    Answer, Certificate, Equivalence, Examination, Reduction, Rejection, Summary,
};
use triapl_check::equivalence::{Operand, decide, examine, reduce};
use triapl_equivalence::Observed;
use triapl_equivalence::aut::Aut;
pub use triapl_equivalence::{Definition, Distinction, Observation, Relation, Side};
use triapl_kernel::{Budget, Interpreter};
use triapl_syntax::{Source, split_outermost};

use crate::{Agent, Error, Options, input};

/// A labelled transition system. What is seen of it is [`Options::observation`].
pub struct System {
    name: String,
    origin: Origin,
}

enum Origin {
    Aut(Aut),
    Agent(Agent, Option<Interpreter>),
}

impl System {
    /// An agent at the object level, or under an interpreter. Reports call it `name`.
    pub fn agent(name: &str, mut agent: Agent, interpreter: Option<&str>) -> Result<System, Error> {
        let interpreter = interpreter.map(|interpreter| agent.resolve(interpreter)).transpose()?;
        Ok(System { name: name.to_string(), origin: Origin::Agent(agent, interpreter) })
    }

    /// The contents of an Aldebaran file.
    pub fn parse_aut(name: &str, contents: impl AsRef<[u8]>) -> Result<System, Error> {
        System::aut(&Source::new(name, contents))
    }

    /// Reads an Aldebaran file, or standard input if the path is `-`.
    pub fn open_aut(path: impl AsRef<Path>) -> Result<System, Error> {
        System::aut(&input::read(path.as_ref(), input::DATA)?)
    }

    fn aut(source: &Source) -> Result<System, Error> {
        Ok(System { name: source.name().to_string(), origin: Origin::Aut(Aut::read(source)?) })
    }

    /// Decides one relation, with this system on the left.
    pub fn compare(&mut self, right: &mut System, relation: Relation, options: &Options) -> Equivalence {
        self.compare_all(right, relation, &[], false, options)
    }

    /// The same. If the relation holds, the report has a [`Certificate`].
    pub fn certify(&mut self, right: &mut System, relation: Relation, options: &Options) -> Equivalence {
        self.compare_all(right, relation, &[], true, options)
    }

    /// Decides or certifies `relation`, and gives a table with the verdicts on `table` too.
    pub fn compare_all(
        &mut self,
        right: &mut System,
        relation: Relation,
        table: &[Relation],
        certify: bool,
        options: &Options,
    ) -> Equivalence {
        let (budget, mut observed) = (Budget::new(&options.limits), Observed::new(&options.observation));
        decide(self.beside(right, &mut observed, &budget), relation, table, certify, &observed, &budget)
    }

    /// Checks that a certificate proves `relation`, under the observation of `options`.
    ///
    /// It fails if the certificate names a state that is not reachable.
    pub fn check(
        &mut self,
        right: &mut System,
        certificate: &Certificate,
        relation: Relation,
        options: &Options,
    ) -> Result<Examination, Error> {
        let (budget, mut observed) = (Budget::new(&options.limits), Observed::new(&options.observation));
        Ok(examine(self.beside(right, &mut observed, &budget), certificate, relation, &observed, &budget)?)
    }

    /// The quotient of the reachable part by an equivalence. Without one, that part as it is observed.
    pub fn reduce(&mut self, relation: Option<Relation>, options: &Options) -> Reduction {
        let (budget, mut observed) = (Budget::new(&options.limits), Observed::new(&options.observation));
        reduce(self.operand(&mut observed, budget.share("state graph", 2)), relation, &observed, &budget)
    }

    pub(crate) fn beside<'a>(
        &'a mut self,
        right: &'a mut System,
        observed: &mut Observed<'_>,
        budget: &Budget,
    ) -> [Operand<'a>; 2] {
        if let (Origin::Agent(left, _), Origin::Agent(right, _)) = (&mut self.origin, &mut right.origin) {
            observed.set_side_by_side([left, right].map(|agent| agent.tools.unlisted(observed)));
        }
        [self.operand(observed, budget.share("left", 3)), right.operand(observed, budget.share("right", 2))]
    }

    fn operand(&mut self, observed: &mut Observed<'_>, budget: Budget) -> Operand<'_> {
        let mut operand = match &mut self.origin {
            Origin::Aut(aut) => Operand::aut(aut, observed),
            Origin::Agent(agent, interpreter) => agent.tools.operand(interpreter.as_ref(), observed, budget),
        };
        operand.summary.name = self.name.clone();
        operand
    }
}

/// Reads a certificate, or a relation written by hand, from the contents of a RON file.
pub fn parse_certificate(name: &str, contents: impl AsRef<[u8]>) -> Result<Certificate, Error> {
    Ok(Certificate::read(Source::new(name, contents))?)
}

/// The same from a file, or from standard input if the path is `-`.
pub fn open_certificate(path: impl AsRef<Path>) -> Result<Certificate, Error> {
    Ok(Certificate::read(input::read(path.as_ref(), input::DATA)?)?)
}

/// The items of a list. A comma within brackets or in a string belongs to its item.
#[doc(hidden)]
pub fn patterns(list: &str, also_at_spaces: bool) -> impl Iterator<Item = &str> {
    let separates = |c: char| c == ',' || (also_at_spaces && (c == '\u{feff}' || c.is_whitespace()));
    split_outermost(list, separates).into_iter().map(str::trim).filter(|word| !word.is_empty())
}
