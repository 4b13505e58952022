//! The stepper: replays the choices that it is given, and takes commands.

mod choices;
mod compressed;
mod screen;

use std::io::{BufRead, IsTerminal};

use serde::Serialize;
use triapl::language::{Derivation, Obstacle, View};
use triapl::report::{Mark, Move, Run, derivations_svg, sequence_svg};
use triapl::{Error, Stepper, input};
use triapl_base::random::WyRand;
use triapl_render::Page;

use crate::arguments::{Flags, Format, Script};
use crate::failure::Failure;
use crate::{note, output, setup};
use compressed::Compressed;
use screen::Screen;

const HELP: &str = "\
  2, r1, 1x5   take moves, by number, label or name; Enter takes the only one
  follow [N]   take N more steps of compressed choices
  random [N]   take N moves at random
  undo [N]     take N steps back; `restart` takes all of them back
  derive [M]   the derivation tree of the last step, or of the move M
  why [NAME]   why a rule or an action does not apply; without a name, all of them
  state        the whole state
  run          the steps so far, and the choices that replay them
  quit";

/// Where a replay has come to.
#[derive(Serialize)]
struct Position {
    run: Run,
    state: View,
    mark: Option<Mark>,
    moves: Vec<Move>,
    obstacles: Vec<Obstacle>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    derivations: Vec<Derivation>,
}

pub fn run(mut stepper: Box<dyn Stepper + '_>, flags: &Flags, script: &Script) -> Result<(), Failure> {
    let stepper = stepper.as_mut();
    let list = script.choices.clone().unwrap_or_default();
    let list = match list.strip_prefix('@') {
        Some(path) => input::read(path.as_ref(), input::DATA)?.text().map_err(Error::from)?.to_string(),
        None => list,
    };
    let mut rest = Compressed::default();
    if list.contains('#') {
        rest = Compressed::parse(&list)?;
        choices::follow(stepper, &mut rest, flags.depth.unwrap_or(setup::ROWS))?;
    } else {
        choices::take_all(stepper, &list)?;
    }
    let rows = flags.rows.unwrap_or(setup::ROWS);
    let converses = script.interactive
        || (script.choices.is_none()
            && script.why.is_none()
            && !script.derivations
            && script.output.is_none());
    if converses {
        output::note_input("-".as_ref());
    }
    if let Some(path) = &script.output {
        let picture = if script.derivations {
            derivations_svg(&derivations(stepper, rows)?)
        } else {
            sequence_svg(stepper)
        };
        output::write_file(path, &picture)?;
    }
    if flags.format == Format::Latex {
        let trees = derivations(stepper, rows)?;
        let mut screen = Screen { stepper, page: Page::default(), rows };
        screen.ending()?;
        script.why.iter().try_for_each(|name| screen.why(name))?;
        return output::print_text(&triapl_render::derivations_above(&trees, &screen.page));
    }
    if flags.format != Format::Text {
        return output::print(flags.format, &position(stepper, script)?, String::new);
    }

    let mut screen = Screen { stepper, page: Page::default(), rows };
    screen.state(0);
    screen.steps_from(0, script.derivations)?;
    if screen.stepper.steps() > 0 {
        screen.state(screen.stepper.steps());
    }
    screen.moves()?;
    if let Some(name) = &script.why {
        screen.why(name)?;
    }
    screen.flush()?;
    if converses {
        converse(&mut screen, rest, WyRand::new(flags.seed.unwrap_or(0)))?;
    }
    Ok(())
}

/// Those of the last steps that were taken, or at the start those of the moves.
fn derivations(stepper: &mut dyn Stepper, most: usize) -> Result<Vec<Derivation>, Failure> {
    Ok(match stepper.steps() {
        0 => stepper.next_derivations(most)?,
        steps => (steps.saturating_sub(most)..steps)
            .map(|step| stepper.derivation(step))
            .collect::<Result<_, _>>()?,
    })
}

fn position(stepper: &mut dyn Stepper, script: &Script) -> Result<Position, Failure> {
    let (mark, derived) = (stepper.mark()?, if script.derivations { stepper.steps() } else { 0 });
    Ok(Position {
        run: stepper.run(),
        state: stepper.state(stepper.steps()),
        mark,
        moves: stepper.moves()?,
        obstacles: match &script.why {
            Some(name) => screen::obstacles(stepper, name)?,
            None if mark == Some(Mark::Stuck) => stepper.why_stuck(),
            None => Vec::new(),
        },
        derivations: (0..derived).map(|step| stepper.derivation(step)).collect::<Result<_, _>>()?,
    })
}

/// On a terminal a mistake only costs a line. In a script it ends the run, since later moves would
/// then be taken from the wrong state.
fn converse(screen: &mut Screen<'_>, mut rest: Compressed, mut random: WyRand) -> Result<(), Failure> {
    let is_terminal = std::io::stdin().is_terminal();
    if is_terminal {
        output::print_text("Type a number, or `help`.\n")?;
    }
    let mut lines = std::io::stdin().lock().lines();
    loop {
        output::print_text(if is_terminal { "> " } else { "" })?;
        let Some(line) = lines.next() else { return Ok(()) };
        let line = line.map_err(|error| Failure::Usage(format!("cannot read a command: {error}")))?;
        if matches!(line.trim(), "quit" | "exit") {
            return Ok(());
        }
        if !is_terminal {
            screen.page.line(format!("> {line}"));
        }
        let result = obey(screen, line.trim(), &mut rest, &mut random);
        screen.flush()?;
        match result {
            Err(failure) if is_terminal => note(&failure),
            other => other?,
        }
    }
}

fn obey(
    screen: &mut Screen<'_>,
    line: &str,
    rest: &mut Compressed,
    random: &mut WyRand,
) -> Result<(), Failure> {
    let (command, argument) = line.split_once(' ').map_or((line, ""), |(first, rest)| (first, rest.trim()));
    let count = || match argument {
        "" => Ok(1),
        _ => argument
            .parse::<u16>()
            .map_err(|_| Failure::Usage(format!("`{command}` takes a number up to {}", u16::MAX))),
    };
    // After any other move the compressed run no longer starts here.
    if !matches!(command, "follow" | "help" | "?" | "state" | "why" | "derive" | "run") {
        *rest = Compressed::default();
    }
    match command {
        "follow" => screen.advance(|stepper| choices::follow(stepper, rest, count()?.into()))?,
        "help" | "?" => screen.page.line(format!("  {HELP}")),
        "state" => screen.whole_state(),
        "why" => screen.why(argument)?,
        "derive" => screen.derive(argument)?,
        "run" => screen.run()?,
        "undo" => screen.undo(count()?.into())?,
        "restart" => screen.undo(usize::MAX)?,
        "random" => screen.advance(|stepper| {
            for _ in 0..count()? {
                let moves = stepper.labels()?.len();
                stepper.take(random.below(moves.max(1) as u32) as usize)?;
            }
            Ok(())
        })?,
        "" if screen.stepper.labels()?.len() == 1 => {
            screen.advance(|stepper| choices::take_all(stepper, "1"))?
        }
        _ => screen.advance(|stepper| choices::take_all(stepper, line))?,
    }
    Ok(())
}
