//! Plans and queries as interned expressions: how they are taken apart and put together.
//!
//! A plan is a list, so plans share their ends. A goal is an `And` of atoms, and κ is an `And` of goals under G.

use triapl_kernel::Undecided;
use triapl_logic::Formula;
use triapl_logic::first_order::{Atom, Expr, Expressions, Head, Term};

use super::{BeliefQuery, Believed, Element, Goal, GoalQuery, Plan};

pub(super) type Interned = Result<Expr, Undecided>;

/// The root of an element of a plan, with the parts of the [`Element`] of the same name.
#[derive(Clone, Copy)]
pub(super) enum Shape {
    Atom(Expr),
    Test(Expr),
    If(Expr, Expr, Expr),
    While(Expr, Expr),
}

const TEST: Head = Head::Construct(0);
const IF: Head = Head::Construct(1);
const WHILE: Head = Head::Construct(2);
/// B and G.
pub(super) const BELIEVES: Head = Head::Construct(3);
pub(super) const WANTS: Head = Head::Construct(4);
/// (π, κ), a member of the plan base.
pub(super) const PAIR: Head = Head::Construct(5);

/// Plans among the expressions of the logic.
pub(super) trait Plans {
    fn shape(&self, element: Expr) -> Shape;

    /// The first element and the rest, unless the plan is E.
    fn split(&self, plan: Expr) -> Option<(Expr, Expr)>;

    /// The first `length` elements, or all if there are fewer, and the rest.
    fn split_at(&self, mut plan: Expr, length: usize) -> (Vec<Expr>, Expr) {
        let mut front = Vec::new();
        while let Some((first, rest)) = self.split(plan).filter(|_| front.len() < length) {
            front.push(first);
            plan = rest;
        }
        (front, plan)
    }

    fn elements(&self, plan: Expr) -> Vec<Expr> {
        self.split_at(plan, usize::MAX).0
    }

    /// π₁ ∘ π₂
    fn prepend(&mut self, front: &[Expr], rest: Expr) -> Interned;

    /// The plan of just these elements.
    fn list(&mut self, elements: &[Expr]) -> Interned;

    /// π and κ of a member of the plan base.
    fn unpair(&self, pair: Expr) -> (Expr, Expr);

    /// args(κ)
    fn args(&self, goal_query: Expr) -> Vec<Expr>;

    fn plan(&mut self, plan: &Plan) -> Interned;
    fn belief_query(&mut self, query: &BeliefQuery) -> Interned;
    fn goal(&mut self, goal: &Goal) -> Interned;
    fn goal_query(&mut self, query: &GoalQuery) -> Interned;

    fn to_plan(&self, elements: &[Expr]) -> Plan;
    fn to_belief_query(&self, query: Expr) -> BeliefQuery;
    fn to_atom(&self, atom: Expr) -> Atom;
    fn to_goal(&self, goal: Expr) -> Goal;

    fn to_goal_query(&self, query: Expr) -> GoalQuery {
        GoalQuery(self.args(query).into_iter().map(|goal| self.to_goal(goal)).collect())
    }
}

impl Plans for Expressions {
    fn shape(&self, element: Expr) -> Shape {
        match (self.head(element), self.arguments(element)) {
            (TEST, &[query]) => Shape::Test(query),
            (IF, &[query, yes, no]) => Shape::If(query, yes, no),
            (WHILE, &[query, body]) => Shape::While(query, body),
            _ => Shape::Atom(element),
        }
    }

    fn split(&self, plan: Expr) -> Option<(Expr, Expr)> {
        if let &[first, rest] = self.arguments(plan) { Some((first, rest)) } else { None }
    }

    fn prepend(&mut self, front: &[Expr], rest: Expr) -> Interned {
        front.iter().try_rfold(rest, |rest, &element| self.build(Head::Cons, &[element, rest]))
    }

    fn list(&mut self, elements: &[Expr]) -> Interned {
        let empty = self.leaf(Head::Nil);
        self.prepend(elements, empty)
    }

