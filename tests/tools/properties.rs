//! The theorems, the solver and the witnesses, on generated agents and meta-programs.

use std::cell::Cell;
use std::collections::BTreeSet;
use std::panic::{AssertUnwindSafe, catch_unwind};

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestCaseError, TestRunner};
use triapl::domain::Cpo;
use triapl::equivalence::{Relation, System, parse_certificate};
use triapl::language::View;
use triapl::report::{Mark, PlanSet, Run};
use triapl::{Agent, Options, Semantics, Verdict};
use triapl_claims::specimen::{Sample, Specimen};
use triapl_core::generator;
use triapl_denotational::{approximants, iterate, solve};
use triapl_kernel::{Budget, Limits};
use triapl_syntax::Source;

use crate::support::members;

const CASES: u32 = 1500;
const STATES: usize = 1500;

/// Runs a property that says whether it decided its case, and insists that most cases were decided.
fn check(seed: u64, property: impl Fn(&triapl_core::Agent, &str) -> Result<bool, TestCaseError>) {
    let (agents, mut decided) = (Sample::of(&generator()), 0);
    for index in 0..CASES.into() {
        let agent = agents.get(seed, index);
        let rules = agent.rules.len();
        let program = Sample(generator::meta_program(rules)).get(!seed, index);
        let run = |agent: &triapl_core::Agent| {
            catch_unwind(AssertUnwindSafe(|| property(agent, &program)))
                .unwrap_or(Err(TestCaseError::fail("a panic")))
        };
        decided += u32::from(run(&agent).unwrap_or_else(|why| {
            // The program names rules by their positions.
            let small = agent.shrink(|smaller| smaller.rules.len() == rules && run(smaller).is_err());
            panic!("{why}\nA smaller agent that fails:\n{small}interpreter custom = {program}.")
        }));
    }
    assert!(decided > CASES / 2, "only {decided} cases were decided");
}

fn load(agent: &triapl_core::Agent) -> Agent {
    Agent::parse(&agent.to_string()).unwrap()
}

fn bounded(interpreter: Option<&str>, states: usize) -> Options {
    let mut options = Options::default();
    options.interpreter = interpreter.map(str::to_string);
    options.limits.states = Some(states);
    options
}

fn budget() -> Budget {
    Budget::new(&Limits::default()).states_by_default(STATES)
}

/// The program alone, and as a part of loops that come to far more states than it does.
fn variants(program: &str) -> [String; 3] {
    [
        program.to_string(),
        format!("while notEmptyPlan do ({program}) + execute + apply(any) od"),
        format!("while enabled(apply(any)) do apply(any) + execute od; ({program}); bold"),
    ]
}

#[test]
fn theorem_1_and_corollary_1() {
    check(1, |agent, _| {
        let comparison = load(agent).compare(&bounded(None, STATES)).unwrap();
        prop_assert_ne!(comparison.verdict, Verdict::Refuted);
        prop_assert!(comparison.theorems.iter().all(|theorem| theorem.verdict.is_some()));
        Ok(comparison.verdict == Verdict::Holds)
    });
}

/// The paper proves Theorem 1 by a bisimulation. Each certificate is written out, read and checked again.
#[test]
fn the_object_level_is_bisimilar_to_the_standard_interpreter() {
    check(12, |agent, program| {
        let mut options = bounded(None, 200);
        options.observation.observe = vec!["beliefs".into()];
        let system = |interpreter| System::agent("generated", load(agent), interpreter).unwrap();
        let (mut object, mut standard) = (system(None), system(Some("standard")));
        let equivalence = object.certify(&mut standard, Relation::DivergenceBranching, &options);
        prop_assert_ne!(equivalence.verdict, Verdict::Refuted);
        let Some(certificate) = equivalence.certificate else { return Ok(false) };
        let certificate = parse_certificate("certificate", certificate.to_string()).unwrap();
        prop_assert_eq!(
            object.check(&mut standard, &certificate, Relation::DivergenceWeak, &options).unwrap().verdict,
            Verdict::Holds
        );

        // Whatever interpreter is bisimilar to the object level has its meaning.
        let program = &variants(program)[1];
        if object.compare(&mut system(Some(program)), Relation::DivergenceWeak, &options).verdict
            == Verdict::Holds
        {
            let comparison = load(agent).compare(&Options::under(program)).unwrap();
            prop_assert!(comparison.lost.is_empty() && comparison.gained.is_empty());
        }
        Ok(true)
    });
}

