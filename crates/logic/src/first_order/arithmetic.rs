//! Numbers. Integers are exact, unless `doubles` is asked for. Any other is a double, kept as the constant that spells it.

use std::cmp::Ordering;

use num_bigint::BigInt;
use triapl_kernel::Undecided;

use super::expression::{MAX_SIZE, too_large};
use super::{Expr, Expressions, Head, Operator, doubles};

impl Expressions {
    /// The number that is written so, as in `12` or `2.5e3`. `None` if a double cannot hold it.
    pub fn number(&mut self, text: &str) -> Result<Option<Expr>, Undecided> {
        if text.len() > MAX_SIZE as usize {
            return Err(too_large());
        }
        match text.parse() {
            Ok(integer) if !self.has_only_doubles => self.integer(integer).map(Some),
            _ => self.real(text.parse().unwrap_or(f64::NAN)),
        }
    }

    /// `None` unless both are numbers.
    pub fn compare_numbers(&self, left: Expr, right: Expr) -> Option<Ordering> {
        match (self.as_integer(left), self.as_integer(right)) {
            (Some(left), Some(right)) => Some(left.cmp(right)),
            _ => self.as_real(left)?.partial_cmp(&self.as_real(right)?),
        }
    }

    /// `None` if an operand is no number, or the result is none, as with a division by zero.
    pub(super) fn compute(
        &mut self,
        operator: Operator,
        left: Expr,
        right: Expr,
    ) -> Result<Option<Expr>, Undecided> {
        if let (Some(left), Some(right)) = (self.as_integer(left), self.as_integer(right))
            && !self.has_only_doubles
            && let Some(value) = exactly(operator, left, right)?
        {
            self.arithmetic += (left.bits() + right.bits()) as usize / 64 * 8;
            return self.integer(value).map(Some);
        }
        if !self.is_ground(left) || !self.is_ground(right) {
            return Ok(None);
        }
        let (Some(left), Some(right)) = (self.as_real(left), self.as_real(right)) else { return Ok(None) };
        if self.has_only_doubles
            && let Some(value) = doubles::compute(operator, left, right)
        {
            return self.real(value);
        }
        self.real(match operator {
            Operator::Plus => left + right,
            Operator::Minus => left - right,
            Operator::Times => left * right,
            Operator::Divide => left / right,
            Operator::Div => (left.trunc() / right.trunc()).trunc(),
            Operator::Mod => left.trunc() % right.trunc(),
            Operator::Power => left.powf(right),
        })
    }

    /// A whole number is an integer, so that `2.0` and `2` unify.
    fn real(&mut self, value: f64) -> Result<Option<Expr>, Undecided> {
        if !value.is_finite() {
            Ok(None)
        } else if self.has_only_doubles {
            self.double(value).map(Some)
        } else if value.fract() == 0.0 {
            self.number(&format!("{value:.0}"))
        } else {
            let head = self.symbol(&value.to_string().into(), 0);
            Ok(Some(self.leaf(head)))
        }
    }

    fn as_real(&self, expr: Expr) -> Option<f64> {
        match self.head(expr) {
            Head::Symbol(name) if self.name(name).starts_with(|c: char| c == '-' || c.is_ascii_digit()) => {
                self.name(name).parse().ok()
            }
            _ => self.as_integer(expr)?.to_string().parse().ok(),
        }
    }
}

/// The result, if it is an integer.
fn exactly(operator: Operator, left: &BigInt, right: &BigInt) -> Result<Option<BigInt>, Undecided> {
    Ok(match operator {
        Operator::Plus => Some(left + right),
        Operator::Minus => Some(left - right),
        Operator::Times => Some(left * right),
        Operator::Power => match u32::try_from(right) {
            Ok(power) if left.bits().saturating_sub(1) * u64::from(power) > 8 * u64::from(MAX_SIZE) => {
                return Err(too_large());
            }
            power => power.ok().map(|power| left.pow(power)),
        },
        _ if *right == BigInt::ZERO => None,
        Operator::Divide => (left % right == BigInt::ZERO).then(|| left / right),
        Operator::Div => Some(left / right),
        Operator::Mod => Some(left % right),
    })
}
