//! A ground GOAL agent as plain data (definition 11.1.4). It displays as a file.

use std::fmt;
use std::sync::Arc;

use triapl_common::schema::Clause;
use triapl_kernel::file::Input;
use triapl_kernel::{Model, file};
use triapl_logic::{Formula, Sentence};
use triapl_syntax::Message;

use super::{Goal, Syntax};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Agent {
    /// Beliefs that no action removes. States are shown without them.
    pub knowledge: Vec<Sentence>,
    pub beliefs: Vec<Sentence>,
    pub goals: Vec<Sentence>,
    /// Bcap, and with it the belief update function T.
    pub clauses: Vec<Clause>,
    /// Instances of action schemas that their comparisons rule out.
    pub ruled_out: Vec<Arc<str>>,
    /// Π.
    pub conditionals: Vec<Conditional>,
    /// What the universe of mental states has besides what the agent can come to believe.
    pub further_beliefs: Vec<Sentence>,
    /// The same for goals.
    pub further_goals: Vec<Sentence>,
    pub outline: Vec<Line>,
}

/// `φ -> do(a)` (definition 11.1.3).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conditional {
    pub name: Arc<str>,
    pub condition: Mental,
    pub capability: Capability,
}

/// A member of Cap.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Capability {
    Update(Arc<str>),
    Adopt(Sentence),
    Drop(Sentence),
}

/// What can be enabled, and can stand in a Hoare triple.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Action {
    Basic(Capability),
    Conditional(Arc<str>),
}

/// A mental state formula (definition 11.1.2), with `enabled` (definition 11.1.10).
pub type Mental = Formula<Basic>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Basic {
    Believes(Sentence),
    Wants(Sentence),
    Enabled(Action),
    /// Some conditional action is enabled.
    Active,
    /// None is, and no goal is left.
    Finished,
}

/// A line of a proof outline.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Line {
    pub name: Arc<str>,
    pub assertion: Assertion<Mental, Action>,
    /// The assertion as it is shown: as written, with the values of its variables.
    pub text: String,
}

/// What the proof theory can say, with formulas `F` and actions `A`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Assertion<F, A> {
    /// init → φ
    Initially(F),
    Invariant(F),
    Triple(F, A, F),
    Unless(F, F),
    Ensures(F, F),
    LeadsTo(F, F),
}

impl<F, A> Assertion<F, A> {
    /// Its left side, if it has one.
    pub fn premise(&self) -> Option<&F> {
        match self {
            Assertion::Initially(_) | Assertion::Invariant(_) => None,
            Assertion::Triple(phi, ..)
            | Assertion::Unless(phi, _)
            | Assertion::Ensures(phi, _)
            | Assertion::LeadsTo(phi, _) => Some(phi),
        }
    }

    /// The same assertion with other parts. Both functions get `context`.
    pub(super) fn try_map<C, G, B, E>(
        &self,
        context: &mut C,
        formula: impl Fn(&mut C, &F) -> Result<G, E>,
        action: impl Fn(&mut C, &A) -> Result<B, E>,
    ) -> Result<Assertion<G, B>, E> {
        Ok(match self {
            Assertion::Initially(phi) => Assertion::Initially(formula(context, phi)?),
            Assertion::Invariant(phi) => Assertion::Invariant(formula(context, phi)?),
            Assertion::Triple(phi, a, psi) => {
                Assertion::Triple(formula(context, phi)?, action(context, a)?, formula(context, psi)?)
            }
            Assertion::Unless(phi, psi) => Assertion::Unless(formula(context, phi)?, formula(context, psi)?),
            Assertion::Ensures(phi, psi) => {
                Assertion::Ensures(formula(context, phi)?, formula(context, psi)?)
            }
            Assertion::LeadsTo(phi, psi) => {
                Assertion::LeadsTo(formula(context, phi)?, formula(context, psi)?)
            }
        })
    }
}

impl Agent {
    /// The agent of a GOAL file, with the built-in interpreters and its own.
    pub fn load(input: Input) -> Result<Model<Goal>, Vec<Message>> {
        file::load::<Syntax>(input)
    }

    /// Every sentence that a belief base of the universe can hold, apart from the knowledge.
    pub(super) fn believable(&self) -> impl Iterator<Item = &Sentence> {
        let added = self.clauses.iter().flat_map(|clause| &clause.added);
        self.beliefs.iter().chain(added).chain(&self.further_beliefs)
    }

    /// Every sentence that a goal base of the universe can hold.
    pub(super) fn adoptable(&self) -> impl Iterator<Item = &Sentence> {
        let adopted = self.conditionals.iter().filter_map(|conditional| match &conditional.capability {
            Capability::Adopt(goal) => Some(goal),
            _ => None,
        });
        self.goals.iter().chain(adopted).chain(&self.further_goals)
    }
}

impl fmt::Display for Agent {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "language goal.")?;
        let lists = [
            ("knowledge", &self.knowledge),
            ("beliefs", &self.beliefs),
            ("goals", &self.goals),
            ("universe beliefs", &self.further_beliefs),
            ("universe goals", &self.further_goals),
        ];
        for (keyword, sentences) in lists.iter().filter(|(_, sentences)| !sentences.is_empty()) {
            writeln!(
                f,
                "{keyword} {}.",
                sentences.iter().map(Sentence::to_string).collect::<Vec<_>>().join(", ")
            )?;
        }
        self.clauses.iter().try_for_each(|clause| writeln!(f, "{clause}"))?;
        self.ruled_out.iter().try_for_each(|action| writeln!(f, "action {action} when false."))?;
        for conditional in &self.conditionals {
            writeln!(f, "rule {}: {conditional}.", conditional.name)?;
        }
        self.outline.iter().try_for_each(|line| writeln!(f, "prove {}: {}.", line.name, line.assertion))
    }
}

impl fmt::Display for Conditional {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.condition {
            Formula::Implies(_) | Formula::Iff(_) => {
                write!(f, "({}) -> do({})", self.condition, self.capability)
            }
            _ => write!(f, "{} -> do({})", self.condition, self.capability),
        }
    }
}

impl fmt::Display for Capability {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Capability::Update(name) => f.write_str(name),
            Capability::Adopt(goal) => write!(f, "adopt({goal})"),
            Capability::Drop(goal) => write!(f, "drop({goal})"),
        }
    }
}

impl fmt::Display for Action {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Action::Basic(capability) => capability.fmt(f),
            Action::Conditional(name) => f.write_str(name),
        }
    }
}

impl fmt::Display for Basic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Basic::Believes(sentence) => write!(f, "B({sentence})"),
            Basic::Wants(sentence) => write!(f, "G({sentence})"),
            Basic::Enabled(action) => write!(f, "enabled({action})"),
            Basic::Active => f.write_str("enabled(any)"),
            Basic::Finished => f.write_str("finished"),
        }
    }
}

impl<F: fmt::Display, A: fmt::Display> fmt::Display for Assertion<F, A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Assertion::Initially(phi) => write!(f, "init -> {phi}"),
            Assertion::Invariant(phi) => write!(f, "invariant {phi}"),
            Assertion::Triple(phi, action, psi) => write!(f, "{{{phi}}} {action} {{{psi}}}"),
            Assertion::Unless(phi, psi) => write!(f, "{phi} unless {psi}"),
            Assertion::Ensures(phi, psi) => write!(f, "{phi} ensures {psi}"),
            Assertion::LeadsTo(phi, psi) => write!(f, "{phi} leads_to {psi}"),
        }
    }
}
