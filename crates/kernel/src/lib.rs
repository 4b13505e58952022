//! What every language and every tool agree on: the language trait, files, meta-programs and verdicts.

mod believed;
mod derivation;
mod erased;
pub mod file;
mod language;
pub mod meta;
mod model;
mod stack;
pub mod temporal;
pub mod translation;
mod verdict;
mod view;

pub use believed::Believed;
pub use derivation::{Derivation, Proof};
pub use erased::{Erased, Ids};
pub use language::{About, Label, Language, Obstacle, Step};
pub use model::{Interpreter, Model, STANDARD};
pub use stack::{Extent, Stack};
pub use triapl_base::{Budget, DEFAULT_MEGABYTES, Limits, Progress, Stop, Undecided};
pub use verdict::Verdict;
pub use view::{Part, View};
