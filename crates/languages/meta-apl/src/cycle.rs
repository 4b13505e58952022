//! The deliberation cycle: transition rules 1, 2, 3 and 19, and when it has nothing more to do.

use rustc_hash::FxHashSet;
use triapl_kernel::{Proof, Undecided};

use super::MetaApl;
use super::state::{Configuration, Phase, Plan};
use super::terms::{Meta, Term};

/// Configurations that are searched to see whether a cycle can change anything.
const MAX_IDLE: usize = 100_000;

/// What a transition does. Through `exec` and `step` it is what the innermost plan does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Event {
    /// With the event of the environment that came first, if one did.
    Perceive(Option<u32>),
    Apply(u32),
    /// Into this phase, by rule 3 or 19.
    Enter(Phase),
    Basic(u32),
    /// A test that holds, a subgoal, or a meta-action on beliefs or goals.
    Pass(Term),
    DeletePlan,
    /// A basic action or a test that fails.
    Fail(Term),
    /// An `exec` or a `step` that finds no active plan.
    Miss(Meta),
}

pub(super) struct Transition<P> {
    pub event: Event,
    pub target: Configuration,
    pub proof: P,
}

pub(super) type Transitions<P> = Result<Vec<Transition<P>>, Undecided>;

impl MetaApl {
    pub(super) fn transitions<P: Proof>(&mut self, source: Configuration) -> Transitions<P> {
        match source.phase {
            Phase::UpdatePercept => Ok(self.update_percept(source)),
            Phase::ApplyRule => {
                let applicable = self.applicable(source)?;
                if applicable.is_empty() {
                    return Ok(vec![self.start_execution(source)]);
                }
                Ok(applicable.into_iter().map(|(rule, plan)| self.apply_rule(source, rule, plan)).collect())
            }
            Phase::Exec => {
                let (executable, mut transitions) = (self.executable(source), Vec::new());
                if executable.is_empty() {
                    transitions.push(self.start_cycle(source));
                }
                for plan in executable {
                    transitions.extend(self.execute(source, plan, "executable")?);
                }
                Ok(transitions)
            }
        }
    }

    /// Rule 1:
    ///
    /// ```text
    ///            env_percept(σ, γ) = (σ′, γ′)
    /// ───────────────────────────────────────────────────
    /// ⟨σ, γ, Π, UpdatePercept⟩ → ⟨σ′, γ′, Π, ApplyRule⟩
    /// ```
    fn update_percept<P: Proof>(&mut self, source: Configuration) -> Vec<Transition<P>> {
        let percepts = self.environment.percepts(source.situation, &mut self.bases);
        let transition = |(event, situation)| {
            let target = Configuration { situation, phase: Phase::ApplyRule, ..source };
            self.conclude(1, source, Event::Perceive(event), target, || {
                format!("env_percept{} = {}", self.spell_mind(source.situation), self.spell_mind(situation))
            })
        };
        percepts.into_iter().map(transition).collect()
    }

    /// Rule 2. The new plan takes the place of a finished one with the same identity.
    ///
    /// ```text
    ///                    ((g, b → π), θ) ∈ Applicable
    /// ──────────────────────────────────────────────────────────────────────
    /// ⟨σ, γ, Π, ApplyRule⟩ → ⟨σ, γ, Π ∪ {(g, bθ, πθ, a, πθ)}, ApplyRule⟩
    /// ```
    fn apply_rule<P: Proof>(&mut self, source: Configuration, rule: u32, plan: Plan) -> Transition<P> {
        let target = self.with_plan(source, plan);
        self.conclude(2, source, Event::Apply(rule), target, || {
            let (name, plan) = (&self.rules[rule as usize].name, self.plan_name(target, plan));
            format!("{name} is applicable, and gives {plan}")
        })
    }

    /// Rule 3:
    ///
    /// ```text
    ///             Applicable = ∅
    /// ────────────────────────────────────────
    /// ⟨σ, γ, Π, ApplyRule⟩ → ⟨σ, γ, Π, Exec⟩
    /// ```
    fn start_execution<P: Proof>(&self, source: Configuration) -> Transition<P> {
        let target = Configuration { phase: Phase::Exec, ..source };
        self.conclude(3, source, Event::Enter(Phase::Exec), target, || "no rule is applicable".into())
    }

    /// Rule 19, where Π′ has each executed plan active again, or inactive if nothing is left of it:
    ///
    /// ```text
    ///              executable(Π) = ∅
    /// ─────────────────────────────────────────────
    /// ⟨σ, γ, Π, Exec⟩ → ⟨σ, γ, Π′, UpdatePercept⟩
    /// ```
    fn start_cycle<P: Proof>(&mut self, source: Configuration) -> Transition<P> {
        let plans: Vec<Plan> = self.plans(source).iter().map(|plan| plan.in_next_cycle()).collect();
        let (plans, phase) = (self.plan_bases.intern(&plans), Phase::UpdatePercept);
        let target = Configuration { plans, phase, ..source };
        self.conclude(19, source, Event::Enter(phase), target, || "no plan is executable".into())
    }

    /// Whether every cycle from `start` comes back to it, without a basic action, a change of σ, γ or the world, or a
    /// plan that is not just a finished one again. Then so does every later cycle.
    pub(super) fn is_idle(&mut self, start: Configuration) -> Result<bool, Undecided> {
        let (mut seen, mut pending) = (FxHashSet::default(), vec![start]);
        while let Some(source) = pending.pop() {
            let transitions = self.transitions::<()>(source)?;
            if transitions.is_empty() {
                return Ok(false);
            }
            for Transition { event, target, .. } in transitions {
                let acts = matches!(event, Event::Basic(_)) || target.situation != start.situation;
                let grows = self.plans(target).len() != self.plans(start).len();
                let ends = target.phase == Phase::UpdatePercept;
                // Only a rule with an empty body can keep a cycle from ending, and it does so on the spot.
                if acts || grows || target == source || (ends && target != start) {
                    return Ok(false);
                }
                pending.extend((!ends && seen.insert(target)).then_some(target));
            }
            if seen.len() > MAX_IDLE {
                return Err(Undecided::new(format!("an idle cycle has more than {MAX_IDLE} configurations")));
            }
        }
        Ok(true)
    }
}

impl Plan {
    pub(super) fn in_next_cycle(self) -> Plan {
        match (self.flag, self.rest) {
            (Term::EXECUTED, Term::EMPTY) => Plan { flag: Term::INACTIVE, ..self },
            (Term::EXECUTED, _) => Plan { flag: Term::ACTIVE, ..self },
            _ => self,
        }
    }
}
