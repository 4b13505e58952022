//! The sorts of variables. One that is given none ranges over all objects, and formulas are made to say so.

use triapl_logic::Formula;
use triapl_logic::first_order::{Atom, Leaf, Place, Quantifier, Query, Range, Relation, Term, Variable};

/// The sort of all objects.
pub(super) const OBJECT: &str = "object";

pub(super) fn any_object(variable: &Variable) -> Range {
    let place = Place(variable.place.0);
    Range { variable: variable.clone(), sort: Atom { place, ..Atom::new(OBJECT, Vec::new()) } }
}

/// The formula with a sort for each quantified variable.
pub(super) fn sorted(formula: &Query) -> Query {
    formula.substitute(|leaf| {
        let Leaf::Quantified(quantifier, variables, body) = leaf else { return Formula::Atom(leaf.clone()) };
        let body = match (quantifier, sorted(body)) {
            (Quantifier::Exists, body) => restricted(body, variables),
            (Quantifier::Forall, Formula::Implies(sides)) => {
                let [condition, conclusion] = *sides;
                Formula::Implies(Box::new([restricted(condition, variables), conclusion]))
            }
            (Quantifier::Forall, body) => {
                Formula::Implies(Box::new([restricted(Formula::Constant(true), variables), body]))
            }
        };
        Formula::Atom(Leaf::Quantified(*quantifier, variables.clone(), Box::new(body)))
    })
}

/// The condition with a conjunct `X in sort` for each of the variables.
pub(super) fn restricted<'a>(condition: Query, variables: impl IntoIterator<Item = &'a Variable>) -> Query {
    let unsorted = variables.into_iter().filter(|variable| range(variable, &condition).is_none());
    let mut conjuncts: Vec<Query> = unsorted.map(|variable| any_object(variable).query()).collect();
    if condition != Formula::Constant(true) {
        conjuncts.insert(0, condition);
    }
    Formula::all(conjuncts)
}

/// The sorts that a condition gives to the parameters of an action or a fluent.
pub(super) fn ranges(head: &Atom, condition: &Query) -> Vec<Range> {
    head.variables().filter_map(|variable| range(variable, condition)).collect()
}

fn range(variable: &Variable, condition: &Query) -> Option<Range> {
    let conjuncts = if let Formula::And(parts) = condition { parts } else { std::slice::from_ref(condition) };
    conjuncts.iter().rev().find_map(|conjunct| match conjunct {
        Formula::Atom(Leaf::Comparison(Term::Variable(member), Relation::In, Term::Compound(sort))) => {
            (member == variable).then(|| Range { variable: variable.clone(), sort: sort.clone() })
        }
        _ => None,
    })
}
