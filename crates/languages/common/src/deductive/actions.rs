//! The transition function T of one agent (Hindriks, definition 3.5.2), as its clauses give it.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use triapl_kernel::Undecided;
use triapl_logic::Formula;
use triapl_logic::first_order::{Expr, Expressions, Facts, Head, Knowledge, Range, Substitution, TheoryId};

use super::{Axiom, Clause, DELETE, INSERT, Instances};

#[derive(Clone)]
pub struct Actions {
    pub(super) theory: TheoryId,
    clauses: Vec<(Expr, Case)>,
    /// The effects that every clause has besides its own, each with the variable for the action.
    axioms: Vec<(Expr, Effect)>,
    symbols: FxHashSet<Head>,
    insert: Head,
    delete: Head,
    /// For each ground action, the clauses that match it.
    cases: FxHashMap<Expr, Vec<Case>>,
}

#[derive(Clone)]
struct Case {
    condition: Expr,
    effects: Vec<Effect>,
}

/// Adds or removes the atom under each answer of the query.
#[derive(Clone, Copy)]
struct Effect {
    adds: bool,
    atom: Expr,
    query: Expr,
}

/// Why T is undefined.
pub enum Refusal {
    /// No clause matches whose condition holds.
    Condition,
    /// The beliefs would violate the constraint with this number.
    Constraint(usize),
}

impl Actions {
    pub fn new(
        clauses: &[Clause],
        theory: TheoryId,
        expressions: &mut Expressions,
    ) -> Result<Actions, Undecided> {
        let [insert, delete] = [INSERT, DELETE].map(|name| expressions.symbol(&name.into(), 1));
        let symbols = [insert, delete].into_iter().collect();
        let mut actions = Actions {
            theory,
            clauses: Vec::new(),
            axioms: Vec::new(),
            symbols,
            insert,
            delete,
            cases: FxHashMap::default(),
        };
        for clause in clauses {
            let (action, condition) =
                (expressions.atom(&clause.action)?, expressions.query(&clause.condition)?);
            let signed = clause
                .removed
                .iter()
                .map(|effect| (false, effect))
                .chain(clause.added.iter().map(|effect| (true, effect)));
            let effects = signed
                .map(|(adds, instances)| Effect::new(adds, instances, expressions))
                .collect::<Result<_, _>>()?;
            actions.symbols.insert(expressions.head(action));
            actions.clauses.push((action, Case { condition, effects }));
        }
        Ok(actions)
    }

    /// Progression (definitions 10.4.6 and 10.4.7): the facts of each fluent give way to the answers of its axiom.
    pub fn with_axioms(
        mut self,
        axioms: &[Axiom],
        expressions: &mut Expressions,
    ) -> Result<Actions, Undecided> {
        for Axiom { fluent, action, condition } in axioms {
            let (atom, action) = (expressions.atom(fluent)?, expressions.named(&action.name));
            self.axioms.push((action, Effect { adds: false, atom, query: atom }));
            self.axioms.push((action, Effect { adds: true, atom, query: expressions.query(condition)? }));
        }
        Ok(self)
    }

    #[inline]
    pub fn is_action(&self, symbol: Head) -> bool {
        self.symbols.contains(&symbol)
    }

    /// T(a, σ) for a ground action. The first clause whose condition holds decides. Its effects take place for
    /// all answers of that condition at once, which keeps T a function.
    pub fn update(
        &mut self,
        action: Expr,
        facts: Facts,
        knowledge: &mut Knowledge,
    ) -> Result<Result<Facts, Refusal>, Undecided> {
        let theory = self.theory;
        for case in self.cases(action, &mut knowledge.expressions)? {
            if knowledge.holds(theory, facts, case.condition)? {
                let updated = apply(&case.effects, theory, facts, knowledge)?;
                return Ok(knowledge
                    .violation(theory, updated)?
                    .map_or(Ok(updated), |number| Err(Refusal::Constraint(number))));
            }
        }
        Ok(Err(Refusal::Condition))
    }

    /// The conditions of the clauses that match a ground action.
    pub fn conditions(
        &mut self,
        action: Expr,
        expressions: &mut Expressions,
    ) -> Result<Vec<Expr>, Undecided> {
        Ok(self.cases(action, expressions)?.iter().map(|case| case.condition).collect())
    }

