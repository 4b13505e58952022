//! The parts of an AgentSpeak program as parts of a 3APL system.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use triapl_3apl::{Agent, Goal, Rule, System};
use triapl_common::deductive::{Clause, Instances};
use triapl_kernel::Undecided;
use triapl_logic::Formula;
use triapl_logic::first_order::{
    Atom, Expr, Expressions, Head, Leaf, Place, Quantifier, Query, Relation, Term, Variable, is_variable,
};

use super::program::{Form, Forms, Program, unused};

/// What 3APL would read as one of its own constructs.
const RESERVED: &[&str] = &[
    "ins",
    "del",
    "post",
    "tell",
    "ask",
    "req",
    "offer",
    "disrupt",
    "interrupt",
    "random",
    "if",
    "then",
    "else",
    "fi",
    "exists",
    "forall",
    "in",
    "and",
    "or",
    "true",
    "false",
    "when",
    "ε",
    "ϵ",
];

/// The name in 3APL of each goal, action and belief, under the form of the step that has one.
/// AgentSpeak keeps goals and actions apart by their `!`, and has `~`.
pub(super) struct Names(FxHashMap<(Form, Arc<str>), Arc<str>>);

impl Names {
    pub fn new(expressions: &Expressions, program: &Program) -> Names {
        let mut pending: Vec<(Form, Expr)> = program.beliefs.iter().map(|&fact| (Form::Test, fact)).collect();
        for clause in &program.clauses {
            pending.extend([(Form::Act, clause.action), (Form::Test, clause.condition)]);
            pending.extend(clause.effects.iter().map(|&effect| (Form::Test, expressions.step(effect).1)));
        }
        for (_, plan) in &program.plans {
            pending.extend([expressions.step(plan.trigger), (Form::Test, plan.context)]);
        }
        let steps = program.plans.iter().map(|(_, plan)| &plan.body).chain(&program.intentions).flatten();
        pending.extend(steps.map(|&step| expressions.step(step)));
        let mut written = Vec::new();
        while let Some((form, formula)) = pending.pop() {
            match expressions.head(formula) {
                Head::Symbol(name) => written.push((form, expressions.name(name).clone())),
                Head::And | Head::Or | Head::Not => {
                    pending.extend(expressions.arguments(formula).iter().map(|&part| (form, part)))
                }
                _ => {}
            }
        }
        let mut taken: FxHashSet<Arc<str>> = written.iter().map(|(_, name)| name.clone()).collect();
        let actions: FxHashSet<_> =
            written.iter().filter(|(form, _)| *form == Form::Act).map(|(_, name)| name).collect();
        let mut names = FxHashMap::default();
        for key @ (form, name) in &written {
            let is_action_too = *form == Form::Achieve && actions.contains(name);
            let keeps = !is_action_too && !name.starts_with('~') && !RESERVED.contains(&&**name);
            names.entry(key.clone()).or_insert_with(|| {
                let new = if keeps {
                    name.clone()
                } else {
                    unused(&name.replace('~', "neg_"), |name| taken.contains(name))
                };
                taken.insert(new.clone());
                new
            });
        }
        Names(names)
    }

    /// For each name of a belief in 3APL, the one that it had.
    pub fn original_beliefs(&self) -> FxHashMap<Arc<str>, Arc<str>> {
        let beliefs = self.0.iter().filter(|((form, _), _)| *form == Form::Test);
        beliefs.map(|((_, old), new)| (new.clone(), old.clone())).collect()
    }

    pub fn system(&self, expressions: &Expressions, program: &Program) -> Result<System, Undecided> {
        let fact = |fact| Instances { ranges: Vec::new(), atom: self.atom(expressions, Form::Test, fact) };
        let mut agent = Agent {
            beliefs: program.beliefs.iter().map(|&belief| fact(belief)).collect(),
            ..Agent::default()
        };
        for clause in &program.clauses {
            let effects = |wanted| {
                let steps = clause.effects.iter().map(|&effect| expressions.step(effect));
                steps.filter(|(form, _)| *form == wanted).map(|(_, atom)| fact(atom)).collect()
            };
            agent.clauses.push(Clause {
                action: self.atom(expressions, Form::Act, clause.action),
                condition: self.query(
                    expressions,
                    clause.condition,
                    &mut expressions.variables(clause.action),
                )?,
                removed: effects(Form::Delete),
                added: effects(Form::Add),
            });
        }
        let mut names: FxHashSet<Arc<str>> = FxHashSet::default();
        for (label, plan) in &program.plans {
            let plain = label.replace(|c: char| !c.is_alphanumeric(), "_");
            let plain = if is_variable(&plain) { format!("r{plain}") } else { plain };
            let name = unused(&plain, |name| names.contains(name));
            names.insert(name.clone());
            agent.rules.push(Rule {
                name,
                class: None,
                head: self.goal(expressions, &[plan.trigger]),
                guard: self.query(expressions, plan.context, &mut Vec::new())?,
                body: self.goal(expressions, &plan.body),
                place: Place::default(),
            });
        }
        agent.goals = program.intentions.iter().map(|body| self.goal(expressions, body)).collect();
        agent.goals.retain(|goal| *goal != Goal::Empty);
        let mut known: FxHashSet<Head> = program
            .plans
            .iter()
            .map(|(_, plan)| expressions.head(expressions.step(plan.trigger).1))
            .collect();
        for &step in program.plans.iter().map(|(_, plan)| &plan.body).chain(&program.intentions).flatten() {
            if let (Form::Achieve, goal) = expressions.step(step)
                && known.insert(expressions.head(goal))
            {
                agent.abstract_goals.push(self.atom(expressions, Form::Achieve, goal));
            }
        }
        Ok(System { agents: vec![agent], ..System::default() })
    }

