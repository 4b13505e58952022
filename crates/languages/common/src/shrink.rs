//! Ways to make parts of an agent smaller that languages share.

use triapl_logic::Formula;

use crate::deductive;
use crate::schema::Clause;

impl Clause {
    /// The clause without one of its effects, or with a weaker condition.
    pub fn deletions(&self) -> Vec<Clause> {
        let added = each_deleted(&self.added).map(|added| Clause { added, ..self.clone() });
        let removed = each_deleted(&self.removed).map(|removed| Clause { removed, ..self.clone() });
        let weaker =
            weakenings(&self.condition).into_iter().map(|condition| Clause { condition, ..self.clone() });
        added.chain(removed).chain(weaker).collect()
    }
}

impl deductive::Clause {
    pub fn deletions(&self) -> Vec<Self> {
        let (mut all, same) = (Vec::new(), || self.clone());
        all.extend(each_deleted(&self.removed).map(|removed| Self { removed, ..same() }));
        all.extend(each_deleted(&self.added).map(|added| Self { added, ..same() }));
        all.extend(weakenings(&self.condition).into_iter().map(|condition| Self { condition, ..same() }));
        all
    }
}

/// The list without its first item, without its second, and so on.
pub fn each_deleted<T: Clone>(list: &[T]) -> impl Iterator<Item = Vec<T>> {
    (0..list.len()).map(|index| [&list[..index], &list[index + 1..]].concat())
}

/// The list with one item replaced by each of its smaller forms.
pub fn each_replaced<T: Clone>(list: &[T], smaller: impl Fn(&T) -> Vec<T>) -> impl Iterator<Item = Vec<T>> {
    (0..list.len()).flat_map(move |index| {
        smaller(&list[index])
            .into_iter()
            .map(move |item| [&list[..index], &[item], &list[index + 1..]].concat())
    })
}

/// No condition at all, and the condition without one of its parts.
pub fn weakenings<A: Clone + PartialEq>(condition: &Formula<A>) -> Vec<Formula<A>> {
    let none = (*condition != Formula::Constant(true)).then_some(Formula::Constant(true));
    none.into_iter().chain(parts_deleted(condition)).collect()
}

fn parts_deleted<A: Clone>(formula: &Formula<A>) -> Vec<Formula<A>> {
    let (parts, join): (&[_], &dyn Fn(Vec<_>) -> _) = match formula {
        Formula::Constant(_) | Formula::Atom(_) => return Vec::new(),
        Formula::Not(inner) => {
            return [(**inner).clone()]
                .into_iter()
                .chain(parts_deleted(inner).into_iter().map(Formula::negated))
                .collect();
        }
        Formula::And(parts) => (parts, &Formula::all),
        Formula::Or(parts) => (parts, &Formula::any),
        Formula::Implies(sides) | Formula::Iff(sides) => {
            (&sides[..], &|sides| match <[Formula<A>; 2]>::try_from(sides) {
                Ok(both) if matches!(formula, Formula::Iff(_)) => Formula::Iff(Box::new(both)),
                Ok(both) => Formula::Implies(Box::new(both)),
                Err(one) => Formula::all(one),
            })
        }
    };
    let replaced = |index: usize, by: Option<Formula<A>>| {
        join([&parts[..index], by.as_slice(), &parts[index + 1..]].concat())
    };
    let each = |index| {
        [None]
            .into_iter()
            .chain(parts_deleted(&parts[index]).into_iter().map(Some))
            .map(move |by| replaced(index, by))
    };
    (0..parts.len()).flat_map(each).collect()
}
