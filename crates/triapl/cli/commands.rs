//! Each command on one agent: load it, call the library, print the report.

use std::path::Path;

use clap::CommandFactory;
use triapl::equivalence::{Observation, System};
use triapl::report::{hasse_svg, tree_svg};
use triapl::{Agent, Fairness, Options, Report, Semantics, Verdict};
use triapl_render::{flag, operand};

use crate::arguments::{self, Command, Common, Drawing, Seen};
use crate::failure::Failure;
use crate::graphs::{Target, svg_path};
use crate::setup::{self, ROWS};
use crate::unused::{self, AGENT, LIMITS, SEED};
use crate::{claims, classroom, equivalence, examples, output, serve, shards, step};

const TREE_ROWS: usize = 200;

pub fn run(command: Command) -> Result<Verdict, Failure> {
    check_flags(&command)?;
    match command {
        Command::Compare { common, witnesses, domain } => report(&common, ROWS, |mut agent, mut options| {
            (options.witnesses, options.powerdomain) = (witnesses.witnesses, domain.powerdomain());
            Ok(agent.compare(&options)?)
        }),
        Command::Outcomes { common, semantics, witnesses, domain } => {
            report(&common, ROWS, |mut agent, mut options| {
                (options.witnesses, options.powerdomain) = (witnesses.witnesses, domain.powerdomain());
                let semantics = match (semantics, domain.powerdomain) {
                    (None, None) => Semantics::Automatic,
                    (Some(arguments::Semantics::Exact), _) => Semantics::Exact,
                    (Some(arguments::Semantics::Operational), _) => Semantics::Operational,
                    (Some(arguments::Semantics::Denotational), _) | (None, Some(_)) => {
                        Semantics::Denotational
                    }
                };
                Ok(agent.outcomes(semantics, &options)?)
            })
        }
        Command::Explore { common, drawing, seen, witnesses } => {
            explore(&common, &drawing, &seen, witnesses.witnesses)
        }
        Command::Tree { common, output } => {
            drawn(&common, TREE_ROWS, output.as_deref(), tree_svg, |mut agent, options| {
                Ok(agent.tree(&options)?)
            })
        }
        Command::Chain { common, output, domain } => {
            drawn(&common, ROWS, output.as_deref(), hasse_svg, |mut agent, mut options| {
                options.powerdomain = domain.powerdomain();
                Ok(agent.chain(&options)?)
            })
        }
        Command::Interpreters { common, witnesses } => report(&common, ROWS, |mut agent, mut options| {
            options.witnesses = witnesses.witnesses;
            Ok(agent.interpreters(&options)?)
        }),
        Command::Verify { common, ltl, fairness } => verify(&common, ltl, fairness),
        Command::Prove { file, flags } => prove(&Common { file, interpreter: None, flags }),
        Command::Step { common, script } => {
            let mut agent = setup::load(&common.file, &common.flags)?;
            svg_path(script.output.as_deref(), &common)?;
            let stepper = agent.stepper(&options(&common, ROWS))?;
            step::run(stepper, &common.flags, &script).map(|()| Verdict::Holds)
        }
        Command::Compositional { file, flags } => {
            let loader = setup::loader_with_warnings(&file, &flags)?;
            setup::report(&flags, setup::options(&flags, ROWS), None, |options| {
                Ok(loader.compositionality(&options)?)
            })
        }
        Command::Relation { file, flags } => {
            let loader = setup::loader_with_warnings(&file, &flags)?;
            setup::report(&flags, setup::options(&flags, TREE_ROWS), None, |options| {
                Ok(loader.relations(&options)?)
            })
        }
        Command::Translate { common, to, output } => translate(&common, &to, output.as_deref()),
        Command::Serve { port } => serve::serve(port).map(|()| Verdict::Holds),
        Command::Answer => serve::answer().map(|()| Verdict::Holds),
        Command::Report { common, output } => classroom::report(&common, output.as_deref()),
        Command::Mark { exercise, answers, flags } => classroom::mark(&exercise, &answers, &flags),
        Command::Check(arguments) => claims::check(&arguments),
        Command::Falsify(arguments) => claims::falsify(&arguments),
        Command::Merge(arguments) => shards::merge(&arguments),
        Command::Examples { name, output } => {
            examples::run(name.as_deref(), output.as_deref()).map(|()| Verdict::Holds)
        }
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut arguments::Arguments::command(), "triapl", &mut script);
            output::print_text(&String::from_utf8_lossy(&script)).map(|()| Verdict::Holds)
        }
        Command::Equiv(arguments) => equivalence::equiv(&arguments),
        Command::Reduce(arguments) => equivalence::reduce(&arguments),
    }
}

