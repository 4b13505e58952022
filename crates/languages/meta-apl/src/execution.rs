//! The first step of a plan: transition rules 4 to 18.
//!
//! Each rule is about a plan i = (g, b, π, a, first; π′), and is written as what becomes of its flag and remainder.
//! The rules of →ⁱ (rule 14) are the same ones, for a plan that only has to be active.

use triapl_kernel::{Derivation, Proof};

use super::MetaApl;
use super::cycle::{Event, Transition, Transitions};
use super::state::{Configuration, Plan, Situation};
use super::terms::{Kind, Meta, Term};

/// A plan that is about to take a step.
#[derive(Clone, Copy)]
struct Turn {
    source: Configuration,
    plan: Plan,
    first: Term,
    /// π′
    rest: Term,
    /// The set that the plan has to be in: `executable` or `active`.
    among: &'static str,
}

/// What a rule concludes, apart from the plan that moves.
struct Conclusion {
    rule: u8,
    event: Event,
    target: Configuration,
}

impl Turn {
    /// (ex, π′)
    fn passed(self) -> Plan {
        Plan { flag: Term::EXECUTED, rest: self.rest, ..self.plan }
    }

    /// (na, first; π′)
    fn failed(self) -> Plan {
        Plan { flag: Term::INACTIVE, ..self.plan }
    }

    fn changing(self, rule: u8, event: Event, situation: Situation) -> Conclusion {
        Conclusion { rule, event, target: Configuration { situation, ..self.source } }
    }

    fn keeping(self, rule: u8, event: Event) -> Conclusion {
        Conclusion { rule, event, target: self.source }
    }
}

impl MetaApl {
    /// The transitions in which an active plan takes its first step. No rule moves an empty one.
    pub(super) fn execute<P: Proof>(
        &mut self,
        source: Configuration,
        plan: Plan,
        among: &'static str,
    ) -> Transitions<P> {
        let [first, rest, _] = self.terms.parts(plan.rest);
        let (turn, [argument, ..]) = (Turn { source, plan, first, rest, among }, self.terms.parts(first));
        let transition = match (self.terms.kind(first), self.terms.kind(argument)) {
            (Kind::Empty, _) => return Ok(Vec::new()),
            (Kind::Action(action), _) => return Ok(self.basic_action(turn, action)),
            (Kind::Test(query), _) => self.test(turn, query),
            (Kind::Subgoal, _) => self.subgoal(turn),
            (Kind::Meta(Meta::DeleteBelief), Kind::Belief(belief)) => self.delete_belief(turn, belief),
            (Kind::Meta(Meta::AddBelief), Kind::Belief(belief)) => self.add_belief(turn, belief),
            (Kind::Meta(Meta::DeleteGoal), Kind::Goal(goal)) => self.delete_goal(turn, goal),
            (Kind::Meta(Meta::AddGoal), Kind::Goal(goal)) => self.add_goal(turn, goal),
            (Kind::Meta(meta), Kind::Plan) => {
                let [identity, ..] = self.terms.parts(argument);
                match (meta, self.find(source, identity).filter(|other| other.flag == Term::ACTIVE)) {
                    (Meta::DeletePlan, _) => self.delete_plan(turn, identity),
                    (Meta::Exec, Some(other)) => return self.exec(turn, other),
                    (_, Some(other)) => return self.step(turn, other),
                    (_, None) => self.miss(turn, meta),
                }
            }
            kinds => unreachable!("the sorts of variables keep {kinds:?} out of a body"),
        };
        Ok(vec![transition])
    }

    /// Rules 4 and 5: `α; π′` becomes (ex, π′) if env_action(α) is true, and else (na, α; π′).
    fn basic_action<P: Proof>(&mut self, turn: Turn, action: u32) -> Vec<Transition<P>> {
        let situation = turn.source.situation;
        let worlds = self.environment.perform(action, situation.world, &mut self.bases);
        let name = self.environment.action_names[action].clone();
        if worlds.is_empty() {
            let conclusion = turn.keeping(5, Event::Fail(turn.first));
            let mut failure = self.moved::<P>(turn, turn.failed(), conclusion);
            failure.proof.extend(|derivation| derivation.given(format!("env_action({name}) = false")));
            return vec![failure];
        }
        let success = |world| {
            let conclusion = turn.changing(4, Event::Basic(action), Situation { world, ..situation });
            let mut success = self.moved::<P>(turn, turn.passed(), conclusion);
            success.proof.extend(|derivation| derivation.given(format!("env_action({name}) = true")));
            success
        };
        worlds.into_iter().map(success).collect()
    }

    /// Rules 6 and 7: `?φ; π′` becomes (ex, π′) if σ ⊨naf φ, and else (na, ?φ; π′).
    fn test<P: Proof>(&mut self, turn: Turn, query: u32) -> Transition<P> {
        let (plan, conclusion, sign) = match self.bases.holds(turn.source.situation.beliefs, query) {
            true => (turn.passed(), turn.keeping(6, Event::Pass(turn.first)), '⊨'),
            false => (turn.failed(), turn.keeping(7, Event::Fail(turn.first)), '⊭'),
        };
        let mut transition = self.moved::<P>(turn, plan, conclusion);
        transition
            .proof
            .extend(|derivation| derivation.given(format!("σ {sign} {}", self.bases.queries[query])));
        transition
    }

    /// Rule 8: `!h; π′` becomes (ex, !h; π′). It is for a rule to deal with the subgoal.
    fn subgoal<P: Proof>(&mut self, turn: Turn) -> Transition<P> {
        self.moved(turn, Plan { flag: Term::EXECUTED, ..turn.plan }, turn.keeping(8, Event::Pass(turn.first)))
    }

