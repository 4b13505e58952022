//! Hoare triples (section 12.2), decided state by state, and the universe over which those of capabilities range.

use triapl_base::distinct;
use triapl_kernel::{Budget, Language, Stop, Undecided};
use triapl_logic::{Condition, Formula, Sentence};

use super::Capability::{Adopt, Drop, Update};
use super::language::{Query, Transformer};
use super::{Act, Action, Goal, MentalState, Test};

/// A state in which a triple fails.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Breach {
    /// Its position among the states that the triple ranges over.
    pub state: usize,
    /// Where the action leads, or `None` if it is not enabled and the state stays.
    pub target: Option<MentalState>,
}

impl Goal {
    /// The first of `states` against {φ} a {ψ}. An action that is not enabled changes nothing, and ψ has to hold
    /// all the same.
    ///
    /// For a capability the states are the [universe](Self::universe) (definition 12.2.1). For a conditional
    /// action they are the reachable ones (definition 12.2.2): each lies on a fair trace that schedules it next.
    pub fn breach(
        &mut self,
        (phi, act, psi): (Test, Act, Test),
        states: &[MentalState],
        budget: &mut Budget,
    ) -> Result<Option<Breach>, Stop> {
        for (position, &state) in states.iter().enumerate() {
            budget.tick(position, || self.memory())?;
            if self.holds(phi, state)? {
                let target = self.result(act, state).map_err(Undecided::from)?;
                if !self.holds(psi, target.unwrap_or(state))? {
                    return Ok(Some(Breach { state: position, target }));
                }
            }
        }
        Ok(None)
    }

    /// Gives the universe the sentences that a formula asks about. Without them it could be true of no state there,
    /// or of all, only because the agent never comes to believe or to want them.
    pub fn ask_about(&mut self, formula: Test) {
        for &query in self.formulas[formula.0].clone().atoms() {
            match query {
                Query::Believes(phi) => self.ask_about_sentence(phi, false),
                Query::Wants(phi) => self.ask_about_sentence(phi, true),
                Query::Enabled(act) => self.ask_about_act(act),
                Query::Active | Query::Finished => (0..self.conditionals.len())
                    .for_each(|number| self.ask_about_act(Act::Conditional(number))),
            }
        }
    }

    /// Likewise for what decides whether an action is enabled, and what it does.
    pub fn ask_about_act(&mut self, act: Act) {
        match act {
            Act::Basic(Transformer::Update(_)) => {}
            Act::Basic(Transformer::Adopt(phi) | Transformer::Drop(phi)) => {
                self.ask_about_sentence(phi, true)
            }
            Act::Conditional(number) => {
                let (condition, capability) = self.conditionals[number];
                self.ask_about(condition);
                self.ask_about_act(Act::Basic(capability));
            }
        }
    }

    fn ask_about_sentence(&mut self, condition: Condition, is_goal: bool) {
        let sentence = self.beliefs.sentence(condition);
        self.asked[0].extend(sentence.conjuncts().into_iter().cloned());
        self.asked[1].extend(is_goal.then(|| sentence.clone()));
    }

    /// The sentences of which the belief bases and the goal bases of the universe are made.
    pub fn universe_sentences(&self) -> [Vec<Sentence>; 2] {
        let tested = self.agent.clauses.iter().flat_map(|clause| clause.condition.conjuncts());
        let is_proper = |sentence: &&Sentence| !matches!(sentence, Formula::Constant(_));
        let beliefs = self.agent.believable().chain(tested.chain(&self.asked[0]).filter(is_proper));
        let goals = self.agent.adoptable().chain(self.asked[1].iter().filter(is_proper));
        [
            distinct(beliefs.filter(|sentence| !self.agent.knowledge.contains(sentence)).cloned()),
            distinct(goals.cloned()),
        ]
    }

    /// Every mental state that has the knowledge and is made of those sentences. It includes the reachable ones.
    pub fn universe(&mut self, budget: &mut Budget) -> Result<Vec<MentalState>, Stop> {
        let [beliefs, goals] = self.universe_sentences();
        self.beliefs.admit(&beliefs);
        let mut states = vec![MentalState { beliefs: self.knowledge, goals: self.goal_base(Vec::new()) }];
        for sentence in beliefs {
            let update = self.beliefs.prepare(&[], &[sentence]);
            self.extend(&mut states, budget, |this, state| {
                let beliefs = this.beliefs.update(state.beliefs, &update);
                Ok(this.is_consistent(beliefs)?.then_some(MentalState { beliefs, ..state }))
            })?;
        }
        // The constraints are written out, since what `adopt` does is one of the things to be checked.
        for goal in goals.iter().map(|sentence| self.beliefs.condition(sentence)).collect::<Vec<Condition>>()
        {
            self.extend(&mut states, budget, |this, state| {
                let is_legal = this.is_satisfiable(goal)? && !this.beliefs.entails(state.beliefs, goal)?;
                let goals = [&this.goal_bases[state.goals][..], &[goal]].concat();
                Ok(is_legal.then(|| MentalState { goals: this.goal_base(goals), ..state }))
            })?;
        }
        Ok(states)
    }

    /// For each sentence, the states that have only the knowledge and that one as a belief or as a goal. They stand in
    /// for the far larger universe that would have these sentences too.
    pub fn lone_states(&mut self, sentences: &[Sentence]) -> Result<Vec<MentalState>, Undecided> {
        let (bare, mut states) =
            (MentalState { beliefs: self.knowledge, goals: self.goal_base(Vec::new()) }, Vec::new());
        self.beliefs.admit(sentences);
        for sentence in sentences {
            let beliefs =
                self.beliefs.update(bare.beliefs, &self.beliefs.prepare(&[], std::slice::from_ref(sentence)));
            states.extend(self.is_consistent(beliefs)?.then_some(MentalState { beliefs, ..bare }));
            let goal = self.beliefs.condition(sentence);
            if self.is_satisfiable(goal)? && !self.beliefs.entails(bare.beliefs, goal)? {
                states.push(MentalState { goals: self.goal_base(vec![goal]), ..bare });
            }
        }
        Ok(states)
    }

    /// Adds what `larger` makes of each state that is there.
    fn extend(
        &mut self,
        states: &mut Vec<MentalState>,
        budget: &mut Budget,
        larger: impl Fn(&mut Self, MentalState) -> Result<Option<MentalState>, Undecided>,
    ) -> Result<(), Stop> {
        for position in 0..states.len() {
            budget.tick(states.len(), || self.memory())?;
            states.extend(larger(self, states[position])?);
            if states.len() > budget.states() {
                return Err(Stop::States(budget.states()));
            }
        }
        Ok(())
    }

    /// The action in a test `enabled(a)`.
    pub fn enabled_by(&self, test: Test) -> Option<Act> {
        match *self.formulas[test.0] {
            Formula::Atom(Query::Enabled(act)) => Some(act),
            _ => None,
        }
    }

    pub fn spell_act(&self, act: Act) -> Action {
        match act {
            Act::Conditional(number) => Action::Conditional(self.conditional_names[number as u32].clone()),
            Act::Basic(Transformer::Update(action)) => Action::Basic(Update(self.updates[action].clone())),
            Act::Basic(Transformer::Adopt(goal)) => Action::Basic(Adopt(self.beliefs.sentence(goal).clone())),
            Act::Basic(Transformer::Drop(goal)) => Action::Basic(Drop(self.beliefs.sentence(goal).clone())),
        }
    }
}
