//! All that an agent believes, so that it can be set beside one with other rules.

use triapl_base::distinct;
use triapl_kernel::{Believed, Ids, Undecided};
use triapl_logic::first_order::{Expr, Expressions, Head, Relation};

use super::configuration::AgentSpeak;
use super::program::Forms;
use super::spell::Spell;

impl AgentSpeak {
    /// The facts and the atoms that the rules derive from them. Only predicates whose names are `wanted` are derived.
    pub(super) fn consequences(
        &mut self,
        state: Ids,
        wanted: &dyn Fn(&str) -> bool,
    ) -> Result<Believed, Undecided> {
        let (members, expressions) = (self.facts_and_rules(state), &self.knowledge.expressions);
        let facts = self.facts(state).iter().map(|&fact| expressions.spell_term(fact).into());
        let mut all = Believed::from(Vec::from_iter(facts));
        let rules: Vec<(Expr, Expr)> =
            members.iter().filter_map(|&member| Some((member, expressions.rule(member)?.0))).collect();
        let predicates = rules.iter().filter_map(|&(_, head)| {
            let name = expressions.functor(head).filter(|name| wanted(name))?;
            Some((name.to_string(), expressions.head(head), expressions.arguments(head).len()))
        });
        for (name, predicate, arity) in distinct(predicates) {
            let instances = self.instances_of(predicate, arity, &members);
            let expressions = &mut self.knowledge.expressions;
            let found = match instances {
                Some(atoms) => Ok(atoms.into_iter().map(|atom| expressions.spell_term(atom)).collect()),
                None => {
                    let own: Vec<_> =
                        rules.iter().filter(|(_, head)| expressions.head(*head) == predicate).collect();
                    let spell =
                        |&(rule, _)| expressions.normalise(rule).map(|rule| expressions.spell_rule(rule));
                    Err(own.into_iter().map(spell).collect::<Result<_, _>>()?)
                }
            };
            all.derive(&name, found);
        }
        Ok(all.sorted())
    }

    fn instances_of(&mut self, predicate: Head, arity: usize, members: &[Expr]) -> Option<Vec<Expr>> {
        let expressions = &mut self.knowledge.expressions;
        let variables: Vec<Expr> =
            (0..arity as u32).map(|number| expressions.leaf(Head::Numbered(number))).collect();
        let open = expressions.build(predicate, &variables).ok()?;
        if !binds_before_it_tests(predicate, members, expressions) {
            return None;
        }
        self.beliefs(members.to_vec(), false).answers(open, open).ok()
    }
}

/// `big(X) :- not small(X)` has no answer for an open `X`, though it has instances. So a predicate is listed only if
/// none of the rules that it calls tests a variable of its head before that has a value.
fn binds_before_it_tests(predicate: Head, members: &[Expr], expressions: &Expressions) -> bool {
    let (mut called, mut next) = (vec![predicate], 0);
    while let Some(&predicate) = called.get(next) {
        let rules = members.iter().filter_map(|&member| expressions.rule(member));
        for (head, body) in rules.filter(|&(head, _)| expressions.head(head) == predicate) {
            if left_open(body, expressions.variables(head), &mut called, expressions).is_none() {
                return false;
            }
        }
        next += 1;
    }
    true
}

/// Those of the `open` variables that the formula may leave without a value, unless it tests one of them.
fn left_open(
    formula: Expr,
    mut open: Vec<Expr>,
    called: &mut Vec<Head>,
    expressions: &Expressions,
) -> Option<Vec<Expr>> {
    let (parts, variables) = (expressions.arguments(formula), expressions.variables(formula));
    match expressions.head(formula) {
        Head::And => parts.iter().try_fold(open, |open, &part| left_open(part, open, called, expressions)),
        Head::Or => {
            let each = parts.iter().map(|&part| left_open(part, open.clone(), called, expressions));
            Some(distinct(each.collect::<Option<Vec<_>>>()?.concat()))
        }
        head @ (Head::Symbol(_) | Head::Relation(Relation::Equal)) => {
            called.extend((!called.contains(&head)).then_some(head));
            open.retain(|variable| !variables.contains(variable));
            Some(open)
        }
        _ => variables.iter().all(|variable| !open.contains(variable)).then_some(open),
    }
}
