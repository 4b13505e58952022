//! Mental states taken apart and put together, for claims that speak of plans and belief bases.

use std::sync::Arc;

use triapl_kernel::Undecided;
use triapl_logic::{BeliefBase, Formula, Logic, Sentence};

use super::language::Test;
use super::plans::{Plan, Symbol};
use super::rules::decided;
use super::{Core, MentalState};

impl MentalState {
    pub fn beliefs(self) -> BeliefBase {
        self.beliefs
    }

    pub fn with_beliefs(self, beliefs: BeliefBase) -> MentalState {
        MentalState { beliefs, ..self }
    }

    pub fn without_plan(self) -> MentalState {
        MentalState { plan: Plan::EMPTY, ..self }
    }
}

impl Core {
    /// Makes this the initial state.
    pub fn start_at(&mut self, state: MentalState) {
        self.initial = state;
    }

    pub fn state(&mut self, plan: &[Symbol], beliefs: BeliefBase) -> MentalState {
        MentalState { plan: self.plans.prepend(plan, Plan::EMPTY), beliefs }
    }

    pub fn plan(&self, state: MentalState) -> Vec<Symbol> {
        self.plans.symbols(state.plan).collect()
    }

    /// The symbols are the numbers below this one.
    pub fn alphabet(&self) -> Symbol {
        self.names.len() as Symbol
    }

    pub fn symbol(&self, name: &Arc<str>) -> Option<Symbol> {
        self.names.find(name)
    }

    /// The name, the head and the body of each rule.
    pub fn revisions(&self) -> impl Iterator<Item = (&str, &[Symbol], &[Symbol])> {
        self.rules.iter().map(|rule| (&*rule.name, &rule.head[..], &rule.body[..]))
    }

    /// The head, the body and the rest of the plan, for each rule that is applicable.
    pub fn applicable_rules(&mut self, state: MentalState) -> Result<Vec<[Vec<Symbol>; 3]>, Undecided> {
        let mut found = Vec::new();
        for rule in 0..self.rules.len() {
            if let Some(rest) = decided(self.applicable(rule, state))? {
                found.push([
                    self.rules[rule].head.clone(),
                    self.rules[rule].body.clone(),
                    self.plans.symbols(rest).collect(),
                ]);
            }
        }
        Ok(found)
    }

    /// The symbols and the atoms that a test names.
    pub fn names_in(&self, test: Test) -> [Vec<Arc<str>>; 2] {
        match test {
            Test::Believes(condition) => {
                [Vec::new(), self.beliefs.sentence(condition).atoms().cloned().collect()]
            }
            Test::StartsWith(prefix) => {
                [self.prefixes[prefix].iter().map(|&symbol| self.names[symbol].clone()).collect(), Vec::new()]
            }
            _ => Default::default(),
        }
    }

    pub fn logic(&self) -> Logic {
        self.beliefs.logic()
    }

    /// The agent's own beliefs, what its actions add or remove, the atoms that it tests, and what was added by
    /// [`list`](Self::list).
    pub fn believable(&self) -> &[Sentence] {
        &self.beliefs.believable()[..self.listed]
    }

    /// Adds those of the sentences that are beliefs in its logic. It comes before any [`belief_base`](Self::belief_base).
    pub fn list(&mut self, sentences: impl Iterator<Item = Sentence>) {
        let sentences: Vec<Sentence> = sentences.filter(|sentence| self.can_believe(sentence)).collect();
        self.beliefs.admit(&sentences);
        self.listed = self.beliefs.believable().len();
    }

    fn can_believe(&self, sentence: &Sentence) -> bool {
        self.logic() == Logic::Classical || matches!(sentence, Formula::Atom(_))
    }

    /// `None` in a closed world, if a sentence is not an atom.
    pub fn belief_base(&mut self, sentences: &[Sentence]) -> Option<BeliefBase> {
        sentences.iter().all(|sentence| self.can_believe(sentence)).then(|| {
            self.beliefs.admit(sentences);
            self.beliefs.update(BeliefBase::EMPTY, &self.beliefs.prepare(&[], sentences))
        })
    }

    pub fn entails(&mut self, beliefs: BeliefBase, sentence: &Sentence) -> Result<bool, Undecided> {
        let condition = self.beliefs.condition(sentence);
        Ok(self.beliefs.entails(beliefs, condition)?)
    }
}
