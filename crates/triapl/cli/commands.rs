//! Each command: load the agent, call the library, print the report.

use std::path::Path;

use triapl::report::{self, StateGraph};
use triapl::{Agent, Loader, Options, Report, Semantics, Verdict};
use triapl_render::{Page, quoted};

use crate::arguments::{self, Command, Common, Format};
use crate::failure::Failure;
use crate::progress::Watch;
use crate::{note, output, step};

pub const ROWS: usize = 30;
const TREE_ROWS: usize = 200;
const SVG_STATES: usize = 150;

pub fn run(command: Command) -> Result<Verdict, Failure> {
    match command {
        Command::Compare { common, witnesses, domain } => report(&common, ROWS, |agent, mut options| {
            (options.witnesses, options.powerdomain) = (witnesses.witnesses, domain.powerdomain());
            Ok(agent.compare(&options)?)
        }),
        Command::Outcomes { common, semantics, witnesses, domain } => {
            report(&common, ROWS, |agent, mut options| {
                (options.witnesses, options.powerdomain) = (witnesses.witnesses, domain.powerdomain());
                let semantics = match (semantics, domain.powerdomain) {
                    (Some(arguments::Semantics::Operational), _) | (None, None) => Semantics::Operational,
                    (Some(arguments::Semantics::Denotational), _) | (None, Some(_)) => {
                        Semantics::Denotational
                    }
                };
                Ok(agent.outcomes(semantics, &options)?)
            })
        }
        Command::Explore { common, output, max_drawn, witnesses } => {
            report(&common, ROWS, |agent, mut options| {
                options.witnesses = witnesses.witnesses;
                let Some(path) = output else { return Ok(agent.explore(&options)?) };
                let (draw, default) = picture_format(&path)?;
                output::check_not_input(&path, [&common.file].into_iter().chain(&common.include))?;
                let (exploration, graph) = agent.graph(max_drawn.unwrap_or(default), &options)?;
                output::write_file(&path, &draw(&graph))?;
                if graph.node_count() < exploration.states {
                    let drawn = graph.node_count();
                    note(&format_args!(
                        "note: `{}` has only the {drawn} states nearest to the start (see --max-drawn)",
                        path.display()
                    ));
                }
                Ok(exploration)
            })
        }
        Command::Tree { common } => report(&common, TREE_ROWS, |agent, options| Ok(agent.tree(&options)?)),
        Command::Chain { common, domain } => report(&common, ROWS, |agent, mut options| {
            options.powerdomain = domain.powerdomain();
            Ok(agent.chain(&options)?)
        }),
        Command::Interpreters { common, witnesses } => report(&common, ROWS, |agent, mut options| {
            options.witnesses = witnesses.witnesses;
            Ok(agent.interpreters(&options)?)
        }),
        Command::Step { common, script } => {
            let mut agent = load(&common)?;
            let stepper = agent.stepper(&options(&common, ROWS))?;
            step::run(stepper, &common, &script).map(|()| Verdict::Holds)
        }
    }
}

type Draw = fn(&StateGraph) -> String;

/// How to draw for a file of that name, and how many states by default.
fn picture_format(path: &Path) -> Result<(Draw, usize), Failure> {
    match path.extension().map(|extension| extension.to_string_lossy().to_lowercase()).as_deref() {
        Some("dot" | "gv") => Ok((report::dot, usize::MAX)),
        Some("svg") => Ok((report::svg, SVG_STATES)),
        _ => Err(Failure::Usage(format!(
            "`{}` has to end in .dot or .svg, which says what to write",
            path.display()
        ))),
    }
}

fn report<R: Report>(
    common: &Common,
    rows: usize,
    tool: impl FnOnce(&mut Agent, Options) -> Result<R, Failure>,
) -> Result<Verdict, Failure> {
    let mut agent = load(common)?;
    let mut options = options(common, rows);
    let report = {
        let _watch = Watch::start(&mut options.limits);
        tool(&mut agent, options)?
    };
    output::print(common.format, &report, || {
        let mut page = Page::with_replay(replay_command(common));
        report.write(&mut page);
        page.finish()
    })?;
    Ok(report.verdict())
}

fn load(common: &Common) -> Result<Agent, Failure> {
    let mut loader = Loader::file(&common.file)?;
    if let Some(plan) = &common.plan {
        loader = loader.plan(plan);
    }
    if let Some(beliefs) = &common.beliefs {
        loader = loader.beliefs(beliefs);
    }
    for path in &common.include {
        loader = loader.include(Loader::file(path)?);
    }
    let agent = loader.load()?;
    agent.warnings().iter().for_each(|warning| note(&format_args!("{warning}\n")));
    Ok(agent)
}

fn options(common: &Common, rows: usize) -> Options {
    let mut options = Options::default();
    options.interpreter = common.interpreter.clone();
    options.rows = (common.format == Format::Text).then(|| common.rows.unwrap_or(rows));
    options.limits.states = common.max_states;
    options.limits.depth = common.depth;
    options.limits.time = common.timeout;
    options.limits.megabytes = common.max_memory;
    options
}

/// The `step` command for the same agent.
fn replay_command(common: &Common) -> String {
    let path = |path: &Path| quoted(&path.to_string_lossy());
    let mut words = vec!["triapl step".to_string(), path(&common.file)];
    words.extend(common.plan.iter().map(|plan| format!("--plan {}", quoted(plan))));
    words.extend(common.beliefs.iter().map(|beliefs| format!("--beliefs {}", quoted(beliefs))));
    words.extend(common.include.iter().map(|file| format!("--include {}", path(file))));
    words.join(" ")
}
