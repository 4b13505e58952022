//! Complete partial orders (definition 20) and flat domains (definitions 23 and 24).

/// A partial order with a least element, in which every chain has a least upper bound.
pub trait Cpo: Clone + PartialEq {
    /// ⊥
    fn bottom() -> Self;

    /// ⊑
    fn is_below(&self, other: &Self) -> bool;

    /// The least upper bound of two elements, if they have an upper bound at all.
    fn join(&self, other: &Self) -> Option<Self>;

    /// ⊔, the least upper bound of any finite number of elements. A chain always has one.
    fn least_upper_bound(elements: impl IntoIterator<Item = Self>) -> Option<Self> {
        elements.into_iter().try_fold(Self::bottom(), |bound, element| bound.join(&element))
    }
}

/// S⊥: a set with ⊥ below each of its members, and no other order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Flat<S> {
    /// ⊥, the result of a computation that never ends.
    Bottom,
    /// A member of the set.
    Defined(S),
}

impl<S> Flat<S> {
    /// The strict extension of a function: ⊥ goes to ⊥.
    pub fn strict<C: Cpo>(self, function: impl FnOnce(S) -> C) -> C {
        match self {
            Flat::Bottom => C::bottom(),
            Flat::Defined(value) => function(value),
        }
    }
}

impl<S: Clone + PartialEq> Cpo for Flat<S> {
    fn bottom() -> Self {
        Flat::Bottom
    }

    fn is_below(&self, other: &Self) -> bool {
        *self == Flat::Bottom || self == other
    }

    fn join(&self, other: &Self) -> Option<Self> {
        if self.is_below(other) { Some(other.clone()) } else { other.is_below(self).then(|| self.clone()) }
    }
}
