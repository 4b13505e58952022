//! A GOAL agent's proof outline, line by line: by Hoare triples, and independently on the fair traces.

mod text;

use serde::Serialize;
use triapl_check::Options;
use triapl_check::temporal::{Fairness, Violation, violation};
use triapl_kernel::temporal::{Formulas, Operator, Temporal};
use triapl_kernel::{Budget, Language, Model, Stop, Verdict, View};
use triapl_operational::{Run, StateSpace, System};

use crate::outline::{Flaw, Link};
use crate::{Act, Assertion, Breach, Goal, MentalState, Test};

/// What came of a proof outline.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Outline {
    /// `Holds` if every line is proved, and `Refuted` if one is false.
    pub verdict: Verdict,
    /// The reachable mental states, over which triples of conditional actions range.
    pub reachable: usize,
    /// The mental states over which triples of capabilities range, if there is such a triple.
    pub universe: Option<Universe>,
    /// The lines, in order, with one for each instance of a schema.
    pub lines: Vec<Obligation>,
}

/// All mental states that are made of some sentences.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Universe {
    /// How many there are.
    pub states: usize,
    /// What their belief bases can hold besides the agent's knowledge.
    pub beliefs: Vec<String>,
    /// What their goal bases can hold.
    pub goals: Vec<String>,
}

/// One line of an outline.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Obligation {
    /// Its name.
    pub name: String,
    /// What it says.
    pub statement: String,
    /// `Holds` if it is proved. A line that may be true, but is not proved, is `Inconclusive`.
    pub verdict: Verdict,
    /// Whether Hoare triples prove it; `None` if a limit was reached.
    pub proved: Option<bool>,
    /// If they do not, where the proof fails.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub failure: Option<Unproved>,
    /// Whether it is proved only because its left side is true in none of the states.
    pub is_vacuous: bool,
    /// Its truth on the fair traces. A triple has none.
    pub traces: Option<Verdict>,
    /// If those refute it, a trace that does.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub witness: Option<Violation>,
    /// The limit that was reached.
    pub limit: Option<Stop>,
}

/// Where a proof fails.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Unproved {
    /// In words.
    pub reason: String,
    /// Whether that shows the line to be false.
    pub refutes: bool,
    /// The mental states in which it fails.
    pub places: Vec<Place>,
}

/// A mental state in which a proof fails.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Place {
    /// The action whose triple fails.
    pub action: Option<String>,
    /// The state.
    pub state: View,
    /// Where the action leads; `None` if it is not enabled.
    pub target: Option<View>,
    /// A shortest run to the state, unless that is from the universe.
    pub run: Option<Run>,
}

pub fn prove(model: &mut Model<Goal>, options: &Options) -> Outline {
    prove_within(model, &Budget::new(&options.limits))
}

pub(crate) fn prove_within(model: &mut Model<Goal>, budget: &Budget) -> Outline {
    let space = System::new(model, None).explore(&mut budget.share("reachable states", 2));
    let reachable = (0..space.graph.states() as u32).map(|state| space.configuration(state).state).collect();
    let assertions = model.language.outline();
    for assertion in &assertions {
        if let Assertion::Triple(phi, act @ Act::Basic(_), psi) = *assertion {
            model.language.ask_about_act(act);
            [phi, psi].into_iter().for_each(|formula| model.language.ask_about(formula));
        }
    }
    let mut prover = Prover { model, space, reachable, universe: None, links: Vec::new() };

    // A `leads_to` rests on the `ensures` lines wherever they stand, so it comes last.
    let mut order: Vec<usize> = (0..assertions.len()).collect();
    order.sort_by_key(|&line| matches!(assertions[line], Assertion::LeadsTo(..)));
    let check = |(done, &line): (usize, &usize)| {
        (line, prover.line(line, assertions[line], budget.share("proving", order.len() - done)))
    };
    let mut lines: Vec<(usize, Obligation)> = order.iter().enumerate().map(check).collect();
    lines.sort_by_key(|&(line, _)| line);

    let [beliefs, goals] =
        prover.model.language.universe_sentences().map(|all| all.iter().map(ToString::to_string).collect());
    Outline {
        verdict: lines
            .iter()
            .map(|(_, line)| line.verdict)
            .reduce(Verdict::and)
            .unwrap_or(Verdict::Inconclusive),
        reachable: prover.reachable.len(),
        universe: prover.universe.and_then(Result::ok).map(|states| Universe {
            states: states.len(),
            beliefs,
            goals,
        }),
        lines: lines.into_iter().map(|(_, line)| line).collect(),
    }
}

