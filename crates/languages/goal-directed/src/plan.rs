//! Goals, queries and plans as plain data (definitions 2 to 4). They display as source text.

use std::fmt;

use triapl_logic::Formula;
use triapl_logic::first_order::{Atom, Query, Variable};

/// A conjunction of atoms. In the goal base it is ground.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Goal(pub Vec<Atom>);

/// κ, by its args(κ): `G(φ₁) and … and G(φₙ)`. Without any it is ⊤.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct GoalQuery(pub Vec<Goal>);

/// `B(φ)`, of a conjunction of atoms and comparisons.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Believed(pub Query);

/// β. It is made of `true`, `B(φ)` and `not B(φ)` with the ordered `and` and `or`.
pub type BeliefQuery = Formula<Believed>;

/// π. Without any element it is E.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Plan(pub Vec<Element>);

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Element {
    /// A basic action if the agent has one of that name, and else an abstract plan.
    Atom(Atom),
    Test(BeliefQuery),
    If(BeliefQuery, Plan, Plan),
    While(BeliefQuery, Plan),
}

impl GoalQuery {
    pub fn atoms(&self) -> impl Iterator<Item = &Atom> {
        self.0.iter().flat_map(|goal| &goal.0)
    }

    pub fn variables(&self) -> impl Iterator<Item = &Variable> {
        self.atoms().flat_map(Atom::variables)
    }
}

impl Plan {
    /// Its elements and all within them, from left to right.
    pub fn elements(&self) -> impl Iterator<Item = &Element> {
        let mut pending: Vec<&Element> = self.0.iter().rev().collect();
        std::iter::from_fn(move || {
            let element = pending.pop()?;
            match element {
                Element::Atom(_) | Element::Test(_) => {}
                Element::If(_, yes, no) => pending.extend(yes.0.iter().chain(&no.0).rev()),
                Element::While(_, body) => pending.extend(body.0.iter().rev()),
            }
            Some(element)
        })
    }

    /// Its basic actions and abstract plans.
    pub fn atoms(&self) -> impl Iterator<Item = &Atom> {
        self.elements()
            .filter_map(|element| if let Element::Atom(atom) = element { Some(atom) } else { None })
    }

    /// The queries of its tests, conditionals and loops.
    pub fn queries(&self) -> impl Iterator<Item = &BeliefQuery> {
        self.elements().filter_map(|element| match element {
            Element::Atom(_) => None,
            Element::Test(query) | Element::If(query, ..) | Element::While(query, _) => Some(query),
        })
    }
}

/// `plan for goal`, as in a plan base. A plan for ⊤ stands alone.
pub(super) fn spell_pair(plan: &Plan, goal: &GoalQuery) -> String {
    if goal.0.is_empty() { plan.to_string() } else { format!("{plan} for {goal}") }
}

fn separated(items: impl Iterator<Item: fmt::Display>, by: &str, none: &str) -> String {
    let items: Vec<String> = items.map(|item| item.to_string()).collect();
    if items.is_empty() { none.to_string() } else { items.join(by) }
}

impl fmt::Display for Goal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&separated(self.0.iter(), " and ", "true"))
    }
}

impl fmt::Display for GoalQuery {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&separated(self.0.iter().map(|goal| format!("G({goal})")), " and ", "true"))
    }
}

impl fmt::Display for Believed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "B({})", self.0)
    }
}

impl fmt::Display for Plan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&separated(self.0.iter(), "; ", "E"))
    }
}

impl fmt::Display for Element {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Element::Atom(atom) => write!(f, "{atom}"),
            Element::Test(query @ (Formula::Constant(_) | Formula::Atom(_))) => write!(f, "{query}?"),
            Element::Test(query) => write!(f, "({query})?"),
            Element::If(query, yes, no) if no.0.is_empty() => write!(f, "if {query} then {yes} fi"),
            Element::If(query, yes, no) => write!(f, "if {query} then {yes} else {no} fi"),
            Element::While(query, body) => write!(f, "while {query} do {body} od"),
        }
    }
}
