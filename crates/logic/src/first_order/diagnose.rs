//! What is wrong with a query or a Horn rule, said at the place where it was written.

use std::sync::Arc;

use triapl_kernel::Undecided;
use triapl_syntax::{Diagnostic, Span};

use super::plan::{Need, Task, Unsafe};
use super::quote::Quoter;
use super::{
    Atom, Expr, Expressions, HornRule, Knowledge, Leaf, Query, Relation, Term, TheoryId, Variable, literals,
};

impl Unsafe {
    pub(super) fn at_run_time(self, query: Expr, expressions: &Expressions) -> Undecided {
        let (variable, query) = (expressions.to_term(self.variable), expressions.to_query(query));
        let subject = if expressions.is_ground(self.variable) {
            "a variable".to_string()
        } else {
            format!("`{variable}`")
        };
        Undecided::new(format!("nothing has bound {subject} in `{query}`, and it has no sort"))
    }

    fn diagnostic(self, variable: &Variable, fallback: Span) -> Diagnostic {
        let bind = format!("bind it with an atom, or give it a sort: `{variable}: SORT`");
        let (title, help) = match self.need {
            Need::Negation => (
                format!("this negation is unsafe: nothing binds `{variable}`"),
                format!("{bind}; for \"there is none\" write `not exists {variable} …`"),
            ),
            Need::Comparison => (format!("`{variable}` is compared, but nothing binds it"), bind),
            Need::Arithmetic => (format!("`{variable}` is computed with, but nothing binds it"), bind),
            Need::Branch => (format!("`{variable}` is bound in only some of the alternatives"), bind),
            Need::Call => (format!("the Horn rules of this predicate need a value for `{variable}`"), bind),
            Need::Answer => (format!("nothing binds `{variable}`"), bind),
        };
        Diagnostic::error(variable.place.0.unwrap_or(fallback), title).help(help)
    }
}

impl Knowledge {
    /// Fails unless the query is safe once the variables in `given` are bound, and its sorts exist.
    /// What has no place of its own is reported at `fallback`.
    pub fn check_query(
        &mut self,
        theory: TheoryId,
        query: &Query,
        given: &[Arc<str>],
        fallback: Span,
    ) -> Result<(), Box<Diagnostic>> {
        self.check_sorts(query, fallback)?;
        let given: Vec<Expr> = given.iter().map(|name| self.expressions.named(name)).collect();
        let mut quoter = Quoter::new(&mut self.expressions);
        let query = quoter.query(query).map_err(|reason| Diagnostic::too_large(fallback, reason))?;
        let occurrences = quoter.occurrences;
        let Err(error) =
            self.theories[theory.0].plan(&self.expressions, Task { query, given: &given, head: None })
        else {
            return Ok(());
        };
        let same = || occurrences.iter().filter(|occurrence| occurrence.variable == error.variable);
        let blamed = same().find(|occurrence| occurrence.literal == error.literal).or_else(|| same().next());
        Err(Box::new(
            error.diagnostic(blamed.map_or(&Variable::new("_"), |occurrence| &occurrence.written), fallback),
        ))
    }

    /// Fails if the right side of an `in` is a constant that names no sort.
    fn check_sorts(&mut self, query: &Query, fallback: Span) -> Result<(), Box<Diagnostic>> {
        for literal in literals(query) {
            if let Leaf::Comparison(_, Relation::In, Term::Compound(sort)) = literal
                && !self.expressions.atom(sort).is_ok_and(|name| self.sorts.contains_key(&name))
            {
                let error =
                    Diagnostic::error(sort.place.0.unwrap_or(fallback), format!("there is no sort `{sort}`"));
                return Err(Box::new(error.help(format!("declare it: `sort {} = {{a, b}}.`", sort.name))));
            }
        }
        Ok(())
    }

    /// Fails if the rule is unsafe even when it is called with ground arguments, or is not stratified.
    pub fn check_rule(
        &mut self,
        theory: TheoryId,
        rule: &HornRule,
        fallback: Span,
    ) -> Result<(), Box<Diagnostic>> {
        let span = rule.head.place.0.unwrap_or(fallback);
        rule.head.check_pattern(span)?;
        let given: Vec<_> = rule.head.variables().map(|variable| variable.name.clone()).collect();
        self.check_query(theory, &rule.body, &given, span)?;
        let head = self.expressions.atom(&rule.head).map_err(|reason| Diagnostic::too_large(span, reason))?;
        let body =
            self.expressions.query(&rule.body).map_err(|reason| Diagnostic::too_large(span, reason))?;
        let Some(negated) = self.theories[theory.0].negative_recursion(head, body, &self.expressions) else {
            return Ok(());
        };
        let place = literals(&rule.body).into_iter().find_map(|literal| match literal {
            Leaf::Atom(atom) if self.expressions.symbol(&atom.name, atom.arguments.len()) == negated => {
                atom.place.0
            }
            _ => None,
        });
        let error = Diagnostic::error(
            place.unwrap_or(span),
            format!("`{}` depends on its own negation", rule.head.name),
        );
        Err(Box::new(
            error.help("recursion cannot pass through `not`, `forall`, `<->` or the left side of `->`"),
        ))
    }
}

impl Atom {
    /// Fails if it has arithmetic on a variable, which a head cannot match.
    pub fn check_pattern(&self, fallback: Span) -> Result<(), Box<Diagnostic>> {
        let sums = self
            .arguments
            .iter()
            .flat_map(Term::subterms)
            .filter(|term| matches!(term, Term::Arithmetic(..)));
        sums.flat_map(Term::variables).next().map_or(Ok(()), |variable| {
            let error = Diagnostic::error(
                variable.place.0.unwrap_or(fallback),
                "a head cannot compute with a variable",
            );
            Err(Box::new(
                error.help(format!(
                    "put a new variable there, and relate it to `{variable}` in the condition"
                )),
            ))
        })
    }
}
