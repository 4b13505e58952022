//! The step relations of chapter 10, which abstract from silent steps, and `≫`, which is defined on them.
//!
//! The rules of ⇝ for `;`, `+` and `‖` are those of → with ⇝ in the premise. So they are not written again:
//! [`Source::relation`] says which relation a premise is about.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;
use triapl_kernel::{Derivation, Proof, Undecided};
use triapl_logic::first_order::{Expr, Substitution};

use super::goal_rules::{Derived, GoalStep, Source, Steps};
use super::labels::Event;
use super::shape::{Goals, Shape};
use super::{Composition, ThreeApl};

/// Silent steps that are tried on the way to the steps of one goal.
const MAX_SILENT_STEPS: usize = 100_000;
/// Levels of a goal that the search for those goes into, over all the rules that it applies on the way.
const MAX_DEPTH: u8 = 200;

/// A relation whose steps are some silent steps and then one that is not.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Abstraction {
    /// ⟹ (definition 10.3.2)
    Abstracted,
    /// ⇝ (definition 10.7.1)
    Focused,
    /// ⇝ with a rule that passes a silent step in front of any goal.
    FocusedRepaired,
}

/// The relation whose steps are being derived.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum StepRelation {
    /// →
    Single,
    /// → as ⟹ is made of it, which has no rule for `≫`.
    Unprioritised,
    Focused,
    FocusedRepaired,
}

impl Abstraction {
    pub const ALL: [Abstraction; 3] =
        [Abstraction::Abstracted, Abstraction::Focused, Abstraction::FocusedRepaired];

    pub fn word(self) -> &'static str {
        ["abstracted", "focused", "focused_repaired"][self as usize]
    }
}

impl Source {
    /// One level further into a search past silent steps.
    pub fn deeper(self) -> Result<Source, Undecided> {
        match self.depth {
            MAX_DEPTH => Err(gives_up(format!("goes more than {MAX_DEPTH} levels into a goal"))),
            depth => Ok(Source { depth: depth + 1, ..self }),
        }
    }
}

/// Where some silent steps have led.
struct Prefix {
    source: Source,
    gamma: Substitution,
    premises: Vec<Derivation>,
}

impl ThreeApl {
    pub(super) fn abstract_steps<P: Proof>(
        &mut self,
        abstraction: Abstraction,
        source: Source,
        out: &mut Steps<P>,
    ) -> Derived {
        let start = out.len();
        match abstraction {
            Abstraction::Abstracted => self.abstracted(source, out)?,
            Abstraction::Focused => {
                self.focused(Source { relation: StepRelation::Focused, ..source }, out)?
            }
            Abstraction::FocusedRepaired => {
                self.past_silent_steps(Source { relation: StepRelation::FocusedRepaired, ..source }, out)?
            }
        }
        keep(out, start, |step| !step.event.is_silent());
        Ok(())
    }

    /// Abstracting from silent steps (definition 10.3.2), where l is not silent:
    ///
    /// ```text
    ///    ⟹l  =  (→i)* · →l
    /// ```
    fn abstracted<P: Proof>(&mut self, source: Source, out: &mut Steps<P>) -> Derived {
        self.past_silent_steps(Source { relation: StepRelation::Unprioritised, ..source }, out)
    }

    /// ⇝ as printed (definition 10.7.1). A goal with a parallel operator has only the rule of its outermost
    /// operator, and any other has this one:
    ///
    /// ```text
    ///    ⟨π, σ⟩ ⟹γ ⟨π′, σ′⟩      π ∈ Parfree
    ///    ─────────────────────────────────────
    ///            ⟨π, σ⟩ ⇝γ ⟨π′, σ′⟩
    /// ```
    pub(super) fn focused<P: Proof>(&mut self, source: Source, out: &mut Steps<P>) -> Derived {
        let start = out.len();
        if self.is_parfree(source.goal) {
            self.abstracted(source, out)?
        } else {
            self.goal_steps(source, out)?
        }
        keep(out, start, |step| !step.event.is_silent());
        Ok(())
    }

    fn is_parfree(&self, goal: Expr) -> bool {
        match self.knowledge.expressions.shape(goal) {
            Shape::Composed(Composition::Parallel | Composition::Priority, ..) => false,
            Shape::Composed(_, one, other) | Shape::Monitor(_, _, one, other) => {
                self.is_parfree(one) && self.is_parfree(other)
            }
            Shape::Labelled(inner, _) => self.is_parfree(inner),
            _ => true,
        }
    }

