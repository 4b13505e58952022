//! From flags to what the library takes, and from its report to the screen.

use std::path::Path;

use triapl::equivalence::{Observation, patterns};
use triapl::{Agent, Loader, Message, Options, Report, Verdict};
use triapl_render::Page;
use triapl_syntax::outermost;

use crate::arguments::{Common, Flags, Format, Seen};
use crate::failure::Failure;
use crate::progress::Watch;
use crate::{confined, note, output};

pub const ROWS: usize = 30;

fn loader(file: &Path, flags: &Flags) -> Result<Loader, Failure> {
    let mut loader = Loader::file(file)?;
    if let Some(plan) = &flags.plan {
        loader = loader.plan(plan);
    }
    if let Some(beliefs) = &flags.beliefs {
        loader = loader.beliefs(beliefs);
    }
    for path in &flags.include {
        loader = loader.include(Loader::file(path)?);
    }
    Ok(loader)
}

pub fn load(file: &Path, flags: &Flags) -> Result<Agent, Failure> {
    let agent = loader(file, flags)?.load()?;
    warn(agent.warnings());
    Ok(agent)
}

/// For a tool that loads the agent by itself.
pub fn loader_with_warnings(file: &Path, flags: &Flags) -> Result<Loader, Failure> {
    let loader = loader(file, flags)?;
    warn(loader.clone().load()?.warnings());
    Ok(loader)
}

/// For a command that writes one document, perhaps to `path`. `kind` says what that is.
pub fn loader_for_document(common: &Common, path: Option<&Path>, kind: &str) -> Result<Loader, Failure> {
    if common.flags.format != Format::Text {
        return Err(Failure::Usage(format!("{kind}; the other commands take --format")));
    }
    path.map_or(Ok(()), |path| output::check_not_input(path, common.inputs()))?;
    loader_with_warnings(&common.file, &common.flags)
}

pub fn warn(warnings: &[Message]) {
    warnings.iter().for_each(|warning| note(&format_args!("{warning}\n")));
}

/// `rows` is the command's default.
pub fn options(flags: &Flags, rows: usize) -> Options {
    let mut options = Options::default();
    options.rows = matches!(flags.format, Format::Text | Format::Latex).then(|| flags.rows.unwrap_or(rows));
    options.limits.states = flags.max_states;
    options.limits.depth = flags.depth;
    options.limits.time = flags.timeout;
    options.limits.megabytes = flags.max_memory.or_else(confined::megabytes);
    options
}

pub fn observation(seen: &Seen) -> Result<Observation, Failure> {
    let items = |lists: &[String]| {
        lists.iter().flat_map(|list| patterns(list, false)).map(str::to_string).collect::<Vec<_>>()
    };
    let renaming = |item: String| {
        // A label may have an `=` of its own, as a test does.
        let equals = outermost(&item).filter(|&(_, c)| c == '=').last();
        match equals.map(|(offset, _)| (item[..offset].trim(), item[offset + 1..].trim())) {
            Some((old, new)) if !old.is_empty() && !new.is_empty() && !new.contains('\n') => {
                Ok((old.to_string(), new.to_string()))
            }
            _ => Err(Failure::Usage(format!("--rename takes OLD=NEW, not `{item}`"))),
        }
    };
    // An `.aut` label can be any text, but one that is observed is a belief.
    if let Some(list) = seen.observe.iter().find(|list| !has_paired_brackets(list)) {
        return Err(Failure::Usage(format!("the brackets of --observe `{list}` do not pair")));
    }
    let mut observation = Observation::default();
    observation.rename = items(&seen.rename).into_iter().map(renaming).collect::<Result<_, _>>()?;
    (observation.hide, observation.observe, observation.keep_i) =
        (items(&seen.hide), items(&seen.observe), seen.keep_i);
    Ok(observation)
}

fn has_paired_brackets(text: &str) -> bool {
    outermost(&format!("{text},")).last() == Some((text.len(), ','))
}

/// Runs a tool with Ctrl-C and progress, and prints its report. `replay` is the command that replays a run.
pub fn report<R: Report>(
    flags: &Flags,
    mut options: Options,
    replay: Option<String>,
    tool: impl FnOnce(Options) -> Result<R, Failure>,
) -> Result<Verdict, Failure> {
    let rows = options.rows;
    let report = {
        let _watch = Watch::start(&mut options.limits);
        tool(options)?
    };
    output::print(flags.format, &report, || {
        let mut page = Page::new(replay, rows);
        report.write(&mut page);
        if flags.format == Format::Latex { page.latex(report.figure()) } else { page.finish() }
    })?;
    Ok(report.verdict())
}

pub fn notes(notes: &[String]) {
    notes.iter().for_each(|text| note(&format_args!("note: {text}")));
}
