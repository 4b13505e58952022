//! The semantics of belief and goal queries (definition 15).

use rustc_hash::{FxHashMap, FxHashSet};
use triapl_kernel::Undecided;
use triapl_logic::first_order::{Expr, Facts, Head, Substitution};

use super::shape::{BELIEVES, WANTS};
use super::{GoalDirected, State};

/// Answers to one query. Each `and` can multiply them.
const MAX_ANSWERS: usize = 200_000;

type Answers = Result<Vec<Substitution>, Undecided>;

/// Answers by query, σ and γ. Many configurations differ only in their plans, which no query sees.
#[derive(Clone, Default)]
pub(super) struct Remembered {
    known: FxHashMap<(Expr, Facts, u32), Vec<Substitution>>,
    /// The queries and their answers together. Beyond [`MAX_ANSWERS`] all are forgotten.
    size: usize,
}

impl Remembered {
    pub fn memory(&self) -> usize {
        self.size * 50
    }
}

impl GoalDirected {
    /// Each τ with ⟨σ, γ, Π⟩ ⊨τ query, for a belief query, a goal query or an `and` of both.
    pub(super) fn answers(&mut self, state: State, query: Expr) -> Result<&[Substitution], Undecided> {
        let key = (query, Facts(state.beliefs), self.agendas[state.control].goals);
        if !self.remembered.known.contains_key(&key) {
            let answers = self.evaluate(state, query)?;
            if self.remembered.size > MAX_ANSWERS {
                self.remembered = Remembered::default();
            }
            self.remembered.size += 1 + answers.len();
            self.remembered.known.insert(key, answers);
        }
        Ok(&self.remembered.known[&key])
    }

    fn evaluate(&mut self, state: State, query: Expr) -> Answers {
        let expressions = &self.knowledge.expressions;
        match (expressions.head(query), expressions.arguments(query)) {
            (BELIEVES, &[conjunction]) => {
                self.knowledge.answers(self.theory, Facts(state.beliefs), conjunction)
            }
            (WANTS, &[conjunction]) => self.wanted(state, conjunction),
            (Head::Not, &[believed]) => {
                let is_believed = self.believes(state, expressions.arguments(believed)[0])?;
                Ok(Vec::from_iter((!is_believed).then(Substitution::default)))
            }
            (Head::Or, _) => self.ordered_or(state, query),
            // `true` is the conjunction of nothing.
            _ => self.ordered_and(state, query),
        }
    }

    pub(super) fn has_answer(&mut self, state: State, query: Expr) -> Result<bool, Undecided> {
        Ok(query == Expr::TRUE || !self.answers(state, query)?.is_empty())
    }

    /// Whether σ ⊨ φτ for some τ.
    pub(super) fn believes(&mut self, state: State, formula: Expr) -> Result<bool, Undecided> {
        self.knowledge.holds(self.theory, Facts(state.beliefs), formula)
    }

    /// Whether a ground conjunction follows from a goal, which is to say that it has no other atoms.
    pub(super) fn entails(&self, goal: Expr, conjunction: Expr) -> bool {
        let atoms = |conjunction| self.knowledge.expressions.arguments(conjunction);
        atoms(conjunction).iter().all(|atom| atoms(goal).contains(atom))
    }

    /// Gφ holds under τ if φτ follows from one goal, or on request from all together, and σ ⊭ φτ.
    fn wanted(&mut self, state: State, conjunction: Expr) -> Answers {
        let mut answers = Vec::new();
        for tau in self.consequences(self.agendas[state.control].goals, conjunction)? {
            let instance = self.knowledge.expressions.substitute(conjunction, &tau)?;
            if !self.believes(state, instance)? {
                answers.push(tau);
            }
        }
        Ok(answers)
    }

    /// Each τ with γ ⊨ φτ. The atoms of a goal are asked like the facts of a belief base without Horn rules.
    fn consequences(&mut self, goals: u32, conjunction: Expr) -> Answers {
        let atoms = |&goal| self.knowledge.expressions.arguments(goal).to_vec();
        let mut premises: Vec<Vec<Expr>> = self.sets[goals].iter().map(atoms).collect();
        if self.program.options.whole_goal_base {
            premises = vec![premises.concat()];
        }
        let (mut answers, mut seen) = (Vec::new(), FxHashSet::default());
        for atoms in premises {
            let facts = self.knowledge.update(Facts::default(), &[], &atoms);
            let found = self.knowledge.answers(self.no_theory, facts, conjunction)?;
            answers.extend(found.into_iter().filter(|tau| seen.insert(tau.clone())));
        }
        Ok(answers)
    }

    /// δ ∨ δ′ has the answers of δ, and only if there are none those of δ′.
    fn ordered_or(&mut self, state: State, query: Expr) -> Answers {
        for index in 0..self.knowledge.expressions.arguments(query).len() {
            let answers = self.evaluate(state, self.knowledge.expressions.arguments(query)[index])?;
            if !answers.is_empty() {
                return Ok(answers);
            }
        }
        Ok(Vec::new())
    }

    /// β ∧ β′ has τ₁ ∪ τ₂ for each answer τ₁ of β and τ₂ of β′τ₁.
    fn ordered_and(&mut self, state: State, query: Expr) -> Answers {
        let mut answers = vec![Substitution::default()];
        for index in 0..self.knowledge.expressions.arguments(query).len() {
            let part = self.knowledge.expressions.arguments(query)[index];
            for first in std::mem::take(&mut answers) {
                let instance = self.knowledge.expressions.substitute(part, &first)?;
                answers.extend(self.evaluate(state, instance)?.into_iter().map(|second| {
                    let mut both = first.clone();
                    second.bindings().iter().for_each(|&(variable, value)| both.bind(variable, value));
                    both
                }));
                if answers.len() > MAX_ANSWERS {
                    return Err(Undecided::new(format!("a query has more than {MAX_ANSWERS} answers")));
                }
            }
        }
        Ok(answers)
    }
}