    /// The steps of `source.relation`, with each silent one replaced by the steps that follow it. Over → that is ⟹.
    /// Over the rules of ⇝ it is the repair, which takes the place of the rule for Parfree:
    ///
    /// ```text
    ///    ⟨π, σ⟩ →iγ ⟨π′, σ⟩, not within an operand of ‖ or ≫      ⟨π′, σ⟩ ⇝θ ⟨π″, σ′⟩
    ///    ─────────────────────────────────────────────────────────────────────────────
    ///                                ⟨π, σ⟩ ⇝γθ ⟨π″, σ′⟩
    /// ```
    ///
    /// Silent steps that end in E are kept, for the rule of the goal around this one to go on from.
    ///
    /// The thesis never combines this with priorities (definition 4.2.1). Under those, a rule that outranks actions is
    /// a step of its own, so that the agent level can rank it, and each step after a silent one obeys them too.
    pub(super) fn past_silent_steps<P: Proof>(&mut self, source: Source, out: &mut Steps<P>) -> Derived {
        if source.depth == 0 {
            self.silent_steps = 0;
        }
        let (own, mut seen) = (self.knowledge.expressions.variables(source.goal), FxHashSet::default());
        let (source, is_ranked) = (source.deeper()?, self.obeys_priorities(source.agent, source.wanted));
        let mut pending =
            VecDeque::from([Prefix { source, gamma: Substitution::default(), premises: Vec::new() }]);
        while let Some(prefix) = pending.pop_front() {
            let mut steps: Steps<P> = Vec::new();
            self.goal_steps(prefix.source, &mut steps)?;
            if is_ranked && !seen.is_empty() {
                rank_behind_silent_step(&mut steps);
            }
            for mut step in steps {
                let theta = std::mem::replace(&mut step.theta, prefix.gamma.clone());
                for &(variable, value) in theta.bindings().iter().filter(|binding| own.contains(&binding.0)) {
                    step.theta.bind(variable, value);
                }
                let outranks_actions = is_ranked && self.priority(step.event) > 0;
                if !step.event.is_silent() || outranks_actions || step.goal == self.empty {
                    self.conclude_after(&prefix.premises, source, &mut step);
                    out.push(step);
                    continue;
                }
                self.silent_steps += 1;
                if self.silent_steps > MAX_SILENT_STEPS {
                    return Err(gives_up(format!("takes more than {MAX_SILENT_STEPS} silent steps")));
                }
                let goal = self.renamed_apart(step.goal, &own, source.depth)?;
                if seen.insert((goal, step.theta.clone())) {
                    let mut premises = prefix.premises.clone();
                    step.proof.extend(|premise| {
                        premises.push(premise);
                        Derivation::default()
                    });
                    let source = Source { goal, thread: step.thread, ..source };
                    pending.push_back(Prefix { source, gamma: step.theta, premises });
                }
            }
        }
        Ok(())
    }

    /// Gives the variables that rules have brought in names which no rule has, nor any goal around this one.
    fn renamed_apart(&mut self, goal: Expr, own: &[Expr], depth: u8) -> Result<Expr, Undecided> {
        let (expressions, mut renaming) = (&mut self.knowledge.expressions, Substitution::default());
        let new = expressions.variables(goal).into_iter().filter(|variable| !own.contains(variable));
        for (variable, number) in new.zip(1..) {
            renaming.bind(variable, expressions.named(&format!("X{depth}′{number}").into()));
        }
        expressions.substitute(goal, &renaming)
    }

    fn conclude_after<P: Proof>(&self, silent: &[Derivation], source: Source, step: &mut GoalStep<P>) {
        if !silent.is_empty() {
            let target = (step.goal, step.facts);
            step.proof.extend(|last| {
                let whole = self.goal_transition("silent steps", source, step.event, &step.theta, target);
                silent.iter().cloned().chain([last]).fold(whole, Derivation::because)
            });
        }
    }

    /// Prioritised parallel composition (definition 10.7.1):
    ///
    /// ```text
    ///           ⟨π₁, σ⟩ ⇝γ ⟨π₁′, σ′⟩               ⟨π₁, σ⟩ has no ⇝      ⟨π₂, σ⟩ ⇝γ ⟨π₂′, σ′⟩
    ///    ──────────────────────────────────      ──────────────────────────────────────────────
    ///    ⟨π₁ ≫ π₂, σ⟩ ⇝γ ⟨π₁′ ≫ π₂γ, σ′⟩               ⟨π₁ ≫ π₂, σ⟩ ⇝γ ⟨π₁γ ≫ π₂′, σ′⟩
    /// ```
    ///
    /// These are its rules under → too, with the repaired ⇝. If π₁ could take a silent step by itself, it could
    /// choose a value with which it is blocked, and so give up its priority.
    pub(super) fn prioritised_parallel<P: Proof>(
        &mut self,
        source: Source,
        left: Expr,
        right: Expr,
        out: &mut Steps<P>,
    ) -> Derived {
        let relation = match source.relation {
            StepRelation::Unprioritised => return Ok(()),
            StepRelation::Focused => StepRelation::Focused,
            StepRelation::Single | StepRelation::FocusedRepaired => StepRelation::FocusedRepaired,
        };
        let (start, ruled) = (out.len(), Source { relation, ..source });
        self.operand(ruled, Composition::Priority, [left, right], true, out)?;
        let middle = out.len();
        if !holds_up(&out[start..]) {
            self.operand(ruled, Composition::Priority, [left, right], false, out)?;
        }
        for step in &mut out[middle..] {
            step.proof.extend(|derivation| {
                derivation.given(format!("{} has no step", self.knowledge.expressions.to_goal(left)))
            });
        }
        keep(out, start, |step| match step.event {
            Event::Apply(rule) => source.applies(self.rules[rule].name),
            Event::Attempt(speech, ..) if !speech.sends() => true,
            _ => source.executes(),
        });
        Ok(())
    }
}

/// Whether the left operand of `≫` keeps the right one waiting. An attempt to communicate may never be answered.
pub(super) fn holds_up<P>(steps: &[GoalStep<P>]) -> bool {
    steps.iter().any(|step| !matches!(step.event, Event::Attempt(..)))
}

/// Keeps the steps of the highest rank. Against other goals they have the rank of the silent step in front of them.
fn rank_behind_silent_step<P>(steps: &mut Steps<P>) {
    let highest = steps.iter().map(|step| step.rank).max();
    steps.retain(|step| Some(step.rank) == highest);
    steps.iter_mut().for_each(|step| step.rank = 0);
}

/// Drops those of the steps from `start` on that are not wanted.
fn keep<P>(steps: &mut Steps<P>, start: usize, is_wanted: impl Fn(&GoalStep<P>) -> bool) {
    let new = steps.split_off(start);
    steps.extend(new.into_iter().filter(is_wanted));
}

#[cold]
fn gives_up(how: String) -> Undecided {
    Undecided::new(format!("the search for the next action or test {how}"))
}
