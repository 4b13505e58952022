//! Mental states taken apart and put together, for claims that speak of plans and belief bases.

use triapl_kernel::Undecided;
use triapl_logic::{BeliefBase, Sentence};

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

    pub fn symbol(&self, name: &std::sync::Arc<str>) -> Option<Symbol> {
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

    /// What the agent can believe: its own beliefs, what its actions add or remove, and the atoms that it tests.
    pub fn believable(&self) -> &[Sentence] {
        self.beliefs.believable()
    }

    /// `None` if a sentence is not [believable](Self::believable).
    pub fn belief_base(&mut self, sentences: &[Sentence]) -> Option<BeliefBase> {
        let are_believable = sentences.iter().all(|sentence| self.believable().contains(sentence));
        are_believable.then(|| self.beliefs.update(BeliefBase::EMPTY, &self.beliefs.prepare(&[], sentences)))
    }

    pub fn entails(&mut self, beliefs: BeliefBase, sentence: &Sentence) -> Result<bool, Undecided> {
        let condition = self.beliefs.condition(sentence);
        Ok(self.beliefs.entails(beliefs, condition)?)
    }
}
