//! The beliefs and basic actions of a single agent.

use triapl_kernel::Undecided;
use triapl_logic::first_order::{Expr, Facts, HornRule, Knowledge, Query, Reader, TheoryId};
use triapl_syntax::{Cursor, Diagnostic, Diagnostics, Parsed, Span};

use super::{Actions, Clause, Instances, Safety, Sort, action, belief, initial_facts};
use crate::schema::SortDeclaration;

#[derive(Clone, Default)]
pub struct Declarations {
    sorts: Vec<SortDeclaration>,
    pub beliefs: Vec<Instances>,
    pub definitions: Vec<HornRule>,
    pub constraints: Vec<Query>,
    pub clauses: Vec<Clause>,
}

#[derive(Clone)]
pub struct World {
    pub knowledge: Knowledge,
    pub theory: TheoryId,
    pub actions: Actions,
    pub initial: Facts,
}

impl Declarations {
    /// Reads what follows `sort`, `beliefs`, `define`, `constraint` or `action`.
    pub fn declare(&mut self, keyword: &str, cursor: &mut Cursor<'_>) -> Parsed<()> {
        match keyword {
            "sort" => SortDeclaration::read(&mut self.sorts, cursor)?,
            "beliefs" if cursor.at(".") || cursor.at_end() => {}
            "beliefs" => self.beliefs.extend(cursor.separated(",", belief)?),
            "define" => self.definitions.push(Reader::default().horn_rule(cursor)?),
            "constraint" => self.constraints.push(Reader::default().constraint(cursor)?),
            _ => self.clauses.extend(action(cursor)?),
        }
        Ok(())
    }

    /// Reports all of their errors. If they cannot even be interned, the world is empty.
    pub fn build(&self, end: Span, diagnostics: &mut Diagnostics) -> World {
        let mut world = match self.intern(&Sort::resolve(&self.sorts, diagnostics)) {
            Ok(world) => world,
            Err(reason) => {
                diagnostics.push(Diagnostic::too_large(end, reason));
                return Declarations::default().intern(&[]).expect("nothing is within every limit");
            }
        };
        let facts = world.initial;
        let mut safety = world.safety(end, diagnostics);
        safety.declarations(&self.beliefs, &self.definitions, &self.constraints, &self.clauses);
        safety.consistency(facts, &self.constraints, None);
        world
    }

    fn intern(&self, sorts: &[Sort]) -> Result<World, Undecided> {
        let mut knowledge = Knowledge::default();
        sorts.iter().try_for_each(|sort| knowledge.declare_sort(&sort.name, &sort.members))?;
        let theory = knowledge.theory(&self.definitions, &self.constraints)?;
        let initial = initial_facts(&self.beliefs, theory, &mut knowledge)?;
        let actions = Actions::new(&self.clauses, theory, &mut knowledge.expressions)?;
        Ok(World { knowledge, theory, actions, initial })
    }
}

impl World {
    /// Checks further queries against this world.
    pub fn safety<'a>(&'a mut self, end: Span, diagnostics: &'a mut Diagnostics) -> Safety<'a> {
        Safety { knowledge: &mut self.knowledge, theory: self.theory, end, diagnostics }
    }

    /// T(a, σ) for a ground action, where that is defined.
    pub fn update(&mut self, action: Expr, facts: Facts) -> Result<Option<Facts>, Undecided> {
        Ok(self.actions.update(action, facts, &mut self.knowledge)?.ok())
    }
}
