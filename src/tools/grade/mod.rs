//! For graders: making cases, and running programs on them.
//!
//! `cases` and `program` find what to run, `runs` runs it, `judge` says what came of each run,
//! and `report` prints that.

pub mod cases;
mod edition;
mod excerpt;
pub mod generate;
pub mod judge;
pub mod program;
pub mod report;
pub mod runs;

#[cfg(test)]
mod tests;
