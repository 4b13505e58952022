//! `Trans` and `Final` (definitions 10.2.2, 10.2.3 and 10.2.5).
//!
//! Each axiom of `Trans` appends the transitions that it derives. One that rests on the transitions of a part has
//! those appended first, and then changes them into its own.

use triapl_kernel::{Derivation, Proof, Undecided};
use triapl_logic::first_order::{Expr, Substitution};

use super::language::Configuration;
use super::shape::{Programs, Shape};
use super::theory::parameters;
use super::{ConGolog, Operator};

/// Programs within each other, through procedure calls too, at the start of which a step is looked for.
const MAX_DEPTH: usize = 1000;
/// How many of them there may be in all. Each `pi` and each call can multiply them.
const MAX_PARTS: usize = 1_000_000;

/// The α of do(α, s), with the test in the place of ε.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Event {
    Action(Expr),
    Test(Expr),
}

/// Trans(δ, s, δ′, s′), for some given δ and s.
pub(super) struct Transition<P> {
    pub event: Event,
    pub target: Configuration,
    pub proof: P,
}

type Derived = Result<(), Undecided>;

/// The search for the transitions of one configuration.
struct Search<'a, P> {
    language: &'a mut ConGolog,
    found: Vec<Transition<P>>,
    depth: usize,
    parts: usize,
}

impl ConGolog {
    pub(super) fn trans<P: Proof>(&mut self, source: Configuration) -> Result<Vec<Transition<P>>, Undecided> {
        let mut search = Search { language: self, found: Vec::new(), depth: 0, parts: 0 };
        search.trans(source)?;
        Ok(search.found)
    }

    /// ```text
    ///    Final(nil, s) ≡ True          Final(a, s) ≡ Final(φ?, s) ≡ False
    ///    Final(δ₁ | δ₂, s) ≡ Final(δ₁, s) ∨ Final(δ₂, s)                   and with ∧ for ; and ‖ and ≫
    ///    Final(πx.δ, s) ≡ ∃x. Final(δ, s)          Final(P(t), s) ≡ Final(δP{x = t}, s)
    /// ```
    ///
    /// No clause looks at the situation or at an argument, so neither is passed on.
    pub(super) fn may_end(&self, program: Expr) -> bool {
        match self.expressions.shape(program) {
            Shape::Nil => true,
            Shape::Test(_) => false,
            Shape::Atom(atom) => self.procedure(atom).is_some_and(|procedure| procedure.may_end),
            Shape::Composed(Operator::Choice, left, right) => self.may_end(left) || self.may_end(right),
            Shape::Composed(_, left, right) => self.may_end(left) && self.may_end(right),
            Shape::Pick { sort, body, .. } => {
                !self.theory.domain.members(sort).is_empty() && self.may_end(body)
            }
        }
    }

    /// δP{x = t}, if this is a call P(t).
    pub(super) fn body(&mut self, call: Expr) -> Result<Option<Expr>, Undecided> {
        let Some(&procedure) = self.procedure(call) else { return Ok(None) };
        let values = parameters(procedure.head, call, &self.expressions);
        self.expressions.substitute(procedure.body, &values).map(Some)
    }

    /// δ{x = t} for each t of the sort.
    pub(super) fn instances(
        &mut self,
        variable: Expr,
        sort: Expr,
        body: Expr,
    ) -> Result<Vec<Expr>, Undecided> {
        let instance = |&member| {
            let mut value = Substitution::default();
            value.bind(variable, member);
            self.expressions.substitute(body, &value)
        };
        self.theory.domain.members(sort).iter().map(instance).collect()
    }
}