    /// Rule 9: `del_bel(d); π′` becomes (ex, π′), with σ \ {d}.
    fn delete_belief<P: Proof>(&mut self, turn: Turn, belief: u32) -> Transition<P> {
        let before = turn.source.situation;
        let after = Situation { beliefs: self.bases.update(before.beliefs, &[belief], &[]), ..before };
        self.moved(turn, turn.passed(), turn.changing(9, Event::Pass(turn.first), after))
    }

    /// Rule 10: `add_bel(d); π′` becomes (ex, π′), with σ ∪ {d} and without the goals that follow from that.
    fn add_belief<P: Proof>(&mut self, turn: Turn, belief: u32) -> Transition<P> {
        let before = turn.source.situation;
        let beliefs = self.bases.update(before.beliefs, &[], &[belief]);
        let after =
            Situation { beliefs, goals: self.bases.without_achieved(before.goals, beliefs), ..before };
        self.moved(turn, turn.passed(), turn.changing(10, Event::Pass(turn.first), after))
    }

    /// Rule 11: `del_goal(d); π′` becomes (ex, π′), with γ \ {d}.
    fn delete_goal<P: Proof>(&mut self, turn: Turn, goal: u32) -> Transition<P> {
        let before = turn.source.situation;
        let after = Situation { goals: self.bases.update(before.goals, &[goal], &[]), ..before };
        self.moved(turn, turn.passed(), turn.changing(11, Event::Pass(turn.first), after))
    }

    /// Rule 12: `add_goal(d); π′` becomes (ex, π′), with γ ∪ {d} unless σ ⊨ d.
    fn add_goal<P: Proof>(&mut self, turn: Turn, goal: u32) -> Transition<P> {
        let mut after = turn.source.situation;
        if !self.bases.is_achieved(after.beliefs, goal) {
            after.goals = self.bases.update(after.goals, &[], &[goal]);
        }
        self.moved(turn, turn.passed(), turn.changing(12, Event::Pass(turn.first), after))
    }

    /// Rule 13: `del_plan(i′); π′` becomes (ex, π′), with Π \ {i′}.
    fn delete_plan<P: Proof>(&mut self, turn: Turn, identity: Term) -> Transition<P> {
        let target = self.without_plan(turn.source, identity);
        self.moved(turn, turn.passed(), Conclusion { rule: 13, event: Event::DeletePlan, target })
    }

    /// Rule 15: if i′ steps to i″, then `exec(i′); π′` becomes (ex, exec(i″); π′), or (ex, π′) once i″ is empty.
    fn exec<P: Proof>(&mut self, turn: Turn, other: Plan) -> Transitions<P> {
        let mut transitions = Vec::new();
        for inner in self.execute(turn.source, other, "active")? {
            let moved = self.find(inner.target, other.identity).expect("no plan can name itself");
            let mut plan = turn.passed();
            if moved.rest != Term::EMPTY {
                // Rules see i″ only in the next cycle, so it gets the flag that it has then.
                let Plan { identity, flag, rest } = moved.in_next_cycle();
                let argument = self.terms.make(Kind::Plan, &[identity, flag, rest])?;
                let again = self.terms.make(Kind::Meta(Meta::Exec), &[argument])?;
                plan.rest = self.terms.prepend(&[again], turn.rest)?;
            }
            transitions.push(self.lift(15, turn, plan, inner));
        }
        Ok(transitions)
    }

    /// Rule 16: if i′ steps to i″, then `step(i′); π′` becomes (ex, π′).
    fn step<P: Proof>(&mut self, turn: Turn, other: Plan) -> Transitions<P> {
        let inner = self.execute(turn.source, other, "active")?;
        Ok(inner.into_iter().map(|inner| self.lift(16, turn, turn.passed(), inner)).collect())
    }

    /// Rules 17 and 18: if i′ ∉ active(Π), then a plan that starts with `exec(i′)` or `step(i′)` becomes inactive.
    fn miss<P: Proof>(&mut self, turn: Turn, meta: Meta) -> Transition<P> {
        let conclusion = turn.keeping(if meta == Meta::Exec { 17 } else { 18 }, Event::Miss(meta));
        let mut transition = self.moved::<P>(turn, turn.failed(), conclusion);
        transition.proof.extend(|derivation| derivation.given("the plan that it names is not active"));
        transition
    }

    /// The transition in which the plan of `turn` becomes `plan`.
    fn moved<P: Proof>(&mut self, turn: Turn, plan: Plan, conclusion: Conclusion) -> Transition<P> {
        let target = self.with_plan(conclusion.target, plan);
        self.conclude(conclusion.rule, turn.source, conclusion.event, target, || self.membership(turn))
    }

    /// The same, on top of all that a step of another plan has changed.
    fn lift<P: Proof>(&mut self, rule: u8, turn: Turn, plan: Plan, inner: Transition<P>) -> Transition<P> {
        let Transition { event, target, mut proof } = inner;
        let target = self.with_plan(target, plan);
        proof.extend(|premise| {
            let outer =
                self.conclude::<Derivation>(rule, turn.source, event, target, || self.membership(turn));
            outer.proof.because(premise)
        });
        Transition { event, target, proof }
    }

    fn membership(&self, turn: Turn) -> String {
        format!("{} ∈ {}(Π)", self.plan_name(turn.source, turn.plan), turn.among)
    }
}
