//! GOAL's meta-actions and tests as interpreters and properties write them, and its built-in interpreters.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use triapl_common::schema::{self, Grounder, Sorts};
use triapl_kernel::file::eat_call;
use triapl_kernel::meta::Vocabulary;
use triapl_kernel::{Model, STANDARD};
use triapl_logic::Formula;
use triapl_syntax::{Cursor, Parsed};

use super::language::{ALL, MetaAction};
use super::mental::{self, Scope, family};
use super::{Agent, Goal, Test};

pub(super) struct GoalVocabulary {
    sorts: Sorts,
    scope: Scope,
    atoms: FxHashSet<Arc<str>>,
}

impl GoalVocabulary {
    pub fn new(agent: &Agent, sorts: Sorts, scope: Scope) -> GoalVocabulary {
        GoalVocabulary { sorts, scope, atoms: agent.atoms() }
    }

    /// For an agent that was not read from a file.
    pub fn of(agent: &Agent) -> GoalVocabulary {
        let mut scope = Scope::default();
        scope.conditionals.extend(agent.conditionals.iter().map(|conditional| conditional.name.clone()));
        scope.families.extend(agent.conditionals.iter().map(|conditional| family(&conditional.name).into()));
        scope
            .updates
            .extend(agent.clauses.iter().map(|clause| &clause.action).chain(&agent.ruled_out).cloned());
        GoalVocabulary::new(agent, Sorts::default(), scope)
    }

    pub fn model(self, agent: &Agent) -> Model<Goal> {
        Model::new(Goal::new(agent), self, interpreters(agent))
    }

    /// `any`, a schema, or one of its instances.
    fn selection(&self, goal: &mut Goal, cursor: &mut Cursor<'_>) -> Parsed<u32> {
        let written = schema::applied(cursor, "the name of a rule, or `any`")?;
        if &*written.name == "any" || self.scope.capabilities.faulty.contains(&written.name) {
            return Ok(ALL);
        }
        let names = goal.conditional_names.values();
        let chosen: Arc<[usize]> =
            if written.arguments.is_empty() && self.scope.families.contains(&written.name) {
                (0..names.len()).filter(|&number| family(&names[number]) == &*written.name).collect()
            } else {
                let name =
                    self.scope.conditional(&written, &mut Grounder::new(&self.sorts, cursor.diagnostics))?;
                goal.conditional_names.find(&name).map(|number| number as usize).into_iter().collect()
            };
        Ok(goal.selections.intern(chosen))
    }
}

impl Vocabulary<Goal> for GoalVocabulary {
    fn action(&mut self, goal: &mut Goal, cursor: &mut Cursor<'_>) -> Option<Parsed<MetaAction>> {
        let may_idle = cursor.at("schedule");
        let is_action = eat_call(cursor, "schedule") || eat_call(cursor, "execute");
        is_action.then(|| Ok(MetaAction { may_idle, among: cursor.bracketed(|c| self.selection(goal, c))? }))
    }

    fn test(&mut self, goal: &mut Goal, cursor: &mut Cursor<'_>) -> Parsed<Test> {
        let written = Formula::Atom(mental::leaf(cursor)?);
        let mut grounder = Grounder::new(&self.sorts, cursor.diagnostics);
        let formula = self.scope.formula(&written, &mut grounder)?;
        grounder.warn_unset(&self.atoms);
        Ok(goal.test(&formula))
    }

    fn action_words(&self) -> Vec<&str> {
        vec!["schedule", "execute"]
    }
}

/// Each is stuck exactly where the object level is: with a goal left and nothing enabled.
fn interpreters(agent: &Agent) -> Vec<(&'static str, String)> {
    let turns: Vec<String> =
        agent.conditionals.iter().map(|each| format!("schedule({})", each.name)).collect();
    let round = |steps: &str| format!("if enabled(any) then {steps} else execute(any) fi");
    let each_round = [
        (STANDARD, round("schedule(any)")),
        ("eager", "execute(any)".into()),
        ("round_robin", round(&turns.join("; "))),
    ];
    each_round.into_iter().map(|(name, round)| (name, format!("while not finished do {round} od"))).collect()
}
