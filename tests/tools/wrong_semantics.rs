//! The checker of claims can fail: given a semantics with a typical mistake, a sweep refutes the theorem.
//!
//! The mistakes are made in a small operational semantics of this file's own. Without any, it passes.

use std::collections::BTreeSet;

use triapl::claims::{self, Finding, Models, Search};
use triapl::domain::Flat;
use triapl::language::Language;
use triapl::{Limits, Stop, Verdict};
use triapl_claims::check_under;
use triapl_claims::meanings::{Found, Genuine, Meanings};
use triapl_core::{Core, MentalState};
use triapl_kernel::meta::{Construct, Program};
use triapl_kernel::{Budget, Interpreter, Model};

type Set = triapl_claims::meanings::Set<MentalState>;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Mistake {
    None,
    DropsBottom,
    StuckIsFinal,
    LeftOfChoice,
    MatchesAnywhere,
    LacksLastRule,
    /// This one is in M: Φ³(⊥) is taken for the least fixed point.
    CutsLoops,
}

/// The programs still to run, last first, and the state. `None` is the object level.
type Configuration = (Option<Vec<Program>>, MentalState);

impl Mistake {
    fn steps(self, model: &mut Model<Core>, (programs, state): Configuration) -> Vec<Configuration> {
        let (core, mut out) = (&mut model.language, Vec::new());
        let Some(mut rest) = programs else {
            core.steps::<()>(state, &mut out).unwrap();
            let mut targets: Vec<_> = out.iter().map(|step| step.target).collect();
            let plan = core.plan(state);
            for skipped in (1..plan.len()).filter(|_| self == Mistake::MatchesAnywhere) {
                let tail = core.state(&plan[skipped..], state.beliefs());
                for [_, body, after] in core.applicable_rules(tail).unwrap() {
                    targets.push(core.state(&[&plan[..skipped], &body, &after].concat(), state.beliefs()));
                }
            }
            return targets.into_iter().map(|target| (None, target)).collect();
        };
        let Some(program) = rest.pop() else { return Vec::new() };
        let then = |first: &[Program], state| (Some([&rest, first].concat()), state);
        match model.programs.construct(program) {
            Construct::Empty | Construct::Skip => vec![then(&[], state)],
            Construct::Action(action) => {
                core.perform::<()>(action, state, &mut out).unwrap();
                let last = core.revisions().last().map(|(name, ..)| format!("apply({name})"));
                out.retain(|step| self != Mistake::LacksLastRule || Some(core.label(step.label)) != last);
                out.iter().map(|step| then(&[], step.target)).collect()
            }
            Construct::Sequence(first, second) => vec![then(&[second, first], state)],
            Construct::Choice(all) => {
                let count = if self == Mistake::LeftOfChoice { 1 } else { all.count };
                let branches: Vec<_> =
                    (0..count).map(|index| then(&[model.programs.alternative(all, index)], state)).collect();
                branches.into_iter().flat_map(|branch| self.steps(model, branch)).collect()
            }
            Construct::If(guard, yes, no) => {
                vec![then(&[if model.programs.holds(core, guard, state).unwrap() { yes } else { no }], state)]
            }
            Construct::While(guard, body) if model.programs.holds(core, guard, state).unwrap() => {
                vec![then(&[program, body], state)]
            }
            Construct::While(..) => vec![then(&[], state)],
        }
    }

    fn search(
        self,
        model: &mut Model<Core>,
        at: Configuration,
        path: &mut Vec<Configuration>,
        seen: &mut BTreeSet<Configuration>,
    ) -> Result<Set, Stop> {
        if path.contains(&at) && self != Mistake::DropsBottom {
            return Ok(Set::from_iter([Flat::Bottom]));
        }
        if !seen.insert(at.clone()) {
            return Ok(Set::default());
        }
        if seen.len() > 100 {
            return Err(Stop::States(100));
        }
        let steps = self.steps(model, at.clone());
        let is_final = at.0.as_ref().map_or(model.language.is_final(at.1), Vec::is_empty);
        let ends = is_final || (steps.is_empty() && self == Mistake::StuckIsFinal);
        let own = Set::from_iter(ends.then_some(Flat::Defined(at.1)));
        path.push(at);
        let all = steps
            .into_iter()
            .try_fold(own, |all, next| Ok(all.union(&self.search(model, next, path, seen)?)));
        path.pop();
        all
    }
}

impl Meanings<Core> for Mistake {
    fn operational(
        &self,
        model: &mut Model<Core>,
        interpreter: Option<&Interpreter>,
        _: &mut Budget,
    ) -> Result<Found<MentalState>, Stop> {
        let start = (interpreter.map(|interpreter| vec![interpreter.program]), model.language.initial());
        Ok(Found {
            set: self.search(model, start, &mut Vec::new(), &mut BTreeSet::new())?,
            gets_stuck: false,
            is_exact: false,
        })
    }

    fn denotational(
        &self,
        model: &mut Model<Core>,
        interpreter: &Interpreter,
        budget: &mut Budget,
    ) -> Result<Set, Stop> {
        if *self != Mistake::CutsLoops {
            return Genuine.denotational(model, interpreter, budget);
        }
        let mut chain = triapl_denotational::approximants(model, interpreter.program, 3, budget);
        chain.changes.pop().map(|(_, set)| set).ok_or(Stop::Depth(3))
    }
}

/// The ledger's own claim, on all agents up to size 4.
fn sweep(theorem: &str, mistake: Mistake) -> Finding {
    let mut search = Search::default();
    search.models = vec![Models::all(4)];
    check_under(
        &claims::open(format!("proofs-check/plan-revision/{theorem}.ron"), &search).unwrap(),
        Box::new(mistake),
        &Limits::default(),
    )
}

#[test]
fn without_a_mistake_the_theorems_hold() {
    for theorem in ["theorem-1", "theorem-3", "corollary-1"] {
        let finding = sweep(theorem, Mistake::None);
        assert!(finding.verdict == Verdict::Holds && finding.tally.decided > 7000, "{finding:?}");
    }
}

#[test]
fn each_mistake_is_refuted_by_a_small_agent() {
    for (mistake, theorem) in [
        (Mistake::DropsBottom, "theorem-3"),
        (Mistake::StuckIsFinal, "theorem-3"),
        (Mistake::CutsLoops, "theorem-3"),
        (Mistake::LeftOfChoice, "theorem-3"),
        (Mistake::MatchesAnywhere, "theorem-1"),
        (Mistake::LacksLastRule, "theorem-1"),
    ] {
        let witness = sweep(theorem, mistake).witness.unwrap_or_else(|| panic!("{mistake:?} went unnoticed"));
        assert!(witness.is_shrunk && witness.symbols <= 4, "{mistake:?}");
    }
}
