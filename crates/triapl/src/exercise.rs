//! Exercises: claims that answers are marked against.
//!
//! ```
//! use triapl::Limits;
//! use triapl::exercise::{Exercise, Grade};
//!
//! let exercise = Exercise::parse(
//!     "loop.ron",
//!     r#"(name: "loop", statement: "O_o = bottom", expected: Holds,
//!         exercise: (given: "abstract go. plan go.", answer: ["rule"]))"#,
//! )?;
//! assert_eq!(exercise.mark("mine", "rule go ~> go.", &Limits::default()).grade, Grade::Right);
//! assert_eq!(exercise.mark("yours", "rule go ~> E.", &Limits::default()).grade, Grade::Wrong);
//! # Ok::<(), triapl::Error>(())
//! ```

use std::path::{Path, PathBuf};

use triapl_syntax::Source;

use crate::claims::read_agent;
use crate::languages::LANGUAGES;
use crate::{Error, Limits, input};

pub use triapl_claims::{Grade, Marked, Marks};

/// A claim, with what it says about its answers.
pub struct Exercise {
    claim: triapl_claims::Exercise,
    /// Where the models are that it names.
    folder: PathBuf,
}

impl Exercise {
    /// Reads a claim's file.
    pub fn open(path: impl AsRef<Path>) -> Result<Exercise, Error> {
        Exercise::at(path.as_ref(), &input::bytes(path.as_ref(), input::PROGRAM)?)
    }

    /// The same for a file that has been read.
    #[doc(hidden)]
    pub fn at(path: &Path, contents: &[u8]) -> Result<Exercise, Error> {
        Exercise::new(Source::new(input::name(path), contents), path.parent().unwrap_or(Path::new("")))
    }

    /// The same from the contents of a file. Its paths are relative to the working directory.
    pub fn parse(name: &str, contents: impl AsRef<[u8]>) -> Result<Exercise, Error> {
        Exercise::new(Source::new(name, contents), Path::new(""))
    }

    fn new(file: Source, folder: &Path) -> Result<Exercise, Error> {
        Ok(Exercise {
            claim: triapl_claims::Exercise::read(file).map_err(Error::Invalid)?,
            folder: folder.into(),
        })
    }

    /// Marks the contents of an answer's file.
    pub fn mark(&self, name: &str, contents: impl AsRef<[u8]>, limits: &Limits) -> Marked {
        self.mark_source(&Source::new(name, contents), limits)
    }

    /// Marks a file. One that cannot be read is faulty.
    pub fn mark_file(&self, path: impl AsRef<Path>, limits: &Limits) -> Marked {
        match input::read(path.as_ref(), input::PROGRAM) {
            Ok(answer) => self.mark_source(&answer, limits),
            Err(error) => Marked::faulty(&path.as_ref().display().to_string(), vec![error.to_string()]),
        }
    }

    fn mark_source(&self, answer: &Source, limits: &Limits) -> Marked {
        self.claim.mark(answer, &LANGUAGES.catalogue, &|model| read_agent(&self.folder.join(model)), limits)
    }
}
