//! A ground agent as plain data (definition 5). It displays as a file.

use std::fmt;
use std::sync::Arc;

use rustc_hash::FxHashSet;
use triapl_common::schema::{Clause, Sorts};
use triapl_kernel::file::Input;
use triapl_kernel::{Model, file};
use triapl_logic::{Formula, Logic, Sentence};
use triapl_syntax::Message;

use super::vocabulary::CoreVocabulary;
use super::{Core, Syntax, builtin};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Agent {
    pub logic: Logic,
    pub beliefs: Vec<Sentence>,
    pub abstract_plans: Vec<Arc<str>>,
    /// The basic actions, and with them the belief update function T.
    pub clauses: Vec<Clause>,
    /// Instances of action schemas that their comparisons rule out. They are actions, possibly without a clause.
    pub ruled_out: Vec<Arc<str>>,
    pub rules: Vec<Rule>,
    pub plan: Vec<Arc<str>>,
}

/// A plan revision rule `head | guard ~> body` (definition 4).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rule {
    pub name: Arc<str>,
    pub head: Vec<Arc<str>>,
    pub guard: Sentence,
    pub body: Vec<Arc<str>>,
}

impl Agent {
    /// The agent of a core file, with the built-in interpreters and its own.
    pub fn load(input: Input) -> Result<Model<Core>, Vec<Message>> {
        file::load::<Syntax>(input)
    }

    /// The symbols in its plan, heads and bodies.
    pub fn symbols(&self) -> impl Iterator<Item = &Arc<str>> {
        self.plan.iter().chain(self.rules.iter().flat_map(|rule| rule.head.iter().chain(&rule.body)))
    }

    /// `written` has the names of the rules in the order of the file, and `faulty` those that had an error.
    pub(super) fn model_over(
        &self,
        sorts: Sorts,
        written: &[Arc<str>],
        faulty: Vec<Arc<str>>,
    ) -> Model<Core> {
        let mut core = Core::new(self);
        // A schema without instances is still a rule that `apply` can name.
        for name in written.iter().filter(|name| !name.contains('(')) {
            core.families.intern(name.clone());
        }
        let built_in = builtin::interpreters(written);
        Model::new(core, CoreVocabulary::new(self, sorts, faulty), built_in)
    }

    /// Every sentence that a belief base can come to hold.
    pub(super) fn believable(&self) -> impl Iterator<Item = &Sentence> {
        self.beliefs.iter().chain(self.clauses.iter().flat_map(|clause| &clause.added))
    }
}

pub(super) fn spell_plan(plan: &[Arc<str>]) -> String {
    if plan.is_empty() { "E".to_string() } else { plan.join("; ") }
}

impl fmt::Display for Agent {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.logic == Logic::Classical {
            writeln!(f, "logic classical.")?;
        }
        if self.rules.iter().any(|rule| rule.head.is_empty()) {
            writeln!(f, "allow empty_heads.")?;
        }
        if !self.beliefs.is_empty() {
            writeln!(
                f,
                "beliefs {}.",
                self.beliefs.iter().map(Sentence::to_string).collect::<Vec<_>>().join(", ")
            )?;
        }
        let has_clause: FxHashSet<_> = self.clauses.iter().map(|clause| &clause.action).collect();
        let never_executed =
            self.abstract_plans.iter().chain(self.ruled_out.iter().filter(|a| !has_clause.contains(a)));
        let never_executed: Vec<_> = never_executed.cloned().collect();
        if !never_executed.is_empty() {
            writeln!(f, "abstract {}.", never_executed.join(", "))?;
        }
        self.clauses.iter().try_for_each(|clause| writeln!(f, "{clause}"))?;
        self.rules.iter().try_for_each(|rule| writeln!(f, "{rule}"))?;
        writeln!(f, "plan {}.", spell_plan(&self.plan))
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "rule {}: {}", self.name, spell_plan(&self.head))?;
        if self.guard != Formula::Constant(true) {
            write!(f, " | {}", self.guard)?;
        }
        write!(f, " ~> {}.", spell_plan(&self.body))
    }
}
