//! The order of terms that `<` asks for.

use std::cmp::Ordering;

use triapl_kernel::Undecided;
use triapl_logic::first_order::{Expr, Head};

use super::beliefs::Beliefs;
use super::spell::Spell;

impl Beliefs<'_> {
    /// Numbers come before strings, those before lists, and those before structures.
    pub fn order(&self, left: Expr, right: Expr) -> Result<Ordering, Undecided> {
        let expressions = &*self.expressions;
        let key = |term: Expr| match expressions.head(term) {
            _ if expressions.compare_numbers(term, term).is_some() => Some((0, None)),
            Head::Symbol(name) if expressions.name(name).starts_with('"') => {
                Some((1, Some(spelling_key(expressions.name(name)))))
            }
            Head::Nil | Head::Cons => Some((2, None)),
            Head::Symbol(name) => Some((
                3,
                expressions.arguments(term).is_empty().then(|| spelling_key(expressions.name(name))),
            )),
            _ => None,
        };
        let order = expressions.compare_numbers(left, right).or_else(|| match (key(left)?, key(right)?) {
            (one, other) if one.0 != other.0 || (one.1.is_some() && other.1.is_some()) => {
                Some(one.cmp(&other))
            }
            _ => (left == right).then_some(Ordering::Equal),
        });
        order.ok_or_else(|| {
            let [left, right] = [left, right].map(|term| expressions.spell_term(term));
            Undecided::new(format!("`{left}` and `{right}` are compared, but have no order"))
        })
    }
}

/// What Jason orders a string or a name by: its UTF-16 units, those of the quotes too, and only then a `~`.
fn spelling_key(text: &str) -> (Vec<u16>, bool) {
    let unescaped = text.trim_start_matches('~').replace("\\n", "\n").replace("\\\"", "\"");
    (unescaped.encode_utf16().collect(), text.starts_with('~'))
}