#[test]
fn theorem_3() {
    check(2, |agent, program| {
        let mut agent = load(agent);
        let verdicts =
            variants(program).map(|program| agent.compare(&bounded(Some(&program), STATES)).unwrap().verdict);
        prop_assert!(!verdicts.contains(&Verdict::Refuted));
        Ok(verdicts == [Verdict::Holds; 3])
    });
}

#[test]
fn the_solver_agrees_with_plain_iteration() {
    check(3, |agent, program| {
        let (mut model, mut decided) = (agent.model(), 0);
        for program in variants(program) {
            let program = model.interpreter(&program).unwrap().program;
            let solution = solve(&mut model, program, &mut budget());
            if let (None, Ok(iterated)) = (solution.stop, iterate(&mut model, program, &mut budget())) {
                prop_assert_eq!(solution.value, iterated);
                decided += 1;
            }
        }
        Ok(decided == 3)
    });
}

#[test]
fn the_approximants_climb_to_the_solution() {
    check(4, |agent, program| {
        let (mut model, mut decided) = (agent.model(), 0);
        for program in variants(program) {
            let program = model.interpreter(&program).unwrap().program;
            let chain = approximants(&mut model, program, 40, &mut budget());
            prop_assert!(chain.changes.is_sorted_by(|(_, lower), (_, upper)| lower.is_below(upper)));
            let solution = solve(&mut model, program, &mut budget());
            if let (Some((_, last)), None) = (chain.changes.last(), solution.stop) {
                prop_assert!(last.is_below(&solution.value));
                prop_assert!(chain.stop.is_some() || *last == solution.value);
                decided += usize::from(chain.stop.is_none());
            }
        }
        Ok(decided == 3)
    });
}

/// Under `standard` a round is one step and one more is needed to leave the loop, so Φᵏ(⊥) is what the
/// object-level tree shows above depth k.
#[test]
fn each_approximant_is_the_tree_cut_at_its_round() {
    check(5, |agent, _| {
        let mut agent = load(agent);
        for round in 1..=4 {
            let mut options = bounded(None, STATES);
            options.limits.depth = Some(round);
            let (chain, tree) = (agent.chain(&options).unwrap(), agent.tree(&options).unwrap());
            let added: BTreeSet<_> = chain.approximants.iter().flat_map(|each| &each.added).collect();
            let finished =
                tree.nodes.iter().filter(|node| node.depth < round && node.mark == Some(Mark::Finished));
            prop_assert_eq!(added, finished.map(|node| &tree.states[node.state]).collect());
            let goes_on =
                tree.nodes.iter().any(|node| node.depth == round || node.mark == Some(Mark::Repeating));
            prop_assert_eq!(chain.approximants.last().unwrap().bottom, goes_on);
        }
        Ok(true)
    });
}

#[test]
fn a_cut_search_claims_nothing_false() {
    check(6, |agent, program| {
        let mut agent = load(agent);
        let program = &variants(program)[1];
        let whole = agent.outcomes(Semantics::Operational, &bounded(Some(program), STATES)).unwrap();
        for (states, depth) in [(1, None), (3, None), (9, None), (STATES, Some(0)), (STATES, Some(3))] {
            let mut options = bounded(Some(program), states);
            options.limits.depth = depth;
            prop_assert_ne!(agent.compare(&options).unwrap().verdict, Verdict::Refuted);
            for semantics in
                [Semantics::Operational, Semantics::Denotational].into_iter().filter(|_| whole.complete)
            {
                let cut = agent.outcomes(semantics, &options).unwrap();
                prop_assert!(members(&cut).is_subset(&members(&whole)));
                prop_assert!(!cut.complete || members(&cut) == members(&whole));
                prop_assert!(cut.diverges.is_none_or(|known| Some(known) == whole.diverges));
                prop_assert!(cut.stuck.is_none_or(|known| Some(known) == whole.stuck));
            }
        }
        Ok(whole.complete)
    });
}

#[test]
fn built_in_interpreters_add_nothing_to_the_object_level() {
    check(7, |agent, _| {
        let family = load(agent).interpreters(&bounded(None, 300)).unwrap();
        let (object, columns) = (&family.table.columns[0], &family.table.columns);
        prop_assert!(family.table.rows.iter().all(|row| row.present[0] != Some(false)));
        prop_assert!(
            object.diverges != Some(false) || columns.iter().all(|column| column.diverges != Some(true))
        );
        prop_assert!(object.stuck != Some(false) || columns.iter().all(|column| column.stuck != Some(true)));
        Ok(family.complete)
    });
}

