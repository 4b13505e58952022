//! `report` and `mark`.

use std::path::{Path, PathBuf};
use std::time::Duration;

use triapl::exercise::{Exercise, Marks};
use triapl::{Error, Verdict};

use crate::arguments::{Common, Flags};
use crate::failure::Failure;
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

pub fn mark(exercise: &Path, answers: &[PathBuf], flags: &Flags) -> Result<Verdict, Failure> {
    if flags.plan.is_some() || flags.beliefs.is_some() || !flags.include.is_empty() {
        return Err(Failure::Usage("what every answer gets belongs in the exercise, under `given`".into()));
    }
    let pass_over = |path: &Path| {
        note(&format_args!(
            "warning: `{}` is not marked, since its name does not end in `.agent`",
            path.display()
        ))
    };
    let (exercise, answers) =
        (Exercise::open(exercise)?, files::collect(answers, &["agent", "asl"], "answer", pass_over)?);
    // An answer in a folder that cannot be read is marked as faulty, but a misspelt argument is the teacher's slip.
    if let Some((path, Err(cause))) = answers
        .iter()
        .map(|path| (path, path.symlink_metadata()))
        .find(|(path, found)| found.is_err() && *path != Path::new("-"))
    {
        return Err(Error::Unreadable(path.clone(), cause).into());
    }
    setup::report(flags, setup::options(flags, setup::ROWS), None, |mut options| {
        options.limits.time.get_or_insert(TIME_PER_ANSWER);
        Ok(answers.iter().map(|answer| exercise.mark_file(answer, &options.limits)).collect::<Marks>())
    })
}
