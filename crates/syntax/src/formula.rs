//! The propositional connectives, over any kind of atom: beliefs, tests of meta-programs, schemas.

use std::convert::Infallible;
use std::fmt;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Formula<A> {
    Constant(bool),
    Atom(A),
    Not(Box<Formula<A>>),
    /// Grouped to the left. A list, so that a long conjunction is not a deep tree.
    And(Vec<Formula<A>>),
    Or(Vec<Formula<A>>),
    Implies(Box<[Formula<A>; 2]>),
    Iff(Box<[Formula<A>; 2]>),
}

use Formula::{And, Atom, Constant, Iff, Implies, Not, Or};

/// Whether one of the parts has this value. That is unknown if none is found to have it, and one is unknown.
#[inline]
pub fn some_is<E>(value: bool, parts: impl Iterator<Item = Result<bool, E>>) -> Result<bool, E> {
    let mut found = Ok(false);
    for part in parts {
        match part {
            Ok(other) if other == value => return Ok(true),
            Err(_) if found.is_ok() => found = part,
            _ => {}
        }
    }
    found
}

impl<A> Formula<A> {
    pub fn negated(self) -> Self {
        Not(Box::new(self))
    }

    /// `(p and q) and r` is the very formula `p and q and r`; `p and (q and r)` is another one.
    pub fn all(parts: Vec<Self>) -> Self {
        Self::join(parts, true)
    }

    pub fn any(parts: Vec<Self>) -> Self {
        Self::join(parts, false)
    }

    fn join(parts: Vec<Self>, conjunction: bool) -> Self {
        let mut parts = parts.into_iter();
        let mut joined = match (parts.next(), conjunction) {
            (None, _) => return Constant(conjunction),
            (Some(only), _) if parts.len() == 0 => return only,
            (Some(And(left)), true) | (Some(Or(left)), false) => left,
            (Some(left), _) => vec![left],
        };
        joined.extend(parts);
        if conjunction { And(joined) } else { Or(joined) }
    }

    /// The truth value, asking for as few atoms as possible, from left to right. An atom without an answer matters only
    /// if the others leave the value open.
    pub fn try_evaluate<E>(&self, atom: &mut impl FnMut(&A) -> Result<bool, E>) -> Result<bool, E> {
        Ok(match self {
            Constant(value) => *value,
            Atom(a) => atom(a)?,
            Not(inner) => !inner.try_evaluate(atom)?,
            And(parts) => !some_is(false, parts.iter().map(|part| part.try_evaluate(atom)))?,
            Or(parts) => some_is(true, parts.iter().map(|part| part.try_evaluate(atom)))?,
            Implies(sides) => {
                let each = sides.iter().zip([false, true]);
                some_is(true, each.map(|(side, wanted)| Ok(side.try_evaluate(atom)? == wanted)))?
            }
            Iff(sides) => sides[0].try_evaluate(atom)? == sides[1].try_evaluate(atom)?,
        })
    }

    pub fn evaluate(&self, mut atom: impl FnMut(&A) -> bool) -> bool {
        let Ok(value) = self.try_evaluate::<Infallible>(&mut |a| Ok(atom(a)));
        value
    }

    /// Puts a formula in the place of each atom.
    pub fn try_substitute<B, E>(
        &self,
        atom: &mut impl FnMut(&A) -> Result<Formula<B>, E>,
    ) -> Result<Formula<B>, E> {
        let mut each =
            |parts: &[Self]| parts.iter().map(|p| p.try_substitute(atom)).collect::<Result<_, E>>();
        Ok(match self {
            Constant(value) => Constant(*value),
            Atom(a) => atom(a)?,
            Not(inner) => inner.try_substitute(atom)?.negated(),
            And(parts) => Formula::all(each(parts)?),
            Or(parts) => Formula::any(each(parts)?),
            Implies(s) => Implies(Box::new([s[0].try_substitute(atom)?, s[1].try_substitute(atom)?])),
            Iff(s) => Iff(Box::new([s[0].try_substitute(atom)?, s[1].try_substitute(atom)?])),
        })
    }

