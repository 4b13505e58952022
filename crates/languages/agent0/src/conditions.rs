//! What is true of a mental state: its conditions, the feasibility of its commitments, and its consistency.

use triapl_kernel::Undecided;
use triapl_logic::first_order::{Expr, Facts, Head, Substitution};

use super::Agent0;
use super::shape::{Part, Shape, Shapes};
use super::state::Mental;

/// The ways to satisfy one condition, or a part of it.
const MAX_SUBSTITUTIONS: usize = 10_000;
/// No expression has so many symbols, so variables from this number on occur in no condition.
const FIRST_FRESH: u32 = 1 << 20;

type Substitutions = Result<Vec<Substitution>, Undecided>;

impl Agent0 {
    /// All θ with dom(θ) = Free(L⁺) ∪ Free(C⁺) and ⟨Π, σ⟩ ⊨ cθ (definition 7.4.2):
    ///
    /// ```text
    ///    σ ⊨ φθ for φ ∈ L⁺        σ ⊭ φγ for φ ∈ L⁻ and all γ
    ///    aθ ∈ Π for a ∈ C⁺        aγ ∉ Π for a ∈ C⁻ and all γ
    /// ```
    pub(super) fn satisfying(&mut self, condition: Expr, mental: Mental) -> Substitutions {
        if self.is_excluded(condition, mental)? {
            return Ok(Vec::new());
        }
        let expressions = &mut self.world.knowledge.expressions;
        let query = match expressions.part(condition, Part::Believed)[..] {
            [] => Expr::TRUE,
            [only] => only,
            ref several => expressions.build(Head::And, several)?,
        };
        let mut found = Vec::new();
        for theta in self.committed(condition, mental)? {
            found.extend(self.believed(query, &theta, mental.facts)?);
            within_limit(&found)?;
        }
        Ok(found)
    }

    /// Whether some instance of L⁻ is believed, or one of C⁻ is a commitment.
    fn is_excluded(&mut self, condition: Expr, mental: Mental) -> Result<bool, Undecided> {
        for query in self.world.knowledge.expressions.part(condition, Part::NotBelieved) {
            if self.world.knowledge.holds(self.world.theory, mental.facts, query)? {
                return Ok(true);
            }
        }
        let patterns = self.world.knowledge.expressions.part(condition, Part::NotCommitted);
        Ok(patterns.into_iter().any(|pattern| self.instances(pattern, mental).next().is_some()))
    }

    /// The commitments of the form aγ.
    pub(super) fn instances(&self, pattern: Expr, mental: Mental) -> impl Iterator<Item = Expr> {
        self.commitments(mental).iter().copied().filter(move |&commitment| {
            self.world.knowledge.expressions.matches(pattern, commitment, &mut Substitution::default())
        })
    }

    /// All θ with C⁺θ ⊆ Π.
    fn committed(&mut self, condition: Expr, mental: Mental) -> Substitutions {
        let patterns = self.world.knowledge.expressions.part(condition, Part::Committed);
        let commitments = if patterns.is_empty() { Vec::new() } else { self.renamed_apart(mental)? };
        let mut found = vec![Substitution::default()];
        for pattern in patterns {
            for theta in std::mem::take(&mut found) {
                found.extend(commitments.iter().filter_map(|&commitment| {
                    let mut extended = theta.clone();
                    self.world
                        .knowledge
                        .expressions
                        .matches(pattern, commitment, &mut extended)
                        .then_some(extended)
                }));
                within_limit(&found)?;
            }
        }
        Ok(found)
    }

    /// θ can have a commitment's variable as a value, which must not be taken for one of another expression.
    fn renamed_apart(&mut self, mental: Mental) -> Result<Vec<Expr>, Undecided> {
        let (expressions, mut fresh) = (&mut self.world.knowledge.expressions, FIRST_FRESH..);
        let rename = |&commitment: &Expr| {
            let mut renaming = Substitution::default();
            for (variable, number) in expressions.variables(commitment).into_iter().zip(&mut fresh) {
                renaming.bind(variable, expressions.leaf(Head::Numbered(number)));
            }
            expressions.substitute(commitment, &renaming)
        };
        self.sets[mental.commitments].iter().map(rename).collect()
    }

    /// The extensions of θ under which σ ⊨ φθ. Beliefs are ground, so none is about a commitment's variable.
    fn believed(&mut self, query: Expr, theta: &Substitution, facts: Facts) -> Substitutions {
        let knowledge = &mut self.world.knowledge;
        let mut values =
            knowledge.expressions.variables(query).into_iter().filter_map(|each| theta.get(each));
        if values.any(|value| !knowledge.expressions.is_ground(value)) {
            return Ok(Vec::new());
        }
        let query = knowledge.expressions.substitute(query, theta)?;
        let mut answers = knowledge.answers(self.world.theory, facts, query)?;
        for answer in &mut answers {
            theta.bindings().iter().for_each(|&(variable, value)| answer.bind(variable, value));
        }
        Ok(answers)
    }

    /// The conditions of the capabilities for a commitment, if it is a ground private action.
    pub(super) fn capabilities_for(&mut self, commitment: Expr) -> Result<Vec<Expr>, Undecided> {
        let (expressions, mut conditions) = (&mut self.world.knowledge.expressions, Vec::new());
        if matches!(expressions.shape(commitment), Shape::Private) && expressions.is_ground(commitment) {
            for &(action, condition) in &self.capabilities {
                let mut eta = Substitution::default();
                if expressions.matches(action, commitment, &mut eta) {
                    conditions.push(expressions.substitute(condition, &eta)?);
                }
            }
        }
        Ok(conditions)
    }

    /// Section 7.5. What no capability speaks of is feasible.
    pub(super) fn is_feasible(&mut self, commitment: Expr, mental: Mental) -> Result<bool, Undecided> {
        let conditions = self.capabilities_for(commitment)?;
        for &condition in &conditions {
            if !self.satisfying(condition, mental)?.is_empty() {
                return Ok(true);
            }
        }
        Ok(conditions.is_empty())
    }

    /// An atom that is believed together with its negation.
    pub(super) fn contradiction(&mut self, facts: Facts) -> Result<Option<Expr>, Undecided> {
        let (knowledge, theory) = (&mut self.world.knowledge, self.world.theory);
        for answer in knowledge.answers(theory, facts, self.any_negation)? {
            let atom = answer.bindings()[0].1;
            if matches!(knowledge.expressions.head(atom), Head::Symbol(_))
                && knowledge.holds(theory, facts, atom)?
            {
                return Ok(Some(atom));
            }
        }
        Ok(None)
    }
}

fn within_limit(found: &[Substitution]) -> Result<(), Undecided> {
    if found.len() > MAX_SUBSTITUTIONS {
        return Err(Undecided::new(format!("a condition has more than {MAX_SUBSTITUTIONS} substitutions")));
    }
    Ok(())
}
