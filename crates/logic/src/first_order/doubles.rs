//! Numbers as Jason has them: each is a double, and is spelt as Java spells it.

use num_bigint::BigInt;
use triapl_kernel::Undecided;

use super::{Expr, Expressions, Operator};

impl Expressions {
    /// From now on integers are rounded to doubles too. To be called before the first number is made.
    pub fn use_doubles(&mut self) {
        self.has_only_doubles = true;
    }

    /// A finite value. It is an integer if it is one of 64 bits, and otherwise the constant that spells it.
    pub(super) fn double(&mut self, value: f64) -> Result<Expr, Undecided> {
        if value as i64 as f64 == value {
            return self.integer((value as i64).into());
        }
        let head = self.symbol(&spell(value).into(), 0);
        Ok(self.leaf(head))
    }
}

/// The operators that Jason has in a way of its own. NaN stands for no result.
pub(super) fn compute(operator: Operator, left: f64, right: f64) -> Option<f64> {
    match operator {
        Operator::Mod => Some(left % right),
        // Its operands are cut down to integers of 32 bits.
        Operator::Div if right as i32 == 0 => Some(f64::NAN),
        Operator::Div => Some((left as i32).wrapping_div(right as i32).into()),
        // `powf` can miss the nearest double, as it does for 10²³.
        Operator::Power
            if left as i64 as f64 == left
                && f64::from(right as u16) == right
                && left.powf(right).is_finite() =>
        {
            BigInt::from(left as i64).pow(right as u32).to_string().parse().ok()
        }
        _ => None,
    }
}

/// `0.5`, but `1.0E-4` and `1.23456785E7`. It has the fewest digits that tell it from other doubles, and of two such
/// spellings the nearer or else the even one.
fn spell(value: f64) -> String {
    let is_plain = (1e-3..1e7).contains(&value.abs());
    let shortest = if is_plain { value.to_string() } else { format!("{value:E}") };
    let decimals = shortest.split(['.', 'E']).nth(1).filter(|_| shortest.contains('.')).map_or(1, str::len);
    let nearest = if is_plain { format!("{value:.decimals$}") } else { format!("{value:.decimals$E}") };
    if nearest.parse() == Ok(value) { nearest } else { shortest }
}
