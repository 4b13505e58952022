//! Agents and Aldebaran files as transition systems: compared, certified and reduced.

mod beliefs;
mod certificate;
mod decide;
mod examine;
pub mod game;
mod names;
mod operand;
mod reduce;

pub use beliefs::unlisted;
pub use certificate::Certificate;
pub use decide::{Answer, Equivalence, decide};
pub use examine::{Examination, Rejection, examine};
pub use names::key;
pub use operand::{Operand, Summary};
pub use reduce::{Reduction, reduce};