/// Replays a run, and gives the text of each state on it with the mark of the last.
fn replay(agent: &mut Agent, options: &Options, run: &Run) -> (Vec<String>, Option<Mark>) {
    let mut stepper = agent.stepper(options).unwrap();
    for choice in run.choices.split(',').filter(|choice| !choice.is_empty()) {
        let (number, times) = choice.split_once('x').unwrap_or((choice, "1"));
        for _ in 0..times.parse().unwrap() {
            assert!(stepper.take(number.parse::<usize>().unwrap() - 1).unwrap());
        }
    }
    assert_eq!(stepper.run().steps, run.steps);
    ((0..=stepper.steps()).map(|after| stepper.state(after).to_string()).collect(), stepper.mark().unwrap())
}

#[test]
fn witnesses_replay_and_runs_are_shortest() {
    check(8, |agent, program| {
        let mut agent = load(agent);
        for interpreter in [None, Some(&*variants(program)[1])] {
            let mut options = bounded(interpreter, 100);
            options.witnesses = true;
            let meaning = agent.outcomes(Semantics::Operational, &options).unwrap();
            for outcome in &meaning.outcomes {
                let (run, state) = (outcome.run.as_ref().unwrap(), outcome.state.to_string());
                let (states, mark) = replay(&mut agent, &options, run);
                prop_assert!(states.last().unwrap().starts_with(state.trim_end_matches('⟩')));
                prop_assert_eq!(mark, Some(Mark::Finished));
                if let Some(shorter) = run.steps.len().checked_sub(1) {
                    let mut nearer = options.clone();
                    nearer.limits.depth = Some(shorter);
                    prop_assert!(
                        !members(&agent.outcomes(Semantics::Operational, &nearer).unwrap()).contains(&state)
                    );
                }
            }
            for stuck in &meaning.stuck_states {
                prop_assert_eq!(replay(&mut agent, &options, &stuck.run).1, Some(Mark::Stuck));
                prop_assert!(!stuck.reasons.is_empty());
            }
            prop_assert_eq!(meaning.lasso.is_some(), meaning.diverges == Some(true));
            if let Some(lasso) = &meaning.lasso {
                let (states, mark) = replay(&mut agent, &options, lasso);
                prop_assert_eq!(
                    (&states[lasso.loop_from.unwrap()], mark),
                    (states.last().unwrap(), Some(Mark::Repeating))
                );
            }
        }
        Ok(true)
    });
}

/// Whatever enumeration finds, whole or cut, is in the exact meaning; and if it is whole, that is all.
#[test]
fn the_exact_meaning_agrees_with_enumeration() {
    check(13, |agent, program| {
        let mut agent = load(agent);
        for interpreter in [None].into_iter().chain(variants(program).iter().map(|program| Some(&**program)))
        {
            let enumerated = agent.outcomes(Semantics::Operational, &bounded(interpreter, 400)).unwrap();
            let exact = agent.outcomes(Semantics::Exact, &bounded(interpreter, 1_000_000)).unwrap();
            prop_assert!(exact.complete);
            prop_assert!(enumerated.diverges.is_none_or(|known| exact.diverges == Some(known)));
            prop_assert!(enumerated.stuck.is_none_or(|known| exact.stuck == Some(known)));
            for outcome in &enumerated.outcomes {
                let in_set = exact.plan_sets.iter().any(|set| has(set, &outcome.state));
                prop_assert!(in_set || exact.outcomes.iter().any(|listed| listed.state == outcome.state));
            }
            if enumerated.complete {
                prop_assert_eq!((members(&exact), exact.infinite_graph), (members(&enumerated), Some(false)));
            }
        }
        Ok(true)
    });
}

fn has(set: &PlanSet, state: &View) -> bool {
    let step = |at: usize, symbol: &std::sync::Arc<str>| {
        set.automaton[at].1.iter().find(|step| step.0 == **symbol).map(|step| step.1)
    };
    set.state.observation() == state.observation()
        && state.parts()[0].items.iter().try_fold(0, step).is_some_and(|end| set.automaton[end].0)
}

