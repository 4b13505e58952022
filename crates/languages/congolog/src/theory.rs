//! A basic action theory with a complete initial database (definitions 10.1.8, 10.1.9 and 10.4.1).

use rustc_hash::{FxHashMap, FxHashSet};
use triapl_kernel::Undecided;
use triapl_logic::first_order::{Atom, Expr, Expressions, Head, Range, Sequences, Substitution};

use super::Agent;
use super::sorts::ranges;
use super::valuation::{Domain, Valuation};

/// Instances of one fluent or one belief.
const MAX_INSTANCES: usize = 100_000;

/// The atoms that are true in it. So two histories with the same fluents are one situation.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Situation(pub u32);

#[derive(Clone, Default)]
pub(super) struct Theory {
    pub domain: Domain,
    /// For each action symbol, `a(x)` and Π_a(x).
    preconditions: FxHashMap<Head, (Expr, Expr)>,
    axioms: Vec<SuccessorState>,
    fluents: FxHashSet<Head>,
    situations: Sequences<Expr>,
    successors: FxHashMap<(Expr, Situation), Situation>,
}

/// F(x, do(a, s)) ≡ Φ_F(x, a, s)
#[derive(Clone)]
struct SuccessorState {
    /// Each F(t), with {x = t}.
    instances: Vec<(Expr, Substitution)>,
    action: Expr,
    formula: Expr,
}

impl Theory {
    /// With S₀.
    pub fn new(agent: &Agent, expressions: &mut Expressions) -> Result<(Theory, Situation), Undecided> {
        let mut theory = Theory::default();
        let domain = &mut theory.domain;
        for sort in &agent.sorts {
            let name = expressions.atom(&Atom::new(&sort.name, Vec::new()))?;
            let members: Vec<Expr> =
                sort.members.iter().map(|member| expressions.term(member)).collect::<Result<_, _>>()?;
            domain.objects.extend(&members);
            domain.memberships.extend(members.iter().map(|&member| (member, name)));
            domain.sorts.insert(name, members);
        }
        domain.objects.sort_unstable();
        domain.objects.dedup();
        for clause in &agent.actions {
            let (action, condition) =
                (expressions.atom(&clause.action)?, expressions.query(&clause.condition)?);
            theory.preconditions.insert(expressions.head(action), (action, condition));
        }
        for axiom in &agent.axioms {
            let fluent = &axiom.fluent;
            theory.fluents.insert(expressions.symbol(&fluent.name, fluent.arguments.len()));
            theory.axioms.push(SuccessorState {
                instances: theory.instances(fluent, &ranges(fluent, &axiom.condition), expressions)?,
                action: expressions.named(&axiom.action.name),
                formula: expressions.query(&axiom.condition)?,
            });
        }
        let mut atoms = Vec::new();
        for belief in &agent.beliefs {
            let instances = theory.instances(&belief.atom, &belief.ranges, expressions)?;
            atoms.extend(instances.into_iter().map(|(atom, _)| atom));
        }
        let initial = theory.situation(atoms);
        Ok((theory, initial))
    }

    fn instances(
        &self,
        atom: &Atom,
        ranges: &[Range],
        expressions: &mut Expressions,
    ) -> Result<Vec<(Expr, Substitution)>, Undecided> {
        let mut all = vec![Substitution::default()];
        for Range { variable, sort } in ranges {
            let (variable, members) =
                (expressions.named(&variable.name), self.domain.members(expressions.atom(sort)?));
            if all.len() * members.len() > MAX_INSTANCES {
                return Err(Undecided::new(format!("`{atom}` has over {MAX_INSTANCES} instances")));
            }
            let with = |values: &Substitution, member| {
                let mut values = values.clone();
                values.bind(variable, member);
                values
            };
            all = all.iter().flat_map(|values| members.iter().map(|&member| with(values, member))).collect();
        }
        let atom = expressions.atom(atom)?;
        all.into_iter().map(|values| Ok((expressions.substitute(atom, &values)?, values))).collect()
    }

    pub fn situation(&mut self, mut atoms: Vec<Expr>) -> Situation {
        atoms.sort_unstable();
        atoms.dedup();
        Situation(self.situations.intern(&atoms))
    }

    pub fn atoms(&self, situation: Situation) -> &[Expr] {
        &self.situations[situation.0]
    }

    /// φ[s], for a sentence.
    pub fn holds(
        &self,
        sentence: Expr,
        situation: Situation,
        expressions: &mut Expressions,
    ) -> Result<bool, Undecided> {
        Valuation::new(expressions, &self.domain, self.atoms(situation))
            .holds(sentence, Substitution::default())
    }

    /// Π_a(t), with Poss(a(t), s) ≡ Π_a(t)[s] (definition 10.1.6).
    pub fn precondition(&self, action: Expr, expressions: &mut Expressions) -> Result<Expr, Undecided> {
        let (head, condition) = self.preconditions[&expressions.head(action)];
        expressions.substitute(condition, &parameters(head, action, expressions))
    }

    /// do(a, s), by progression (definition 10.4.6). What is no fluent stays, and F(t) is true iff Φ_F(t, a) was.
    pub fn progress(
        &mut self,
        action: Expr,
        situation: Situation,
        expressions: &mut Expressions,
    ) -> Result<Situation, Undecided> {
        if let Some(&known) = self.successors.get(&(action, situation)) {
            return Ok(known);
        }
        let mut atoms = self.atoms(situation).to_vec();
        atoms.retain(|&atom| !self.fluents.contains(&expressions.head(atom)));
        let mut before = Valuation::new(expressions, &self.domain, self.atoms(situation));
        for axiom in &self.axioms {
            for (fluent, arguments) in &axiom.instances {
                let mut values = arguments.clone();
                values.bind(axiom.action, action);
                atoms.extend(before.holds(axiom.formula, values)?.then_some(fluent));
            }
        }
        let successor = self.situation(atoms);
        self.successors.insert((action, situation), successor);
        Ok(successor)
    }

    pub fn memory(&self) -> usize {
        self.situations.memory() + self.successors.capacity() * 13
    }
}

/// {x = t}, for `name(x)` and `name(t)`.
pub(super) fn parameters(formal: Expr, actual: Expr, expressions: &Expressions) -> Substitution {
    let mut values = Substitution::default();
    for (&variable, &value) in expressions.arguments(formal).iter().zip(expressions.arguments(actual)) {
        values.bind(variable, value);
    }
    values
}