    pub fn substitute<B>(&self, mut atom: impl FnMut(&A) -> Formula<B>) -> Formula<B> {
        let Ok(formula) = self.try_substitute::<B, Infallible>(&mut |a| Ok(atom(a)));
        formula
    }

    /// Every occurrence of an atom, from left to right.
    pub fn atoms(&self) -> impl Iterator<Item = &A> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            loop {
                match pending.pop()? {
                    Constant(_) => {}
                    Atom(a) => return Some(a),
                    Not(inner) => pending.push(inner),
                    And(parts) | Or(parts) => pending.extend(parts.iter().rev()),
                    Implies(sides) | Iff(sides) => pending.extend(sides.iter().rev()),
                }
            }
        })
    }

    /// The parts of its outer conjunctions, from left to right. Any other formula is its own only part.
    pub fn conjuncts(&self) -> Vec<&Self> {
        match self {
            And(parts) => parts.iter().flat_map(Self::conjuncts).collect(),
            _ => vec![self],
        }
    }

    /// An equivalent formula that is a constant or has none.
    pub fn simplified(self) -> Self {
        let conjunction = matches!(self, And(_));
        match self {
            Constant(_) | Atom(_) => self,
            Not(inner) => inner.simplified().opposite(),
            And(parts) | Or(parts) => {
                let mut parts: Vec<_> = parts.into_iter().map(Self::simplified).collect();
                parts.retain(|part| !matches!(part, Constant(value) if *value == conjunction));
                match parts.iter().any(|part| matches!(part, Constant(_))) {
                    true => Constant(!conjunction),
                    false => Self::join(parts, conjunction),
                }
            }
            Implies(sides) => match sides.map(Self::simplified) {
                [Constant(false), _] | [_, Constant(true)] => Constant(true),
                [Constant(true), right] => right,
                [left, Constant(false)] => left.opposite(),
                sides => Implies(Box::new(sides)),
            },
            Iff(sides) => match sides.map(Self::simplified) {
                [Constant(true), other] | [other, Constant(true)] => other,
                [Constant(false), other] | [other, Constant(false)] => other.opposite(),
                sides => Iff(Box::new(sides)),
            },
        }
    }

    fn opposite(self) -> Self {
        match self {
            Constant(value) => Constant(!value),
            other => other.negated(),
        }
    }

    fn tightness(&self) -> u8 {
        match self {
            Iff(_) => 0,
            Implies(_) => 1,
            Or(_) => 2,
            And(_) => 3,
            Constant(_) | Atom(_) | Not(_) => 4,
        }
    }
}

impl<A: fmt::Display> Formula<A> {
    /// Writes brackets if the formula binds less tightly than its place needs.
    fn write(&self, f: &mut fmt::Formatter<'_>, needed: u8) -> fmt::Result {
        if self.tightness() < needed { write!(f, "({self})") } else { write!(f, "{self}") }
    }
}

/// ASCII source syntax, with the fewest brackets that keep the formula the same.
impl<A: fmt::Display> fmt::Display for Formula<A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let own = self.tightness();
        match self {
            Constant(value) => write!(f, "{value}"),
            Atom(atom) => write!(f, "{atom}"),
            Not(inner) => {
                f.write_str("not ")?;
                inner.write(f, own)
            }
            And(parts) | Or(parts) => parts.iter().enumerate().try_for_each(|(index, part)| {
                if index > 0 {
                    f.write_str(if matches!(self, And(_)) { " and " } else { " or " })?;
                }
                part.write(f, own + 1)
            }),
            Implies(sides) | Iff(sides) => {
                sides[0].write(f, own + 1)?;
                f.write_str(if matches!(self, Implies(_)) { " -> " } else { " <-> " })?;
                sides[1].write(f, own)
            }
        }
    }
}