/// What can be said from the command alone.
fn check_flags(command: &Command) -> Result<(), Failure> {
    use Command::*;
    let flags = match command {
        Merge(arguments::Merge { flags, .. }) => {
            let reason = "`merge` only joins what the shards have found, so give it to each of those";
            unused::warn(flags, &["--timeout", "--max-memory"], reason);
            return unused::refuse(flags, &[AGENT, SEED, &["--max-states", "--depth"]].concat(), reason);
        }
        Mark { flags, .. } => {
            unused::warn(flags, SEED, "the exercise says which models there are");
            return Ok(());
        }
        Step { common, .. } => {
            unused::warn(&common.flags, &["--max-states", "--timeout"], "the stepper does not search");
            return Ok(());
        }
        Translate { common, .. } => {
            unused::warn(&common.flags, &[LIMITS, &["--rows"]].concat(), "a translation is written in full");
            unused::warn(&common.flags, &["--include"], "interpreters are not translated");
            &common.flags
        }
        Compare { common, .. }
        | Outcomes { common, .. }
        | Explore { common, .. }
        | Tree { common, .. }
        | Chain { common, .. }
        | Interpreters { common, .. }
        | Verify { common, .. }
        | Report { common, .. } => &common.flags,
        Prove { flags, .. } | Compositional { flags, .. } | Relation { flags, .. } => flags,
        Equiv(arguments::Equiv { flags, .. }) | Reduce(arguments::Reduce { flags, .. }) => flags,
        Check(_) | Falsify(_) | Serve { .. } | Answer | Examples { .. } | Completions { .. } => return Ok(()),
    };
    unused::warn(flags, SEED, "this command draws nothing at random");
    Ok(())
}

fn explore(common: &Common, drawing: &Drawing, seen: &Seen, witnesses: bool) -> Result<Verdict, Failure> {
    let target = Target::new(drawing, common.inputs())?;
    let observation = setup::observation(seen)?;
    if observation != Observation::default() && target.as_ref().is_none_or(|target| target.picture.is_some())
    {
        return Err(Failure::Usage(
            "what is observed only matters to `--output FILE.aut`, `equiv` and `reduce`".into(),
        ));
    }
    report(common, ROWS, |mut agent, mut options| {
        (options.witnesses, options.observation) = (witnesses, observation);
        let picture = target.as_ref().and_then(|target| target.picture.as_ref());
        let (exploration, graph) = agent.graph(picture.map_or(0, |picture| picture.states), &options)?;
        match (&target, picture) {
            (Some(target), Some(picture)) => target.draw(picture, &graph, exploration.states)?,
            (Some(target), None) => {
                let observed =
                    System::agent("", agent, options.interpreter.as_deref())?.reduce(None, &options);
                setup::notes(&observed.notes);
                target.write(&observed)?;
                if let Some(stop) = observed.limit.filter(|_| exploration.complete) {
                    return Err(stop.into());
                }
            }
            (None, _) => {}
        }
        Ok(exploration)
    })
}

fn verify(
    common: &Common,
    asked: Vec<String>,
    fairness: Option<arguments::Fairness>,
) -> Result<Verdict, Failure> {
    report(common, ROWS, |mut agent, mut options| {
        let properties = if asked.is_empty() { agent.property_names() } else { asked };
        if properties.is_empty() {
            return Err(Failure::Usage(
                "there is nothing to verify: give --ltl FORMULA, or declare `property NAME = FORMULA.`"
                    .into(),
            ));
        }
        options.fairness = fairness.map(|fairness| match fairness {
            arguments::Fairness::None => Fairness::None,
            arguments::Fairness::Weak => Fairness::Weak,
        });
        let shown = agent.warnings().len();
        let verification = agent.verify(&properties, &options)?;
        setup::warn(&agent.warnings()[shown..]);
        Ok(verification)
    })
}

fn prove(common: &Common) -> Result<Verdict, Failure> {
    let loader = setup::loader_with_warnings(&common.file, &common.flags)?;
    setup::report(&common.flags, options(common, ROWS), Some(replay_command(common)), |options| {
        let outline = loader.prove(&options)?;
        if outline.lines.is_empty() {
            return Err(Failure::Usage(
                "there is nothing to prove: declare lines such as `prove G(p) ensures B(p).`".into(),
            ));
        }
        Ok(outline)
    })
}

fn translate(common: &Common, to: &str, path: Option<&Path>) -> Result<Verdict, Failure> {
    let loader = setup::loader_for_document(common, path, "a translation is a program")?;
    output::deliver(path, &loader.translate(to, common.interpreter.as_deref())?).map(|()| Verdict::Holds)
}

/// A report that can also be drawn.
fn drawn<R: Report>(
    common: &Common,
    rows: usize,
    output: Option<&Path>,
    draw: fn(&R) -> String,
    tool: impl FnOnce(Agent, Options) -> Result<R, Failure>,
) -> Result<Verdict, Failure> {
    let path = svg_path(output, common)?;
    report(common, rows, |agent, options| {
        let report = tool(agent, options)?;
        path.map_or(Ok(()), |path| output::write_file(path, &draw(&report)))?;
        Ok(report)
    })
}

fn report<R: Report>(
    common: &Common,
    rows: usize,
    tool: impl FnOnce(Agent, Options) -> Result<R, Failure>,
) -> Result<Verdict, Failure> {
    let agent = setup::load(&common.file, &common.flags)?;
    setup::report(&common.flags, options(common, rows), Some(replay_command(common)), |options| {
        tool(agent, options)
    })
}

fn options(common: &Common, rows: usize) -> Options {
    let mut options = setup::options(&common.flags, rows);
    options.interpreter = common.interpreter.clone();
    options
}

/// The `step` command for the same agent.
fn replay_command(Common { file, flags, .. }: &Common) -> String {
    let mut words = vec!["triapl step".to_string(), operand(&file.to_string_lossy())];
    words.extend(flags.plan.iter().map(|plan| flag("plan", plan)));
    words.extend(flags.beliefs.iter().map(|beliefs| flag("beliefs", beliefs)));
    words.extend(flags.include.iter().map(|file| flag("include", &file.to_string_lossy())));
    words.join(" ")
}
