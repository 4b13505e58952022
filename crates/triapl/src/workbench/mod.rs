//! What the page of `triapl serve` asks for. It is no part of the library's interface.
//!
//! The page sends its whole state, and gets one view of it as HTML. Nothing here reads a file: a name is looked up
//! among the files that are in the binary.

mod course;
mod request;
mod shipped;
mod views;

pub use course::lesson;
pub use request::{Reply, Request};
pub use shipped::{catalogue, examples, resolve, shipped};
pub use triapl_render::html::STYLE;
pub use views::answer;
