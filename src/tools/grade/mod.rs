//! For graders: making cases, running programs on them, and explaining a failure.
//!
//! `class` gives the marks: `runs` runs each `program` on the `cases`, and `judge` says what came
//! of it. `explain` then proves a cause, by replay or by the `experiments`, or names none. Nothing
//! that is done to explain a failure changes a mark, and no program can cost another its marks.

pub mod cases;
pub mod class;
pub mod detect;
pub mod edition;
mod experiments;
mod explain;
mod extra;
pub mod formats;
pub mod generate;
pub mod judge;
pub mod program;
pub mod report;
pub mod runs;
mod sample;
mod trials;

#[cfg(test)]
mod tests;
