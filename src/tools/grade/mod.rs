//! For graders: making cases, running programs on them, and explaining a failure.
//!
//! `class` gives the marks: `runs` runs each program on the `cases`, `judge` says whether it
//! passes, and `select` picks among a student's programs. `explain` then proves a cause, or names
//! none, and `shrink` looks for a small input. Only `symptoms`, `account`, `report` and `formats`
//! word any of it. Explaining changes no mark, and no program can cost another its marks.

mod account;
pub mod cases;
pub mod class;
pub mod detect;
pub mod edition;
mod explain;
mod extra;
pub mod formats;
pub mod generate;
pub mod judge;
pub mod own_cases;
pub mod report;
mod rerun;
pub mod row;
pub mod runs;
mod sample;
mod select;
mod shrink;
mod symptoms;
mod trials;

#[cfg(test)]
mod tests;