/// So whatever the exact meaning lists is in the true one.
#[test]
fn exact_witnesses_replay() {
    check(14, |agent, program| {
        let mut agent = load(agent);
        for interpreter in [
            None,
            Some(&*variants(program)[2]),
            Some(&*format!("while not enabled(execute) do apply(any) od; ({program})")),
        ] {
            let mut options = bounded(interpreter, 1_000_000);
            options.witnesses = true;
            let meaning = agent.outcomes(Semantics::Exact, &options).unwrap();
            for outcome in &meaning.outcomes {
                let (states, mark) = replay(&mut agent, &options, outcome.run.as_ref().unwrap());
                prop_assert!(
                    states.last().unwrap().starts_with(outcome.state.to_string().trim_end_matches('⟩'))
                );
                prop_assert_eq!(mark, Some(Mark::Finished));
            }
            for stuck in &meaning.stuck_states {
                let (states, mark) = replay(&mut agent, &options, &stuck.run);
                prop_assert_eq!(
                    (states.last().unwrap(), mark),
                    (&stuck.state.to_string(), Some(Mark::Stuck))
                );
            }
            prop_assert_eq!(meaning.lasso.is_some(), meaning.diverges == Some(true));
            if let Some(lasso) = &meaning.lasso {
                let states = replay(&mut agent, &options, lasso).0;
                let [before, after] = lasso.growth.clone().unwrap_or_default().map(|plan| format!("⟨{plan}"));
                prop_assert!(lasso.loop_from.unwrap() < lasso.steps.len());
                prop_assert_eq!(
                    &states[lasso.loop_from.unwrap()].replacen(&before, &after, 1),
                    states.last().unwrap()
                );
            }
        }
        Ok(true)
    });
}

#[test]
fn counting_on_the_graph_agrees_with_listing_the_tree() {
    check(9, |agent, _| {
        let mut options = bounded(None, STATES);
        options.limits.depth = Some(40);
        let tree = load(agent).tree(&options).unwrap();
        let leaves = |mark| tree.nodes.iter().filter(|node| node.mark == Some(mark)).count();
        if !tree.complete || leaves(Mark::Cut) > 0 {
            return Ok(false);
        }
        let counted = tree.computations.as_ref().unwrap();
        for (count, mark) in [
            (&counted.finished, Mark::Finished),
            (&counted.stuck, Mark::Stuck),
            (&counted.endless, Mark::Repeating),
        ] {
            match count.is_infinite() {
                true => prop_assert!(leaves(mark) > 0 && leaves(Mark::Repeating) > 0),
                false => prop_assert_eq!(count.to_string(), leaves(mark).to_string()),
            }
        }
        Ok(true)
    });
}

#[test]
fn printing_then_parsing_changes_nothing() {
    check(10, |agent, program| {
        prop_assert_eq!(
            &triapl_core::Agent::parse(Source::new("printed", agent.to_string())).unwrap(),
            agent
        );
        let mut model = agent.model();
        let parsed = model.interpreter(program).unwrap().program;
        let printed = model.programs.spell(parsed);
        prop_assert_eq!(model.interpreter(&printed).unwrap().program, parsed, "{}", printed);
        Ok(true)
    });
}

/// Damaged files get errors, not panics.
#[test]
fn no_edit_of_a_file_makes_the_reader_panic() {
    let specs = [
        include_str!("../../specs/blocks-world.agent"),
        include_str!("../../specs/cleaning-robot.agent"),
        include_str!("../../specs/commute.agent"),
    ];
    let pieces = [
        "",
        ".",
        "(",
        ")",
        ",",
        ";",
        ":",
        "|",
        "~>",
        "=>",
        "X",
        "E",
        "é",
        "\n",
        "rule",
        "interpreter",
        "/*",
        "9",
        "-",
        "..",
        "forall",
    ];
    let edits = prop::collection::vec(
        (any::<prop::sample::Index>(), 0..12usize, prop::sample::select(pieces.to_vec())),
        1..4,
    );
    let config =
        Config { cases: CASES, rng_seed: RngSeed::Fixed(11), failure_persistence: None, ..Config::default() };
    let rejected = Cell::new(0);
    let result =
        TestRunner::new(config).run(&(prop::sample::select(specs.to_vec()), edits), |(spec, edits)| {
            let mut text: Vec<char> = spec
                .lines()
                .filter(|line| !line.starts_with("//"))
                .flat_map(|line| line.chars().chain(['\n']))
                .collect();
            for (place, length, piece) in edits {
                let start = place.index(text.len());
                text.splice(start..(start + length).min(text.len()), piece.chars());
            }
            match Agent::parse(&text.into_iter().collect::<String>()) {
                Ok(mut agent) => {
                    prop_assert_ne!(agent.compare(&bounded(None, 100)).unwrap().verdict, Verdict::Refuted)
                }
                Err(error) => {
                    prop_assert!(error.to_string().starts_with("error: "));
                    rejected.set(rejected.get() + 1);
                }
            }
            Ok(())
        });
    result.unwrap();
    assert!(rejected.get() > CASES / 2);
}