    fn unpair(&self, pair: Expr) -> (Expr, Expr) {
        (self.arguments(pair)[0], self.arguments(pair)[1])
    }

    fn args(&self, goal_query: Expr) -> Vec<Expr> {
        self.arguments(goal_query).iter().map(|&wanted| self.arguments(wanted)[0]).collect()
    }

    fn plan(&mut self, plan: &Plan) -> Interned {
        let elements = plan.0.iter().map(|element| {
            let (head, parts) = match element {
                Element::Atom(atom) => return self.atom(atom),
                Element::Test(query) => (TEST, vec![self.belief_query(query)?]),
                Element::If(query, yes, no) => {
                    (IF, vec![self.belief_query(query)?, self.plan(yes)?, self.plan(no)?])
                }
                Element::While(query, body) => (WHILE, vec![self.belief_query(query)?, self.plan(body)?]),
            };
            self.build(head, &parts)
        });
        let elements: Vec<Expr> = elements.collect::<Result<_, _>>()?;
        self.list(&elements)
    }

    fn belief_query(&mut self, query: &BeliefQuery) -> Interned {
        let (head, parts) = match query {
            Formula::Constant(true) => return Ok(Expr::TRUE),
            Formula::Atom(Believed(conjunction)) => {
                let conjunction = self.query(conjunction)?;
                return self.build(BELIEVES, &[conjunction]);
            }
            Formula::Not(inner) => (Head::Not, std::slice::from_ref(&**inner)),
            Formula::And(parts) => (Head::And, &parts[..]),
            Formula::Or(parts) => (Head::Or, &parts[..]),
            other => unreachable!("`{other}` is no belief query"),
        };
        let parts: Vec<Expr> = parts.iter().map(|part| self.belief_query(part)).collect::<Result<_, _>>()?;
        self.build(head, &parts)
    }

    fn goal(&mut self, goal: &Goal) -> Interned {
        let atoms: Vec<Expr> = goal.0.iter().map(|atom| self.atom(atom)).collect::<Result<_, _>>()?;
        self.build(Head::And, &atoms)
    }

    fn goal_query(&mut self, query: &GoalQuery) -> Interned {
        let wanted = query.0.iter().map(|goal| self.goal(goal).and_then(|goal| self.build(WANTS, &[goal])));
        let wanted: Vec<Expr> = wanted.collect::<Result<_, _>>()?;
        if wanted.is_empty() { Ok(Expr::TRUE) } else { self.build(Head::And, &wanted) }
    }

    fn to_plan(&self, elements: &[Expr]) -> Plan {
        let within = |plan| self.to_plan(&self.elements(plan));
        let element = |&element| match self.shape(element) {
            Shape::Atom(atom) => Element::Atom(self.to_atom(atom)),
            Shape::Test(query) => Element::Test(self.to_belief_query(query)),
            Shape::If(query, yes, no) => Element::If(self.to_belief_query(query), within(yes), within(no)),
            Shape::While(query, body) => Element::While(self.to_belief_query(query), within(body)),
        };
        Plan(elements.iter().map(element).collect())
    }

    fn to_belief_query(&self, query: Expr) -> BeliefQuery {
        let parts = || self.arguments(query).iter().map(|&part| self.to_belief_query(part)).collect();
        match self.head(query) {
            BELIEVES => Formula::Atom(Believed(self.to_query(self.arguments(query)[0]))),
            Head::Not => self.to_belief_query(self.arguments(query)[0]).negated(),
            Head::Or => Formula::any(parts()),
            // `true` is the conjunction of nothing.
            _ => Formula::all(parts()),
        }
    }

    fn to_atom(&self, atom: Expr) -> Atom {
        match self.to_term(atom) {
            Term::Compound(atom) => atom,
            other => unreachable!("`{other}` is no atom"),
        }
    }

    fn to_goal(&self, goal: Expr) -> Goal {
        Goal(self.arguments(goal).iter().map(|&atom| self.to_atom(atom)).collect())
    }
}
