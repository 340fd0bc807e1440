//! The commands: the only layer that knows readers, the core and printers alike.

pub mod check;
pub mod files;
pub mod generate;
pub mod lists;
pub mod messages;
pub mod request;
pub mod show;
pub mod stats;

/// How a command that met no trouble ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// Status 0.
    Done,
    /// Status 1.
    WrongAnswer,
}
