//! The part of a belief base that never changes: Horn rules and integrity constraints.

use std::sync::Arc;

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;
use triapl_base::Interner;
use triapl_kernel::Undecided;

use super::plan::{Plan, Task, Unsafe};
use super::planner::Planner;
use super::{Expr, Expressions, Head, Quantifier};

/// A way to call a predicate: which of its arguments are ground.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Mode {
    pub predicate: Head,
    pub given: Vec<bool>,
}

#[derive(Clone)]
struct Predicate {
    /// The head and the body of each rule.
    rules: Vec<(Expr, Expr)>,
    /// Predicates that call each other have the same one.
    component: usize,
}

#[derive(Clone, Default)]
pub(super) struct Theory {
    predicates: FxHashMap<Head, Predicate>,
    /// The negation of each constraint. Its answers are the violations.
    pub denials: Vec<Expr>,
    modes: Interner<Mode>,
    /// Whether the rules bind all other arguments. A mode beyond the end is still to be checked.
    is_allowed: Vec<bool>,
    /// For each call, the plans of the rules whose head unifies with it.
    resolvents: FxHashMap<Expr, Vec<Arc<Plan>>>,
    instructions: usize,
}

impl Theory {
    pub fn new(expressions: &Expressions, rules: &[(Expr, Expr)], denials: Vec<Expr>) -> Theory {
        let mut theory = Theory { denials, ..Theory::default() };
        let mut graph = DiGraph::<Head, ()>::new();
        for &(head, body) in rules {
            let head_symbol = expressions.head(head);
            let new = || Predicate { rules: Vec::new(), component: graph.add_node(head_symbol).index() };
            theory.predicates.entry(head_symbol).or_insert_with(new).rules.push((head, body));
        }
        // Until the components are known, each predicate has the number of its node.
        let node = |atom| theory.predicates.get(&expressions.head(atom)).map(|p| NodeIndex::new(p.component));
        for &(head, body) in rules {
            for (caller, callee) in
                calls(expressions, body).filter_map(|(atom, _)| node(head).zip(node(atom)))
            {
                graph.add_edge(caller, callee, ());
            }
        }
        for (component, nodes) in kosaraju_scc(&graph).into_iter().enumerate() {
            for node in nodes {
                theory.predicates.entry(graph[node]).and_modify(|predicate| predicate.component = component);
            }
        }
        theory
    }

    pub fn defines(&self, predicate: Head) -> bool {
        self.predicates.contains_key(&predicate)
    }

    /// The head and the body of the rules of each predicate that has any.
    pub fn rules(&self) -> impl Iterator<Item = &[(Expr, Expr)]> {
        self.predicates.values().map(|predicate| &predicate.rules[..])
    }

    /// Whether the formula calls a predicate that has rules.
    pub fn is_used_in(&self, formula: Expr, expressions: &Expressions) -> bool {
        !self.predicates.is_empty()
            && calls(expressions, formula).any(|(atom, _)| self.defines(expressions.head(atom)))
    }

    pub fn are_recursive(&self, caller: Head, callee: Head) -> bool {
        let component = |predicate| self.predicates.get(&predicate).map(|found| found.component);
        component(caller).is_some() && component(caller) == component(callee)
    }

    /// A predicate by whose failure this rule's own predicate is defined, and which in turn depends on that.
    pub fn negative_recursion(&self, head: Expr, body: Expr, expressions: &Expressions) -> Option<Head> {
        let negated = calls(expressions, body).filter(|&(_, is_negated)| is_negated);
        negated
            .map(|(atom, _)| expressions.head(atom))
            .find(|&callee| self.are_recursive(expressions.head(head), callee))
    }

    /// A mode is taken to be allowed until it has been checked, since a recursive rule relies on it.
    pub fn allows(&mut self, mode: Mode) -> bool {
        let number = self.modes.intern(mode);
        self.is_allowed.get(number as usize).copied().unwrap_or(true)
    }

    pub fn plan(&mut self, expressions: &Expressions, task: Task<'_>) -> Result<Plan, Unsafe> {
        loop {
            let plan = Planner::plan(expressions, self, task);
            if !self.refute_modes(expressions) {
                self.instructions += plan.as_ref().map_or(0, |plan| plan.instructions.len());
                return plan;
            }
        }
    }

    /// Checks the new modes, down to the greatest fixed point. Says whether one that was assumed has failed.
    fn refute_modes(&mut self, expressions: &Expressions) -> bool {
        let first = self.is_allowed.len();
        let (mut next, mut has_refuted) = (first, false);
        while next < self.modes.len() {
            self.is_allowed.resize(self.modes.len(), true);
            if self.is_allowed[next] && !self.rules_are_safe(&self.modes[next as u32].clone(), expressions) {
                self.is_allowed[next] = false;
                (next, has_refuted) = (first, true);
            } else {
                next += 1;
            }
        }
        has_refuted
    }

    fn rules_are_safe(&mut self, mode: &Mode, expressions: &Expressions) -> bool {
        self.predicates[&mode.predicate].rules.clone().into_iter().all(|(head, body)| {
            let inputs =
                expressions.arguments(head).iter().zip(&mode.given).filter(|(_, is_given)| **is_given);
            let given: Vec<Expr> = inputs.flat_map(|(&input, _)| expressions.variables(input)).collect();
            Planner::plan(expressions, self, Task { query: body, given: &given, head: Some(head) }).is_ok()
        })
    }

    /// `call` has numbered variables and the rules have named ones, so they are apart.
    pub fn resolve(
        &mut self,
        call: Expr,
        expressions: &mut Expressions,
    ) -> Result<Vec<Arc<Plan>>, Undecided> {
        if let Some(known) = self.resolvents.get(&call) {
            return Ok(known.clone());
        }
        let mut plans = Vec::new();
        for (head, body) in self.predicates[&expressions.head(call)].rules.clone() {
            let Some(unifier) = expressions.unify(call, head)? else { continue };
            let (head, query) =
                (expressions.substitute(head, &unifier)?, expressions.substitute(body, &unifier)?);
            let plan = self.plan(expressions, Task { query, given: &[], head: Some(head) });
            plans.push(Arc::new(plan.map_err(|error| error.at_run_time(query, expressions))?));
        }
        self.resolvents.insert(call, plans.clone());
        Ok(plans)
    }

    pub fn memory(&self) -> usize {
        self.instructions * 200 + self.resolvents.capacity() * 100
    }
}

/// The atoms of a formula, each with whether it stands anywhere below a negation, be it a hidden one.
fn calls(expressions: &Expressions, formula: Expr) -> impl Iterator<Item = (Expr, bool)> {
    let mut pending = vec![(formula, false)];
    std::iter::from_fn(move || {
        loop {
            let (formula, is_negated) = pending.pop()?;
            let negated = match expressions.head(formula) {
                Head::Symbol(_) => return Some((formula, is_negated)),
                Head::Relation(_) => continue,
                Head::Not | Head::Iff | Head::Quantifier(Quantifier::Forall) => usize::MAX,
                Head::Implies => 1,
                _ => 0,
            };
            let parts = expressions.arguments(formula).iter().enumerate();
            pending.extend(parts.map(|(index, &part)| (part, is_negated || index < negated)));
        }
    })
}
