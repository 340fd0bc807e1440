//! For graders: making cases, running programs on them, and explaining a failure.
//!
//! `class` gives the marks: `runs` runs each program on the `cases`, `judge` says whether it
//! passes, and `select` picks among a student's programs. `explain` then proves a cause, or names
//! none, and `shrink` looks for a small input. Only `symptoms`, `student_report`, `report` and `formats`
//! word any of it. Explaining changes no mark, and no program can cost another its marks.

pub mod builtin_cases;
pub mod cases;
pub mod detect;
pub mod explain;
mod extra;
pub mod generate;
pub mod judge;
pub mod pipeline;
pub mod report;
pub mod row;
pub mod runs;
mod select;
pub mod variant;

#[cfg(test)]
mod tests;
