//! Reasoning with a message: deduction from it, and abduction towards it (Hindriks, chapter 5).
//!
//! What is assumed is a conjunction of atoms, which join the facts. A proposal may have comparisons too.

use triapl_base::Interner;
use triapl_kernel::Undecided;

use super::knowledge::{Answers, Question};
use super::plan::Task;
use super::solve::{MAX_WORK, Sink};
use super::{Expr, Facts, Head, Knowledge, Relation, Substitution, TheoryId};

/// Partial instances of one proposal that are looked at.
const MAX_INSTANCES: usize = 200_000;
/// The variables of a lookup are numbered from here, apart from those of any proposal.
const APART: u32 = 1 << 24;

impl Knowledge {
    /// Every ground θ with σ ∪ φ ⊨ ψθ, for a ground message φ and a question ψ.
    ///
    /// A message that makes the beliefs inconsistent entails everything, so then the variables of the question
    /// range over their sorts.
    pub fn deduce(&mut self, theory: TheoryId, facts: Facts, message: Expr, question: Expr) -> Answers {
        let assumed = self.update(facts, &[], &self.conjuncts(message).0);
        match self.violation(theory, assumed)? {
            None => self.answers(theory, assumed, question),
            Some(_) => self.instances(theory, question),
        }
    }

    /// Every θ that gives each variable of the question a member of all of its sorts.
    fn instances(&mut self, theory: TheoryId, question: Expr) -> Answers {
        let (atoms, mut sorts) = self.conjuncts(question);
        sorts.retain(|&condition| {
            match (self.expressions.head(condition), self.expressions.arguments(condition)) {
                (Head::Relation(Relation::In), &[member, sort]) => {
                    self.expressions.head(member).is_variable() && self.sorts.contains_key(&sort)
                }
                _ => false,
            }
        });
        let sorted = self.expressions.build(Head::And, &[atoms, sorts.clone()].concat())?;
        let (sorts, mut instances) = (self.expressions.build(Head::And, &sorts)?, Vec::new());
        for theta in self.range(theory, sorted, question, Substitution::default())? {
            let memberships = self.expressions.substitute(sorts, &theta)?;
            instances.extend(self.holds(theory, Facts::default(), memberships)?.then_some(theta));
        }
        Ok(self.in_order(question, instances))
    }

    /// Every ground θ such that σ ∪ ψθ is consistent and entails φ, for a proposal ψ and a ground request φ.
    pub fn abduce(&mut self, theory: TheoryId, facts: Facts, proposal: Expr, request: Expr) -> Answers {
        let key = (theory, facts, Question::Abduction { proposal, request });
        if let Some(known) = self.remembered.get(&key) {
            return known.clone();
        }
        let answers = self.explanations(theory, facts, proposal, request);
        self.remember(key, &answers);
        answers
    }

    fn explanations(&mut self, theory: TheoryId, facts: Facts, proposal: Expr, request: Expr) -> Answers {
        let (mut pending, mut found, mut tried) = (vec![Substitution::default()], Vec::new(), 0);
        let most_work = self.work + MAX_WORK;
        while let Some(theta) = pending.pop() {
            tried += 1;
            if tried + pending.len() > MAX_INSTANCES || self.work > most_work {
                return Err(self.too_many(proposal));
            }
            let instance = self.expressions.substitute(proposal, &theta)?;
            let (atoms, conditions) = self.conjuncts(instance);
            let (ground, open): (Vec<_>, Vec<_>) =
                atoms.into_iter().partition(|&atom| self.expressions.is_ground(atom));
            let assumed = self.update(facts, &[], &ground);
            if self.expressions.is_ground(instance) {
                let conditions = self.expressions.build(Head::And, &conditions)?;
                let is_solution = self.holds(theory, facts, conditions)?
                    && self.violation(theory, assumed)?.is_none()
                    && self.holds(theory, assumed, request)?;
                found.extend(is_solution.then_some(theta));
                continue;
            }
            let mut lookups = Vec::new();
            if self.solve(theory, assumed, request, &mut Sink::First, Some(&mut lookups)).0? {
                pending.extend(self.range(theory, proposal, proposal, theta)?);
                continue;
            }
            // The request fails, and fails in the same way unless one of its lookups finds a further atom.
            for (atom, extended) in self.relevant(&open, &lookups, &theta)? {
                pending.extend(self.range(theory, proposal, atom, extended)?);
            }
        }
        Ok(self.in_order(proposal, found))
    }

