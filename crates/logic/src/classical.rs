//! Classical entailment: σ ⊨ ψ iff σ together with ¬ψ is unsatisfiable.

use std::cell::Cell;
use std::sync::Arc;

use batsat::{Callbacks, Lit, Solver, SolverInterface, Var, lbool};
use rustc_hash::{FxHashMap, FxHashSet};
use triapl_base::Interner;

use crate::bitsets::BitSets;
use crate::{Formula, Sentence, TooHard};

/// Decisions that one question may take, about a second's worth. No other limit can interrupt the solver.
const MAX_EFFORT: u32 = 100_000;

#[derive(Default)]
struct Effort(Cell<u32>);

impl Callbacks for Effort {
    fn on_start(&mut self) {
        self.0.set(0);
    }

    fn stop(&self) -> bool {
        self.0.replace(self.0.get().saturating_add(1)) > MAX_EFFORT
    }
}

/// One solver holds a literal for every sentence and condition; a question only assumes some of them.
#[derive(Default)]
pub(crate) struct Prover {
    solver: Solver<Effort>,
    atoms: FxHashMap<Arc<str>, Lit>,
    /// The variables of those.
    atom_variables: FxHashSet<Var>,
    sentences: Vec<Lit>,
    conditions: Vec<Lit>,
    answers: FxHashMap<(u32, u32), Result<bool, TooHard>>,
    /// While they are wanted, the questions that were answered with no.
    pub denials: Option<Interner<(u32, u32)>>,
}

impl Prover {
    pub fn new(sentences: &[Sentence]) -> Prover {
        let mut prover = Prover::default();
        sentences.iter().for_each(|sentence| prover.add_sentence(sentence));
        prover
    }

    pub fn add_sentence(&mut self, sentence: &Sentence) {
        let literal = self.define(sentence);
        self.sentences.push(literal);
    }

    pub fn add_condition(&mut self, condition: &Sentence) {
        let literal = self.define(condition);
        self.conditions.push(literal);
    }

    /// The members of `base` are numbers of sentences.
    #[inline(never)]
    pub fn entails(&mut self, sets: &BitSets, base: u32, condition: u32) -> Result<bool, TooHard> {
        let answer = *self.answers.entry((base, condition)).or_insert_with(|| {
            let believed = sets.members(base).map(|member| self.sentences[member as usize]);
            let mut assumptions: Vec<Lit> = believed.chain([!self.conditions[condition as usize]]).collect();
            // The solver would give a value to every variable of the program. But literals contradict only in pairs.
            if assumptions.iter().all(|literal| self.atom_variables.contains(&literal.var())) {
                assumptions.sort_unstable();
                return Ok(assumptions.windows(2).any(|pair| pair[0] == !pair[1]));
            }
            let satisfiable = self.solver.solve_limited(&assumptions);
            if satisfiable == lbool::UNDEF { Err(TooHard) } else { Ok(satisfiable == lbool::FALSE) }
        });
        if let (Some(denials), Ok(false)) = (&mut self.denials, answer) {
            denials.intern((base, condition));
        }
        answer
    }

    /// A literal that is equivalent to `formula` (Tseitin's encoding).
    fn define(&mut self, formula: &Sentence) -> Lit {
        match formula {
            Formula::Constant(true) => self.conjunction(Vec::new()),
            Formula::Constant(false) => !self.conjunction(Vec::new()),
            Formula::Atom(atom) => *self.atoms.entry(atom.clone()).or_insert_with(|| {
                let variable = self.solver.new_var_default();
                self.atom_variables.insert(variable);
                Lit::new(variable, true)
            }),
            Formula::Not(inner) => !self.define(inner),
            Formula::And(parts) => {
                let parts = parts.iter().map(|part| self.define(part)).collect();
                self.conjunction(parts)
            }
            Formula::Or(parts) => {
                let denied = parts.iter().map(|part| !self.define(part)).collect();
                !self.conjunction(denied)
            }
            Formula::Implies(sides) => {
                let (left, right) = (self.define(&sides[0]), self.define(&sides[1]));
                !self.conjunction(vec![left, !right])
            }
            Formula::Iff(sides) => {
                let (left, right) = (self.define(&sides[0]), self.define(&sides[1]));
                let failures = [vec![left, !right], vec![!left, right]].map(|both| !self.conjunction(both));
                self.conjunction(failures.to_vec())
            }
        }
    }

    fn conjunction(&mut self, parts: Vec<Lit>) -> Lit {
        let whole = Lit::new(self.solver.new_var_default(), true);
        for &part in &parts {
            self.solver.add_clause_reuse(&mut vec![!whole, part]);
        }
        self.solver.add_clause_reuse(&mut parts.into_iter().map(|part| !part).chain([whole]).collect());
        whole
    }

    pub fn memory(&self) -> usize {
        self.answers.capacity() * size_of::<((u32, u32), bool)>()
    }
}
