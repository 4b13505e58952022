//! `compare` gives the meanings of a large agent a twin of its language each. Their states have to come back unchanged.

use std::any::Any;

use triapl::languages::LANGUAGES;
use triapl::{Agent, Options, Verdict};
use triapl_core::Core;
use triapl_goal::Goal;
use triapl_kernel::{Budget, Erased, Interpreter, Language, Limits, Model};
use triapl_operational::System;
use triapl_syntax::Source;

fn explored<L: Language>(model: &mut Model<L>, level: &Option<Interpreter>, bound: usize) -> Vec<L::State> {
    let mut budget = Budget::new(&Limits::default()).with_states(bound);
    let space = System::new(model, level.as_ref()).explore(&mut budget);
    space.into_configurations().into_iter().map(|configuration| configuration.state).collect()
}

/// Gives the number of states that the two had named differently.
fn adoption<L: Language>(mut model: Model<L>) -> usize {
    let names = model.interpreter_names();
    let interpreters = names.iter().map(|name| model.interpreter(name).ok());
    let levels: Vec<_> = [None].into_iter().chain(interpreters).collect();
    let Some(mut twin) = model.twin() else { return 0 };
    // Each now interns what the other has not, and in another order.
    explored(&mut model, &None, 20);
    let found: Vec<_> = levels.iter().rev().map(|level| (level, explored(&mut twin, level, 100))).collect();
    let mut renamed = 0;
    for (level, theirs) in found {
        let mut adopted = theirs.clone();
        model.language.adopt(&twin.language, &mut adopted);
        for (&own, &other) in adopted.iter().zip(&theirs) {
            assert_eq!(model.language.view(own), twin.language.view(other));
            assert_eq!(model.language.is_final(own), twin.language.is_final(other));
            renamed += usize::from(own != other);
        }
        assert!(adopted == explored(&mut model, level, 100), "{}", model.language.view(adopted[0]));
    }
    renamed
}

fn adoption_in(file: Source) -> usize {
    let model: Box<dyn Any> = LANGUAGES.load(file.into()).0.unwrap();
    (model.downcast::<Model<Erased>>().map(|model| adoption(*model)))
        .or_else(|model| model.downcast::<Model<Core>>().map(|model| adoption(*model)))
        .or_else(|model| model.downcast::<Model<Goal>>().map(|model| adoption(*model)))
        .unwrap()
}

#[test]
fn the_states_of_generated_agents_are_adopted() {
    let mut renaming = Vec::new();
    for generator in &LANGUAGES.catalogue.generators {
        let sample = generator.sample();
        let renamed: usize =
            (0..100).map(|index| adoption_in(Source::new("generated", sample(1, index)))).sum();
        renaming.extend((renamed > 0).then_some(generator.language));
    }
    // A further language may have no twin, or intern nothing.
    assert!(renaming.len() >= 11, "only {renaming:?} had states to rename");
}

#[test]
fn the_states_of_the_examples_are_adopted() {
    let is_agent =
        |path: &str| path.starts_with("specs") && (path.ends_with(".agent") || path.ends_with(".asl"));
    let examples = triapl::workbench::examples().filter(|(path, _)| is_agent(path));
    let renamed = examples.map(|(path, text)| adoption_in(Source::new(path, text)));
    assert!(renamed.sum::<usize>() > 1000);
}

/// The numbers are computed during the run, so each thread interns them by itself.
#[test]
fn a_large_first_order_agent_has_one_meaning() {
    let text = "language 3apl. plan go(0, 0).
        rule go(N, S) | N < 12 and M = N + 1 and B in [0, 1] and T = 2 * S + B ~> true?; true?; go(M, T).
        rule go(12, S) ~> ins(sum(S)).";
    let mut options = Options::default();
    (options.witnesses, options.rows) = (true, Some(20));
    let comparison = Agent::parse(text).unwrap().compare(&options).unwrap();
    assert_eq!(comparison.verdict, Verdict::Holds);
    assert!(comparison.table.columns.iter().all(|column| column.outcomes == 4096));
    assert!(comparison.table.columns[..2].iter().all(|column| column.states > 20_000));
    for row in &comparison.table.rows {
        let last = row.run.as_ref().unwrap().steps.last().unwrap();
        assert_eq!(**last, format!("execute(ins({}))", row.state.observation()[0]));
    }
}
