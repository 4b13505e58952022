//! A ground agent as plain data (definition 5). It displays as a file.

use std::fmt;
use std::sync::Arc;

use rustc_hash::FxHashSet;
use triapl_kernel::Model;
use triapl_logic::{Formula, Logic, Sentence};
use triapl_syntax::{Cursor, Diagnostic, Diagnostics, Message, Source};

use super::vocabulary::CoreVocabulary;
use super::{Core, Syntax, builtin};
use crate::frontend::Frontend;
use crate::schema::Sorts;
use crate::{Input, file};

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

/// One case of T(action, σ).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Clause {
    pub action: Arc<str>,
    pub condition: Sentence,
    pub removed: Vec<Sentence>,
    pub added: Vec<Sentence>,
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
    /// The ground agent of a core file. Its interpreters are passed over.
    pub fn parse(source: Source) -> Result<Agent, Vec<Message>> {
        Syntax::ground_file(source)
    }

    /// The agent of a core file, with the built-in interpreters and its own.
    pub fn open(file: Source) -> Result<Model<Core>, Vec<Message>> {
        Agent::load(Input { file, replacements: Vec::new(), includes: Vec::new() })
    }

    pub fn load(input: Input) -> Result<Model<Core>, Vec<Message>> {
        let mut diagnostics = Diagnostics::default();
        let tokens = diagnostics.read(input.file.clone());
        let mut cursor = Cursor::new(&tokens, &mut diagnostics);
        if let Ok(Some(name)) = file::header(&mut cursor)
            && &*name.text != Syntax::NAME
        {
            cursor.report(
                Diagnostic::error(name.span, "this needs an agent in the core language")
                    .help("remove this line"),
            );
        }
        let model = file::read::<Syntax>(&mut cursor, input);
        if diagnostics.has_errors() { Err(diagnostics.finish()) } else { Ok(model) }
    }

    /// The symbols in its plan, heads and bodies.
    pub fn symbols(&self) -> impl Iterator<Item = &Arc<str>> {
        self.plan.iter().chain(self.rules.iter().flat_map(|rule| rule.head.iter().chain(&rule.body)))
    }

    /// The agent with the built-in interpreters.
    pub fn model(&self) -> Model<Core> {
        let names: Vec<_> = self.rules.iter().map(|rule| rule.name.clone()).collect();
        self.model_with(Sorts::default(), &names, Vec::new())
    }

    /// `written` has the names of the rules in the order of the file, and `faulty` those that had an error.
    pub(super) fn model_with(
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

impl fmt::Display for Clause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "action {}", self.action)?;
        if self.condition != Formula::Constant(true) {
            write!(f, " when {}", self.condition)?;
        }
        let effects = self.removed.iter().map(|s| ('-', s)).chain(self.added.iter().map(|s| ('+', s)));
        for (index, (sign, sentence)) in effects.enumerate() {
            write!(f, "{} {sign}{sentence}", if index == 0 { " =>" } else { "," })?;
        }
        f.write_str(".")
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
