//! The connectives and quantifiers of statements, in Kleene's strong logic of three values.
//!
//! A fact that reaches a limit is unknown, and the parts beside it are still evaluated: unknown and false is false. So
//! the order in which a statement lists its parts, or a domain its elements, does not change its value.

use std::ops::ControlFlow::{self, Break, Continue};

use triapl_kernel::{Language, Stop};
use triapl_syntax::Formula;

use crate::dialect::Dialect;
use crate::evaluate::{Evaluated, Evaluator, Skipped};
use crate::statement::{Binder, Leaf, Statement};

/// A conjunction or a disjunction of which some parts have been seen.
pub struct Junction {
    /// The value of a part that settles it: false for a conjunction.
    decisive: bool,
    is_settled: bool,
    unknown: Option<Skipped>,
    /// That of the part which settled it.
    explanation: Option<Vec<String>>,
}

impl Junction {
    pub fn new(decisive: bool) -> Junction {
        Junction { decisive, is_settled: false, unknown: None, explanation: None }
    }

    /// Whether this is the first part that settles it.
    pub fn add(&mut self, part: Evaluated<bool>) -> bool {
        match part {
            Ok(value) => value == self.decisive && !std::mem::replace(&mut self.is_settled, true),
            Err(reason) => {
                self.unknown =
                    Some(self.unknown.take().into_iter().fold(reason, |new, old| graver(old, new)));
                false
            }
        }
    }

    /// Whether no further part can be evaluated, because the time is up.
    pub fn is_cut_short(&self) -> bool {
        self.unknown.as_ref().is_some_and(|reason| gravity(reason) == 2)
    }

    pub fn value(&self) -> Evaluated<bool> {
        match &self.unknown {
            Some(reason) if !self.is_settled => Err(reason.clone()),
            _ => Ok(self.is_settled == self.decisive),
        }
    }
}

/// A limit counts for more than a name that is lacking, and one that ends the whole sweep counts for most.
fn gravity(reason: &Skipped) -> u8 {
    match reason {
        Skipped::Undefined => 0,
        Skipped::Stopped(Stop::Time(_) | Stop::Interrupted) => 2,
        Skipped::Stopped(_) => 1,
    }
}

fn graver(first: Skipped, second: Skipped) -> Skipped {
    if gravity(&second) > gravity(&first) { second } else { first }
}

fn join(decisive: bool, sides: [Evaluated<bool>; 2]) -> Evaluated<bool> {
    let mut junction = Junction::new(decisive);
    sides.into_iter().for_each(|side| _ = junction.add(side));
    junction.value()
}

impl<D: Dialect> Evaluator<'_, D> {
    pub fn holds(&mut self, statement: &Statement<D>) -> Evaluated<bool> {
        match statement {
            Formula::Implies(sides) => {
                self.hypotheses += 1;
                let is_unmet = self.holds(&sides[0]).map(|is_met| !is_met);
                self.hypotheses -= 1;
                if matches!(is_unmet, Ok(true)) {
                    Ok(true)
                } else {
                    join(true, [is_unmet, self.holds(&sides[1])])
                }
            }
            Formula::Iff(sides) => match [self.holds(&sides[0]), self.holds(&sides[1])] {
                [Err(left), Err(right)] => Err(graver(left, right)),
                [left, right] => Ok(left? == right?),
            },
            Formula::Not(inner) => match &**inner {
                Formula::Atom(Leaf::Fact(fact, text)) => self.literal(fact, text, true),
                _ => Ok(!self.holds(inner)?),
            },
            Formula::And(parts) | Formula::Or(parts) => {
                let mut junction = Junction::new(matches!(statement, Formula::Or(_)));
                let _ = parts.iter().try_for_each(|part| {
                    let value = self.holds(part);
                    self.note(&mut junction, value)
                });
                self.conclude(junction)
            }
            Formula::Constant(value) => Ok(self.reach(&value.to_string(), *value, Vec::new())),
            Formula::Atom(Leaf::Quantified { is_universal, binders, body }) => {
                self.quantified(*is_universal, binders, body)
            }
            Formula::Atom(Leaf::Until(binder, parts)) => self.until(binder, parts),
            Formula::Atom(Leaf::Fact(fact, text)) => self.literal(fact, text, false),
        }
    }

    /// A part that settles the whole may do so vacuously. Whether the model meets the hypotheses then depends on the
    /// other parts, so those are still looked at.
    fn note(&mut self, junction: &mut Junction, part: Evaluated<bool>) -> ControlFlow<()> {
        if junction.add(part) {
            junction.explanation.clone_from(&self.explanation);
        }
        let is_done = junction.is_settled && (self.is_exercised || self.hypotheses > 0);
        if is_done { Break(()) } else { Continue(()) }
    }

    fn conclude(&mut self, junction: Junction) -> Evaluated<bool> {
        let value = junction.value();
        if junction.is_settled {
            self.explanation = junction.explanation;
        }
        value
    }

    fn quantified(
        &mut self,
        is_universal: bool,
        binders: &[Binder<D>],
        body: &Statement<D>,
    ) -> Evaluated<bool> {
        let (mut junction, mut is_empty) = (Junction::new(!is_universal), true);
        let _ = self.each(binders, &mut |this, bound| {
            is_empty = false;
            let value = bound.and_then(|()| this.holds(body));
            this.note(&mut junction, value)?;
            if junction.is_cut_short() { Break(()) } else { Continue(()) }
        });
        if is_empty && self.explanation.is_some() {
            let names = binders[binders.len() - 1].names.join(", ");
            self.explain(format!("there is no value for `{names}`"), Vec::new());
        }
        self.conclude(junction)
    }

    fn until(&mut self, binder: &Binder<D>, [before, goal]: &[Statement<D>; 2]) -> Evaluated<bool> {
        let (mut reached, mut so_far) = (Junction::new(true), Junction::new(false));
        let _ = self.each(std::slice::from_ref(binder), &mut |this, bound| {
            let here = join(false, [so_far.value(), bound.clone().and_then(|()| this.holds(goal))]);
            let is_over = reached.add(here)
                || reached.is_cut_short()
                || so_far.add(bound.and_then(|()| this.holds(before)));
            if is_over { Break(()) } else { Continue(()) }
        });
        reached.value()
    }

    /// Gives the variables their values in turn, until `visit` breaks. Where the rest of a domain cannot be gone
    /// through, `visit` gets the reason once, in place of those values.
    pub fn each(
        &mut self,
        binders: &[Binder<D>],
        visit: &mut dyn FnMut(&mut Self, Evaluated<()>) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let Some((binder, rest)) = binders.split_first() else { return visit(self, Ok(())) };
        let elements = match self.elements(&binder.domain) {
            Ok(elements) => elements,
            Err(reason) => return visit(self, Err(reason)),
        };
        let (outer, mut flow) = (self.values.len(), Continue(()));
        self.names.extend(binder.names.iter().filter(|_| self.explanation.is_some()).cloned());
        for element in elements {
            self.values.truncate(outer);
            if let Err(stop) = self.budget.tick(0, || self.model.language.memory() + 100 * self.known.len()) {
                flow = visit(self, Err(stop.into()));
                break;
            }
            self.values.extend(element);
            flow = self.each(rest, visit);
            if flow.is_break() {
                break;
            }
        }
        self.values.truncate(outer);
        self.names.truncate(outer);
        flow
    }
}