impl<P: Proof> Search<'_, P> {
    fn trans(&mut self, source: Configuration) -> Derived {
        (self.depth, self.parts) = (self.depth + 1, self.parts + 1);
        if self.depth > MAX_DEPTH || self.parts > MAX_PARTS {
            return Err(Undecided::new(format!(
                "the search for a step goes through more than {MAX_DEPTH} levels or {MAX_PARTS} programs"
            )));
        }
        match self.language.expressions.shape(source.program) {
            Shape::Nil => {}
            Shape::Atom(atom) => match self.language.body(atom)? {
                Some(body) => self.procedure_call(source, body)?,
                None => self.basic_action(source, atom)?,
            },
            Shape::Test(formula) => self.test(source, formula)?,
            Shape::Composed(Operator::Sequence, first, second) => self.sequence(source, first, second)?,
            Shape::Composed(Operator::Choice, left, right) => self.choice(source, left, right)?,
            Shape::Composed(Operator::Parallel, left, right) => self.parallel(source, left, right)?,
            Shape::Composed(Operator::Priority, left, right) => self.prioritised(source, left, right)?,
            Shape::Pick { variable, sort, body } => self.choice_of_argument(source, variable, sort, body)?,
        }
        self.depth -= 1;
        Ok(())
    }

    /// ```text
    ///    Trans(a, s, δ′, s′) ≡ Poss(a, s) ∧ δ′ = nil ∧ s′ = do(a, s)
    /// ```
    fn basic_action(&mut self, source: Configuration, action: Expr) -> Derived {
        let ConGolog { theory, expressions, nil, .. } = self.language;
        let precondition = theory.precondition(action, expressions)?;
        if theory.holds(precondition, source.situation, expressions)? {
            let target = Configuration {
                program: *nil,
                situation: theory.progress(action, source.situation, expressions)?,
            };
            self.axiom("basic action", source, Event::Action(action), precondition, target);
        }
        Ok(())
    }

    /// ```text
    ///    Trans(φ?, s, δ′, s′) ≡ φ[s] ∧ δ′ = nil ∧ s′ = s
    /// ```
    fn test(&mut self, source: Configuration, formula: Expr) -> Derived {
        let ConGolog { theory, expressions, nil, .. } = self.language;
        if theory.holds(formula, source.situation, expressions)? {
            let target = Configuration { program: *nil, ..source };
            self.axiom("test", source, Event::Test(formula), formula, target);
        }
        Ok(())
    }

    /// ```text
    ///    Trans(δ₁; δ₂, s, δ′, s′) ≡ ∃γ. δ′ = γ; δ₂ ∧ Trans(δ₁, s, γ, s′)  ∨  Final(δ₁, s) ∧ Trans(δ₂, s, δ′, s′)
    /// ```
    fn sequence(&mut self, source: Configuration, first: Expr, second: Expr) -> Derived {
        const RULE: &str = "sequential composition";
        self.lift(RULE, source, first, |gamma| Shape::Composed(Operator::Sequence, gamma, second))?;
        if self.language.may_end(first) {
            let start = self.found.len();
            self.lift(RULE, source, second, Shape::Atom)?;
            self.given(start, first, "is final");
        }
        Ok(())
    }

    /// ```text
    ///    Trans(δ₁ | δ₂, s, δ′, s′) ≡ Trans(δ₁, s, δ′, s′) ∨ Trans(δ₂, s, δ′, s′)
    /// ```
    fn choice(&mut self, source: Configuration, left: Expr, right: Expr) -> Derived {
        self.lift("nondeterministic choice", source, left, Shape::Atom)?;
        self.lift("nondeterministic choice", source, right, Shape::Atom)
    }

    /// ```text
    ///    Trans(πx.δ, s, δ′, s′) ≡ ∃x. Trans(δ, s, δ′, s′)
    /// ```
    fn choice_of_argument(
        &mut self,
        source: Configuration,
        variable: Expr,
        sort: Expr,
        body: Expr,
    ) -> Derived {
        let instances = self.language.instances(variable, sort, body)?;
        instances.into_iter().try_for_each(|body| self.lift("choice of argument", source, body, Shape::Atom))
    }

    /// ```text
    ///    Trans(δ₁ ‖ δ₂, s, δ′, s′) ≡ ∃γ. δ′ = γ ‖ δ₂ ∧ Trans(δ₁, s, γ, s′)  ∨  ∃γ. δ′ = δ₁ ‖ γ ∧ Trans(δ₂, s, γ, s′)
    /// ```
    fn parallel(&mut self, source: Configuration, left: Expr, right: Expr) -> Derived {
        const RULE: &str = "parallel composition";
        self.lift(RULE, source, left, |gamma| Shape::Composed(Operator::Parallel, gamma, right))?;
        self.lift(RULE, source, right, |gamma| Shape::Composed(Operator::Parallel, left, gamma))
    }

    /// ```text
    ///    Trans(δ₁ ≫ δ₂, s, δ′, s′) ≡ ∃γ. δ′ = γ ≫ δ₂ ∧ Trans(δ₁, s, γ, s′)
    ///                              ∨ ∃γ. δ′ = δ₁ ≫ γ ∧ Trans(δ₂, s, γ, s′) ∧ ¬∃η, s″. Trans(δ₁, s, η, s″)
    /// ```
    fn prioritised(&mut self, source: Configuration, left: Expr, right: Expr) -> Derived {
        const RULE: &str = "prioritised parallel composition";
        let start = self.found.len();
        self.lift(RULE, source, left, |gamma| Shape::Composed(Operator::Priority, gamma, right))?;
        if self.found.len() == start {
            self.lift(RULE, source, right, |gamma| Shape::Composed(Operator::Priority, left, gamma))?;
            self.given(start, left, "has no step");
        }
        Ok(())
    }

    /// ```text
    ///    Trans(P(t), s, δ′, s′) ≡ Trans(δP{x = t}, s, δ′, s′)
    /// ```
    fn procedure_call(&mut self, source: Configuration, body: Expr) -> Derived {
        self.lift("procedure call", source, body, Shape::Atom)
    }

    /// For each Trans(part, s, γ, s′), a transition of `source` to `rest(γ)`. [`Shape::Atom`] leaves γ as it is.
    fn lift(
        &mut self,
        rule: &str,
        source: Configuration,
        part: Expr,
        rest: impl Fn(Expr) -> Shape,
    ) -> Derived {
        let start = self.found.len();
        self.trans(Configuration { program: part, ..source })?;
        for Transition { event, target, proof } in &mut self.found[start..] {
            target.program = self.language.expressions.make(rest(target.program))?;
            proof.extend(|premise| self.language.conclusion(rule, source, *event, *target).because(premise));
        }
        Ok(())
    }

    fn axiom(
        &mut self,
        rule: &str,
        source: Configuration,
        event: Event,
        condition: Expr,
        target: Configuration,
    ) {
        let language = &*self.language;
        let proof = P::axiom(|| {
            let condition = language.satisfaction(source.situation, condition);
            language.conclusion(rule, source, event, target).given(condition)
        });
        self.found.push(Transition { event, target, proof });
    }

    /// Adds a side condition about a part to the derivations from `start` on.
    fn given(&mut self, start: usize, part: Expr, condition: &str) {
        let expressions = &self.language.expressions;
        for Transition { proof, .. } in &mut self.found[start..] {
            proof.extend(|whole: Derivation| {
                whole.given(format!("{} {condition}", expressions.to_program(part)))
            });
        }
    }
}
