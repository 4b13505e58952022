//! Finitely many classical belief bases that stand for all of them.
//!
//! A belief base is some sentences that actions remove, and a rest Γ that stays for good. A run learns about Γ only by
//! asking whether S ∪ Γ ⊨ ψ, where S is what else is believed by then. That is the question whether Γ ⊨ S → ψ.
//!
//! So the search starts with an empty Γ, and notes the questions q₁, …, qₙ that get a no. A stronger Γ′ that entails none
//! of them gets the same answers, and behaves in the same way. Any other entails a first one, qᵢ. It is covered by
//! going on with Γ ∪ {qᵢ}, where q₁, …, qᵢ₋₁ must not follow. There are finitely many questions, so this ends.

use std::collections::VecDeque;

use triapl_kernel::Undecided;
use triapl_logic::{BeliefBase, Formula, Sentence};

use super::Core;

/// The belief bases that entail a precondition, one for each way in which the agent can behave from there.
pub struct ClassicalBases {
    precondition: Sentence,
    /// The subsets of the removable sentences that have not been started from, as bits.
    subsets: std::ops::Range<u64>,
    pending: VecDeque<Case>,
    current: Case,
}

#[derive(Clone, Default)]
struct Case {
    removable: Vec<Sentence>,
    /// Γ
    lasting: Vec<Sentence>,
    /// What Γ must not entail, since other cases cover that.
    excluded: Vec<Sentence>,
}

impl ClassicalBases {
    pub fn new(core: &Core, precondition: &Sentence) -> ClassicalBases {
        ClassicalBases {
            precondition: precondition.clone(),
            subsets: 0..1 << core.removable.len().min(63),
            pending: VecDeque::new(),
            current: Case::default(),
        }
    }

    /// The next one. All that depends on it has to be computed anew, and before [`refine`](Self::refine) is called.
    pub fn next(&mut self, core: &mut Core) -> Result<Option<BeliefBase>, Undecided> {
        self.current = match self.pending.pop_front() {
            Some(case) => case,
            None => {
                let Some(subset) = self.subsets.next() else { return Ok(None) };
                self.first_case(subset, core)?
            }
        };
        let base = base(core, &[&self.current.removable[..], &self.current.lasting].concat());
        core.beliefs.note_denials();
        Ok(Some(base))
    }

    fn first_case(&self, subset: u64, core: &mut Core) -> Result<Case, Undecided> {
        let chosen = core.removable.iter().zip(0..63).filter(|(_, bit)| subset >> bit & 1 == 1);
        let mut case =
            Case { removable: chosen.map(|(sentence, _)| sentence.clone()).collect(), ..Case::default() };
        let beliefs = base(core, &case.removable);
        if !core.entails(beliefs, &self.precondition)? {
            case.lasting.push(lasting(core, case.removable.clone(), &self.precondition));
        }
        Ok(case)
    }

    /// Adds the cases in which a question that was asked since [`next`](Self::next) gets another answer.
    pub fn refine(&mut self, core: &mut Core) -> Result<(), Undecided> {
        let mut case = std::mem::take(&mut self.current);
        let given = base(core, &case.lasting);
        for (beliefs, condition) in core.beliefs.take_denials() {
            let others = core.beliefs.members(beliefs).filter(|sentence| !case.lasting.contains(sentence));
            let question = lasting(core, others.cloned().collect(), core.beliefs.sentence(condition));
            // A statement can set other beliefs, and then the question was not about Γ.
            if core.entails(given, &question)? {
                continue;
            }
            let mut stronger = case.clone();
            stronger.lasting.push(question.clone());
            if !stronger.is_covered(core)? {
                self.pending.push_back(stronger);
                case.excluded.push(question);
            }
        }
        Ok(())
    }

    /// The sentences of the last belief base.
    pub fn sentences(&self) -> Vec<Sentence> {
        [&self.current.removable[..], &self.current.lasting].concat()
    }
}

impl Case {
    fn is_covered(&self, core: &mut Core) -> Result<bool, Undecided> {
        let beliefs = base(core, &self.lasting);
        for sentence in &self.excluded {
            if core.entails(beliefs, sentence)? {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

fn base(core: &mut Core, sentences: &[Sentence]) -> BeliefBase {
    core.belief_base(sentences).expect("in classical logic every sentence can be believed")
}

/// S → ψ, written so that no action removes it.
fn lasting(core: &Core, given: Vec<Sentence>, psi: &Sentence) -> Sentence {
    let mut sentence = if given.is_empty() {
        psi.clone()
    } else {
        Formula::Implies(Box::new([Formula::all(given), psi.clone()]))
    };
    while core.removable.contains(&sentence) {
        sentence = sentence.negated().negated();
    }
    sentence
}