struct Prover<'a> {
    model: &'a mut Model<Goal>,
    space: StateSpace<MentalState>,
    reachable: Vec<MentalState>,
    universe: Option<Result<Vec<MentalState>, Stop>>,
    links: Vec<Link>,
}

impl Prover<'_> {
    fn line(&mut self, line: usize, assertion: Assertion<Test, Act>, mut budget: Budget) -> Obligation {
        let flaw = self.by_triples(assertion, &mut budget.share("triples", 2));
        if let Assertion::Ensures(phi, psi) = assertion {
            self.links.push(Link { line, sides: [phi, psi], is_proved: flaw == Ok(None) });
        }
        let found = self
            .formula(assertion)
            .map(|formula| violation(self.model, None, formula, Fairness::Weak, &mut budget));
        let traces = found.as_ref().map(|found| match found {
            Ok(None) => Verdict::Holds,
            Ok(Some(_)) => Verdict::Refuted,
            Err(_) => Verdict::Inconclusive,
        });
        let is_refuted = matches!(&flaw, Ok(Some(flaw)) if flaw.refutes());
        let (verdict, fault) = match (&flaw, traces) {
            (Ok(None), Some(Verdict::Refuted)) => (Verdict::Inconclusive, true),
            (_, Some(Verdict::Holds)) if is_refuted => (Verdict::Inconclusive, true),
            (Ok(None), _) => (Verdict::Holds, false),
            _ if is_refuted || traces == Some(Verdict::Refuted) => (Verdict::Refuted, false),
            _ => (Verdict::Inconclusive, false),
        };
        let fault = fault.then(|| {
            Stop::Undecided("the triples and the traces disagree, which is a fault in triapl".into())
        });
        let written = self.model.language.agent.outline[line].clone();
        Obligation {
            name: written.name.to_string(),
            statement: written.text,
            verdict,
            is_vacuous: verdict == Verdict::Holds && self.is_vacuous(assertion),
            proved: flaw.as_ref().ok().map(Option::is_none),
            limit: fault.or(flaw.clone().err()).or(found.clone().and_then(Result::err)),
            failure: flaw.ok().flatten().map(|flaw| self.unproved(flaw, assertion)),
            traces,
            witness: found.and_then(Result::ok).flatten(),
        }
    }

    /// On a part of the reachable states a flaw is still a flaw, but the lack of one is no proof.
    fn by_triples(
        &mut self,
        assertion: Assertion<Test, Act>,
        budget: &mut Budget,
    ) -> Result<Option<Flaw>, Stop> {
        let (goal, reachable) = (&mut self.model.language, &self.reachable);
        let flaw = match assertion {
            Assertion::Triple(phi, act @ Act::Basic(_), psi) => {
                let universe = self
                    .universe
                    .get_or_insert_with(|| goal.universe(budget))
                    .as_ref()
                    .map_err(Stop::clone)?;
                return Ok(goal
                    .breach((phi, act, psi), universe, budget)?
                    .map(|breach| Flaw::Breach(act, breach)));
            }
            Assertion::Triple(phi, act, psi) => {
                goal.breach((phi, act, psi), reachable, budget)?.map(|breach| Flaw::Breach(act, breach))
            }
            Assertion::Initially(phi) => return goal.prove_initially(phi),
            Assertion::Invariant(phi) => goal.prove_invariant(phi, reachable, budget)?,
            Assertion::Unless(phi, psi) => goal.prove_unless([phi, psi], reachable, budget)?,
            Assertion::Ensures(phi, psi) => goal.prove_ensures([phi, psi], reachable, budget)?,
            Assertion::LeadsTo(phi, psi) => {
                self.space.stop.clone().map_or(Ok(()), Err)?;
                goal.prove_leads_to([phi, psi], &self.links, reachable, budget)?
            }
        };
        self.space.stop.clone().filter(|_| flaw.is_none()).map_or(Ok(flaw), Err)
    }

    fn is_vacuous(&mut self, assertion: Assertion<Test, Act>) -> bool {
        let states = match (assertion, &self.universe) {
            (Assertion::Triple(_, Act::Basic(_), _), Some(Ok(universe))) => universe,
            _ => &self.reachable,
        };
        assertion.premise().is_some_and(|&phi| {
            states.iter().all(|&state| self.model.language.holds(phi, state) == Ok(false))
        })
    }

    fn formula(&mut self, assertion: Assertion<Test, Act>) -> Option<Temporal> {
        let formulas = &mut self.model.formulas;
        let (derived, sides): (fn(&mut _, _, _) -> _, _) = match assertion {
            Assertion::Triple(..) => return None,
            Assertion::Initially(phi) => return Some(formulas.add(Operator::Test(phi))),
            Assertion::Invariant(phi) => {
                let phi = formulas.add(Operator::Test(phi));
                return Some(formulas.add(Operator::Always(phi)));
            }
            Assertion::Unless(phi, psi) => (Formulas::unless, [phi, psi]),
            Assertion::Ensures(phi, psi) => (Formulas::ensures, [phi, psi]),
            Assertion::LeadsTo(phi, psi) => (Formulas::leads_to, [phi, psi]),
        };
        let [phi, psi] = sides.map(|test| formulas.add(Operator::Test(test)));
        Some(derived(formulas, phi, psi))
    }

    fn unproved(&mut self, flaw: Flaw, assertion: Assertion<Test, Act>) -> Unproved {
        let name = |line: usize| format!("`{}`", self.model.language.agent.outline[line].name);
        let refutes = flaw.refutes();
        let (reason, places) = match flaw {
            Flaw::NotInitially => ("it is false at the start".to_string(), vec![self.place(0)]),
            Flaw::Breach(act, breach) => {
                let what = match assertion {
                    Assertion::Triple(..) => "does not establish the postcondition",
                    Assertion::Invariant(_) => "does not keep it",
                    _ => "leaves the left side without reaching the right side",
                };
                (format!("`{}` {what}", self.model.language.spell_act(act)), vec![self.breach(act, breach)])
            }
            Flaw::NoProgress(attempts, state) if attempts.is_empty() => (
                "no action reaches the right side from a state of the left side".to_string(),
                vec![self.place(state)],
            ),
            Flaw::NoProgress(attempts, _) => (
                "no one action reaches the right side from every state of the left side".to_string(),
                attempts.into_iter().map(|(act, breach)| self.breach(act, breach)).collect(),
            ),
            Flaw::RestsOn(lines) => (
                format!("it rests on {}", lines.into_iter().map(name).collect::<Vec<_>>().join(", ")),
                Vec::new(),
            ),
            Flaw::Gap(state, after) => {
                let from = after
                    .map_or("the left side".to_string(), |line| format!("the right side of {}", name(line)));
                (format!("no `ensures` line goes on from a state of {from}"), vec![self.place(state)])
            }
            Flaw::Circle(state) => {
                ("the `ensures` lines lead round in a circle".to_string(), vec![self.place(state)])
            }
        };
        Unproved { reason, refutes, places }
    }

    fn place(&mut self, state: usize) -> Place {
        let run = System::new(self.model, None).run_to(&self.space, state as u32);
        Place {
            action: None,
            state: self.model.language.view(self.reachable[state]),
            target: None,
            run: Some(run),
        }
    }

    fn breach(&mut self, act: Act, Breach { state, target }: Breach) -> Place {
        let goal = &self.model.language;
        let (action, target) =
            (Some(goal.spell_act(act).to_string()), target.map(|target| goal.view(target)));
        match (act, &self.universe) {
            (Act::Basic(_), Some(Ok(universe))) => {
                Place { action, state: goal.view(universe[state]), target, run: None }
            }
            _ => Place { action, target, ..self.place(state) },
        }
    }
}
