//! Substitutions (Hindriks, definitions 3.3.1 to 3.3.3), renaming, matching and unification.

use smallvec::SmallVec;
use triapl_kernel::Undecided;
use triapl_syntax::joined;

use super::{Expr, Expressions, Head};

pub type Equations = Vec<(Expr, Expr)>;

/// Variables with what they are bound to.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Substitution(SmallVec<[(Expr, Expr); 3]>);

impl Substitution {
    #[inline]
    pub fn get(&self, variable: Expr) -> Option<Expr> {
        self.0.iter().find(|binding| binding.0 == variable).map(|binding| binding.1)
    }

    /// `variable` is not bound yet.
    #[inline]
    pub fn bind(&mut self, variable: Expr, value: Expr) {
        self.0.push((variable, value));
    }

    pub fn bindings(&self) -> &[(Expr, Expr)] {
        &self.0
    }
}

impl Expressions {
    /// eθ
    #[inline]
    pub fn substitute(&mut self, expr: Expr, substitution: &Substitution) -> Result<Expr, Undecided> {
        if substitution.0.is_empty() {
            return Ok(expr);
        }
        self.replace(expr, &mut |_, variable| substitution.get(variable).unwrap_or(variable))
    }

    /// ` {X = a}`, to stand behind a formula or a label. Nothing for the empty substitution.
    pub fn spell_bindings(&self, substitution: &Substitution) -> String {
        let binding = |&(variable, value)| format!("{} = {}", self.to_term(variable), self.to_term(value));
        let bindings = joined(substitution.0.iter().map(binding));
        if bindings.is_empty() { bindings } else { format!(" {{{bindings}}}") }
    }

    /// Numbers the variables as they first occur, from `first` on.
    pub(super) fn renumber(&mut self, expr: Expr, first: u32) -> Result<Expr, Undecided> {
        let mut renaming = Substitution::default();
        self.replace(expr, &mut |this, variable| {
            renaming.get(variable).unwrap_or_else(|| {
                let numbered = this.leaf(Head::Numbered(first + renaming.0.len() as u32));
                renaming.bind(variable, numbered);
                numbered
            })
        })
    }

    fn replace(
        &mut self,
        expr: Expr,
        by: &mut impl FnMut(&mut Self, Expr) -> Expr,
    ) -> Result<Expr, Undecided> {
        if self.is_ground(expr) {
            return Ok(expr);
        }
        let head = self.head(expr);
        if head.is_variable() {
            return Ok(by(self, expr));
        }
        let mut arguments = SmallVec::<[Expr; 6]>::from_slice(self.arguments(expr));
        for argument in &mut arguments {
            *argument = self.replace(*argument, by)?;
        }
        self.build(head, &arguments)
    }

    /// Free(e), in the order of first occurrence.
    pub fn variables(&self, expr: Expr) -> Vec<Expr> {
        let mut variables = Vec::new();
        for part in self.open_parts(expr).filter(|&part| self.head(part).is_variable()) {
            if !variables.contains(&part) {
                variables.push(part);
            }
        }
        variables
    }

    /// The subexpressions that are not ground, from left to right.
    pub(super) fn open_parts(&self, expr: Expr) -> impl Iterator<Item = Expr> {
        let mut pending = Vec::from_iter(Some(expr).filter(|&whole| !self.is_ground(whole)));
        std::iter::from_fn(move || {
            let part = pending.pop()?;
            pending.extend(self.arguments(part).iter().rev().filter(|&&argument| !self.is_ground(argument)));
            Some(part)
        })
    }

    /// Extends η so that `pattern`η is `target`, if that can be done. The variables of `target` stay as they are.
    pub fn matches(&self, pattern: Expr, target: Expr, eta: &mut Substitution) -> bool {
        if self.is_ground(pattern) {
            return pattern == target;
        }
        if !self.head(pattern).is_variable() {
            return self.pairs(pattern, target).is_some_and(|pairs| {
                pairs.into_iter().all(|(pattern, target)| self.matches(pattern, target, eta))
            });
        }
        match eta.get(pattern) {
            Some(value) => value == target,
            // A quantified variable must not leave its quantifier.
            None if self.is_loose(target) => false,
            None => {
                eta.bind(pattern, target);
                true
            }
        }
    }

    /// A most general unifier of two terms, with the occurs check. No variable that it binds occurs in a value.
    ///
    /// It goes by syntax, so `X + 1` and `2` have none. A quantified variable never leaves its quantifier.
    pub fn unify(&mut self, left: Expr, right: Expr) -> Result<Option<Substitution>, Undecided> {
        self.solve(vec![(left, right)], Substitution::default(), None)
    }

    /// The same, but arithmetic waits until its operands are bound. The equations for which that never happens come
    /// with the unifier.
    pub fn unify_computing(
        &mut self,
        left: Expr,
        right: Expr,
    ) -> Result<Option<(Substitution, Equations)>, Undecided> {
        let (mut unifier, mut open) = (Substitution::default(), vec![(left, right)]);
        loop {
            let (bound, equations) = (unifier.0.len(), std::mem::take(&mut open));
            let Some(solved) = self.solve(equations, unifier, Some(&mut open))? else { return Ok(None) };
            if open.is_empty() || solved.0.len() == bound {
                return Ok(Some((solved, open)));
            }
            unifier = solved;
        }
    }

    /// Whether it has arithmetic on a variable.
    pub fn has_open_arithmetic(&self, expr: Expr) -> bool {
        self.open_parts(expr).any(|part| matches!(self.head(part), Head::Operator(_)))
    }

    fn solve(
        &mut self,
        mut equations: Equations,
        mut unifier: Substitution,
        mut postponed: Option<&mut Equations>,
    ) -> Result<Option<Substitution>, Undecided> {
        while let Some((left, right)) = equations.pop() {
            let (left, right) = (self.substitute(left, &unifier)?, self.substitute(right, &unifier)?);
            let (variable, value) = if self.head(left).is_variable() { (left, right) } else { (right, left) };
            if left == right {
                continue;
            } else if !self.head(variable).is_variable() {
                let is_open =
                    |side: Expr| matches!(self.head(side), Head::Operator(_)) && !self.is_ground(side);
                if let Some(postponed) = postponed.as_mut().filter(|_| is_open(left) || is_open(right)) {
                    postponed.push((left, right));
                    continue;
                }
                let can_meet = !self.is_ground(left) || !self.is_ground(right);
                let Some(pairs) = self.pairs(left, right).filter(|_| can_meet) else { return Ok(None) };
                equations.extend(pairs);
            } else if self.is_loose(value) || self.open_parts(value).any(|part| part == variable) {
                return Ok(None);
            } else {
                let binding = Substitution([(variable, value)].into_iter().collect());
                for (_, earlier) in &mut unifier.0 {
                    *earlier = self.substitute(*earlier, &binding)?;
                }
                unifier.bind(variable, value);
            }
        }
        Ok(Some(unifier))
    }

    /// The arguments side by side, if the roots are the same.
    fn pairs(&self, left: Expr, right: Expr) -> Option<impl Iterator<Item = (Expr, Expr)>> {
        let (lefts, rights) = (self.arguments(left), self.arguments(right));
        (self.head(left) == self.head(right) && lefts.len() == rights.len())
            .then(|| lefts.iter().copied().zip(rights.iter().copied()))
    }
}
