//! Trans_m: the transition rules of meta-programs (definitions 10 to 15), one function for each.

use rustc_hash::FxHashSet;
use triapl_kernel::meta::{Alternatives, Construct, Guard, Program};
use triapl_kernel::{Derivation, Label, Language, Proof, Step, Undecided};

use crate::system::{Configuration, Scratch, System};

type Derived = Result<(), Undecided>;

impl<L: Language> System<'_, L> {
    /// Appends the transitions of ⟨program, state⟩.
    pub(crate) fn meta_steps<P: Proof>(
        &mut self,
        program: Program,
        state: L::State,
        out: &mut Scratch<L, P>,
    ) -> Derived {
        let source = Configuration { program, state };
        match self.model.programs.construct(program) {
            Construct::Empty => Ok(()),
            Construct::Action(action) => self.meta_action(action, source, out),
            Construct::While(guard, body) => self.while_loop(guard, body, source, out),
            Construct::Sequence(first, second) => self.sequential_composition(first, second, source, out),
            Construct::Choice(alternatives) => self.choice(alternatives, source, out),
            Construct::If(guard, yes, no) => self.conditional(guard, yes, no, source, out),
            Construct::Skip => {
                out.steps.push(self.idle("skip", source, Program::EMPTY, None));
                Ok(())
            }
        }
    }

    /// Meta-actions (definitions 10 and 11). The language has the premise and the new state:
    ///
    /// ```text
    ///    ⟨execute, s⟩ → ⟨E, s′⟩      ⟨apply(ρ), s⟩ → ⟨E, s′⟩
    /// ```
    #[inline]
    fn meta_action<P: Proof>(
        &mut self,
        action: L::Action,
        source: Configuration<L::State>,
        out: &mut Scratch<L, P>,
    ) -> Derived {
        self.model.language.perform(action, source.state, &mut out.basic)?;
        let first = out.steps.len();
        out.terminate_basic();
        self.conclude(source, first, out, |proof, concluded| {
            let mut restated = proof;
            restated.conclusion = concluded("").conclusion;
            restated
        });
        Ok(())
    }

    /// While (definition 13):
    ///
    /// ```text
    ///                      W(b)(s)                                    ¬W(b)(s)
    ///    ───────────────────────────────────────────────    ───────────────────────────────
    ///    ⟨while b do P od, s⟩ → ⟨P; while b do P od, s⟩      ⟨while b do P od, s⟩ → ⟨E, s⟩
    /// ```
    #[inline]
    fn while_loop<P: Proof>(
        &mut self,
        guard: Guard,
        body: Program,
        source: Configuration<L::State>,
        out: &mut Scratch<L, P>,
    ) -> Derived {
        let holds = self.model.programs.holds(&mut self.model.language, guard, source.state)?;
        let rest = if holds { self.model.programs.sequence(body, source.program) } else { Program::EMPTY };
        out.steps.push(self.idle("while", source, rest, Some((guard, holds))));
        Ok(())
    }

    /// Sequential composition (definition 14):
    ///
    /// ```text
    ///        ⟨P₁, s⟩ → ⟨P₁′, s′⟩
    ///    ───────────────────────────
    ///    ⟨P₁; P₂, s⟩ → ⟨P₁′; P₂, s′⟩
    /// ```
    #[inline]
    fn sequential_composition<P: Proof>(
        &mut self,
        first: Program,
        second: Program,
        source: Configuration<L::State>,
        out: &mut Scratch<L, P>,
    ) -> Derived {
        let start = out.steps.len();
        self.meta_steps(first, source.state, out)?;
        for step in &mut out.steps[start..] {
            step.target.program = self.model.programs.sequence(step.target.program, second);
        }
        self.conclude(source, start, out, |premise, by| by("sequential composition").because(premise));
        Ok(())
    }

    /// Non-deterministic choice (definition 15):
    ///
    /// ```text
    ///          ⟨Pᵢ, s⟩ → ⟨Pᵢ′, s′⟩
    ///    ──────────────────────────────
    ///    ⟨P₁ + … + Pₙ, s⟩ → ⟨Pᵢ′, s′⟩
    /// ```
    #[inline]
    fn choice<P: Proof>(
        &mut self,
        alternatives: Alternatives,
        source: Configuration<L::State>,
        out: &mut Scratch<L, P>,
    ) -> Derived {
        let start = out.steps.len();
        for index in 0..alternatives.count {
            self.meta_steps(self.model.programs.alternative(alternatives, index), source.state, out)?;
        }
        self.conclude(source, start, out, |premise, by| by("non-deterministic choice").because(premise));
        Ok(())
    }

    /// The conditional, an extension that works like `while`:
    ///
    /// ```text
    ///                     W(b)(s)                                   ¬W(b)(s)
    ///    ────────────────────────────────────────   ────────────────────────────────────────
    ///    ⟨if b then P₁ else P₂ fi, s⟩ → ⟨P₁, s⟩      ⟨if b then P₁ else P₂ fi, s⟩ → ⟨P₂, s⟩
    /// ```
    #[inline]
    fn conditional<P: Proof>(
        &mut self,
        guard: Guard,
        yes: Program,
        no: Program,
        source: Configuration<L::State>,
        out: &mut Scratch<L, P>,
    ) -> Derived {
        let holds = self.model.programs.holds(&mut self.model.language, guard, source.state)?;
        out.steps.push(self.idle("if", source, if holds { yes } else { no }, Some((guard, holds))));
        Ok(())
    }

    /// An `idle` step from `source` that leaves `rest` of the program.
    #[inline]
    fn idle<P: Proof>(
        &self,
        rule: &str,
        source: Configuration<L::State>,
        rest: Program,
        test: Option<(Guard, bool)>,
    ) -> Step<Configuration<L::State>, P> {
        let target = Configuration { program: rest, ..source };
        let proof = P::axiom(|| {
            let step = self.transition(rule, source, Label::IDLE, target);
            let Some((guard, holds)) = test else { return step };
            let (guard, state) =
                (self.model.programs.spell_guard(guard), self.model.language.view(source.state));
            step.given(format!("W({guard})({state}) = {}", if holds { "tt" } else { "ff" }))
        });
        Step::new(Label::IDLE, target, proof)
    }

    /// Extends the proofs of the steps from `start` on. `extend` gets the old proof, and a function from
    /// the name of a rule to the conclusion that `source` takes this step by that rule.
    #[inline]
    fn conclude<P: Proof>(
        &self,
        source: Configuration<L::State>,
        start: usize,
        out: &mut Scratch<L, P>,
        extend: impl Fn(Derivation, &dyn Fn(&str) -> Derivation) -> Derivation,
    ) {
        for Step { label, target, proof, .. } in &mut out.steps[start..] {
            proof.extend(|old| extend(old, &|rule| self.transition(rule, source, *label, *target)));
        }
    }

    fn transition(
        &self,
        rule: &str,
        source: Configuration<L::State>,
        label: Label,
        target: Configuration<L::State>,
    ) -> Derivation {
        let spell = |Configuration { program, state }| {
            format!("⟨{}, {}⟩", self.model.programs.spell(program), self.model.language.view(state))
        };
        Derivation::transition(rule, spell(source), self.model.label(label), spell(target))
    }

    /// The meta-actions that `program` can start with.
    pub(crate) fn next_actions(&self, program: Program) -> Vec<L::Action> {
        let programs = &self.model.programs;
        let (mut actions, mut seen, mut pending) = (Vec::new(), FxHashSet::default(), vec![program]);
        while let Some(program) = pending.pop() {
            match programs.construct(program) {
                _ if !seen.insert(program) => {}
                Construct::Action(action) => actions.push(action),
                Construct::Sequence(first, _) => pending.push(first),
                Construct::Choice(all) => {
                    pending.extend((0..all.count).rev().map(|index| programs.alternative(all, index)))
                }
                _ => {}
            }
        }
        actions
    }
}
