//! Temporal formulas, interned, so that one that is used twice is stored and checked once.

use std::hash::Hash;

use rustc_hash::FxHashMap;
use triapl_base::Interner;

use Operator::{
    Always, And, Constant, Eventually, Iff, Implies, Init, Next, Not, Or, Test, Until, WeakUntil,
};

/// A formula. Its operands have lower numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Temporal(u32);

/// The outermost operator of a formula, with its operands.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Operator<T> {
    Constant(bool),
    Test(T),
    /// True at the first position of a run and nowhere else, even if the run comes back to that state.
    Init,
    Not(Temporal),
    And(Vec<Temporal>),
    Or(Vec<Temporal>),
    Implies(Temporal, Temporal),
    Iff(Temporal, Temporal),
    Next(Temporal),
    Always(Temporal),
    Eventually(Temporal),
    Until(Temporal, Temporal),
    WeakUntil(Temporal, Temporal),
}

impl<T: Copy> Operator<T> {
    pub fn operands(&self) -> Vec<Temporal> {
        match self {
            Constant(_) | Test(_) | Init => Vec::new(),
            Not(inner) | Next(inner) | Always(inner) | Eventually(inner) => vec![*inner],
            And(parts) | Or(parts) => parts.clone(),
            Implies(a, b) | Iff(a, b) | Until(a, b) | WeakUntil(a, b) => vec![*a, *b],
        }
    }

    /// The same operator on other operands.
    pub fn map(self, mut change: impl FnMut(Temporal) -> Temporal) -> Operator<T> {
        match self {
            Constant(_) | Test(_) | Init => self,
            Not(inner) => Not(change(inner)),
            Next(inner) => Next(change(inner)),
            Always(inner) => Always(change(inner)),
            Eventually(inner) => Eventually(change(inner)),
            And(parts) => And(parts.into_iter().map(change).collect()),
            Or(parts) => Or(parts.into_iter().map(change).collect()),
            Implies(a, b) => Implies(change(a), change(b)),
            Iff(a, b) => Iff(change(a), change(b)),
            Until(a, b) => Until(change(a), change(b)),
            WeakUntil(a, b) => WeakUntil(change(a), change(b)),
        }
    }
}

/// All temporal formulas over the tests `T`.
pub struct Formulas<T> {
    operators: Interner<Operator<T>>,
    shapes: Vec<Shape>,
    /// How the premises of implications were written, to name them in a warning.
    pub(super) premises: FxHashMap<Temporal, String>,
}

#[derive(Clone, Copy)]
struct Shape {
    height: usize,
    is_temporal: bool,
}

impl<T> Default for Formulas<T> {
    fn default() -> Self {
        Formulas { operators: Interner::default(), shapes: Vec::new(), premises: FxHashMap::default() }
    }
}

impl<T: Copy + Eq + Hash> Formulas<T> {
    pub fn add(&mut self, operator: Operator<T>) -> Temporal {
        let shapes: Vec<Shape> =
            operator.operands().iter().map(|part| self.shapes[part.0 as usize]).collect();
        let shape = Shape {
            height: 1 + shapes.iter().map(|shape| shape.height).max().unwrap_or(0),
            is_temporal: matches!(operator, Next(_) | Always(_) | Eventually(_) | Until(..) | WeakUntil(..))
                || shapes.iter().any(|shape| shape.is_temporal),
        };
        let number = self.operators.intern(operator);
        self.shapes.resize(self.operators.len(), shape);
        Temporal(number)
    }

    #[inline]
    pub fn operator(&self, formula: Temporal) -> &Operator<T> {
        &self.operators[formula.0]
    }

    /// The tests of all formulas that have been read.
    pub fn tests(&self) -> impl Iterator<Item = T> {
        self.operators
            .values()
            .iter()
            .filter_map(|each| if let Test(test) = each { Some(*test) } else { None })
    }

    /// Whether it speaks of other positions than the one where it is read.
    pub fn is_temporal(&self, formula: Temporal) -> bool {
        self.shapes[formula.0 as usize].is_temporal
    }

    pub(super) fn height(&self, formula: Temporal) -> usize {
        self.shapes[formula.0 as usize].height
    }

    /// The text of a formula that was written before an arrow.
    pub fn premise(&self, formula: Temporal) -> Option<&str> {
        self.premises.get(&formula).map(String::as_str)
    }

    /// The subformulas, each once and after its operands. The formula itself is the last.
    pub fn subformulas(&self, formula: Temporal) -> Vec<Temporal> {
        let mut found = Interner::default();
        found.intern(formula);
        let mut next = 0;
        while let Some(&part) = found.values().get(next) {
            for operand in self.operator(part).operands() {
                found.intern(operand);
            }
            next += 1;
        }
        let mut found = found.into_values();
        found.sort_unstable();
        found
    }

    /// φ unless ψ is φ → (φ weak_until ψ) (Hindriks' thesis, section 12.4). There a property of an agent is
    /// true at every position (definition 12.4.3), hence the `always` here and in the next two.
    pub fn unless(&mut self, phi: Temporal, psi: Temporal) -> Temporal {
        let persists = self.add(WeakUntil(phi, psi));
        self.whenever(phi, persists)
    }

    /// φ ensures ψ is φ unless ψ, and φ → ◇ψ.
    pub fn ensures(&mut self, phi: Temporal, psi: Temporal) -> Temporal {
        let both = vec![self.add(WeakUntil(phi, psi)), self.add(Eventually(psi))];
        let both = self.add(And(both));
        self.whenever(phi, both)
    }

    /// φ ↦ ψ, by its meaning φ → ◇ψ (lemma 12.4.7).
    pub fn leads_to(&mut self, phi: Temporal, psi: Temporal) -> Temporal {
        let comes = self.add(Eventually(psi));
        self.whenever(phi, comes)
    }

    fn whenever(&mut self, premise: Temporal, conclusion: Temporal) -> Temporal {
        let implication = self.add(Implies(premise, conclusion));
        self.add(Always(implication))
    }
}
