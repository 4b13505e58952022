//! Entailment in a closed world: a belief base is a set of atoms, and what is absent is false.

use crate::Formula;
use crate::bitsets::{BitSets, Bits};

/// A condition, ready to be asked. Its outer conjunction of literals is one comparison for each word.
#[derive(Debug)]
pub(crate) struct Query {
    present: Vec<Bits>,
    absent: Vec<Bits>,
    rest: Option<Formula<u32>>,
}

impl Query {
    /// The atoms of `condition` are members of the universe of the belief bases.
    pub fn new(condition: Formula<u32>) -> Query {
        let conjuncts = match condition.simplified() {
            Formula::Constant(true) => Vec::new(),
            Formula::And(parts) => parts,
            other => vec![other],
        };
        let (mut present, mut absent, mut rest) = (Vec::new(), Vec::new(), Vec::new());
        for conjunct in conjuncts {
            match &conjunct {
                Formula::Atom(atom) => present.push(*atom),
                Formula::Not(inner) => match **inner {
                    Formula::Atom(atom) => absent.push(atom),
                    _ => rest.push(conjunct),
                },
                _ => rest.push(conjunct),
            }
        }
        Query {
            present: Bits::gather(present.into_iter()),
            absent: Bits::gather(absent.into_iter()),
            rest: (!rest.is_empty()).then(|| Formula::all(rest)),
        }
    }

    #[inline]
    pub fn holds(&self, sets: &BitSets, base: u32) -> bool {
        let held = |bits: &Bits| sets.word(base, bits.word) & bits.mask;
        self.present.iter().all(|bits| held(bits) == bits.mask)
            && self.absent.iter().all(|bits| held(bits) == 0)
            && self.rest.as_ref().is_none_or(|rest| rest.evaluate(|&atom| held(&Bits::of(atom)) != 0))
    }
}
