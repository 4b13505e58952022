//! What every language and every tool agree on: the language trait, meta-programs, limits and verdicts.

mod derivation;
mod erased;
pub mod graph;
mod language;
mod limits;
pub mod meta;
mod model;
pub mod random;
mod stack;
pub mod temporal;
pub mod translation;
mod verdict;
mod view;

pub use derivation::{Derivation, Proof};
pub use erased::{Erased, Ids};
pub use language::{About, Label, Language, Obstacle, Step, Undecided};
pub use limits::{Budget, DEFAULT_MEGABYTES, Limits, Progress, Stop};
pub use model::{Interpreter, Model, STANDARD};
pub use stack::{Extent, Stack};
pub use verdict::Verdict;
pub use view::{Part, View};