    /// τ₂(!φ) = φ and τ₂(?φ) = φ?
    pub fn goal(&self, expressions: &Expressions, steps: &[Expr]) -> Goal {
        Goal::sequence(steps.iter().map(|&step| match expressions.step(step) {
            (Form::Test, atom) => Goal::Test(self.atom(expressions, Form::Test, atom).query()),
            (form, atom) => Goal::Atom(self.atom(expressions, form, atom)),
        }))
    }

    /// A context, or the condition of an action. 3APL does not read from left to right, so under `not` each variable
    /// that is not yet `bound` gets a quantifier.
    fn query(
        &self,
        expressions: &Expressions,
        formula: Expr,
        bound: &mut Vec<Expr>,
    ) -> Result<Query, Undecided> {
        let parts = expressions.arguments(formula);
        let unbound: Vec<Expr> =
            expressions.variables(formula).into_iter().filter(|variable| !bound.contains(variable)).collect();
        let is_open = |&side: &Expr| expressions.variables(side).iter().any(|each| unbound.contains(each));
        let query = match expressions.head(formula) {
            Head::Truth(value) => Formula::Constant(value),
            Head::Symbol(_) => self.atom(expressions, Form::Test, formula).query(),
            Head::And => {
                let parts = parts.iter().map(|&part| self.query(expressions, part, bound));
                return Ok(Formula::all(parts.collect::<Result<_, _>>()?));
            }
            Head::Or => {
                let mut branches = Vec::new();
                for &part in parts {
                    let mut own = bound.clone();
                    branches.push(self.query(expressions, part, &mut own)?);
                    if unbound.iter().any(|variable| !own.contains(variable)) {
                        return Err(Undecided::new("only some alternatives bind a variable"));
                    }
                }
                Formula::any(branches)
            }
            Head::Not => {
                let inner = self.query(expressions, parts[0], &mut bound.clone())?;
                let variables: Vec<Variable> = unbound
                    .iter()
                    .flat_map(|&each| term(expressions, each).variables().next().cloned())
                    .collect();
                let some =
                    |inner| Formula::Atom(Leaf::Quantified(Quantifier::Exists, variables, Box::new(inner)));
                return Ok(if unbound.is_empty() { inner } else { some(inner) }.negated());
            }
            head if !unbound.is_empty()
                && (head != Head::Relation(Relation::Equal) || parts.iter().all(is_open)) =>
            {
                return Err(Undecided::new("an action compares a variable before it is bound"));
            }
            head => {
                let relation = if let Head::Relation(relation) = head { relation } else { Relation::Equal };
                Formula::Atom(Leaf::Comparison(
                    term(expressions, parts[0]),
                    relation,
                    term(expressions, parts[1]),
                ))
            }
        };
        bound.extend(unbound);
        Ok(query)
    }

    pub fn atom(&self, expressions: &Expressions, form: Form, atom: Expr) -> Atom {
        let Term::Compound(atom) = term(expressions, atom) else { unreachable!("a literal is a structure") };
        Atom { name: self.0[&(form, atom.name)].clone(), ..atom }
    }
}

/// A `_` in a test of 3APL is quantified, which makes another goal than a variable does. So each gets a name.
fn term(expressions: &Expressions, term: Expr) -> Term {
    let mut term = expressions.to_term(term);
    term.rename(&|variable| {
        variable.name = match variable.name.strip_prefix("_'") {
            Some(number) => format!("_any{number}").into(),
            None if variable.name.starts_with("_any") => format!("_any{}", variable.name).into(),
            None => variable.name.clone(),
        }
    });
    term
}
