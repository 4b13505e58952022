//! Actions and conditions as interned expressions, so that they can be matched and instantiated.

use triapl_kernel::Undecided;
use triapl_logic::first_order::{Expr, Expressions, Head, Substitution};

use super::action::{Action, Attitude, Condition, Requirement};

const CONDITIONAL: Head = Head::Construct(0);
const REFRAIN: Head = Head::Construct(1);
const CONDITION: Head = Head::Construct(2);

type Interned = Result<Expr, Undecided>;

/// The root of an action.
pub(super) enum Shape<'a> {
    Private,
    Conditional(&'a [Expr], Expr),
    Refrain(Expr),
}

/// Which of L⁺, L⁻, C⁺ and C⁻ a requirement belongs to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Part {
    Believed,
    NotBelieved,
    Committed,
    NotCommitted,
}

impl Part {
    const ALL: [Part; 4] = [Part::Believed, Part::NotBelieved, Part::Committed, Part::NotCommitted];

    fn head(self) -> Head {
        Head::Construct(3 + self as u8)
    }
}

pub(super) trait Shapes {
    fn action(&mut self, action: &Action) -> Interned;
    fn condition(&mut self, requirements: &[Requirement]) -> Interned;
    fn shape(&self, action: Expr) -> Shape<'_>;
    /// The queries or the actions in one part of a condition.
    fn part(&self, condition: Expr, part: Part) -> Vec<Expr>;
    /// Each requirement as a condition of its own.
    fn split(&mut self, condition: Expr) -> Result<Vec<Expr>, Undecided>;
    /// A condition with θ applied where definition 7.4.2 applies it: to L⁺ and C⁺.
    fn instance(&mut self, condition: Expr, theta: &Substitution) -> Interned;
    fn spell_action(&self, action: Expr) -> String;
    fn spell_condition(&self, condition: Expr) -> String;
}

impl Shapes for Expressions {
    fn action(&mut self, action: &Action) -> Interned {
        match action {
            Action::Private(atom) => self.atom(atom),
            Action::Refrain(action) => self.action(action).and_then(|action| self.build(REFRAIN, &[action])),
            Action::Conditional(conditions, action) => {
                let conditions = conditions.iter().map(|Condition(all)| self.condition(all));
                let mut parts: Vec<Expr> = conditions.collect::<Result<_, _>>()?;
                parts.push(self.action(action)?);
                self.build(CONDITIONAL, &parts)
            }
        }
    }

    fn condition(&mut self, requirements: &[Requirement]) -> Interned {
        let mut parts = Vec::new();
        for requirement in requirements {
            let (part, subject) = match (&requirement.attitude, requirement.is_positive) {
                (Attitude::Belief(query), true) => (Part::Believed, self.query(query)?),
                (Attitude::Belief(query), false) => (Part::NotBelieved, self.query(query)?),
                (Attitude::Commitment(action), true) => (Part::Committed, self.action(action)?),
                (Attitude::Commitment(action), false) => (Part::NotCommitted, self.action(action)?),
            };
            parts.push(self.build(part.head(), &[subject])?);
        }
        self.build(CONDITION, &parts)
    }

    fn shape(&self, action: Expr) -> Shape<'_> {
        match (self.head(action), self.arguments(action)) {
            (CONDITIONAL, [conditions @ .., action]) => Shape::Conditional(conditions, *action),
            (REFRAIN, &[action]) => Shape::Refrain(action),
            _ => Shape::Private,
        }
    }

    fn part(&self, condition: Expr, part: Part) -> Vec<Expr> {
        let members = self.arguments(condition).iter().filter(|&&member| self.head(member) == part.head());
        members.map(|&member| self.arguments(member)[0]).collect()
    }

    fn split(&mut self, condition: Expr) -> Result<Vec<Expr>, Undecided> {
        let requirements = self.arguments(condition).to_vec();
        requirements.into_iter().map(|requirement| self.build(CONDITION, &[requirement])).collect()
    }

    fn instance(&mut self, condition: Expr, theta: &Substitution) -> Interned {
        let mut requirements = self.arguments(condition).to_vec();
        for requirement in &mut requirements {
            if [Part::Believed.head(), Part::Committed.head()].contains(&self.head(*requirement)) {
                *requirement = self.substitute(*requirement, theta)?;
            }
        }
        self.build(CONDITION, &requirements).and_then(|instance| self.normalise(instance))
    }

    fn spell_action(&self, action: Expr) -> String {
        match self.shape(action) {
            Shape::Private => self.to_term(action).to_string(),
            Shape::Refrain(action) => format!("refrain {}", self.spell_action(action)),
            Shape::Conditional(conditions, action) => {
                let conditions: Vec<_> = conditions.iter().map(|&each| self.spell_condition(each)).collect();
                format!("if {} then {} fi", conditions.join(" or "), self.spell_action(action))
            }
        }
    }

    fn spell_condition(&self, condition: Expr) -> String {
        let spell = |&requirement: &Expr| {
            let subject = self.arguments(requirement)[0];
            Some(match Part::ALL.into_iter().find(|part| part.head() == self.head(requirement))? {
                Part::Believed => format!("B({})", self.to_query(subject)),
                Part::NotBelieved => format!("not B({})", self.to_query(subject)),
                Part::Committed => format!("CMT({})", self.spell_action(subject)),
                Part::NotCommitted => format!("not CMT({})", self.spell_action(subject)),
            })
        };
        let requirements: Vec<String> = self.arguments(condition).iter().filter_map(spell).collect();
        if requirements.is_empty() { "true".to_string() } else { requirements.join(" and ") }
    }
}
