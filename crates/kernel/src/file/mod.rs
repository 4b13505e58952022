//! The look that all files share: declarations that start with a keyword and end with a full stop.

mod declarations;
mod frontend;
mod input;
mod opened;

pub use declarations::{declare_interpreters, extended, gather, gather_replacing, load, read, within};
pub use frontend::{Frontend, eat_call};
pub use input::{Additions, Input};
pub use opened::{Notation, Opened, USUAL};
