//! Which variables a context binds, and an order of its conjuncts in which each has its variables when it needs them.

use triapl_syntax::{Cursor, Diagnostic, Name, Parsed, Reported};

use super::terms::Kind;
use super::written::Written;

const BINDERS: &str = "only `plan(…)` without `not`, and `=`, give a variable a value";

/// A context as it is written.
pub(super) struct Conjunction {
    pub conjuncts: Vec<Written>,
    /// The positions of all but the belief queries, each with whether a comparison is to be read from the right.
    pub order: Vec<(usize, bool)>,
    /// For each variable, after how many binding conjuncts it has its value. One that gets none is local.
    pub stages: Vec<Option<usize>>,
}

impl Conjunction {
    pub fn new(conjuncts: Vec<Written>, variables: u32, cursor: &mut Cursor<'_>) -> Parsed<Conjunction> {
        let mut stages = vec![None; variables as usize];
        let of_kind = |kinds: &[Kind]| -> Vec<(usize, &[Written])> {
            let nodes = conjuncts.iter().enumerate().filter_map(|(position, conjunct)| match conjunct {
                Written::Node(kind, parts) if kinds.contains(kind) => Some((position, &parts[..])),
                _ => None,
            });
            nodes.collect()
        };
        let mut order: Vec<(usize, usize, bool)> = Vec::new();
        let mut bind = |position: usize, is_swapped: bool, stages: &mut [Option<usize>]| {
            let stage = order.len() + 1;
            for (variable, _) in conjuncts[position].variables() {
                stages[variable as usize].get_or_insert(stage);
            }
            order.push((stage, position, is_swapped));
        };
        of_kind(&[Kind::Plan]).into_iter().for_each(|(position, _)| bind(position, false, &mut stages));
        let mut equations = of_kind(&[Kind::Equal]);
        while let Some(&(_, first)) = equations.first() {
            let mut ready = equations.iter().enumerate();
            let ready = ready.find_map(|(index, (_, sides))| Some((index, bound_side(sides, &stages).ok()?)));
            let Some((index, is_swapped)) = ready else {
                return Err(open_sides(bound_side(first, &stages).expect_err("none is ready"), cursor));
            };
            bind(equations.remove(index).0, is_swapped, &mut stages);
        }
        for (position, parts) in of_kind(&[Kind::Not, Kind::Unequal]) {
            let is_swapped =
                parts.len() == 2 && bound_side(parts, &stages).map_err(|name| open_sides(name, cursor))?;
            let needed =
                conjuncts[position].variables().filter_map(|(variable, _)| stages[variable as usize]);
            order.push((needed.max().unwrap_or(0), position, is_swapped));
        }
        order.sort_by_key(|&(stage, ..)| stage);
        let order = order.into_iter().map(|(_, position, is_swapped)| (position, is_swapped)).collect();
        Ok(Conjunction { conjuncts, order, stages })
    }

    /// Fails unless every variable of the body gets a value, so that plans have none.
    pub fn check_binds(&self, body: &Written, cursor: &mut Cursor<'_>) -> Parsed<()> {
        unbound(body, &self.stages).map_or(Ok(()), |name| {
            let error = Diagnostic::error(name.span, format!("the context does not bind `{}`", name.text));
            Err(cursor.report(error.help(BINDERS)))
        })
    }
}

fn unbound<'a>(term: &'a Written, stages: &[Option<usize>]) -> Option<&'a Name> {
    term.variables().find(|&(variable, _)| stages[variable as usize].is_none()).map(|(_, name)| name)
}

/// Whether it is the right side, and not the left, that has all its values. If neither has, a variable without one.
fn bound_side<'a>(sides: &'a [Written], stages: &[Option<usize>]) -> Result<bool, &'a Name> {
    match (unbound(&sides[0], stages), unbound(&sides[1], stages)) {
        (Some(name), Some(_)) => Err(name),
        (left, _) => Ok(left.is_some()),
    }
}

fn open_sides(name: &Name, cursor: &mut Cursor<'_>) -> Reported {
    let title = format!("nothing binds `{}`, and the other side of the comparison is open too", name.text);
    cursor.report(Diagnostic::error(name.span, title).help(BINDERS))
}
