//! The variables of a query while it is planned: which slot each has, and which are bound so far.

use super::pattern::Pattern;
use super::plan::{Need, Unsafe};
use super::{Expr, Expressions, Head};

#[derive(Clone)]
pub(super) struct Slots<'a> {
    expressions: &'a Expressions,
    /// The free variables have the first slots.
    variables: Vec<Expr>,
    pub is_bound: Vec<bool>,
    /// How often each occurs, in the query or in its results.
    uses: Vec<usize>,
    /// The slots of the quantified variables, innermost last.
    scope: Vec<usize>,
}

impl<'a> Slots<'a> {
    /// For the free variables of `parts`. Those in `given` are bound.
    pub fn new(expressions: &'a Expressions, parts: &[Expr], given: &[Expr]) -> Self {
        let mut variables: Vec<Expr> = parts.iter().flat_map(|&part| expressions.variables(part)).collect();
        variables.sort_unstable();
        variables.dedup();
        let is_bound = variables.iter().map(|variable| given.contains(variable)).collect();
        let mut slots =
            Slots { expressions, uses: vec![0; variables.len()], variables, is_bound, scope: Vec::new() };
        for &part in parts {
            slots.occurrences(part, 0).into_iter().for_each(|slot| slots.uses[slot] += 1);
        }
        slots
    }

    /// Gives a new slot to the variable of the quantifier that has this body.
    pub fn enter(&mut self, body: Expr) {
        let slot = self.is_bound.len();
        self.scope.push(slot);
        self.is_bound.push(false);
        self.uses.push(self.occurrences(body, 0).into_iter().filter(|&used| used == slot).count());
    }

    pub fn leave(&mut self) {
        self.scope.pop();
    }

    /// The slots that occur in this formula and nowhere else.
    pub fn local_to(&self, formula: Expr) -> Vec<usize> {
        let mut inside = self.occurrences(formula, 0);
        inside.sort_unstable();
        let local = inside.chunk_by(usize::eq).filter(|uses| uses.len() == self.uses[uses[0]]);
        local.map(|uses| uses[0]).collect()
    }

    /// Marks the variables of the term as bound.
    pub fn pattern(&mut self, term: Expr) -> Pattern {
        if let Some(slot) = self.slot(term, 0) {
            let was_bound = std::mem::replace(&mut self.is_bound[slot], true);
            return if was_bound { Pattern::Read(slot) } else { Pattern::Write(slot) };
        }
        if self.is_constant(term) {
            return Pattern::Ground(term);
        }
        let (head, arguments) = (self.expressions.head(term), self.expressions.arguments(term));
        Pattern::Compound(head, arguments.iter().map(|&argument| self.pattern(argument)).collect())
    }

    /// The slot of a variable that stands below `quantifiers` which are not in scope yet.
    fn slot(&self, expr: Expr, quantifiers: u32) -> Option<usize> {
        match self.expressions.head(expr) {
            Head::Bound(index) => {
                self.scope.iter().rev().nth(index.checked_sub(quantifiers)? as usize).copied()
            }
            head if head.is_variable() => self.variables.binary_search(&expr).ok(),
            _ => None,
        }
    }

    /// The slot of each occurrence of a variable that is free in `expr`.
    fn occurrences(&self, expr: Expr, quantifiers: u32) -> Vec<usize> {
        match self.slot(expr, quantifiers) {
            Some(slot) => vec![slot],
            None if self.is_constant(expr) => Vec::new(),
            None => {
                let below =
                    quantifiers + u32::from(matches!(self.expressions.head(expr), Head::Quantifier(_)));
                self.expressions
                    .arguments(expr)
                    .iter()
                    .flat_map(|&part| self.occurrences(part, below))
                    .collect()
            }
        }
    }

    fn is_constant(&self, expr: Expr) -> bool {
        self.expressions.is_ground(expr) && !self.expressions.is_loose(expr)
    }

    pub fn require(&self, expr: Expr, need: Need) -> Result<(), Unsafe> {
        self.unbound(expr).map_or(Ok(()), |(literal, variable)| Err(Unsafe { need, literal, variable }))
    }

    /// Arithmetic is never solved for its operands.
    pub fn require_operands(&self, literal: Expr, term: Expr) -> Result<(), Unsafe> {
        match self.expressions.head(term) {
            _ if self.is_constant(term) => Ok(()),
            Head::Operator(_) => {
                self.require(term, Need::Arithmetic).map_err(|error| Unsafe { literal, ..error })
            }
            _ => self
                .expressions
                .arguments(term)
                .iter()
                .try_for_each(|&part| self.require_operands(literal, part)),
        }
    }

    /// The first variable that is free in `expr` and not bound, behind the literal that it stands in.
    pub fn unbound(&self, expr: Expr) -> Option<(Expr, Expr)> {
        self.unbound_below(expr, 0)
    }

    fn unbound_below(&self, expr: Expr, quantifiers: u32) -> Option<(Expr, Expr)> {
        if self.is_constant(expr) {
            return None;
        }
        if let Some(slot) = self.slot(expr, quantifiers) {
            return (!self.is_bound[slot]).then_some((expr, expr));
        }
        let head = self.expressions.head(expr);
        let quantifiers = quantifiers + u32::from(matches!(head, Head::Quantifier(_)));
        let mut parts = self.expressions.arguments(expr).iter();
        let (literal, variable) = parts.find_map(|&part| self.unbound_below(part, quantifiers))?;
        Some((if matches!(head, Head::Symbol(_) | Head::Relation(_)) { expr } else { literal }, variable))
    }
}
