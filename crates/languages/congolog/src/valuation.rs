//! φ[s]: the truth of a formula in one situation, by Tarski's clauses over the finite domain.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use triapl_kernel::Undecided;
use triapl_logic::first_order::{Expr, Expressions, Head, Quantifier, Relation, Substitution};

/// Subformulas that may be evaluated for one test, or for one progression.
const MAX_WORK: usize = 30_000_000;

/// The objects. Each has a name (section 10.4.2).
#[derive(Clone, Default)]
pub(super) struct Domain {
    pub objects: Vec<Expr>,
    /// The members of each sort, by its name.
    pub sorts: FxHashMap<Expr, Vec<Expr>>,
    /// (member, sort)
    pub memberships: FxHashSet<(Expr, Expr)>,
}

pub(super) struct Valuation<'a> {
    expressions: &'a mut Expressions,
    domain: &'a Domain,
    /// The atoms that are true, in order.
    atoms: &'a [Expr],
    free: Substitution,
    /// The values of the quantified variables, innermost last.
    bound: Vec<Expr>,
    work: usize,
}

impl Domain {
    pub fn members(&self, sort: Expr) -> &[Expr] {
        self.sorts.get(&sort).map_or(&[], Vec::as_slice)
    }
}

impl<'a> Valuation<'a> {
    pub fn new(expressions: &'a mut Expressions, domain: &'a Domain, atoms: &'a [Expr]) -> Self {
        Valuation { expressions, domain, atoms, free: Substitution::default(), bound: Vec::new(), work: 0 }
    }

    /// `free` has a value for each free variable of the formula.
    pub fn holds(&mut self, formula: Expr, free: Substitution) -> Result<bool, Undecided> {
        self.free = free;
        self.truth(formula)
    }

    fn truth(&mut self, formula: Expr) -> Result<bool, Undecided> {
        self.work += 1;
        if self.work > MAX_WORK {
            return Err(Undecided::new(format!("a test or an action takes over {MAX_WORK} evaluations")));
        }
        let parts = SmallVec::<[Expr; 4]>::from_slice(self.expressions.arguments(formula));
        Ok(match self.expressions.head(formula) {
            Head::Truth(value) => value,
            Head::Not => !self.truth(parts[0])?,
            Head::And => !self.some_part_is(false, &parts)?,
            Head::Or => self.some_part_is(true, &parts)?,
            Head::Implies => !self.truth(parts[0])? || self.truth(parts[1])?,
            Head::Iff => self.truth(parts[0])? == self.truth(parts[1])?,
            Head::Quantifier(Quantifier::Exists) => self.some_instance_is(true, formula)?,
            Head::Quantifier(Quantifier::Forall) => !self.some_instance_is(false, formula)?,
            Head::Relation(relation) => {
                let (left, right) = (self.value(parts[0])?, self.value(parts[1])?);
                self.relates(left, relation, right)
            }
            _ => self.atoms.binary_search(&self.value(formula)?).is_ok(),
        })
    }

    fn some_part_is(&mut self, wanted: bool, parts: &[Expr]) -> Result<bool, Undecided> {
        for &part in parts {
            if self.truth(part)? == wanted {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn some_instance_is(&mut self, wanted: bool, quantified: Expr) -> Result<bool, Undecided> {
        let (domain, body) = (self.domain, self.expressions.arguments(quantified)[0]);
        for &object in self.sort(quantified).map_or(&domain.objects[..], |sort| domain.members(sort)) {
            self.bound.push(object);
            let truth = self.truth(body)?;
            self.bound.pop();
            if truth == wanted {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The s of `exists X … (… and X in s)` or `forall X … (X in s and … -> …)`. No other object can decide it.
    fn sort(&self, quantified: Expr) -> Option<Expr> {
        let expressions = &*self.expressions;
        let (quantifier, first) = (expressions.head(quantified), |expr| expressions.arguments(expr)[0]);
        let (mut body, mut index) = (first(quantified), 0);
        while expressions.head(body) == quantifier {
            (body, index) = (first(body), index + 1);
        }
        if quantifier == Head::Quantifier(Quantifier::Forall) {
            body = (expressions.head(body) == Head::Implies).then(|| first(body))?;
        }
        let conjuncts =
            if expressions.head(body) == Head::And { expressions.arguments(body) } else { &[body] };
        conjuncts.iter().find_map(|&part| match (expressions.head(part), expressions.arguments(part)) {
            (Head::Relation(Relation::In), &[member, sort]) => {
                (expressions.head(member) == Head::Bound(index) && self.domain.sorts.contains_key(&sort))
                    .then_some(sort)
            }
            _ => None,
        })
    }

    /// Different names are different objects, and different actions (definition 10.1.5). Only integers are ordered.
    fn relates(&self, left: Expr, relation: Relation, right: Expr) -> bool {
        let expressions = &*self.expressions;
        let is_integer = |value| matches!(expressions.head(value), Head::Integer(_));
        let at_most =
            |low, high| is_integer(low) && is_integer(high) && expressions.compare(low, high).is_le();
        match (relation, expressions.head(right), expressions.arguments(right)) {
            (Relation::Equal, ..) => left == right,
            (Relation::Unequal, ..) => left != right,
            (Relation::Less, ..) => left != right && at_most(left, right),
            (Relation::Greater, ..) => left != right && at_most(right, left),
            (Relation::AtMost, ..) => at_most(left, right),
            (Relation::AtLeast, ..) => at_most(right, left),
            (Relation::In, Head::Interval, &[low, high]) => at_most(low, left) && at_most(left, high),
            (Relation::In, ..) => self.domain.memberships.contains(&(left, right)),
        }
    }

    fn value(&mut self, term: Expr) -> Result<Expr, Undecided> {
        match (self.expressions.head(term), self.expressions.arguments(term)) {
            (Head::Bound(index), _) => Ok(self.bound[self.bound.len() - 1 - index as usize]),
            (_, []) => Ok(self.free.get(term).unwrap_or(term)),
            (head, arguments) => {
                let mut values = SmallVec::<[Expr; 4]>::from_slice(arguments);
                for value in &mut values {
                    *value = self.value(*value)?;
                }
                self.expressions.build(head, &values)
            }
        }
    }
}
