//! Errors about variables that nothing binds, and about beliefs that break their own constraints.

use std::sync::Arc;

use triapl_logic::Formula;
use triapl_logic::first_order::{
    Facts, HornRule, Knowledge, Query, Range, TheoryId, Variable, free_variables,
};
use triapl_syntax::{Diagnostic, Diagnostics, Span};

use super::{Axiom, Clause, Instances, predications};

/// The variables that have a value at some point.
pub type Bound = Vec<Arc<str>>;

pub struct Safety<'a> {
    pub knowledge: &'a mut Knowledge,
    pub theory: TheoryId,
    /// Where to report what has no place of its own.
    pub end: Span,
    pub diagnostics: &'a mut Diagnostics,
}

impl Safety<'_> {
    pub fn declarations(
        &mut self,
        beliefs: &[Instances],
        rules: &[HornRule],
        constraints: &[Query],
        clauses: &[Clause],
    ) {
        beliefs.iter().for_each(|belief| self.instances(belief, true, Bound::new()));
        for rule in rules {
            let checked = self.knowledge.check_rule(self.theory, rule, self.end);
            self.report(checked);
        }
        for constraint in constraints {
            self.query(&constraint.clone().negated(), &mut Bound::new());
        }
        clauses.iter().for_each(|clause| self.clause(clause));
    }

    /// Nothing can be asked of faulty declarations, so this comes last.
    pub fn consistency(&mut self, facts: Facts, constraints: &[Query], agent: Option<&str>) {
        if !self.diagnostics.has_errors()
            && let Ok(Some(violated)) = self.knowledge.violation(self.theory, facts)
        {
            let place = predications(&constraints[violated]).find_map(|atom| atom.place.0);
            let whose = agent.map(|name| format!(" of `{name}`")).unwrap_or_default();
            let title = format!("the initial beliefs{whose} violate this constraint");
            let error = Diagnostic::error(place.unwrap_or(self.end), title);
            self.diagnostics.push(error.help("a belief base has to be consistent"));
        }
    }

    fn report(&mut self, checked: Result<(), Box<Diagnostic>>) {
        checked.unwrap_or_else(|error| self.diagnostics.push(*error));
    }

    /// Adds what the query binds.
    pub fn query(&mut self, query: &Query, bound: &mut Bound) {
        let checked = self.knowledge.check_query(self.theory, query, bound, self.end);
        self.report(checked);
        bound.extend(names(free_variables(query)));
    }

    pub fn axiom(&mut self, Axiom { fluent, action, condition }: &Axiom) {
        self.report(fluent.check_pattern(self.end));
        let mut bound = names([action]);
        self.query(condition, &mut bound);
        for variable in fluent.variables().filter(|variable| !bound.contains(&variable.name)) {
            let title = format!("the axiom does not say which values `{variable}` can have");
            let error = Diagnostic::error(variable.place.0.unwrap_or(self.end), title);
            self.diagnostics.push(error.help("give it a name and a sort: `X: SORT`"));
        }
    }

    fn clause(&mut self, clause: &Clause) {
        self.report(clause.action.check_pattern(self.end));
        let mut bound = names(clause.action.variables());
        self.query(&clause.condition, &mut bound);
        clause.removed.iter().for_each(|effect| self.instances(effect, false, bound.clone()));
        clause.added.iter().for_each(|effect| self.instances(effect, true, bound.clone()));
    }

    /// What is removed can be found among the facts. What is added has to be known.
    fn instances(&mut self, Instances { ranges, atom }: &Instances, adds: bool, mut bound: Bound) {
        for Range { variable, .. } in ranges.iter().filter(|range| bound.contains(&range.variable.name)) {
            let error = Diagnostic::error(
                variable.place.0.unwrap_or(self.end),
                format!("`{variable}` is bound twice"),
            );
            self.diagnostics.push(error.help("give the variable of `forall` another name"));
        }
        self.query(&Formula::all(ranges.iter().map(Range::query).collect()), &mut bound);
        if !adds {
            return self.query(&atom.clone().query(), &mut bound);
        }
        for variable in
            atom.variables().filter(|variable| variable.is_anonymous() || !bound.contains(&variable.name))
        {
            let error = Diagnostic::error(
                variable.place.0.unwrap_or(self.end),
                format!("a fact is ground, but nothing binds `{variable}`"),
            );
            self.diagnostics.push(error.help("put a constant there, or `forall X: SORT` in front"));
        }
    }
}

pub fn names<'a>(variables: impl IntoIterator<Item = &'a Variable>) -> Bound {
    variables.into_iter().map(|variable| variable.name.clone()).collect()
}