    /// Each atom that a lookup could find, with θ extended by the values that the lookup gives it.
    fn relevant(
        &mut self,
        atoms: &[Expr],
        lookups: &[Expr],
        theta: &Substitution,
    ) -> Result<Vec<(Expr, Substitution)>, Undecided> {
        let (expressions, mut relevant) = (&mut self.expressions, Interner::default());
        for &atom in atoms {
            let variables = expressions.variables(atom);
            // Unification cannot tell which values a sum will match.
            let has_arithmetic =
                expressions.open_parts(atom).any(|part| matches!(expressions.head(part), Head::Operator(_)));
            for &lookup in lookups {
                let lookup = expressions.renumber(lookup, APART)?;
                let unifier = match has_arithmetic {
                    true => (expressions.head(atom) == expressions.head(lookup)).then(Substitution::default),
                    false => expressions.unify(atom, lookup)?,
                };
                let Some(unifier) = unifier else { continue };
                let mut extended = theta.clone();
                for &variable in &variables {
                    if let Some(value) = unifier.get(variable).filter(|&value| expressions.is_ground(value)) {
                        extended.bind(variable, value);
                    }
                }
                relevant.intern((atom, extended));
            }
        }
        Ok(relevant.into_values())
    }

    /// Extends θ until it grounds `wanted`, in every way that the comparisons of `formula`, such as its sorts, allow.
    fn range(&mut self, theory: TheoryId, formula: Expr, wanted: Expr, theta: Substitution) -> Answers {
        let (mut pending, mut done) = (vec![theta], Vec::new());
        while let Some(theta) = pending.pop() {
            let rest = self.expressions.substitute(wanted, &theta)?;
            let Some(&variable) = self.expressions.variables(rest).first() else {
                done.push(theta);
                continue;
            };
            let instance = self.expressions.substitute(formula, &theta)?;
            let binder = self.conjuncts(instance).1.into_iter().find(|&query| {
                matches!(self.expressions.head(query), Head::Relation(_))
                    && !self.expressions.is_ground(query)
                    && self.theories[theory.0]
                        .plan(&self.expressions, Task { query, given: &[], head: None })
                        .is_ok()
            });
            let Some(binder) = binder else {
                let (variable, instance) =
                    (self.expressions.to_term(variable), self.expressions.to_query(instance));
                let reason =
                    format!("the message leaves `{variable}` open in `{instance}`, and it has no sort");
                return Err(Undecided::new(reason));
            };
            for mut answer in self.answers(theory, Facts::default(), binder)? {
                theta.bindings().iter().for_each(|&(variable, value)| answer.bind(variable, value));
                pending.push(answer);
            }
            if pending.len() + done.len() > MAX_INSTANCES {
                return Err(self.too_many(formula));
            }
        }
        Ok(done)
    }

    /// The conjuncts that are atoms, and the others.
    fn conjuncts(&self, formula: Expr) -> (Vec<Expr>, Vec<Expr>) {
        let (mut pending, mut atoms, mut others) = (vec![formula], Vec::new(), Vec::new());
        while let Some(part) = pending.pop() {
            match self.expressions.head(part) {
                Head::And => pending.extend(self.expressions.arguments(part).iter().rev()),
                Head::Symbol(_) => atoms.push(part),
                _ => others.push(part),
            }
        }
        (atoms, others)
    }

    /// Distinct answers that bind the variables as they occur in the formula.
    fn in_order(&self, formula: Expr, mut answers: Vec<Substitution>) -> Vec<Substitution> {
        let variables = self.expressions.variables(formula);
        for answer in &mut answers {
            let found = std::mem::take(answer);
            variables
                .iter()
                .for_each(|&variable| answer.bind(variable, found.get(variable).unwrap_or(variable)));
        }
        self.distinct(answers)
    }

    fn too_many(&self, formula: Expr) -> Undecided {
        Undecided::new(format!("`{}` has too many instances to try", self.expressions.to_query(formula)))
    }
}