    fn cases(&mut self, action: Expr, expressions: &mut Expressions) -> Result<&[Case], Undecided> {
        if !self.cases.contains_key(&action) {
            let mut cases = Vec::new();
            for (head, case) in &self.clauses {
                let mut eta = Substitution::default();
                if expressions.matches(*head, action, &mut eta) {
                    cases.push(case.instance(&eta, expressions)?);
                }
            }
            for &(variable, effect) in &self.axioms {
                let mut theta = Substitution::default();
                theta.bind(variable, action);
                let effect = Effect { query: expressions.substitute(effect.query, &theta)?, ..effect };
                cases.iter_mut().for_each(|case| case.effects.push(effect));
            }
            cases.extend(self.built_in(action, expressions));
            self.cases.insert(action, cases);
        }
        Ok(&self.cases[&action])
    }

    /// `ins(φ)` and `del(φ)` for an atom φ (example 3.5.3). They come after the agent's own clauses.
    fn built_in(&self, action: Expr, expressions: &Expressions) -> Option<Case> {
        let (symbol, &atom) = (expressions.head(action), expressions.arguments(action).first()?);
        let is_built_in =
            [self.insert, self.delete].contains(&symbol) && matches!(expressions.head(atom), Head::Symbol(_));
        let effects = vec![Effect { adds: symbol == self.insert, atom, query: Expr::TRUE }];
        is_built_in.then_some(Case { condition: Expr::TRUE, effects })
    }

    pub fn memory(&self) -> usize {
        self.cases.capacity() * 150
    }
}

impl Case {
    fn instance(&self, eta: &Substitution, expressions: &mut Expressions) -> Result<Case, Undecided> {
        let condition = expressions.substitute(self.condition, eta)?;
        let mut effects = Vec::new();
        for &Effect { adds, atom, query } in &self.effects {
            let (atom, ranges) = (expressions.substitute(atom, eta)?, expressions.substitute(query, eta)?);
            // What is removed is looked up among the facts, and a ground condition is known to hold.
            let binders = [(!adds).then_some(atom), Some(condition)].into_iter().flatten();
            let mut parts: Vec<Expr> = binders.filter(|&part| !expressions.is_ground(part)).collect();
            parts.extend((ranges != Expr::TRUE).then_some(ranges));
            let query = if parts.is_empty() { Expr::TRUE } else { expressions.build(Head::And, &parts)? };
            effects.push(Effect { adds, atom, query });
        }
        Ok(Case { condition, effects })
    }
}

impl Effect {
    fn new(adds: bool, instances: &Instances, expressions: &mut Expressions) -> Result<Effect, Undecided> {
        let ranges = Formula::all(instances.ranges.iter().map(Range::query).collect());
        Ok(Effect { adds, atom: expressions.atom(&instances.atom)?, query: expressions.query(&ranges)? })
    }
}

/// The facts that an agent starts with.
pub fn initial_facts(
    beliefs: &[Instances],
    theory: TheoryId,
    knowledge: &mut Knowledge,
) -> Result<Facts, Undecided> {
    let effects = beliefs.iter().map(|belief| Effect::new(true, belief, &mut knowledge.expressions));
    apply(&effects.collect::<Result<Vec<_>, _>>()?, theory, Facts::default(), knowledge)
}

/// Removals, and then additions. All of them are worked out on the old facts.
fn apply(
    effects: &[Effect],
    theory: TheoryId,
    facts: Facts,
    knowledge: &mut Knowledge,
) -> Result<Facts, Undecided> {
    let (mut removed, mut added) = (SmallVec::<[Expr; 8]>::new(), SmallVec::<[Expr; 8]>::new());
    for effect in effects {
        let atoms = if effect.adds { &mut added } else { &mut removed };
        if effect.query == Expr::TRUE {
            atoms.push(effect.atom);
            continue;
        }
        for theta in knowledge.answers(theory, facts, effect.query)? {
            atoms.push(knowledge.expressions.substitute(effect.atom, &theta)?);
        }
    }
    Ok(knowledge.update(facts, &removed, &added))
}
