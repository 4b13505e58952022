//! `report` and `mark`.

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::time::Duration;

use triapl::exercise::{Marked, Marks};
use triapl::{Error, Verdict};
use triapl_render::visible;

use crate::arguments::{Common, Flags};
use crate::failure::Failure;
use crate::marker::Markers;
use crate::progress::Watch;
use crate::{files, note, output, setup};

/// So that one answer cannot hold up a whole class.
const TIME_PER_ANSWER: Duration = Duration::from_secs(60);

pub fn report(common: &Common, path: Option<&Path>) -> Result<Verdict, Failure> {
    let loader = setup::loader_for_document(common, path, "a report is HTML")?;
    let mut options = setup::options(&common.flags, setup::ROWS);
    options.interpreter = common.interpreter.clone();
    let (page, verdict) = {
        let _watch = Watch::start(&mut options.limits);
        loader.html_report(&options)?
    };
    output::deliver(path, &page).map(|()| verdict)
}

pub fn mark(exercise: &Path, paths: &[PathBuf], flags: &Flags) -> Result<Verdict, Failure> {
    if flags.plan.is_some() || flags.beliefs.is_some() || !flags.include.is_empty() {
        return Err(Failure::Usage("what every answer gets belongs in the exercise, under `given`".into()));
    }
    let pass_over = |path: &Path| {
        note(&format_args!(
            "warning: `{}` is not marked, since its name does not end in `.agent`",
            visible(&path.display().to_string())
        ))
    };
    let (markers, answers) =
        (Markers::open(exercise)?, files::collect(paths, &["agent", "asl"], "answer", pass_over)?);
    // An answer that cannot be read is marked as faulty, but a misspelt argument is the teacher's slip.
    for path in paths.iter().filter(|path| *path != Path::new("-")) {
        if let Some(cause) =
            path.symlink_metadata().err().filter(|cause| cause.kind() != ErrorKind::PermissionDenied)
        {
            return Err(Error::Unreadable(path.clone(), cause).into());
        }
    }
    setup::report(flags, setup::options(flags, setup::ROWS), None, |mut options| {
        options.limits.time.get_or_insert(TIME_PER_ANSWER);
        let mark = |answer: &PathBuf| {
            // Only a pipe that the teacher names has a writer to wait for.
            if answer.metadata().is_ok_and(|found| !found.is_file() && !found.is_dir())
                && !paths.contains(answer)
            {
                let error = Error::Unreadable(
                    answer.clone(),
                    io::Error::other("it is a pipe or a device, not a file"),
                );
                return Marked::faulty(&answer.display().to_string(), vec![error.to_string()]);
            }
            markers.mark(answer, &options.limits)
        };
        Ok(answers.iter().map(mark).collect::<Marks>())
    })
}
